"""Results as CSV and JSON, for other programs to read."""

import csv
import io
import json
import math
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from fishcore.errors import without_controls
from fishcore.extras import missing_extra

if TYPE_CHECKING:
    import pandas

Cell = str | float | int | None

# A spreadsheet would run text that starts with one of these as a formula.
_FORMULA_SIGNS = ("=", "+", "-", "@")


def _is_empty(value: Cell) -> bool:
    return value is None or (not isinstance(value, str) and not math.isfinite(value))


def _csv_cell(value: Cell) -> str:
    if isinstance(value, str):
        text = without_controls(value).replace("\n", " ")
        return "'" + text if text.lstrip().startswith(_FORMULA_SIGNS) else text
    if value is None or _is_empty(value):
        return ""
    return f"{value + 0.0:.12g}"  # adding zero drops the sign of -0.0


def csv_bytes(rows: Iterable[Sequence[Cell]]) -> bytes:
    """A whole CSV file. Numbers have 12 significant digits, a missing one is empty, and text stays text."""
    stream = io.StringIO()
    csv.writer(stream, lineterminator=os.linesep).writerows(map(_csv_cell, row) for row in rows)
    text = stream.getvalue()
    # Without the byte-order mark, Excel reads UTF-8 as its own code page.
    return text.encode("ascii" if text.isascii() else "utf-8-sig", "replace")


def _plain(value: object) -> object:
    """The value in JSON's own types."""
    if isinstance(value, str):
        return str(value)  # a Message is a str, and more
    if isinstance(value, Mapping):
        return {str(name): _plain(each) for name, each in value.items()}
    if hasattr(value, "tolist"):  # a numpy array or scalar, recognised without importing numpy
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value


def plain_document(document: Mapping[str, object]) -> dict[str, object]:
    """A copy with arrays as lists, and None for NaN and infinity."""
    return {name: _plain(value) for name, value in document.items()}


def json_text(document: Mapping[str, object]) -> str:
    """Standard JSON, with arrays as lists and null for NaN and infinity."""
    return json.dumps(plain_document(document), indent=2, allow_nan=False)


def data_frame(rows: Iterable[Sequence[Cell]]) -> "pandas.DataFrame":
    """The rows of a CSV file, header first, with every digit kept and NaN for an empty cell."""
    try:
        import pandas
    except ImportError:
        raise ImportError(missing_extra("to_frame()", "pandas", "frames")) from None
    header, *body = rows
    cells = [[math.nan if _is_empty(cell) else cell for cell in row] for row in body]
    return pandas.DataFrame(cells, columns=list(header))
