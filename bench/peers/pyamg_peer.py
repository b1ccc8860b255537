"""PyAMG's side of the benchmark: smoothed aggregation with its default settings, under conjugate gradients."""

import numpy as np
import pyamg
import scipy.sparse as sp
from scipy_peer import serve


def solving(A, b, modes=None):
    return lambda: pyamg.smoothed_aggregation_solver(A, B=modes).solve(b, tol=1e-8, accel="cg"), np.real


def elasticity(given):
    side = round((len(given.w) / 3) ** (1 / 3))
    z, y, x = np.indices((side, side, side)).reshape(3, -1).astype(float)
    zero, one = 0 * x, 0 * x + 1
    motions = [(one, zero, zero), (zero, one, zero), (zero, zero, one), (-y, x, zero), (zero, -z, y), (z, zero, -x)]
    modes = np.column_stack([np.column_stack(motion).ravel() for motion in motions])
    return solving(sp.bsr_array(given.A, blocksize=(3, 3)), given.w, modes)


serve({"amg": lambda given: solving(given.A, given.w), "amg-elastic": elasticity})
