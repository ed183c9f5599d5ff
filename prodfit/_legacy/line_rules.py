"""What one line of PRODFIT's input holds: in the original's fixed columns, or as people type it."""

import re

from fishcore.fortran.columns import Column, read_fields, split_fields
from fishcore.fortran.list_input import parse_real

Layout = tuple[Column, ...]

YEAR_COUNT = Column("NC (the number of years)", 3, "I")
OPTIONS = (
    Column("NDP (the data option)", 3, "I"),
    Column("NST (the starting-value option)", 3, "I"),
    Column("KK (the digits searched)", 3, "I"),
    Column("NPM (the decimals of m)", 3, "I"),
    Column("VL (the search limits)", 4),
    Column("XM (the starting m)", 4),
    Column("XS (0 to estimate m, 1 to fix it)", 4),
    Column("XW (0 unweighted, 1 weighted)", 4),
)
ROW = (Column("year", 2, "X"), Column("catch", 6), Column("effort", 6), Column("year classes", 10))
START = tuple(Column(label, 13, implied_decimals=6) for label in ("A", "B", "M", "sum of squares"))

FULL_ROW = 4  # numbers: year, catch, effort and year classes
SHORT_ROW = 3  # the same with one left out
_MOST_NUMBERS = 6  # enough to tell that a line has more than a row does
_SHORT_YEARS = range(200)  # a row number, or years since 1900
_CALENDAR_YEARS = range(1800, 2201)


def words(line: str) -> list[str]:
    """A typed line's words, with any decimal commas turned into points.

    "61; 17,0; 13,5" gives 61, 17.0 and 13.5, but "61,17,13" gives 61, 17 and 13.
    """
    has_other_separators = ";" in line or len(line.replace(", ", ",").split()) >= SHORT_ROW
    if has_other_separators:
        line = re.sub(r"(?<![^\s;])([+-]?\d*),(\d+)(?![^\s;])", r"\1.\2", line)
    return re.split(r"\s*[,;]\s*|\s+", line.strip())


def leading_numbers(line: str) -> list[float]:
    """The numbers before the first other word: "36 years, from 1961" gives 36."""
    numbers = []
    for word in words(line)[:_MOST_NUMBERS]:
        value = parse_real(word)
        if value is None:
            break
        numbers.append(value)
    return numbers


def is_year(value: float) -> bool:
    """Whether a number could label a row: 1, 61 and 1961 could, but 1.45 and 500 could not."""
    return value.is_integer() and (int(value) in _SHORT_YEARS or int(value) in _CALENDAR_YEARS)


def has_inner_blank(line: str, layout: Layout) -> bool:
    """Whether a field holds parts of two words. In "61 17 135" the catch's field is " 17 13"."""
    return any(" " in field.strip() for field in split_fields(line, layout))


def has_decimal_comma(line: str) -> bool:
    """Whether blanks part the values and commas are decimal marks, as in "61  17,0  13,5"."""
    if "," not in line or "." in line or ", " in line:
        return False
    return len(line.split()) >= SHORT_ROW and len(leading_numbers(line)) >= SHORT_ROW


def keeps_to_columns(line: str) -> bool:
    """Whether a row reads in its fixed columns, with no sign that it was typed without regard to them.

    "61  17.0  13.5    6." does. "61 17 135 6", "61  17,0  13,5" and "61,17,13,6" do not.
    """
    starts_a_comma_list = re.match(r"\d+,", line)
    if has_inner_blank(line, ROW) or has_decimal_comma(line) or starts_a_comma_list:
        return False
    return read_fields(line, ROW) is not None


def all_keep_to_columns(lines: list[str]) -> bool:
    """Whether rows were laid out for the Fortran: all keep to their columns, and one has a catch there.

    So "61  17.0  13.5    6." was, but not if the next row is "62 23 18.9 6".
    """
    if not all(map(keeps_to_columns, lines)):
        return False
    rows = filter(None, (read_fields(line, ROW) for line in lines))
    return any(catch != 0 for catch, _effort, _year_classes in rows)


def looks_like_row(line: str) -> bool:
    """Whether a line holds a year's data, typed ("1961 17 13.5") or packed ("61170000135000")."""
    if len(leading_numbers(line)) >= SHORT_ROW:
        return True
    values = read_fields(line, ROW)
    if values is None:
        return False
    catch, effort, _year_classes = values
    return min(catch, effort) > 0


def looks_like_starting_values(line: str) -> bool:
    """Whether a line has as many numbers as a row but no year, as in "1.45 -.006 2"."""
    numbers = leading_numbers(line)
    return len(numbers) >= SHORT_ROW and not is_year(numbers[0])


def is_heading(line: str) -> bool:
    """Whether a line has words and no digits, as in "year catch effort"."""
    return bool(line.strip()) and not re.search(r"\d", line) and read_fields(line, ROW) is None


def is_lone_number(line: str) -> bool:
    """Whether a line is one word that starts with a digit, as "0" and the mistyped "3b" are."""
    return len(line.split()) == 1 and line.strip()[0].isdigit()


def option_value(line: str, column: Column) -> float | None:
    """An option's value, or None if the line holds none.

    The fixed columns come first, as in the original. The first word is taken if it has a decimal comma
    ("0,25"), if the columns cannot be read ("5 digits"), or if blanks pushed it out of them ("    36").
    """
    first, *others = re.split(r"[\s;]+", line.strip())
    if column.kind == "F" and re.fullmatch(r"\d*,\d+", first):
        return parse_real(first.replace(",", "."))
    typed = parse_real(first.split(",")[0])
    if typed is not None and column.kind == "I" and not typed.is_integer():
        typed = None
    fields = read_fields(line, [column])
    if fields is None:
        could_be_a_row = len(leading_numbers(line)) >= SHORT_ROW
        return None if could_be_a_row else typed
    (in_columns,) = fields
    # After blank columns, a number with other words may be a comment on a zero; but NC is never zero.
    pushed_out = in_columns == 0 and line[:1].isspace() and (not others or column is YEAR_COUNT)
    return typed if typed and pushed_out else in_columns


def typed_row(line: str, averaged: bool) -> list[float] | None:
    """Catch, effort and year classes of a row typed with all its values, as in "1961 17 13.5 6".

    Data that are already averaged need no year classes.
    """
    numbers = leading_numbers(line)
    if averaged and len(numbers) == SHORT_ROW:
        numbers.append(0.0)
    if len(numbers) != FULL_ROW:
        return None
    year, *values = numbers
    return values if is_year(year) else None


def is_ambiguous_row(line: str) -> bool:
    """Whether a row outside its columns has two readings: "61 17 6" may lack any one of its values."""
    return len(leading_numbers(line)) == SHORT_ROW or has_decimal_comma(line)


def starting_values(line: str) -> list[float] | None:
    """A, B, M and a sum of squares, from their columns or typed, as in "1.45 -.006 2 1E10".

    A sum of squares that is left out is 0, as a blank field is.
    """
    in_columns = read_fields(line, START)
    if in_columns is None or has_inner_blank(line, START) or has_decimal_comma(line):
        typed = leading_numbers(line)
        if len(typed) == len(START):
            return typed
        if len(typed) == len(START) - 1:
            return [*typed, 0.0]
    return in_columns
