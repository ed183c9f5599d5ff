"""Finds the unit that a heading gives, for summaries and plots. No unit is better than a wrong one."""

import re
from collections.abc import Sequence

from fishcore.tables.numbers import is_missing
from fishcore.tables.rows.headings import Heading

_MEASURE = (
    r"[mcµμ]?m|km|in(?:ch(?:es)?)?|[mkµμ]?g|[mk]?t|lbs?|pounds|(?:metric )?ton(?:ne)?s?|(?:kilo)?grams?"
    r"|(?:milli|centi)met(?:re|er)s?|days|h|hrs?|hours|minutes|ppm|ppb|permil|%|‰|[munµμ]?mol"
)
_COUNTED = (
    r"n|no\.?|fish|ind|numbers?|(?:trip|hook|set|tow|haul|boat|vessel|pot|trap|net|night|angler|year)s?"
    r"|day|hour|fishing|kw|km[2²]|m[2²]|ha|nm"
)
_MULTIPLE = r"(?:[x×] ?)?'?(?:1?0{3,}|1(?:[ ,]000)+|100|10(?:\^[0-9]|[³⁶])|1e[0-9])'?s?|thousands?|millions?"
_THING = rf"(?:(?:{_MULTIPLE})(?: of)? ?)?(?:{_MEASURE}|{_COUNTED})(?:[ -](?:days?|hours?|nights?|lifts?))?"
_RATE = rf"{_THING}(?:(?: ?/ ?| per ){_THING}){{1,2}}"
_UNIT = re.compile(rf"{_RATE}|{_THING}|{_MULTIPLE}", re.IGNORECASE)
_OF_A_MEASURE = re.compile(rf"{_RATE}|(?:(?:{_MULTIPLE}) ?)?(?:{_MEASURE})", re.IGNORECASE)
# Without brackets, a last word such as `n` or `year` is more likely part of the name.
_ENDING = re.compile(rf" ({_RATE}|(?:(?:{_MULTIPLE}) ?)?(?:{_MEASURE}))$", re.IGNORECASE)
_UNSPOKEN_PER = re.compile(r" (k?g|t|lbs?|[munµμ]?mol) (?=(?:k?g|mol|day|h|hr|hour|trip|tow|haul|set)$)")
_QUALIFIER = re.compile(rf"(?<!\w)(?:{_MULTIPLE}|per|log|ln|log10)(?!\w)", re.IGNORECASE)
_BRACKETED = re.compile(r"[(\[]([^()\[\]]+)[)\]]")
# In `CPUE_T`, `Length (M)` or `Sr_Mg`, these are more likely a fleet, a sex or an element.
_NOT_UNITS = ("T", "M", "G", "H", "N", "Mg", "MG", "In")
_WITH_UNIT = re.compile(r"[0-9]+(?:[.,][0-9]{1,2})?(?: ?[-–] ?[0-9]+(?:[.,][0-9]{1,2})?)?\s?([cm]m|kg|t)")
_LONGEST_HEADER = 200


def _in_note(note: str) -> str | None:
    """`cm`, `in tonnes` or `TL, cm`."""
    pieces = (" ".join(piece.split()).removeprefix("in ") for piece in re.split(", |;", note))
    return next((piece for piece in pieces if _UNIT.fullmatch(piece) and piece not in _NOT_UNITS), None)


def _in_brackets(text: str) -> str | None:
    return next(filter(None, map(_in_note, reversed(_BRACKETED.findall(text)))), None)


def _at_end(header: str) -> str | None:
    """`length_cm`, `lengthCm`, R's `Length..cm.`, and `cpue_kg_day`, which is kg/day."""
    spaced = " ".join(re.sub(r"[_.,]|(?<=[a-z])(?=(?:Cm|Mm|Kg)$)", " ", header).split())
    match = _ENDING.search(_UNSPOKEN_PER.sub(r" \1/", spaced))
    return None if match is None or match[1] in _NOT_UNITS else match[1].lower().replace(" per ", "/")


def is_measure(cell: str) -> bool:
    """Whether a cell is a unit that could not be a label: `kg` or `000 lb`, but not `night` or `pot`."""
    return (
        len(cell) < _LONGEST_HEADER and cell not in _NOT_UNITS and _OF_A_MEASURE.fullmatch(cell) is not None
    )


def unit_in_cells(cells: Sequence[str]) -> str | None:
    """`cm`, if each value is written as `20 cm` is."""
    units = set()
    for cell in cells:
        if match := _WITH_UNIT.fullmatch(cell):
            units.add(match[1])
        elif not is_missing(cell):
            return None
    return units.pop() if len(units) == 1 else None


def unit_of(heading: Heading) -> str | None:
    """`cm` for `Length (cm)`, for `length_cm`, and for `length` over a row of units."""
    name, below = heading.name[-_LONGEST_HEADER:], heading.below[:_LONGEST_HEADER]
    unit = _in_brackets(name) or _in_brackets(below) or _in_note(below) or _at_end(name)
    if unit is None:
        return None
    # `Catch (t) x1000` and `kg per angler day` say more than was understood.
    said = _QUALIFIER.findall(f"{name} {below}".replace("_", " ").lower())
    return unit if all(each in unit.lower().replace("/", " per ") for each in said) else None
