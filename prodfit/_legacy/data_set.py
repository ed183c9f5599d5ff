"""One data set of PRODFIT's input file. The comments give the Fortran's names."""

from typing import NamedTuple

# Far above any real series. The original's arrays hold 100 years, and it overruns them unchecked.
MAX_YEARS = 10_000


class Year(NamedTuple):
    """One row of data."""

    line: int
    label: str  # the first two columns, which PRODFIT skips
    catch: float  # C; it is CPUE when the data are already averaged
    effort: float  # XE
    year_classes: float  # XK

    @property
    def is_negative(self) -> bool:
        """Whether the catch or the effort is below zero."""
        return min(self.catch, self.effort) < 0

    @property
    def was_fished(self) -> bool:
        """Whether the year has both a catch and an effort."""
        return min(self.catch, self.effort) > 0


class StartingValues(NamedTuple):
    """The line that follows the years when NST is 1."""

    a: float
    b: float
    m: float
    ssq: float  # SE2, the sum of squares that the first round of the search must beat


class DataSet(NamedTuple):
    """Values are as typed; the legacy run rounds them to single precision."""

    line: int
    title: str
    years: list[Year]
    averaged: bool  # NDP: the rows hold CPUE and average effort
    digits: int  # KK: the digits of Umax and Ymax that are searched
    m_decimals: int  # NPM: the decimals of m that are searched
    limits: float  # VL: the search stays within this fraction of its start
    m: float  # XM: the starting m
    # These two are meant to be 0 or 1, but they enter the arithmetic, so they stay numbers.
    m_fixed: float  # XS
    weighted: float  # XW
    start: StartingValues | None
