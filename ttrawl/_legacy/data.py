"""TTRAWL's data file: rows of length, test catch and control catch."""

from typing import NamedTuple

from fishcore.errors import InputError, place
from fishcore.files.text import Text
from fishcore.fortran.rows import Gap, Row, ShortRow, scan_rows, with_decimal_points

MAX_CLASSES = 10_000


class LengthClass(NamedTuple):
    length: float
    test: float
    control: float


class Data(NamedTuple):
    name: str
    classes: list[LengthClass]
    guesses: list[str]  # where the reading took a guess
    faults: list[str]  # rows that were read as the original reads them, though that cannot be right


def read_data(text: Text) -> Data:
    data = Data(text.name, [], [], [])
    gaps: list[Gap] = []
    for entry in scan_rows(with_decimal_points(text, 3, data.guesses), 3):
        if isinstance(entry, ShortRow):
            data.faults.append(entry.message)
        elif isinstance(entry, Row):
            if gaps and data.classes:
                raise InputError(gaps[0].cause(text.name))
            data.guesses.extend(_skipped(text, gap) for gap in gaps if gap.has_numbers)
            gaps = []
            _add_row(data, entry)
        elif entry.damaged and (entry.word.text or "").casefold() not in ("total", "sum"):
            raise InputError(entry.cause(text.name))
        elif entry.word.text is not None:
            gaps.append(entry)
    if gaps and not data.classes:
        raise InputError(f"{gaps[0].cause(text.name)}, and no row of length, test and control catch follows")
    data.guesses.extend(_skipped(text, gap) for gap in gaps[:1])
    return data


def _skipped(text: Text, gap: Gap) -> str:
    return f"{gap.cause(text.name)}, so the line was skipped"


def _add_row(data: Data, row: Row) -> None:
    where = place(data.name, row.line)
    if len(data.classes) == MAX_CLASSES:
        raise InputError(f"{where}: more than the limit of {MAX_CLASSES:,} length classes")
    data.classes.append(LengthClass(*row.values))
    if row.doubt:
        data.faults.append(row.doubt)
    if row.empty:
        data.faults.append(f"{place(data.name, row.empty.line, row.empty.column)}: an empty field reads as 0")
    if min(row.values[1:]) < 0:
        data.faults.append(f"{where}: a catch is negative")
