"""Finds lengths that are too far from the others to be those of the same catch."""

import numpy as np

from fishcore.arrays import Floats, Mask

# A slipped decimal point or a lost digit changes a length by more than this, and growth seldom does.
_LEAST_RATIO = 2.0
_LEAST_GAP = 3.0  # SDs of the other fish; half as many, if the ratio is twice the least
_FEW_FISH, _SMALL_SHARE = 2.0, 0.01
_RATIO_OF_A_CODE = 10.0  # a code such as 999 may stand for any number of fish
_LEAST_LENGTHS = 4


def _beyond_a_gap(lengths: Floats, fish: Floats) -> int:
    """How many of these distinct lengths, from the first onwards, stand apart from the rest."""
    longer, shorter = np.maximum(lengths[:-1], lengths[1:]), np.minimum(lengths[:-1], lengths[1:])
    are_few = np.cumsum(fish)[:-1] <= max(_FEW_FISH, _SMALL_SHARE * fish.sum())
    is_gap = longer >= np.where(are_few, _LEAST_RATIO, _RATIO_OF_A_CODE) * shorter
    for last in np.flatnonzero(is_gap[: len(lengths) // 2])[::-1]:
        others, weights = lengths[last + 1 :], fish[last + 1 :]
        variance = np.average((others - np.average(others, weights=weights)) ** 2, weights=weights)
        least_gap = _LEAST_GAP / 2 if longer[last] >= 2 * _LEAST_RATIO * shorter[last] else _LEAST_GAP
        if longer[last] - shorter[last] > least_gap * np.sqrt(variance):
            return int(last) + 1
    return 0


def stray_rows(lengths: Floats, fish: Floats) -> Mask:
    """The rows with fish whose length is a likely slip or code. One such fish can govern a fit."""
    has_fish = fish > 0
    distinct, place = np.unique(lengths[has_fish], return_inverse=True)
    if len(distinct) < _LEAST_LENGTHS:
        return np.zeros(len(lengths), bool)
    totals = np.bincount(place, fish[has_fish]).astype(float)
    shortest = distinct[_beyond_a_gap(distinct, totals)]
    longest = distinct[-1 - _beyond_a_gap(distinct[::-1], totals[::-1])]
    return np.asarray(has_fish & ((lengths < shortest) | (lengths > longest)))
