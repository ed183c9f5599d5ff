"""Turns a table's rows into fish. It leaves out those that lack a value, and averages each fish's rows."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fishcore.advice import remedy
from fishcore.arrays import Floats, Indices, Mask
from fishcore.errors import InputError, counted, listed, quoted
from fishcore.tables.cells.grid import Grid
from fishcore.tables.columns.table import Table
from hisea._models.checks.grouping import numbered
from hisea._tables.fish import Fish
from hisea._tables.labels import Labelled, RowLabels
from hisea._tables.roles import is_identifier
from hisea._tables.variables.values import Values


class Sample(NamedTuple):
    """The baseline's or the mixture's fish, with where they came from."""

    fish: Fish
    table: Table
    columns: Sequence[int]  # of the variables
    labels: RowLabels
    owners: Indices | None  # until they are averaged, the fish that each of those rows is part of

    def cell(self, wrong: Mask, variable: int) -> str:
        """The place and the text of the first of the wrong fish's cells."""
        fish = int(wrong.argmax())
        row, column = self.table.lines.index(self.fish.lines[fish]), self.columns[variable]
        if self.labels.fish and self.owners is None:
            return f"{self.table.place(row, column)}: this fish's mean, {self.fish.values[fish, variable]:g},"
        return f"{self.table.place(row, column)}: {quoted(self.table.cells(column)[row])}"


def _owners(labels: RowLabels, rows: Mask) -> Indices | None:
    """Each row's fish. Numbering may start again in each stock, mixture and cohort, and outside `rows`."""
    if labels.fish is None:
        return None
    names = [row if name is None else name for row, name in enumerate(labels.fish.names)]
    within = [each.names for each in (labels.group, labels.cohort) if each]
    return numbered([*zip(names, rows.tolist(), *within)])


def _sums(values: Floats | Mask, owners: Indices) -> Floats:
    """Fish x variables, from rows x variables."""
    return np.column_stack([np.bincount(owners, variable) for variable in values.T])


def _lacking(values: Values, owners: Indices | None) -> Mask:
    """Rows x variables: where the row's fish has no value on any of its rows."""
    is_missing = np.isnan(values.numbers)
    return np.asarray(is_missing if owners is None else _sums(~is_missing, owners)[owners] == 0)


def _marks(table: Table, column: int, is_missing: Mask) -> str:
    """How the missing values were written, as in " ('NA')"."""
    cells = table.cells(column)
    marks = dict.fromkeys(cells[row] for row in np.flatnonzero(is_missing))
    shown = [
        f"Excel's error {quoted(mark)}" if mark.startswith("#") else quoted(mark) for mark in marks if mark
    ]
    return f" ({listed(shown, 3)})" if shown else ""


def _leave_out_incomplete(table: Table, columns: Sequence[int], lacking: Mask, is_mixture: bool) -> None:
    can_keep = is_mixture and len(columns) > 1
    advice = remedy("--keep-incomplete") + " scores such fish on their other variables" if can_keep else ""
    for column, rows in zip(columns, lacking.T):
        reason = f"a value is missing in column {table.title(column)}{_marks(table, column, rows)}"
        table.leave_out(rows, reason, advice=advice)


def _without_rows(grid: Grid) -> Grid:
    """Enough of a file to say where a line is, so that a result need not hold the rest."""
    return grid._replace(lines=[], text=grid.text and grid.text._replace(lines=[]))


def _identifiers(table: Table, fish: Labelled | None) -> tuple[str, list[str]] | None:
    others = (column for column in table.own_columns() if column not in table.roles)
    column = fish.column if fish else next((each for each in others if is_identifier(table, each)), None)
    return None if column is None else (table.headers[column] or "id", [*table.cells(column)])


def _names(labelled: Labelled | None) -> list[str] | None:
    return None if labelled is None else [name or "" for name in labelled.names]


def take_sample(
    values: Values, rows: Mask, labels: RowLabels, *, is_mixture: bool, keep_incomplete: bool = False
) -> Sample:
    """Those of these rows that can be used. The others are left out, with a warning."""
    table, columns = values.table, values.columns
    for each in filter(None, (labels.group, labels.cohort)):
        is_unnamed = np.array([name is None for name in each.names])
        table.leave_out(rows & is_unnamed, f"column {table.title(each.column)} is missing")
    owners = _owners(labels, rows & table.in_use())
    lacking = _lacking(values, owners) & rows[:, None]
    if len(columns) > 1 or keep_incomplete:
        table.leave_out(np.asarray(lacking.all(axis=1)), "every value is missing")
    if not keep_incomplete:
        _leave_out_incomplete(table, columns, lacking, is_mixture)
    every_row = Fish(
        table.name,
        values.numbers,
        table.lines,
        _names(labels.group),
        _identifiers(table, labels.fish),
        values.below_limit,
        _without_rows(table.grid).place,
        _names(labels.cohort),
    )
    kept = np.flatnonzero(rows & table.in_use()).tolist()
    if not kept:
        cause = f"{table.row_place(0)}: every row has a missing value, so no fish is left"
        raise InputError(cause + ". " + table.warnings[-1] if table.warnings else cause)
    if labels.fish and (unnamed := [table.lines[row] for row in kept if labels.fish.names[row] is None]):
        cause = f"column {table.title(labels.fish.column)} names no fish on {counted(len(unnamed), 'row')}"
        table.warnings.append(
            f"{table.grid.places(unnamed)}: {cause}, so each was taken as a fish of its own"
        )
    own = None if owners is None else numbered(owners[kept].tolist())
    return Sample(every_row.only(kept), table, columns, labels, own)


def averaged(sample: Sample) -> Sample:
    """With one row a fish, which holds the mean of the values that it has for each variable."""
    fish, owners = sample.fish, sample.owners
    if owners is None:
        return sample
    has_value = ~np.isnan(fish.values)
    with np.errstate(invalid="ignore"):
        means = _sums(np.where(has_value, fish.values, 0.0), owners) / _sums(has_value, owners)
    rows: list[list[int]] = [[] for _ in means]
    for row, owner in enumerate(owners.tolist()):
        rows[owner].append(row)
    one_each = fish.only([own[0] for own in rows])._replace(
        values=means,
        below_limit=_sums(fish.below_limit, owners) > 0,
        all_lines=[[fish.lines[row] for row in own] for own in rows],
    )
    return sample._replace(fish=one_each, owners=None)
