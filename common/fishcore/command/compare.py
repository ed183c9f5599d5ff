"""Compares two listings by their bytes, their numbers and their words."""

import itertools
import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from fishcore.errors import quoted
from fishcore.fortran.formats import without_carriage_control

IDENTICAL, RESPACED, DIFFERENT = "identical", "the same numbers in other spacing", "different"
EXCUSED = "identical but for a known last digit"
_MOST_SHOWN = 20  # differences; after one lost number, all the rest differ
_LONGEST_QUOTE = 80  # characters of a line that differs

_NUMBER = re.compile(
    r"""-? (?: [0-9]+ (?:\.(?!\.)[0-9]*)? | (?<!\.)\.[0-9]+ )  # a dot leader's dots are no decimal point
        (?: [EeDd)] [+-] [0-9]{2,3} (?![0-9.]) )?              # HISEA prints a bracket in place of the E
        | NaN | -?Inf(?:inity)?""",
    re.VERBOSE,
)
_DATE = re.compile(r"(?<=EXECUTION DATE).*|^.*CP SECONDS EXECUTION TIME.*")


class Number(NamedTuple):
    """A number as a listing prints it, and the line that it is on."""

    text: str
    line: int

    @property
    def value(self) -> Decimal | str:
        """The exact value, so that .50 equals 0.5. NaN stays text, so that it equals itself."""
        return "NaN" if self.text == "NaN" else Decimal(re.sub("[Dd)]", "E", self.text))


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


def _describe_numbers(old: Number | None, new: Number | None) -> str:
    if old is None:
        assert new is not None
        return f"line {new.line}: kept nothing, rerun {new.text}"
    if new is None:
        return f"line {old.line}: kept {old.text}, rerun nothing"
    moved = f" (its line {new.line})" if new.line != old.line else ""
    return f"line {old.line}: kept {old.text}, rerun {new.text}{moved}"


def _number_differences(kept: Sequence[str], ours: Sequence[str]) -> list[str]:
    """Pair the numbers in order, and describe the first few pairs that differ."""
    details = []
    count = 0
    for old, new in itertools.zip_longest(numbers_in(kept), numbers_in(ours)):
        if not _same_number(old, new):
            count += 1
            if count <= _MOST_SHOWN:
                details.append(_describe_numbers(old, new))
    if count > _MOST_SHOWN:
        details.append(f"and {count - _MOST_SHOWN} more numbers")
    return details


def _letters(lines: Sequence[str]) -> Iterator[tuple[str, int]]:
    """Each letter outside the numbers, with its line number."""
    for number, line in enumerate(lines, 1):
        for letter in re.findall("[A-Za-z]", _NUMBER.sub("", line)):
            yield letter, number


def _quoted_line(lines: Sequence[str], number: int | None) -> str:
    return "nothing" if number is None else quoted(lines[number - 1].strip(), _LONGEST_QUOTE)


def _word_difference(kept: Sequence[str], ours: Sequence[str]) -> list[str]:
    """Describe the first line whose letters differ, if there is one."""
    pairs = itertools.zip_longest(_letters(kept), _letters(ours), fillvalue=(None, None))
    for (old_letter, old_line), (new_letter, new_line) in pairs:
        if old_letter != new_letter:
            line = old_line or new_line
            was, now = _quoted_line(kept, old_line), _quoted_line(ours, new_line)
            return [f"line {line}: the numbers agree but not the words: kept {was}, rerun {now}"]
    return []


def compare(
    kept: Sequence[str], ours: Sequence[str], carriage_control: bool = False, fragile: Fragile | None = None
) -> Comparison:
    """Compare apart from dates. With `carriage_control`, the kept listing may have lost its first column."""
    kept, ours = without_dates(kept), without_dates(ours)
    if kept == ours:
        return Comparison(IDENTICAL)
    details = _number_differences(kept, ours)
    if details and fragile and not _word_difference(kept, ours):
        pairs = itertools.zip_longest(numbers_in(kept), numbers_in(ours))
        if all(_same_number(old, new) or fragile.covers(old, new) for old, new in pairs):
            return Comparison(EXCUSED, [f"{detail}; {fragile.why}" for detail in details])
    if details and carriage_control:
        as_printed = _number_differences(kept, without_carriage_control(ours))
        if len(as_printed) < len(details):
            details = as_printed
    if not details:
        details = _word_difference(kept, ours)
    return Comparison(DIFFERENT if details else RESPACED, details)


def unmatched(published: Sequence[Number], ours: Sequence[Number]) -> list[Number]:
    """The published numbers that our listing lacks, digit for digit and in order.

    A scan drops text, so ours may hold numbers between them: this is a longest common subsequence.
    """
    wanted = [number.value for number in published]
    printed = [number.value for number in ours]
    # longest[i][j] is the most that can be matched between wanted[i:] and printed[j:].
    longest = [[0] * (len(printed) + 1) for _ in range(len(wanted) + 1)]
    for i in reversed(range(len(wanted))):
        for j in reversed(range(len(printed))):
            if wanted[i] == printed[j]:
                longest[i][j] = longest[i + 1][j + 1] + 1
            else:
                longest[i][j] = max(longest[i + 1][j], longest[i][j + 1])
    missing = []
    i = j = 0
    while i < len(wanted):
        if j < len(printed) and wanted[i] == printed[j]:
            i, j = i + 1, j + 1
        elif j < len(printed) and longest[i][j + 1] > longest[i + 1][j]:
            j += 1  # a number of ours that the paper lacks
        else:
            missing.append(published[i])
            i += 1
    return missing
