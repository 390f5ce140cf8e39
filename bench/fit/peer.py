"""The fits of this folder in SciPy: peer.py school|east-java COUNTS. It prints name,estimate,low,high.

It does the engine's work: 12 descents in the logarithms, each from the best of 4 random points for each unknown, runs at a
relative tolerance of 1e-8, and each end of each profile's interval, bracketed from the Hessian and found to 1e-4.
"""
import csv
import sys

import numpy as np
from scipy.integrate import odeint
from scipy.optimize import brentq, minimize
from scipy.special import gammaln

ROOT = 1.959964
case, path = sys.argv[1:]
rows = list(csv.DictReader(open(path)))


def school(beta, gamma):
    def rates(y, t):
        infections = beta * y[0] * y[1] / 763
        return -infections, infections - gamma * y[1]

    return odeint(rates, (762, 1), np.arange(len(counts) + 1), rtol=1e-8, atol=1e-9)[1:, 1]


def east_java(exposed, *betas):
    def rates(y, t, beta):
        infections = beta * y[0] * y[2] / 40878789
        return -infections, infections - 0.2 * y[1], 0.2 * (y[1] - y[2]), 0.02 * y[1]

    state, means = (40878789 - 2 * exposed, exposed, exposed, 0), []
    for beta, first, last in zip(betas, (0, 31, 72), (31, 72, len(counts))):
        run = odeint(rates, state, np.arange(first, last + 1), args=(beta,), rtol=1e-8, atol=1e-6)
        state = run[-1]
        means.append(np.diff(run[:, 3]))
    return np.concatenate(means)


if case == "school":
    model, counts = school, np.array([float(row["in_bed"]) for row in rows])
    bounds = {"beta": (0.1, 10), "gamma": (0.05, 5), "k": (0.1, 1000)}
else:
    model, counts = east_java, np.diff([float(row["confirmed"]) for row in rows])
    bounds = {"E0": (100, 1e6), "may": (0.01, 2), "june": (0.01, 2), "july": (0.01, 2), "k": (0.1, 1000)}
box = np.log(list(bounds.values()))
size = len(box)
factorials = gammaln(counts + 1)


def loss(point):
    *values, k = np.exp(point)
    mean = np.maximum(model(*values), 1e-12)
    return -np.sum(gammaln(counts + k) - gammaln(k) - factorials + k * np.log(k / (k + mean)) + counts * np.log(mean / (k + mean)))


def descend(function, start, limits):
    return minimize(function, start, method="L-BFGS-B", bounds=limits, options={"eps": 1e-6, "ftol": 1e-8})


def hessian(point, step=1e-3):
    moves = step * np.eye(size)
    single = [loss(point + move) for move in moves]
    second = np.empty((size, size))
    for i in range(size):
        for j in range(i + 1):
            second[i, j] = second[j, i] = (loss(point + moves[i] + moves[j]) - single[i] - single[j] + best.fun) / step**2
    return second


def end(axis, weights, direction):
    """Of the quantity weights·point, which is held by solving for one axis."""
    others = np.arange(size) != axis
    found = {weights @ best.x: (-ROOT, best.x[others])}

    def excess(target):
        if target not in found:
            start = found[min(found, key=lambda known: abs(known - target))][1]
            held = descend(lambda free: loss(np.insert(free, axis, target - weights[others] @ free)), start, box[others])
            found[target] = (np.sqrt(2 * max(held.fun - best.fun, 0)) - ROOT, held.x)
        return found[target][0]

    step = direction * 1.1 * ROOT * np.sqrt(weights @ covariance @ weights)
    inner = weights @ best.x
    while excess(inner + step) < 0:
        inner += step
    return np.exp(brentq(excess, inner, inner + step, xtol=1e-4))


random = np.random.default_rng(1)
starts = [min(random.uniform(*box.T, (4 * size, size)), key=loss) for _ in range(12)]
best = min((descend(loss, start, box) for start in starts), key=lambda found: found.fun)
covariance = np.linalg.inv(hessian(best.x))
quantities = [(name, axis, np.eye(size)[axis]) for axis, name in enumerate(bounds)]
if case == "school":
    quantities.append(("r0", 0, np.array([1.0, -1, 0])))
for name, axis, weights in quantities:
    print(name, np.exp(weights @ best.x), end(axis, weights, -1), end(axis, weights, 1), sep=",")
