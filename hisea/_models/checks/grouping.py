"""Whether fish differ between the groups of some label, such as their year, beyond their stocks.

This is a multivariate analysis of variance on ranks, so that skew, stray values and unequal spreads
raise no alarm. The ranks are put on axes of unit variance once. Each label then costs a sum by group.
"""

import math
from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Indices
from fishcore.solvers.distributions import f_tail

FALSE_ALARM_RATE = 0.005  # of each check of a table, over all its columns
_MOST_AXES = 12  # past the main ones, each axis adds more noise than it can show
_LEAST_DF_AN_AXIS = 3
_MOST_COUNTED = 100_000  # up to here, to count numbers is quicker than to sort them
_ROUNDING = 1e-9


class Difference(NamedTuple):
    """How much the groups differ, within the strata."""

    p_value: float
    ratio: float  # the variance between groups over that within them
    explained: float  # Pillai's trace, less what chance would give: 1 is the whole of one axis
    groups: int  # counting each stratum's apart


def numbered(labels: Sequence[Hashable]) -> Indices:
    """Each label as a number from 0, in the order of their first appearance."""
    numbers = {label: number for number, label in enumerate(dict.fromkeys(labels))}
    return np.fromiter(map(numbers.__getitem__, labels), np.intp, len(labels))


def _without_gaps(numbers: Indices) -> Indices:
    """Renumbered from 0, in the same order."""
    from_zero = numbers - numbers.min()
    if from_zero.max() > _MOST_COUNTED:
        return np.unique(numbers, return_inverse=True)[1]
    return np.asarray(np.cumsum(np.bincount(from_zero) > 0)[from_zero] - 1)


def _centred_ranks(values: Floats) -> Floats:
    """From -1/2 to 1/2. Ties share a rank, and a missing value gets the middle one."""
    ordered = np.sort(values[~np.isnan(values)])
    below_and_up_to = np.searchsorted(ordered, values, "left") + np.searchsorted(ordered, values, "right")
    return np.where(np.isnan(values), 0.0, below_and_up_to / max(2 * len(ordered), 1) - 0.5)


def _main_axes(ranks: Floats, df: int) -> Floats:
    """Axes x fish. The axes are uncorrelated, and the squares along each sum to 1."""
    squares, directions = np.linalg.eigh(ranks.T @ ranks)
    largest = np.flatnonzero(squares > _ROUNDING)[-min(_MOST_AXES, max(df // _LEAST_DF_AN_AXIS, 1)) :]
    return np.asarray((directions[:, largest] / np.sqrt(squares[largest])).T @ ranks.T)


class GroupTest:
    """The test for one table of fish x variables. `strata` numbers from 0 the stocks, or the mixtures."""

    def __init__(self, values: Floats, strata: Indices | None = None) -> None:
        self._strata = np.zeros(len(values), np.intp) if strata is None else strata
        sizes = np.bincount(self._strata)
        ranks = np.empty(values.shape)
        for rows in np.split(np.argsort(self._strata, kind="stable"), np.cumsum(sizes)[:-1]):
            ranks[rows] = np.column_stack([_centred_ranks(variable) for variable in values[rows].T])
        self._strata_count = len(sizes)
        self._axes = _main_axes(ranks, len(values) - len(sizes))

    def cells(self, labels: Indices) -> Indices:
        """Each fish's group within its stratum, numbered from 0."""
        return _without_gaps(labels * self._strata_count + self._strata)

    def _explained(self, groups: Indices, sizes: Indices) -> float:
        """The sum of squares between these groups, over all the axes."""
        return sum(float((np.bincount(groups, axis) ** 2 / sizes).sum()) for axis in self._axes)

    def _tail(self, trace: float, between_df: int) -> tuple[float, float]:
        """The F ratio, and its p-value."""
        axes, within_df = len(self._axes), len(self._strata) - self._strata_count - between_df
        within = axes - trace
        ratio = (trace / between_df) / (within / within_df) if within > _ROUNDING else math.inf
        return ratio, f_tail(ratio, axes * between_df, axes * within_df)

    def __call__(self, labels: Indices) -> Difference | None:
        """For a whole number a fish. None if the labels split no stratum, or leave every fish alone."""
        cells = self.cells(labels)
        sizes = np.bincount(cells)
        between_df, within_df = len(sizes) - self._strata_count, len(cells) - len(sizes)
        axes = len(self._axes)
        if not (between_df and within_df and axes):
            return None
        trace = self._explained(cells, sizes)
        ratio, p_value = self._tail(trace, between_df)
        groups = _without_gaps(labels)
        group_sizes = np.bincount(groups)
        if len(group_sizes) - 1 < between_df:  # a shift that all the strata share shows better on its own
            _, shared = self._tail(self._explained(groups, group_sizes), len(group_sizes) - 1)
            p_value = min(2 * min(p_value, shared), 1.0)
        return Difference(p_value, ratio, trace - axes * between_df / (between_df + within_df), len(sizes))
