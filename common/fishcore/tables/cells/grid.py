"""The result of step 1."""

from collections.abc import Sequence
from typing import NamedTuple

from fishcore.errors import InputError, place
from fishcore.files.text import Text

MAX_COLUMNS = 2_000
SPACES = " "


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
    other_sheets: Sequence[str] = ()

    @property
    def is_spaced(self) -> bool:
        """Whether an empty cell leaves no trace."""
        return self.delimiter == SPACES

    def place(self, line: int) -> str:
        """A line of this file, as messages give it."""
        return place(self.name, line) if self.text else f"{self.name}, row {line}"
