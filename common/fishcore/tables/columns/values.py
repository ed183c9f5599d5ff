"""Reads a column as numbers. Reading a column is what gives it its role in the account."""

import math
import unicodedata
from collections.abc import Callable

import numpy as np

from fishcore.arrays import Floats, Mask
from fishcore.errors import InputError, quoted
from fishcore.tables import numbers
from fishcore.tables.columns.decimals import DecimalMark
from fishcore.tables.columns.table import Table

# Stands in the grid for a word that --missing names.
DECLARED_MISSING = "MISSING"
MISSING_HINT = "if it stands for a missing value, give --missing"

# Reads a cell that is no plain number, such as the class 20-22, or returns None.
OtherForm = Callable[[str], float | None]


def comparable(cell: str) -> str | float:
    """A cell as it is compared with what the user typed: `North` equals `north`, and `2` equals `2.0`."""
    value = numbers.parse(cell, "point")
    return unicodedata.normalize("NFKC", " ".join(cell.split())).casefold() if value is None else value


def _typed(cell: str) -> str:
    """A cell as one word of a command."""
    return cell if cell.lstrip("-").replace(".", "").isalnum() else f'"{quoted(cell)[1:-1]}"'


def excel_fault(cell: str) -> str:
    """What is wrong with a cell for which `is_excel_error` holds."""
    if cell == numbers.UNSAVED_FORMULA:
        return "this cell is a formula with no saved value; open the workbook in Excel, and save it"
    return f"{quoted(cell)} is an Excel error value; mend it, or {MISSING_HINT} {_typed(cell)}"


def _cell_value(cell: str, found: DecimalMark, other_form: OtherForm | None) -> float:
    """NaN for a missing value. The error gives only the cause."""
    if numbers.is_missing(cell):
        return math.nan
    in_doubt = found.mark is None if "," in cell else found.mark == "comma"
    if in_doubt and not found.is_settled and numbers.AMBIGUOUS.fullmatch(cell):
        remedy = "give the decimal mark with --decimal point or --decimal comma"
        raise InputError(f"{quoted(cell)} could have decimals or thousands; {remedy}")
    value = numbers.parse(cell, found.mark or "point")
    if value is None and other_form:
        value = other_form(cell)
    if value is None and numbers.is_excel_error(cell):
        raise InputError(excel_fault(cell))
    if value is None:
        raise InputError(f"{quoted(cell)} is not a number; {MISSING_HINT} {_typed(cell)}")
    if abs(value) > numbers.LARGEST:
        raise InputError(f"{quoted(cell)} is too large")
    return value


def _plain_values(cells: tuple[str, ...], found: DecimalMark) -> Floats | None:
    """The quick way, for a column of nothing but ordinary numbers."""
    if found.mark == "comma" or "_" in "".join(cells):
        return None
    try:
        values = np.array([*map(float, cells)])
    except ValueError:
        return None
    return values if (np.abs(values) <= numbers.LARGEST).all() else None


def _all_values(table: Table, column: int, other_form: OtherForm | None) -> Floats:
    cells, found = table.cells(column), table.decimal
    plain = _plain_values(cells, found)
    if plain is not None:
        return plain
    known = {}
    for cell in dict.fromkeys(cells):
        try:
            is_no_value = cell.casefold() in table.missing_errors
            known[cell] = math.nan if is_no_value else _cell_value(cell, found, other_form)
        except InputError as error:
            raise InputError(f"{table.place(cells.index(cell), column)}: {error}") from None
    return np.array([known[cell] for cell in cells])


def _doubt_thousands(table: Table, column: int, values: Floats) -> None:
    cells = table.cells(column)
    row = next((row for row, cell in enumerate(cells) if numbers.AMBIGUOUS.fullmatch(cell)), None)
    if row is not None:
        doubt = f"{quoted(cells[row])} could have decimals or thousands, and was read as {values[row]:g}"
        remedy = "settle it with --decimal point or --decimal comma"
        table.warn_once("decimal", f"{table.place(row, column)}: {doubt}; {remedy}")


def _codes(table: Table) -> list[float]:
    marks = ("comma" if "," in code else "point" for code in table.options.missing)
    values = map(numbers.parse, map(str.strip, table.options.missing), marks)
    return [value for value in values if value is not None]


def read_numbers(
    table: Table, column: int, role: str, *, allow_negative: bool = False, other_form: OtherForm | None = None
) -> Floats:
    """The column's values, with NaN for a missing one: see `require_values`."""
    table.roles[column] = role
    values = _all_values(table, column, other_form)
    if codes := _codes(table):
        values[np.isin(values, codes)] = np.nan
    if table.decimal.is_guess:
        _doubt_thousands(table, column, values)
    if not allow_negative and (values < 0).any():
        cell = table.cells(column)[int((values < 0).argmax())]
        table.refuse(values < 0, column, f"is negative; {MISSING_HINT} {_typed(cell)}")
    return values


def peek_numbers(table: Table, column: int) -> Floats:
    """An unused column's values, to judge whether it matters. NaN for anything that is no number."""
    mark = table.decimal.mark or "point"
    known = {cell: numbers.parse(cell, mark) for cell in set(table.cells(column))}
    values = np.array([known[cell] for cell in table.cells(column)], float)
    values[np.isin(values, _codes(table))] = np.nan
    return values


def declared_missing(table: Table, column: int, values: Floats) -> Mask:
    """The rows whose value is missing because --missing names it."""
    if not table.options.missing:
        return np.zeros(len(table), bool)
    named = [cell == DECLARED_MISSING or numbers.is_number(cell) for cell in table.cells(column)]
    return np.asarray(np.isnan(values) & np.array(named))


def require_values(table: Table, column: int, missing: Mask, remedy: str = "") -> None:
    """Refuse the first of these missing values that is in a row still in use."""
    if missing.any() and (rows := np.flatnonzero(missing & table.in_use())).size:
        cell = table.cells(column)[rows[0]]
        shown = f" ({cell})" if cell and cell != DECLARED_MISSING else ""
        raise InputError(f"{table.place(int(rows[0]), column)}: the value is missing{shown}{remedy}")
