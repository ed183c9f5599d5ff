"""What a command asks of the reader of catch histories, and what it gets."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from fishcore.advice import option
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
    # The equilibrium fit takes one index, and prefers effort to it. A model through time takes all the
    # indices, with their timing, and a survey in the year after the last catch.
    through_time: bool = False
    with_cvs: bool = False
    indices: Sequence[str] = ()  # their names, each as A or A,B
    timing: Sequence[str] = ()  # each as NAME=FRACTION, or as FRACTION for every index
    legacy_input: bool = False  # read the file as the bare command does
    judges_unused: bool = True  # False for a second reading, whose warnings nobody sees

    @property
    def constant_classes(self) -> int | None:
        """The number of year classes, if --year-classes gives one."""
        text = self.year_classes
        if text is None or not is_number(text):
            return None
        if not re.fullmatch(r"[0-9]{1,4}(\.0*)?", text) or float(text) < 1:
            allowed = f" must be a whole number from 1 to 9999, not {quoted(text)}"
            raise InputError(option("--year-classes") + allowed)
        return int(float(text))


class Index(NamedTuple):
    """One index of abundance, or the effort. Each array has an entry a year, which is NaN if unknown."""

    values: Floats
    timing: Floats  # how far through the year it was measured, from 0 to 1
    cv: Floats

    @classmethod
    def of(cls, values: Floats) -> "Index":
        """An index about which nothing else is known."""
        return cls(values, values * float("nan"), values * float("nan"))


class History(NamedTuple):
    """One stock's years, in any order. NaN is a missing value; None is a column that is absent."""

    group: str | None  # its value in the --by column
    year: Floats
    catch: Floats | None  # NaN only in a last year that has a survey and no catch yet
    effort: Index | None
    indices: dict[str, Index]  # by header, or by fleet
    year_classes: Floats
    places: list[str]  # each year's file and line
    lines: list[int]  # the lines of the first file, for the years that it has
    already_averaged: bool = False

    def series(self) -> Series:
        """The history for the equilibrium fit, from two of catch, effort and the first index."""
        effort = None if self.effort is None else self.effort.values
        has_both = self.catch is not None and effort is not None
        cpue = None if has_both else next(iter(self.indices.values())).values
        series = complete(self.year, self.catch, effort, cpue, self.year_classes)
        return series._replace(already_averaged=self.already_averaged)


class Reading(NamedTuple):
    """The stocks of a file, with the account of it and of any file of indices."""

    histories: list[History]
    accounts: list[Account]
    refusals: Mapping[str | None, str] = {}  # why each of the other stocks could not be read
    weighted: bool = True  # as a .PAR file says

    @property
    def catch_unit(self) -> str:
        """As the header gives it, such as "t"; or empty."""
        return self.accounts[0].unit("catch") or ""

    @property
    def name(self) -> str:
        """The first file, as messages give it."""
        return self.accounts[0].file
