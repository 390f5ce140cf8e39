#!/usr/bin/env python3
"""How often the 95% intervals hold the truth: bench/fit/coverage.py [DATA SETS FOR EACH NOISE, 1000 by default]

SciPy solves an SIR epidemic, NumPy adds seeded noise to its 30 daily counts, and one job fits every data set as a row of
its table. It fails if a fit does not converge.
"""
import csv
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from scipy.integrate import solve_ivp

ROOT = Path(__file__).resolve().parents[2]
SETS = int(sys.argv[1]) if len(sys.argv) > 1 else 1000
TRUTH = {"beta": 0.7, "gamma": 0.3, "r0": 0.7 / 0.3}
JOB = """
model:
  compartments: {S: 9990, I: 10, R: 0}
  infected: [I]
  parameters: {beta: 1, gamma: 1, spread: 1}
  flows: ['S -> I': beta*S*I/10000, 'I -> R': gamma*I]
table: sets.csv
fit:
  data: {file: counts.csv, time: day}
  observe: {cases: {integral: new_infections, noise: %s}}
  estimate: {beta: [0.05, 5], gamma: [0.02, 5]%s}
time: 0
report: false
"""

run = solve_ivp(lambda t, y: (-0.7e-4 * y[0] * y[1], 0.7e-4 * y[0] * y[1] - 0.3 * y[1]), (0, 30), (9990, 10),
                t_eval=np.arange(31), rtol=1e-11, atol=1e-9)
means = np.tile(-np.diff(run.y[0]), (SETS, 1))
random = np.random.default_rng(1)
NOISES = [
    ("poisson", None, random.poisson(means)),
    ("negative_binomial, size: spread", 10, random.negative_binomial(10, 10 / (10 + means))),
    ("normal, sd: spread", 20, random.normal(means, 20)),
    ("lognormal, sd: spread", 0.3, means * random.lognormal(0, 0.3, means.shape)),
]

for noise, spread, counts in NOISES:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "job.yaml").write_text(JOB % (noise, ", spread: [0.01, 10000]" if spread else ""))
        (folder / "sets.csv").write_text("set\n" + "".join(f"s{k}\n" for k in range(SETS)))
        (folder / "counts.csv").write_text(
            "set,day,cases\n" + "".join(f"s{k},{day + 1},{count}\n" for (k, day), count in np.ndenumerate(counts)))
        subprocess.run([ROOT / "bin/episweep", "run", folder / "job.yaml", "--out", folder / "out"], check=True, capture_output=True)
        if any(row["converged"] != "true" for row in csv.DictReader(open(folder / "out/fit.csv"))):
            sys.exit(f"a fit with {noise} did not converge")
        rows = list(csv.DictReader(open(folder / "out/estimates.csv")))
        shares = {
            parameter: np.mean([float(row["low"] or "-inf") < value < float(row["high"] or "inf")
                                for row in rows if row["parameter"] == parameter])
            for parameter, value in {**TRUTH, **({"spread": spread} if spread else {})}.items()
        }
        print(noise.split(",")[0], *(f"{parameter} {share:.1%}" for parameter, share in shares.items()), sep="  ", flush=True)
