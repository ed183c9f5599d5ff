"""A catch and effort history, and the years of it that can be fitted."""

from typing import NamedTuple

import numpy as np

from fishcore.arrays import Array
from fishcore.errors import counted, listed


class Series(NamedTuple):
    """In order of year, without duplicates."""

    year: Array
    catch: Array
    effort: Array  # NaN where it cannot be worked out
    cpue: Array  # NaN in a year without catch or effort
    year_classes: Array
    already_averaged: bool = False


@np.errstate(all="ignore")
def complete(
    year: Array, catch: Array | None, effort: Array | None, cpue: Array | None, year_classes: Array
) -> Series:
    """The series from two of catch, effort and CPUE."""
    if catch is not None and effort is not None:
        cpue = catch / effort
    elif effort is not None and cpue is not None:
        catch = cpue * effort
    assert catch is not None and cpue is not None
    if effort is None:
        effort = np.where(cpue > 0, catch / cpue, np.nan)
    cpue = np.where((catch > 0) & (effort > 0), cpue, np.nan)
    order = np.argsort(year)
    return Series(year[order], catch[order], effort[order], cpue[order], year_classes[order])


def first_duplicate(year: Array) -> tuple[int, int] | None:
    seen: dict[float, int] = {}
    for row, each in enumerate(year.tolist()):
        if seen.setdefault(each, row) != row:
            return seen[each], row
    return None


def average_effort(year: Array, effort: Array, year_classes: Array) -> Array:
    """Fox's mean of the last K years' effort, weighted K, K - 1, ... 1. NaN if one of them is absent."""
    averages = np.full(len(year), np.nan)
    for row, span in enumerate(map(int, year_classes)):
        first = row + 1 - span
        if first >= 0 and year[row] - year[first] == span - 1:
            averages[row] = effort[first : row + 1] @ (np.arange(1, span + 1) / (span * (span + 1) / 2))
    return averages


def _years(years: Array) -> str:
    return listed([f"{each:.0f}" for each in years])


def omissions(series: Series, averages: Array) -> list[str]:
    """Warnings about gaps, and about years left out for any reason but the start of the series."""
    year = series.year
    warnings = []
    gaps = [
        f"{before + 1:.0f}" + (f" to {after - 1:.0f}" if after - before > 2 else "")
        for before, after in zip(year, year[1:])
        if after - before > 1
    ]
    if gaps:
        warnings.append(f"the years have {counted(len(gaps), 'gap')}: {listed(gaps)}")
    idle = np.isnan(series.cpue)
    if idle.any():
        warnings.append(f"not fitted, for lack of catch or effort: {_years(year[idle])}")
    broken = np.isnan(averages) & ~idle & (year - year[0] + 1 >= series.year_classes)
    if broken.any():
        warnings.append(f"not fitted, since effort is not averaged over a gap: {_years(year[broken])}")
    return warnings
