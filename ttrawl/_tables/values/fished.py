"""Which gears fished which hauls. Rows that are not fitted, such as those of other species, show that too.

A column that varies within one gear's catch in one haul describes fish, and choosing on it leaves every
haul as fished. Any other column describes hauls or gears, and choosing on it drops them whole.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fishcore.advice import remedy
from fishcore.arrays import Floats, Indices, Labels, Mask
from fishcore.errors import counted
from fishcore.tables.columns.labels import read_labels
from fishcore.tables.columns.table import Table
from ttrawl._models.screening.groups import is_constant_within
from ttrawl._tables.values.labels import Keys, column_of, numbered

_HAULS_A_STRETCH = 1.5  # on average, if the hauls are numbered within each day or gear


class Fished(NamedTuple):
    """Each array has an entry for each gear or mesh of each haul, and perhaps of each group."""

    hauls: Labels
    compartments: Indices
    effort: Floats
    groups: Labels | None = None


def _stretches(codes: Indices) -> int:
    return 1 + int(np.count_nonzero(np.diff(codes)))


def hauls_recur(labels: Indices, hauls: Indices) -> bool:
    """Whether the table runs through the hauls again for each label, as if it were a day or a gear."""
    if _HAULS_A_STRETCH * _stretches(labels) > _stretches(hauls):
        return False
    labels_a_haul = np.bincount(np.unique(hauls * (labels.max() + 1) + labels) // (labels.max() + 1))
    return bool(2 * (labels_a_haul > 1).sum() >= (labels_a_haul > 0).sum())


def joining_hauls(table: Table, word: str) -> str:
    """The advice that tells hauls apart by another column too."""
    haul = column_of(table, "haul")
    return remedy("--column", f"haul={word}" + ("" if haul is None else f"+{table.word(haul)}"))


def _names(table: Table, column: int | None) -> Labels | None:
    """In all the rows, chosen or not; spelt as in those that are."""
    if column is None:
        return None
    before = dict(table.roles), list(table.warnings)
    spelt = {name.casefold(): name for name in set(read_labels(table, column, "")) if name}
    names = read_labels(table.whole, column, "")
    table.roles, table.warnings = before
    return np.array([spelt.get(name.casefold(), name) if name else "" for name in names])


class Roster:
    """What the whole table says was fished. Its arguments have an entry for each row of `table.whole`."""

    def __init__(self, table: Table, by: str | None, compartments: Indices) -> None:
        self._table, self._compartments = table, compartments
        hauls = _names(table, column_of(table, "haul"))
        self._has_hauls = hauls is not None
        self._hauls = np.full(len(table.whole), "all") if hauls is None else hauls
        self._haul_numbers = numbered(len(table.whole), self._hauls)
        self._by = None if by is None else table.require(by)

    def _describes_fish(self, column: int, is_unpaired: bool) -> bool:
        labels, hauls = numbered(len(self._hauls), self._table.whole.cells(column)), self._haul_numbers
        catches = numbered(len(labels), hauls, self._compartments)
        if not self._has_hauls or is_constant_within(labels, catches):
            return False
        return not (hauls_recur(labels, hauls) and self._numbering_restarts(column, labels, is_unpaired))

    def _numbering_restarts(self, column: int, labels: Indices, is_unpaired: bool) -> bool:
        """Whether each label has the first so many hauls. A species leaves gaps where it was missed."""
        pairs = np.unique(np.array([labels, self._haul_numbers]), axis=1)
        had, last = np.bincount(pairs[0]), np.zeros(labels.max() + 1, np.intp)
        last[pairs[0]] = pairs[1]
        lacking = int(self._haul_numbers.max()) + 1 - int(had.min())
        restarts = bool((last + 1 == had).all()) and (lacking > 0 or is_unpaired)
        if lacking and is_unpaired:
            table = self._table
            gap = f"some values of column {table.title(column)} have no row in {counted(lacking, 'haul')}"
            guess = "not to have been fished for them" if restarts else "to have caught none"
            apart = "if each value has its own hauls, give " + joining_hauls(table, table.word(column))
            advice = apart + "; if they share the hauls, sort the rows by haul"
            table.warn_once(gap, f"{table.name}: {gap}, which were taken {guess}; " + advice)
        return restarts

    def gears_of_alternate_hauls(self, counts: Sequence[Floats]) -> dict[str, int]:
        """The gear of each haul with fish, from a column of counts for each. Empty if a haul has both."""
        first, second = (set(self._hauls[own > 0].tolist()) for own in counts)
        return {} if first & second else dict.fromkeys(first, 0) | dict.fromkeys(second, 1)

    def fished(self, effort: Floats, is_unpaired: bool = False) -> Fished:
        """A row whose compartment is negative, or whose effort is NaN, says nothing.

        The catch of unpaired hauls is divided by their number, so for them a guess gets a warning.
        """
        says = (self._compartments >= 0) & ~np.isnan(effort) & (self._hauls != "")
        for column, passes in self._table.selecting.items():
            if not self._describes_fish(column, is_unpaired):
                says &= passes
        groups = (
            None
            if self._by is None or self._describes_fish(self._by, is_unpaired)
            else _names(self._table, self._by)
        )
        rows = np.flatnonzero(says)
        catches = numbered(len(says), self._haul_numbers, self._compartments, groups)[rows]
        rows = rows[np.unique(catches, return_index=True)[1]]
        return Fished(
            self._hauls[rows],
            self._compartments[rows],
            effort[rows],
            None if groups is None else groups[rows],
        )


def has_unfitted_rows(table: Table, by: str | None, kept: Mask) -> bool:
    """Whether any row could show more of what was fished than a group's own rows do."""
    return bool(table.selecting) or by is not None or not kept.all()


def without_rows(fished: Fished, keys: Keys, compartments: Indices) -> Fished:
    """What was fished, for each group, and has no row among these."""
    own = [None] if keys.groups is None else list(dict.fromkeys(keys.groups.tolist()))
    rows = len(compartments)
    hauls = ["all"] * rows if keys.hauls is None else keys.hauls.tolist()
    present = set(
        zip([None] * rows if keys.groups is None else keys.groups.tolist(), hauls, compartments.tolist())
    )
    catches = [*zip(fished.hauls.tolist(), fished.compartments.tolist())]
    if fished.groups is None:
        wanted = [(group, place) for group in own for place in range(len(catches))]
    else:
        wanted = [(group, place) for place, group in enumerate(fished.groups.tolist()) if group in own]
    absent = [(group, place) for group, place in wanted if (group, *catches[place]) not in present]
    places = np.array([place for _, place in absent], np.intp)
    groups = None if keys.groups is None else np.array([group for group, _ in absent], str)
    return Fished(fished.hauls[places], fished.compartments[places], fished.effort[places], groups)
