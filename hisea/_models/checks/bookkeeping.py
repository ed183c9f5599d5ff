"""Tells numbers that label a fish from numbers that measure it, by their values alone."""

import math
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Indices
from hisea._models.checks.grouping import GroupTest

_MOST_CODES = 12  # with more different values, only a numbering from 0 or 1 is taken for codes
_MOST_SCORES = 6  # 1 to 6 is a score or a code, however uneven
_LEAST_EVENNESS = 0.82  # an SD, over that of values spread evenly across the same range
_FEWEST_FISH = 12  # fewer can look like anything
_LEAST_COUNTED_ON = 0.8  # the share of rows that are 1 more than the last, in a count that may start again
_TIES_EXPECTED = 10.0  # measurements would give this many equal pairs, so to find none is no chance
_YEARS = (1900, 2100)
_WIDEST_YEARS = 60


class Bookkeeping(NamedTuple):
    """What a column seems to be, if it is no measurement."""

    sign: str  # for a message: "it " + sign
    is_sure: bool = False  # whatever it says of the stocks


def _numbers_the_fish(values: Floats, levels: Floats, counts: Indices) -> bool:
    """Serial numbers: in order, or shuffled, or each on a few rows running."""
    steps, span = np.diff(values), levels[-1] - levels[0] + 1
    if (steps == 1).mean() >= _LEAST_COUNTED_ON:
        return True
    if len(levels) == len(values):
        return bool(len(values) ** 2 / (2 * span) >= _TIES_EXPECTED)
    is_in_runs = np.count_nonzero(steps) + 1 == len(levels)
    return bool(len(levels) > _MOST_CODES and is_in_runs and 2 * (counts == counts.max()).sum() > len(counts))


def _are_dates(levels: Floats) -> bool:
    """Years, or days written as 20190731."""
    year, month, day = levels // 10_000, levels // 100 % 100, levels % 100
    are_days = ((month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)).all()
    years = year if are_days else levels
    return bool(_YEARS[0] <= years[0] and years[-1] <= min(_YEARS[1], years[0] + _WIDEST_YEARS))


def _are_codes(values: Floats, levels: Floats, counts: Indices) -> bool:
    """Codes are few, and spread evenly. Vertebrae, parasites and coarse readings thin out at their ends."""
    if len(levels) > len(values) / 2:
        return False
    gaps = np.sort(np.diff(levels))
    if len(levels) == 2 or gaps[len(gaps) // 2] > 1.5 * gaps[0]:  # they lie on no scale
        return len(levels) <= min(_MOST_CODES, len(values) / 3)
    spread_if_even = math.sqrt(((levels[-1] - levels[0] + gaps[0]) ** 2 - gaps[0] ** 2) / 12)
    is_even = bool(values.std() > _LEAST_EVENNESS * spread_if_even)
    if gaps[0] == 1 and levels[0] in (0, 1, 2):
        return is_even or bool(levels[-1] <= (_MOST_SCORES if levels[0] == 1 else 2))
    has_common_ends = min(counts[0], counts[-1]) >= counts.max() / 2
    return is_even and has_common_ends and len(levels) <= min(_MOST_CODES, len(values) / 3)


def bookkeeping(column: Floats) -> Bookkeeping | None:
    """None for what could be a measurement. NaN is a missing value."""
    values = column[np.isfinite(column)]
    levels, counts = np.unique(values, return_counts=True)
    if len(values) < _FEWEST_FISH or len(levels) < 2:
        return None
    is_whole = bool((levels == np.round(levels)).all())
    if is_whole and _numbers_the_fish(values, levels, counts):
        return Bookkeeping("numbers the rows", is_sure=True)
    if is_whole and _are_dates(levels):
        return Bookkeeping("holds years or dates", is_sure=True)
    if _are_codes(values, levels, counts):
        return Bookkeeping(f"has only {len(levels)} different values, as a code would")
    return None


def chance_of_difference(column: Floats, stocks: Indices) -> float:
    """The p-value of the stocks' differences in one variable."""
    difference = GroupTest(column[:, None])(stocks)
    return 1.0 if difference is None else difference.p_value
