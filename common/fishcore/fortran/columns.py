"""Fixed-column input: READ with I, F, E and X descriptors."""

from collections.abc import Sequence
from typing import NamedTuple

from fishcore.errors import InputError, place, printable
from fishcore.fortran.list_input import parse_real


class Column(NamedTuple):
    label: str
    width: int
    kind: str = "F"  # "F" also stands for E; "I" is a whole number; "X" is skipped
    implied_decimals: int = 0


def split_fields(line: str, layout: Sequence[Column]) -> list[str]:
    """The text of each column that is read. A comma ends a field early, and a short line is padded."""
    fields = []
    position = 0
    for column in layout:
        field = line[position : position + column.width]
        if column.kind != "X" and "," in field:
            field = field[: field.index(",")]
            position += len(field) + 1
        else:
            position += column.width
        if column.kind != "X":
            fields.append(field)
    return fields


def read_fields(line: str, layout: Sequence[Column]) -> list[float] | None:
    """The values on a line, or None if one cannot be read. Blanks are ignored; a blank field is zero."""
    values = []
    for field, column in zip(split_fields(line, layout), (c for c in layout if c.kind != "X")):
        digits = field.replace(" ", "")
        if digits in ("", ".", "+", "-") and (column.kind == "F" or not digits):
            digits = "0"
        value = parse_real(digits, column.implied_decimals)
        if value is None or (column.kind == "I" and not digits.lstrip("+-").isdigit()):
            return None
        values.append(value)
    return values


def layout_error(name: str, number: int, line: str, layout: Sequence[Column], cause: str) -> InputError:
    """An error that shows the expected columns above the user's line."""
    spans = []
    start = 1
    for column in layout:
        if column.kind != "X":
            spans.append(f"{column.label} in columns {start}-{start + column.width - 1}")
        start += column.width
    ruler = "".join(
        "." * column.width if column.kind == "X" else column.label[0].upper() * column.width
        for column in layout
    )
    return InputError(
        f"{place(name, number)}: {cause}; expected {', '.join(spans)}\n"
        f"  expected: {ruler}\n"
        f"  found:    {printable(line[:80])}"
    )
