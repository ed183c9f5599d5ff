"""Unused columns that could have a role: as fractions, hauls, counts or lengths."""

import operator

import numpy as np

from fishcore.advice import joined, option, remedy
from fishcore.arrays import Floats
from fishcore.tables.columns.roles import suitors
from fishcore.tables.columns.table import Table, spread_sample
from fishcore.tables.columns.unused import follows_from, is_headed, levels, rival_for
from fishcore.tables.columns.values import peek_numbers
from fishcore.tables.names import words
from fishcore.tables.numbers import parse
from ttrawl._models.catch import COMPARTMENTS
from ttrawl._tables.layouts.gears import GEAR_NAMES
from ttrawl._tables.layouts.haul_columns import hauls_remedy
from ttrawl._tables.roles import EFFORT_WORDS, ROLES, SAMPLING_WORDS, WEIGHT_WORDS
from ttrawl._tables.values.fractions import repeats_a_fraction
from ttrawl._tables.values.labels import column_of

_TIME_WORDS = r" (date|time|day|week|month|year) "  # as in "sampling day"
_AMOUNT_WORDS = WEIGHT_WORDS + r"| (total|measured|(sub)?sampled?) "
_NO_FISH = WEIGHT_WORDS + r"| (id|no|nr|n|sum|total|age|depth) "
_KEY_ROLES = ("length", "haul", "group", "mesh", "gear")  # those that say which row is which
_SMOOTH = 2.3  # standard errors of the correlation between neighbours; a random column passes 1 time in 100
_LEAST_RUN = 8  # rows, on average; a haul has more length classes than this
_TAIL = 0.2  # of its peak: a mesh's catch falls to less than this at some length


def _has_fractions_values(table: Table, column: int) -> bool:
    """Numbers up to 1, if they go with the haul or only one compartment has any."""
    first = parse(table.cells(column)[0], table.decimal.mark or "point")
    if first is None or not 0 < first <= 1:
        return False
    values = peek_numbers(table, column)
    if not ((values > 0) & (values <= 1)).all():
        return False
    lacks_partner = sum(role.startswith(("q_", "rf_")) for role in table.roles.values()) == 1
    return lacks_partner or (values.min() < values.max() and _goes_with_the_catch(table, column))


def _goes_with_the_catch(table: Table, column: int) -> bool:
    """Whether it has one value for each haul and gear; or without hauls, stays the same for long runs."""
    if column_of(table, "haul") is None:
        cells = table.cells(column)
        return _LEAST_RUN * sum(map(operator.ne, cells, cells[1:])) < len(cells)
    keys = [
        table.cells(key) for role in ("haul", "gear", "group") if (key := column_of(table, role)) is not None
    ]
    filled = {row for row in zip(*keys, table.cells(column)) if row[-1]}  # it may stand on a haul's first row
    return len(filled) == len({row[:-1] for row in filled})


def _is_like_a_fraction(table: Table, column: int) -> bool:
    if column not in table.numeric:
        return False
    is_so_named = is_headed(table, column, SAMPLING_WORDS) and not is_headed(table, column, _TIME_WORDS)
    if not (is_so_named or _has_fractions_values(table, column)):
        return False
    values = peek_numbers(table, column)
    return not (values == 1).all() and not repeats_a_fraction(table, values)


def _fraction(table: Table, column: int) -> str | None:
    if not _is_like_a_fraction(table, column):
        return None
    cause = "it looks like a sampling fraction or a raising factor"
    mark = "rf" if np.nanmax(peek_numbers(table, column), initial=0) > 1 else "q"
    if column_of(table, "gear") is not None:
        return f"{cause}; " + remedy("--column", f"{mark}={table.word(column)}") + " uses it"
    names = next((each for each in COMPARTMENTS.values() if column_of(table, each[0]) is not None), None)
    if names is None:
        return f"{cause}, which a fit to meshes does not take"
    lacking = [role.removeprefix("q_") for role in _lacking_fractions(table)]
    alike = [each for each in table.free_columns() if _is_like_a_fraction(table, each)]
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


def _sample_and_whole(table: Table, column: int) -> tuple[int, int] | None:
    """This column and another, if they are weights of each catch, and one is never the larger."""

    def is_weight(each: int) -> bool:
        return each in table.numeric and is_headed(table, each, _AMOUNT_WORDS)

    if not is_weight(column) or not _goes_with_the_catch(table, column):
        return None
    own_words, own = set(words(table.headers[column])), peek_numbers(table, column)
    for other in filter(is_weight, table.free_columns()):
        other_words, values = set(words(table.headers[other])), peek_numbers(table, other)
        # The weights of a codend and its cover, or of two species, are not a part and its whole.
        is_one_catch = own_words & other_words and (own_words ^ other_words).isdisjoint(GEAR_NAMES)
        if (
            is_one_catch
            and (own < values).any() != (own > values).any()
            and _goes_with_the_catch(table, other)
        ):
            return (column, other) if (own < values).any() else (other, column)
    return None


def _weighed_sample(table: Table, column: int) -> str | None:
    """A sampling fraction is often recorded as two weights, or as two numbers of fish."""
    if not (lacking := _lacking_fractions(table)) or not (pair := _sample_and_whole(table, column)):
        return None
    named = [role for role in lacking if role[2:] in words(table.headers[pair[0]])]
    ratio = "/".join(map(table.word, pair))
    naming = joined(" or ", (remedy("--column", f"{role}={ratio}") for role in named or lacking))
    cause = f"if {table.title(pair[0])} is the part of {table.title(pair[1])} that was measured"
    return f"{cause}, the catch was subsampled; " + naming + " allows for that"


