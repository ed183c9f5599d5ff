"""Reads what tells the rows apart: hauls, groups, and what was recorded of each haul."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Indices, Labels, Mask
from fishcore.errors import InputError
from fishcore.tables.columns.labels import FILL_DOWN, read_labels
from fishcore.tables.columns.roles import Assignment
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.values import (
    comparable,
    missing_codes,
    missing_hint,
    read_numbers,
    require_values,
)
from fishcore.tables.names import key
from fishcore.tables.numbers import is_missing
from fishcore.tables.units import unit_of
from ttrawl._models.names import Covariate
from ttrawl._tables.request import CatchRequest
from ttrawl._tables.roles import PLAIN_HAUL_NAMES

_MOST_BLANK = 1 / 3  # of the rows; more suggests a value that was written once for the rows below it


class Keys(NamedTuple):
    """Each array has an entry for each row."""

    hauls: Labels | None
    groups: Labels | None
    covariates: tuple[Covariate, ...] = ()

    def only(self, rows: Mask | Indices) -> "Keys":
        """For these rows."""
        hauls, groups = (None if each is None else each[rows] for each in (self.hauls, self.groups))
        return Keys(hauls, groups, tuple(each._replace(values=each.values[rows]) for each in self.covariates))


def numbered(rows: int, *keys: Sequence[object] | Labels | Floats | Indices | None) -> Indices:
    """A number for each combination of the keys, in the order in which they first come."""
    given = [each.tolist() if isinstance(each, np.ndarray) else each for each in keys if each is not None]
    combinations = [*zip(*given)] if len(given) > 1 else given[0] if given else [None] * rows
    numbers = {combination: number for number, combination in enumerate(dict.fromkeys(combinations))}
    return np.fromiter(map(numbers.__getitem__, combinations), np.intp, rows)


def leave_out_unrecorded(table: Table, column: int, missing: Mask, what: str) -> None:
    """Leave out, with a warning, the rows that lack this value."""
    if not missing.any():
        return
    blank = missing & table.in_use() & np.array([not cell for cell in table.cells(column)])
    if what != "length" and blank.sum() > _MOST_BLANK * len(table):
        require_values(table, column, blank, f"; many rows have no {what}, so fill it in on each")
    table.leave_out(missing, f"no {what} is given")


def read_recorded(table: Table, column: int, role: str) -> Labels:
    """Each row's name. A row without one is left out."""
    labels = read_labels(table, column, role)
    leave_out_unrecorded(table, column, np.array([label is None for label in labels]), role.split(":")[0])
    return np.array([label or "" for label in labels])


def column_of(table: Table, role: str) -> int | None:
    """The first column that was read in this role."""
    return next((column for column, each in table.roles.items() if each.split(":")[0] == role), None)


def haul_leads_csv(table: Table, columns: Assignment) -> bool:
    """Scripts find `haul` second in the CSV for these headers, and expect other columns there otherwise."""
    is_named = "haul" in columns.named
    return "haul" in columns and (
        is_named or key(table.headers[columns.candidates("haul")[0]]) in PLAIN_HAUL_NAMES
    )


def _first_gap(table: Table, column: int) -> int | None:
    """The first row in use that has no haul, and that --missing does not account for."""
    cells, codes = table.cells(column), missing_codes(table)
    gaps = {cell for cell in set(cells) if is_missing(cell) and comparable(cell) not in codes} - {
        "nd",
        "none",
    }
    return (
        next((int(row) for row in np.flatnonzero(table.in_use()) if cells[row] in gaps), None)
        if gaps
        else None
    )


def _read_hauls(table: Table, columns: Assignment, must_be_complete: bool) -> Labels | None:
    """A column with gaps is an error, or else is left unused, with a warning."""
    if "haul" not in columns:
        return None
    candidates = columns.candidates("haul")
    is_needed = must_be_complete or "haul" in columns.named
    if not is_needed and (len(candidates) > 1 or _first_gap(table, candidates[0]) is not None):
        return None
    column = columns["haul"]
    labels = read_labels(table, column, "haul")
    if (row := _first_gap(table, column)) is not None and labels[row] is None:
        cell = table.cells(column)[row]
        advice = missing_hint(cell) if cell else FILL_DOWN
        raise table.cell_error(row, column, "the row has no haul; " + advice)
    table.leave_out(np.array([label is None for label in labels]), "no haul is given")
    return np.array([label or "" for label in labels])


def covariate_columns(table: Table, request: CatchRequest) -> list[int]:
    """The columns that --covariates names."""
    headers = [
        header.strip()
        for typed in request.covariates or ()
        for header in ([typed] if typed in table.headers else typed.split(","))
    ]
    return list(dict.fromkeys(table.require(header) for header in headers if header))


def _read_covariate(table: Table, column: int, needed: Mask) -> Covariate:
    role = table.roles.get(column, "covariate")
    if role != "covariate" and not role.startswith("gear"):
        cause = f"column {table.title(column)} is read as {role}, so it cannot be a covariate too"
        raise InputError(f"{table.name}: {cause}")
    values: Floats | Labels
    if column in table.numeric and role == "covariate":
        values = read_numbers(table, column, role, allow_negative=True)
        missing = np.isnan(values)
    else:
        values = np.array([label or "" for label in read_labels(table, column, role)])
        missing = values == ""
    require_values(
        table,
        column,
        missing & needed,
        "; each of a haul's rows needs its covariates, as with Excel's Fill Down",
    )
    return Covariate(table.headers[column] or str(column + 1), values, unit_of(table.headings[column]) or "")


def read_keys(
    table: Table, columns: Assignment, request: CatchRequest, need_hauls: bool, described: Mask | None = None
) -> Keys:
    """Read these last. `described` marks the rows that must have the covariates, if not all."""
    hauls = _read_hauls(table, columns, need_hauls or request.covariates is not None)
    groups = None
    if request.by is not None:
        column = table.require(request.by)
        groups = read_recorded(table, column, table.roles.get(column, "group"))
    needed = np.ones(len(table), bool) if described is None else described
    covariates = [_read_covariate(table, column, needed) for column in covariate_columns(table, request)]
    return Keys(hauls, groups, tuple(covariates))
