"""Unused columns that could be the effort of each gear or mesh."""

from collections.abc import Iterator

import numpy as np

from fishcore.advice import option, remedy
from fishcore.arrays import Floats
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.unused import is_headed
from fishcore.tables.columns.values import peek_numbers
from fishcore.tables.names import word_parts
from fishcore.tables.spare import Grouping, Spares
from ttrawl._models.screening.fishing import catches_follow
from ttrawl._models.screening.groups import is_constant_within
from ttrawl._tables.layouts.pairing import is_unpaired
from ttrawl._tables.request import CatchRequest, Rows
from ttrawl._tables.roles import EFFORT_WORDS, SHORT_NAMES, WEIGHT_WORDS
from ttrawl._tables.values.effort import is_one_gear_a_haul
from ttrawl._tables.values.labels import column_of, numbered

Doubt = tuple[list[int], str]  # some columns, and why they could matter


class _Efforts:
    """Judges columns of numbers as efforts."""

    def __init__(self, table: Table, rows: Rows, spares: Spares, comparing: bool) -> None:
        self._table, self._catch, self._tallies, self._comparing = table, rows.catch, rows.tallies, comparing
        self._hauls = numbered(len(rows.catch.lengths), rows.catch.hauls, rows.groups)
        self._places = np.searchsorted(table.lines, rows.tallies.line)
        self._spare_places = np.searchsorted(spares.lines, rows.tallies.line)
        self._catches = self._hauls[rows.tallies.row] * len(rows.catch.counts) + rows.tallies.compartment

    def values(self, column: int) -> Floats:
        """One for each tally."""
        return np.nan_to_num(peek_numbers(self._table, column)[self._places])

    def is_one_a_catch(self, values: Floats) -> bool:
        """Whether each gear or mesh has one value in each haul."""
        return is_constant_within(values, self._catches)

    def sorts_catches(self, grouping: Grouping) -> bool:
        """The same for a column's codes, which are quicker to try than its numbers."""
        return is_constant_within(grouping.codes[self._spare_places], self._catches)

    def would_matter(self, values: Floats, is_so_named: bool) -> bool:
        """Whether they differ between the gears, and either are headed as effort or explain the catches."""
        hauls = self._hauls[self._tallies.row]
        if self._catch.is_trawl and is_unpaired(self._catch):
            return is_so_named and values.min() < values.max()
        if is_constant_within(values, hauls) or is_so_named:
            return not is_constant_within(values, hauls)
        # A catch's weight goes with its numbers too, but seldom repeats.
        catches = np.count_nonzero(np.bincount(self._catches))
        if values.min() <= 0 or len(np.unique(values)) > max(2, catches / 3):
            return False
        usual = np.bincount(hauls, values, self._hauls.max() + 1) / np.bincount(
            hauls, None, self._hauls.max() + 1
        ).clip(1)
        effort = np.tile(np.where(usual > 0, usual, 1.0), (len(self._catch.counts), 1))
        effort[self._tallies.compartment, hauls] = values
        return catches_follow(self._catch, self._hauls, effort[:, self._hauls], self._comparing)


def _in_rows(table: Table, efforts: _Efforts, column: int) -> str | None:
    is_so_named, values = is_headed(table, column, EFFORT_WORDS), efforts.values(column)
    if not efforts.is_one_a_catch(values):
        if not is_so_named or column_of(table, "haul") is not None:
            return None
        hauls, effort = option("--column", "haul=HEADER"), option("--column", "effort=HEADER")
        return "it looks like an effort; to use it, name the hauls with " + hauls + " and it with " + effort
    if not efforts.would_matter(values, is_so_named):
        return None
    naming = remedy("--column", f"effort={table.word(column)}")
    return "it may be an effort, which was taken to be equal; " + naming + " allows for it"


def _stem(header: str, compartment: str) -> tuple[str, ...] | None:
    """The other words of a header that names the compartment: `pots` in `pots_test`."""
    words = word_parts(header)
    others = tuple(word for word in words if word not in SHORT_NAMES[compartment])
    return others if 0 < len(others) < len(words) else None


def _in_pairs(table: Table, rows: Rows, efforts: _Efforts, numeric: list[int]) -> Iterator[Doubt]:
    """Columns such as `pots_test` and `pots_control`."""
    controls = {_stem(table.headers[column], "control"): column for column in numeric}
    for test in numeric:
        if (stem := _stem(table.headers[test], "test")) and (control := controls.get(stem, test)) != test:
            values = np.where(rows.tallies.compartment == 0, efforts.values(test), efforts.values(control))
            if efforts.is_one_a_catch(values) and efforts.would_matter(
                values, is_headed(table, test, EFFORT_WORDS)
            ):
                naming = remedy(
                    "--column",
                    f"effort_test={table.word(test)}",
                    "--column",
                    f"effort_control={table.word(control)}",
                )
                yield (
                    [test, control],
                    "it may be a gear's effort, which was taken to be equal; " + naming + " allows for it",
                )


def _in_columns(table: Table, rows: Rows, efforts: _Efforts, numeric: list[int]) -> Iterator[Doubt]:
    """Where each row has all the gears, it takes a column for each to tell their efforts apart."""
    if rows.catch.is_trawl and (pairs := [*_in_pairs(table, rows, efforts, numeric)]):
        yield from pairs
        return
    named = [column for column in numeric if is_headed(table, column, EFFORT_WORDS)]
    if len(named) == len(rows.catch.counts) and len({table.cells(column) for column in named}) > 1:
        each = (
            option("--column", "effort_test=HEADER") + " and " + option("--column", "effort_control=HEADER")
        )
        advice = (
            "name them with " + each
            if rows.catch.is_trawl
            else "head each as in effort_40, with its mesh's size"
        )
        yield named, "it looks like an effort, which was taken to be equal; " + advice
    elif rows.catch.is_trawl and is_one_gear_a_haul(rows.catch.hauls, rows.catch.counts):
        for column in named:
            if len(set(table.cells(column))) > 1:
                naming = remedy("--column", f"effort={table.word(column)}")
                yield (
                    [column],
                    "it looks like each haul's effort, which was taken to be equal; "
                    + naming
                    + " allows for it",
                )


def effort_doubts(table: Table, rows: Rows, spares: Spares, request: CatchRequest) -> list[Doubt]:
    """For a paired or a mesh trial whose effort has not been given."""
    has_effort = any(role.startswith("effort") for role in table.roles.values())
    if rows.catch.design == "covered" or request.effort or has_effort:
        return []
    numeric = [
        each
        for each in table.free_columns()
        if each in table.numeric and not is_headed(table, each, WEIGHT_WORDS)
    ]
    if not numeric:
        return []
    efforts = _Efforts(table, rows, spares, request.comparing)
    if all(column_of(table, role) is None for role in ("gear", "mesh")):
        return [*_in_columns(table, rows, efforts, numeric)]
    by_catch = {
        column.position
        for each in spares.groupings
        if each.is_numeric and efforts.sorts_catches(each)
        for column in each.columns
    }
    candidates = [each for each in numeric if each in by_catch or is_headed(table, each, EFFORT_WORDS)]
    return [([column], cause) for column in candidates if (cause := _in_rows(table, efforts, column))]
