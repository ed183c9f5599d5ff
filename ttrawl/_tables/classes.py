"""What every layout has: lengths, counts, hauls and groups."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Indices, Labels
from fishcore.errors import InputError, quoted
from fishcore.tables import numbers
from fishcore.tables.cells.grid import LimitError
from fishcore.tables.columns.amounts import read_amounts, require_amounts
from fishcore.tables.columns.labels import read_names
from fishcore.tables.columns.roles import Assignment
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.values import read_numbers, require_values
from fishcore.tables.names import key
from ttrawl._models.catch import MAX_CLASSES, Catch
from ttrawl._tables.request import CatchRequest
from ttrawl._tables.roles import PLAIN_HAUL_NAMES

# Of the longest length to the median. Past the second, the others' differences are lost in rounding.
_DOUBTFUL_LENGTH_RATIO, _ABSURD_LENGTH_RATIO = 20.0, 1e6


def _class_limits(cell: str) -> tuple[float, float] | None:
    match = numbers.RANGE.fullmatch(cell)
    if match is None or "/" in cell:
        return None
    lower, upper = (float(limit.replace(",", ".")) for limit in match.groups())
    return (lower, upper) if lower < upper else None


def _midpoint(cell: str) -> float | None:
    limits = _class_limits(cell)
    return None if limits is None else sum(limits) / 2


def _doubt_class_limits(table: Table, column: int) -> None:
    """`20-21` before `22-23` ends at 21.5 or at 22, by how the fish were measured."""
    cells = table.cells(column)
    classes = sorted((limits, cell) for cell in set(cells) if "-" in cell and (limits := _class_limits(cell)))
    if len(classes) > 1 and all(one[0][1] < other[0][0] for one, other in zip(classes, classes[1:])):
        limits, cell = classes[0]
        guess = f"the classes do not meet, and {quoted(cell)} was read as {sum(limits) / 2:g}"
        remedy = "if lengths were rounded down, give each class's true midpoint"
        table.warnings.append(f"{table.place(cells.index(cell), column)}: {guess}; {remedy}")


def _check_longest(table: Table, column: int, lengths: Floats) -> None:
    """One length far beyond the rest is a slip or a code, and would govern the fit."""
    used = np.where(table.in_use(), lengths, 0.0)
    ordered = np.sort(used[used > 0])
    if len(ordered) < 3:
        return
    median, longest = ordered[len(ordered) // 2], ordered[-1]
    where = table.place(int(used.argmax()), column)
    fault = f"{where}: the length {longest:g} is far beyond the others; if it is a code, give --missing"
    if longest > _ABSURD_LENGTH_RATIO * median:
        raise InputError(fault)
    if longest > _DOUBTFUL_LENGTH_RATIO * median:
        table.warnings.append(fault)


def read_lengths(table: Table, column: int) -> Floats:
    """Each row's length. A class such as 20-22 reads as its midpoint. Read the counts first."""
    lengths = read_numbers(table, column, "length", other_form=_midpoint)
    require_values(table, column, np.isnan(lengths))
    _doubt_class_limits(table, column)
    _check_longest(table, column, lengths)
    return lengths


def read_counts(table: Table, columns: Sequence[int], roles: Sequence[str]) -> Floats:
    """Compartments x rows. Under --blank unfished a missing count stays NaN; otherwise none in use is."""
    counts = np.array([read_amounts(table, column, role) for column, role in zip(columns, roles)])
    if len(columns) > 1:
        table.leave_out(np.asarray(np.isnan(counts).all(axis=0)), "every count is missing")
    if table.options.blank != "unfished":
        for column, values in zip(columns, counts):
            require_amounts(table, column, values)
    return counts


def haul_leads_csv(table: Table, columns: Assignment) -> bool:
    """Scripts find `haul` second in the CSV for these headers, and expect other columns there otherwise."""
    is_named = "haul" in columns.named
    return "haul" in columns and (
        is_named or key(table.headers[columns.candidates("haul")[0]]) in PLAIN_HAUL_NAMES
    )


def read_hauls(table: Table, columns: Assignment, must_be_complete: bool) -> Labels | None:
    """Each row's haul. A column with gaps is an error, or else is left unused, with a warning."""
    if "haul" not in columns:
        return None
    if not must_be_complete and "haul" not in columns.named:
        cells = np.array(table.cells(columns.candidates("haul")[0]))[table.in_use()]
        if len(columns.candidates("haul")) > 1 or any(map(numbers.is_missing, set(cells.tolist()))):
            return None
    return np.array(read_names(table, columns["haul"], "haul"))


def read_groups(table: Table, request: CatchRequest) -> Labels | None:
    """Each row's value in the --by column."""
    if request.by is None:
        return None
    column = table.require(request.by)
    return np.array(read_names(table, column, table.roles.get(column, "group")))


def refuse_too_many(table: Table, catch: Catch) -> None:
    """The limit on the rows that hold fish."""
    if np.count_nonzero(catch.counts.any(axis=0)) > MAX_CLASSES:
        raise LimitError(f"{table.name}: more than the limit of {MAX_CLASSES:,} classes")


def rows_in_use(table: Table, labels: Labels | None) -> Labels | None:
    """The labels of the rows that were not left out, if there are labels."""
    return None if labels is None else labels[table.in_use()]


class Cells(NamedTuple):
    """Where the rows of a long table fall, in a table with a row for each group, haul and length."""

    row: Indices  # one for each row of the long table
    sample: Indices  # likewise: which combination of group and haul it is in
    first: Indices  # one for each new row: a row of the long table that falls in it


def gather(lengths: Floats, *keys: Labels | None) -> Cells:
    """`keys` are such as groups and hauls. The new rows are in their order, and then in that of length."""
    labels = [each.tolist() for each in keys if each is not None]
    numbered: dict[tuple[str, ...], int] = {}
    sample = np.zeros(len(lengths), np.intp)
    if labels:
        sample[:] = [numbered.setdefault(each, len(numbered)) for each in zip(*labels)]
    distinct, length_index = np.unique(lengths, return_inverse=True)
    _, first, row = np.unique(sample * len(distinct) + length_index, return_index=True, return_inverse=True)
    return Cells(row, sample, first)


def summed(values: Floats, compartment: Indices, compartments: int, cells: Cells) -> Floats:
    """A long table's values, added up as compartments x new rows."""
    table = np.zeros((compartments, len(cells.first)))
    np.add.at(table, (compartment, cells.row), values)
    return table
