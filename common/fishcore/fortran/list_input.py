"""List-directed input: READ(unit,*)."""

import math
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from fishcore.errors import InputError, place, quoted

MAX_REPEAT = 1_000_000

_NUMBER = re.compile(r"([+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+))(?:[EDQedq]([+-]?[0-9]+)|([+-][0-9]+))?")
_BLANKS = re.compile(r"\s*")
_WORD = re.compile(r"[^\s,;/]*")
_REPEAT = re.compile(r"([0-9]+)\*")
_CLOSERS = {"'": "'", '"': '"', **dict.fromkeys("‘’‚", "‘’'"), **dict.fromkeys("“”„", '“”"')}
# The typographic minus and en dash, and full-width digits and signs.
_TYPOGRAPHIC = {0x2212: "-", 0x2013: "-", **{code: chr(code - 0xFEE0) for code in range(0xFF0B, 0xFF1A)}}


def plain_digits(text: str) -> str:
    return text if text.isascii() else text.translate(_TYPOGRAPHIC)


def parse_real(word: str, implied_decimals: int = 0) -> float | None:
    """The finite value of a Fortran number such as `1D-7` or `.5+1`, or None."""
    match = _NUMBER.fullmatch(plain_digits(word))
    if match is None:
        return None
    mantissa, exponent = match[1], match[2] or match[3] or "0"
    if len(exponent) > 9:
        return None
    value = float(f"{mantissa}e{int(exponent) - (0 if '.' in mantissa else implied_decimals)}")
    return value if math.isfinite(value) else None


class UnclosedQuote(InputError):
    """An error in an answer, but not on a data file's title line."""


class Item(NamedTuple):
    """One value as typed. `text` is None for an empty field and after a slash."""

    text: str | None
    line: int
    column: int


def _closing_quote(line: str, start: int, closers: str) -> tuple[str, int | None]:
    """A string's text, and the position after its closing quote if this line has one."""
    characters: list[str] = []
    position = start
    while position < len(line):
        char, following = line[position], line[position + 1 : position + 2]
        position += 1
        if char in closers:
            if following == char:
                position += 1
            elif not following or following.isspace() or following in ",;/#!":
                return "".join(characters), position
        characters.append(char)
    return "".join(characters), None


def split_items(name: str, lines: Iterator[tuple[int, str]]) -> Iterator[Item]:
    """The items of one READ. It takes a line only when it needs one, and drops the rest of its last."""
    after_value = False
    for number, line in lines:
        position = 0
        while (position := _skip(_BLANKS, line, position)) < len(line):
            start = Item(None, number, position + 1)
            while line[position] == "/":
                yield start
            if line[position] in ",;":
                if not after_value:
                    yield start
                after_value = False
                position += 1
                continue
            repeat = 1
            if match := _REPEAT.match(line, position):
                if len(match[1]) > 9 or not 0 < int(match[1]) <= MAX_REPEAT:
                    raise InputError(
                        f"{place(name, number, position + 1)}: the repeat count {quoted(match[1])} "
                        f"must be between 1 and {MAX_REPEAT:,}"
                    )
                repeat, position = int(match[1]), match.end()
            text: str | None
            if closers := _CLOSERS.get(line[position : position + 1]):
                text, end = _closing_quote(line, position + 1, closers)
                while end is None:
                    following = next(lines, None)
                    if following is None or following[1].lstrip()[:1] in _CLOSERS or len(text) > 1000:
                        raise UnclosedQuote(
                            f"{place(name, start.line, start.column)}: this quote is never closed"
                        )
                    number, line = following
                    more, end = _closing_quote(line, 0, closers)
                    text += more
            else:
                end = _skip(_WORD, line, position)
                text = line[position:end] or None
            position, after_value = end, True
            for _ in range(repeat):
                yield Item(text, start.line, start.column)


def _skip(pattern: re.Pattern[str], line: str, position: int) -> int:
    match = pattern.match(line, position)
    return match.end() if match else position


class ListReader:
    """Successive READ statements on one unit. `begin` starts each; the other methods take its items."""

    def __init__(self, name: str, lines: Iterable[str]) -> None:
        self.name = name
        self.line_number = 0
        self.line = ""
        self._lines = self._numbered(lines)
        self._items: Iterator[Item] = iter(())
        self._put_back: list[Item] = []

    def _numbered(self, lines: Iterable[str]) -> Iterator[tuple[int, str]]:
        for line in lines:
            self.line_number, self.line = self.line_number + 1, line
            yield self.line_number, line

    @property
    def place(self) -> str:
        return place(self.name, self.line_number)

    def begin(self) -> "ListReader":
        if not self._put_back:
            self._items = split_items(self.name, self._lines)
        return self

    def item(self, what: str) -> Item:
        item = self._put_back.pop() if self._put_back else next(self._items, None)
        if item is None:
            raise InputError(f"{place(self.name, self.line_number + 1)}: the input ends before {what}")
        return item

    def peek(self, what: str) -> str:
        """The next item's text. Left untaken, it also opens the next READ."""
        item = self.item(what)
        self._put_back.append(item)
        return item.text or ""

    def text(self, what: str) -> str:
        return self.item(what).text or ""

    def real(self, what: str) -> float:
        return self._number(self.item(what), what)

    def integer(self, what: str, truncate: bool = False) -> int:
        """A whole number; `100.` counts as one. With `truncate`, any fraction is dropped."""
        item = self.item(what)
        value = self._number(item, what)
        if abs(value) >= 2**31:
            raise self._unexpected(item, f"{what}, at most {2**31 - 1}")
        if not (truncate or value.is_integer()):
            raise self._unexpected(item, f"{what}, a whole number")
        return int(value)

    def _number(self, item: Item, what: str) -> float:
        value = parse_real(item.text or "")
        if value is None:
            raise self._unexpected(item, what)
        return value

    def _unexpected(self, item: Item, what: str) -> InputError:
        found = "an empty field" if item.text is None else quoted(item.text)
        return InputError(f"{place(self.name, item.line, item.column)}: expected {what}, found {found}")
