"""Builds and starts the programs that compare.py times."""
import os
import subprocess
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
CORES = len(os.sched_getaffinity(0))
JDK = os.environ.get("JAVA_HOME", "") and os.environ["JAVA_HOME"] + "/bin/"
OPTIONS = os.environ.get("EPISWEEP_JAVA_OPTS", "").split()

# What the launcher, episweep.cli.Jvm and the jar's manifest set up for a job.
AS_A_JOB = ["-XX:+UseParallelGC", f"@{ROOT}/bin/jit.options", "--add-modules=jdk.incubator.vector",
            "--add-exports=java.base/jdk.internal.misc=ALL-UNNAMED",
            "-Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0"]


def output(*command, **more) -> str:
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True, **more)
    if done.returncode:
        raise SystemExit(f"{command} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def timed(*command, **more) -> float:
    began = time.perf_counter()
    output(*command, **more)
    return time.perf_counter() - began


class Programs:
    def __init__(self, work: Path):
        self.work = work
        self.classpath = f"{work}/classes:{ROOT}/target/episweep.jar"
        output(JDK + "javac", "-proc:none", "-d", work / "classes", "-cp", self.classpath, *HERE.rglob("*.java"))

    def java(self, name: str, *args) -> str:
        return output(JDK + "java", *AS_A_JOB, *OPTIONS, "-cp", self.classpath, "episweep.epidemics.point." + name, *args)

    def export(self, job: Path, stiff: bool = False) -> Path:
        """A folder with the job's points, its equations for each peer, and Boost.odeint compiled for them."""
        folder = self.work / job.stem
        folder.mkdir(exist_ok=True)
        self.java("Export", job, folder)
        output("g++", "-std=c++17", "-O3", "-march=native", "-DNDEBUG", "-fopenmp", *["-DSTIFF"] * stiff,
               "-I", folder, HERE / "odeint.cpp", "-o", folder / "odeint")
        return folder

    def boost(self, folder: Path, rounds: int) -> float:
        return float(output(folder / "odeint", folder / "points.bin", rounds, folder / "finals.bin"))

    def sweep(self, job: Path, *before: str, heap: str = "512m") -> float:
        """The seconds of a whole process that runs a job into a new folder."""
        out = self.work / "out"
        output("rm", "-rf", out)
        os.sync()
        environment = os.environ | {"EPISWEEP_JAVA_OPTS": " ".join([f"-Xmx{heap}", *OPTIONS])}
        return timed(*before, ROOT / "bin/episweep", "run", job, "--out", out, "--quiet", env=environment)

    def empty_job(self) -> float:
        output("rm", "-f", self.work / "empty.mv.db")
        return timed(JDK + "java", "-XX:+UseParallelGC", "-cp", self.classpath, "EmptyJob", self.work / "empty")
