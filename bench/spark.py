#!/usr/bin/env python3
"""Spark's time over the plain run's on the same cores, and the costs that docs/scaling.md builds on.

    bench/spark.py [RUNS [REPEATS]]

Start-up is the time of the same command on a job of 8 runs, and is taken off. Warming up is not. Each time is the least
of the repeats. Spark listens on loopback only.
"""

import filecmp
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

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


def main(wanted: int = 5_000_000, repeats: int = 2) -> None:
    lines = max(2, wanted // 10_000)
    runs = lines * 10_000
    small = JOB.format(2, 2)
    large = JOB.format(lines, 100)
    ways = {
        "plain": ["--out"],
        f"Spark, `local[{CORES}]`": ["--spark", f"local[{CORES}]", "--out"],
        f"Spark, {CORES} executor processes": ["--spark", f"processes[{CORES}]", "--out"],
        f"Parquet, `local[{CORES}]`": ["--spark", f"local[{CORES}]", "--parquet"],
    }
    subprocess.run(["mvn", "-B", "-q", "-Pspark", "-Dquick", "-DskipTests", "package"], cwd=HOME, check=True, stdout=sys.stderr)
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        out = work / "out"
        seconds(work, small, ways["plain"])
        print(f"{runs:,} runs on {CORES} cores\n")
        print("| way | start-up, s | the rest, s | over plain | core-µs a run | bytes a run |\n|---|---|---|---|---|---|")
        plain = 0.0
        for way, options in ways.items():
            start_up = min(seconds(work, small, options) for _ in range(repeats))
            rest = min(seconds(work, large, options) for _ in range(repeats)) - start_up
            if "--parquet" in options:
                stored = f"{size(out, 'results/*') / runs:.0f}"
            else:
                stored = f"{size(out, '*.csv') / runs:.0f} CSV, {size(out, '*.db') / runs:.0f} H2"
                if not plain:
                    plain = rest
                    (out / "results.csv").rename(work / "plain.csv")
                elif not filecmp.cmp(work / "plain.csv", out / "results.csv", shallow=False):
                    sys.exit(f"{way}: results.csv differs from the plain run's")
            cost = 1e6 * rest * CORES / runs
            print(f"| {way} | {start_up:.1f} | {rest:.1f} | {rest / plain:.2f} | {cost:.1f} | {stored} |", flush=True)
        print(f"\nThe writer alone takes {writer_micros(work, large, runs):.1f} µs a run.")


def writer_micros(work: Path, job: str, runs: int) -> float:
    """The processor time of the thread that writes, which is Java's main thread. It needs Linux."""
    shutil.rmtree(work / "out")
    (work / "job.yaml").write_text(job)
    ticks = {}
    with subprocess.Popen([HOME / "bin/episweep", "run", "job.yaml", "--quiet", "--out", "out"], cwd=work) as run:
        while run.poll() is None:
            try:
                for thread in Path(f"/proc/{run.pid}/task").iterdir():
                    fields = (thread / "stat").read_text().split()
                    if fields[1] == "(java)":
                        ticks[thread] = int(fields[13]) + int(fields[14])
            except OSError:
                pass  # A thread has just ended.
            time.sleep(0.1)
    return 1e6 * max(ticks.values(), default=float("nan")) / os.sysconf("SC_CLK_TCK") / runs


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
