"""What the user says about how to read a table."""

from collections.abc import Sequence
from typing import NamedTuple


class TableOptions(NamedTuple):
    """The options that every command which reads a table takes."""

    columns: Sequence[str] = ()  # each as NAME=HEADER
    sheet: str | None = None
    decimal: str | None = None
    encoding: str | None = None
