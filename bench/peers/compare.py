"""Compares episweep with its peers on the same points, tolerance and cores. bench/peers.sh starts it."""
import os
import re
import sys
import tempfile
from pathlib import Path

import numpy as np

import breakdown
from programs import CORES, HERE, Programs, output

CHECKED_POINTS = 200
AGREEMENT = 1e-3
MILLION = re.sub(r"points: \d+", "points: 100", (HERE / "jobs/mers.yaml").read_text())
BARE = "bifurcations: false\nreport: false\n"
CONTROL = """\
model: seihr
sweep:
  epsilon: {from: 0.1, to: 0.9, points: 40}
  gamma: {from: 0.02, to: 0.2, points: 25}
control:
  controls: {theta1: [0, 1], theta2: [0, 1], theta3: [0, 1]}
  minimize: I + H + 0.5*theta1^2 + 0.5*theta2^2 + 0.5*theta3^2
time: 100
"""


def integration(programs: Programs) -> None:
    print(f"\nIntegration alone, warm, on {CORES} cores. The error is the largest in a final value, over their sum,"
          f"\nat {CHECKED_POINTS} points against LSODA at a millionth of the tolerance.\n")
    print("| model | program | µs a point on a core | speed over Boost | error |\n|---|---|---|---|---|")
    for name in os.environ.get("MODELS", "mers tb seasonal stiff forty").split():
        compare(programs, HERE / f"jobs/{name}.yaml", name == "stiff")


def compare(programs: Programs, job: Path, stiff: bool) -> None:
    folder = programs.export(job, stiff)
    data = np.fromfile(folder / "points.bin")
    size = int(data[0])
    count = (len(data) - 5) // (size + int(data[1]))
    sparse = count // CHECKED_POINTS + 1  # Shares no factor with the grid's sides, so every axis varies.
    target = folder / "finals.bin"

    def scipy(factor: float) -> str:
        return output(sys.executable, HERE / "scipy_odeint.py", folder, sparse, target, factor)

    scipy(1e-6)
    reference = np.fromfile(target).reshape(-1, size)
    slow = sparse if stiff else 1
    peers = [
        ("Boost.odeint", 1, lambda: programs.boost(folder, 3)),
        ("episweep, the same problem", 1, lambda: programs.java("JavaPeers", "plain", job, 1, 8, target)),
        ("episweep, as a job does it", 1, lambda: programs.java("JavaPeers", "whole", job, 1, 8, target)),
        ("Commons Math", slow, lambda: programs.java("JavaPeers", "commons", job, slow, 1 if stiff else 2, target)),
        ("SciPy odeint", sparse, lambda: scipy(1)),
        ("R deSolve", sparse, lambda: output("Rscript", HERE / "desolve.R", folder, sparse, target, CORES)),
    ]
    costs = []
    for peer, stride, run in peers:
        seconds = float(run())
        finals = np.fromfile(target).reshape(-1, size)
        costs.append(1e6 * seconds * CORES / len(finals))
        error = np.max(np.abs(finals[::sparse // stride] - reference) / reference.sum(axis=1, keepdims=True))
        print(f"| {job.stem} | {peer} | {costs[-1]:.1f} | {costs[0] / costs[-1]:.3g} | {error:.0e} |", flush=True)
        if not error < AGREEMENT:
            sys.exit(f"{peer} does not agree with the reference")


def write(programs: Programs, name: str, text: str) -> Path:
    (programs.work / f"{name}.yaml").write_text(text)
    return programs.work / f"{name}.yaml"


def best(rounds: int, *runs) -> list[float]:
    """Takes turns, so that a slow minute of the machine falls on all alike."""
    return list(np.min([[run() for run in runs] for _ in range(rounds)], axis=0))


def jobs(programs: Programs) -> None:
    bare, full = write(programs, "bare", MILLION + BARE), write(programs, "full", MILLION)
    small = write(programs, "small", "model: mers\nsweep: {beta: {from: 0.05, to: 2, points: 100}}\ntime: 365\n")
    folder = programs.export(bare)
    cores = [str(core) for core in sorted(os.sched_getaffinity(0))]
    boost, plain, whole, one, two = best(
        2, lambda: programs.boost(folder, 1), lambda: programs.sweep(bare), lambda: programs.sweep(full),
        lambda: programs.sweep(bare, "taskset", "-c", cores[0]),
        lambda: programs.sweep(bare, "taskset", "-c", ",".join(cores[:2])))
    hundred, empty = best(7, lambda: programs.sweep(small), programs.empty_job)
    commons = float(programs.java("JavaPeers", "commons", bare, 1, 1, folder / "finals.bin"))
    control = programs.sweep(write(programs, "control", CONTROL + BARE))
    print(f"\nWhole processes in a 512 MB heap on {CORES} cores, the best of a few rounds.\n")
    print("| time of | seconds | over | seconds | ratio |\n|---|---|---|---|---|")
    for what, seconds, other, base in [
        ("1,000,000 points, no bifurcations or report", plain, "Boost.odeint integrating them", boost),
        ("the same with both", whole, "Boost.odeint integrating them", boost),
        ("the same with both", whole, "Commons Math integrating them", commons),
        ("the same with both", whole, "the job without them", plain),
        ("the job without them on one core", one, "on two", two),
        ("100 points with both", hundred, "an empty Spring Batch job on H2", empty),
        ("1,000 `seihr` control problems", control, "the 1,000,000 points with both", whole),
    ]:
        print(f"| {what} | {seconds:.2f} | {other} | {base:.2f} | {seconds / base:.2f} |")


def profile(programs: Programs) -> None:
    print("\nWhere the processor's time goes in the 1,000,000-point job.\n")
    breakdown.show(write(programs, "full", MILLION), 1_000_000, programs.work)


with tempfile.TemporaryDirectory() as temporary:
    built = Programs(Path(temporary))
    for part in sys.argv[1:] or ["integration", "jobs", "profile"]:
        {"integration": integration, "jobs": jobs, "profile": profile}[part](built)
