"""Solves the .npy cube on standard input with HiGHS; prints the optimum and the seconds."""

import io
import sys
import time

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_matrix

cube = np.load(io.BytesIO(sys.stdin.buffer.read()))
size = len(cube)
i, j, k = np.indices(cube.shape).reshape(3, -1)
rows = np.concatenate([i, j + size, k + 2 * size])
uses = csr_matrix((np.ones(len(rows)), (rows, np.tile(np.arange(cube.size), 3))))

started = time.perf_counter()
result = milp(cube.ravel(), constraints=LinearConstraint(uses, 1, 1), integrality=np.ones(cube.size), bounds=Bounds(0, 1))
print(round(result.fun), time.perf_counter() - started)
