"""Finds the unit that a heading gives, for summaries and plots."""

import re

from fishcore.tables.rows.headings import Heading

_MEASURE = (
    r"[mckµμ]?m|in(?:ch(?:es)?)?|[mkµμ]?g|[mk]?t|lbs?|(?:metric )?ton(?:ne)?s?|kilograms?"
    r"|(?:milli|centi)met(?:re|er)s?|days?|h|hrs?|hours?|min|minutes|ppm|ppb|permil|%|‰|[munµμ]?mol"
)
_COUNTED = r"n|no\.?|fish|numbers?|trips?|hooks?|sets?|tows?|hauls?|boats?|vessels?|pots?|traps?|nets?|years?"
_MULTIPLE = r"(?:x ?)?'?(?:1?0{3,}|1(?:[ ,]000)+|100|10\^?[0-9])'?s?|thousands?|millions?|k"
_HAS_UNIT = re.compile(
    rf"(?<![^\W\d_])(?:{_MEASURE}|{_COUNTED})(?![^\W\d_])|^(?:{_MULTIPLE})$", re.IGNORECASE
)
_BRACKETED = re.compile(r"\(([^()]+)\)|\[([^\[\]]+)\]")
_AMOUNT = rf"(?:(?:{_MULTIPLE}) ?)?"
# The end of `catch_1000t` or `cpue kg per day`. A bare `n` or `fish` there is no unit worth showing.
_RATE = rf"(?:{_MEASURE}|{_COUNTED})(?:/| per | ){_AMOUNT}(?:{_MEASURE}|{_COUNTED}|km2|m2|ha)"
_ENDING = re.compile(rf" ({_AMOUNT}(?:{_RATE}|{_MEASURE}))$", re.IGNORECASE)
_LONGEST = 24
_LONGEST_HEADER = 200
# In a header such as `CPUE_T`, `Length_M` or `Sr_Mg`, these are more likely a fleet, a sex or an element.
_NOT_UNITS = ("T", "M", "G", "H", "Mg", "In", "N", "min", "Min")


def _if_unit(text: str) -> str | None:
    text = " ".join(text.split())
    is_unit = len(text) <= _LONGEST and _HAS_UNIT.search(text) and not {*text.split("/")} & {*_NOT_UNITS}
    return text if is_unit else None


def _in_brackets(text: str) -> str | None:
    found = (_if_unit(round_ or square) for round_, square in reversed(_BRACKETED.findall(text)))
    return next(filter(None, found), None)


def _at_end(header: str) -> str | None:
    """`length_cm`, R's `Length..cm.`, and `cpue_kg_day`, which is kg/day."""
    match = _ENDING.search(" ".join(re.sub("[_.,]", " ", header).split()))
    if match is None:
        return None
    unit = match[1].replace(" per ", "/")
    unit = re.sub(r"(?i)^(k?g|t|lbs?|n|[munµμ]?mol) (?=[^\W_])", r"\1/", unit)
    is_shouted = header.isupper() and len(unit) > 1 and unit != "MG"
    return _if_unit(unit.lower() if is_shouted else unit)


def unit_of(heading: Heading) -> str | None:
    """`cm` for `Length (cm)`, for `length_cm`, and for `length` over a row of units."""
    name, below = heading.name[-_LONGEST_HEADER:], heading.below[:_LONGEST_HEADER]
    return _in_brackets(name) or _in_brackets(below) or _if_unit(below) or _at_end(name)
