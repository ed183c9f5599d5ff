"""What distinguishes HISEA's programs: dialect, random stream, arithmetic, limits and file names."""

from collections.abc import Callable
from typing import Literal, NamedTuple

from fishcore.fortran.fields import Dialect
from fishcore.fortran.formats import Listing
from fishcore.routines.precision import DOUBLE, SINGLE, Arithmetic
from fishcore.routines.streams import CyberStream, PcStream, Stream

Program = Literal["main", "analysis", "random"]  # Appendix 1, Appendix 2, and the random-composition study

SMALLEST_NORMAL_SINGLE = 2.0**-126  # the PC edition misprints smaller numbers
# Our own limits, where the originals had none or crashed past theirs.
MAX_FISH = 1_000_000
MAX_STOCKS = 99


TIE = 0.03125  # halfway between two values of an F format with four decimals


class PcHabits(NamedTuple):
    """Details in which archived PC listings differ. The defaults are what the executable mostly does."""

    # It prints the tie as 0.0313 or as 0.0312, by no known rule.
    tie_up_in_run_files: bool = True
    tie_up_in_tables: bool = False
    # Version 1.0 of this suite did neither of these, and `verify` must reopen what it wrote.
    stars_vanishing_estimate: bool = True
    clamps_covariance: bool = True

    def fixed_quirk(self, value: float, decimals: int) -> str | None:
        """The cases in which the PC edition's F format departs from the rule."""
        if 0 < abs(value) < SMALLEST_NORMAL_SINGLE:
            if decimals == 6:
                return ".000000E+00"
            if decimals == 4 and self.stars_vanishing_estimate:
                return ".0000E+00"  # too wide for its field, which fills with asterisks
        if (abs(value), decimals) == (TIE, 4) and self.tie_up_in_tables:
            return "0.0313" if value > 0 else "-0.0313"
        return "0.063" if (value, decimals) == (0.0625, 3) else None


class Edition(NamedTuple):
    """One of the four executables."""

    program: Program
    is_pc: bool
    dialect: Dialect
    arithmetic: Arithmetic
    stream: Callable[[float], Stream]
    control: str  # the usual names of its three files
    standards: str
    mixture: str
    name_width: int
    max_stocks: int
    max_variables: int
    max_runs: int
    max_standard_fish: int | None  # past these the program stops with its own message
    max_mixed_fish: int | None
    habits: PcHabits | None = None

    def with_habits(self, habits: PcHabits) -> "Edition":
        """The PC edition as it prints with these habits."""
        return self._replace(habits=habits, dialect=self.dialect._replace(fixed_quirk=habits.fixed_quirk))


MAIN_1988 = Edition(
    program="main",
    is_pc=False,
    dialect=Dialect(leading_zero=False, minus_zero=False),
    arithmetic=DOUBLE,
    stream=CyberStream,
    control="TAPE8",
    standards="TAPE7",
    mixture="TAPE9",
    name_width=6,
    max_stocks=8,
    max_variables=16,
    max_runs=1000,
    max_standard_fish=1400,
    max_mixed_fish=1400,
)
RANDOM_1988 = MAIN_1988._replace(program="random")
ANALYSIS_1988 = MAIN_1988._replace(
    program="analysis", max_variables=20, max_standard_fish=1000, max_mixed_fish=3000
)
PC = Edition(
    program="main",
    is_pc=True,
    dialect=Dialect(leading_zero=True, minus_zero=False),
    arithmetic=SINGLE,
    stream=PcStream,
    control="hisea.ctl",
    standards="hisea.std",
    mixture="hisea.mix",
    name_width=8,
    max_stocks=20,
    max_variables=50,
    max_runs=1_000_000,
    max_standard_fish=None,
    max_mixed_fish=None,
).with_habits(PcHabits())


class Page:
    """What a run has written so far. In 1988 the console and the listing are one."""

    def __init__(self, edition: Edition) -> None:
        self.edition = edition
        self.out = Listing(edition.dialect)
        self.console = Listing(edition.dialect) if edition.is_pc else self.out
        self.warnings: list[str] = []

    def stop(self, cause: str, *console_lines: str) -> "Stop":
        """Print a program's own last words, for the caller to raise."""
        self.console.lines(*(" " + line for line in console_lines))
        return Stop(cause)


class Stop(Exception):
    """One of the programs' own error stops. The argument is its cause, in our words."""
