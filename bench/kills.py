#!/usr/bin/env python3
"""Signals runs and prunes at random moments, and checks that each folder ends with the bytes of an undisturbed run.

Every folder starts with two older sweeps, and with a table and views of its user's, which must survive.

Usage: bench/kills.py [KILLS [SEED]]     (100 kills of runs by default, and half as many of prunes)
"""
import filecmp
import random
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

HOME = Path(__file__).resolve().parent.parent
EPISWEEP = str(HOME / "bin" / "episweep")
RUNS = 60_000
# It has every kind of stage, so that signals land in the runs, the exports, the later tables, the report and the prune.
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
USERS_SQL = """\
create table notes (note varchar) as values ('mine');
create view mine as select run, beta from results;
create view counted as select count(*) runs from mine
"""


def start(*words: object) -> "subprocess.Popen[str]":
    # A shell that runs this script in the background hands SIGINT down ignored.
    return subprocess.Popen(
        [EPISWEEP, *map(str, words)], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))


def finish(process: "subprocess.Popen[str]") -> str:
    printed, said = process.communicate()
    if process.returncode != 0:
        sys.exit(f"{process.args} was left alone and ended with code {process.returncode}:\n{said}")
    return printed


def seconds(*words: object) -> float:
    began = time.monotonic()
    finish(start(*words))
    return time.monotonic() - began


def outputs(folder: Path) -> list[str]:
    return sorted(file.name for file in folder.glob("*") if file.suffix in (".csv", ".html"))


def has_files_of(folder: Path, reference: Path) -> bool:
    return all(filecmp.cmp(folder / name, reference / name, shallow=False) for name in outputs(folder))


def check_usable(folder: Path, reference: Path) -> None:
    if outputs(folder) != outputs(reference) or not has_files_of(folder, reference):
        sys.exit(f"the files {outputs(folder)} are not those of the undisturbed run")
    finish(start("verify", folder))
    if finish(start("query", folder, "select * from counted, notes")) != f"runs,note\n{RUNS},mine\n":
        sys.exit("the user's table or views are lost")


def check_pruned(folder: Path, reference: Path) -> None:
    check_usable(folder, reference)
    if finish(start("query", folder, "select * from results")) != (reference / "results.csv").read_text():
        sys.exit("the rows in the database differ from those of the undisturbed run")
    if finish(start("query", folder, "select count(distinct sweep) n from sweep_columns")) != "n\n1\n":
        sys.exit("an older sweep is left")
    if sum(file.stat().st_size for file in folder.glob("episweep.*")) > (reference / "episweep.mv.db").stat().st_size / 2:
        sys.exit("the space was not given back")


def soak(
    kills: int, draw: random.Random, before: Path, reference: Path, whole: float,
    command: Callable[[Path], list[object]], check_killed: Callable[[Path], None],
) -> int:
    """Takes copies of a folder through a command that needs `whole` seconds, until it has sent enough signals."""
    out = before.with_name("out")
    sent = folders = 0
    while sent < kills:
        shutil.copytree(before, out)
        while True:
            process = start(*command(out))
            if sent == kills:
                break
            try:
                process.wait(draw.uniform(0, draw.choice([0.4, 1.1]) * whole))
                break
            except subprocess.TimeoutExpired:
                process.send_signal(draw.choice([signal.SIGKILL] * 3 + [signal.SIGTERM, signal.SIGINT]))
            said = process.communicate()[1]
            if "\tat " in said:
                sys.exit(f"a signal gave a stack trace:\n{said}")
            sent += 1
            check_killed(out)
        finish(process)
        check_pruned(out, reference)
        shutil.rmtree(out)
        folders += 1
        print(f"folder {folders} is whole after {sent} signals in all", flush=True)
    return folders


def main(kills: int = 100, seed: int = 1) -> None:
    draw = random.Random(seed)
    with tempfile.TemporaryDirectory() as temporary:
        work = Path(temporary)
        old, reference, job, keeping = work / "old", work / "reference", work / "job.yaml", work / "keeping.yaml"
        job.write_text(JOB + "name: kills\n")
        keeping.write_text(JOB + "name: kills\nkeep: 1\n")
        for delta in (0.3, 0.4):
            finish(start("run", job, "--out", old, "--set", f"delta={delta}"))
        subprocess.run(
            ["java", "-cp", f"{HOME}/target/dependencies/*", "org.h2.tools.Shell", "-url", f"jdbc:h2:{old}/episweep",
             "-user", "sa", "-password", "", "-sql", USERS_SQL], check=True, stdout=subprocess.DEVNULL)
        run_seconds = seconds("run", job, "--out", shutil.copytree(old, reference))
        prune_seconds = seconds("prune", shutil.copytree(reference, work / "timed"))

        def check_one_sweeps_files(out: Path) -> None:
            if not (has_files_of(out, old) or has_files_of(out, reference)):
                sys.exit("a killed run left a broken file, or files of two sweeps")

        runs = soak(
            kills, draw, old, reference, run_seconds,
            lambda out: ["run", keeping, "--out", out, "--threads", draw.randint(1, 4)], check_one_sweeps_files)
        prunes = soak(
            kills // 2, draw, reference, reference, prune_seconds,
            lambda out: ["prune", out], lambda out: check_usable(out, reference))
        print(f"{kills} signals over {runs} sweeps of {RUNS:,} runs, and {kills // 2} over {prunes} prunes:"
              " every file was byte-identical, and every stored row as it was written")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
