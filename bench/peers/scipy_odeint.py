"""SciPy's odeint on all cores. Arguments: the folder, the stride, the file, and a factor on the tolerances."""
import multiprocessing
import os
import sys
import time

import numpy as np
from scipy.integrate import odeint

folder, stride, target, factor = sys.argv[1], int(sys.argv[2]), sys.argv[3], float(sys.argv[4])
sys.path.insert(0, folder)
from model import rates  # noqa: E402

data = np.fromfile(folder + "/points.bin")
size, constants, end, relative, absolute = int(data[0]), int(data[1]), *data[2:5]


def solve(point):
    return odeint(rates, point[:size], [0, end], (point[size:].tolist(),),
                  rtol=factor * relative, atol=factor * absolute, mxstep=10**6)[-1]


with multiprocessing.get_context("fork").Pool(len(os.sched_getaffinity(0))) as pool:
    before = time.perf_counter()
    finals = pool.map(solve, data[5:].reshape(-1, size + constants)[::stride])
    print(time.perf_counter() - before)
np.array(finals).tofile(target)
