"""List-directed input: READ(unit,*)."""

import math
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from fishcore.errors import InputError, place, quoted
from fishcore.fortran.arithmetic import INTEGER_LIMIT

MAX_REPEAT = 1_000_000  # the r of r*value; a larger one is a slip, and would seem to hang
_MAX_DIGITS = 9  # of an exponent or a repeat count; int() is slow on a very long one, or refuses it
_LONGEST_STRING = 1000  # a string that is still open after this many characters has lost its quote

# The mantissa, then an exponent with its letter or with only its sign.
_NUMBER = re.compile(r"([+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+))(?:[EDQedq]([+-]?[0-9]+)|([+-][0-9]+))?")
_BLANKS = re.compile(r"\s*")
_WORD = re.compile(r"[^\s,;/]*")
_REPEAT = re.compile(r"([0-9]+)\*")
# Each opening quote, with those that may close it. Word processors curl them, either way round.
_CLOSERS = {"'": "'", '"': '"', **dict.fromkeys("‘’‚", "‘’'"), **dict.fromkeys("“”„", '“”"')}
# The typographic minus and en dash, and full-width digits and signs.
_TYPOGRAPHIC = {0x2212: "-", 0x2013: "-", **{code: chr(code - 0xFEE0) for code in range(0xFF0B, 0xFF1A)}}


def plain_digits(text: str) -> str:
    """The text with typographic minus signs and full-width digits turned into ASCII."""
    return text if text.isascii() else text.translate(_TYPOGRAPHIC)


def parse_real(word: str, implied_decimals: int = 0) -> float | None:
    """The finite value of a Fortran number such as `1D-7` or `.5+1`, or None.

    If the word has no decimal point, its last `implied_decimals` digits are decimals.
    """
    match = _NUMBER.fullmatch(plain_digits(word))
    if match is None:
        return None
    mantissa, exponent = match[1], match[2] or match[3] or "0"
    if len(exponent) > _MAX_DIGITS:
        return None
    shift = 0 if "." in mantissa else implied_decimals
    value = float(f"{mantissa}e{int(exponent) - shift}")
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
            if following == char:  # a doubled quote stands for one
                position += 1
            elif not following or following.isspace() or following in ",;/#!":
                return "".join(characters), position
        characters.append(char)
    return "".join(characters), None


def _quoted_string(
    name: str, start: Item, closers: str, line: str, position: int, lines: Iterator[tuple[int, str]]
) -> tuple[str, int, str, int]:
    """The string whose opening quote is at `position`. It may run on, taking more of `lines`.

    Returns its text, then where it ended: the line's number, the line, and the position after the quote.
    """
    number = start.line
    text, end = _closing_quote(line, position + 1, closers)
    while end is None:
        following = next(lines, None)
        if following is None or _opens_string(following[1]) or len(text) > _LONGEST_STRING:
            raise UnclosedQuote(f"{place(name, start.line, start.column)}: this quote is never closed")
        number, line = following
        more, end = _closing_quote(line, 0, closers)
        text += more
    return text, number, line, end


def _opens_string(line: str) -> bool:
    return line.lstrip()[:1] in _CLOSERS


def _repeat_count(name: str, start: Item, digits: str) -> int:
    if len(digits) > _MAX_DIGITS or not 0 < int(digits) <= MAX_REPEAT:
        where = place(name, start.line, start.column)
        raise InputError(f"{where}: the repeat count {quoted(digits)} must be between 1 and {MAX_REPEAT:,}")
    return int(digits)


def split_items(name: str, lines: Iterator[tuple[int, str]]) -> Iterator[Item]:
    """The items of one READ. It takes a line only when it needs one, and drops the rest of its last.

    `lines` gives each line after its number. Blanks, a comma or a semicolon separate the items;
    `3*7` is three sevens; and after a slash every item is empty, without end.
    """
    after_value = False
    for number, line in lines:
        position = 0
        while (position := _skip(_BLANKS, line, position)) < len(line):
            empty = Item(None, number, position + 1)
            if line[position] == "/":
                while True:
                    yield empty
            if line[position] in ",;":
                if not after_value:  # otherwise the comma only ends that value
                    yield empty
                after_value = False
                position += 1
                continue

            repeat = 1
            if match := _REPEAT.match(line, position):
                repeat, position = _repeat_count(name, empty, match[1]), match.end()

            text: str | None
            if closers := _CLOSERS.get(line[position : position + 1]):
                text, number, line, end = _quoted_string(name, empty, closers, line, position, lines)
            else:
                end = _skip(_WORD, line, position)
                text = line[position:end] or None  # `3*` alone is three empty items
            position, after_value = end, True
            for _ in range(repeat):
                yield Item(text, empty.line, empty.column)


def _skip(pattern: re.Pattern[str], line: str, position: int) -> int:
    match = pattern.match(line, position)
    return match.end() if match else position


class ListReader:
    """Successive READ statements on one unit. `begin` starts each; the other methods take its items.

    Their `what` names the item for an error, as in "expected the number of stocks, found 'x'".
    `line` and `line_number` are those of the last line taken.
    """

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
        """The file and the last line taken, for a message."""
        return place(self.name, self.line_number)

    def begin(self) -> "ListReader":
        """Start a READ on the next line, or at an item that `peek` left."""
        if not self._put_back:
            self._items = split_items(self.name, self._lines)
        return self

    def item(self, what: str) -> Item:
        """The next item as typed, with its place."""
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
        """The next item as a string, without its quotes."""
        return self.item(what).text or ""

    def real(self, what: str) -> float:
        """The next item as a finite number, in double precision."""
        return self._number(self.item(what), what)

    def integer(self, what: str, truncate: bool = False) -> int:
        """A whole number; `100.` counts as one. With `truncate`, any fraction is dropped."""
        item = self.item(what)
        value = self._number(item, what)
        if abs(value) >= INTEGER_LIMIT:
            raise self._unexpected(item, f"{what}, at most {INTEGER_LIMIT - 1}")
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
