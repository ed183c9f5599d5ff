"""Reads --mesh-size, which may be in another unit than the lengths."""

import re
from collections.abc import Sequence

from fishcore.advice import option
from fishcore.errors import InputError, quoted
from fishcore.requests.kinds import listed_numbers
from ttrawl._tables.request import Reading

_MILLIMETRES = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "inch": 25.4, "inches": 25.4}
_UNIT = re.compile(r"(?<=[\d. ])(?:inches|inch|in|mm|cm|m)\b")


def _in_unit_of_length(typed: str, reading: Reading) -> list[float]:
    flag, units = option("--mesh-size"), set(_UNIT.findall(typed))
    try:
        sizes = listed_numbers(_UNIT.sub("", typed))
    except ValueError as error:
        raise InputError(flag + f": {error}") from None
    if not sizes or len(units) > 1:
        raise InputError(flag + f" {quoted(typed)}: give sizes in one unit, such as 15.5 or 120,155mm")
    if not units:
        return sizes
    if (length_unit := reading.names.length_unit.casefold()) not in _MILLIMETRES:
        advice = "head the lengths as in length_cm, or give " + flag + " in their unit, without naming it"
        raise InputError(f"{reading.name}: the table does not give the unit of length; " + advice)
    scale = _MILLIMETRES[units.pop()] / _MILLIMETRES[length_unit]
    return [size * scale for size in sizes]


def _order_of_groups(typed: list[float], reading: Reading) -> Sequence[int]:
    """If the groups are named for these sizes, each gets its own, in whatever order they were typed."""
    names = [] if reading.rows.groups is None else [*dict.fromkeys(reading.rows.groups.tolist())]
    own = [float(match[0]) for name in names if (match := re.search(r"[0-9]+(?:\.[0-9]+)?", str(name)))]
    is_named_so = len(own) == len(names) and sorted(own) == sorted(typed)
    return [*map(typed.index, own)] if is_named_so else range(len(typed))


def mesh_sizes(given: Sequence[str], reading: Reading) -> tuple[list[float], list[str]]:
    """The sizes in the unit of length, and a warning if they hardly can be."""
    if not given:
        return [], []
    typed = ",".join(given).casefold()
    sizes = _in_unit_of_length(typed, reading)
    sizes = [sizes[each] for each in _order_of_groups(listed_numbers(_UNIT.sub("", typed)), reading)]
    if _UNIT.search(typed) or max(sizes) <= reading.catch.lengths.max():
        return sizes, []
    doubt = f" {max(sizes):g} was taken to be in the unit of length, and is then longer than any fish"
    advice = f"if it is in mm, write {max(sizes):g}mm, and head the lengths with their unit, as in length_cm"
    return sizes, [option("--mesh-size") + f"{doubt}; {advice}"]
