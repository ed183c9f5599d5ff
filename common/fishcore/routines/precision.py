"""How a legacy program rounds and adds, for many runs at once.

Values are always held as float64. The first axis of an array counts the runs, and has length 1
for something that all runs share. A run is one simulated or resampled data set.

To follow a routine's method, read its calls to an `Arithmetic` like this:

| Call | Read as | In the listing |
|---|---|---|
| store(x) | x | assignment to a REAL, which may round |
| total(x) | x.sum(axis=0) | a DO loop of SUM=SUM+X(I) |
| matmul(a, b) | a @ b, for each run | a DO loop of SUM=SUM+A(I,K)*B(K,J) |
| arrange(x) | x | nothing: it changes only the order in memory |
"""

import math
from collections.abc import Callable

import numpy as np

from fishcore.arrays import Floats, Indices
from fishcore.fortran import arithmetic as scalar
from fishcore.routines.single_sums import NARROW, single_total

_CACHED_TERMS = 2**15  # products formed at once: few enough to stay in the processor's cache


def _each(function: Callable[[float], float], values: Floats) -> Floats:
    return np.fromiter(map(function, values.ravel().tolist()), np.float64, values.size).reshape(values.shape)


class Arithmetic:
    """8-byte REALs, with every sum growing term by term as in a DO loop."""

    ordered = True  # sums are the Fortran's to the last bit
    score_margin = 0.0  # discriminant scores this close might rank otherwise in the Fortran

    @property
    def double(self) -> "Arithmetic":
        """The arithmetic of the same program's DOUBLE PRECISION variables."""
        return self

    def store(self, values: Floats | float) -> Floats:
        """The values after assignment to a REAL."""
        return np.asarray(values, np.float64)

    def exp(self, values: Floats) -> Floats:
        """The C library's, as in the Fortran: on some processors numpy's own differs in the last bit."""
        return _each(scalar.exp, values)

    def log(self, values: Floats) -> Floats:
        """The C library's, like `exp`."""
        return _each(math.log if (values > 0).all() else scalar.log, values)  # the first is quicker

    def sum_error(self, total: Floats, terms: int) -> Floats | float:
        """How far a sum of this many terms may be from the Fortran's."""
        return 0.0

    def arrange(self, values: Floats | Indices) -> Floats:
        """The memory order that suits `matmul`: here, runs side by side."""
        return np.asfortranarray(values, np.float64)

    def total(self, terms: Floats, start: Floats | float = 0.0) -> Floats:
        """The sum down the first axis."""
        if terms[:1].size < NARROW:
            first = np.broadcast_to(start, (1, *terms.shape[1:]))
            return np.asarray(np.add.accumulate(np.concatenate([first, terms]))[-1])
        total = np.full(terms.shape[1:], start, np.float64)
        for term in terms:
            total += term
        return total

    def matmul(self, left: Floats, right: Floats, start: Floats | float = 0.0) -> Floats:
        """MXMULT: start + left @ right, for runs x rows x terms and runs x terms x columns."""
        # Both become terms x columns x rows x runs, so that `total` adds whole slices.
        left_terms = left.T[:, None]
        right_terms = right.transpose(1, 2, 0)[:, :, None]
        count, *shape = np.broadcast_shapes(left_terms.shape, right_terms.shape)
        at_once = max(1, _CACHED_TERMS // max(1, math.prod(shape)))
        total = np.broadcast_to(np.transpose(start), shape)
        for first in range(0, count, at_once):
            part = slice(first, first + at_once)
            total = self.total(np.multiply(left_terms[part], right_terms[part], order="C"), total)
        return np.asarray(total.T, np.float64)

    def matmul_less_first_row(self, left: Floats, right: Floats) -> Floats:
        """left @ right, with each product's first row then taken from all its rows."""
        product = self.matmul(left, right)
        product -= product[:, :1].copy()
        return product


class QuickFunctions(Arithmetic):
    """An arithmetic in which a double's last bit does not count, so numpy's exp and log will do."""

    def exp(self, values: Floats) -> Floats:
        """Overwrites its argument."""
        return self.store(np.exp(values, out=values))

    def log(self, values: Floats) -> Floats:
        return np.asarray(np.log(values))


class _Single(QuickFunctions):
    """4-byte REALs: each statement is worked in double and rounded when it is stored."""

    @property
    def double(self) -> Arithmetic:
        return DOUBLE

    def store(self, values: Floats | float) -> Floats:
        return np.asarray(values, np.float32).astype(np.float64)

    def total(self, terms: Floats, start: Floats | float = 0.0) -> Floats:
        return single_total(terms, start)


DOUBLE = Arithmetic()
SINGLE = _Single()
