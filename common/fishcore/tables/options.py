"""What the user says about how to read a table."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from fishcore.advice import option
from fishcore.errors import InputError, quoted


class TableOptions(NamedTuple):
    """The options that every command which reads a table takes."""

    columns: Sequence[str] = ()  # each as NAME=HEADER
    sheets: Sequence[str] = ()
    decimal: str | None = None
    encoding: str | None = None
    where: Sequence[str] = ()  # each as COLUMN=VALUE, or with another sign
    ignore: Sequence[str] = ()  # each as A,B
    missing: Sequence[str] = ()
    blank: Literal["zero", "unfished"] | None = None
    has_two_tables: bool = False  # set by the reader, and no option

    def for_first_of_two(self) -> "TableOptions":
        """Of two --sheet options, the first is for a command's first table. Other tables take the last."""
        return self._replace(sheets=self.sheets[:1])

    @property
    def need_a_table(self) -> bool:
        """Whether any option is given that a legacy data file could not honour."""
        return bool(self.columns or self.where or self.ignore or self.missing or self.blank)

    def refuse_for_legacy(self, name: str) -> None:
        """A legacy data file has no headers to name, and is read by its own program's rules."""
        if self.need_a_table:
            raise InputError(
                f"{name}: " + option(self.as_words()[0]) + " is for a table, and this is a legacy data file"
            )

    def as_words(self) -> list[str]:
        """The options as they would be typed, for a command that we print."""
        repeated = {
            "column": self.columns,
            "where": self.where,
            "ignore": self.ignore,
            "missing": self.missing,
            "sheet": self.sheets,
        }
        single = {"blank": self.blank, "decimal": self.decimal, "encoding": self.encoding}
        given = [(name, value) for name, values in repeated.items() for value in values]
        given += [(name, value) for name, value in single.items() if value is not None]
        return [word for name, value in given for word in (f"--{name}", value)]


def pairs(typed: Sequence[str], flag: str, form: str) -> list[tuple[str, str]]:
    """The two sides of each `LEFT=RIGHT` that was given to an option."""
    found = []
    for each in typed:
        left, equals, right = (part.strip() for part in each.partition("="))
        if not (left and equals and right):
            raise InputError(option(flag) + f" {quoted(each)}: write it as {form}")
        found.append((left, right))
    return found


def column_pairs(options: TableOptions) -> list[tuple[str, str]]:
    """The name and the header of each --column."""
    return pairs(options.columns, "--column", "NAME=HEADER")
