#!/usr/bin/env python3
"""Spark's time over the plain run's on the same cores, for the table in docs/scaling.md.

    bench/spark.py [RUNS [ROUNDS]]

Start-up is the time of the same command on a job of 8 runs, and is taken off. Warming up is not. A machine's speed
drifts, so each round runs every way, ratios are taken within a round, and the table has the medians.
Spark listens on loopback only.
"""

import filecmp
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import NamedTuple

HOME = Path(__file__).resolve().parent.parent
CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
JOB = """\
model: mers
set: {{delta: 0.2, u2: 0.3, S1: 0.9, S2: 0, E: 0.05, I1: 0.05, I2: 0, R: 0}}
sweep:
  beta: {{from: 0.05, to: 2, points: {0}}}
  rho: {{from: 0, to: 0.95, points: {1}}}
  u1: {{from: 0, to: 1, points: {1}}}
time: 365
bifurcations: false
report: false
"""
SMALL = JOB.format(2, 2)
WAYS = {
    "plain": ["--out"],
    f"Spark, `local[{CORES}]`": ["--spark", f"local[{CORES}]", "--out"],
    f"Spark, {CORES} executor processes": ["--spark", f"processes[{CORES}]", "--out"],
    f"Parquet, `local[{CORES}]`": ["--spark", f"local[{CORES}]", "--parquet"],
}


class Cost(NamedTuple):
    start_up: float
    rest: float
    stored: str


def seconds(work: Path, job: str, options: list[str]) -> float:
    """Runs a job into work/out."""
    shutil.rmtree(work / "out", ignore_errors=True)
    (work / "job.yaml").write_text(job)
    java = os.environ.get("EPISWEEP_JAVA_OPTS", "") + " -Dspark.driver.host=127.0.0.1 -Dspark.processes.dir=executors"
    spark = {"SPARK_LOCAL_IP": "127.0.0.1", "SPARK_DIST_CLASSPATH": str(HOME / "target/spark/test-classes")}
    start = time.perf_counter()
    subprocess.run(
        [HOME / "bin/episweep", "run", "job.yaml", "--quiet", *options, "out"],
        cwd=work,
        env={**os.environ, **spark, "EPISWEEP_JAVA_OPTS": java},
        check=True,
    )
    return time.perf_counter() - start


def size(folder: Path, pattern: str) -> int:
    return sum(file.stat().st_size for file in folder.glob(pattern))


def one_round(work: Path, large: str, runs: int) -> dict[str, Cost]:
    """Every way once, the plain one first."""
    out = work / "out"
    costs = {}
    for way, options in WAYS.items():
        start_up = min(seconds(work, SMALL, options) for _ in range(2))
        rest = seconds(work, large, options) - start_up
        if "--parquet" in options:
            stored = f"{size(out, 'results/*') / runs:.0f}"
        else:
            stored = f"{size(out, '*.csv') / runs:.0f} CSV, {size(out, '*.db') / runs:.0f} H2"
            if way == "plain":
                (out / "results.csv").replace(work / "plain.csv")
            elif not filecmp.cmp(work / "plain.csv", out / "results.csv", shallow=False):
                sys.exit(f"{way}: results.csv differs from the plain run's")
        costs[way] = Cost(start_up, rest, stored)
        print(f"{way}: {start_up:.1f} s + {rest:.1f} s", file=sys.stderr, flush=True)
    return costs


def main(wanted: int = 3_000_000, count: int = 3) -> None:
    lines = max(2, wanted // 10_000)
    runs = lines * 10_000
    large = JOB.format(lines, 100)
    subprocess.run(["mvn", "-B", "-q", "-Pspark", "-Dquick", "-DskipTests", "package"], cwd=HOME, check=True, stdout=sys.stderr)
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        rounds = [one_round(work, large, runs) for _ in range(count)]
        print(f"{runs:,} runs on {CORES} cores\n")
        print("| way | start-up, s | time over the plain run's | range of that ratio | bytes a run |")
        print("|---|---|---|---|---|")
        for way in WAYS:
            start_up = median(costs[way].start_up for costs in rounds)
            ratios = [costs[way].rest / costs["plain"].rest for costs in rounds]
            spread = "" if way == "plain" else f"{min(ratios):.2f}–{max(ratios):.2f}"
            print(f"| {way} | {start_up:.1f} | {median(ratios):.2f} | {spread} | {rounds[0][way].stored} |")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
