"""TTRAWL's four questions, with their re-prompts."""

import os
import re
import sys
from collections.abc import Callable, Iterator
from typing import NamedTuple

from fishcore.errors import InputError, quoted
from fishcore.files.text import STANDARD_INPUT, decode, find_file, read_stream, wide_encoding
from fishcore.fortran.list_input import ListReader

_MAX_ANSWER_LINES = 10_000
_MAX_ANSWER_BYTES = 2**20
_INDENT = " " * 12


class Settings(NamedTuple):
    l25: float
    l50: float
    tolerance: float
    max_iterations: int
    model: int  # 1: 50:50 split; 2: estimated split; 3: both


def typed_lines() -> Iterator[str]:
    """Standard input, taken no further than the dialogue has got."""
    if sys.stdin is None:
        return
    stream = sys.stdin.buffer
    for count in range(_MAX_ANSWER_LINES):
        raw = stream.readline(_MAX_ANSWER_BYTES)
        if not raw:
            return
        if len(raw) == _MAX_ANSWER_BYTES:
            break
        if count == 0 and wide_encoding(raw):  # in UTF-16 a line does not end at a byte
            raw += read_stream(stream, STANDARD_INPUT, _MAX_ANSWER_BYTES)
        yield from decode(raw, STANDARD_INPUT).lines
    raise InputError(f"{STANDARD_INPUT}: too long to be TTRAWL's four answers")


class Dialogue:
    def __init__(self, answers: ListReader, show: Callable[[str], None]) -> None:
        self._answers = answers
        self._show = show
        self.guesses_line = 0

    def _say(self, *lines: str) -> None:
        self._show("".join(f"{_INDENT}{line}\n" if line else "\n" for line in lines))

    def _spaces(self, count: int = 15) -> None:
        self._show("  \n" * count)

    def ask_data_file(self, folder: str) -> str:
        self._spaces()
        self._say("Input name of data file")
        self._spaces()
        item = self._answers.begin().item("the name of the data file")
        typed = self._answers.line.strip()
        # The original ends an unquoted name at a blank, comma or slash.
        names = [item.text or "", typed, *typed.split()[:1]]
        names += [name.replace("\\", "/") for name in names]
        for name in filter(None, names):
            if found := find_file(os.path.join(folder, name)):
                return found
        meant = typed if re.match(r"[\w./\\]", typed) else item.text or typed
        where = f" in {folder}" if folder else ""
        raise InputError(f"{self._answers.place}: there is no data file {quoted(meant, 200)}{where}")

    def ask_settings(self) -> Settings:
        return Settings(*self._ask_guesses(), *self._ask_limits(), self._ask_model())

    def _ask_guesses(self) -> tuple[float, float]:
        self._spaces()
        while True:
            self._say("Input initial guesses of L.25 and L.50")
            self._spaces()
            answer = self._answers.begin()
            l25, l50 = answer.real("the guess of L.25"), answer.real("the guess of L.50")
            if l25 <= l50:
                self.guesses_line = answer.line_number
                return l25, l50
            self._say(
                "", "Initial guesses are incorrect", "L.25 must be less than L.50", "Re-enter guesses", ""
            )

    def _ask_limits(self) -> tuple[float, int]:
        self._spaces()
        while True:
            self._say("Input convergence tolerance and maximum", "number of iterations")
            self._spaces()
            answer = self._answers.begin()
            tolerance = answer.real("the convergence tolerance")
            limit = answer.integer("the maximum number of iterations")
            if tolerance > 0 and limit >= 0:
                return tolerance, limit
            fault = "Epsilon must be > 0" if tolerance <= 0 else "Maximum number of iterations must be >= 0"
            self._say("", fault, "Re-enter guesses", "")

    def _ask_model(self) -> int:
        self._spaces()
        while True:
            self._say("Choose which model(s) to fit", "", "", "Enter 1,2 or 3", "")
            self._say("1 : 50:50 split", "", "2 : Estimated split", "", "3 : Both 1 and 2")
            self._spaces(5)
            model = self._answers.begin().integer("the choice of model")
            if 1 <= model <= 3:
                return model
            self._show("\n       Invalid choice\n       enter a 1, 2 or 3\n\n")
