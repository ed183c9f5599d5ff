"""Reads counts and catches, for which a blank may mean zero."""

import numpy as np

from fishcore.advice import option, remedy
from fishcore.arrays import Floats
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.values import (
    add_parts,
    declared_missing,
    first_missing,
    read_numbers,
    require_values,
)
from fishcore.tables.numbers import BLANKS, DeclaredMissing


def refuse_merged(table: Table, column: int, values: Floats) -> None:
    """A value that is merged over several rows would count once for each."""
    copies = [line for merge in table.grid.merges if merge.columns[0] == column for line in merge.lines[1:]]
    if copies:
        cause = "is merged over several rows; unmerge it, and give each row its own value or none"
        table.refuse(np.isin(table.lines, copies) & (np.abs(values) > 0), column, cause)


def read_amounts(table: Table, column: int, role: str) -> Floats:
    """A column of counts or catches: NaN where one is missing, unless --blank zero makes it 0."""
    if column in table.parts:
        return add_parts(table, column, role, lambda part: read_amounts(table, part, role))
    values = read_numbers(table, column, role)
    refuse_merged(table, column, values)
    table.blanks_are_read = True
    if table.options.blank == "zero":
        values[[cell in BLANKS and not isinstance(cell, DeclaredMissing) for cell in table.cells(column)]] = 0
    return values


def has_meshes(table: Table) -> bool:
    """Whether the table has been read as the catch of a gang of meshes."""
    return any(role.startswith("mesh") for role in table.roles.values())


def _advice(cell: str, is_for_meshes: bool) -> str:
    if cell in BLANKS:
        advice = "; " + remedy("--blank", "zero") + " reads it as 0"
    else:
        advice = "; " + remedy("--missing", cell) + " leaves such rows out"
    if is_for_meshes:
        advice += ", and " + remedy("--blank", "unfished") + " reads it as a mesh not fished"
    return advice


def require_amounts(table: Table, column: int, values: Floats) -> None:
    """Leave out the rows whose amount --missing names. Any other missing amount is an error."""
    reason = f"column {table.title(column)} holds a " + option("--missing") + " code"
    table.leave_out(declared_missing(table, column, values), reason)
    if found := first_missing(table, column, np.isnan(values)):
        row, part = found
        require_values(
            table, part, np.arange(len(table)) == row, _advice(table.cells(part)[row], has_meshes(table))
        )
