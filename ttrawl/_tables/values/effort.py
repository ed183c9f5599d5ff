"""Reads effort: that of each mesh, or of each gear of a pair. It multiplies the sampling fractions."""

from collections.abc import Sequence

import numpy as np

from fishcore.advice import option
from fishcore.arrays import Floats, Labels
from fishcore.errors import InputError
from fishcore.tables.columns.roles import Assignment
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.values import peek_numbers, read_numbers, require_values
from ttrawl._models.screening.groups import is_constant_within
from ttrawl._tables.values.fractions import is_out_of_range
from ttrawl._tables.values.labels import Keys, numbered


def read_effort(table: Table, column: int, counts: Floats, role: str = "effort") -> Floats:
    """A row's effort: 0 if the mesh was not fished."""
    effort = read_numbers(table, column, role, can_add=True)
    require_values(table, column, np.isnan(effort) & ~np.isnan(counts))
    table.refuse((effort == 0) & (counts > 0), column, "is no effort, but the row has fish")
    table.refuse(is_out_of_range(effort), column, "is too far from 1 to be meant")
    return np.where(np.isnan(counts), 0.0, effort)


def read_row_effort(
    table: Table, columns: Assignment, compartment: int, keys: Keys, counts: Floats
) -> Floats | None:
    """The effort in a table with a column of gears or meshes, if each of those has one in each haul."""
    if "effort" not in columns:
        return None
    column = columns["effort"]
    values = peek_numbers(table, column)
    known = table.in_use() & ~np.isnan(values)
    others = [each.values for each in keys.covariates]
    catches = numbered(len(table), table.cells(compartment), keys.hauls, keys.groups, *others)
    if is_constant_within(values[known], catches[known]):
        return read_effort(table, column, counts)
    if "effort" in columns.named:
        cause = f"column {table.title(column)} gives a gear or mesh several efforts in one haul"
        raise InputError(f"{table.name}: {cause}; name the hauls with " + option("--column", "haul=HEADER"))
    return None


def relative(effort: Floats) -> Floats:
    """Compartments x rows. Effort cancels from the likelihood if it is the same for all of each row."""
    is_even = (effort == effort[0]).all() and (effort > 0).all()
    return np.ones(effort.shape) if is_even else effort


def given_effort(name: str, given: Sequence[float], compartments: int, whose: str, in_table: bool) -> Floats:
    """The numbers of --effort, as a column. `in_table` says that the table gives an effort too."""
    flag, effort = option("--effort"), np.array(given)
    if in_table:
        advice = "leave out " + flag + ", or drop its column with " + option("--ignore")
        raise InputError(f"{name}: the table gives the effort, so " + advice)
    if len(effort) != compartments or not effort.all() or is_out_of_range(effort).any():
        raise InputError(f"{name}: " + flag + f" takes a number above 0 for {whose}")
    return effort[:, None]


def with_mesh_effort(table: Table, effort: Floats, given: Sequence[float] | None) -> Floats:
    """Apply --effort to meshes x rows, in which 0 marks a mesh that was not fished."""
    effort = relative(effort)
    if given is None:
        return effort
    whose, in_table = f"each of the {len(effort)} meshes", not np.isin(effort, (0, 1)).all()
    return np.asarray(effort * given_effort(table.name, given, len(effort), whose, in_table))


def is_one_gear_a_haul(hauls: Labels | None, counts: Floats) -> bool:
    """Whether no haul has fish in both gears."""
    numbers = numbered(counts.shape[1], hauls)
    return not np.all([np.bincount(numbers, np.nan_to_num(own)) > 0 for own in counts], axis=0).any()


def read_pair_effort(
    table: Table, columns: Assignment, keys: Keys, counts: Floats, fractions: Floats
) -> Floats | None:
    """The two gears' efforts as shares of the greatest, in a table with a column a gear. None if they cancel.

    One column for both gears matters only where each haul has one of them.
    """
    if (fractions > 1).any() and not any(name.startswith("effort") for name in columns.named):
        return None  # these fractions have the effort in them
    fish = np.array([counts[:-1].sum(axis=0), counts[-1]])
    roles = "effort_test", "effort_control"
    if any(role in columns for role in roles):
        columns.require(*roles)
        effort = np.array([read_effort(table, columns[role], own, role) for role, own in zip(roles, fish)])
        if not is_one_gear_a_haul(keys.hauls, fish) and (effort[0] == effort[1]).all():
            return None
    elif "effort" in columns and is_one_gear_a_haul(keys.hauls, fish):
        effort = np.array([read_effort(table, columns["effort"], fish.sum(axis=0))] * 2)
    elif "effort" in columns.named:
        each = (
            option("--column", "effort_test=HEADER") + " and " + option("--column", "effort_control=HEADER")
        )
        raise InputError(
            f"{table.name}: one effort for both gears of a haul changes nothing; name each gear's with "
            + each
        )
    else:
        return None
    used = effort[:, table.in_use()]
    return None if (used == used.max(initial=0)).all() else np.asarray(effort / used.max())
