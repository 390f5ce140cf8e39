#!/usr/bin/env python3
"""Runs the published models with a build of episweep, and compares every row with the stored answers.

Exits with 1 if any row is wrong, or if 0.5% or more are given up.
"""
import argparse
import csv
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
JOBS = ROOT / "src/test/resources/published"
UNCHECKED = "?"
MOST_GIVEN_UP = 0.005
# From the worst to the mildest. A row has the worst verdict of its cells.
VERDICTS = WRONG, WRONG_WITH_NOTE, GIVEN_UP = "wrong, no note", "wrong, a note", "given up"


def chosen_jobs(names: list[str]) -> list[Path]:
    return [JOBS / f"{name}.yaml" for name in names] or sorted(JOBS.glob("*.yaml"))


def agrees(column: str, cell: str, answer: str) -> bool:
    try:
        value, wanted = float(cell), float(answer)
    except ValueError:
        return cell == answer
    # A run's values may be off by 0.1%, or by a hundred times the absolute tolerance of one step.
    relative, absolute = (1e-3, 1e-7) if column.startswith(("final_", "peak_", "total_")) else (1e-6, 1e-10)
    return abs(value - wanted) <= relative * abs(wanted) + absolute


def faults(row: dict[str, str], answers: dict[str, str]) -> dict[str, str]:
    """The verdict on each cell that is not right."""
    found = {}
    for column, answer in answers.items():
        cell = row[column]
        if answer != UNCHECKED and not any(agrees(column, cell, one) for one in answer.split("|")):
            withheld = cell in ("", "unknown", "marginal", "failed") or (cell == "transient" and row["regime"] == "unknown")
            found[column] = WRONG if not row["note"] else GIVEN_UP if withheld else WRONG_WITH_NOTE
    return found


def read(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def compare(job: Path, episweep: str, shown: int) -> tuple[Counter, list[str]]:
    """Counts a job's rows by verdict, and describes some that are not right. A refused job gives up all its rows."""
    answers = read(job.with_suffix(".answers.csv"))
    counts, details = Counter(rows=len(answers)), []
    with tempfile.TemporaryDirectory() as out:
        run = subprocess.run([episweep, "run", job, "--out", out, "--quiet"], capture_output=True, text=True)
        if run.returncode != 0:
            counts[GIVEN_UP] = len(answers)
            return counts, [f"exit code {run.returncode}: {run.stderr.strip()}"] if shown else []
        rows = read(Path(out) / "results.csv")
    for row, wanted in zip(rows, answers, strict=True):
        found = faults(row, wanted)
        if found:
            verdict = min(found.values(), key=VERDICTS.index)
            counts[verdict] += 1
            if counts[verdict] <= shown:
                cells = [f"{c} is {row[c] or 'empty'} for {wanted[c] or 'empty'}" for c in found if found[c] == verdict]
                details.append(f"run {row['run']}, {verdict}: {'; '.join(cells[:4])} [{row['note']}]")
    return counts, details


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="the models; all of them by default")
    parser.add_argument("--episweep", default=str(ROOT / "bin/episweep"), help="the launcher of the build to test")
    parser.add_argument("--show", type=int, default=0, metavar="N", help="describe N rows of each verdict and model")
    options = parser.parse_args()
    line = "{:<32}{:>6}{:>16}{:>16}{:>10}".format
    print(line("model", "rows", *VERDICTS))
    total, jobs = Counter(), chosen_jobs(options.names)
    for job in jobs:
        counts, details = compare(job, options.episweep, options.show)
        total += counts
        print(line(job.stem, counts["rows"], *(counts[v] for v in VERDICTS)), *details, sep="\n    ", flush=True)
    print(line(f"all {len(jobs)}", total["rows"], *(total[v] for v in VERDICTS)))
    print(line("", "", *(f"{total[v] / total['rows']:.2%}" for v in VERDICTS)))
    return int(total[WRONG] + total[WRONG_WITH_NOTE] > 0 or total[GIVEN_UP] >= MOST_GIVEN_UP * total["rows"])


if __name__ == "__main__":
    sys.exit(main())
