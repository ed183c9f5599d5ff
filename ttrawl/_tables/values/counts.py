"""Reads the numbers of fish."""

from collections.abc import Sequence

import numpy as np

from fishcore.advice import remedy
from fishcore.arrays import Floats, Indices
from fishcore.tables.cells.grid import LimitError
from fishcore.tables.columns.amounts import read_amounts, require_amounts
from fishcore.tables.columns.roles import Assignment
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.unused import is_headed
from fishcore.tables.columns.values import peek_numbers
from ttrawl._models.catch import MAX_CLASSES, Catch
from ttrawl._models.screening.groups import Tallies, is_constant_within
from ttrawl._tables.roles import WEIGHT_WORDS
from ttrawl._tables.values.labels import numbered

_LEAST_ROWS_A_TOTAL = 2  # on average, for a repeated value to be more than chance
_MOST_POSSIBLE_HAULS = 8  # columns that are tried as the hauls, if none is known


def read_counts(table: Table, columns: Sequence[int], roles: Sequence[str]) -> Floats:
    """Compartments x rows. Under --blank unfished a missing count stays NaN; otherwise none in use is."""
    counts = np.array([read_amounts(table, column, role) for column, role in zip(columns, roles)])
    if len(columns) > 1:
        table.leave_out(np.asarray(np.isnan(counts).all(axis=0)), "every count is missing")
    if table.options.blank != "unfished":
        for column, values in zip(columns, counts):
            require_amounts(table, column, values)
    return counts


def _is_total_of_each_catch(table: Table, columns: Assignment, compartment: int, values: Floats) -> bool:
    """Whether one value is repeated on the rows of each haul and gear, and differs between those."""
    known = values > 0
    if len(np.unique(values[known])) < 3:
        return False
    hauls = columns.candidates("haul")
    if not hauls and (values[known] % 1).any():
        taken = {compartment, *columns.candidates("length"), *columns.candidates("count")}
        hauls = [each for each in table.free_columns() if each not in taken][:_MOST_POSSIBLE_HAULS]
    for haul in hauls:
        catches = numbered(len(table), table.cells(haul), table.cells(compartment))[known]
        is_repeated = len(catches) >= _LEAST_ROWS_A_TOTAL * len(np.unique(catches))
        if is_repeated and is_constant_within(values[known], catches):
            return True
    return False


def _why_no_count(table: Table, columns: Assignment, compartment: int) -> str | None:
    column = columns["count"]
    if is_headed(table, column, WEIGHT_WORDS):
        return "is headed as a weight"
    if _is_total_of_each_catch(table, columns, compartment, peek_numbers(table, column)):
        return "repeats one value for each catch, as a total weight would"
    return None


def _holds_counts(table: Table, columns: Assignment, compartment: int) -> bool:
    """A repeated value may also be each fish's raising factor. So only a "catch" is set aside for it."""
    column = columns["count"]
    if "count" in columns.named or not (cause := _why_no_count(table, columns, compartment)):
        return True
    subject = f"{table.name}: column {table.title(column)} {cause}"
    as_counts = remedy("--column", f"count={table.word(column)}")
    as_fish = remedy("--ignore", table.word(column))
    if is_headed(table, column, f"{WEIGHT_WORDS}| catch "):
        advice = as_counts + " reads it as numbers of fish, and " + as_fish + " silences this"
        table.warnings.append(f"{subject}, so each row was read as one fish; " + advice)
        table.ignored.add(column)
        return False
    advice = as_fish + " reads each row as one fish, and " + as_counts + " silences this"
    table.warnings.append(f"{subject}, but was read as numbers of fish; " + advice)
    return True


def read_row_counts(table: Table, columns: Assignment, compartment: int) -> Floats | None:
    """The counts of a table with a column of gears or meshes. None if each row is one fish."""
    if "count" not in columns or not _holds_counts(table, columns, compartment):
        return None
    return np.asarray(read_counts(table, [columns["count"]], ["count"])[0])


def tallies_of(lines: Sequence[int] | Indices, counts: Floats) -> Tallies:
    """For a catch that has a row for each of these lines."""
    compartment, row = np.indices(counts.shape).reshape(2, -1)
    return Tallies(np.asarray(lines, np.intp)[row], row, compartment, counts.ravel())


def refuse_too_many(table: Table, catch: Catch) -> None:
    """The limit on the rows that hold fish."""
    if np.count_nonzero(catch.counts.any(axis=0)) > MAX_CLASSES:
        raise LimitError(f"{table.name}: more than the limit of {MAX_CLASSES:,} classes")
