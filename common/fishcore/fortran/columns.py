"""Fixed-column input: READ with I, F, E and X descriptors."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from fishcore.errors import InputError, place, printable
from fishcore.fortran.list_input import parse_real

_CARD_WIDTH = 80  # no layout reaches beyond a punched card


class Column(NamedTuple):
    """One field of a fixed-column line. `label` is what an error calls it."""

    label: str
    width: int
    kind: Literal["F", "I", "X"] = "F"  # "F" also stands for E; "I" is a whole number; "X" is skipped
    implied_decimals: int = 0  # the d of Fw.d, which applies when no point is typed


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
    columns_read = [column for column in layout if column.kind != "X"]
    values = []
    for field, column in zip(split_fields(line, layout), columns_read):
        digits = field.replace(" ", "")
        if not digits or (column.kind == "F" and digits in (".", "+", "-")):
            digits = "0"
        value = parse_real(digits, column.implied_decimals)
        if value is None or (column.kind == "I" and not digits.lstrip("+-").isdigit()):
            return None
        values.append(value)
    return values


def layout_error(name: str, number: int, line: str, layout: Sequence[Column], cause: str) -> InputError:
    """An error that shows the expected columns above the user's line."""
    spans = []
    ruler = ""
    for column in layout:
        if column.kind == "X":
            ruler += "." * column.width
        else:
            spans.append(f"{column.label} in columns {len(ruler) + 1}-{len(ruler) + column.width}")
            ruler += column.label[0].upper() * column.width
    return InputError(
        f"{place(name, number)}: {cause}; expected {', '.join(spans)}\n"
        f"  expected: {ruler}\n"
        f"  found:    {printable(line[:_CARD_WIDTH])}"
    )
