#!/usr/bin/env python3
"""Compares the cost of a seir-delay point, with its characteristic roots, with that of a seir point.

Each job runs on one thread at two sizes, and the difference leaves out start-up and warm-up.

Usage: bench/delays.py [POINTS]     (50,000 by default; seir runs ten times as many)
"""
import subprocess
import sys
import tempfile
import time
from pathlib import Path

EPISWEEP = str(Path(__file__).resolve().parent.parent / "bin" / "episweep")
MOST_RATIO = 50
JOB = """\
model: {model}
time: 365
bifurcations: false
sweep:
  beta: {{from: 0.01, to: 0.3, points: {points}}}
  {second}
"""


def seconds(model: str, second: str, runs: int) -> float:
    with tempfile.TemporaryDirectory() as work:
        (Path(work) / "job.yaml").write_text(JOB.format(model=model, second=second, points=runs // 50))
        began = time.monotonic()
        subprocess.run([EPISWEEP, "run", "job.yaml", "--quiet", "--threads", "1"], cwd=work, check=True)
        return time.monotonic() - began


def microseconds(model: str, second: str, runs: int) -> float:
    cost = 1e6 * (seconds(model, second, 2 * runs) - seconds(model, second, runs)) / runs
    print(f"{model:>10} {cost:8.1f} µs a point", flush=True)
    return cost


def main() -> None:
    runs = int(sys.argv[1]) if len(sys.argv) > 1 else 50_000
    subprocess.run([EPISWEEP, "--version"], check=True)
    plain = microseconds("seir", "sigma: {from: 0.2, to: 1, points: 50}", 10 * runs)
    delayed = microseconds("seir-delay", "tau: {from: 0, to: 10, points: 50}", runs)
    if min(plain, delayed) <= 0:
        sys.exit("the difference is lost in the noise: use more points")
    print(f"a seir-delay point costs {delayed / plain:.1f} seir points; the limit is {MOST_RATIO}")
    sys.exit(0 if delayed <= MOST_RATIO * plain else 1)


if __name__ == "__main__":
    main()
