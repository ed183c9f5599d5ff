"""Sorts fish by their labels: the baseline into stocks, and the mixed fish into mixtures."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Indices
from fishcore.errors import InputError, counted, listed, quoted

# Past these, the labels are more likely identifiers than groups, and the work would be huge.
MAX_STOCKS = 200
MAX_MIXTURES = 10_000
LEAST_STOCKS = 2
LEAST_FISH_IN_A_STOCK = 2  # one fish has no spread, and cannot be left out
WHOLE_MIXTURE = "all"  # the name of a mixture that is not split

Groups = Mapping[str, Indices]  # each mixture's name, and its rows of the mixed fish


class Regions(NamedTuple):
    """Sets of stocks whose shares are reported together."""

    names: tuple[str, ...]
    of_stock: Indices  # each stock's position in `names`

    def summed(self, by_stock: Floats) -> Floats:
        """Any table whose last axis is the stocks, with the regions in their place."""
        return np.asarray(by_stock @ np.eye(len(self.names))[self.of_stock])


class Stocks(NamedTuple):
    """The baseline's stocks, in the order of every table."""

    names: tuple[str, ...]
    sizes: list[int]
    order: Indices  # the baseline's rows, stock by stock
    regions: Regions | None = None


def _rows_by_label(labels: Sequence[str]) -> dict[str, list[int]]:
    groups: dict[str, list[int]] = {}
    for row, label in enumerate(labels):
        groups.setdefault(label, []).append(row)
    return groups


def _regions(stocks: Sequence[str], rows: Sequence[list[int]], labels: Sequence[str]) -> Regions:
    """From each stock's rows of the baseline, and each row's region."""
    for stock, own in zip(stocks, rows):
        found = [quoted(label) for label in dict.fromkeys(labels[row] for row in own)]
        if len(found) > 1:
            fault = f"stock {quoted(stock)} is in more than one region ({listed(found)})"
            raise InputError(f"{fault}; to add stocks into regions, all the fish of a stock must share one")
    of_stock = [labels[own[0]] for own in rows]
    names = tuple(dict.fromkeys(of_stock))
    if len(names) == 1:
        raise InputError(f"every stock is in the region {quoted(names[0])}, so its share could only be 1")
    return Regions(names, np.array([names.index(label) for label in of_stock]))


def sort_stocks(
    labels: Sequence[str], names: Sequence[str] | None = None, regions: Sequence[str] | None = None
) -> Stocks:
    """The stocks in the order named, or else in that of their first fish. `regions` has a label a fish."""
    groups = _rows_by_label(labels)
    names = tuple(groups if names is None else names)
    if set(names) != set(groups):
        found = listed([quoted(name) for name in groups])
        raise InputError(f"the baseline's stocks ({found}) are not those named")
    if not LEAST_STOCKS <= len(names) <= MAX_STOCKS:
        found = counted(len(names), "stock")
        raise InputError(f"the baseline has {found}; it needs {LEAST_STOCKS} to {MAX_STOCKS}")
    alone = [quoted(name) for name in names if len(groups[name]) < LEAST_FISH_IN_A_STOCK]
    if alone:
        raise InputError(f"each stock needs at least two baseline fish, and {listed(alone)} has only one")
    rows = [groups[name] for name in names]
    sizes, order = [len(each) for each in rows], np.concatenate(rows)
    return Stocks(names, sizes, order, None if regions is None else _regions(names, rows, regions))


def mixture_rows(labels: Sequence[str] | None, fish: int) -> dict[str, Indices]:
    """Each mixture's fish. Whole numbers, such as years, come in order; other labels as they appear."""
    if labels is None:
        return {WHOLE_MIXTURE: np.arange(fish)}
    groups = _rows_by_label(labels)
    if len(groups) > MAX_MIXTURES:
        raise InputError(f"{len(groups):,} mixtures are more than the limit of {MAX_MIXTURES:,}")
    names = list(groups)
    if all(re.fullmatch("[0-9]{1,18}", name) for name in names):
        names.sort(key=int)
    return {name: np.array(groups[name]) for name in names}
