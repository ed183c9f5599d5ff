"""Data files read one list-directed row at a time, with the lines between the rows classified."""

import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

from fishcore.errors import counted, place, quoted
from fishcore.files.text import Text
from fishcore.fortran.list_input import Item, UnclosedQuote, parse_real, split_items

MISSING_MARKS = frozenset({"na", "nan", "n/a", "n", "#n", "#n/a", "null", "inf", "infinity", "-", ".", "?"})

_PLAIN_LINE = re.compile(r"[0-9 \t.+-]{1,300}")
_TITLE_WORD = re.compile(r"\W*[^\W\d_]{2}\D*")
_DECIMAL_COMMA = re.compile(r"[+-]?[0-9]*,?[0-9]+(?:[eE][+-]?[0-9]+)?")


class Row(NamedTuple):
    line: int
    values: list[float]
    empty: Item | None = None  # the first empty field; each reads as zero
    doubt: str | None = None  # why the row may not be what the user meant


class Gap(NamedTuple):
    """A line that is not data: a title, a separator, or a damaged row."""

    word: Item  # what stopped the reading; its text is None on a line of bare separators
    damaged: bool  # it looks like a data row with a bad value
    has_numbers: bool

    def cause(self, name: str) -> str:
        found = (
            "the field is empty" if self.word.text is None else f"{quoted(self.word.text)} is not a number"
        )
        return f"{place(name, self.word.line, self.word.column)}: {found}"


class ShortRow(NamedTuple):
    """A row that a gap or the end of the file cut short. The originals drop it."""

    line: int
    message: str


def with_decimal_points(text: Text, width: int, warnings: list[str]) -> Text:
    """The file with decimal commas turned into points, where its separators show that it has them."""
    if not any("," in line for line in text.lines):
        return text
    numeric = [line for line in text.lines if line.lstrip(" \t+-")[:1].isdigit()]
    fields = [line.split()[:width] for line in numeric]
    spaced = (
        width > 1
        and all(len(row) == width and all(map(_DECIMAL_COMMA.fullmatch, row)) for row in fields)
        and any("," in field for row in fields for field in row)
        # "1,2 17" on every line is two values and a note.
        and not (width == 2 and all("," in first and "," not in second for first, second in fields))
    )
    if spaced:
        warnings.append(f"{text.name}: the commas were read as decimal commas")
    elif width == 1 and numeric and all(_DECIMAL_COMMA.fullmatch(line.strip()) for line in numeric):
        first = next((line for line in numeric if "," in line), None)
        if first is not None:
            warnings.append(
                f"{place(text.name, text.lines.index(first) + 1)}: {quoted(first.strip())} was read as two "
                "values, and the second ignored; if the comma is a decimal comma, use a point"
            )
    lines = [
        line.replace(",", ".") if spaced or _has_semicolons(line, width) else line for line in text.lines
    ]
    return text._replace(lines=lines)


def _has_semicolons(line: str, width: int) -> bool:
    if ";" not in line:
        return False
    fields = [field.strip(' \t"') for field in line.split(";", width)[:width]]
    if width == 2 and "," in fields[0] and parse_real(fields[1].replace(",", ".")) is None:
        return False  # "1,2 ; a note"
    return parse_real(fields[0].replace(",", ".")) is not None


def _line_items(name: str, number: int, line: str, count: int) -> list[Item]:
    try:
        return list(itertools.islice(split_items(name, iter([(number, line)])), count))
    except UnclosedQuote:  # an apostrophe in a title or a note opens no string
        return _line_items(name, number, re.sub("['\"‘’‚“”„]", "_", line), count)


def _gap(items: list[Item], values: list[float | None], width: int) -> Gap:
    words = [item for item, value in zip(items[:width], values) if value is None and item.text is not None]
    numbers = sum(value is not None for value in values[:width])
    missing = [(item.text or "").casefold() in MISSING_MARKS for item in words]
    if numbers:
        damaged = any(missing) or (len(items) >= width and numbers >= max(width - 1, 1 if values[0] else 2))
    else:
        damaged = bool(words) and all((item.text or "").casefold() in ("na", "nan") for item in words)
    return Gap(words[0] if words else items[0], damaged, numbers > 0)


def _logical(item: Item, first_on_line: bool, full_row: bool) -> float | None:
    """What the PC edition's library makes of a word starting with T or F inside a row."""
    word = (item.text or "").casefold()
    if first_on_line and not (full_row and word in ("t", "f", "true", "false")):
        return None
    return {"t": -1.0, "f": 0.0}.get(word[:1])


