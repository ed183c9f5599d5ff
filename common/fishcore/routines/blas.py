"""Speed only: an arithmetic that leaves the large sums to BLAS, and says how far off they may be.

BLAS adds in an order of its own, so the last digits differ from a DO loop's. Whoever uses it must
recompute, in order, whatever lies within these margins of a different answer.
"""

import numpy as np

from fishcore.arrays import Floats, Indices
from fishcore.routines.precision import QuickFunctions

RELATIVE_ERROR = 2e-14  # allowed for a reordered sum: about a hundred units in a double's last place


class _Blas(QuickFunctions):
    """8-byte REALs with BLAS products."""

    ordered = False
    score_margin = 1e-7  # RELATIVE_ERROR, magnified a few million times by the inverse covariance

    def sum_error(self, total: Floats, terms: int) -> Floats | float:
        return np.asarray(RELATIVE_ERROR * (np.abs(total) + terms))

    def arrange(self, values: Floats | Indices) -> Floats:
        return np.ascontiguousarray(values, np.float64)

    def matmul(self, left: Floats, right: Floats, start: Floats | float = 0.0) -> Floats:
        if len(right) == 1:  # shared by the runs, so one large product does for all
            product = (left.reshape(-1, left.shape[2]) @ right[0]).reshape(*left.shape[:2], -1)
        else:
            product = left @ right
        return np.asarray(product + start if np.ndim(start) else product)

    def matmul_less_first_row(self, left: Floats, right: Floats) -> Floats:
        return self.matmul(left - left[:, :1], right)  # `left` is far smaller than the product


BLAS = _Blas()
