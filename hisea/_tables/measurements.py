"""Reads the chosen variables of a table's fish, and leaves out the fish that lack one."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Mask
from fishcore.errors import InputError, listed, quoted
from fishcore.tables.columns.table import Table
from hisea._tables.fish import Fish
from hisea._tables.limits import read_variable
from hisea._tables.roles import is_identifier


class Values(NamedTuple):
    """Both are rows x variables."""

    numbers: Floats
    below_limit: Mask


def read_measurements(table: Table, columns: Sequence[int], roles: Sequence[str]) -> Values:
    """A row with a missing value is left out, with a warning that names the column."""
    values, below_limit = map(
        np.column_stack, zip(*(read_variable(table, *each) for each in zip(columns, roles)))
    )
    for column, own in zip(columns, values.T):
        if np.isnan(own).all():
            raise InputError(
                f"{table.row_place(0)}: column {table.title(column)} has no values, so no fish is left"
            )
    table.leave_out(np.asarray(np.isnan(values).all(axis=1) & (len(columns) > 1)), "every value is missing")
    for column, own in zip(columns, values.T):
        table.leave_out(
            np.isnan(own), f"a value is missing in column {table.title(column)}{_marks(table, column, own)}"
        )
    return Values(values, below_limit)


def _marks(table: Table, column: int, values: Floats) -> str:
    """How the missing values were written, as in " ('NA')"."""
    cells = table.cells(column)
    marks = dict.fromkeys(cells[row] for row in np.flatnonzero(np.isnan(values)))
    shown = [
        f"Excel's error {quoted(mark)}" if mark.startswith("#") else quoted(mark) for mark in marks if mark
    ]
    return f" ({listed(shown, 3)})" if shown else ""


def chosen_fish(table: Table, values: Values, rows: Mask, labels: Sequence[str | None] | None) -> Fish:
    """Those of these rows that have not been left out."""
    kept = np.flatnonzero(rows & table.in_use()).tolist()
    if not kept:
        raise InputError(f"{table.row_place(0)}: every row has a missing value, so no fish is left")
    others = (column for column in range(len(table.headers)) if column not in table.roles)
    named = next((column for column in others if is_identifier(table, column)), None)
    identifiers = None
    if named is not None:
        identifiers = table.headers[named] or "id", [table.cells(named)[row] for row in kept]
    own_labels = None if labels is None else [labels[row] or "" for row in kept]
    lines = [table.lines[row] for row in kept]
    return Fish(
        table.name,
        values.numbers[kept],
        lines,
        own_labels,
        identifiers,
        values.below_limit[kept],
        table.grid.place,
    )
