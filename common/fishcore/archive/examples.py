"""The `example` subcommand: copies a program's shipped inputs to a folder."""

import importlib
import os
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from fishcore.archive.outcome import PathName
from fishcore.errors import OutputError
from fishcore.files.output import OutputFiles
from fishcore.files.streams import platform_bytes
from fishcore.files.text import read_bytes
from fishcore.shell import command_line


class Example(NamedTuple):
    """The example's files, once they are written."""

    about: str
    files: tuple[str, ...]
    commands: tuple[str, ...]  # to type, in this order

    @property
    def warnings(self) -> list[str]:
        """There are never any."""
        return []

    def summary(self) -> str:
        """The text that the command prints."""
        written = [f"Wrote {path}" for path in self.files]
        return "\n".join(
            [self.about, "", *written, "", "To run it:", *(f"  {each}" for each in self.commands)]
        )

    def to_dict(self) -> dict[str, object]:
        """The paths of the files, and the commands that use them."""
        return {"about": self.about, "files": [*self.files], "commands": [*self.commands]}

    def __repr__(self) -> str:
        return self.summary()


def data_path(program: str, name: str) -> str:
    """A file shipped in a program's `_data` folder."""
    return os.path.join(importlib.import_module(program).__path__[0], "_data", name)


def shipped(program: str, name: str) -> str:
    """The text of such a file, one character a byte."""
    return read_bytes(data_path(program, name)).decode("latin-1")


def write_example(folder: PathName, files: Mapping[str, str], about: str, commands: Sequence[str]) -> Example:
    """Write each named text, unless that would replace something."""
    directory = os.fspath(folder)
    contents = {}
    for name, text in files.items():
        contents[os.path.normpath(os.path.join(directory, name))] = platform_bytes(text)
    for path, data in contents.items():
        if os.path.lexists(path) and (not os.path.isfile(path) or read_bytes(path) != data):
            raise OutputError(
                f"{path} already exists; nothing was written. Name a new folder for the example"
            )
    with OutputFiles() as outputs:
        for path, data in contents.items():
            if not os.path.exists(path):
                os.makedirs(os.path.dirname(path) or ".", exist_ok=True)
                outputs.write(path, data)
    steps = list(commands)
    if directory != ".":
        steps.insert(0, command_line(["cd", directory]))
    return Example(about, tuple(contents), tuple(steps))
