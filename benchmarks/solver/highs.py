"""Solves the .npy cube on standard input with HiGHS; prints the optimum and the seconds.

The whole model is several times slower than this: solve the linear relaxation, then
the integer model on the triples of least reduced cost, widening until no other can help.
"""

import io
import sys
import time

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, linprog, milp
from scipy.sparse import csc_matrix

cube = np.load(io.BytesIO(sys.stdin.buffer.read()))
size, costs = len(cube), cube.ravel()
i, j, k = np.indices(cube.shape).reshape(3, -1)
rows = np.concatenate([i, j + size, k + 2 * size])
uses = csc_matrix((np.ones(len(rows)), (rows, np.tile(np.arange(cube.size), 3))))

started = time.perf_counter()
relaxation = linprog(costs, A_eq=uses, b_eq=np.ones(3 * size))
reduced = costs - uses.T @ relaxation.eqlin.marginals
limit = np.sort(reduced)[15 * size]
while True:
    kept = reduced <= limit + 1e-6
    result = milp(costs[kept], constraints=LinearConstraint(uses[:, kept], 1, 1), integrality=1, bounds=Bounds(0, 1))
    # Costs are whole, so a better solution is at least one cheaper.
    needed = result.fun - 1 - relaxation.fun if result.success else 2 * limit + 1
    if needed <= limit:
        break
    limit = needed
print(round(result.fun), time.perf_counter() - started)
