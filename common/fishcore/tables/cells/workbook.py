"""Reads a worksheet of an .xlsx file, through the optional openpyxl."""

import io
import re
import warnings
import zipfile
from typing import Any

from fishcore.errors import InputError, listed, quoted
from fishcore.extras import missing_extra
from fishcore.files.text import MAX_LINES
from fishcore.tables.cells.grid import MAX_COLUMNS, Grid, Line, Merge, cell_text
from fishcore.tables.numbers import UNSAVED_FORMULA

MAX_CELLS = 20_000_000
_MAX_UNPACKED_BYTES = 512 * 2**20
_STRICT_NAMESPACE = b"purl.oclc.org/ooxml"
# openpyxl's streaming reader shows neither of these, so they are found in the sheet's XML.
_MERGE = re.compile(rb'mergeCell ref="([A-Z]{1,3})([0-9]{1,7}):([A-Z]{1,3})([0-9]{1,7})"')
_FORMULA = re.compile(
    rb"<(?:\w+:)?c ([^<>]*)>\s*<(?:\w+:)?f\b(?:[^<>]*/>|[^<]*<[^<>]*>)\s*(?:<(?:\w+:)?v>([^<]*))?"
)
_ESCAPE = re.compile(r"_x(00[01][0-9A-Fa-f]|005[Ff])_")

Rows = dict[int, list[str]]


def _cell_text(value: object) -> str:
    """Excel stores a carriage return as _x000D_, and other control characters likewise."""
    if isinstance(value, str) and "_x" in value:
        value = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), value)
    return cell_text(value)


def _column_index(letters: bytes) -> int:
    """A is 0, and AA is 26."""
    number = 0
    for letter in letters:
        number = 26 * number + letter - ord("A") + 1
    return number - 1


def _saved_values(name: str, sheet: Any) -> Rows:
    """Each row that holds anything, hidden or not."""
    sheet.reset_dimensions()  # some programs record them wrongly
    rows = {}
    size = 0
    for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
        cells = [_cell_text(value) for value in row]
        size += len(cells)
        if size > MAX_CELLS or number > MAX_LINES or any(cells[MAX_COLUMNS:]):
            raise InputError(f"{name}: more than the limit of {MAX_CELLS:,} cells or {MAX_COLUMNS:,} columns")
        if any(cells):
            rows[number] = cells[:MAX_COLUMNS]
    return rows


def _put(rows: Rows, number: int, column: int, text: str) -> None:
    if column < MAX_COLUMNS:
        cells = rows.setdefault(number, [])
        cells += [""] * (column + 1 - len(cells))
        cells[column] = text


def _mark_unsaved_formulas(rows: Rows, xml: bytes, awaits_calculation: bool) -> None:
    """A program that writes formulas without calculating them saves no value, or 0 for every one."""
    if b"f>" not in xml:
        return
    formulas = _FORMULA.findall(xml)
    zeros_are_stand_ins = awaits_calculation and all(value in (b"", b"0") for _, value in formulas)
    for attributes, value in formulas:
        gives_empty_text = b't="str"' in attributes
        address = re.search(rb'\br="([A-Z]{1,3})([0-9]{1,7})"', attributes)
        if address and (zeros_are_stand_ins if value else not gives_empty_text):
            _put(rows, int(address[2]), _column_index(address[1]), UNSAVED_FORMULA)


def _fill_merged_cells(rows: Rows, xml: bytes) -> list[Merge]:
    """Copy each merged cell down its first column, in the rows that hold anything."""
    merges = []
    last_row = max(rows, default=0)
    room = MAX_CELLS  # only a damaged sheet has merges that overlap
    for left, top, right, bottom in _MERGE.findall(xml):
        lines = range(int(top), min(int(bottom), last_row) + 1)
        column = _column_index(left)
        merges.append(Merge(lines, range(column, _column_index(right) + 1)))
        room -= len(lines)
        if room < 0:
            raise ValueError("merged cells overlap")
        text = Line(lines.start, rows.get(lines.start, [])).cell(column)
        for number in lines[1:]:
            if number in rows:
                _put(rows, number, column, text)
    return merges


def _candidates(name: str, book: Any, wanted: str | None) -> list[Any]:
    if wanted is None:
        return [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    sheets = [sheet for sheet in book.worksheets if sheet.title.casefold() == wanted.casefold()]
    if not sheets:
        names = listed([quoted(sheet.title) for sheet in book.worksheets])
        raise InputError(f"{name}: no sheet is named {quoted(wanted)}; the sheets are {names}")
    return sheets


def _read(name: str, archive: zipfile.ZipFile, book: Any, wanted: str | None) -> Grid:
    settings = archive.read("xl/workbook.xml") if "xl/workbook.xml" in archive.namelist() else b""
    if _STRICT_NAMESPACE in settings and not book.worksheets:
        raise InputError(
            f"{name}: this is a Strict Open XML file; save it as an ordinary workbook, or as .csv"
        )
    for sheet in _candidates(name, book, wanted):
        rows, xml = _saved_values(name, sheet), archive.read(sheet._worksheet_path)
        _mark_unsaved_formulas(rows, xml, b'fullCalcOnLoad="1"' in settings)
        if rows:
            merges = _fill_merged_cells(rows, xml)
            others = [other.title for other in book.worksheets if other is not sheet]
            lines = [Line(number, tuple(rows[number])) for number in sorted(rows)]
            title = f"{name} (sheet {quoted(sheet.title)})" if others else name
            return Grid(title, lines, merges=merges, sheet=sheet.title, other_sheets=others)
    return Grid(name, [])


def workbook_grid(name: str, data: bytes, sheet: str | None) -> Grid:
    """The named sheet, or else the first that holds anything."""
    try:
        import openpyxl
    except ImportError:
        raise InputError(f"{name}: {missing_extra('reading .xlsx', 'openpyxl', 'xlsx')}") from None
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(part.file_size for part in archive.infolist()) > _MAX_UNPACKED_BYTES:
            raise InputError(f"{name}: unpacks to more than the limit of {_MAX_UNPACKED_BYTES // 2**20} MB")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            return _read(name, archive, book, sheet)
    except (InputError, MemoryError):
        raise
    except Exception:  # a damaged workbook can raise nearly anything
        raise InputError(f"{name}: this is not an .xlsx workbook, or it is damaged") from None
