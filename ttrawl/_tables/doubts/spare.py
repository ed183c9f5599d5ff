"""Warns of the unused columns whose values show that they bear on the answer, whatever their headers."""

import numpy as np

from fishcore.advice import joined, remedy
from fishcore.arrays import Indices
from fishcore.errors import counted
from fishcore.tables.columns.spare import spare_columns
from fishcore.tables.columns.table import Table
from fishcore.tables.spare import (
    FALSE_ALARM_RATE,
    Grouping,
    Spares,
    grouping_warnings,
    telling_groupings,
    unused_warning,
)
from ttrawl._models.screening.groups import is_constant_within
from ttrawl._tables.doubts.columns import SUSPICIONS, may_count_fish
from ttrawl._tables.doubts.effort import effort_doubts
from ttrawl._tables.doubts.groups import p_values
from ttrawl._tables.request import CatchRequest, Rows
from ttrawl._tables.values.fished import hauls_recur, joining_hauls
from ttrawl._tables.values.labels import column_of, numbered

_LEAST_HAULS = 3  # for a column to be offered as the hauls


class _Hauls:
    """What each grouping has to do with the hauls, as they were read."""

    def __init__(self, table: Table, rows: Rows, spares: Spares, request: CatchRequest) -> None:
        self._table, self._takes_covariates = table, request.covariates is not None
        self._numbers: Indices | None = None  # one for each of the spare columns' rows
        self._catches = np.full(len(spares.lines), -1)  # likewise, for each gear or mesh of a haul
        if column_of(table, "haul") is not None:
            catch, tallies = rows.catch, rows.tallies
            text = [each.values for each in rows.covariates if each.values.dtype.kind == "U"]
            hauls = numbered(
                len(catch.lengths), catch.hauls, None if rows.shared_control else rows.groups, *text
            )
            self._numbers = np.zeros(len(spares.lines), np.intp)
            places = np.searchsorted(spares.lines, tallies.line)
            self._numbers[places] = hauls[tallies.row]
            self._catches[places] = hauls[tallies.row] * len(catch.counts) + tallies.compartment
        self._are_unknown = rows.catch.hauls is None

    def restart_in(self, grouping: Grouping) -> str | None:
        """The doubt, if the hauls are numbered afresh in each group."""
        if self._numbers is None or not hauls_recur(grouping.codes + 1, self._numbers):
            return None
        is_fitted = self._catches >= 0
        if is_constant_within(grouping.codes[is_fitted], self._catches[is_fitted]):
            return None  # it describes the gears, as a side or a twine does, and the rows are sorted by gear
        hauls = counted(int(self._numbers.max()) + 1, "haul")
        cause = f"the haul numbers start again in each of its groups, and were read as {hauls}"
        return f"{cause}; " + joining_hauls(self._table, grouping.columns[0].word) + " keeps them apart"

    def advice(self, grouping: Grouping) -> str | None:
        """What else to do with a column whose groups differ."""
        word, advice = grouping.columns[0].word, [self.restart_in(grouping)]
        if self._are_unknown and len(grouping.levels) >= _LEAST_HAULS and grouping.codes.min() >= 0:
            advice.append("if they are hauls, " + joining_hauls(self._table, word) + " allows for them")
        if grouping.is_numeric and may_count_fish(self._table, grouping.columns[0].position):
            advice.append("if it counts the fish, " + remedy("--column", f"count={word}") + " uses it")
        describes_hauls = self._numbers is not None and is_constant_within(grouping.codes, self._numbers)
        if self._takes_covariates and (describes_hauls or (advice[0] and not grouping.is_numeric)):
            advice.append(remedy("--covariates", word) + " estimates its effect")
        return joined("; ", filter(None, advice)) or None


def _warn(table: Table, columns: list[int], cause: str) -> None:
    """A column gets one warning at most."""
    if table.ignored.isdisjoint(columns):
        table.warnings.append(unused_warning(table.name, [*map(table.named, columns)], cause))
        table.ignored.update(columns)


def _doubt_groups(table: Table, rows: Rows, spares: Spares, request: CatchRequest) -> None:
    is_long = any(column_of(table, role) is not None for role in ("gear", "mesh"))
    found = dict(zip((each.columns[0] for each in spares.groupings), p_values(rows, spares, is_long)))
    hauls = _Hauls(table, rows, spares, request)

    def p_value(grouping: Grouping) -> float | None:
        """A fraction that was left out makes its groups differ too, and has a warning of its own."""
        p, columns = found[grouping.columns[0]], [column.position for column in grouping.columns]
        if p is None or p >= FALSE_ALARM_RATE:
            return p
        has_doubt = any(
            each in table.ignored or doubt(table, each) for each in columns for doubt in SUSPICIONS
        )
        return None if has_doubt else p

    differs = "the catch ratio" if request.comparing else "the selection curve"
    can_split = request.covariates is None
    table.warnings += grouping_warnings(spares, p_value, differs, request.by, can_split, hauls.advice)
    table.ignored.update(
        column.position for each in telling_groupings(spares, p_value) for column in each.columns
    )
    for grouping in spares.groupings:
        if cause := hauls.restart_in(grouping):
            _warn(table, [column.position for column in grouping.columns], cause)


def doubt_spare_columns(table: Table, rows: Rows, request: CatchRequest) -> None:
    """Call this when the catch has been read."""
    if not table.free_columns() or not rows.tallies.fish.any():
        return
    spares = spare_columns(table)
    efforts = effort_doubts(table, rows, spares, request)
    # Without hauls, a column such as effort_no may be the hauls, which the test of its groups will tell.
    for columns, cause in efforts if rows.catch.hauls is not None else ():
        _warn(table, columns, cause)
    if spares.groupings:
        _doubt_groups(table, rows, spares, request)
    for columns, cause in efforts:
        _warn(table, columns, cause)
