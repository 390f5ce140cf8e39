#!/usr/bin/env python3
"""Shows that memory stays flat and time grows in proportion as a sweep grows. Each million runs takes 1 GB of disk.

In the same small heap it then prints every row with a query, verifies the folder and prunes it.

Usage: bench/memory.py [MILLIONS...]     (1, 3 and 10 by default)
"""
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

EPISWEEP = str(Path(__file__).resolve().parent.parent / "bin" / "episweep")
HEAP = "-Xmx256m -Xmn160m"
LATER = [["query", "out/job", "select * from results"], ["verify", "out/job"], ["prune", "out/job"]]
JOB = """\
model: mers
set: {{delta: 0.2, u2: 0.3}}
time: 365
sweep:
  beta: {{from: 0.05, to: 2, points: {points}}}
  rho: {{from: 0, to: 0.95, points: 100}}
  u1: {{from: 0, to: 1, points: 100}}
"""


def peak_mb(work: Path, options: str, *words: str) -> float:
    """The peak resident MB of a command."""
    process = subprocess.Popen(
        [EPISWEEP, *words], cwd=work, stdout=subprocess.DEVNULL, env={**os.environ, "EPISWEEP_JAVA_OPTS": options})
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"episweep {words[0]} failed")
    return usage.ru_maxrss / 1024


def measure(points: int) -> tuple[float, float, float, list[float]]:
    """A run's seconds, its peak resident MB, the least MB of heap that a collection in its second half left in use,
    and the peak of each later command."""
    with tempfile.TemporaryDirectory() as temporary:
        work = Path(temporary)
        (work / "job.yaml").write_text(JOB.format(points=points))
        began = time.monotonic()
        peak = peak_mb(work, HEAP + " -Xlog:gc:file=gc.log", "run", "job.yaml", "--quiet")
        seconds = time.monotonic() - began
        live = [int(mb) for mb in re.findall(r"Pause.*->(\d+)M", (work / "gc.log").read_text())]
        later = [peak_mb(work, HEAP, *words) for words in LATER]
        return seconds, peak, min(live[len(live) // 2:]), later


def main() -> None:
    subprocess.run([EPISWEEP, "--version"], check=True)
    print(f"{'runs':>12} {'seconds':>8} {'µs a run':>9} {'peak RSS MB':>12} {'used heap MB':>13}",
          *(f"{words[0] + ' MB':>10}" for words in LATER))
    peaks = []
    for millions in map(float, sys.argv[1:] or ["1", "3", "10"]):
        points = round(100 * millions)
        seconds, peak, live, later = measure(points)
        peaks.append(peak)
        print(f"{points * 10_000:>12,} {seconds:>8.1f} {100 * seconds / points:>9.1f} {peak:>12.0f} {live:>13.0f}",
              *(f"{mb:>10.0f}" for mb in later), flush=True)
    print(f"in a 256 MB heap, the last sweep took {peaks[-1] / peaks[0]:.2f} times the memory of the first")


if __name__ == "__main__":
    main()
