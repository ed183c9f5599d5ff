"""The headers that prodfit recognises, SPiCT's, CMSY's, JABBA's and the textbooks' among them.

Each name is spelt as `fishcore.tables.names.key` spells it. Each pattern is in a header's words.
"""

import numpy as np

from fishcore.tables.columns.roles import Role, holds_no_names
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.values import peek_numbers
from fishcore.tables.numbers import is_missing
from prodfit._tables.timing import holds_timing

_EFFORT_UNITS = (
    r"(\d+ ?)?(trips?|days?|hours?|hrs?|h|d|hooks?|sets?|tows?|hauls?|boats?|vessels?|pots?|traps?)"
)
_MASS_UNITS = r"(kg|t|mt|tonnes?|tons?|lbs?|n|no|fish)"
# `kg/trip`, `per unit effort` and R's `Catch..kg.trip.` are rates; `t/yr` is not.
RATE = (
    rf" (rates?|[cl]pue) | per ({_EFFORT_UNITS}|unit|effort|\d+) | {_MASS_UNITS} {_EFFORT_UNITS} "
    rf"| {_MASS_UNITS} per (?!years? |yr |y |a |annum |season )"
)
UNCERTAINTY = (
    r" (cv|se|s e|sd|c v|stdev\w*|stderr|sigma|var|variance|err|error|ci|lower|upper|lo|hi|lwr|upr|[lu]c[il]"
    r"|log|ln|resid\w*|fitted|pred\w*) "
)
TIMING_WORDS = ("timing", "month")  # added to an index's header, they head its time of year
_EFFORT_ITSELF = r"(?<! per)(?<! unit)(?<! catch) effort "
_EARLIEST_YEAR, _LATEST_YEAR = 1500, 2300


def holds_years(table: Table, column: int) -> bool:
    """Whether the values are calendar years, or count up one by one."""
    values = peek_numbers(table, column)
    known = values[~np.isnan(values)]
    are_calendar_years = ((known >= _EARLIEST_YEAR) & (known <= _LATEST_YEAR)).all()
    return bool(len(known) > 1 and (are_calendar_years or (np.diff(known) == 1).all()))


def _is_series(table: Table, column: int) -> bool:
    """pandas heads its row numbers `index`."""
    return holds_no_names(table, column) and not table.is_row_names(column)


def _is_catch(table: Table, column: int) -> bool:
    """`Y` is the yield, unless it is the year."""
    is_year = table.headers[column].casefold() == "y" and (np.diff(peek_numbers(table, column)) == 1).all()
    return holds_no_names(table, column) and not is_year


def _repeats(table: Table, column: int) -> bool:
    """`survey` heads either a survey's values, or the names or numbers of several."""
    filled = [cell for cell in table.cells(column) if not is_missing(cell)]
    return len(filled) == len(table) and 2 * len(set(filled)) <= len(filled)


ROLES = {
    "year_classes": Role("the numbers of year classes", ["yearclasses", "yearclass", "classes", "k"]),
    "year": Role(
        "the years",
        ["year", "years", "yr", "season", "timec", "yy", "yyyy", "año", "ano", "année", "annee", "jahr"],
        ["year", "season"],
        unless=r" per (year|season) ",
    ),
    "cpue": Role(
        "the CPUE or index",
        [
            *("cpue", "catchperuniteffort", "catchpereffort", "catcheffort", "catchrate", "index", "u"),
            *("lpue", "obsi", "bt", "i", "it", "ut", "cf", "yf", "abundance", "survey"),
        ],
        ["cpue", "lpue", "index", "obsi", "survey"],
        unless=rf"{UNCERTAINTY}| (id|year|time|timing|month) |{_EFFORT_ITSELF}",
        values=_is_series,
    ),
    "catch": Role(
        "the catch",
        [
            *("catch", "catches", "landings", "yield", "c", "totalcatch", "catchtotal", "obsc", "ct"),
            *("production", "harvest", "removals", "totallandings", "landingstotal", "y"),
        ],
        ["catch", "catches", "landings", "yield"],
        unless=rf"{UNCERTAINTY}|{RATE}| (by catch|limit|quota) ",
        values=_is_catch,
    ),
    "effort": Role(
        "the effort",
        ["effort", "e", "f", "totaleffort", "efforttotal", "obse", "et", "ft"],
        ["effort"],
        unless=rf"{UNCERTAINTY}| per (unit )?effort ",
        values=holds_no_names,
    ),
    "fleet": Role(
        "the fleets or surveys", ["fleet", "survey", "index", "series", "gear"], ["fleet"], values=_repeats
    ),
    "timing": Role("the time of year", ["timing", "month", "surveymonth"], values=holds_timing),
    "cv": Role("the index's CVs", ["cv"], values=holds_no_names),
}
# A header that is a year's only if its values are.
VAGUE_YEAR = Role("the years", ["time", "t", "y", "date", "period"], values=holds_years)
