"""What a grid's rows of data look like, so that other lines can be told from them."""

import collections
from collections.abc import Callable
from typing import NamedTuple

from fishcore.tables.cells.grid import Grid, Line
from fishcore.tables.numbers import is_text, is_value

_SAMPLE_ROWS = 200


class Shape(NamedTuple):
    """A grid's columns of values, and the test of a header that its reader hopes to find."""

    grid: Grid
    value_columns: list[int]
    is_known: Callable[[str], bool]

    def values(self, line: Line) -> int:
        """How many of the line's cells in those columns are values."""
        return sum(is_value(line.cell(column)) for column in self.value_columns)

    def texts(self, line: Line) -> list[str]:
        """The line's cells in those columns that are text."""
        return [line.cell(column) for column in self.value_columns if is_text(line.cell(column))]

    def is_mostly_values(self, line: Line) -> bool:
        """Whether at least half of them are values."""
        return 2 * self.values(line) >= len(self.value_columns)

    def is_like_data(self, line: Line) -> bool:
        """Whether the line has values where the data have them, and no text there."""
        return self.is_mostly_values(line) and not self.texts(line)


def find_value_columns(lines: list[Line], is_spaced: bool) -> list[int]:
    """The columns that mostly hold values, judged away from the top, where titles are."""
    sample = [line for line in lines[:: 1 + len(lines) // _SAMPLE_ROWS] if any(map(is_value, line.cells))]
    uncommented = [line for line in sample if not line.cells[0].startswith("#")]
    sample = uncommented if len(uncommented) > 1 else sample
    body = sample[len(sample) // 3 :]
    if is_spaced:  # each word of a note is a cell, so a year in one would make a column
        usual = collections.Counter(len(line.cells) for line in body).most_common(1)
        body = [line for line in body if len(line.cells) <= usual[0][0] or not any(map(is_text, line.cells))]
    columns = []
    for column in range(max((len(line.cells) for line in body), default=0)):
        cells = [line.cell(column) for line in body]
        if sum(map(is_value, cells)) >= max(1, sum(map(is_text, cells))):
            columns.append(column)
    return columns
