#!/usr/bin/env python3
"""Times whole fits with their profiles, start-up included, beside SciPy and R, and checks that the answers agree.

    bench/fit/compare.py [--school COUNTS.csv] [--rscript PATH] [--repeats N]

It needs SciPy, a C compiler, and R with deSolve. The school's counts are not shipped: they are the columns date and
in_bed of influenza_england_1978_school, in the R package outbreaks.
"""
import argparse
import csv
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
AGREEMENT = 0.01  # of an interval's width


def timed(command):
    start = time.perf_counter()
    printed = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    return time.perf_counter() - start, printed


def intervals(lines):
    return {row[0]: [float(cell) for cell in row[1:4]] for row in csv.reader(lines)}


def compare(case, counts, folder, options):
    job = shutil.copy(HERE / f"{case}.yaml", folder)
    counts = shutil.copyfile(counts, folder / "counts.csv")
    commands = {
        "episweep": [ROOT / "bin/episweep", "run", job, "--out", folder / "out", "--fresh"],
        "SciPy": [sys.executable, HERE / "peer.py", case, counts],
        "R": [options.rscript, HERE / "peer.R", case, counts, folder / "rates.so"],
    }
    timed(commands["episweep"])  # The first run may have to build it.
    own = intervals((folder / "out/estimates.csv").read_text().splitlines()[1:])
    seconds = {name: [] for name in commands}
    for _ in range(options.repeats):
        for name, command in commands.items():
            taken, printed = timed(command)
            seconds[name].append(taken)
            theirs = own if name == "episweep" else intervals(printed.splitlines())
            for parameter, values in own.items():
                if max(abs(a - b) for a, b in zip(values, theirs[parameter])) > AGREEMENT * (values[2] - values[1]):
                    sys.exit(f"{case}: {name} gives {theirs[parameter]} for {parameter}, and episweep {values}")
    medians = {name: statistics.median(each) for name, each in seconds.items()}
    for name, median in medians.items():
        print(f"{case:10} {name:9} {median:6.2f} s {median / medians['episweep']:6.1f}x", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--school", type=Path)
    parser.add_argument("--rscript", default="Rscript")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        subprocess.run(["cc", "-O2", "-shared", "-fPIC", "-o", folder / "rates.so", HERE / "rates.c"], check=True)
        if options.school:
            compare("school", options.school, folder, options)
        compare("east-java", ROOT / "data/east-java-2021.csv", folder, options)


main()
