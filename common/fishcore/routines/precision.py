"""How a legacy program rounds and adds, for many runs at once.

Values are always held as float64. The first axis of an array counts the runs, and has length 1
for something that all runs share.
"""

import math
from collections.abc import Callable

import numpy as np

from fishcore.arrays import Array
from fishcore.fortran import arithmetic as scalar

_CACHED_TERMS = 2**15
_NARROW = 96  # with fewer sums than this side by side, a Python loop over their terms is the cost
_DROPPED_BITS = np.uint64(2**29 - 1)  # the part of a double's mantissa that a single lacks


def _each(function: Callable[[float], float], values: Array) -> Array:
    return np.fromiter(map(function, values.ravel().tolist()), np.float64, values.size).reshape(values.shape)


class Arithmetic:
    """8-byte REALs, with every sum growing term by term as in a DO loop."""

    ordered = True

    @property
    def double(self) -> "Arithmetic":
        """The arithmetic of the same program's DOUBLE PRECISION variables."""
        return self

    def store(self, values: Array | float) -> Array:
        """The values after assignment to a REAL."""
        return np.asarray(values, np.float64)

    def exp(self, values: Array) -> Array:
        """The C library's, as in the Fortran: on some processors numpy's own differs in the last bit."""
        return _each(scalar.exp, values)

    def log(self, values: Array) -> Array:
        return _each(scalar.log, values)

    def arrange(self, values: Array) -> Array:
        """The memory order that suits `matmul`: here, runs side by side."""
        return np.asfortranarray(values, np.float64)

    def total(self, terms: Array, start: Array | float = 0.0) -> Array:
        """The sum down the first axis."""
        if terms[:1].size < _NARROW:
            first = np.broadcast_to(start, (1, *terms.shape[1:]))
            return np.asarray(np.add.accumulate(np.concatenate([first, terms]))[-1])
        total = np.full(terms.shape[1:], start, np.float64)
        for term in terms:
            total += term
        return total

    def matmul(self, left: Array, right: Array, start: Array | float = 0.0) -> Array:
        """start + left @ right, for stacks of matrices."""
        columns, rows = right.transpose(1, 2, 0)[:, :, None], left.T[:, None]
        shape = np.broadcast_shapes(columns.shape, rows.shape)
        step = max(1, _CACHED_TERMS // max(1, math.prod(shape[1:])))
        total = np.broadcast_to(np.transpose(start), shape[1:])
        for first in range(0, shape[0], step):
            terms = np.multiply(rows[first : first + step], columns[first : first + step], order="C")
            total = self.total(terms, total)
        return np.asarray(total.T, np.float64)


class _Rough(Arithmetic):
    """An arithmetic in which a double's last bit does not count."""

    def exp(self, values: Array) -> Array:
        """Overwrites its argument."""
        return self.store(np.exp(values, out=values))

    def log(self, values: Array) -> Array:
        return np.asarray(np.log(values))


class _Single(_Rough):
    """4-byte REALs: each statement is worked in double and rounded when it is stored."""

    @property
    def double(self) -> Arithmetic:
        return DOUBLE

    def store(self, values: Array | float) -> Array:
        return np.asarray(values, np.float32).astype(np.float64)

    def total(self, terms: Array, start: Array | float = 0.0) -> Array:
        total = np.full(terms.shape[1:], start, np.float32)
        stride = 16 if total.size < _NARROW else len(terms)
        done = 0
        while done < len(terms):
            for term in terms[done : done + stride]:
                np.add(total, term, out=total, dtype=np.float64, casting="same_kind")
            done += stride
            if done < len(terms):
                done += _add_in_bulk(total, terms[done : 16 * done])
        return total.astype(np.float64)


def _add_in_bulk(total: Array, terms: Array) -> int:
    """Add as many double terms to a single total as one pass gets right, and return how many.

    A term rounded to odd gives the same single-precision sum as the term itself, unless it is
    nearly as large as the sum. So numpy can accumulate in single, and each step is then checked.
    """
    bits = np.ascontiguousarray(terms).view(np.uint64)
    odd = ((bits | ((bits & _DROPPED_BITS) + _DROPPED_BITS)) & ~_DROPPED_BITS).view(np.float64)
    sums = np.add.accumulate(np.concatenate([total[None], odd], dtype=np.float32))
    right = (sums[:-1] + terms).astype(np.float32)
    wrong = (right.view(np.uint32) != sums[1:].view(np.uint32)).ravel()
    last = int(wrong.argmax()) // total.size if wrong.any() else len(terms) - 1
    total[...] = right[last]
    return last + 1


class _Fast(_Rough):
    """8-byte REALs with BLAS products, whose last digits depend on the order BLAS adds in."""

    ordered = False

    def arrange(self, values: Array) -> Array:
        return np.ascontiguousarray(values, np.float64)

    def matmul(self, left: Array, right: Array, start: Array | float = 0.0) -> Array:
        if len(right) == 1:
            product = (left.reshape(-1, left.shape[2]) @ right[0]).reshape(*left.shape[:2], -1)
        else:
            product = left @ right
        return np.asarray(product + start if np.ndim(start) else product)


DOUBLE, SINGLE, FAST = Arithmetic(), _Single(), _Fast()


def select_runs(values: Array, runs: Array) -> Array:
    """Some of the runs, by index, in the memory order that the array has."""
    if values.flags.c_contiguous:
        return np.asarray(values.take(runs, axis=0))
    return np.asarray(values.T.take(runs, axis=-1).T)
