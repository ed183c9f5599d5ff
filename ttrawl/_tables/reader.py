"""Reads a gear trial's catch from a table, or from a TTRAWL data file."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from fishcore.advice import message_of, option
from fishcore.errors import InputError
from fishcore.files.text import Text
from fishcore.tables.cells.grid import LimitError
from fishcore.tables.cells.source import Source, TableSource, read_source, refuse_early
from fishcore.tables.columns.closing import close_tables
from fishcore.tables.columns.opening import open_table, require_named_columns
from fishcore.tables.columns.roles import vocabulary
from fishcore.tables.columns.sparing import read_sparing_groups
from fishcore.tables.columns.table import Table
from fishcore.tables.options import TableOptions
from ttrawl._models.catch import MAX_CLASSES
from ttrawl._tables.doubts.columns import SUSPICIONS
from ttrawl._tables.doubts.hauls import doubt_noted_hauls
from ttrawl._tables.doubts.spare import doubt_spare_columns
from ttrawl._tables.layouts.choice import read_rows
from ttrawl._tables.legacy_file import read_as_ttrawl, read_legacy_file
from ttrawl._tables.request import CatchRequest, Reading, Rows
from ttrawl._tables.roles import ROLES
from ttrawl._tables.values.effort import given_effort
from ttrawl._tables.values.fractions import LEAST_FRACTION, gives_fractions
from ttrawl._tables.values.labels import column_of


def _opened(source: Source, options: TableOptions) -> Table:
    table = open_table(source, vocabulary(ROLES), options)
    require_named_columns([table])
    return table


def _group_header(table: Table, rows: Rows, request: CatchRequest) -> str:
    column = column_of(table, "gear") if request.by is None else table.require(request.by)
    return "" if rows.groups is None else "gear" if column is None else table.headers[column]


def _with_fractions(name: str, rows: Rows, fractions: Sequence[float], has_own: bool) -> Rows:
    catch, flag = rows.catch, option("--fractions")
    if has_own:
        raise InputError(f"{name}: the table gives the sampling fractions, so leave out " + flag)
    if len(fractions) != 2 or not all(LEAST_FRACTION <= each <= 1 for each in fractions):
        limits = f"from {LEAST_FRACTION:g} to 1, for the {' and the '.join(catch.compartments)}"
        raise InputError(flag + f" takes two numbers {limits}")
    return rows._replace(catch=catch._replace(fractions=catch.fractions * np.array(fractions)[:, None]))


def _with_effort(name: str, rows: Rows, given: Sequence[float]) -> Rows:
    catch = rows.catch
    if catch.design == "covered":
        raise InputError(f"{name}: a codend and its cover fish alike, so leave out " + option("--effort"))
    effort = given_effort(name, given, 2, "the test gear and the control", rows.per_effort)
    catch = catch._replace(fractions=catch.fractions * effort / effort.max())
    return rows._replace(catch=catch, per_effort=bool(effort.min() < effort.max()))


def _with_constants(name: str, rows: Rows, request: CatchRequest, has_fractions: bool = False) -> Rows:
    """Apply --fractions and --effort to a covered or paired trial. Meshes already have their effort."""
    if rows.catch.is_trawl and request.fractions is not None:
        rows = _with_fractions(name, rows, request.fractions, has_fractions)
    if rows.catch.is_trawl and request.effort is not None:
        rows = _with_effort(name, rows, request.effort)
    return rows


def _read_table(table: Table, request: CatchRequest) -> Reading:
    rows = read_rows(table, request)
    rows = _with_constants(
        table.name, rows, request, request.fractions is not None and gives_fractions(table)
    )
    doubt_noted_hauls(table)
    doubt_spare_columns(table, rows, request)
    (account,) = close_tables([table], SUSPICIONS)
    return Reading(rows, account, _group_header(table, rows, request))


def _as_legacy(reading: Reading, request: CatchRequest) -> Reading:
    return reading._replace(rows=_with_constants(reading.name, reading.rows, request))


def _read_table_or_legacy(source: Source, request: CatchRequest, options: TableOptions) -> Reading:
    refuse_early(source, MAX_CLASSES, lambda start: read_rows(_opened(start, options), request))
    try:
        return read_sparing_groups(
            partial(_opened, source, options), request.by, partial(_read_table, request=request)
        )
    except InputError as error:
        may_be_legacy = not options.need_a_table and not isinstance(error, LimitError)
        legacy = read_legacy_file(source, request) if isinstance(source, Text) and may_be_legacy else None
        if legacy is None:
            is_located = str(error).startswith((source.name, "-"))
            raise InputError(("" if is_located else f"{source.name}: ") + message_of(error)) from None
        return _as_legacy(legacy, request)


def read_catch(file: TableSource, request: CatchRequest, options: TableOptions) -> Reading:
    """The catch in a table or a TTRAWL data file."""
    source = read_source(file, options)
    if not request.legacy_input:
        return _read_table_or_legacy(source, request, options)
    if not isinstance(source, Text):
        raise InputError(f"{source.name}: " + option("--legacy-input") + " is for a text file")
    options.refuse_for_legacy(source.name)
    return _as_legacy(read_as_ttrawl(source, request), request)
