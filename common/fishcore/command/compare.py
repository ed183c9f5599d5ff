"""Compares two listings by their bytes, their numbers and their words."""

import itertools
import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from fishcore.errors import quoted
from fishcore.fortran.formats import without_carriage_control

IDENTICAL, RESPACED, DIFFERENT = "identical", "the same numbers in other spacing", "different"
_MOST_SHOWN = 20

# A number may follow a dot leader, and HISEA prints a bracket in place of the E.
_NUMBER = re.compile(
    r"-?(?:[0-9]+(?:\.(?!\.)[0-9]*)?|(?<!\.)\.[0-9]+)(?:[EeDd)][+-][0-9]{2,3}(?![0-9.]))?|NaN|-?Inf(?:inity)?"
)
_DATE = re.compile(r"(?<=EXECUTION DATE).*|^.*CP SECONDS EXECUTION TIME.*")


class Number(NamedTuple):
    text: str
    line: int

    @property
    def value(self) -> Decimal | str:
        return "NaN" if self.text == "NaN" else Decimal(re.sub("[Dd)]", "E", self.text))


class Comparison(NamedTuple):
    verdict: str
    details: Sequence[str] = ()


def without_dates(lines: Sequence[str]) -> list[str]:
    return [_DATE.sub("", line) if "EXECUTION" in line else line for line in lines]


def numbers_in(lines: Sequence[str]) -> Iterator[Number]:
    for number, line in enumerate(lines, 1):
        for text in _NUMBER.findall(line):
            yield Number(text, number)


def _number_differences(kept: Sequence[str], ours: Sequence[str]) -> list[str]:
    details = []
    count = 0
    for old, new in itertools.zip_longest(numbers_in(kept), numbers_in(ours)):
        if old is None or new is None or (old.text != new.text and old.value != new.value):
            count += 1
            if count <= _MOST_SHOWN:
                line = (old or new or Number("", 0)).line
                moved = f" (its line {new.line})" if new and new.line != line else ""
                details.append(
                    f"line {line}: kept {old.text if old else 'nothing'}, "
                    f"rerun {new.text if new else 'nothing'}{moved}"
                )
    return details + ([f"and {count - _MOST_SHOWN} more numbers"] if count > _MOST_SHOWN else [])


def _letters(lines: Sequence[str]) -> Iterator[tuple[str, int]]:
    for number, line in enumerate(lines, 1):
        for letter in re.findall("[A-Za-z]", _NUMBER.sub("", line)):
            yield letter, number


def _word_difference(kept: Sequence[str], ours: Sequence[str]) -> list[str]:
    for old, new in itertools.zip_longest(_letters(kept), _letters(ours)):
        if old is None or new is None or old[0] != new[0]:
            was = quoted(kept[old[1] - 1].strip(), 80) if old else "nothing"
            now = quoted(ours[new[1] - 1].strip(), 80) if new else "nothing"
            return [
                f"line {(old or new or ('', 0))[1]}: the numbers agree but not the words: "
                f"kept {was}, rerun {now}"
            ]
    return []


def compare(kept: Sequence[str], ours: Sequence[str], carriage_control: bool = False) -> Comparison:
    """Compare apart from dates. With `carriage_control`, the kept listing may have lost its first column."""
    kept, ours = without_dates(kept), without_dates(ours)
    if kept == ours:
        return Comparison(IDENTICAL)
    details = _number_differences(kept, ours)
    if details and carriage_control:
        printed = _number_differences(kept, without_carriage_control(ours))
        details = min(details, printed, key=len)
    details = details or _word_difference(kept, ours)
    return Comparison(DIFFERENT if details else RESPACED, details)


def unmatched(published: Sequence[Number], ours: Sequence[Number]) -> list[Number]:
    """The published numbers that our listing lacks, digit for digit and in order.

    A scan drops text, so ours may hold numbers between them: this is a longest common subsequence.
    """
    wanted = [number.value for number in published]
    printed = [number.value for number in ours]
    longest = [[0] * (len(printed) + 1) for _ in range(len(wanted) + 1)]
    for i in reversed(range(len(wanted))):
        for j in reversed(range(len(printed))):
            same = wanted[i] == printed[j]
            longest[i][j] = longest[i + 1][j + 1] + 1 if same else max(longest[i + 1][j], longest[i][j + 1])
    missing = []
    i = j = 0
    while i < len(wanted):
        if j < len(printed) and wanted[i] == printed[j]:
            i, j = i + 1, j + 1
        elif j < len(printed) and longest[i][j + 1] > longest[i + 1][j]:
            j += 1
        else:
            missing.append(published[i])
            i += 1
    return missing
