"""MXINT, Millar's Gauss-Jordan inversion, for a stack of matrices at once."""

from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Indices, Mask
from fishcore.routines.precision import SINGLE, Arithmetic

_SMALLEST_PIVOT = 1e-20  # the listing's test for a zero pivot, whatever the scale of the matrix


class Inverses(NamedTuple):
    """MXINT's results, with an entry for each matrix."""

    matrices: Floats  # runs x size x size; half reduced where a pivot was zero
    zero_pivot: Mask
    singular: Mask  # the determinant is zero: a zero pivot, or underflow


def _pivots(column: Floats, arithmetic: Arithmetic) -> tuple[Indices, Floats]:
    """DO 2: the last entry that exceeds the stored maximum of those before it, and that maximum."""
    size = np.abs(column)
    largest = np.maximum.accumulate(arithmetic.store(size), axis=1)
    exceeds = np.ones(size.shape, bool)
    exceeds[:, 1:] = size[:, 1:] > largest[:, :-1]
    from_end = exceeds[:, ::-1].argmax(axis=1)
    return size.shape[1] - 1 - from_end, largest[:, -1]


def _restore_columns(rows: Floats, origin: Indices, arithmetic: Arithmetic) -> None:
    """Labels 10 to 12: undo the row swaps.

    Kept on purpose: a column after the first is swapped even with itself, which rounds it to a REAL.
    """
    for column in range(origin.shape[1]):
        rounds_anyway = column > 0 and arithmetic is SINGLE
        runs = np.flatnonzero((origin[:, column] != column) | rounds_anyway)
        while runs.size:
            target = origin[runs, column]
            origin[runs, column] = origin[runs, target]
            origin[runs, target] = target
            held = arithmetic.store(rows[runs, :, column])
            rows[runs, :, column] = rows[runs, :, target]
            rows[runs, :, target] = held
            runs = runs[origin[runs, column] != column]


@np.errstate(all="ignore")
def invert_stack(matrices: Floats, arithmetic: Arithmetic) -> Inverses:
    """MXINT as HISEA compiles it, for matrices that are runs x size x size.

    Kept on purpose: the matrix is double, but the pivot, the multiplier and the swap temporary
    are REALs; and the pivot test is absolute, so it misses most collinear variables.
    """
    rows = np.array(matrices, np.float64, order="C")
    count, size, _ = rows.shape
    origin = np.tile(np.arange(size), (count, 1))  # ISW
    determinant = np.ones(count)
    zero_pivot = np.zeros(count, bool)
    abandoned = rows.copy()
    for step in range(size):
        offset, largest = _pivots(rows[:, step:, step], arithmetic)
        failed = ~(largest > arithmetic.store(_SMALLEST_PIVOT)) & ~zero_pivot
        abandoned[failed] = rows[failed]  # the listing returns here
        zero_pivot |= failed

        # DO 4: bring the pivot's row up.
        runs = np.flatnonzero(offset)
        below = step + offset[runs]
        rows[runs, step], rows[runs, below] = rows[runs, below], arithmetic.store(rows[runs, step])
        origin[runs, step], origin[runs, below] = origin[runs, below], origin[runs, step]

        # Labels 5 to 8: divide that row by the pivot, and clear its column from the others.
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
