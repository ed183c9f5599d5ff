"""Unused columns that could say how much of each catch was measured."""

import operator

import numpy as np

from fishcore.advice import joined, option, remedy
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.unused import is_headed
from fishcore.tables.columns.values import peek_numbers
from fishcore.tables.names import words
from fishcore.tables.numbers import parse
from ttrawl._models.catch import COMPARTMENTS
from ttrawl._tables.layouts.gears import GEAR_NAMES
from ttrawl._tables.roles import SAMPLING_WORDS, WEIGHT_WORDS
from ttrawl._tables.values.fractions import is_percentage, repeats_a_fraction
from ttrawl._tables.values.labels import column_of

TIME_WORDS = r" (date|time|day|week|month|year) "  # as in "sampling day"
_MEASURED_WORDS = r" (measured|(sub)?sampled?) "
_LEAST_RUN = 8  # rows, on average; a haul has more length classes than this


def goes_with_the_catch(table: Table, column: int) -> bool:
    """Whether it has one value for each haul and gear; or without hauls, stays the same for long runs."""
    if column_of(table, "haul") is None:
        cells = table.cells(column)
        return _LEAST_RUN * sum(map(operator.ne, cells, cells[1:])) < len(cells)
    keys = [
        table.cells(key) for role in ("haul", "gear", "group") if (key := column_of(table, role)) is not None
    ]
    filled = {row for row in zip(*keys, table.cells(column)) if row[-1]}  # it may stand on a haul's first row
    return len(filled) == len({row[:-1] for row in filled})


def _lacking_fractions(table: Table) -> list[str]:
    """The roles of the sampling fractions that this table could have, and has not."""
    names = next((each for each in COMPARTMENTS.values() if column_of(table, each[0]) is not None), ())
    endings = [""] if column_of(table, "gear") is not None else [f"_{name}" for name in names]
    return [f"q{each}" for each in endings if {f"q{each}", f"rf{each}"}.isdisjoint(table.roles.values())]


def _has_fractions_values(table: Table, column: int) -> bool:
    """Numbers up to 1, if they go with the haul or only one compartment has any."""
    first = parse(table.cells(column)[0], table.decimal.mark or "point")
    if first is None or not 0 < first <= 1:
        return False
    values = peek_numbers(table, column)
    if not ((values > 0) & (values <= 1)).all():
        return False
    lacks_partner = sum(role.startswith(("q_", "rf_")) for role in table.roles.values()) == 1
    return lacks_partner or (values.min() < values.max() and goes_with_the_catch(table, column))


def _is_like_a_fraction(table: Table, column: int) -> bool:
    if column not in table.numeric:
        return False
    is_so_named = is_headed(table, column, SAMPLING_WORDS) and not is_headed(table, column, TIME_WORDS)
    if not (is_so_named or _has_fractions_values(table, column)):
        return False
    values = peek_numbers(table, column) / (100 if is_percentage(table, column) else 1)
    return not (values == 1).all() and not repeats_a_fraction(table, values)


def unread_fraction(table: Table, column: int) -> str | None:
    """A column whose header or values are those of sampling fractions or raising factors."""
    if not _is_like_a_fraction(table, column):
        return None
    cause = "it looks like a sampling fraction or a raising factor"
    is_above_one = np.nanmax(peek_numbers(table, column), initial=0) > 1
    mark = "rf" if is_above_one and not is_percentage(table, column) else "q"
    if column_of(table, "gear") is not None:
        return f"{cause}; " + remedy("--column", f"{mark}={table.word(column)}") + " uses it"
    names = next((each for each in COMPARTMENTS.values() if column_of(table, each[0]) is not None), None)
    if names is None:
        return f"{cause}, which a fit to meshes does not take"
    lacking = [role.removeprefix("q_") for role in _lacking_fractions(table)]
    alike = [each for each in table.free_columns() if _is_like_a_fraction(table, each)]
    if len(alike) == 1 and (own := [name for name in lacking if name in words(table.headers[column])]):
        lacking = own
    if len(alike) != len(lacking):
        return f"{cause}; name it with " + joined(
            " or ", (option("--column", f"{mark}_{name}=HEADER") for name in names)
        )
    whose = " and ".join(f"{table.title(each)} is the {name}'s" for each, name in zip(alike, lacking))
    naming = [
        word
        for each, name in zip(alike, lacking)
        for word in ("--column", f"{mark}_{name}={table.word(each)}")
    ]
    return f"{cause}; if {whose}, give " + remedy(*naming)


def _is_sample_of(table: Table, part: int, whole: int) -> bool:
    """Whether two columns are amounts of each catch, headed alike, and the first is never the larger."""
    are_weights = all(is_headed(table, each, WEIGHT_WORDS) for each in (part, whole))
    if not are_weights and not is_headed(table, part, _MEASURED_WORDS):
        return False
    first, second = (set(words(table.headers[each])) for each in (part, whole))
    # The weights of a codend and its cover, or of two species, are not a part and its whole.
    if not first & second or not (first ^ second).isdisjoint(GEAR_NAMES):
        return False
    sample, total = peek_numbers(table, part), peek_numbers(table, whole)
    is_within = (sample < total).any() and not (sample > total).any()
    return bool(is_within) and all(goes_with_the_catch(table, each) for each in (part, whole))


def _sample_and_whole(table: Table, column: int) -> tuple[int, int] | None:
    """This column and another, if they give the size of each sample and of its whole catch."""
    numbers = [each for each in table.free_columns() if each in table.numeric]
    if column not in numbers:
        return None
    amounts = [each for each in numbers if is_headed(table, each, f"{WEIGHT_WORDS}|{_MEASURED_WORDS}")]
    pairs = [(each, column) for each in amounts] + [(column, each) for each in numbers if column in amounts]
    return next((pair for pair in pairs if _is_sample_of(table, *pair)), None)


def weighed_sample(table: Table, column: int) -> str | None:
    """A sampling fraction is often recorded as two weights, or as two numbers of fish."""
    if not (lacking := _lacking_fractions(table)) or not (pair := _sample_and_whole(table, column)):
        return None
    named = [role for role in lacking if role[2:] in words(table.headers[pair[0]])]
    ratio = "/".join(map(table.word, pair))
    naming = joined(" or ", (remedy("--column", f"{role}={ratio}") for role in named or lacking))
    cause = f"if {table.title(pair[0])} is the part of {table.title(pair[1])} that was measured"
    return f"{cause}, the catch was subsampled; " + naming + " allows for that"
