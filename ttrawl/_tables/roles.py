"""The headers that ttrawl recognises. Each is spelt as `fishcore.tables.names.key` spells it."""

from collections.abc import Sequence

import numpy as np

from fishcore.tables.columns.roles import Role, holds_no_names, holds_numbers
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.values import peek_numbers

# A fraction is the share of the catch that was measured, and a raising factor is its reciprocal.
# `sf` is either: a sampling fraction up to 1, or a scaling factor from 1.
FRACTION_MARKS = (
    *("q", "fraction", "sf", "frac", "samplingfraction", "samplefraction", "sampledfraction", "sampfrac"),
    *("fractionsampled", "fractionmeasured", "subsamplingfraction", "subsamplefraction", "samplingratio"),
    *("subsamplingratio", "samplingrate", "propsampled", "proportionsampled", "qfactor"),
)
RAISING_MARKS = (
    *("rf", "raisingfactor", "raising", "raise", "raisefactor", "scalingfactor", "scalefactor"),
    *("expansionfactor", "expansion", "multiplier", "subfactor"),
)
# These are patterns in a header's words.
SAMPLING_WORDS = (
    r" (q|rf|sf|frac\w*|rais(e|ing)\w*|factor|scal(e|ing)|expansion|multiplier|sub ?sampl\w*|sampl(ing|ed)) "
)
EFFORT_WORDS = r" (effort|soak\w*|duration|hours|hrs|minutes|nets|panels|lifts|nights|(tow|haul) time) "
WEIGHT_WORDS = r" (weight|wt|kg|g|lbs?|tonnes) "

# What else a compartment is called in the header of its fraction.
SHORT_NAMES = {
    "codend": ("codend", "cod", "ce"),
    "cover": ("cover", "cov"),
    "test": ("test", "experimental", "exp", "wide"),
    "control": ("control", "ctrl", "ctl", "con", "fine"),
}
# A haul column under one of these headers stands second in the CSV, and must be complete.
PLAIN_HAUL_NAMES = ("haul", "haulid", "haulnr", "tow", "towid", "set")
_OTHER_HAUL_NAMES = (
    *("hauls", "haulno", "haulnum", "haulnumber", "haulcode", "towno", "townr", "townum", "townumber"),
    *("setid", "setno", "setnr", "setnum", "pair", "pairid", "pairno", "netid", "lift", "liftid"),
    *("deployment", "deploymentid", "trait", "lance", "hol"),
)
_NOT_A_COUNT = r" (q|rf|sf|frac\w*|rais(e|ing)|factor|proportion|prop|ratio|percent) "


def sampling_role(meaning: str, marks: Sequence[str], compartments: Sequence[str]) -> Role:
    """A mark before or after a compartment's name, as in `q_codend` and `cover_rf`."""
    orders = ((mark + name, name + mark) for name in compartments for mark in marks)
    return Role(meaning, [header for both in orders for header in both])


def _count_role(name: str, *others: str, words: Sequence[str] = ()) -> Role:
    names = [name, f"n{name}", f"num{name}", *others]
    return Role(f"the {name} catch", names, [name, *words], _NOT_A_COUNT, holds_no_names)


def _is_not_a_serial_number(table: Table, column: int) -> bool:
    """`Number` over 1, 2, 3, ... numbers the fish, and does not count them."""
    longer_than_chance = len(table) > 5
    return not (longer_than_chance and (np.diff(peek_numbers(table, column)) == 1).all())


ROLES = {
    "length": Role(
        "the lengths",
        [
            *("length", "lengths", "lengthclass", "lenclass", "len", "lgth", "l", "fl", "tl", "size"),
            *("midlength", "midlengths", "midpoint", "lmid", "sizeclass", "lngt", "lngtclass", "sl", "cl"),
            *("cw", "ml", "longueur", "taille", "talla", "lengde", "lengte", "länge", "laenge"),
        ],
        ["length", "lengths", "lgth"],
        unless=r" (tow|haul|net|warp|mesh|twine|vessel) length ",
    ),
    **{
        f"q_{name}": sampling_role(f"the {name}'s sampling fraction", FRACTION_MARKS, names)
        for name, names in SHORT_NAMES.items()
    },
    **{
        f"rf_{name}": sampling_role(f"the {name}'s raising factor", RAISING_MARKS, names)
        for name, names in SHORT_NAMES.items()
    },
    **{
        f"effort_{name}": sampling_role(f"the {name}'s effort", ["effort"], SHORT_NAMES[name])
        for name in ("test", "control")
    },
    "codend": _count_role("codend", "retained"),
    "cover": _count_role("cover", "escaped", "escapees"),
    "test": _count_role("test", "testcodend", "experimental", "nwide", "wide", words=["experimental"]),
    "control": _count_role("control", "controlcodend", "ctrl", "nfine", "fine", words=["ctrl"]),
    "haul": Role("the hauls", [*PLAIN_HAUL_NAMES, *_OTHER_HAUL_NAMES]),
    # The rest are for a table with a row for each mesh or gear.
    "mesh": Role("the mesh sizes", ["mesh", "meshsize", "meshes", "stretchedmesh"]),
    "gear": Role("each row's gear", ["gear", "compartment", "codend", "net", "geartype", "codendtype"]),
    "count": Role(
        "the counts",
        [
            "count",
            "n",
            "number",
            "frequency",
            "freq",
            "catch",
            "counts",
            "numbers",
            "nfish",
            "numberof",
            "num",
        ],
        values=_is_not_a_serial_number,
    ),
    "q": Role("the sampling fractions", FRACTION_MARKS, values=holds_numbers),
    "rf": Role("the raising factors", RAISING_MARKS, values=holds_numbers),
    "effort": Role("the effort", ["effort"], ["effort"], r" (per|id|code) ", holds_numbers),
}
