"""Results as CSV and JSON, for other programs to read."""

import csv
import io
import json
import math
import os
from collections.abc import Iterable, Mapping, Sequence

from fishcore.errors import without_controls

Cell = str | float | int | None

# A spreadsheet would run text that starts with one of these as a formula.
_FORMULA_SIGNS = ("=", "+", "-", "@")


def _csv_cell(value: Cell) -> str:
    if isinstance(value, str):
        text = without_controls(value).replace("\n", " ")
        return "'" + text if text.lstrip().startswith(_FORMULA_SIGNS) else text
    if value is None or not math.isfinite(value):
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
    if isinstance(value, dict):
        return {name: _plain(each) for name, each in value.items()}
    if hasattr(value, "tolist"):  # a numpy array or scalar, recognised without importing numpy
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value


def json_text(document: Mapping[str, object]) -> str:
    """Standard JSON, with arrays as lists and null for NaN and infinity."""
    return json.dumps(_plain(dict(document)), indent=2, allow_nan=False)
