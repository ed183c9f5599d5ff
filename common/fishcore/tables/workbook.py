"""Reads a worksheet of an .xlsx file, through the optional openpyxl."""

import datetime
import io
import warnings
import zipfile
from typing import Any

from fishcore.errors import InputError, listed, missing_extra, quoted
from fishcore.files.text import MAX_LINES
from fishcore.tables.grid import MAX_CELLS, MAX_COLUMNS, Grid, Line

_MAX_UNPACKED_BYTES = 512 * 2**20


def _cell_text(value: object) -> str:
    if isinstance(value, float):
        # The exponent keeps 1.234 from being taken for a thousand and more.
        text = repr(value).removesuffix(".0")
        return text + "e0" if text[-4:-3] == "." and "e" not in text else text
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return "" if value is None else str(value).strip()


def _lines(name: str, sheet: Any) -> list[Line]:
    sheet.reset_dimensions()  # some programs record them wrongly
    lines = []
    size = 0
    for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
        cells = [_cell_text(value) for value in row]
        size += len(cells)
        if size > MAX_CELLS or number > MAX_LINES or any(cells[MAX_COLUMNS:]):
            raise InputError(f"{name}: more than the limit of {MAX_CELLS:,} cells or {MAX_COLUMNS:,} columns")
        if any(cells):
            lines.append(Line(number, cells[:MAX_COLUMNS]))
    return lines


def _read(name: str, book: Any, wanted: str | None) -> Grid:
    sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    if wanted is not None:
        sheets = [sheet for sheet in book.worksheets if sheet.title.casefold() == wanted.casefold()]
        if not sheets:
            names = listed([quoted(sheet.title) for sheet in book.worksheets])
            raise InputError(f"{name}: no sheet is named {quoted(wanted)}; the sheets are {names}")
    for sheet in sheets:
        if lines := _lines(name, sheet):
            return Grid(name if len(book.worksheets) == 1 else f"{name} (sheet {quoted(sheet.title)})", lines)
    return Grid(name, [])


def workbook_grid(name: str, data: bytes, sheet: str | None) -> Grid:
    """The named sheet, or else the first that holds anything."""
    try:
        import openpyxl
    except ImportError:
        raise InputError(f"{name}: {missing_extra('reading .xlsx', 'openpyxl', 'xlsx')}") from None
    try:
        if sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist()) > _MAX_UNPACKED_BYTES:
            raise InputError(f"{name}: unpacks to more than the limit of {_MAX_UNPACKED_BYTES // 2**20} MB")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            return _read(
                name, openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True), sheet
            )
    except (InputError, MemoryError):
        raise
    except Exception:  # a damaged workbook can raise nearly anything
        raise InputError(f"{name}: this is not an .xlsx workbook, or it is damaged") from None
