"""Reads counts and catches, for which a blank may mean zero."""

import numpy as np

from fishcore.arrays import Floats
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.values import declared_missing, read_numbers, require_values
from fishcore.tables.numbers import BLANKS

_BLANK_REMEDY = "; --blank zero reads it as 0, and for meshes --blank unfished reads it as a mesh not fished"
_MARK_REMEDY = (
    "; --missing {} leaves such rows out, for meshes --blank unfished reads it as a mesh not fished, "
    "and --blank zero is for empty or dashed cells"
)


def read_amounts(table: Table, column: int, role: str) -> Floats:
    """A column of counts or catches: NaN where one is missing, unless --blank zero makes it 0."""
    values = read_numbers(table, column, role)
    copies = [line for merge in table.grid.merges if merge.columns[0] == column for line in merge.lines[1:]]
    if copies:
        table.refuse(np.isin(table.lines, copies) & (values > 0), column, "is merged over several rows")
    if table.options.blank == "zero":
        values[[cell in BLANKS for cell in table.cells(column)]] = 0.0
    return values


def require_amounts(table: Table, column: int, values: Floats) -> None:
    """Leave out the rows whose amount --missing names. Any other missing amount is an error."""
    reason = f"column {table.title(column)} holds a --missing code"
    table.leave_out(declared_missing(table, column, values), reason)
    missing = np.isnan(values)
    if missing.any() and (rows := np.flatnonzero(missing & table.in_use())).size:
        cell = table.cells(column)[rows[0]]
        require_values(table, column, missing, _BLANK_REMEDY if cell in BLANKS else _MARK_REMEDY.format(cell))
