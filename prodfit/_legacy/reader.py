"""PRODFIT's input file: fixed columns as the original reads them, or values as people type them."""

import re
from typing import NamedTuple

from fishcore.errors import InputError, place, quoted
from fishcore.files.text import Text
from fishcore.fortran.arithmetic import single
from fishcore.fortran.columns import Column, layout_error, read_fields, split_fields
from fishcore.fortran.list_input import parse_real

MAX_YEARS = 10_000

_ROW = (Column("year", 2, "X"), Column("catch", 6), Column("effort", 6), Column("year classes", 10))
_START = tuple(Column(label, 13, implied_decimals=6) for label in ("A", "B", "M", "sum of squares"))
_YEARS = Column("NC (the number of years)", 3, "I")
_OPTIONS = (
    Column("NDP (the data option)", 3, "I"),
    Column("NST (the starting-value option)", 3, "I"),
    Column("KK (the digits searched)", 3, "I"),
    Column("NPM (the decimals of m)", 3, "I"),
    Column("VL (the search limits)", 4),
    Column("XM (the starting m)", 4),
    Column("XS (0 to estimate m, 1 to fix it)", 4),
    Column("XW (0 unweighted, 1 weighted)", 4),
)


class Year(NamedTuple):
    line: int
    label: str
    catch: float  # CPUE when the data are already averaged
    effort: float
    year_classes: float


class DataSet(NamedTuple):
    """Values are as typed; the legacy run rounds them to single precision."""

    line: int
    title: str
    years: list[Year]
    averaged: bool
    digits: int
    m_decimals: int
    limits: float
    m: float
    m_fixed: float  # XS and XW enter the arithmetic, so they stay numbers
    weighted: float
    start: list[float] | None  # A, B, M and a sum of squares


def _words(line: str) -> list[str]:
    """A typed line's words, with any decimal commas turned into points."""
    if ";" in line or len(line.replace(", ", ",").split()) > 2:
        line = re.sub(r"(?<![^\s;])([+-]?\d*),(\d+)(?![^\s;])", r"\1.\2", line)
    return re.split(r"\s*[,;]\s*|\s+", line.strip())


def _leading_numbers(line: str) -> list[float]:
    numbers = []
    for word in _words(line)[:6]:
        if (value := parse_real(word)) is None:
            break
        numbers.append(value)
    return numbers


def _has_inner_blank(line: str, layout: tuple[Column, ...]) -> bool:
    return any(" " in field.strip() for field in split_fields(line, layout))


def _looks_like_row(line: str) -> bool:
    if len(_leading_numbers(line)) >= 3:
        return True
    values = read_fields(line, _ROW)
    return values is not None and min(values[:2]) > 0


