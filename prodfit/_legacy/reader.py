"""PRODFIT's input file, line after line: a title, nine options, the years and perhaps starting values.

`line_rules` says what a single line holds. The rules here are those that need its neighbours too.
"""

import math
import re

from fishcore.errors import InputError, place, quoted
from fishcore.files.text import Text
from fishcore.fortran.arithmetic import single
from fishcore.fortran.columns import Column, layout_error, read_fields
from prodfit._legacy import line_rules as rules
from prodfit._legacy.data_set import MAX_YEARS, DataSet, StartingValues, Year
from prodfit._legacy.line_rules import OPTIONS, ROW, START, YEAR_COUNT

__all__ = ["MAX_YEARS", "DataSet", "Year", "read_data_sets"]

_TITLE_WIDTH = 80  # the Fortran's 20A4
_MOST_EXTRA_TITLE_LINES = 20  # more text than this is no title
_LINES_BEFORE_THE_YEARS = 10  # a title and nine options, so fewer lines cannot be a data set
_LINES_SEARCHED_FOR_A_ROW = 5  # how far past their count the years are taken to run on
_LARGEST_OPTION = 1e6  # no option means anything above this
_NO_BREAK_SPACES = re.compile("[\xa0\u2007\u202f]")  # from word processors and web pages


class _Lines:
    """The file's lines, and how far they have been read."""

    def __init__(self, text: Text, warnings: list[str]) -> None:
        self.text = text
        self.taken = 0  # also the number of the line last taken
        self._warnings = warnings
        filled = (number for number, line in enumerate(text.lines, 1) if line.strip(" \t\xa0,;"))
        self._last_filled = max(filled, default=0)

    @property
    def left(self) -> int:
        """How many lines remain, not counting empty ones at the end."""
        return self._last_filled - self.taken

    def ahead(self, offset: int) -> str:
        """A line that is still to be taken: 0 is the next. Past the end of the file it is blank."""
        index = self.taken + offset
        return _NO_BREAK_SPACES.sub(" ", self.text.lines[index]) if index < len(self.text.lines) else ""

    def take(self, what: str) -> str:
        """The next line, which should hold `what`."""
        if self.taken >= len(self.text.lines):
            raise InputError(f"{self.place(self.taken + 1)}: the file ends before {what}")
        line = self.ahead(0)
        self.taken += 1
        return line

    def place(self, number: int) -> str:
        return place(self.text.name, number)

    def warn(self, number: int, message: str) -> None:
        self._warnings.append(f"{self.place(number)}: {message}")


def read_data_sets(text: Text, warnings: list[str]) -> list[DataSet]:
    """Every data set in the file. Each guess that was needed is added to `warnings`."""
    lines = _Lines(text, warnings)
    if not lines.left:
        raise InputError(f"{lines.place(1)}: the file is empty")
    data_sets = [_read_data_set(lines)]
    while lines.left > 0:
        if _row_stands_for_title(lines):
            last = data_sets[-1]
            raise InputError(
                f"{lines.place(lines.taken + 1)}: a data row stands where a title should; "
                f"the data set at line {last.line} says that it has {len(last.years)} years"
            )
        if _only_a_note_is_left(lines):
            lines.warn(lines.taken + 1, "the text after the last data set was ignored")
            break
        data_sets.append(_read_data_set(lines))
    return data_sets


def _row_stands_for_title(lines: _Lines) -> bool:
    """Whether the years run on past their count, as when NC says 35 and there are 36."""
    return rules.looks_like_row(lines.ahead(0)) and rules.option_value(lines.ahead(1), YEAR_COUNT) is None


def _only_a_note_is_left(lines: _Lines) -> bool:
    """Whether the rest is a few lines of words, such as "END" or "Source: ICCAT"."""
    if lines.left >= _LINES_BEFORE_THE_YEARS:
        return False
    return not any(rules.leading_numbers(lines.ahead(offset)) for offset in range(lines.left))


def _read_data_set(lines: _Lines) -> DataSet:
    first_line = lines.taken + 1
    title = _read_title(lines)
    count_number, count_line = lines.taken + 1, lines.ahead(0)
    count = int(_read_option(lines, YEAR_COUNT))
    options = [_read_option(lines, column) for column in OPTIONS]
    data_option, start_option, digits, m_decimals, limits, m, m_fixed, weighted = options
    count = _count_that_was_meant(lines, count, count_line)
    if not 0 < count <= MAX_YEARS:
        cause = f"the number of years must be between 1 and {MAX_YEARS:,}"
        raise layout_error(lines.text.name, count_number, count_line, [YEAR_COUNT], cause)
    averaged = data_option > 0
    years = _read_years(lines, count, averaged)
    return DataSet(
        line=first_line,
        title=title,
        years=years,
        averaged=averaged,
        digits=int(digits),
        m_decimals=int(m_decimals),
        limits=limits,
        m=m,
        m_fixed=m_fixed,
        weighted=weighted,
        start=_read_starting_values(lines) if start_option > 0 else None,
    )


