"""Speed only: long sums that round to single precision after every term, without a Python step a term."""

import numpy as np
from numpy.typing import NDArray

from fishcore.arrays import Floats

NARROW = 96  # with fewer sums than this side by side, a Python loop over their terms is the cost
_TERMS_ONE_BY_ONE = 16  # between bulk passes, which fail early while the total is no larger than a term
_BULK_GROWTH = 16  # a pass reaches this many times as far as we have come, so a failed one wastes little
_DROPPED_BITS = np.uint64(2**29 - 1)  # the part of a double's mantissa that a single lacks


def single_total(terms: Floats, start: Floats | float) -> Floats:
    """The sum down the first axis, as `SUM=SUM+term` gives it when SUM is a 4-byte REAL."""
    total = np.full(terms.shape[1:], start, np.float32)
    stride = _TERMS_ONE_BY_ONE if total.size < NARROW else len(terms)
    done = 0
    while done < len(terms):
        for term in terms[done : done + stride]:
            np.add(total, term, out=total, dtype=np.float64, casting="same_kind")
        done += stride
        if done < len(terms):
            done += _add_in_bulk(total, terms[done : _BULK_GROWTH * done])
    return total.astype(np.float64)


def _rounded_to_odd(terms: Floats) -> Floats:
    """Cut to a single's 24 bits, with the last of them set if anything was cut off."""
    bits = np.ascontiguousarray(terms).view(np.uint64)
    carry = (bits & _DROPPED_BITS) + _DROPPED_BITS  # reaches the last kept bit unless the rest are 0
    return np.asarray((bits | carry) & ~_DROPPED_BITS).view(np.float64)


def _add_in_bulk(total: NDArray[np.float32], terms: Floats) -> int:
    """Add as many double terms to a single total as one pass gets right, and return how many.

    A term rounded to odd gives the same single-precision sum as the term itself, unless it is
    nearly as large as the sum. So numpy can accumulate in single, and each step is then checked.
    """
    sums = np.add.accumulate(np.concatenate([total[None], _rounded_to_odd(terms)], dtype=np.float32))
    right = (sums[:-1] + terms).astype(np.float32)
    wrong = (right.view(np.uint32) != sums[1:].view(np.uint32)).ravel()
    last = int(wrong.argmax()) // total.size if wrong.any() else len(terms) - 1
    total[...] = right[last]
    return last + 1
