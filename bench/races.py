#!/usr/bin/env python3
"""Times whole jobs over C++ programs that only integrate or simulate the same runs, for docs/performance.md.

    bench/races.py [--rounds N] [million | stiff | ages | chance | cores | others]...     (all by default)

Both sides of a race get two threads and take turns, and their mean answers must agree. `cores` runs the million points
on one core and on two, and `others` times jobs that have no peer. It needs g++, libboost-dev and a quiet machine.
"""
import argparse
import csv
import math
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import fmean, median
from typing import NamedTuple

BENCH = Path(__file__).resolve().parent
EPISWEEP = BENCH.parent / "bin/episweep"
AGES = range(16)


class Race(NamedTuple):
    peer_argument: int
    column: str
    tolerance: float


RACES = {
    "million": Race(500, "final_I1", 1e-5),
    "stiff": Race(2000, "final_I", 1e-5),
    "ages": Race(100_000, "attack", 1e-5),
    "chance": Race(200_000, "final_R", 3e-3),
}
OTHERS = [BENCH / "peers/jobs/tb.yaml", BENCH / "peers/jobs/seasonal.yaml", BENCH / "races/delay.yaml",
          BENCH / "peers/jobs/forty.yaml"]


def timed(*command, **options) -> tuple[float, str]:
    began = time.perf_counter()
    done = subprocess.run(list(map(str, command)), stdout=subprocess.PIPE, text=True, check=True, **options)
    return time.perf_counter() - began, done.stdout


def sweep(job: Path, work: Path, threads: int = 2, *before: str) -> float:
    shutil.rmtree(work / "out", ignore_errors=True)
    os.sync()
    return timed(*before, EPISWEEP, "run", job, "--out", work / "out", "--threads", threads, "--quiet")[0]


def results(work: Path, column: str) -> list[float]:
    with open(work / "out/results.csv", newline="") as file:
        return [float(row[column] or "nan") for row in csv.DictReader(file)]


def write_population(work: Path) -> str:
    """A made-up young population that mostly meets its own age. Returns the numbers as the peer of `ages` reads them."""
    people = [round(25e6 * (1 - (age / 16.5) ** 2)) for age in AGES]
    contacts = [[people[j] / 25e6 * (0.5 + (6 - 0.3 * (a + j) / 2) * math.exp(-abs(a - j))) for j in AGES] for a in AGES]
    with open(work / "people.csv", "w", newline="") as file:
        csv.writer(file).writerows([["age", "population"], *([f"a{a}", people[a]] for a in AGES)])
    with open(work / "contacts.csv", "w", newline="") as file:
        csv.writer(file).writerows([["age", *(f"a{j}" for j in AGES)], *([f"a{a}", *contacts[a]] for a in AGES)])
    return " ".join(map(str, people + sum(contacts, [])))


def race(name: str, work: Path, rounds: int) -> None:
    argument, column, tolerance = RACES[name]
    population = write_population(work)
    job = shutil.copy(BENCH / f"races/{name}.yaml", work)
    subprocess.run(["g++", "-O3", "-march=native", "-fopenmp", BENCH / f"races/{name}.cpp", "-o", work / "peer"], check=True)
    ours, theirs = [], []
    for _ in range(rounds):
        ours.append(sweep(job, work))
        seconds, answer = timed(work / "peer", argument, input=population, env=os.environ | {"OMP_NUM_THREADS": "2"})
        theirs.append(seconds)
    mean = fmean(results(work, column))
    if not math.isclose(mean, float(answer), rel_tol=tolerance):
        sys.exit(f"{name}: the mean {column} is {mean}, and the peer's is {answer}")
    compare(f"`{name}`", ours, theirs)


def cores(work: Path, rounds: int) -> None:
    available = [str(core) for core in sorted(os.sched_getaffinity(0))]
    times = [[sweep(BENCH / "races/million.yaml", work, count, "taskset", "-c", ",".join(available[:count]))
              for count in (1, 2)] for _ in range(rounds)]
    compare("`million` on one core, over two", *zip(*times))


def compare(name: str, times, others) -> None:
    ratios = [one / other for one, other in zip(times, others)]
    print(f"| {name} | {median(times):.1f} | {median(others):.1f} | {median(ratios):.2f}"
          f" | {min(ratios):.2f}–{max(ratios):.2f} |", flush=True)


def others(work: Path, rounds: int) -> None:
    print("\n| job | runs | seconds |\n|---|---|---|")
    for source in OTHERS:
        job = work / source.name
        job.write_text(source.read_text() + "bifurcations: false\nreport: false\n")
        seconds = median(sweep(job, work) for _ in range(rounds))
        print(f"| `{job.stem}` | {len(results(work, 'run')):,} | {seconds:.1f} |", flush=True)


def main() -> None:
    parts = [*RACES, "cores", "others"]
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("parts", nargs="*", default=parts)
    arguments = parser.parse_args()
    if not set(arguments.parts) <= set(parts):
        parser.error("the parts are " + ", ".join(parts))
    subprocess.run([EPISWEEP, "--version"], check=True)
    print("\n| race | seconds | over | ratio | range of the ratio |\n|---|---|---|---|---|")
    for part in sorted(arguments.parts, key=parts.index):
        with tempfile.TemporaryDirectory() as folder:
            if part in RACES:
                race(part, Path(folder), arguments.rounds)
            else:
                {"cores": cores, "others": others}[part](Path(folder), arguments.rounds)


if __name__ == "__main__":
    main()
