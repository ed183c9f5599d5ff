"""Works out which layout a gear trial's table has, and reads it."""

import re
from collections.abc import Sequence

import numpy as np

from fishcore.errors import InputError
from fishcore.files.text import Text
from fishcore.tables.cells.grid import LimitError
from fishcore.tables.cells.source import Source, read_source, refuse_early
from fishcore.tables.columns.opening import open_table, require_named_columns
from fishcore.tables.columns.roles import Assignment, named_columns, vocabulary
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.unused import close
from fishcore.tables.options import TableOptions
from ttrawl._models.catch import COMPARTMENTS, MAX_CLASSES, Catch
from ttrawl._tables import trawl
from ttrawl._tables.gear_rows import GEAR_NAMES, find_gear_column, read_gear_rows
from ttrawl._tables.haul_columns import lists_columns, names_blocks, read_haul_blocks, read_haul_pairs
from ttrawl._tables.legacy_file import read_as_ttrawl, read_legacy_file
from ttrawl._tables.meshes import read_mesh_columns, read_mesh_rows
from ttrawl._tables.request import CatchRequest, Reading, Rows
from ttrawl._tables.roles import ROLES
from ttrawl._tables.suspicions import SUSPICIONS


def _read_trawl_layout(
    table: Table, columns: Assignment, gears: dict[str, str], request: CatchRequest
) -> Rows | None:
    """The catch, if the table is that of a covered or paired trial."""
    if lists_columns(table, gears):
        return read_haul_pairs(table, columns, gears, request)
    evident = any(name in columns for name in GEAR_NAMES)
    if evident and not gears:
        design = request.design or trawl.evident_design(table, columns)
        return trawl.read_trawl(table, columns, design or "paired", request)
    gear = find_gear_column(table, columns, gears)
    if gear is None and names_blocks(gears):
        return read_haul_blocks(table, columns, gears, request)
    if gear is None and gears:
        table.require(next(iter(gears.values())))
    if gear is None and "gear" in columns and "mesh" not in columns and "count" in columns:
        gear = columns["gear"]
    if gear is not None:
        return read_gear_rows(table, columns, gear, gears, request)
    if request.design or (not table.has_header and trawl.has_three_columns(table) and not columns.named):
        return trawl.read_trawl(table, columns, request.design or "paired", request)
    return None


def _read_rows(table: Table, request: CatchRequest) -> Rows:
    named = named_columns(table.options, ROLES)
    # A compartment's --column may also list columns, or name a value in the column of gears.
    gears = {
        name: named[name]
        for name in GEAR_NAMES
        if name in named
        and (table.find(named[name]) is None or re.fullmatch(r"[0-9]+(,[0-9]+)+", named[name]))
    }
    columns = Assignment(table, ROLES, {name: header for name, header in named.items() if name not in gears})
    is_for_meshes = request.design not in (None, *COMPARTMENTS) or (request.meshes and not request.design)
    if not is_for_meshes and (rows := _read_trawl_layout(table, columns, gears, request)):
        if table.options.blank == "unfished":
            raise InputError(f"--blank unfished is for meshes, and this design is {rows.catch.design}")
        return rows
    if "mesh" in columns and not request.meshes:
        return read_mesh_rows(table, columns, request)
    return read_mesh_columns(table, columns, request)


def _read_table(source: Source, request: CatchRequest, options: TableOptions) -> Reading:
    table = open_table(source, vocabulary(ROLES), options)
    require_named_columns([table])
    rows = _read_rows(table, request)
    return Reading(rows, close(table, SUSPICIONS))


def _with_fractions(catch: Catch, fractions: Sequence[float]) -> Catch:
    if not catch.is_trawl or not np.isin(catch.fractions, (0, 1)).all():
        raise InputError("--fractions is for a covered or paired table without q columns")
    if len(fractions) != 2 or not all(0 < each <= 1 for each in fractions):
        raise InputError(
            f"--fractions takes two numbers above 0 and at most 1: {', '.join(catch.compartments)}"
        )
    return catch._replace(fractions=catch.fractions * np.array(fractions)[:, None])


def _read_table_or_legacy(source: Source, request: CatchRequest, options: TableOptions) -> Reading:
    refuse_early(source, MAX_CLASSES, lambda start: _read_table(start, request, options))
    try:
        return _read_table(source, request, options)
    except InputError as error:
        may_be_legacy = not options.need_a_table and not isinstance(error, LimitError)
        legacy = read_legacy_file(source, request) if isinstance(source, Text) and may_be_legacy else None
        if legacy is None:
            is_located = str(error).startswith((source.name, "--"))
            raise InputError(str(error) if is_located else f"{source.name}: {error}") from None
        return legacy


def read_catch(path: str, request: CatchRequest, options: TableOptions) -> Reading:
    """The catch in a table or a TTRAWL data file."""
    source = read_source(path, options)
    if not request.legacy_input:
        reading = _read_table_or_legacy(source, request, options)
    elif isinstance(source, Text) and not options.need_a_table:
        reading = read_as_ttrawl(source, request)
    else:
        raise InputError("--legacy-input is for a text file, without the options that a table takes")
    if reading.catch.is_trawl and (request.bin_width is not None or request.meshes or request.effort):
        raise InputError(
            f"--bin-width, --meshes and --effort are for meshes, and this design is {reading.catch.design}"
        )
    if request.fractions is None:
        return reading
    return reading._replace(
        rows=reading.rows._replace(catch=_with_fractions(reading.catch, request.fractions))
    )
