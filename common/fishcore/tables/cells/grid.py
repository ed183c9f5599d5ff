"""The result of step 1."""

import datetime
from collections.abc import Sequence
from typing import NamedTuple

from fishcore.errors import InputError, listed, place, printable, quoted
from fishcore.files.text import Text

MAX_COLUMNS = 2_000
SPACES = " "
_MOST_LINES_SHOWN = 20
_LONGEST_LABEL = 40


class LimitError(InputError):
    """A table that is too large. Its first rows alone may show this."""


class Line(NamedTuple):
    """A line of text or a worksheet's row, numbered from 1."""

    number: int
    cells: Sequence[str]

    def cell(self, column: int) -> str:
        """The cell's text, which is empty past the end of the line."""
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def width(self) -> int:
        """The number of cells up to the last that holds anything."""
        return max((index for index, cell in enumerate(self.cells, 1) if cell), default=0)


class Merge(NamedTuple):
    """A worksheet's merged cells."""

    lines: range
    columns: range


class Grid(NamedTuple):
    """A file's cells. A cell that is merged downwards stands in each of its rows."""

    name: str
    lines: list[Line]  # those with something in them
    delimiter: str = ""  # empty for a worksheet
    text: Text | None = None
    merges: Sequence[Merge] = ()
    sheet: str | None = None
    other_sheets: Sequence[str] = ()
    is_frame: bool = False  # a table from Python: line 0 is its header, and the rest are data
    row_labels: Sequence[object] = ()  # a frame's index
    index_columns: int = 0  # how many of a frame's first columns were its index

    @property
    def file(self) -> str:
        """Its name as a command takes it, without the sheet."""
        return self.name.removesuffix(f" (sheet {quoted(self.sheet or '')})")

    @property
    def is_spaced(self) -> bool:
        """Whether an empty cell leaves no trace."""
        return self.delimiter == SPACES

    def place(self, line: int) -> str:
        """A line of this file, as messages give it."""
        if self.text:
            return place(self.name, line)
        if self.is_frame and line == 0:
            return f"{self.name}, column names"
        label = f" (index {self._label(line)})" if self.row_labels else ""
        return f"{self.name}, row {line}{label}"

    def places(self, lines: Sequence[int]) -> str:
        """Several lines, likewise."""
        if len(lines) == 1:
            return self.place(lines[0])
        numbers = listed([*map(str, lines)], _MOST_LINES_SHOWN)
        labels = (
            f" (index {listed([*map(self._label, lines)], _MOST_LINES_SHOWN)})" if self.row_labels else ""
        )
        return f"{self.name}, {'lines' if self.text else 'rows'} {numbers}{labels}"

    def _label(self, line: int) -> str:
        return printable(str(self.row_labels[line - 1])[:_LONGEST_LABEL])


def float_text(value: float) -> str:
    """Digits that read back as the same number. An exponent keeps 1.234 from being taken for a thousand."""
    text = repr(value).removesuffix(".0")
    if text[-4:-3] == "." and "e" not in text:
        return text + "e0"
    return "" if text == "nan" else text


def cell_text(value: object) -> str:
    """A worksheet's or a frame's value, as a cell."""
    if isinstance(value, float):
        return float_text(value)
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return "" if value is None else str(value).strip()
