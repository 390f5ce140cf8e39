#!/usr/bin/env python3
"""Shows that memory stays flat and time grows in proportion as a sweep grows. Each million runs takes 0.8 GB of disk.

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
JOB = """\
model: mers
set: {{delta: 0.2, u2: 0.3}}
time: 365
sweep:
  beta: {{from: 0.05, to: 2, points: {points}}}
  rho: {{from: 0, to: 0.95, points: 100}}
  u1: {{from: 0, to: 1, points: 100}}
"""


def measure(points: int) -> tuple[float, float, float]:
    """Seconds, the peak resident MB, and the least MB of heap that a collection in the second half left in use."""
    with tempfile.TemporaryDirectory() as temporary:
        work = Path(temporary)
        (work / "job.yaml").write_text(JOB.format(points=points))
        options = "-Xmx256m -Xmn160m -Xlog:gc:file=gc.log"
        began = time.monotonic()
        process = subprocess.Popen(
            [EPISWEEP, "run", "job.yaml", "--quiet"], cwd=work, env={**os.environ, "EPISWEEP_JAVA_OPTS": options})
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.monotonic() - began
        if status != 0:
            sys.exit(f"the sweep of {points * 10_000:,} runs failed")
        live = [int(mb) for mb in re.findall(r"Pause.*->(\d+)M", (work / "gc.log").read_text())]
        return seconds, usage.ru_maxrss / 1024, min(live[len(live) // 2:])


def main() -> None:
    subprocess.run([EPISWEEP, "--version"], check=True)
    print(f"{'runs':>12} {'seconds':>8} {'µs a run':>9} {'peak RSS MB':>12} {'used heap MB':>13}")
    peaks = []
    for millions in map(float, sys.argv[1:] or ["1", "3", "10"]):
        points = round(100 * millions)
        seconds, peak, live = measure(points)
        peaks.append(peak)
        print(f"{points * 10_000:>12,} {seconds:>8.1f} {100 * seconds / points:>9.1f} {peak:>12.0f} {live:>13.0f}", flush=True)
    print(f"in a 256 MB heap, the last sweep took {peaks[-1] / peaks[0]:.2f} times the memory of the first")


if __name__ == "__main__":
    main()
