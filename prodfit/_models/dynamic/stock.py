"""The data of a dynamic fit, and the checks that they must pass."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Mask
from fishcore.errors import InputError, counted, quoted

# Well above any real assessment. Over longer spans of overfishing, rounding alone would decide the fit.
MAX_YEARS, MAX_INDICES = 250, 30
LEAST_INDEX_VALUES = 5  # a shorter index can be fitted exactly, and would then outweigh all the rest
_SMALLEST_CATCH_UNIT = 1e-200  # q, which is an index over a biomass, must not overflow


class TooShort(InputError):
    """An index has too few values for this model."""


class Stock(NamedTuple):
    """Consecutive years, in order."""

    year: Floats  # (years,)
    catch: Floats  # (years,)
    indices: Floats  # (indices, years); NaN in a year without a value
    names: tuple[str, ...]  # of the indices

    @property
    def unit(self) -> float:
        """The largest catch. K is fitted as a multiple of it, so that the units do not matter."""
        return float(self.catch.max())

    @property
    def observed(self) -> Mask:
        """(indices, years): where there is a value."""
        return np.asarray(~np.isnan(self.indices))

    def without_last(self, years: int) -> "Stock":
        """The earlier years, with the indices that are still long enough."""
        indices = self.indices[:, :-years]
        kept = (~np.isnan(indices)).sum(axis=1) >= LEAST_INDEX_VALUES
        names = tuple(name for name, is_kept in zip(self.names, kept) if is_kept)
        return Stock(self.year[:-years], self.catch[:-years], indices[kept], names)


def index_from_effort(catch: Floats, effort: Floats) -> Floats:
    """Catch over effort. A year without effort has no index."""
    with np.errstate(over="ignore"):
        return np.asarray(catch / np.where(effort > 0, effort, np.nan))


def checked_stock(year: Floats, catch: Floats, indices: Mapping[str, Floats], places: Sequence[str]) -> Stock:
    """The years may come in any order, but not twice. `places` names each one's row in an error."""
    if len(year) > MAX_YEARS:
        raise InputError(f"{places[MAX_YEARS]}: more than the dynamic model's limit of {MAX_YEARS} years")
    if len(indices) > MAX_INDICES:
        raise InputError(f"{places[0]}: more than the dynamic model's limit of {MAX_INDICES} indices")
    order = np.argsort(year)
    stock = Stock(year[order], catch[order], np.array([*indices.values()])[:, order], tuple(indices))
    places = [places[row] for row in order]
    _check_catches(stock, places)
    for name, values in zip(stock.names, stock.indices):
        _check_index(name, values, places)
    return stock


def _check_catches(stock: Stock, places: Sequence[str]) -> None:
    rule = "the dynamic model needs a catch for every year, even if it is 0"
    for row in np.flatnonzero(np.isnan(stock.catch)).tolist():
        raise InputError(f"{places[row]}: the catch is missing; {rule}")
    for row in np.flatnonzero(np.diff(stock.year) > 1).tolist():
        gap = f"there is a gap in the years, from {stock.year[row]:.0f} to {stock.year[row + 1]:.0f}"
        raise InputError(f"{places[row + 1]}: {gap}; {rule}")
    if not stock.unit > _SMALLEST_CATCH_UNIT:
        raise InputError(f"{places[0]}: every catch is 0, so nothing shows the stock's size")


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
