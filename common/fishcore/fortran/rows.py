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


def scan_rows(text: Text, width: int, logicals: bool = False) -> Iterator[Row | Gap | ShortRow]:
    """Rows of `width` values. A row starts on a new line and may run on; the rest of its last is ignored."""
    pending: Row | None = None
    for number, line in enumerate(text.lines, 1):
        if pending is None and _PLAIN_LINE.fullmatch(line):
            try:
                plain = list(map(float, line.split()))
            except ValueError:
                plain = []
            if len(plain) >= width:
                yield Row(number, plain[:width])
                continue
        if not line.strip():
            continue
        row = pending or Row(number, [])
        needed = width - len(row.values)
        if pending is not None:
            line = line.replace(",", " ", 1) if line.lstrip().startswith(",") else line
        items = _line_items(text.name, number, line, width + 1)
        if not items:
            continue
        values = [parse_real(item.text or "") for item in items]
        if logicals and any(value is not None for value in values[:needed]):
            for index, item in enumerate(items[:needed]):
                if values[index] is None and (index == 0 or values[0] is not None):
                    values[index] = _logical(item, index == 0, len(items) >= width)
                    if values[index] is not None:
                        where = place(text.name, number, item.column)
                        row = row._replace(
                            doubt=f"{where}: {quoted(item.text or '')} reads as {values[index]:g}"
                        )
        taken = list(zip(items[:needed], values))
        if all(value is None for _, value in taken) or any(v is None and item.text for item, v in taken):
            if pending is not None:
                yield _short_row(text.name, pending, width)
            pending = None
            yield _gap(items, values, width)
            continue
        if pending is not None and len(values) > needed and values[needed] is not None:
            row = row._replace(
                doubt=f"{place(text.name, row.line)}: this row has {len(row.values)} of {width} values, "
                f"so it takes {needed} from line {number}, and the rest of that line is lost"
            )
        row.values.extend(value or 0.0 for _, value in taken)
        row = row._replace(empty=row.empty or next((item for item, value in taken if value is None), None))
        pending = row if len(row.values) < width else None
        if pending is None:
            yield row
    if pending is not None:
        yield _short_row(text.name, pending, width)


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
