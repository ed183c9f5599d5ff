"""Words and sentences that the summaries of several commands share."""

import math
from collections.abc import Sequence
from functools import partial

from fishcore.reports import formatting
from fishcore.reports.formatting import interval, number
from ttrawl._models.catch import COMPARTMENTS
from ttrawl._models.inference.uncertainty import Estimate, Uncertainty
from ttrawl._models.names import Names

DESIGN_TITLES = {
    "covered": "Covered codend",
    "paired": "Paired gear",
    "two-mesh": "Two meshes",
    "gillnet": "Gillnets",
}
MILLAR_FRYER = (
    "Millar, R. B. and Fryer, R. J. (1999). Estimating the size-selection curves of towed gears, traps, "
    "nets and hooks. Reviews in Fish Biology and Fisheries 9, 89-116."
)
SELECT_PACKAGE = "Millar, R. B. SELECT: an R package for the size selectivity of fishing gear."
_FEWEST_DIGITS, _MOST_DIGITS = 3, 7


def told(value: float, uncertainty: Uncertainty, unit: str = "") -> str:
    """Such as "38.2 cm (35.0 to 41.4)", with enough digits to tell the limits from the value."""
    reach, digits = (uncertainty.upper - uncertainty.lower) / 2.0, _FEWEST_DIGITS
    if 0 < reach < abs(value) < math.inf:
        digits = max(digits, math.floor(math.log10(abs(value))) - math.floor(math.log10(reach)) + 1)
    return formatting.estimate(value, uncertainty.lower, uncertainty.upper, unit, min(digits, _MOST_DIGITS))


def told_estimate(estimate: Estimate, names: Names) -> str:
    """With its best interval, and its unit if it is a length."""
    return told(estimate.value, estimate.quoted, names.length_unit if estimate.parameter.is_length else "")


def limits(uncertainty: Uncertainty, digits: int = 4) -> str:
    """For a table's cell."""
    return interval(uncertainty.lower, uncertainty.upper, partial(number, digits=digits))


def headed(quantity: str, unit: str) -> str:
    """A table's header, or a row's: "L50 (cm)"."""
    return f"{quantity} ({unit})" if unit else quantity


def measured(value: float, unit: str) -> str:
    """A number that the user gave: "28 cm"."""
    return f"{value:g} {unit}".rstrip()


def gear_names(design: str, names: Names) -> tuple[str, ...]:
    """A trawl's two compartments, as the user calls them."""
    return names.gears or COMPARTMENTS[design]


def in_words(items: Sequence[str]) -> str:
    """Such as "a, b and c"."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def sentence(message: str) -> str:
    """A warning, as a summary gives it."""
    return f"{message[:1].upper()}{message[1:]}."
