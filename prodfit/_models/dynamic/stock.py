"""The data of a dynamic fit, and the checks that they must pass."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Mask
from fishcore.errors import InputError, counted, quoted

# Well above any real assessment. Over longer spans of overfishing, rounding alone would decide the fit.
MAX_YEARS, MAX_INDICES = 250, 30
FROM_EFFORT = "catch / effort"  # the name of the index that an effort gives
LEAST_INDEX_VALUES = 5  # a shorter index can be fitted exactly, and would then outweigh all the rest
_LARGEST_CV = 5.0  # any more is a percentage, or a standard error in the index's own units
_SMALLEST_CATCH_UNIT = 1e-200  # q, which is an index over a biomass, must not overflow


class TooShort(InputError):
    """An index has too few values for this model."""


class Stock(NamedTuple):
    """Consecutive years, in order. The indices run one year further, for a survey after the last catch."""

    year: Floats  # (years,)
    catch: Floats  # (years,)
    indices: Floats  # (indices, years + 1); NaN in a year without a value
    names: tuple[str, ...]  # of the indices
    cv: Floats  # (indices, years + 1): each value's own CV, or 0
    timing: Floats  # likewise: how far through the year it was taken. It is 0 after the last catch
    catch_unit: str = ""  # as the user wrote it, such as "t"

    @property
    def unit(self) -> float:
        """The largest catch. K is fitted as a multiple of it, so that the units do not matter."""
        return float(self.catch.max())

    @property
    def last_year(self) -> int:
        """Of the catches."""
        return int(self.year[-1])

    @property
    def biomass_year(self) -> Floats:
        """The years of the catches, and the one after."""
        return np.append(self.year, self.year[-1] + 1)

    @property
    def index_years(self) -> int:
        """How many years the indices span: one more than the catches, if a survey comes after them."""
        return len(self.year) + int(self.observed[:, -1].any())

    @property
    def observed(self) -> Mask:
        """(indices, years + 1): where there is a value."""
        return np.asarray(~np.isnan(self.indices))

    def without_last(self, years: int) -> "Stock":
        """The data as they stood that many years ago, with the indices that are still long enough."""
        indices, cv, timing = (each[:, :-years].copy() for each in (self.indices, self.cv, self.timing))
        indices[~self.observed[:, -1], -1] = np.nan  # only a survey that is ahead of the catches now was then
        timing[:, -1] = 0.0
        kept = (~np.isnan(indices)).sum(axis=1) >= LEAST_INDEX_VALUES
        names = tuple(name for name, is_kept in zip(self.names, kept) if is_kept)
        year, catch = self.year[:-years], self.catch[:-years]
        return Stock(year, catch, indices[kept], names, cv[kept], timing[kept], self.catch_unit)

    def check_peels(self, peels: int) -> None:
        """Raises TooShort if a retrospective analysis would leave too little."""
        if peels > len(self.year) - LEAST_INDEX_VALUES:
            raise TooShort(f"{len(self.year)} years are too few for {peels} retrospective peels")


def index_from_effort(catch: Floats, effort: Floats) -> Floats:
    """Catch over effort. A year without effort has no index."""
    with np.errstate(over="ignore"):
        return np.asarray(catch / np.where(effort > 0, effort, np.nan))


def checked_stock(
    year: Floats,
    catch: Floats,
    indices: Mapping[str, Floats],
    places: Sequence[str],
    *,
    cvs: Mapping[str, Floats] | None = None,
    timings: Mapping[str, Floats] | None = None,
    catch_unit: str = "",
) -> Stock:
    """Every array has an entry a row. The years may come in any order, but not twice.

    `places` names each row in an error. `cvs` and `timings` go by the index's name, and are 0 where they
    are absent or NaN. The last year may have an index and no catch.
    """
    if len(indices) > MAX_INDICES:
        raise InputError(f"{places[0]}: more than the dynamic model's limit of {MAX_INDICES} indices")
    order = np.argsort(year)
    year, catch, places = year[order], catch[order], [places[row] for row in order]

    def by_index(columns: Mapping[str, Floats] | None) -> Floats:
        """(indices, rows + 1), in order of year."""
        table = np.full((len(indices), len(year) + 1), np.nan)
        for row, name in zip(table, indices):
            if columns and name in columns:
                row[:-1] = columns[name][order]
        return table

    values = by_index(indices)
    has_late_survey = len(year) > 1 and np.isnan(catch[-1]) and not np.isnan(values[:, -2]).all()
    years = len(year) - int(has_late_survey)
    if years > MAX_YEARS:
        raise InputError(f"{places[MAX_YEARS]}: more than the dynamic model's limit of {MAX_YEARS} years")
    _check_catches(year, catch[:years], places)
    cv, timing = (np.where(np.isnan(each), 0.0, each) for each in (by_index(cvs), by_index(timings)))
    for row, name in enumerate(indices):
        _check_index(name, values[row], places)
        _check_range(f"the CV of {quoted(name)}", cv[row], _LARGEST_CV, places)
        _check_range(f"the time of year of {quoted(name)}", timing[row], 1.0, places)
    timing[:, years] = 0.0
    values, cv, timing = (each[:, : years + 1] for each in (values, cv, timing))
    return Stock(year[:years], catch[:years], values, tuple(indices), cv, timing, catch_unit)


def _check_catches(year: Floats, catch: Floats, places: Sequence[str]) -> None:
    rule = "the dynamic model needs a catch for every year, even if it is 0"
    for row in np.flatnonzero(np.isnan(catch)).tolist():
        raise InputError(f"{places[row]}: the catch is missing; {rule}")
    for row in np.flatnonzero(np.diff(year) > 1).tolist():
        gap = f"there is a gap in the years, from {year[row]:.0f} to {year[row + 1]:.0f}"
        raise InputError(f"{places[row + 1]}: {gap}; {rule}")
    if not catch.max() > _SMALLEST_CATCH_UNIT:
        raise InputError(f"{places[0]}: every catch is 0, so nothing shows the stock's size")


def _check_range(subject: str, values: Floats, most: float, places: Sequence[str]) -> None:
    for row in np.flatnonzero((values < 0) | (values > most)).tolist():
        rule = f"it must be a fraction such as 0.25, from 0 to {most:g}"
        raise InputError(f"{places[row]}: {subject} is {values[row]:g}; {rule}")


def _check_index(name: str, values: Floats, places: Sequence[str]) -> None:
    for row in np.flatnonzero((values == 0) | np.isinf(values)).tolist():
        remedy = "leave it, or its effort, empty in a year without a value"
        raise InputError(
            f"{places[row]}: the index {quoted(name)} is {values[row]:g}, which has no logarithm; {remedy}"
        )
    rows = np.flatnonzero(~np.isnan(values))
    if len(rows) < LEAST_INDEX_VALUES:
        fault = f"the index {quoted(name)} has {counted(len(rows), 'value')}"
        raise TooShort(
            f"{places[rows[0] if len(rows) else 0]}: {fault}, and needs at least {LEAST_INDEX_VALUES}"
        )
