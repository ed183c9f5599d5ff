"""What one cell can hold: a number with either decimal mark, a range, a missing mark or an error."""

import math
import re
from collections.abc import Iterable

from fishcore.fortran.list_input import parse_real, plain_digits

LARGEST = 1e100
BLANKS = frozenset({"", "-", "--", "–", "—"})
MISSING = BLANKS | {"na", "nan", "n/a", "n.a.", "<na>", "null", "none", "nd", "n.d.", "missing", ".", "?"}
# What a worksheet's cell holds in place of a formula that was never calculated.
UNSAVED_FORMULA = "#FORMULA!"
# One thousand 234, or one and a bit?
AMBIGUOUS = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
RANGE = re.compile(
    r"([0-9]+(?:[.,][0-9]+)?) ?(?:[-–—/~～〜⊢├]|to|- ?<|\|-{1,3}|-{1,3}\|) ?([0-9]+(?:[.,][0-9]+)?)"
)
_INTERVAL = re.compile(r"[(\[]([0-9]+(?:\.[0-9]+)?), ?([0-9]+(?:\.[0-9]+)?)[)\]]")  # as R and pandas cut

# Excel's errors, in any language, end in ! or ?, apart from its ways of writing "not available".
_EXCEL_ERROR = re.compile(
    r"#(?:[¡¿]?[^\W\d_][\w/ .]{1,14}[!?]|N/?[ADBV]|I/T|SAKNAS|PUUTTUU|Н/Д|GETTING_DATA|#{2,})|Err:\d{3}",
    re.IGNORECASE,
)
_BELOW_LIMIT = re.compile(r"[<≤].{0,12}|b\.?d\.?l?\.?|lo[dq]", re.IGNORECASE)
_SPACED_THOUSANDS = re.compile(r"[+-]?[0-9]{1,3}(?:[ '][0-9]{3})+(?:[.,][0-9]*)?")
_OTHER_SIGNS = str.maketrans(
    {"’": "'", "\u066b": ".", "\u066c": " "}  # the last two are Arabic's decimal and thousands marks
    | dict.fromkeys("\xa0\u2007\u2009\u202f", " ")
    | dict.fromkeys("\u061c\u200b\u200e\u200f\u202a\u202b\u202c\ufeff", "")
)
_GROUPED = {
    # In India, 1,234,567 is written 12,34,567.
    "point": re.compile(r"[+-]?[1-9](?:[0-9]{0,2}(?:,[0-9]{3})+|[0-9]?(?:,[0-9]{2})+,[0-9]{3})(?:\.[0-9]*)?"),
    "comma": re.compile(r"[+-]?[1-9][0-9]{0,2}(?:\.[0-9]{3})+(?:,[0-9]*)?"),
}


class DeclaredMissing(str):
    """A word that --missing names. It keeps its spelling, for messages."""


def is_missing(cell: str) -> bool:
    """Whether the cell is empty, a dash, NA or the like."""
    return cell.casefold() in MISSING or type(cell) is DeclaredMissing


def is_excel_error(cell: str) -> bool:
    """Whether the cell is #NAME?, #N/A, #WERT! or the like, or an unsaved formula."""
    return cell[:1] in ("#", "E") and _EXCEL_ERROR.fullmatch(cell) is not None and not is_missing(cell)


def is_below_limit(cell: str) -> bool:
    """Whether the cell is <0.1, <LOD, BDL or the like."""
    return _BELOW_LIMIT.fullmatch(cell) is not None and not is_missing(cell)


def _in_ascii(cell: str) -> str:
    """With the digits and signs of any script as ours, and without the marks that cannot be seen."""
    cell = plain_digits(cell).translate(_OTHER_SIGNS)
    return "".join(str(int(each)) if each.isdecimal() else each for each in cell)


def parse(cell: str, decimal: str) -> float | None:
    """The cell's value if the decimal mark is a "point" or a "comma"."""
    cell = cell if cell.isascii() else _in_ascii(cell)
    if _SPACED_THOUSANDS.fullmatch(cell):
        cell = re.sub(r"[^0-9.,+-]", "", cell)
    elif _GROUPED[decimal].fullmatch(cell):
        cell = cell.replace("," if decimal == "point" else ".", "")
    if re.search("[0-9.,][+-]", cell):
        return None  # Fortran would read the class 30-31 as 30e-31
    return parse_real(cell.replace(",", ".") if decimal == "comma" else cell)


def is_number(cell: str) -> bool:
    """Whether the cell is a finite number with one decimal mark or the other."""
    try:
        return math.isfinite(float(cell)) and "_" not in cell
    except ValueError:
        if not cell or cell[0].isalpha():
            return False
        return parse(cell, "point") is not None or parse(cell, "comma") is not None


def stands_for_number(cell: str) -> bool:
    """Whether the cell is a number, or one that could not be measured or calculated."""
    return is_number(cell) or is_excel_error(cell) or is_below_limit(cell)


def is_value(cell: str) -> bool:
    """Whether the cell stands for a number, or is a class such as 20-22 or a season such as 1998/99."""
    return stands_for_number(cell) or RANGE.fullmatch(cell) is not None


def class_limits(cell: str) -> tuple[float, float] | None:
    """The ends of a class such as 20-22 or (20,22]."""
    match = RANGE.fullmatch(cell) or _INTERVAL.fullmatch(cell)
    if match is None or "/" in cell:
        return None
    lower, upper = (float(limit.replace(",", ".")) for limit in match.groups())
    return (lower, upper) if lower < upper else None


def is_text(cell: str) -> bool:
    """Whether the cell is neither a value nor a missing one."""
    return not is_missing(cell) and not is_value(cell)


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
