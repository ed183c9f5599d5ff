"""Tells numbers that label a fish from numbers that measure it, by their values alone."""

from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Indices
from hisea._models.checks.grouping import GroupTest

MOST_CODES = 12  # with more different values, only a numbering from 0 or 1 is taken for codes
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
    return bool(len(levels) > MOST_CODES and is_in_runs and 2 * (counts == counts.max()).sum() > len(counts))


def _are_dates(levels: Floats) -> bool:
    """Years, or days written as 20190731."""
    year, month, day = levels // 10_000, levels // 100 % 100, levels % 100
    are_days = ((month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)).all()
    years = year if are_days else levels
    return bool(_YEARS[0] <= years[0] and years[-1] <= min(_YEARS[1], years[0] + _WIDEST_YEARS))


def _thins_out(levels: Floats, counts: Indices) -> bool:
    """Vertebrae, parasites and coarse readings are rare at their extremes. Codes are not, or start at 1."""
    gaps = np.diff(levels)
    if len(levels) < 3 or np.sort(gaps)[len(gaps) // 2] > 1.5 * gaps.min():
        return False
    is_rare = counts < counts.max() / 2
    if levels[0] in (0, 1):
        return bool(len(levels) > 3 and counts[-2:].sum() < counts.max() / 3)
    return bool(is_rare[0] or is_rare[-1])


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
    is_numbering = is_whole and levels[0] in (0, 1) and levels[-1] < 1.5 * len(levels)
    is_few = len(levels) <= min(MOST_CODES, len(values) / 3) or (
        is_numbering and len(levels) <= len(values) / 2
    )
    if is_few and not _thins_out(levels, counts):
        return Bookkeeping(f"has only {len(levels)} different values, as a code would")
    return None


def chance_of_difference(column: Floats, stocks: Indices) -> float:
    """The p-value of the stocks' differences in one variable."""
    difference = GroupTest(column[:, None])(stocks)
    return 1.0 if difference is None else difference.p_value
