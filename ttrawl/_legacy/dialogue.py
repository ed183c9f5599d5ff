"""TTRAWL's four questions, with their re-prompts."""

import os
import re
import sys
from collections.abc import Callable, Iterator
from typing import NamedTuple

from fishcore.errors import InputError, quoted
from fishcore.files.text import STANDARD_INPUT, decode, find_file, read_stream, wide_encoding
from fishcore.fortran.list_input import ListReader

# More than this is some other file sent to standard input by mistake, or a stream that never ends.
_MAX_ANSWER_LINES = 10_000
_MAX_ANSWER_BYTES = 2**20
_LONGEST_NAME_SHOWN = 200
_INDENT = " " * 12
# The blank lines that clear the screen around a question, and the fewer that follow the long menu.
_SCREEN_GAP = 15
_MENU_GAP = 5


class LegacyModel(NamedTuple):
    """One of the two models on the menu."""

    name: str
    parameter_count: int
    estimates_split: bool


_TWOP = LegacyModel("two-parameter model", 2, estimates_split=False)
_THREEP = LegacyModel("three-parameter model", 3, estimates_split=True)
_MENU = {1: (_TWOP,), 2: (_THREEP,), 3: (_TWOP, _THREEP)}


class Settings(NamedTuple):
    """The answers that follow the data file's name."""

    l25: float
    l50: float
    tolerance: float  # XEPS
    max_iterations: int  # MITER
    models: tuple[LegacyModel, ...]  # in the order in which they are fitted


def spaces(count: int) -> str:
    """SPACES: this many lines, each of two blanks."""
    return "  \n" * count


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
    """The main program's prompts. `guesses_line` is the line of the answers that held the guesses."""

    def __init__(self, answers: ListReader, show: Callable[[str], None]) -> None:
        self._answers = answers
        self._show = show
        self.guesses_line = 0

    def _say(self, *lines: str) -> None:
        self._show("".join(f"{_INDENT}{line}\n" if line else "\n" for line in lines))

    def ask_data_file(self, folder: str) -> str:
        """The first question. Returns the path of a file that exists."""
        self._show(spaces(_SCREEN_GAP))
        self._say("Input name of data file")
        self._show(spaces(_SCREEN_GAP))
        item = self._answers.begin().item("the name of the data file")
        typed = self._answers.line.strip()
        # The original ends an unquoted name at a blank, comma or slash, so the whole line is tried too.
        names = [item.text or "", typed, *typed.split()[:1]]
        names += [name.replace("\\", "/") for name in names]
        for name in filter(None, names):
            if found := find_file(os.path.join(folder, name)):
                return found
        is_unquoted = re.match(r"[\w./\\]", typed)
        meant = typed if is_unquoted else item.text or typed
        where = f" in {folder}" if folder else ""
        shown = quoted(meant, _LONGEST_NAME_SHOWN)
        raise InputError(f"{self._answers.place}: there is no data file {shown}{where}")

    def ask_settings(self) -> Settings:
        """The other three questions, each repeated until its answer is acceptable."""
        l25, l50 = self._ask_guesses()
        tolerance, max_iterations = self._ask_limits()
        return Settings(l25, l50, tolerance, max_iterations, self._ask_models())

    def _ask_guesses(self) -> tuple[float, float]:
        """Label 500. Kept on purpose: equal guesses pass, though the search then diverges."""
        self._show(spaces(_SCREEN_GAP))
        while True:
            self._say("Input initial guesses of L.25 and L.50")
            self._show(spaces(_SCREEN_GAP))
            answer = self._answers.begin()
            l25, l50 = answer.real("the guess of L.25"), answer.real("the guess of L.50")
            if l25 <= l50:
                self.guesses_line = answer.line_number
                return l25, l50
            self._say(
                "", "Initial guesses are incorrect", "L.25 must be less than L.50", "Re-enter guesses", ""
            )

    def _ask_limits(self) -> tuple[float, int]:
        """Label 501."""
        self._show(spaces(_SCREEN_GAP))
        while True:
            self._say("Input convergence tolerance and maximum", "number of iterations")
            self._show(spaces(_SCREEN_GAP))
            answer = self._answers.begin()
            tolerance = answer.real("the convergence tolerance")
            limit = answer.integer("the maximum number of iterations")
            if tolerance > 0 and limit >= 0:
                return tolerance, limit
            fault = "Epsilon must be > 0" if tolerance <= 0 else "Maximum number of iterations must be >= 0"
            self._say("", fault, "Re-enter guesses", "")

    def _ask_models(self) -> tuple[LegacyModel, ...]:
        """Label 502."""
        self._show(spaces(_SCREEN_GAP))
        while True:
            self._say("Choose which model(s) to fit", "", "", "Enter 1,2 or 3", "")
            self._say("1 : 50:50 split", "", "2 : Estimated split", "", "3 : Both 1 and 2")
            self._show(spaces(_MENU_GAP))
            choice = self._answers.begin().integer("the choice of model")
            if choice in _MENU:
                return _MENU[choice]
            self._show("\n       Invalid choice\n       enter a 1, 2 or 3\n\n")
