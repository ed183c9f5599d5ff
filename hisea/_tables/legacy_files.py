"""Presents HISEA's own standards and mixture files as tables."""

import collections
import contextlib
import itertools
import os
import re
from typing import NamedTuple

from fishcore.errors import InputError, counted, quoted
from fishcore.files.text import Text, find_file, read_text
from fishcore.fortran.list_input import ListReader, parse_real
from fishcore.fortran.rows import MISSING_MARKS, Gap, Row, scan_rows, with_decimal_points
from fishcore.tables.cells.grid import MAX_COLUMNS, Grid, Line
from hisea._legacy.reading.groups import read_groups
from hisea._models.stocks import MAX_STOCKS


class Heading(NamedTuple):
    """What a control file says of the data."""

    path: str
    stocks: list[str]
    variables: int


class Converted(NamedTuple):
    grid: Grid  # headed v1, v2, ... and, for standards, stock
    width: int
    incomplete: list[int]  # the lines left out for a missing value
    warnings: list[str]


def has_legacy_name(path: str) -> bool:
    return bool(re.search(r"(?i)(\.std|\.mix|^tape[79])(\.txt)?$", os.path.basename(path)))


def read_heading(path: str) -> Heading:
    text = read_text(path)
    items = ListReader(text.name, text.lines)
    items.begin().text("the title")
    if parse_real(items.begin().peek("the number of stocks") or "") is None:
        items.item("the function")
        items.begin()
    count = items.integer("the number of stocks", truncate=True)
    if not 2 <= count <= MAX_STOCKS:
        raise InputError(f"{items.place}: the number of stocks is {count}; it must be 2 to {MAX_STOCKS}")
    names = [items.text(f"the name of stock {index + 1}").strip() for index in range(count)]
    variables = items.begin().integer("the number of variables", truncate=True)
    if not 1 <= variables < MAX_COLUMNS:
        raise InputError(f"{items.place}: the number of variables is {variables}")
    return Heading(text.name, names, variables)


def heading_beside(standards: str) -> Heading | None:
    """The control file that goes with these standards by its name, if it can be read."""
    name = re.sub(r"(?i)tape7(\.txt)?$", "TAPE8", re.sub(r"(?i)\.std(\.txt)?$", ".ctl", standards))
    with contextlib.suppress(InputError):
        if name != standards and (path := find_file(name)):
            return read_heading(path)
    return None


def usual_width(text: Text) -> int:
    """The commonest number of values that start a line."""
    lines = text.lines[:2000]
    # Between semicolons or blanks, a comma between digits is a decimal comma.
    lines = [
        re.sub(r"(?<=\d),(?=\d)", ".", line) if re.search(r";|\d\s+-?\d", line) else line for line in lines
    ]
    words = (re.split(r"[\s,;]+", line.strip())[: MAX_COLUMNS - 1] for line in lines)
    counts = (len([*itertools.takewhile(lambda word: parse_real(word) is not None, each)]) for each in words)
    return max(
        collections.Counter(filter(None, counts)).items(), key=lambda each: each[::-1], default=(1, 0)
    )[0]


def _incomplete_lines(text: Text, width: int) -> list[int]:
    lines = []
    for entry in scan_rows(with_decimal_points(text, width, []), width):
        if isinstance(entry, Row) and entry.empty:
            lines.append(entry.line)
        elif (
            isinstance(entry, Gap) and entry.damaged and (entry.word.text or "na").casefold() in MISSING_MARKS
        ):
            lines.append(entry.word.line)
    return lines


def _stock_names(count: int, given: list[str] | None) -> list[str]:
    names = given or [""] * count
    usable = len({name.casefold() for name in names if name}) == count
    return names if usable else [f"{name or 'stock'} {number}" for number, name in enumerate(names, 1)]


def convert(text: Text, width: int, is_standards: bool, stocks: list[str] | None = None) -> Converted:
    incomplete = _incomplete_lines(text, width)
    lines = list(text.lines)
    for number in incomplete:
        lines[number - 1] = ""
    warnings: list[str] = []
    expected = (len(stocks) if stocks else None) if is_standards else 1
    groups = read_groups(text._replace(lines=lines), width, expected, False, warnings)
    if groups.damage:
        raise InputError(groups.damage[0])
    found = len(groups.fish)
    if found != (expected or max(found, 2)):
        wanted = f"the {expected} stocks {', '.join(map(quoted, stocks))}" if stocks else "two stocks or more"
        raise InputError(
            f"{text.name}: {counted(found, 'group')} of fish for "
            f"{wanted if is_standards else 'one mixture'}; "
            "one line of text ends each group, and two end the data"
        )
    labels = [[name] * is_standards for name in _stock_names(found, stocks)]
    header = Line(0, [f"v{index + 1}" for index in range(width)] + ["stock"] * is_standards)
    rows = [
        Line(row.line, [*map(repr, row.values), *label])
        for label, group in zip(labels, groups.fish)
        for row in group
    ]
    return Converted(Grid(text.name, [header, *rows], "\t", text), width, incomplete, warnings)
