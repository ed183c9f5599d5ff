"""Cuts delimited text or a worksheet into rows of cells."""

import collections
import csv
import re
from collections.abc import Iterator
from typing import NamedTuple

from fishcore.errors import InputError, place
from fishcore.files.text import Text
from fishcore.tables.numbers import is_number

MAX_CELLS = 20_000_000
MAX_COLUMNS = 2_000

_SPACES = " "
_WORD = re.compile(r'"((?:[^"]|"")*)"(?!\S)|“([^”]*)”(?!\S)|(\S+)')
_UNIT = re.compile(r"[(\[][^()\[\]]*[)\]]|[cm]m")
_SAMPLE_LINES = 200


class Line(NamedTuple):
    number: int
    cells: list[str]


class Grid(NamedTuple):
    name: str
    lines: list[Line]  # those with something in them
    delimiter: str = ""  # empty for a worksheet
    text: Text | None = None

    @property
    def is_spaced(self) -> bool:
        """Whether an empty cell leaves no trace."""
        return self.delimiter == _SPACES

    def place(self, line: int) -> str:
        return place(self.name, line) if self.text else f"{self.name}, row {line}"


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
    return cell[1:-1].strip() if len(cell) > 1 and cell[0] in "“‘'" and cell[-1] in "”’'" else cell


def _split(name: str, lines: list[str], delimiter: str) -> Iterator[Line]:
    index = 0
    while index < len(lines):
        line, used = lines[index], 1
        if delimiter == _SPACES:
            cells = _words(line)
        elif '"' not in line:
            cells = (line.strip().strip("|") if delimiter == "|" else line).split(delimiter)
        else:
            # A quoted cell may hold line breaks; a quote that stays open is just a character.
            following = [line]
            if line.count('"') % 2:
                closing = (i for i, each in enumerate(lines[index + 1 : index + 6], 2) if each.count('"') % 2)
                following = lines[index : index + next(closing, 1)]
            try:
                reader = csv.reader(
                    (each + " " for each in following), delimiter=delimiter, skipinitialspace=True
                )
                cells, used = next(reader), reader.line_num
            except csv.Error:
                raise InputError(f"{place(name, index + 1)}: a cell is too long for a table") from None
        if len(cells) > MAX_COLUMNS:
            raise InputError(f"{place(name, index + 1)}: more than the limit of {MAX_COLUMNS:,} columns")
        cells = [*map(_unquoted if "'" in line or not line.isascii() else str.strip, cells)]
        if any(cells):
            yield Line(index + 1, cells)
        index += used


def _is_badly_cut(cell: str) -> bool:
    if is_number(cell):
        return False
    return bool(re.search("[,;\t|]", cell)) or sum(map(is_number, cell.split()[:3])) > 1


def _delimiter(text: Text) -> str:
    """The delimiter that leaves the fewest cells still to be cut, and then the most even rows."""
    sample = [line for line in text.lines[: 5 * _SAMPLE_LINES] if line.strip(" \t,;")][:_SAMPLE_LINES]
    with_digits = [line for line in sample if re.search(r"\d", line)]
    scores = {}
    for delimiter in ("\t", ";", ",", "|", _SPACES):
        if delimiter == _SPACES or 2 * sum(delimiter in line for line in with_digits) > len(with_digits):
            try:
                rows = [line.cells for line in _split(text.name, sample, delimiter)]
            except InputError:
                continue
            cells = [cell for row in rows for cell in row[:50]]
            widths = collections.Counter(map(len, rows))
            unusable = not any(map(is_number, cells))
            scores[delimiter] = unusable, sum(map(_is_badly_cut, cells)), -max(widths.values(), default=0)
    return min(scores, key=scores.__getitem__, default=",")


def text_grid(text: Text) -> Grid:
    lines = ["" if line.lstrip().startswith("```") else line for line in text.lines]
    declared = re.fullmatch(r'"?sep=(.)"?[,;\s]*', lines[0], re.IGNORECASE) if lines else None
    if declared and declared[1] != '"':
        lines[0] = ""
        delimiter = declared[1]
    else:
        delimiter = _delimiter(text._replace(lines=lines))
    return Grid(text.name, list(_split(text.name, lines, delimiter)), delimiter, text)
