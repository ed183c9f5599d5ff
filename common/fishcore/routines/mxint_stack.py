"""MXINT, Millar's Gauss-Jordan inversion, for a stack of matrices at once."""

from typing import NamedTuple

import numpy as np

from fishcore.arrays import Array
from fishcore.routines.precision import SINGLE, Arithmetic


class Inverses(NamedTuple):
    matrices: Array  # half reduced where a pivot was zero
    zero_pivot: Array
    singular: Array  # the determinant is zero: a zero pivot, or underflow


def _pivots(column: Array, arithmetic: Arithmetic) -> tuple[Array, Array]:
    """The last entry that exceeds the stored maximum of those before it, and that maximum."""
    size = np.abs(column)
    largest = np.maximum.accumulate(arithmetic.store(size), axis=1)
    exceeds = np.ones(size.shape, bool)
    exceeds[:, 1:] = size[:, 1:] > largest[:, :-1]
    return size.shape[1] - 1 - exceeds[:, ::-1].argmax(axis=1), largest[:, -1]


def _restore_columns(rows: Array, origin: Array, arithmetic: Arithmetic) -> None:
    """Undo the row swaps. A later column that is already in place is swapped with itself, which rounds it."""
    for column in range(origin.shape[1]):
        runs = np.flatnonzero((origin[:, column] != column) | (column > 0 and arithmetic is SINGLE))
        while runs.size:
            target = origin[runs, column]
            origin[runs, column] = origin[runs, target]
            origin[runs, target] = target
            held = arithmetic.store(rows[runs, :, column])
            rows[runs, :, column] = rows[runs, :, target]
            rows[runs, :, target] = held
            runs = runs[origin[runs, column] != column]


@np.errstate(all="ignore")
def invert_stack(matrices: Array, arithmetic: Arithmetic) -> Inverses:
    """MXINT as HISEA compiles it.

    Kept on purpose: the matrix is double, but the pivot, the multiplier and the swap temporary
    are REALs; and the pivot test is absolute, so it misses most collinear variables.
    """
    rows = np.array(matrices, np.float64, order="C")
    count, size, _ = rows.shape
    origin = np.tile(np.arange(size), (count, 1))
    determinant = np.ones(count)
    zero_pivot = np.zeros(count, bool)
    abandoned = rows.copy()
    for step in range(size):
        offset, largest = _pivots(rows[:, step:, step], arithmetic)
        failed = ~(largest > arithmetic.store(1e-20)) & ~zero_pivot
        abandoned[failed] = rows[failed]
        zero_pivot |= failed
        runs = np.flatnonzero(offset)
        below = step + offset[runs]
        rows[runs, step], rows[runs, below] = rows[runs, below], arithmetic.store(rows[runs, step])
        origin[runs, step], origin[runs, below] = origin[runs, below], origin[runs, step]
        multipliers = arithmetic.store(rows[:, :, step].copy())
        pivot = multipliers[:, step]
        determinant *= pivot
        lead = rows[:, step] / pivot[:, None]
        lead[:, step] = 1.0 / pivot
        rows[:, :, step] = 0.0
        rows -= multipliers[:, :, None] * lead[:, None, :]
        rows[:, step] = lead
    _restore_columns(rows, origin, arithmetic)
    rows[zero_pivot] = abandoned[zero_pivot]
    return Inverses(rows, zero_pivot, zero_pivot | (determinant == 0.0))
