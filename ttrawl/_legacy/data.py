"""TTRAWL's data file: rows of length, test catch and control catch."""

from typing import NamedTuple

from fishcore.errors import InputError, place
from fishcore.files.text import Text
from fishcore.fortran.rows import Gap, Row, ShortRow, could_be_a_row, is_title, scan_rows, with_decimal_points

MAX_CLASSES = 10_000  # the original overruns its arrays after 100
_VALUES_IN_A_ROW = 3
_TOTAL_LABELS = ("total", "sum")  # a row of totals has numbers, but is not damaged data


class LengthClass(NamedTuple):
    """One row: the listing's L, N1 and N2."""

    length: float
    test: float
    control: float


class Data(NamedTuple):
    """A data file as it was read, with what the user should be told about it."""

    name: str
    classes: list[LengthClass]
    guesses: list[str]  # where the reading took a guess
    faults: list[str]  # rows that were read as the original reads them, though that cannot be right
    is_plain: bool  # three numbers a line and nothing else, which any reader takes the same way


def read_data(text: Text) -> Data:
    """The main program's loop at label 99.

    The original crashes on a line of words. Here such lines are skipped above and below the rows,
    and are an error among them.
    """
    data = Data(text.name, classes=[], guesses=[], faults=[], is_plain=all(map(_is_plain, text.lines)))
    gaps: list[Gap] = []  # the lines of words since the last row
    with_points = with_decimal_points(text, _VALUES_IN_A_ROW, data.guesses)
    for entry in scan_rows(with_points, _VALUES_IN_A_ROW):
        if isinstance(entry, ShortRow):
            data.faults.append(entry.message)
        elif isinstance(entry, Row):
            if gaps and data.classes:
                raise InputError(gaps[0].cause(text.name))
            data.guesses.extend(_skipped(text, gap) for gap in gaps if gap.has_numbers)
            gaps = []
            _add_row(data, entry)
        elif not data.classes and entry.has_numbers and is_title(text, entry):
            gaps.append(entry._replace(has_numbers=could_be_a_row(text, entry)))
        elif entry.damaged and not _is_total(entry):
            raise InputError(entry.cause(text.name))
        elif entry.word.text is not None:
            gaps.append(entry)
    if gaps and not data.classes:
        raise InputError(f"{gaps[0].cause(text.name)}, and no row of length, test and control catch follows")
    if gaps:
        data.guesses.append(_skipped(text, gaps[0]))
    return data


def _is_plain(line: str) -> bool:
    words = line.split()
    return len(words) in (0, _VALUES_IN_A_ROW) and all(word.replace(".", "", 1).isdigit() for word in words)


def _is_total(gap: Gap) -> bool:
    return (gap.word.text or "").casefold() in _TOTAL_LABELS


def _skipped(text: Text, gap: Gap) -> str:
    return f"{gap.cause(text.name)}, so the line was skipped"


def _add_row(data: Data, row: Row) -> None:
    where = place(data.name, row.line)
    if len(data.classes) == MAX_CLASSES:
        raise InputError(f"{where}: more than the limit of {MAX_CLASSES:,} length classes")
    added = LengthClass(*row.values)
    data.classes.append(added)
    if row.doubt:
        data.faults.append(row.doubt)
    if row.empty:
        data.faults.append(f"{place(data.name, row.empty.line, row.empty.column)}: an empty field reads as 0")
    if min(added.test, added.control) < 0:
        data.faults.append(f"{where}: a catch is negative")
