"""Cuts text into cells, at commas, semicolons, tabs, bars or spaces."""

import collections
import csv
import re
from collections.abc import Iterator

from fishcore.errors import InputError, place
from fishcore.files.text import Text
from fishcore.tables.cells.grid import MAX_COLUMNS, SPACES, Grid, LimitError, Line
from fishcore.tables.numbers import is_number

_WORD = re.compile(r'"((?:[^"]|"")*)"(?!\S)|“([^”]*)”(?!\S)|(\S+)')
_UNIT = re.compile(r"[(\[][^()\[\]]*[)\]]|[cm]m")
_GAP = re.compile(r" {2,}")
_QUOTE = re.compile(r'"+')
# Enough of a file to show its delimiter.
_SAMPLE_LINES = 200
_SAMPLE_CELLS = 50
_TOO_WIDE = _SAMPLE_LINES * _SAMPLE_CELLS


def _words(line: str) -> list[str]:
    if not any(mark in line for mark in '"“([m'):
        return line.split()
    cells: list[str] = []
    for straight, curly, bare in _WORD.findall(line):
        if cells and _UNIT.fullmatch(bare) and (bare[0] in "([") != is_number(cells[-1]):
            cells[-1] += " " + bare  # "length (cm)" and "80 mm" are one header each
        else:
            cells.append(bare or curly or straight.replace('""', '"'))
    return cells


def _unquoted(cell: str) -> str:
    cell = cell.strip()
    if len(cell) > 2 and cell.startswith('="') and cell.endswith('"'):  # written so for Excel to keep as text
        return cell[2:-1].strip()
    return cell[1:-1].strip() if len(cell) > 1 and cell[0] in "“‘'" and cell[-1] in "”’'" else cell


def _end_of_record(lines: list[str], first: int, delimiter: str) -> int:
    """The index past a record's last line. A quoted cell may hold line breaks.

    A quote is just a character unless the next one to stand alone ends a cell, so that a stray quote,
    as in `5" mesh`, cannot swallow the rows below it.
    """
    if lines[first].count('"') % 2 == 0:
        return first + 1
    for index in range(first + 1, len(lines)):
        line = lines[index]
        closing = next((run for run in _QUOTE.finditer(line) if len(run[0]) % 2), None)
        if closing is None:
            continue
        if line[closing.end() :].lstrip(" ")[:1] not in ("", delimiter):
            break
        if line.count('"') % 2:
            return index + 1
    return first + 1


def _quoted_cells(name: str, lines: list[str], first: int, delimiter: str) -> tuple[list[str], int]:
    """The cells of a record with quotes, and the number of lines that it takes."""
    record = lines[first : _end_of_record(lines, first, delimiter)]
    reader = csv.reader((line + " " for line in record), delimiter=delimiter, skipinitialspace=True)
    try:
        cells = next(reader)
    except csv.Error:
        raise InputError(f"{place(name, first + 1)}: a cell is too long for a table") from None
    inside = record[1 : reader.line_num]
    holds_row = bool(inside) and any(_holds_row(cell, delimiter, len(cells)) for cell in cells)
    if holds_row and all(_is_like_row(line, delimiter, len(cells)) for line in inside):
        cause = f"a quote runs on to line {first + reader.line_num}, over rows of data"
        raise InputError(f"{place(name, first + 1)}: {cause}; close it, or remove it")
    return cells, reader.line_num


def _holds_row(cell: str, delimiter: str, width: int) -> bool:
    """Whether a cell has a whole row's delimiters. A note on two lines has not."""
    return cell.count(delimiter) >= width - 1


def _is_like_row(line: str, delimiter: str, width: int) -> bool:
    """Whether a line inside quotes would make a row, as between two ditto marks."""
    cells = line.split(delimiter)
    return len(cells) >= width - 1 and sum(map(is_number, cells)) > 1


def _split(name: str, lines: list[str], delimiter: str) -> Iterator[Line]:
    index = 0
    while index < len(lines):
        line, used = lines[index], 1
        if delimiter == SPACES:
            cells = _words(line)
        elif '"' in line:
            cells, used = _quoted_cells(name, lines, index, delimiter)
        else:
            cells = (line.strip().strip("|") if delimiter == "|" else line).split(delimiter)
        if len(cells) > MAX_COLUMNS:
            raise LimitError(f"{place(name, index + 1)}: more than the limit of {MAX_COLUMNS:,} columns")
        trimmed = tuple(
            map(_unquoted if "'" in line or '="' in line or not line.isascii() else str.strip, cells)
        )
        if any(trimmed):
            yield Line(index + 1, trimmed)
        index += used


