"""Reads the variables' cells, including those below a detection limit."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fishcore.advice import option
from fishcore.arrays import Floats, Mask
from fishcore.errors import InputError
from fishcore.tables import numbers
from fishcore.tables.columns.amounts import refuse_merged
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.values import read_numbers

# Stands for a value that is below a limit which the table does not give. It is no NaN, so its fish stays.
UNSTATED = -np.inf
_NOT_DETECTED = re.compile(r"n\.? ?d\.?|not detected", re.IGNORECASE)


class Values(NamedTuple):
    """Some columns of a table. The arrays are rows x variables."""

    table: Table
    columns: Sequence[int]
    numbers: Floats
    below_limit: Mask


def is_below_limit(cell: str) -> bool:
    """Whether the cell is <0.1, BDL, ND or the like."""
    return numbers.is_below_limit(cell) or _NOT_DETECTED.fullmatch(cell) is not None


def _half_the_limit(table: Table, cell: str) -> float:
    stated = cell.lstrip("<≤= ")
    limit = numbers.parse(stated, table.decimal.mark or ("comma" if "," in stated else "point"))
    return limit / 2 if limit is not None and 0 < limit <= numbers.LARGEST else UNSTATED


def _read_variable(table: Table, column: int, role: str) -> tuple[Floats, Mask]:
    values = read_numbers(
        table,
        column,
        role,
        allow_negative=True,
        other_form=lambda cell: np.nan if is_below_limit(cell) else None,
    )
    refuse_merged(table, column, values)
    is_below = np.zeros(len(values), bool)
    cells = table.cells(column)
    for row in np.flatnonzero(np.isnan(values)).tolist():
        if is_below_limit(cells[row]) and not isinstance(cells[row], numbers.DeclaredMissing):
            values[row], is_below[row] = _half_the_limit(table, cells[row]), True
    if np.isnan(values).all():
        cause = f"column {table.title(column)} has no values, so no fish is left; "
        raise InputError(f"{table.row_place(0)}: {cause}" + option("--ignore") + " drops a variable")
    return values, is_below


def read_values(table: Table, columns: Sequence[int], roles: Sequence[str]) -> Values:
    """NaN is a missing value. `limits.py` fills in those that are `UNSTATED`."""
    read = [_read_variable(table, column, role) for column, role in zip(columns, roles)]
    return Values(table, columns, *map(np.column_stack, zip(*read)))
