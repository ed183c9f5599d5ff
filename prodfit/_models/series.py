"""A catch and effort history, and the years of it that can be fitted."""

from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from fishcore.errors import counted, listed


class Series(NamedTuple):
    """Each array has shape (years,), in order of year and without duplicates."""

    year: Floats
    catch: Floats
    effort: Floats  # NaN where it cannot be worked out
    cpue: Floats  # NaN in a year without catch or effort
    year_classes: Floats
    already_averaged: bool = False


@np.errstate(all="ignore")
def complete(
    year: Floats, catch: Floats | None, effort: Floats | None, cpue: Floats | None, year_classes: Floats
) -> Series:
    """The series from two of catch, effort and CPUE = catch / effort. The years may be in any order."""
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


def first_duplicate(year: Floats) -> tuple[int, int] | None:
    """The earlier and the later row of the first year that comes twice, if one does."""
    first_rows: dict[float, int] = {}
    for row, each in enumerate(year.tolist()):
        if each in first_rows:
            return first_rows[each], row
        first_rows[each] = row
    return None


def constant_year_classes(series: Series) -> int | None:
    """The number of year classes, or None if it varies from year to year."""
    first, *others = {int(each) for each in series.year_classes}
    return None if others else first


def average_effort(year: Floats, effort: Floats, year_classes: Floats) -> Floats:
    """Fox's mean of the last k years' effort, or NaN if one of them is absent. All shapes are (years,).

    It is equation 3 of ICCAT's catalogue entry:

        average f[i] = (k f[i] + (k-1) f[i-1] + ... + f[i-k+1]) / (k + (k-1) + ... + 1)
    """
    averages = np.full(len(year), np.nan)
    for row, k in enumerate(map(int, year_classes)):
        first = row + 1 - k
        if first >= 0 and year[row] - year[first] == k - 1:
            weights = np.arange(1, k + 1) / (k * (k + 1) / 2)
            averages[row] = effort[first : row + 1] @ weights
    return averages


def omissions(series: Series, averages: Floats) -> list[str]:
    """Warnings about gaps, and about years left out for any reason but the start of the series."""
    year = series.year
    warnings = []
    if gaps := _gaps(year):
        warnings.append(f"the years have {counted(len(gaps), 'gap')}: {listed(gaps)}")
    idle = np.isnan(series.cpue)
    if idle.any():
        warnings.append(f"not fitted, for lack of catch, effort or index: {_years(year[idle])}")
    late_enough = year - year[0] + 1 >= series.year_classes
    after_a_gap = np.isnan(averages) & late_enough & ~idle
    if after_a_gap.any():
        warnings.append(f"not fitted, since effort is not averaged over a gap: {_years(year[after_a_gap])}")
    return warnings


def _gaps(year: Floats) -> list[str]:
    """Each run of absent years, as "1980" or "1980 to 1983"."""
    gaps = []
    for before, after in zip(year, year[1:]):
        absent = after - before - 1
        if absent > 1:
            gaps.append(f"{before + 1:.0f} to {after - 1:.0f}")
        elif absent > 0:
            gaps.append(f"{before + 1:.0f}")
    return gaps


def _years(years: Floats) -> str:
    return listed([f"{each:.0f}" for each in years])
