"""Decides a table's decimal mark."""

from collections.abc import Sequence
from typing import NamedTuple

from fishcore.tables.numbers import AMBIGUOUS, evident_mark


class DecimalMark(NamedTuple):
    """How to read a table's numbers."""

    mark: str | None  # "point" or "comma"; None if nothing shows it
    is_settled: bool = False  # so that a cell such as 1,234 needs no question
    is_guess: bool = False


def _has_points_for_thousands(cells: Sequence[str]) -> bool:
    """`716` beside `1.484`: whole numbers in the hundreds, and none above that but those with a point."""
    dotted = [cell for cell in cells if AMBIGUOUS.fullmatch(cell)]
    digits = [len(cell) for cell in cells if cell.isdigit()]
    return bool(dotted) and max(digits, default=0) == 3 and all(abs(float(cell)) < 100 for cell in dotted)


def decimal_mark(columns: Sequence[Sequence[str]], delimiter: str, given: str | None) -> DecimalMark:
    """The mark that the user gave, or that these columns of numbers show."""
    has_commas = any("," in "".join(cells) for cells in columns)
    if given:
        return DecimalMark(given, is_settled=True)
    if not has_commas and delimiter != ";":
        return DecimalMark(None)
    mark = evident_mark(cell for cells in columns for cell in cells)
    if mark is not None or delimiter != ";":
        return DecimalMark(mark)
    if has_commas:
        return DecimalMark("comma")
    # Where semicolons are usual, points mark thousands; but a program may have written the file.
    guess = "comma" if any(map(_has_points_for_thousands, columns)) else "point"
    return DecimalMark(guess, is_settled=True, is_guess=True)
