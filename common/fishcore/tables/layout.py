"""Finds the header and the data among a grid's titles, units, comments and totals."""

import re
from collections.abc import Collection
from typing import NamedTuple

from fishcore.errors import InputError, counted, quoted
from fishcore.tables.grid import Grid, Line
from fishcore.tables.headers import is_unit, key, words
from fishcore.tables.numbers import is_missing, is_number

_SAMPLE_ROWS = 200
_TOTALS = frozenset({"total", "totals", "sum", "grandtotal", "mean", "average"})


class Layout(NamedTuple):
    headers: list[str] | None
    rows: list[Line]  # all of one width
    numeric: list[int]  # the columns that mostly hold numbers


def _is_comment(line: Line) -> bool:
    return line.cells[0].startswith("#") and not is_missing(line.cells[0]) and not line.cells[0][1:].isdigit()


def _cell(line: Line, column: int) -> str:
    return line.cells[column] if column < len(line.cells) else ""


def _width(line: Line) -> int:
    return max(index for index, cell in enumerate(line.cells, 1) if cell)


def _is_text(cell: str) -> bool:
    return not is_missing(cell) and not is_number(cell)


def _numeric_columns(lines: list[Line]) -> list[int]:
    with_numbers = [
        line for line in lines[:: 1 + len(lines) // _SAMPLE_ROWS] if any(map(is_number, line.cells))
    ]
    body = with_numbers[len(with_numbers) // 3 :]
    columns = range(max((len(line.cells) for line in body), default=0))
    cells = ([_cell(line, column) for line in body] for column in columns)
    return [
        column
        for column, each in zip(columns, cells)
        if sum(map(is_number, each)) >= max(1, sum(map(_is_text, each)))
    ]


class _Finder:
    def __init__(self, grid: Grid, vocabulary: Collection[str], warnings: list[str]) -> None:
        self._grid, self._vocabulary, self._warnings = grid, vocabulary, warnings
        self._lines = [
            line for line in grid.lines if not all(re.fullmatch(r"[-=:+_]{3,}|", c) for c in line.cells)
        ]
        self._numeric = _numeric_columns([line for line in self._lines if not _is_comment(line)])

    def _count(self, line: Line) -> tuple[int, int]:
        """How many numbers, and how many words, stand in the numeric columns."""
        cells = [_cell(line, column) for column in self._numeric]
        return sum(map(is_number, cells)), sum(map(_is_text, cells))

    def _known(self, cells: list[str]) -> int:
        return sum(
            key(cell) in self._vocabulary or any(w in self._vocabulary for w in words(cell)[:1])
            for cell in cells
        )

    def _names(self, line: Line) -> list[str]:
        cells = line.cells[: _width(line)]
        if _is_comment(line):
            first = cells[0].lstrip("# ")
            return [first, *cells[1:]] if first or not self._grid.is_spaced else cells[1:]
        return cells

    def _first_data(self) -> int:
        for index, line in enumerate(self._lines):
            numbers, text = self._count(line)
            if 2 * numbers >= len(self._numeric) and numbers and not text and not _is_comment(line):
                # A label and a value, such as "Haul, 12", above the header.
                following = self._lines[index + 1 : index + 6]
                narrow = numbers == 1 and any(
                    _width(each) > _width(line) and not self._count(each)[0] for each in following
                )
                if not narrow:
                    return index
        return next((i for i, line in enumerate(self._lines) if any(map(is_number, line.cells[:1]))), 1)

    def _header(self, first: int) -> int | None:
        """The index of the line above the data that looks most like column names."""

        def likeness(index: int) -> tuple[int, int, int]:
            names = self._names(self._lines[index])
            filled = {name for name in names[:width] if name and not is_unit(name) and not is_missing(name)}
            misfit = max(0, len(names) - width)
            return len(filled) + self._known(names) - 2 * misfit, -sum(map(is_number, names)), index

        if first >= len(self._lines):
            return None
        width = max(map(_width, self._lines[first : first + 20]))
        if self._grid.is_spaced:
            width = _width(self._lines[first])
        elif first:
            width = max(width, len(self._lines[first].cells))
        best = max(range(max(0, first - 100), first), key=likeness, default=None)
        if best is not None:
            names = self._names(self._lines[best])
            is_data = sum(map(is_number, names)) >= len(self._numeric) - 1 > 0 and is_number(names[0])
            fits = len(names) >= min(width - 1, self._numeric[-1]) and (
                len(names) <= width or not self._grid.is_spaced
            )
            if not is_data and (fits or self._known(names) > 1):
                return best
        corner, *rest = self._lines[first].cells
        return first if not corner and self._numeric[0] == 0 and any(rest) else None

    def _is_preamble(self, line: Line) -> bool:
        """A row of units or a remark between the header and the data."""
        numbers, text = self._count(line)
        labels = [cell for column, cell in enumerate(line.cells) if column not in self._numeric]
        is_dashes = len(line.cells) > 1 and set(line.cells) <= {"", "-"}
        return not numbers and (text > 0 or is_dashes) and all(map(is_unit, labels))

    def _is_extra(self, line: Line, is_last: bool) -> bool:
        first = next(cell for cell in line.cells if cell)
        if is_number(first):
            return False
        is_total = key(first) in _TOTALS and (is_last or line.cells.index(first) in self._numeric)
        if not is_total:
            numbers, text = self._count(line) if is_last else (1, 0)
            alone = _width(line) == 1 and not is_missing(first)
            is_note = text > numbers and self._grid.is_spaced
            if (
                numbers
                and not is_note
                or not (alone or is_note or (text and line.cells.index(first) in self._numeric))
            ):
                return False
        self._warnings.append(
            f"{self._grid.place(line.number)}: {quoted(first)} is not data, so the row is left out"
        )
        return True

    def _has_row_names(self, rows: list[Line]) -> bool:
        """R's write.table leaves the row names without a header."""
        names = [row.cells[0] for row in rows]
        text = self._grid.text
        is_quoted = text is not None and text.lines[rows[0].number - 1].lstrip().startswith('"')
        counts_up = names == [str(number) for number in range(1, len(rows) + 1)]
        return len(set(names)) == len(names) and (is_quoted or counts_up or 0 not in self._numeric)

    def _fitted(self, row: Line, width: int, headed: bool) -> Line:
        cells = row.cells
        last_is_number = width - 1 in self._numeric and is_number(_cell(row, width - 1))
        surplus = [cell for cell in cells[width:] if cell]
        is_remark = surplus and (
            surplus[0].startswith("#") or (last_is_number and not any(map(is_number, surplus)))
        )
        if (surplus and not is_remark) or (
            self._grid.is_spaced and len(cells) <= min(width - 1, self._numeric[-1])
        ):
            hint = "; is a decimal comma unquoted?" if surplus and self._grid.delimiter == "," else ""
            raise InputError(
                f"{self._grid.place(row.number)}: this row has {counted(_width(row), 'value')}, but the "
                f"{'header names' if headed else 'table has'} {counted(width, 'column')}{hint}"
            )
        return Line(row.number, (cells + [""] * width)[:width])

    def layout(self) -> Layout:
        if not self._numeric:
            cause = "it holds no rows of numbers" if self._lines else "the file is empty"
            raise InputError(f"{self._grid.place(self._lines[-1].number if self._lines else 1)}: {cause}")
        first = self._first_data()
        header = self._header(first)
        start = first if header is None else header + 1
        while (
            header is None
            and start
            and self._count(self._lines[start - 1])[0] >= max(1, len(self._numeric) - 1)
        ):
            start -= 1  # a first row with a bad value is no title
        repeated = None if header is None else self._lines[header].cells
        rows = [line for line in self._lines[start:] if not _is_comment(line) and line.cells != repeated]
        while rows and self._is_preamble(rows[0]):
            rows.pop(0)
        while rows and self._is_extra(rows[-1], is_last=True):
            rows.pop()
        if 0 in self._numeric:
            rows = [row for row in rows if not self._is_extra(row, is_last=False)]
        if not rows:
            raise InputError(f"{self._grid.place(self._lines[-1].number)}: no data follow the header")
        headers = None if header is None else self._names(self._lines[header])
        if headers is not None and all(len(row.cells) > len(headers) for row in rows):
            if len(repeated or ()) == len(headers) == _width(rows[0]) - 1 and self._has_row_names(rows):
                headers = ["", *headers]
            elif not self._grid.is_spaced and len(repeated or ()) > len(headers):
                headers = (headers + [""] * len(repeated or ()))[: len(repeated or ())]
            elif len(headers) <= self._numeric[-1] and not self._known(headers):
                headers = None  # it was a title
        width = len(headers) if headers else max(_width(rows[0]), self._numeric[-1] + 1)
        rows = [row if len(row.cells) == width else self._fitted(row, width, bool(headers)) for row in rows]
        return Layout(headers, rows, [column for column in self._numeric if column < width])


def find_layout(grid: Grid, vocabulary: Collection[str], warnings: list[str]) -> Layout:
    """`vocabulary` holds the keys of headers that the caller hopes to find."""
    return _Finder(grid, vocabulary, warnings).layout()
