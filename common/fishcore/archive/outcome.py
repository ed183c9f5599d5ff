"""What a legacy run leaves behind. A bare run imports this, so it imports little."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from fishcore.advice import in_python, message_of
from fishcore.errors import InputError
from fishcore.files.text import narrow_encoding

SUCCESS = 0
FAILED = 1  # the original's own error stop, a failed check, or a warning in a strict run
BAD_INPUT = 2

PathName = str | os.PathLike[str]
Show = Callable[[str], None]  # takes what an old program writes to the screen, one character a byte


class LegacyRun(NamedTuple):
    """A finished run of an old program."""

    inputs: tuple[str, ...]  # the paths that it read, the one that names the job first
    outputs: tuple[str, ...]  # the paths that it wrote
    doubts: tuple[str, ...]  # the warnings, as a shell is given them
    stops: tuple[str, ...]  # the causes of the original's own error stops
    screen: str = ""

    @property
    def warnings(self) -> list[str]:
        """The command's warnings, with calls in place of commands. Read them before you use a number."""
        return [*map(in_python, self.doubts)]

    @property
    def errors(self) -> list[str]:
        """Why the old program stopped early, if it did."""
        return [*map(in_python, self.stops)]

    @property
    def status(self) -> int:
        """The command's exit status: 1 if the old program stopped early, otherwise 0."""
        return FAILED if self.stops else SUCCESS

    def summary(self) -> str:
        """The text that the command prints. The listings are in the files that `outputs` names."""
        return self.screen

    def to_dict(self) -> dict[str, object]:
        """The paths, the messages and the exit status."""
        return {
            "inputs": [*self.inputs],
            "outputs": [*self.outputs],
            "warnings": [*map(str, self.doubts)],
            "errors": [*map(str, self.stops)],
            "status": self.status,
        }

    def __repr__(self) -> str:
        lines = [f"Wrote {path}" for path in self.outputs] or [self.screen]
        return "\n".join([*lines, *message_lines(self.warnings, self.errors)])


def message_lines(warnings: Sequence[str], errors: Sequence[str]) -> list[str]:
    """A notebook has no standard error, so a result shows its messages itself."""
    return [*(f"Warning: {each}" for each in warnings), *(f"Error: {each}" for each in errors)]


def discard(_text: str) -> None:
    """A `Show` for a run that nobody watches."""


@contextmanager
def worded_for_python() -> Iterator[None]:
    """An InputError that leaves this block names keywords, not flags."""
    try:
        yield
    except InputError as error:
        raise InputError(in_python(message_of(error))) from None


def silently(carry_out: Callable[[Show], LegacyRun]) -> LegacyRun:
    """Make a run for Python: what it would have printed goes into its result."""
    pieces: list[str] = []
    with worded_for_python():
        run = carry_out(pieces.append)
    printed = "".join(pieces).encode("latin-1")
    return run._replace(screen=printed.decode(narrow_encoding(printed), "replace"))


def existing_folder(folder: PathName) -> str:
    """A folder given in Python, as a run takes it: the current one is the empty name."""
    name = os.fspath(folder)
    if name and not os.path.isdir(name):
        raise InputError(f"{name}: no such folder")
    return "" if name == os.curdir else name


def optional_name(path: PathName | None) -> str | None:
    """A file's name given in Python, as text."""
    return None if path is None else os.fspath(path)