def _is_badly_cut(cell: str) -> bool:
    if is_number(cell):
        return False
    return bool(re.search("[,;\t|]", cell)) or sum(map(is_number, cell.split()[:3])) > 1


def _delimiter(name: str, lines: list[str]) -> str:
    """The delimiter that leaves the fewest cells still to be cut, and then the most even rows."""
    sample = [line for line in lines[: 5 * _SAMPLE_LINES] if line.strip(" \t,;")][:_SAMPLE_LINES]
    with_digits = [line for line in sample if re.search(r"\d", line)]
    scores = {}
    for delimiter in ("\t", ";", ",", "|", SPACES):
        if delimiter != SPACES and not _is_in_most(delimiter, with_digits):
            continue
        try:
            rows = [line.cells for line in _split(name, sample, delimiter)]
        except LimitError:
            scores[delimiter] = False, _TOO_WIDE, 0  # chosen only if no other finds numbers
            continue
        except InputError:
            if delimiter != SPACES and any('"' in line for line in sample):
                return delimiter  # so that the error is reported, with its true line
            continue
        cells = [cell for row in rows for cell in row[:_SAMPLE_CELLS]]
        widths = collections.Counter(map(len, rows))
        unusable = not any(map(is_number, cells))
        scores[delimiter] = unusable, sum(map(_is_badly_cut, cells)), -max(widths.values(), default=0)
    return min(scores, key=scores.__getitem__, default=",")


def _is_in_most(delimiter: str, lines: list[str]) -> bool:
    """Whether over half the lines hold it, or else the one that opens a long quoted cell."""
    opens_cell = any(delimiter + '"' in line and line.count('"') % 2 for line in lines)
    return opens_cell or 2 * sum(delimiter in line for line in lines) > len(lines)


def _aligned(lines: list[str]) -> list[Line] | None:
    """The cells of a printed table, in which wide gaps part the columns and names hold single spaces."""
    sample = [line for line in lines[:_SAMPLE_LINES] if line.strip()]
    if len({len(_words(line)) for line in sample}) < 2 or not all("  " in line.strip() for line in sample):
        return None
    rows = [Line(number, _GAP.split(line.strip())) for number, line in enumerate(lines, 1) if line.strip()]
    names = {cell for row in rows for cell in row.cells if " " in cell}
    is_even = len({len(row.cells) for row in rows}) == 1 and len(rows[0].cells) <= MAX_COLUMNS
    has_numbers_in_names = any(is_number(word) for name in names for word in name.split())
    return rows if is_even and not has_numbers_in_names and not any('"' in line for line in sample) else None


def cut_again(grid: Grid) -> Grid:
    """A spreadsheet that opens a CSV with the wrong delimiter keeps each whole line in its first column."""
    if not grid.lines or any(any(line.cells[1:]) for line in grid.lines):
        return grid
    wholes = [line.cells[0] for line in grid.lines]
    if any(map(is_number, wholes)) or not any(_is_in_most(mark, wholes) for mark in ",;\t"):
        return grid
    lines = [""] * grid.lines[-1].number
    for line, whole in zip(grid.lines, wholes):
        lines[line.number - 1] = whole
    delimiter = _delimiter(grid.name, lines)
    return grid._replace(lines=list(_split(grid.name, lines, delimiter)), delimiter=delimiter)


def text_grid(text: Text) -> Grid:
    """The cells of a text file. Excel's `sep=;` line is obeyed, and Markdown's fences are passed over."""
    lines = ["" if "```" in line and line.lstrip().startswith("```") else line for line in text.lines]
    declared = re.fullmatch(r'"?sep=(.)"?[,;\s]*', lines[0], re.IGNORECASE) if lines else None
    if declared and declared[1] != '"':
        lines[0] = ""
        delimiter = declared[1]
    else:
        delimiter = _delimiter(text.name, lines)
    rows = (delimiter == SPACES and _aligned(lines)) or list(_split(text.name, lines, delimiter))
    return cut_again(Grid(text.name, rows, delimiter, text))