def _lacking_fractions(table: Table) -> list[str]:
    """The roles of the sampling fractions that this table could have, and has not."""
    names = next((each for each in COMPARTMENTS.values() if column_of(table, each[0]) is not None), ())
    endings = [""] if column_of(table, "gear") is not None else [f"_{name}" for name in names]
    return [f"q{each}" for each in endings if {f"q{each}", f"rf{each}"}.isdisjoint(table.roles.values())]


def _hauls(table: Table, column: int) -> str | None:
    """A column headed as the hauls is left unused if it has gaps, or a rival."""
    if column_of(table, "haul") is not None or not suitors(table, ROLES["haul"], [column]):
        return None
    if not 2 <= len(levels(table, column)) <= len(table) / 2:
        return None
    naming = option("--column", f"haul={table.word(column)}")
    return "it looks like the hauls; once every row has one, " + naming + " allows for them"


def _whole_numbers(table: Table, column: int) -> Floats | None:
    """The column's values, if they could be numbers of fish."""
    if column not in table.numeric or table.is_row_names(column) or is_headed(table, column, _TIME_WORDS):
        return None
    values = np.nan_to_num(peek_numbers(table, column))
    is_serial = (np.diff(values) == 1).all()
    return (
        None
        if (values % 1).any() or values.min() < 0 or is_serial or values.min() == values.max()
        else values
    )


def _each_row_is_unique(table: Table) -> bool:
    keys = [table.cells(column) for role in _KEY_ROLES if (column := column_of(table, role)) is not None]
    samples = [*zip(*(each[: len(spread_sample(each))] for each in keys))]
    return len(set(samples)) == len(samples) and len(set(zip(*keys))) == len(table)


def _lacks_counts(table: Table) -> bool:
    is_long = any(column_of(table, role) is not None for role in ("mesh", "gear"))
    return is_long and column_of(table, "count") is None


def may_count_fish(table: Table, column: int) -> bool:
    """Whole numbers that change from row to row, in a table that was read as a row a fish."""
    if not _lacks_counts(table) or _whole_numbers(table, column) is None:
        return False
    return 2 < len(levels(table, column)) < len(table) and not _goes_with_the_catch(table, column)


def _counts(table: Table, column: int) -> str | None:
    """Whole numbers, in a table that was read as a row a fish and yet never has two fish alike."""
    if not _lacks_counts(table) or not _each_row_is_unique(table):
        return None
    if _whole_numbers(table, column) is None or len(levels(table, column)) == len(table):
        return None
    naming = remedy("--column", f"count={table.word(column)}")
    return "it may count the fish, and each row was read as one; " + naming + " uses it"


def _runs_like_a_catch(lengths: Floats, values: Floats) -> bool:
    """Whether its sums by length change smoothly, and tail off."""
    sums = np.bincount(np.unique(np.nan_to_num(lengths), return_inverse=True)[1], values)
    roughness = (np.diff(sums) ** 2).sum() / (2 * len(sums) * sums.var() or 1.0)
    return bool(sums.min() < _TAIL * sums.max() and (1 - roughness) * np.sqrt(len(sums) + 2) > _SMOOTH)


def _another_mesh(table: Table, column: int) -> str | None:
    meshes = [each for each, role in table.roles.items() if role.startswith("mesh ")]
    length = column_of(table, "length")
    if length is None or not meshes or not min(meshes) - 1 <= column <= max(meshes) + 1:
        return None
    if not table.headers[column] or is_headed(table, column, _NO_FISH):
        return None
    values = _whole_numbers(table, column)
    if values is None or np.allclose(
        values, np.nansum([peek_numbers(table, each) for each in meshes], axis=0)
    ):
        return None
    if len(np.unique(values)) < 3 or not _runs_like_a_catch(peek_numbers(table, length), values):
        return None
    return "it may be another mesh's catch; head it with its size, or give every size with " + option(
        "--meshes"
    )


def _rivals(table: Table, column: int) -> str | None:
    """A second column of lengths, or of one compartment's fish."""
    if column not in table.numeric or is_headed(table, column, f"{WEIGHT_WORDS}|{EFFORT_WORDS}"):
        return None
    roles = [
        name
        for name in ("length", "codend", "cover", "test", "control", "count")
        if column_of(table, name) is not None
    ]
    cause = next(filter(None, (rival_for(name, ROLES[name])(table, column) for name in roles)), None)
    haul = column_of(table, "haul")
    if cause is None or len(set(table.cells(column))) < 2:
        return None
    return None if haul is not None and follows_from(table, column, [haul]) else cause


def _more_hauls(table: Table, column: int) -> str | None:
    """Numbers beyond a single pair of columns, in a table without a header."""
    roles = sorted(table.roles.values())
    design = {"codend": "covered", "control": "paired"}.get(roles[0]) if len(roles) == 3 else None
    advice = hauls_remedy(table, design) if design and column in table.numeric else None
    return advice and "it holds numbers and has no header; " + advice


SUSPICIONS = (_more_hauls, _weighed_sample, _fraction, _hauls, _counts, _another_mesh, _rivals)
