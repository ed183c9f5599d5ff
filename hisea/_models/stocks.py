"""Sorts fish by their labels: the baseline into stocks, and the mixed fish into mixtures."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Indices
from fishcore.errors import InputError, counted, listed, quoted

# Past these, the labels are more likely identifiers than groups, and the work would be huge.
MAX_STOCKS = 200
MAX_MIXTURES = 10_000
LEAST_STOCKS = 2
LEAST_FISH_IN_A_STOCK = 2  # one fish has no spread, and cannot be left out
WHOLE_MIXTURE = "all"  # the name of a mixture that is not split


class Stocks(NamedTuple):
    """The baseline's stocks, in the order of every table."""

    names: tuple[str, ...]
    sizes: list[int]
    order: Indices  # the baseline's rows, stock by stock


def _rows_by_label(labels: Sequence[str]) -> dict[str, list[int]]:
    groups: dict[str, list[int]] = {}
    for row, label in enumerate(labels):
        groups.setdefault(label, []).append(row)
    return groups


def sort_stocks(labels: Sequence[str], names: Sequence[str] | None = None) -> Stocks:
    """The stocks in the order named, or else in that of their first fish."""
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
    return Stocks(names, sizes=[len(each) for each in rows], order=np.concatenate(rows))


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