def _plain_row(number: int, line: str, width: int) -> Row | None:
    """The quick way, for a line of nothing but ordinary numbers that holds a whole row."""
    if not _PLAIN_LINE.fullmatch(line):
        return None
    try:
        values = list(map(float, line.split()))
    except ValueError:
        return None
    return Row(number, values[:width]) if len(values) >= width else None


def _read_logicals(
    name: str, items: list[Item], values: list[float | None], needed: int, width: int
) -> str | None:
    """Put the values of T and F words into `values`. Returns a doubt about the last of them."""
    doubt = None
    if any(value is not None for value in values[:needed]):
        for index, item in enumerate(items[:needed]):
            if values[index] is None and (index == 0 or values[0] is not None):
                value = values[index] = _logical(item, index == 0, len(items) >= width)
                if value is not None:
                    where = place(name, item.line, item.column)
                    doubt = f"{where}: {quoted(item.text or '')} reads as {value:g}"
    return doubt


def _is_data(items: list[Item], values: list[float | None]) -> bool:
    """Whether there is a number, and no word. An empty field is neither."""
    has_word = any(value is None and item.text for item, value in zip(items, values))
    return not has_word and any(value is not None for value in values)


def _extended(name: str, row: Row, items: list[Item], values: list[float | None], width: int) -> Row:
    """The row with as many of a line's values as it still needs."""
    needed = width - len(row.values)
    doubt = row.doubt
    if row.values and len(values) > needed and values[needed] is not None:
        doubt = (
            f"{place(name, row.line)}: this row has {len(row.values)} of {width} values, "
            f"so it takes {needed} from line {items[0].line}, and the rest of that line is lost"
        )
    empty = next((item for item, value in zip(items[:needed], values) if value is None), None)
    row.values.extend(value or 0.0 for value in values[:needed])
    return row._replace(empty=row.empty or empty, doubt=doubt)


def _read_line(name: str, number: int, line: str, row: Row, width: int, logicals: bool) -> Row | Gap | None:
    """The row with this line's values added; or the gap that the line is; or None if it holds nothing."""
    if row.values and line.lstrip().startswith(","):
        line = line.replace(",", " ", 1)  # it only ends the last value of the line before
    items = _line_items(name, number, line, width + 1) if line.strip() else []
    if not items:
        return None
    needed = width - len(row.values)
    values = [parse_real(item.text or "") for item in items]
    if logicals and (doubt := _read_logicals(name, items, values, needed, width)):
        row = row._replace(doubt=doubt)
    if _is_data(items[:needed], values[:needed]):
        return _extended(name, row, items, values, width)
    return _gap(items, values, width)


def scan_rows(text: Text, width: int, logicals: bool = False) -> Iterator[Row | Gap | ShortRow]:
    """Rows of `width` values. A row starts on a new line and may run on; the rest of its last is ignored."""
    unfinished: Row | None = None
    for number, line in enumerate(text.lines, 1):
        if unfinished is None and (row := _plain_row(number, line, width)):
            yield row
            continue
        found = _read_line(text.name, number, line, unfinished or Row(number, []), width, logicals)
        if isinstance(found, Row) and len(found.values) < width:
            unfinished = found
        elif found is not None:
            if unfinished and isinstance(found, Gap):
                yield _short_row(text.name, unfinished, width)
            unfinished = None
            yield found
    if unfinished:
        yield _short_row(text.name, unfinished, width)


def _short_row(name: str, row: Row, width: int) -> ShortRow:
    found = counted(len(row.values), "value")
    return ShortRow(
        row.line, f"{place(name, row.line)}: this row has {found} instead of {width} and is left out"
    )


def is_title(text: Text, gap: Gap) -> bool:
    """Whether a line above the first row is a title, as `Plaice 1988 155 mm` is, and no damaged row.

    A title opens with a word or has two; `2O 1 30`, `NA 1 30` and `20 x 30 torn net` are rows.
    """
    tokens = re.split(r"[\s,;/]+", text.lines[gap.word.line - 1].strip())
    is_word = [bool(_TITLE_WORD.fullmatch(each)) and each.casefold() not in MISSING_MARKS for each in tokens]
    return is_word[0] or (not gap.damaged and sum(is_word) > 1)


def could_be_a_row(text: Text, gap: Gap) -> bool:
    """Whether such a title is a row but for its one word, as `Haul 12 1988` is."""
    tokens = re.split(r"[\s,;/]+", text.lines[gap.word.line - 1].strip())
    return gap.damaged and all(parse_real(each) is not None for each in tokens[1:])
