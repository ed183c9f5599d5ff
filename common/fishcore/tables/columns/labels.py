"""Reads a column as the names of hauls, stocks or groups."""

import re
import unicodedata
from collections.abc import Collection, Iterable

import numpy as np

from fishcore.advice import option, remedy
from fishcore.errors import InputError, quoted
from fishcore.tables.columns.table import JOINER, Table
from fishcore.tables.columns.values import comparable, excel_fault, first_missing, missing_codes
from fishcore.tables.names import is_garbled
from fishcore.tables.numbers import is_excel_error, is_missing

# Marks of a missing value that are also plausible names.
_NAMES_TOO = ("nd", "none")
_NAMES_IF_REPEATED = ("Na", "Nan")  # no program writes a missing value so
_GUARDED_NUMBER = re.compile(r"-?[0-9]+\.[0-9]{3}e0")  # see `float_text`
_DITTO_MARKS = ('"', '""', "〃", "”", "″", '-"-', "ditto", "idem")
FILL_DOWN = "write the name on each of its rows, as with Excel's Fill Down"
_MOST_WARNINGS = 100  # finding each line takes a pass over the column
_CODE = re.compile(r"[A-Z][A-Z0-9]{0,3}")


def _tidied(cell: str) -> str:
    cell = cell.removesuffix("e0") if _GUARDED_NUMBER.fullmatch(cell) else cell
    name = unicodedata.normalize("NFC", " ".join(cell.replace("\u200b", "").split()))
    return name.encode("utf-8", "replace").decode()


def _is_na_a_name(cells: tuple[str, ...], names: Iterable[str]) -> bool:
    """NA, on several rows, beside codes such as SA and MED, or beside only one other name."""
    others = [name for name in names if not is_missing(name)]
    is_among_codes = all(map(_CODE.fullmatch, others)) and not any(map(str.isdigit, "".join(others)))
    return cells.count("NA") > 1 and bool(others) and (is_among_codes or len(others) == 1)


def doubt_encoding(table: Table, names: Iterable[str], where: str) -> None:
    """Warn, once a table, if the guessed code page makes nonsense of a name."""
    if (encoding := table.guessed_encoding) and (garbled := next(filter(is_garbled, names), None)):
        doubt = f"read as {encoding}, a name is {quoted(garbled)}"
        advice = "if that is wrong, name the code page with " + option("--encoding")
        table.warn_once("encoding", f"{where}: {doubt}; " + advice)


def is_name(mark: str, cells: tuple[str, ...]) -> bool:
    """Whether what can mark a missing value is a name here: `None`, or `Na` and `Nan` on several rows."""
    return mark.casefold() in _NAMES_TOO or (mark in _NAMES_IF_REPEATED and cells.count(mark) > 1)


def _joined_labels(table: Table, column: int, role: str) -> list[str | None]:
    """The names of a column made as a+b. A row that lacks a part has none."""
    before = dict(table.roles)
    rows = [*zip(*(read_labels(table, part, role) for part in table.parts[column]))]
    table.roles = before | {column: role}
    names = {row: None if None in row else JOINER.join(filter(None, row)) for row in dict.fromkeys(rows)}
    named = [name for name in names.values() if name]
    if len(set(named)) < len(named):
        raise InputError(f"{table.name}: {table.title(column)} joins different values into one name")
    return [names[row] for row in rows]


def read_labels(
    table: Table, column: int, role: str, *, verbatim: bool = False, settled: Collection[str] = ()
) -> list[str | None]:
    """The column's names, with None for a missing one. Names that differ only in case are merged.

    With `verbatim`, as for names from a control file, none is missing. No warning is given about a
    name whose meaning the user has `settled`.
    """
    if column in table.parts:
        return _joined_labels(table, column, role)
    table.roles[column] = role
    cells = table.cells(column)
    names = {cell: _tidied(cell) for cell in dict.fromkeys(cells)}
    if verbatim:
        return [names[cell] for cell in cells]
    codes = missing_codes(table)
    keeps_na = "NA" in names and "na" not in codes and _is_na_a_name(cells, names.values())
    if keeps_na and "na" not in map(str.casefold, settled):
        guess = f"{table.place(cells.index('NA'), column)}: 'NA' was read as a name"
        table.warnings.append(f"{guess}; if it marks a missing one, give " + remedy("--missing", "NA"))
    spellings: dict[str, str] = {}
    labels: dict[str, str | None] = {}
    for cell, name in names.items():
        if is_excel_error(cell) and cell.casefold() not in table.missing_errors:
            raise table.cell_error(cells.index(cell), column, excel_fault(cell))
        if name.casefold() in _DITTO_MARKS:
            raise table.cell_error(cells.index(cell), column, f"{quoted(cell)} is a ditto mark; {FILL_DOWN}")
        is_mark = is_missing(name) and not (is_name(name, cells) or (keeps_na and cell == "NA"))
        if is_mark or is_excel_error(cell) or (codes and comparable(name) in codes):
            labels[cell] = None
            continue
        label = labels[cell] = spellings.setdefault(unicodedata.normalize("NFKC", name).casefold(), name)
        if label != name and len(table.warnings) < _MOST_WARNINGS:
            where = table.place(cells.index(cell), column)
            table.warnings.append(f"{where}: {quoted(name)} was taken to be {quoted(label)}")
    doubt_encoding(table, names, f"{table.name}, column {table.title(column)}")
    return [labels[cell] for cell in cells]


def read_names(table: Table, column: int, role: str) -> list[str]:
    """The same, where every row in use must have a name."""
    labels = read_labels(table, column, role)
    if None in labels and (found := first_missing(table, column, np.array([not each for each in labels]))):
        row = found[0]
        cell = table.cells(column)[row]
        cause = f"{quoted(cell)} names no {role}" if cell else f"the {role} is missing; {FILL_DOWN}"
        raise table.cell_error(row, column, cause)
    return [label or "" for label in labels]