class _Reader:
    def __init__(self, text: Text, warnings: list[str]) -> None:
        self._text = text
        self._name = text.name
        self._warnings = warnings
        self._next = 0
        self._end = max((i for i, line in enumerate(text.lines, 1) if line.strip(" \t\xa0,;")), default=0)

    def _line(self, index: int) -> str:
        lines = self._text.lines
        return re.sub("[\xa0\u2007\u202f]", " ", lines[index]) if index < len(lines) else ""

    def _take(self, what: str) -> str:
        if self._next >= len(self._text.lines):
            raise InputError(f"{place(self._name, self._next + 1)}: the file ends before {what}")
        self._next += 1
        return self._line(self._next - 1)

    def _warn(self, message: str, line: int | None = None) -> None:
        self._warnings.append(f"{place(self._name, line or self._next)}: {message}")

    def data_sets(self) -> list[DataSet]:
        sets: list[DataSet] = []
        while self._next < self._end:
            if (
                sets
                and _looks_like_row(self._line(self._next))
                and self._option(self._next + 1, _YEARS) is None
            ):
                raise InputError(
                    f"{place(self._name, self._next + 1)}: a data row stands where a title should; "
                    f"the data set at line {sets[-1].line} says that it has {len(sets[-1].years)} years"
                )
            rest = range(self._next, self._end)
            if sets and len(rest) < 10 and not any(_leading_numbers(self._line(index)) for index in rest):
                self._warn("the text after the last data set was ignored", self._next + 1)
                break
            sets.append(self._data_set())
        if not sets:
            raise InputError(f"{place(self._name, 1)}: the file is empty")
        return sets

    def _data_set(self) -> DataSet:
        first_line = self._next + 1
        title = self._title()
        count_line = self._next
        count = int(self._take_option(_YEARS))
        averaged, has_start, digits, m_decimals, *settings = (self._take_option(each) for each in _OPTIONS)
        typed_count = next(iter(_leading_numbers(self._line(count_line))), 0.0)
        if typed_count > MAX_YEARS and count <= 0:
            count = int(min(typed_count, 1e9))
        if count < typed_count <= MAX_YEARS and all(
            _looks_like_row(self._line(self._next + index)) for index in (count, int(typed_count) - 1)
        ):
            count = int(typed_count)  # the number ran past column 3
        if not 0 < count <= MAX_YEARS:
            cause = f"the number of years must be between 1 and {MAX_YEARS:,}"
            raise layout_error(self._name, count_line + 1, self._line(count_line), [_YEARS], cause)
        years = self._years(count, averaged > 0)
        start = self._start() if has_start > 0 else None
        limits, m, m_fixed, weighted = settings
        return DataSet(
            first_line,
            title,
            years,
            averaged > 0,
            int(digits),
            int(m_decimals),
            limits,
            m,
            m_fixed,
            weighted,
            start,
        )

    def _title(self) -> str:
        """The first line that is not blank, when several stand above the number of years."""
        title = self._text.lines[self._next]
        self._next += 1
        following = self._next
        while following < min(self._end, self._next + 20) and not self._option(following, _YEARS):
            following += 1
        # Skip them only if the nine options then end where the rows begin.
        if following > self._next and self._option(following + 8, _OPTIONS[-1]) is not None:
            extra = [line for line in self._text.lines[self._next : following] if line.strip()]
            if any(line.strip()[0].isdigit() and len(line.split()) == 1 for line in extra) or _looks_like_row(
                self._line(following + 8)
            ):
                return self._text.as_bytes(title, 80)
            title, *extra = [title, *extra] if title.strip() or not extra else extra
            if extra:
                self._warn(f"only the first title line, {quoted(title.strip())}, is listed")
            self._next = following
        return self._text.as_bytes(title, 80)

    def _option(self, index: int, column: Column) -> float | None:
        line = self._line(index)
        words = re.split(r"[\s;]+", line.strip())
        if column.kind == "F" and re.fullmatch(r"\d*,\d+", words[0]):
            return parse_real(words[0].replace(",", "."))
        typed = parse_real(words[0].split(",")[0])
        if typed is not None and column.kind == "I" and not typed.is_integer():
            typed = None
        fixed = read_fields(line, [column])
        if fixed is None:
            return typed if len(_leading_numbers(line)) < 3 else None
        pushed_out = fixed[0] == 0 and line[:1].isspace() and (len(words) == 1 or column is _YEARS)
        return typed if typed and pushed_out else fixed[0]

    def _take_option(self, column: Column) -> float:
        line = self._take(column.label)
        value = self._option(self._next - 1, column)
        if value is None or abs(value) > 1e6:
            raise layout_error(self._name, self._next, line, [column], "this option cannot be read")
        return value

    def _years(self, count: int, averaged: bool) -> list[Year]:
        # A blank line is a year without data, unless the years then run on past their count.
        block = [self._line(self._next + index) for index in range(count + 1)]
        skip_blanks = _looks_like_row(next(filter(str.strip, map(self._line, self._after(count))), ""))
        if (
            skip_blanks
            and len(_leading_numbers(block[-1])) >= 3
            and not _is_year(_leading_numbers(block[-1])[0])
        ):
            skip_blanks = False  # that line holds starting values
        rows: list[tuple[int, str]] = []
        while len(rows) < count:
            line = self._take(f"year {len(rows) + 1} of {count}")
            heading = (
                not rows and line.strip() and not re.search(r"\d", line) and read_fields(line, _ROW) is None
            )
            if not heading and (line.strip(" \t,;") or not skip_blanks):
                rows.append((self._next, line))
        in_columns = [_in_columns(line) for _, line in rows]
        all_fixed = all(values is not None for values in in_columns) and any(v and v[0] for v in in_columns)
        return [self._year(number, line, averaged, all_fixed) for number, line in rows]

    def _after(self, count: int) -> range:
        return range(self._next + count, min(self._next + count + 5, self._end))

    def _year(self, number: int, line: str, averaged: bool, all_fixed: bool) -> Year:
        typed = _leading_numbers(line)
        values = read_fields(line, _ROW)
        label = line[:2]
        is_typed = (len(typed) == 4 or (averaged and len(typed) == 3)) and _is_year(typed[0])
        if is_typed and not all_fixed:
            label, values = _words(line)[0], [*typed[1:], 0.0][:3]
        elif values is None:
            raise layout_error(self._name, number, line, _ROW, "this row cannot be read")
        elif _in_columns(line) is None:
            if len(typed) == 3 or _has_decimal_comma(line):
                cause = "the values are not in their columns, and without all four the row is ambiguous"
                raise layout_error(self._name, number, line, _ROW, cause)
            read = ", ".join(f"{value:g}" for value in values)
            self._warn(f"a blank inside a field is ignored, so this row reads as {read}", number)
        self._check_range(values, number)
        return Year(number, label.strip(), *values)

    def _start(self) -> list[float]:
        line = self._take("the starting values")
        typed = _leading_numbers(line)
        values = read_fields(line, _START)
        if len(typed) in (3, 4) and (
            values is None or _has_inner_blank(line, _START) or _has_decimal_comma(line)
        ):
            values = [*typed, 0.0][:4]
        if values is None:
            raise layout_error(self._name, self._next, line, _START, "the starting values cannot be read")
        self._check_range(values, self._next)
        return values

    def _check_range(self, values: list[float], number: int) -> None:
        if any(abs(single(value)) == float("inf") for value in values):
            raise InputError(
                f"{place(self._name, number)}: a value is too large for PRODFIT's single precision"
            )


def _is_year(value: float) -> bool:
    return value.is_integer() and (0 <= value <= 199 or 1800 <= value <= 2200)


def _has_decimal_comma(line: str) -> bool:
    return (
        "," in line
        and len(_leading_numbers(line)) >= 3
        and "." not in line
        and len(line.split()) >= 3
        and (", " not in line)
    )


def _in_columns(line: str) -> list[float] | None:
    """The row's values if nothing suggests that it was typed without regard to the columns."""
    if _has_inner_blank(line, _ROW) or _has_decimal_comma(line) or re.match(r"\d+,", line):
        return None
    return read_fields(line, _ROW)


def read_data_sets(text: Text, warnings: list[str]) -> list[DataSet]:
    return _Reader(text, warnings).data_sets()
