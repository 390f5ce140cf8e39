"""Splits the processor time of one real job: by thread from /proc, and within Java's own by Flight Recorder's samples."""
import collections
import os
import subprocess
import time
from pathlib import Path

from programs import JDK, OPTIONS, ROOT, output

# A sample goes to the first part that has a frame on its stack.
PARTS = {
    "bifurcations": ["episweep.epidemics.bifurcation."],
    "report": ["episweep.output.report."],
    "eigenvalues": [".JacobianSpectrum"],
    "R0": [".NextGeneration"],
    "equilibria and outcome": ["episweep.epidemics.regime.PointAnalyzer"],
    "integration": ["episweep.numerics.integrate."],
    "setting up runs and filling rows": ["sweep.Sweep.compute"],
    "CSV": ["episweep.output.csv."],
    "H2": ["org.h2.", "episweep.output.store."],
    "start-up and the rest": [""],
}


def thread_seconds(command: list, environment: dict) -> collections.Counter:
    """Runs a command, and adds up its threads' time as compiler, collector or Java."""
    process = subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL)
    threads = {}
    while process.poll() is None:
        try:
            for task in Path(f"/proc/{process.pid}/task").iterdir():
                name, _, rest = (task / "stat").read_text().partition("(")[2].rpartition(")")
                threads[task.name] = name, sum(map(int, rest.split()[11:13])) / os.sysconf("SC_CLK_TCK")
        except OSError:
            pass  # A thread ended while it was read.
        time.sleep(0.1)
    if process.returncode:
        raise SystemExit("the job failed")
    seconds = collections.Counter()
    for name, used in threads.values():
        collector = name.startswith(("GC ", "VM Thread", "ParGC"))
        seconds["JIT compiler" if "Compiler" in name else "garbage collector" if collector else "Java"] += used
    return seconds


def show(job: Path, runs: int, work: Path) -> None:
    def run(name: str, *options: str) -> collections.Counter:
        command = [ROOT / "bin/episweep", "run", job, "--out", work / name, "--quiet"]
        return thread_seconds(command, os.environ | {"EPISWEEP_JAVA_OPTS": " ".join(["-Xmx512m", *OPTIONS, *options])})

    seconds = run("watched")
    run("recorded", f"-XX:StartFlightRecording=filename={work}/job.jfr,settings=profile")
    printed = output(JDK + "jfr", "print", "--events", "jdk.ExecutionSample", "--stack-depth", 64, work / "job.jfr")
    stacks = [stack for stack in printed.split("jdk.ExecutionSample")[1:] if "jdk.jfr." not in stack]
    samples = collections.Counter(
        next(part for part, frames in PARTS.items() if any(frame in stack for frame in frames)) for stack in stacks)
    java = seconds.pop("Java")
    seconds.update({part: java * count / len(stacks) for part, count in samples.items()})
    print("| part | µs a point |\n|---|---|")
    for part, used in [*seconds.most_common(), ("all", seconds.total())]:
        print(f"| {part} | {1e6 * used / runs:.1f} |")
