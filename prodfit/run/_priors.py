"""Reads the priors that a user writes, and refuses those that make no sense."""

import math
from collections.abc import Sequence

from fishcore.advice import option
from fishcore.errors import InputError, quoted
from fishcore.requests.kinds import listed_numbers
from prodfit._models.assess.priors import Z_95, Prior, Priors
from prodfit._models.dynamic.choices import INITIAL_RANGE, M_RANGE

# FishBase's classes, with the ranges of r that CMSY gives them (Froese and others 2017).
RESILIENCE = {"very-low": (0.015, 0.1), "low": (0.05, 0.5), "medium": (0.2, 0.8), "high": (0.6, 1.5)}
_MEDIAN_RANGES = {
    "r": (1e-4, 3.0),
    "fmsy": (1e-4, 2.0),
    "k": (1e-100, 1e100),
    "m": M_RANGE,
    "initial": INITIAL_RANGE,
    "process": (0.0, 1.0),
    "sigma": (0.001, 3.0),
}
_WIDEST_SD = 3.0  # its 95% range already spans a factor of 100,000
_FORMS = "write NAME=MEDIAN,SD, or NAME=LOW..HIGH, or NAME=VALUE to fix it"


def _from_range(name: str, low: float, high: float) -> Prior:
    if not 0 < low < high:
        raise ValueError("a range runs from a number above 0 to a larger one, as in r=0.2..0.8")
    return Prior(name, math.sqrt(low * high), (math.log(high) - math.log(low)) / (2.0 * Z_95))


def _from_numbers(name: str, text: str) -> Prior:
    parts = [listed_numbers(part) for part in text.split("..")]
    match parts:
        case [[low], [high]] if "..." not in text:
            return _from_range(name, low, high)
        case [[median, sd]]:
            return Prior(name, median, sd)
        case [[value]]:
            return Prior(name, value, 0.0)
    raise ValueError(_FORMS)


def _read(text: str) -> Prior:
    """Raises ValueError with the cause."""
    name, equals, numbers = (part.strip() for part in text.casefold().partition("="))
    if not equals:
        raise ValueError(_FORMS)
    if name not in _MEDIAN_RANGES:
        raise ValueError(f"the names are {', '.join(_MEDIAN_RANGES)}")
    prior, (least, most) = _from_numbers(name, numbers), _MEDIAN_RANGES[name]
    if prior.median <= 0 and (prior.sd or name != "process"):
        raise ValueError("the median must be above 0, and written with a decimal point")
    if not least <= prior.median <= most:
        raise ValueError(f"{name} must be from {least:g} to {most:g}, not {prior.median:g}")
    if not 0 <= prior.sd <= _WIDEST_SD:
        rule = f"the SD is that of the logarithm, from 0 to {_WIDEST_SD:g}, not {prior.sd:.3g}"
        raise ValueError(f"{rule}; an SD of 0.3 is about 30% of the median")
    return prior


def checked_priors(texts: Sequence[str], resilience: str | None) -> Priors:
    """The defaults, with those that the user gave in their place."""
    given = {}
    if resilience:
        origin = f"CMSY's range for a species of {resilience.replace('-', ' ')} resilience"
        given["rate"] = _from_range("r", *RESILIENCE[resilience])._replace(source=origin)
    sources = {"rate": option("--resilience")}
    for text in texts:
        source = option("--prior") + f" {quoted(text)}"
        try:
            prior = _read(text)
        except ValueError as error:
            raise InputError(source + f": {error}") from None
        field = "rate" if prior.name in ("r", "fmsy") else prior.name
        if given.setdefault(field, prior)._replace(source="") != prior:
            subject = "how fast the stock grows" if field == "rate" else prior.name
            raise InputError(sources[field] + " and " + source + f" both set {subject}; give only one")
        sources[field] = source
    return Priors(**given)