def _read_title(lines: _Lines) -> str:
    """The title: the first line that is not blank, when several stand above the number of years."""
    first = lines.taken
    lines.take("the title")
    lines.taken += _extra_title_lines(lines)
    candidates = lines.text.lines[first : lines.taken]  # as typed, since the listing echoes the bytes
    title, *dropped = [line for line in candidates if line.strip()] or candidates[:1]
    if dropped:
        lines.warn(first + 1, f"only the first title line, {quoted(title.strip())}, is listed")
    return lines.text.as_bytes(title, _TITLE_WIDTH)


def _extra_title_lines(lines: _Lines) -> int:
    """How many lines, such as a subtitle or a blank, stand between the title and the number of years.

    They count only if the nine options then end where the rows begin, and none could be an option itself.
    """
    most = min(lines.left, _MOST_EXTRA_TITLE_LINES)
    extra = 0
    while extra < most and not rules.option_value(lines.ahead(extra), YEAR_COUNT):
        extra += 1
    if not extra or any(rules.is_lone_number(lines.ahead(offset)) for offset in range(extra)):
        return 0
    last_option = lines.ahead(extra + len(OPTIONS))
    if rules.option_value(last_option, OPTIONS[-1]) is None or rules.looks_like_row(last_option):
        return 0
    return extra


def _read_option(lines: _Lines, column: Column) -> float:
    line = lines.take(column.label)
    value = rules.option_value(line, column)
    if value is None or abs(value) > _LARGEST_OPTION:
        raise layout_error(lines.text.name, lines.taken, line, [column], "this option cannot be read")
    return value


def _count_that_was_meant(lines: _Lines, count: int, count_line: str) -> int:
    """The number of years, if it ran past column 3: "  36" reads as 3, but 36 rows follow."""
    numbers = rules.leading_numbers(count_line)
    if not numbers or not count < numbers[0] <= MAX_YEARS:
        return count
    typed = int(numbers[0])
    first_unread, last = lines.ahead(count), lines.ahead(typed - 1)
    return typed if rules.looks_like_row(first_unread) and rules.looks_like_row(last) else count


def _blank_lines_are_spacing(lines: _Lines, count: int) -> bool:
    """Whether the rows run on past `count` lines, as in a double-spaced file.

    If they do not, a blank line among them is a year without data, as it is in the original.
    """
    if rules.looks_like_starting_values(lines.ahead(count)):
        return False
    for offset in range(count, min(count + _LINES_SEARCHED_FOR_A_ROW, lines.left)):
        if lines.ahead(offset).strip():
            return rules.looks_like_row(lines.ahead(offset))
    return False


def _read_years(lines: _Lines, count: int, averaged: bool) -> list[Year]:
    skip_blanks = _blank_lines_are_spacing(lines, count)
    rows: dict[int, str] = {}  # by line number
    while len(rows) < count:
        line = lines.take(f"year {len(rows) + 1} of {count}")
        if not rows and rules.is_heading(line):
            continue
        if skip_blanks and not line.strip(" \t,;"):
            continue
        rows[lines.taken] = line
    fixed_columns = rules.all_keep_to_columns(list(rows.values()))
    years = []
    for number, line in rows.items():
        values = None if fixed_columns else rules.typed_row(line, averaged)
        if values is None:
            label, values = line[: ROW[0].width], _row_in_columns(lines, number, line)
        else:
            label = rules.words(line)[0]
        _require_single_precision(lines, number, values)
        years.append(Year(number, label.strip(), *values))
    return years


def _row_in_columns(lines: _Lines, number: int, line: str) -> list[float]:
    """Catch, effort and year classes as the original reads them, unless that is plainly not meant."""
    values = read_fields(line, ROW)
    if values is None:
        raise layout_error(lines.text.name, number, line, ROW, "this row cannot be read")
    if not rules.keeps_to_columns(line):
        if rules.is_ambiguous_row(line):
            cause = "the values are not in their columns, and without all four the row is ambiguous"
            raise layout_error(lines.text.name, number, line, ROW, cause)
        shown = ", ".join(f"{value:g}" for value in values)
        lines.warn(number, f"a blank inside a field is ignored, so this row reads as {shown}")
    return values


def _read_starting_values(lines: _Lines) -> StartingValues:
    line = lines.take("the starting values")
    values = rules.starting_values(line)
    if values is None:
        raise layout_error(lines.text.name, lines.taken, line, START, "the starting values cannot be read")
    _require_single_precision(lines, lines.taken, values)
    return StartingValues(*values)


def _require_single_precision(lines: _Lines, number: int, values: list[float]) -> None:
    if any(math.isinf(single(value)) for value in values):
        raise InputError(f"{lines.place(number)}: a value is too large for PRODFIT's single precision")
