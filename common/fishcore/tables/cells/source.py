"""Opens a table, whatever kind of file or object holds it."""

import codecs
import os
import re
import sys
from collections.abc import Callable
from typing import cast

from fishcore.advice import option, remedy
from fishcore.errors import InputError, listed, quoted
from fishcore.files.text import STANDARD_INPUT, Text, decode, read_bytes, read_stream, require_file
from fishcore.tables.cells.delimited import cut_again
from fishcore.tables.cells.frames import NamedColumns, frame_grid
from fishcore.tables.cells.grid import Grid, LimitError
from fishcore.tables.options import TableOptions

# What a user may give as a table: a path, a DataFrame, a dict of columns or a structured array.
TableSource = str | os.PathLike[str] | NamedColumns
# Text is not cut into cells at once, because it may turn out to be a legacy data file.
Source = Text | Grid

_WORKBOOK = b"PK\x03\x04"
_UNREADABLE = {
    "an old .xls or a protected workbook": rb"\xd0\xcf\x11\xe0",
    "an OpenDocument file": rb"(?s)PK\x03\x04.{26}mimetypeapplication/vnd\.oasis",
    "a web page or an XML file": rb"(?i)(?:\xef\xbb\xbf)?\s{0,20}<(?:!doctype|html|table|\?xml)[ >]",
    "a PDF file": rb"%PDF-",
}
_BYTE_ORDER_MARKS = {codecs.BOM_UTF8: "UTF-8", codecs.BOM_UTF16_LE: "UTF-16", codecs.BOM_UTF16_BE: "UTF-16"}


def path_of(source: TableSource | None) -> str | None:
    """The path, if the source is one."""
    return os.fsdecode(source) if isinstance(source, str | bytes | os.PathLike) else None


def read_source(source: TableSource, options: TableOptions, name: str = "<table>") -> Source:
    """A text file's lines, or a workbook's or a frame's cells. Messages call a frame by `name`."""
    path = path_of(source)
    if options.encoding:
        _codec(options.encoding)
    return frame_grid(cast(NamedColumns, source), name) if path is None else _read_file(path, options)


def _read_file(path: str, options: TableOptions) -> Source:
    """`-` is standard input."""
    if path != "-":
        name = require_file(path)
        data = read_bytes(name)
    elif sys.stdin is None or sys.stdin.isatty():
        raise InputError("'-' reads a table from standard input, but nothing is piped in")
    else:
        name, data = STANDARD_INPUT, read_stream(sys.stdin.buffer, STANDARD_INPUT)
    for kind, opening in _UNREADABLE.items():
        if re.match(opening, data):
            raise InputError(f"{name}: this is {kind}; save it as .xlsx or .csv")
    if data.startswith(_WORKBOOK):
        from fishcore.tables.cells.workbook import workbook_grid

        return cut_again(workbook_grid(name, data, options.sheets[-1] if options.sheets else None))
    _refuse_contradicted_encoding(name, data, options.encoding)
    return decode(data, name, options.encoding)


def _refuse_contradicted_encoding(name: str, data: bytes, encoding: str | None) -> None:
    """A byte-order mark settles the encoding, and any other would garble the file."""
    marked = next((each for mark, each in _BYTE_ORDER_MARKS.items() if data.startswith(mark)), None)
    if encoding and marked and not _codec(encoding).startswith("utf"):
        cause = f"the file is marked as {marked}, so it is not {quoted(encoding)}"
        raise InputError(f"{name}: {cause}; leave out " + option("--encoding"))


def _codec(encoding: str) -> str:
    try:
        return codecs.lookup(encoding).name
    except (LookupError, ValueError):
        cause = f": unknown encoding {quoted(encoding)}; give a name such as utf-8 or cp1251"
        raise InputError(option("--encoding") + cause) from None


def sheet_advice(grid: Grid, options: TableOptions) -> str:
    """The end of an error about a worksheet that the user did not choose, if there are others."""
    if not grid.other_sheets or options.sheets:
        return ""
    others = f". The workbook's other sheets are {listed([*map(quoted, grid.other_sheets)])}; choose "
    if options.has_two_tables:
        return others + "one for each table, with " + option("--sheet", "NAME")
    return others + "one, as with " + remedy("--sheet", grid.other_sheets[0])


def refuse_early(source: Source, rows: int, read: Callable[[Source], object]) -> None:
    """Try `read` on the start of a long file, in case that is already past a limit of about `rows`."""
    enough = rows + rows // 4 + 100
    if isinstance(source, Text) and len(source.lines) > 2 * enough:
        try:
            read(source._replace(lines=source.lines[:enough]))
        except LimitError:
            raise
        except InputError:
            pass  # any other fault is judged on the whole file
