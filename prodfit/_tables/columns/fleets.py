"""Long tables, which have a row for each year of each fleet or survey."""

import collections
from collections.abc import Hashable, Sequence

from fishcore.advice import joined, option, remedy
from fishcore.arrays import Floats, Indices
from fishcore.errors import InputError
from fishcore.tables.columns.roles import Assignment
from fishcore.tables.columns.table import Table
from fishcore.tables.numbers import is_missing
from prodfit._models.series import first_duplicate

_LEAST_SHARED_YEARS = 3  # fewer are more likely a slip than a second series


def _telling_apart(table: Table, years: Sequence[Hashable], rows: Sequence[int]) -> list[int]:
    """The unread columns of labels that give each of these rows a year of its own, those of text first."""
    found = []
    for column in table.free_columns():
        cells = table.cells(column)
        labels = [cells[row].casefold() for row in rows]
        if 2 * len(set(labels)) <= len(rows) == len(set(zip(years, labels))):
            found.append(column)
    return sorted(found, key=lambda column: column in table.numeric)


def _has_one_catch_a_year(table: Table, columns: Assignment, years: Sequence[Hashable]) -> bool:
    """A stock's catch may stand on one of a year's rows, or on each. Different catches may be two stocks'."""
    if not columns.candidates("catch"):
        return False
    cells = table.cells(columns.candidates("catch")[0])
    catches = {(year, cell) for year, cell in zip(years, cells) if not is_missing(cell)}
    return len(catches) == len({year for year, _ in catches})


def fleet_column(table: Table, columns: Assignment, by: str | None, has_catch: bool) -> int | None:
    """The column that tells one stock's series apart, if its years come more than once."""
    if "fleet" in columns.named:
        return columns["fleet"]
    if len(columns.candidates("year")) != 1:
        return None
    group = None if by is None else table.find(by)
    groups = [""] * len(table) if group is None else table.cells(group)
    # A survey's time, such as 2005.75, is not part of its year.
    years = [(each, cell.partition(".")[0]) for each, cell in zip(groups, table.cells(columns["year"]))]
    shared = sum(count > 1 for (_, year), count in collections.Counter(years).items() if year)
    if shared < _LEAST_SHARED_YEARS or (has_catch and not _has_one_catch_a_year(table, columns, years)):
        return None
    other_roles = {*columns.candidates("year"), *columns.candidates("catch"), *columns.candidates("timing")}
    found = [each for each in _telling_apart(table, years, range(len(table))) if each not in other_roles]
    if headed := [column for column in found if column in columns.candidates("fleet")]:
        return headed[0]
    if not found:
        return None
    word, example = table.word(found[0]), table.cells(found[0])[0]
    table.warnings.append(
        f"{table.name}: each value of column {table.title(found[0])} was taken to be another index of the "
        "same stock; if so, "
        + remedy("--column", f"fleet={word}")
        + " silences this, and if not, "
        + remedy("--where", f"{word}={example}")
        + " keeps one"
    )
    return found[0]


def refuse_duplicates(table: Table, years: Floats, rows: Indices, can_split: bool, can_add: bool) -> None:
    """`years` are those of these rows. The error names a column that would tell the rows apart.

    The run `can_split` them with --by, or `can_add` up their catches as those of one stock's fleets.
    """
    duplicate = first_duplicate(years)
    if duplicate is None:
        return
    earlier, later = (int(rows[each]) for each in duplicate)
    year = years[duplicate[0]]
    cause = f"{table.row_place(later)}: year {year:.0f} is a duplicate of line {table.lines[earlier]}"
    for column in _telling_apart(table, years.tolist(), rows.tolist()):
        word = table.word(column)
        choices = [remedy("--where", f"{word}={table.cells(column)[rows[0]]}") + " keeps one"]
        if can_split:
            choices.insert(0, remedy("--by", word) + " fits each as a stock of its own")
        if can_add:
            choices.append(remedy("--column", f"fleet={word}") + " takes them for fleets that fish one stock")
        raise InputError(f"{cause}; column {table.title(column)} tells them apart: " + joined("; ", choices))
    adding = (
        ". If the rows are fleets that fish one stock, " + option("--column", "fleet=HEADER") + " adds them"
    )
    raise InputError(f"{cause}; give each year one row" + (adding if can_add else ""))
