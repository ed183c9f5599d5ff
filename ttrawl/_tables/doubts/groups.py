"""Whether the curve differs between the groups of an unused column."""

import functools

import numpy as np

from fishcore.arrays import Indices, Labels
from fishcore.tables.spare import Grouping, Spares
from ttrawl._models.screening.groups import GroupTest, is_constant_within
from ttrawl._tables.request import Rows, largest_groups
from ttrawl._tables.values.labels import numbered
from ttrawl._tables.values.lengths import runs_of_lengths

_WORTH_A_SECOND_LOOK = 0.02  # a p-value
_LEAST_HAULS = 4  # fewer groups are not taken for hauls
_MOST_CODES = 10  # more numbers than this that rise with length are ages or weights
_RISES_WITH_LENGTH = 0.5  # the share of the variance of length that they account for


def _renumbered(codes: Indices) -> Indices:
    return np.asarray((np.cumsum(np.bincount(codes) > 0) - 1)[codes])


class _Part:
    """The fish of one group that is fitted on its own. Arrays have an entry for each of its tallies."""

    def __init__(self, rows: Rows, spares: Spares, is_long: bool) -> None:
        self.catch, self._is_long = rows.catch, is_long
        self._tallies = rows.tallies.only(np.flatnonzero(rows.tallies.fish))
        self._places = np.searchsorted(spares.lines, self._tallies.line)
        self._hauls = _renumbered(numbered(len(self.catch.lengths), self.catch.hauls)[self._tallies.row])
        self._catches = self._hauls * len(self.catch.counts) + self._tallies.compartment

    @functools.cached_property
    def _test(self) -> GroupTest:
        return GroupTest(self.catch, self._tallies)

    def labels(self, grouping: Grouping) -> Indices:
        """The rows without a value are a group too."""
        return grouping.codes[self._places] + 1

    def runs(self) -> Indices | None:
        """Where each row has both gears, the lengths start again with each haul."""
        return None if self._is_long else _renumbered(runs_of_lengths(self.catch.lengths)[self._tallies.row])

    def _measures_size(self, grouping: Grouping, labels: Indices) -> bool:
        if not grouping.is_numeric or len(grouping.levels) <= _MOST_CODES:
            return False
        lengths = self.catch.lengths[self._tallies.row]
        means = np.bincount(labels, lengths)[labels] / np.bincount(labels)[labels]
        by_chance = len(grouping.levels) / len(labels)
        return bool(means.var() > (_RISES_WITH_LENGTH + by_chance / 2) * lengths.var())

    def _could_be_hauls(self, grouping: Grouping, labels: Indices) -> bool:
        """Whether each of many groups is one stretch of rows, and they have the same lengths."""
        if self.catch.hauls is not None or len(grouping.levels) < _LEAST_HAULS:
            return False
        if np.count_nonzero(np.diff(grouping.codes)) >= len(grouping.levels):
            return False
        return not is_constant_within(labels, numbered(len(labels), self.catch.lengths[self._tallies.row]))

    def _by_selective_gear(self, labels: Indices) -> float | None:
        """For labels that are given to each gear of a haul. A haul goes by that of its selective gear."""
        is_selective = self._tallies.compartment == 0
        of_haul = np.zeros(self._hauls.max() + 1, np.intp)
        of_haul[self._hauls[is_selective]] = labels[is_selective]
        return self._test.between_hauls(of_haul[self._hauls], self._hauls) if self.catch.is_trawl else None

    def p_value(self, grouping: Grouping) -> float | None:
        """None if the grouping cannot be tested here, or cannot matter."""
        labels = self.labels(grouping)
        if not len(labels) or labels.min() == labels.max():
            return None
        if is_constant_within(labels, self._hauls):
            return self._test.between_hauls(labels, self._hauls)
        if is_constant_within(labels, self._catches):
            return self._by_selective_gear(labels)
        if is_constant_within(self._tallies.compartment, labels) or self._measures_size(grouping, labels):
            return None
        if self._could_be_hauls(grouping, labels):
            return self._test.hauls_differ(labels)
        return self._test.within_hauls(labels)

    def p_value_between(self, grouping: Grouping, hauls: Indices | None) -> float | None:
        """With these taken as the hauls, if each has one label."""
        labels = self.labels(grouping)
        if hauls is None or not len(labels) or not is_constant_within(labels, hauls):
            return None
        return self._test.between_hauls(labels, _renumbered(hauls))


def _fitted_apart(rows: Rows) -> Labels | None:
    """The groups; or the kinds of haul that the covariates make, since their differences are allowed for."""
    if rows.groups is not None or rows.catch.hauls is None:
        return rows.groups
    hauls = len(set(rows.catch.hauls.tolist()))
    kinds = [
        each.values
        for each in rows.covariates
        if each.values.dtype.kind == "U" or 2 * len(np.unique(each.values)) <= hauls
    ]
    return numbered(len(rows.catch.lengths), *kinds).astype(str) if kinds else None


def _least(p_values: list[float | None]) -> float | None:
    """Allowing for the number of groups that were tried."""
    tested = [p for p in p_values if p is not None]
    return min(1.0, min(tested) * len(tested)) if tested else None


def p_values(rows: Rows, spares: Spares, is_long: bool) -> list[float | None]:
    """For each of the groupings, the chance of such a difference between its groups, if they share a curve.

    If no hauls are named, the finest grouping that differs may be the hauls; or else the runs of lengths
    may. A label that is given to the whole of each is judged against the differences between them.
    """
    parts = [
        _Part(rows.only(each), spares, is_long) for each in largest_groups(rows.catch, _fitted_apart(rows))
    ]
    found = [_least([part.p_value(grouping) for part in parts]) for grouping in spares.groupings]
    if rows.catch.hauls is not None:
        return found
    telling = {
        at: spares.groupings[at] for at, p in enumerate(found) if p is not None and p < _WORTH_A_SECOND_LOOK
    }
    finest = max(telling.values(), key=lambda each: len(each.levels), default=None)
    if finest is not None:
        guesses = [[part.runs() for part in parts]]
        if len(finest.levels) >= _LEAST_HAULS:
            guesses.append([part.labels(finest) for part in parts])
        for at, grouping in telling.items():
            again = (
                _least([*map(_Part.p_value_between, parts, [grouping] * len(parts), each)])
                for each in guesses
            )
            found[at] = next((p for p in again if p is not None), found[at])
    return found
