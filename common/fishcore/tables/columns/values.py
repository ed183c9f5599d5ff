"""Reads a column as numbers. Reading a column is what gives it its role in the account."""

import math
import unicodedata
from collections.abc import Callable

import numpy as np

from fishcore.advice import message_of, option, remedy
from fishcore.arrays import Floats, Mask
from fishcore.errors import InputError, printable, quoted
from fishcore.tables import numbers
from fishcore.tables.columns.decimals import DecimalMark
from fishcore.tables.columns.table import Table
from fishcore.tables.numbers import DeclaredMissing
from fishcore.tables.units import unit_in_cells, unit_of

_LONGEST_CODE = 40

# Reads a cell that is no plain number, such as the class 20-22, or returns None.
OtherForm = Callable[[str], float | None]


def comparable(cell: str) -> str | float:
    """A cell as it is compared with what the user typed: `North` equals `north`, and `2` equals `2.0`."""
    value = numbers.parse(cell, "point")
    return unicodedata.normalize("NFKC", " ".join(cell.split())).casefold() if value is None else value


def missing_hint(cell: str) -> str:
    """The advice for a cell that may be a code for no value."""
    can_be_typed = cell.isprintable() and len(cell) <= _LONGEST_CODE
    advice = remedy("--missing", cell) if can_be_typed else option("--missing", "TEXT")
    return "if it stands for a missing value, give " + advice


def excel_fault(cell: str) -> str:
    """What is wrong with a cell for which `is_excel_error` holds."""
    if cell == numbers.UNSAVED_FORMULA:
        return "this cell is a formula with no saved value; open the workbook in Excel, and save it"
    return f"{quoted(cell)} is an Excel error value; mend it, or " + missing_hint(cell)


def _either_mark() -> str:
    return remedy("--decimal", "point") + " or " + remedy("--decimal", "comma")


def _cell_value(cell: str, found: DecimalMark, other_form: OtherForm | None) -> float:
    """NaN for a missing value. The error gives only the cause."""
    if numbers.is_missing(cell):
        return math.nan
    in_doubt = found.mark is None if "," in cell else found.mark == "comma"
    if in_doubt and not found.is_settled and numbers.AMBIGUOUS.fullmatch(cell):
        cause = f"{quoted(cell)} could have decimals or thousands"
        raise InputError(f"{cause}; give the decimal mark with " + _either_mark())
    value = numbers.parse(cell, found.mark or "point")
    if value is None and other_form:
        value = other_form(cell)
    if value is None and numbers.is_excel_error(cell):
        raise InputError(excel_fault(cell))
    if value is None and found.mark == "point" and found.is_settled and numbers.is_number(cell):
        raise InputError(f"{quoted(cell)} has a decimal comma, against " + option("--decimal", "point"))
    if value is None and any(map(str.isdigit, cell)):  # 36+, 50% or 1617 (p) is no code for a missing value
        raise InputError(f"{quoted(cell)} is not a number; write the number alone, in plain digits")
    if value is None:
        raise InputError(f"{quoted(cell)} is not a number; " + missing_hint(cell))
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
    unit = unit_in_cells(cells) or ""
    if unit and not found.is_settled:  # cells with a unit had no say in the table's decimal mark
        bare_cells = (cell.removesuffix(unit).strip() for cell in cells)
        found = found._replace(mark=numbers.evident_mark(bare_cells) or found.mark)
    for cell in dict.fromkeys(cells):
        bare = cell if not unit or numbers.is_missing(cell) else cell.removesuffix(unit).strip()
        try:
            is_no_value = cell.casefold() in table.missing_errors
            known[cell] = math.nan if is_no_value else _cell_value(bare, found, other_form)
        except InputError as error:
            raise table.cell_error(cells.index(cell), column, message_of(error)) from None
    return np.array([known[cell] for cell in cells])


def _doubt_thousands(table: Table, column: int, values: Floats) -> None:
    cells = table.cells(column)
    row = next((row for row, cell in enumerate(cells) if numbers.AMBIGUOUS.fullmatch(cell)), None)
    if row is not None:
        doubt = f"{quoted(cells[row])} could have decimals or thousands, and was read as {values[row]:g}"
        table.warn_once("decimal", f"{table.place(row, column)}: {doubt}; settle it with " + _either_mark())


def missing_codes(table: Table) -> set[str | float]:
    """What --missing names, as `comparable` spells it."""
    codes = [code.strip() for code in table.options.missing]
    with_commas = (numbers.parse(code, "comma") for code in codes if "," in code)
    return {*map(comparable, codes), *(value for value in with_commas if value is not None)}


