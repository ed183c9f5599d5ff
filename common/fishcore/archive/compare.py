"""Compares two listings by their bytes, their numbers and their words."""

import itertools
import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from fishcore.archive.aligning import Tokens, differing_lines
from fishcore.errors import quoted
from fishcore.fortran.formats import without_carriage_control

IDENTICAL, RESPACED, DIFFERENT = "identical", "the same numbers in other spacing", "different"
EXCUSED = "identical but for a known last digit"
_MOST_SHOWN = 20  # differences in one file
_LONGEST_QUOTE = 80  # characters of a line that differs

_NUMBER = re.compile(
    r"""-? (?: [0-9]+ (?:\.(?!\.)[0-9]*)? | (?<!\.)\.[0-9]+ )  # a dot leader's dots are no decimal point
        (?: [EeDd)] [+-] [0-9]{2,3} (?![0-9.]) )?              # HISEA prints a bracket in place of the E
        | NaN | -?Inf(?:inity)?""",
    re.VERBOSE,
)
_LETTERS = re.compile("[A-Za-z]+")
_DATE = re.compile(r"(?<=EXECUTION DATE).*|^.*CP SECONDS EXECUTION TIME.*")


class Number(NamedTuple):
    """A number as a listing prints it, and the line that it is on."""

    text: str
    line: int

    @property
    def value(self) -> Decimal | str:
        """The exact value, so that .50 equals 0.5. NaN stays text, so that it equals itself."""
        return "NaN" if self.text == "NaN" else Decimal(re.sub("[Dd)]", "E", self.text))


class _Line(NamedTuple):
    number: int
    text: str
    letters: str
    numbers: list[Number]

    def tokens(self) -> Tokens:
        """What it says, whatever its spacing."""
        return (self.letters, *(number.value for number in self.numbers))


class Fragile(NamedTuple):
    """One number whose last digit may rightly differ from one machine to the next."""

    value: Decimal
    slack: Decimal
    why: str

    def covers(self, *numbers: Number | None) -> bool:
        """Whether each of these is that number."""
        values = [number and number.value for number in numbers]
        return all(isinstance(each, Decimal) and abs(each - self.value) <= self.slack for each in values)


class Comparison(NamedTuple):
    """One of the four verdicts, with a line of detail for each difference shown."""

    verdict: str
    details: Sequence[str] = ()


def without_dates(lines: Sequence[str]) -> list[str]:
    """The lines without the date and the running time, which differ on every run."""
    return [_DATE.sub("", line) if "EXECUTION" in line else line for line in lines]


def numbers_in(lines: Sequence[str]) -> Iterator[Number]:
    """Every number of a listing, in reading order. Lines count from 1."""
    for number, line in enumerate(lines, 1):
        for text in _NUMBER.findall(line):
            yield Number(text, number)


def _same_number(old: Number | None, new: Number | None) -> bool:
    return old is not None and new is not None and (old.text == new.text or old.value == new.value)


def _same_numbers(kept: Sequence[str], ours: Sequence[str], fragile: Fragile | None = None) -> bool:
    pairs = itertools.zip_longest(numbers_in(kept), numbers_in(ours))
    return all(_same_number(old, new) or (fragile and fragile.covers(old, new)) for old, new in pairs)


def _letters(lines: Sequence[str]) -> str:
    """The letters outside the numbers."""
    return "".join(_LETTERS.findall(_NUMBER.sub("", "\n".join(lines))))


def _contents(lines: Sequence[str]) -> list[_Line]:
    """The lines that say something."""
    every = (
        _Line(number, line, _letters([line]), [Number(text, number) for text in _NUMBER.findall(line)])
        for number, line in enumerate(lines, 1)
    )
    return [line for line in every if line.letters or line.numbers]


def _quoted(line: _Line) -> str:
    return quoted(" ".join(line.text.split()), _LONGEST_QUOTE)


def _changes(old: _Line, new: _Line) -> Iterator[str]:
    moved = f" (its line {new.number})" if new.number != old.number else ""
    if old.letters != new.letters or len(old.numbers) != len(new.numbers):
        yield f"line {old.number}: kept {_quoted(old)}, rerun {_quoted(new)}{moved}"
        return
    for was, now in zip(old.numbers, new.numbers):
        if not _same_number(was, now):
            yield f"line {old.number}: kept {was.text}, rerun {now.text}{moved}"


def _unpaired(lines: Sequence[_Line], whose: str, fate: str) -> str:
    first, last = lines[0], lines[-1]
    if first is last:
        return f"line {first.number}{whose} is {fate}: {_quoted(first)}"
    return f"lines {first.number} to {last.number}{whose} are {fate}, starting with {_quoted(first)}"


def _differences(kept: list[_Line], ours: list[_Line]) -> Iterator[str]:
    for old, new in differing_lines([line.tokens() for line in kept], [line.tokens() for line in ours]):
        if not old:
            yield _unpaired(ours[new.start : new.stop], " of the rerun", "missing")
        elif not new:
            yield _unpaired(kept[old.start : old.stop], "", "extra, and not in the rerun")
        else:
            yield from _changes(kept[old.start], ours[new.start])


def _details(kept: Sequence[str], versions: Sequence[Sequence[str]]) -> list[str]:
    """The first few differences from whichever version of our listing shares more lines with the kept one."""
    theirs = _contents(kept)
    known = {line.tokens() for line in theirs}
    ours = max(map(_contents, versions), key=lambda lines: sum(line.tokens() in known for line in lines))
    details = [*itertools.islice(_differences(theirs, ours), _MOST_SHOWN + 1)]
    if len(details) > _MOST_SHOWN:
        details[-1] = "and more differences after these"
    return details


def compare(
    kept: Sequence[str], ours: Sequence[str], carriage_control: bool = False, fragile: Fragile | None = None
) -> Comparison:
    """Compare apart from dates. With `carriage_control`, the kept listing may have lost its first column."""
    kept, ours = without_dates(kept), without_dates(ours)
    if kept == ours:
        return Comparison(IDENTICAL)
    versions = [ours, without_carriage_control(ours)] if carriage_control else [ours]
    if _letters(kept) == _letters(ours):
        if any(_same_numbers(kept, version) for version in versions):
            return Comparison(RESPACED)
        if fragile and _same_numbers(kept, ours, fragile):
            return Comparison(EXCUSED, [f"{detail}; {fragile.why}" for detail in _details(kept, [ours])])
    return Comparison(DIFFERENT, _details(kept, versions))
