"""Recognises closing rows of totals and means by their values, so in any language or with no label."""

import math
import re
from collections.abc import Callable

import numpy as np

from fishcore.arrays import Floats
from fishcore.tables.cells.grid import Line
from fishcore.tables.numbers import evident_mark, is_number, is_value, parse
from fishcore.tables.rows.shape import Shape

_STATISTICS: dict[str, Callable[[Floats], float]] = {
    "totals": np.sum,
    "means": np.mean,
    "standard deviations": lambda values: float(np.std(values, ddof=1)),
    "least values": np.min,
    "greatest values": np.max,
}
_OPENERS = ("totals", "means")  # any row of data may hold a least or a greatest value
_LEAST_ROWS_ABOVE = 4
_ROUNDING_OF_TOTALS = 1e-3  # a spreadsheet adds the unrounded values, and saves the rounded
# The greatest chance that a row of data is taken for a summary: if it is whole, and if it is damaged anyway.
_MOST_CHANCE = 1e-4
_MOST_CHANCE_IF_DAMAGED = 1e-2


class _Columns:
    """The values of the rows, read only for the columns that are asked for."""

    def __init__(self, body: list[Line], shape: Shape) -> None:
        self.body, self.shape = body, shape
        self._read: dict[int, tuple[Floats, str]] = {}

    def __getitem__(self, column: int) -> tuple[Floats, str]:
        """The values, and their decimal mark."""
        if column not in self._read:
            cells = [line.cell(column) for line in self.body]
            try:
                self._read[column] = np.array([*map(float, cells)]), "point"
            except ValueError:
                mark = evident_mark(cells) or ("comma" if self.shape.grid.delimiter == ";" else "point")
                known = {cell: parse(cell, mark) for cell in set(cells)}
                self._read[column] = np.array([known[cell] for cell in cells], float), mark
        return self._read[column]


def _slack(cell: str, mark: str) -> float:
    """Half of the last digit that is written."""
    decimals = re.search(r"[.]([0-9]+)$" if mark == "point" else r",([0-9]+)$", cell)
    return 0.51 * (0.1 ** len(decimals[1]) if decimals else 1)


def _chance_of_match(columns: _Columns, row: int, above: int, name: str) -> float:
    """The chance that a row of data would match this statistic of the first rows; NaN if the row does not."""
    line, chances = columns.body[row], []
    for column in columns.shape.value_columns:
        if is_number(cell := line.cell(column)):
            values, mark = columns[column]
            value, earlier = values[row], values[:above][np.isfinite(values[:above])]
            slack = max(_slack(cell, mark), _ROUNDING_OF_TOTALS * abs(value) if name == "totals" else 0)
            if len(earlier) < _LEAST_ROWS_ABOVE or not abs(_STATISTICS[name](earlier) - value) <= slack:
                return math.nan
            is_far_beyond = abs(value) > 2 * np.abs(earlier).max()
            spread = math.sqrt(2 * math.pi) * earlier.std()
            chances.append(0 if is_far_beyond else 2 * slack / spread if 2 * slack < spread else 1)
    return math.prod(chances) if chances else math.nan


def _has_no_length_or_year(line: Line, shape: Shape) -> bool:
    """Whether a word, or nothing, stands where the data start their rows with a number."""
    return not any(line.cells[: shape.value_columns[0]]) and not is_value(line.cell(shape.value_columns[0]))


def _has_label_of_its_own(line: Line, previous: Line, shape: Shape) -> bool:
    labels = (column for column in range(shape.value_columns[-1]) if column not in shape.value_columns)
    return any(line.cell(column) != previous.cell(column) for column in labels)


def _opening_summary(columns: _Columns, row: int) -> str | None:
    """What a row gives of all those above, if it looks unlike them and matches beyond chance."""
    line, shape = columns.body[row], columns.shape
    if _has_no_length_or_year(line, shape):
        most = _MOST_CHANCE_IF_DAMAGED
    elif _has_label_of_its_own(line, columns.body[row - 1], shape):
        most = _MOST_CHANCE
    else:
        return None
    return next((name for name in _OPENERS if _chance_of_match(columns, row, row, name) < most), None)


def find_totals(body: list[Line], shape: Shape) -> dict[int, str]:
    """What each closing row of totals, means and the like holds, by its line number."""
    columns = _Columns(body, shape)
    with np.errstate(all="ignore"):
        for first in range(max(_LEAST_ROWS_ABOVE, len(body) - len(_STATISTICS)), len(body)):
            if opener := _opening_summary(columns, first):
                return {body[first].number: opener} | {
                    body[row].number: name
                    for row in range(first + 1, len(body))
                    for name in _STATISTICS
                    if _chance_of_match(columns, row, first, name) <= 1
                }
    return {}
