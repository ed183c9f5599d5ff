"""How a curve declares what it reports. Intervals, warnings and summaries follow from that alone."""

from collections.abc import Callable
from typing import Literal, NamedTuple

from fishcore.solvers.jets import Real

# A standard error beyond these shares of the estimate leaves it barely identified:
# its 95% interval then spans a factor of about three for a position, and more for the others.
WEAK_POSITION, WEAK_WIDTH, WEAK_SHAPE = 0.25, 0.5, 1.0


class Parameter(NamedTuple):
    """One reported quantity."""

    name: str  # in the JSON
    range: Literal["any", "positive", "share"] = "any"  # its interval stays inside this
    written: str = ""  # how people write it, if not as its name
    is_length: bool = False  # whether it has the unit of length
    # It is barely identified if its standard error passes either of these.
    weak_relative_error: float | None = None
    weak_absolute_error: float | None = None
    # Given its value and the shortest and longest fish, a warning, or None if the value is plausible.
    doubt: Callable[[float, float, float], str | None] | None = None
    may_be_zero: bool = False  # for a positive one: whether an interval that is wide enough should show that
    is_optional: bool = False  # whether a curve that fits can lack it
    edge: float | None = None  # an end of its range that a fit can reach, and where it has no error

    @property
    def label(self) -> str:
        """As summaries and warnings give it."""
        return self.written or self.name


Quantities = dict[Parameter, Real]


def position(name: str) -> Parameter:
    """Where a curve lies."""
    return Parameter(name, weak_relative_error=WEAK_POSITION)


def width(name: str) -> Parameter:
    """How broad a curve is."""
    return Parameter(name, "positive", weak_relative_error=WEAK_WIDTH)


def shape(name: str) -> Parameter:
    """How lopsided a curve is."""
    return Parameter(name, "positive", weak_relative_error=WEAK_SHAPE)


def essential(quantities: Quantities) -> list[Real]:
    """The values without which a fit has failed."""
    return [value for parameter, value in quantities.items() if not parameter.is_optional]
