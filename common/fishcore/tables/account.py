"""What became of each row and column of an input file."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple


class LeftOut(NamedTuple):
    """A row that holds data, or might, and was not used."""

    line: int
    reason: str


class Account(NamedTuple):
    """One file's account. A column goes by its header, or as "column 3" if that would not single it out."""

    file: str
    columns: dict[str, str]  # the role of each column that was used
    unused_columns: Sequence[str]
    rows_used: int
    rows_left_out: Sequence[LeftOut]
    warnings: Sequence[str]
    units: Mapping[str, str] = {}  # of those used columns whose headings give one

    def unit(self, role: str) -> str | None:
        """The unit that the headings give a role, such as "cm" for "length". None if two disagree."""
        found = {
            self.units[name] for name, each in self.columns.items() if each == role and name in self.units
        }
        return found.pop() if len(found) == 1 else None
