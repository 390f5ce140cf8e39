#!/usr/bin/env python3
"""Signals runs at random moments, and checks that each finished folder has the bytes of an undisturbed run.

Usage: bench/kills.py [KILLS [SEED]]     (100 kills by default)
"""
import filecmp
import random
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

EPISWEEP = str(Path(__file__).resolve().parent.parent / "bin" / "episweep")
RUNS = 60_000
# It has every kind of stage, so that signals land in the runs, the exports, the later tables and the report.
JOB = """\
model: mers
time: 100
sweep:
  beta: {from: 0.05, to: 2, points: 100}
  rho: {from: 0, to: 0.95, points: 30}
  u1: {from: 0, to: 1, points: 20}
trajectories: {every: 50}
statistics: {outputs: [r0]}
"""


def start(job: Path, out: Path, threads: int) -> "subprocess.Popen[str]":
    # A shell that runs this script in the background hands SIGINT down ignored.
    return subprocess.Popen(
        [EPISWEEP, "run", str(job), "--out", str(out), "--threads", str(threads), "--quiet"],
        stderr=subprocess.PIPE, text=True, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))


def finish(process: "subprocess.Popen[str]") -> None:
    said = process.communicate()[1]
    if process.returncode != 0:
        sys.exit(f"a run that was left alone ended with code {process.returncode}:\n{said}")


def outputs(folder: Path) -> list[str]:
    return sorted(file.name for file in folder.glob("*") if file.suffix in (".csv", ".html"))


def check_whole(folder: Path, reference: Path) -> None:
    for name in outputs(folder):
        if not filecmp.cmp(folder / name, reference / name, shallow=False):
            sys.exit(f"{name} differs from that of the undisturbed run")


def check_finished(folder: Path, reference: Path) -> None:
    check_whole(folder, reference)
    if outputs(folder) != outputs(reference):
        sys.exit(f"the files are {outputs(folder)}, not {outputs(reference)}")
    stored = subprocess.run([EPISWEEP, "query", str(folder), "select * from results"], capture_output=True, check=True)
    if stored.stdout != (reference / "results.csv").read_bytes():
        sys.exit("the rows in the database differ from those of the undisturbed run")


def main(kills: int = 100, seed: int = 1) -> None:
    draw = random.Random(seed)
    with tempfile.TemporaryDirectory() as temporary:
        work = Path(temporary)
        job = work / "job.yaml"
        job.write_text(JOB)
        subprocess.run([EPISWEEP, "--version"], check=True)
        began = time.monotonic()
        finish(start(job, work / "reference", 2))
        whole = time.monotonic() - began
        sent = sweeps = 0
        while sent < kills:
            sweeps += 1
            out = work / "out"
            while True:
                process = start(job, out, draw.randint(1, 4))
                if sent == kills:
                    break
                try:
                    process.wait(draw.uniform(0, draw.choice([0.25, 0.8]) * whole))
                    break
                except subprocess.TimeoutExpired:
                    process.send_signal(draw.choice([signal.SIGKILL] * 3 + [signal.SIGTERM, signal.SIGINT]))
                said = process.communicate()[1]
                if "\tat " in said:
                    sys.exit(f"a signal gave a stack trace:\n{said}")
                sent += 1
                check_whole(out, work / "reference")
            finish(process)
            check_finished(out, work / "reference")
            shutil.rmtree(out)
            print(f"sweep {sweeps} is whole after {sent} signals in all", flush=True)
        print(f"{sent} signals over {sweeps} sweeps of {RUNS:,} runs: every file was byte-identical")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