def _blank_codes(table: Table, values: Floats) -> Floats:
    typed = [code.strip() for code in table.options.missing]
    codes = [numbers.parse(code, "comma" if "," in code else "point") for code in typed]
    if codes:
        values[np.isin(values, [code for code in codes if code is not None])] = np.nan
    return values


def add_parts(table: Table, column: int, role: str, read: Callable[[int], Floats]) -> Floats:
    """The sum of a column made as a+b. It is missing wherever a part is."""
    units = {unit.casefold() for part in table.parts[column] if (unit := unit_of(table.headings[part]))}
    if len(units) > 1:
        doubt = f"{table.title(column)} adds columns whose units differ ({', '.join(sorted(units))})"
        table.warnings.append(f"{table.name}: {doubt}; convert them to one unit first")
    table.roles[column] = role
    return np.asarray(np.sum([read(part) for part in table.parts[column]], axis=0))


@np.errstate(all="ignore")
def _divided(above: Floats, below: Floats) -> Floats:
    """For a column made as a/b. Where b is 0 there is no value."""
    return np.where(below == 0, np.nan, above / below)


def read_numbers(
    table: Table,
    column: int,
    role: str,
    *,
    allow_negative: bool = False,
    other_form: OtherForm | None = None,
    can_add: bool = False,
) -> Floats:
    """The column's values, with NaN for a missing one: see `require_values`. `can_add` allows a+b."""
    if column in table.ratios.values():
        table.roles[column] = role
        return _divided(*(peek_numbers(table, part, strictly=True) for part in table.parts[column]))
    if column in table.parts:
        if not can_add:
            cause = f"{table.title(column)} would add columns, which suits only counts, catches and efforts"
            raise InputError(f"{table.name}: {cause}; name one column")
        return add_parts(table, column, role, lambda part: read_numbers(table, part, role))
    table.roles[column] = role
    values = _blank_codes(table, _all_values(table, column, other_form))
    if table.decimal.is_guess:
        _doubt_thousands(table, column, values)
    if not allow_negative and (negative := (values < 0) & table.in_use()).any():
        table.refuse(negative, column, "is negative; " + missing_hint(table.cells(column)[negative.argmax()]))
    return values


def peek_numbers(
    table: Table, column: int, *, strictly: bool = False, other_form: OtherForm | None = None
) -> Floats:
    """A column's values, without giving it a role. Anything but a number is NaN, or `strictly` an error."""
    if column in table.parts:
        parts = [peek_numbers(table, part) for part in table.parts[column]]
        return _divided(*parts) if column in table.ratios.values() else np.asarray(np.sum(parts, axis=0))
    cells = table.cells(column)
    values = _all_values(table, column, other_form) if strictly else _plain_values(cells, table.decimal)
    if values is None:
        mark = table.decimal.mark or "point"
        known = {cell: numbers.parse(cell, mark) for cell in set(cells)}
        values = np.array([known[cell] for cell in cells], float)
    return _blank_codes(table, values)


def declared_missing(table: Table, column: int, values: Floats) -> Mask:
    """The rows whose value is missing because --missing names it."""
    if not table.options.missing:
        return np.zeros(len(table), bool)
    if column in table.parts:
        parts = [declared_missing(table, part, peek_numbers(table, part)) for part in table.parts[column]]
        return np.asarray(np.isnan(values) & np.any(parts, axis=0))
    named = [isinstance(cell, DeclaredMissing) or numbers.is_number(cell) for cell in table.cells(column)]
    return np.asarray(np.isnan(values) & np.array(named))


def first_missing(table: Table, column: int, missing: Mask) -> tuple[int, int] | None:
    """The row and column of the first of these missing values that is still in use. For a+b, a part's."""
    if not missing.any() or not (rows := np.flatnonzero(missing & table.in_use())).size:
        return None
    row = int(rows[0])
    empty = (part for part in table.parts.get(column, ()) if np.isnan(peek_numbers(table, part)[row]))
    return row, next(empty, column)


def require_values(table: Table, column: int, missing: Mask, advice: str = "") -> None:
    """Refuse the first of these missing values that is in a row still in use."""
    if found := first_missing(table, column, missing):
        row, column = found
        cell = table.cells(column)[row]
        shown = f" ({printable(cell)})" if cell else ""
        raise table.cell_error(row, column, f"the value is missing{shown}" + advice)
