"""Opens a table, whatever kind of file or object holds it."""

import os
import sys
from collections.abc import Callable
from typing import cast

from fishcore.errors import InputError
from fishcore.files.text import STANDARD_INPUT, Text, decode, read_bytes, read_stream, require_file
from fishcore.tables.cells.frames import NamedColumns, frame_grid
from fishcore.tables.cells.grid import Grid, LimitError
from fishcore.tables.options import TableOptions

# What a user may give as a table: a path, a DataFrame, a dict of columns or a structured array.
TableSource = str | os.PathLike[str] | NamedColumns
# Text is not cut into cells at once, because it may turn out to be a legacy data file.
Source = Text | Grid

_OLD_WORKBOOK, _WORKBOOK = b"\xd0\xcf\x11\xe0", b"PK\x03\x04"


def path_of(source: TableSource | None) -> str | None:
    """The path, if the source is one."""
    return os.fsdecode(source) if isinstance(source, str | bytes | os.PathLike) else None


def read_source(source: TableSource, options: TableOptions, name: str = "<table>") -> Source:
    """A text file's lines, or a workbook's or a frame's cells. Messages call a frame by `name`."""
    path = path_of(source)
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
    if data.startswith(_OLD_WORKBOOK):
        raise InputError(f"{name}: this is an old .xls or a protected workbook; save it as .xlsx or .csv")
    if data.startswith(_WORKBOOK):
        from fishcore.tables.cells.workbook import workbook_grid

        return workbook_grid(name, data, options.sheets[-1] if options.sheets else None)
    return decode(data, name, options.encoding)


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
