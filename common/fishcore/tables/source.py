"""Opens a table's file, whatever kind it is."""

import sys

from fishcore.errors import InputError
from fishcore.files.text import STANDARD_INPUT, Text, decode, read_bytes, read_stream, require_file
from fishcore.tables.grid import Grid
from fishcore.tables.options import TableOptions


def read_source(path: str, options: TableOptions) -> Text | Grid:
    """A text file's lines, or a workbook's cells. `-` is standard input."""
    if path != "-":
        name = require_file(path)
        data = read_bytes(name)
    elif sys.stdin is None or sys.stdin.isatty():
        raise InputError("'-' reads a table from standard input, but nothing is piped in")
    else:
        name, data = STANDARD_INPUT, read_stream(sys.stdin.buffer, STANDARD_INPUT)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{name}: this is an old .xls or a protected workbook; save it as .xlsx or .csv")
    if data.startswith(b"PK\x03\x04"):
        from fishcore.tables.workbook import workbook_grid

        return workbook_grid(name, data, options.sheet)
    return decode(data, name, options.encoding)
