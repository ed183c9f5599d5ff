"""Unused columns that could have a role: as hauls, counts or lengths."""

import numpy as np

from fishcore.advice import option, remedy
from fishcore.arrays import Floats
from fishcore.tables.columns.roles import suitors
from fishcore.tables.columns.table import Table, spread_sample
from fishcore.tables.columns.unused import follows_from, is_headed, levels, rival_for
from fishcore.tables.columns.values import peek_numbers
from ttrawl._tables.doubts.hauls import unequal_tows
from ttrawl._tables.doubts.sampling import TIME_WORDS, goes_with_the_catch, unread_fraction, weighed_sample
from ttrawl._tables.layouts.haul_columns import hauls_remedy
from ttrawl._tables.roles import EFFORT_WORDS, ROLES, WEIGHT_WORDS
from ttrawl._tables.values.labels import column_of

_NO_FISH = WEIGHT_WORDS + r"| (id|no|nr|n|sum|total|age|depth) "
_KEY_ROLES = ("length", "haul", "group", "mesh", "gear")  # those that say which row is which
_SMOOTH = 2.3  # standard errors of the correlation between neighbours; a random column passes 1 time in 100
_TAIL = 0.2  # of its peak: a mesh's catch falls to less than this at some length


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
    if column not in table.numeric or table.is_row_names(column) or is_headed(table, column, TIME_WORDS):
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
    return 2 < len(levels(table, column)) < len(table) and not goes_with_the_catch(table, column)


def _counts(table: Table, column: int) -> str | None:
    """Whole numbers, in a table that was read as a row a fish and yet never has two fish alike."""
    if not _lacks_counts(table) or not _each_row_is_unique(table):
        return None
    if _whole_numbers(table, column) is None or len(levels(table, column)) == len(table):
        return None
    if column_of(table, "haul") is not None and goes_with_the_catch(table, column):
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


SUSPICIONS = (
    _more_hauls,
    unequal_tows,
    weighed_sample,
    unread_fraction,
    _hauls,
    _counts,
    _another_mesh,
    _rivals,
)
