"""The kinds of value that an option takes. Each reads typed text and Python's own values alike.

`read` raises ValueError with the cause; the caller adds the option's name.
"""

import math
import numbers
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import cast

from fishcore.errors import quoted
from fishcore.limits import LARGEST_VALUE

# No one writes 050 or 000 for a number of its own.
_THOUSANDS = re.compile(r"(?<![\d.])[1-9]\d{0,2}(?:[, ]\d{3})*?(?:[, ]0\d\d(?!\d))+(?:\.\d+)?")
_COULD_BE_THOUSANDS = re.compile(r"([1-9]\d?),(\d{3})")
_UNLIKELY_STEP = 25  # from one listed number to the next


def as_text(value: object) -> str:
    """One word or number, as it would be typed."""
    if isinstance(value, str):
        return str(value)
    if isinstance(value, os.PathLike):
        return str(os.fspath(value))
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise ValueError(f"give one word or number, not a {type(value).__name__}")
    return str(int(value)) if isinstance(value, numbers.Integral) else repr(float(value)).removesuffix(".0")


def _items(value: object) -> list[object]:
    """A list's items, or a single value as the only one."""
    is_single = isinstance(value, str | bytes) or getattr(value, "ndim", None) == 0
    return [value] if is_single or not isinstance(value, Iterable) else list(value)


def _number(text: str) -> float:
    try:
        number = float(text)
    except ValueError:
        raise ValueError(f"{quoted(text)} is not a number; write it like 27.5 or 1200") from None
    if not abs(number) < LARGEST_VALUE:
        raise ValueError(f"{quoted(text)} is {'not a number' if math.isnan(number) else 'too large'}")
    return number


class Kind:
    """A word, as it was typed; and what the other kinds have in common."""

    adds_up = False  # whether the option may be given again, for more values

    def read(self, value: object) -> object:
        """The value in the form that a request holds."""
        return as_text(value)

    def words(self, value: object) -> list[str]:
        """How to type a value that `read` gave: a word for each use of the option."""
        return [as_text(value)]

    def doubt(self, given: object) -> str | None:
        """Why a value that can be read may not be what was meant."""
        return None


class InputFile(Kind):
    """The path of a file that the run reads."""


class Source(InputFile):
    """A table's path, or anything with named columns. The table reader judges the latter."""

    def read(self, value: object) -> object:
        """A path as text; anything else as it is."""
        return as_text(value) if isinstance(value, os.PathLike) else value


@dataclass(frozen=True)
class Flag(Kind):
    """On or off."""

    opposite: str | None = None  # the flag that turns it off

    def read(self, value: object) -> bool:
        """True or False, and nothing that merely passes for one, such as the text "no"."""
        if not isinstance(value, numbers.Integral) and type(value).__name__ not in ("bool", "bool_"):
            raise ValueError("give True or False")
        return bool(value)


@dataclass(frozen=True)
class Choice(Kind):
    """One of a few words."""

    choices: Sequence[str]

    def read(self, value: object) -> str:
        """The word, if it is among the choices."""
        word = as_text(value)
        if word not in self.choices:
            raise ValueError(f"{quoted(word)} is not one of {', '.join(self.choices)}")
        return word


@dataclass(frozen=True)
class Whole(Kind):
    """A whole number within limits."""

    least: int
    most: int | None

    def read(self, value: object) -> int:
        """The number, as an int."""
        text = as_text(value)
        number = int(text) if re.fullmatch(r"\s*[+-]?\d{1,999}\s*", text) else None
        if number is None or number < self.least or (self.most is not None and number > self.most):
            limits = f"of {self.least} or more" if self.most is None else f"from {self.least} to {self.most}"
            raise ValueError(f"give a whole number {limits}, not {quoted(text)}")
        return number


@dataclass(frozen=True)
class Real(Kind):
    """A finite number that is not negative."""

    may_be_zero: bool

    def read(self, value: object) -> float:
        """The number, as a float."""
        number = _number(as_text(value))
        if number < 0 or not (number or self.may_be_zero):
            raise ValueError(
                f"give a number {'of 0 or more' if self.may_be_zero else 'above 0'}, not {value}"
            )
        return number


@dataclass(frozen=True)
class Numbers(Kind):
    """Numbers that are not negative, in a list or separated by commas."""

    most: int | None  # how many
    adds_up = True

    def read(self, value: object) -> tuple[float, ...]:
        """Every number, in the order given."""
        found = [number for item in _items(value) for number in listed_numbers(as_text(item))]
        if not found or min(found) < 0:
            raise ValueError("give one or more numbers, none of them negative")
        if self.most is not None and len(found) > self.most:
            raise ValueError(f"give at most {self.most} numbers, not {len(found)}")
        return tuple(found)

    def words(self, value: object) -> list[str]:
        """The numbers, separated by commas."""
        return [",".join(map(as_text, cast(Sequence[float], value)))]

    def doubt(self, given: object) -> str | None:
        """1,500 is a list of two numbers, but hardly one that anybody wants."""
        for item in _items(given):
            found = _COULD_BE_THOUSANDS.fullmatch(as_text(item).strip())
            if found and int(found[2]) > _UNLIKELY_STEP * int(found[1]):
                both = f"{found[1]} and {found[2]}"
                return (
                    f"{found[0]} was read as two numbers, {both}; type {found[1]}{found[2]} if you meant "
                    f"one, or {found[1]}.0,{found[2]} if you meant two"
                )
        return None


def listed_numbers(text: str) -> list[float]:
    """The numbers between commas or blanks. One with a comma for its thousands is refused."""
    if found := _THOUSANDS.search(text):
        whole = re.sub("[, ]", "", found[0])
        raise ValueError(f"a comma separates numbers here, so type {whole} in place of {quoted(found[0])}")
    return [_number(word) for word in text.replace(",", " ").split()]


class Texts(Kind):
    """Words, each kept whole. A dict's items become NAME=VALUE."""

    adds_up = True

    def read(self, value: object) -> tuple[str, ...]:
        """Every word, in the order given."""
        if isinstance(value, Mapping):
            return tuple(f"{name}={self._setting(setting)}" for name, setting in value.items())
        return tuple(map(as_text, _items(value)))

    def words(self, value: object) -> list[str]:
        """A word for each use of the option."""
        return list(cast(Sequence[str], value))

    @staticmethod
    def _setting(setting: object) -> str:
        return ",".join(map(as_text, _items(setting)))
