"""Works out which layout a gear trial's table has, and reads it."""

import re

from fishcore.advice import option
from fishcore.errors import InputError
from fishcore.tables.columns.roles import Assignment, headers_by_role
from fishcore.tables.columns.table import Table
from ttrawl._models.catch import COMPARTMENTS
from ttrawl._tables.layouts.compartments import evident_design, has_three_columns, read_compartments
from ttrawl._tables.layouts.gear_rows import read_gear_rows
from ttrawl._tables.layouts.gears import GEAR_NAMES, SELECTIVE, NamedGears, find_gear_column
from ttrawl._tables.layouts.haul_columns import names_blocks, read_haul_blocks, read_haul_pairs
from ttrawl._tables.layouts.mesh_columns import read_mesh_columns
from ttrawl._tables.layouts.mesh_rows import read_mesh_rows
from ttrawl._tables.request import CatchRequest, Rows
from ttrawl._tables.roles import ROLES

# A column with one of these roles does not hold one gear's fish.
_OTHER_ROLES = ("length", "haul", "gear", "mesh", "count")


def _columns_for(table: Table, typed: str) -> list[int] | None:
    """The columns that a header, a number, or a list of those stands for."""
    is_list = re.fullmatch(r"[0-9]+(,[0-9]+)+", typed) or table.find(typed) is None
    found = [table.find(each.strip()) for each in (typed.split(",") if is_list else [typed])]
    return None if None in found else [column for column in found if column is not None]


def _listed_columns(table: Table, named: NamedGears) -> dict[str, list[int]] | None:
    """Each compartment's columns, if all that --column gives for them can be columns."""
    found = {name: [_columns_for(table, typed) for typed in each] for name, each in named.items()}
    if any(None in each for each in found.values()):
        return None
    return {name: [column for some in each for column in some or ()] for name, each in found.items()}


def _are_gear_codes(
    table: Table, columns: Assignment, named: NamedGears, listed: dict[str, list[int]]
) -> bool:
    """In `test=2`, the 2 is a gear's code if column 2 could not be that gear's catch."""
    if "gear" in columns.named:
        return True
    typed = [each for some in named.values() for each in some]
    if not table.has_header or not all(
        re.fullmatch(r"[0-9, ]+", each) and each not in table.headers for each in typed
    ):
        return False
    taken = {column for role in _OTHER_ROLES for column in columns.candidates(role)}
    chosen = {column for each in listed.values() for column in each}
    if not chosen.isdisjoint(taken) or not chosen <= set(table.numeric):
        return True
    gear = find_gear_column(table, columns, named)
    return gear in chosen and "0" not in table.cells(gear)


def _read_named_columns(
    table: Table, named: dict[str, str], listed: dict[str, list[int]], request: CatchRequest
) -> Rows:
    """Lists of equal length give a pair of columns for each haul; one list gives several test gears."""
    lists = {name: each for name, each in listed.items() if len(each) > 1}
    singles = {name: table.word(each[0]) for name, each in listed.items() if name not in lists}
    if not set(lists) <= set(SELECTIVE) or len(lists) > 1:
        return read_haul_pairs(table, Assignment(table, ROLES, named), listed, request)
    several = next(iter(lists.values()), [])
    for name in lists:
        table.tick(name)
        table.roles |= dict.fromkeys(several, name)
    columns = Assignment(table, ROLES, named | singles)
    design = (
        request.design or evident_design(table, columns) or ("covered" if "codend" in lists else "paired")
    )
    return read_compartments(table, columns, design, request, several)


def _read_trawl(table: Table, columns: Assignment, gears: NamedGears, request: CatchRequest) -> Rows | None:
    """The catch, if the table is that of a covered or paired trial."""
    if (
        gears
        and (listed := _listed_columns(table, gears))
        and not _are_gear_codes(table, columns, gears, listed)
    ):
        return _read_named_columns(table, dict(columns.named), listed, request)
    is_long = gears or "gear" in columns.named
    if not is_long and any(name in columns for name in GEAR_NAMES):
        return read_compartments(
            table, columns, request.design or evident_design(table, columns) or "paired", request
        )
    gear = find_gear_column(table, columns, gears)
    if gear is None and names_blocks(gears):
        return read_haul_blocks(table, columns, gears, request)
    if gear is None and "gear" in columns and (gears or ("mesh" not in columns and "count" in columns)):
        gear = columns["gear"]
    if gear is not None:
        return read_gear_rows(table, columns, gear, gears, request)
    if gears:
        raise _not_found(table, gears)
    if request.design or (not table.has_header and has_three_columns(table) and not columns.named):
        return read_compartments(table, columns, request.design or "paired", request)
    return None


def _not_found(table: Table, gears: NamedGears) -> InputError:
    typed = [each for some in gears.values() for each in some]
    for each in typed:
        if _columns_for(table, each) is None:
            table.require(each)
    cause = (
        f"no column holds the gears {' and '.join(typed)}, and the columns with those numbers hold no catch"
    )
    return InputError(
        f"{table.name}: {cause}; name the gears' column with " + option("--column", "gear=HEADER")
    )


def read_rows(table: Table, request: CatchRequest) -> Rows:
    """The catch, in whichever layout the table has."""
    given = headers_by_role(table.options, ROLES)
    for name, headers in given.items():
        if name.split("_")[0] in ("q", "rf"):
            table.allow_ratio(headers[-1])
    # A compartment's --column may give a header, a list of columns, or a value in the column of gears.
    gears = {
        name: each if name in SELECTIVE else each[-1:] for name, each in given.items() if name in GEAR_NAMES
    }
    columns = Assignment(table, ROLES, {name: each[-1] for name, each in given.items() if name not in gears})
    is_for_meshes = request.design not in (None, *COMPARTMENTS) or (
        not request.design and (request.meshes or "mesh" in columns.named and not gears)
    )
    if not is_for_meshes and (rows := _read_trawl(table, columns, gears, request)):
        if table.options.blank == "unfished":
            raise InputError(
                option("--blank", "unfished") + f" is for meshes, and this design is {rows.catch.design}"
            )
        return rows
    if "mesh" in columns and not request.meshes:
        return read_mesh_rows(table, columns, request)
    return read_mesh_columns(table, columns, request)
