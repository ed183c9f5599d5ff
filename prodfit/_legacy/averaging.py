"""AVEFXE: from yearly catch and effort to the points that are fitted."""

from collections.abc import Sequence
from typing import NamedTuple

from fishcore.fortran.arithmetic import divide, integer, single
from prodfit._legacy.data_set import Year


class Point(NamedTuple):
    """One year as it is fitted."""

    cpue: float  # UE
    effort: float  # E, the average effort


def yearly_cpue(years: Sequence[Year]) -> list[float]:
    """Catch over effort, and 0 in a year without effort."""
    return [single(year.catch / year.effort) if year.effort > 0 else 0.0 for year in years]


def average_effort(years: Sequence[Year]) -> list[Point]:
    """AVEFXE: each year's CPUE, with its effort averaged over k year classes by equation 3.

        average f[i] = (k f[i] + (k-1) f[i-1] + ... + f[i-k+1]) / (k + (k-1) + ... + 1)

    A year is dropped if it has no CPUE, no average effort or fewer than k - 1 years before it. The
    original hangs if the last year is one of those; here it is dropped like any other.
    Kept on purpose: a k of 0 gives an effort of NaN, which stays in.
    """
    points = []
    for index, (year, cpue) in enumerate(zip(years, yearly_cpue(years))):
        year_classes = integer(year.year_classes)
        if year_classes > index + 1:
            continue
        weighted_effort = total_weight = 0.0
        for years_back in range(year_classes):
            weight = year_classes - years_back
            total_weight = single(total_weight + weight)
            weighted_effort = single(weighted_effort + years[index - years_back].effort * weight)
        effort = single(divide(weighted_effort, total_weight))
        if not effort <= 0 and cpue > 0:
            points.append(Point(cpue, effort))
    return points
