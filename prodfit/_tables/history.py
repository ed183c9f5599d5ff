"""What a command asks of the reader of catch histories, and what it gets."""

import re
from typing import NamedTuple

from fishcore.arrays import Floats
from fishcore.errors import InputError, quoted
from fishcore.tables.account import Account
from fishcore.tables.numbers import is_number
from prodfit._models.series import Series, complete


class HistoryRequest(NamedTuple):
    """The options that bear on reading a history, beside the shared ones. None is an option not given."""

    year_classes: str | None = None  # a number or a header
    data_set: int | None = None
    by: str | None = None
    # The equilibrium fit takes one index, and prefers effort to it. With this, all are taken.
    every_index: bool = False
    indices: str | None = None  # their headers, as A,B
    legacy_input: bool = False  # read the file as the bare command does

    @property
    def constant_classes(self) -> int | None:
        """The number of year classes, if --year-classes gives one."""
        text = self.year_classes
        if text is None or not is_number(text):
            return None
        if not re.fullmatch(r"[0-9]{1,4}(\.0*)?", text) or float(text) < 1:
            raise InputError(f"--year-classes must be a whole number from 1 to 9999, not {quoted(text)}")
        return int(float(text))


class History(NamedTuple):
    """One stock's years, in the file's order. NaN is a missing value; None is a column that is absent."""

    group: str | None  # its value in the --by column
    year: Floats
    catch: Floats | None
    effort: Floats | None
    indices: dict[str, Floats]  # by header
    year_classes: Floats
    places: list[str]  # each year's file and line
    lines: list[int]  # that line alone
    already_averaged: bool = False

    def series(self) -> Series:
        """The history for the equilibrium fit, from two of catch, effort and the first index."""
        has_both = self.catch is not None and self.effort is not None
        cpue = None if has_both else next(iter(self.indices.values()))
        series = complete(self.year, self.catch, self.effort, cpue, self.year_classes)
        return series._replace(already_averaged=self.already_averaged)


class Reading(NamedTuple):
    """The stocks of a file, with the account of it and of any file of indices."""

    histories: list[History]
    accounts: list[Account]
    weighted: bool = True  # as a .PAR file says

    @property
    def name(self) -> str:
        """The first file, as messages give it."""
        return self.accounts[0].file
