"""Numbers as spreadsheets write them, with either decimal mark."""

import math
import re
from collections.abc import Iterable

from fishcore.fortran.list_input import parse_real, plain_digits

MISSING = frozenset(
    {
        "",
        "na",
        "nan",
        "n/a",
        "n.a.",
        "#n/a",
        "<na>",
        "null",
        "none",
        "nd",
        "n.d.",
        "missing",
        "-",
        "--",
        "–",
        "—",
    }
    | {".", "?", "#value!", "#div/0!", "#num!", "#ref!"}
)
LARGEST = 1e100

_SPACED_THOUSANDS = re.compile(r"[+-]?[0-9]{1,3}(?:[ '’\xa0\u202f][0-9]{3})+(?:[.,][0-9]*)?")
_GROUPED = {
    "point": re.compile(r"[+-]?[1-9][0-9]{0,2}(?:,[0-9]{3})+(?:\.[0-9]*)?"),
    "comma": re.compile(r"[+-]?[1-9][0-9]{0,2}(?:\.[0-9]{3})+(?:,[0-9]*)?"),
}
AMBIGUOUS = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")


def is_missing(cell: str) -> bool:
    return cell.casefold() in MISSING


def parse(cell: str, decimal: str) -> float | None:
    """The cell's value if the decimal mark is a "point" or a "comma"."""
    cell = plain_digits(cell)
    if _SPACED_THOUSANDS.fullmatch(cell):
        cell = re.sub(r"[^0-9.,+-]", "", cell)
    elif _GROUPED[decimal].fullmatch(cell):
        cell = cell.replace("," if decimal == "point" else ".", "")
    if re.search("[0-9.][+-]", cell):
        return None  # Fortran would read the class 30-31 as 30e-31
    return parse_real(cell.replace(",", ".") if decimal == "comma" else cell)


def is_number(cell: str) -> bool:
    try:
        return math.isfinite(float(cell)) and "_" not in cell
    except ValueError:
        return parse(cell, "point") is not None or parse(cell, "comma") is not None


def evident_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark that some cell proves. A comma outranks a point, which either style can read."""
    mark = None
    for cell in cells:
        if "," in cell:
            if not AMBIGUOUS.fullmatch(cell) and is_number(cell):
                return "comma" if parse(cell, "point") is None else "point"
        elif mark is None and "." in cell and not AMBIGUOUS.fullmatch(cell) and is_number(cell):
            mark = "comma" if cell.count(".") > 1 else "point"
    return mark
