"""Reads catch histories from a table, from two tables, or from a PRODFIT input file."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from fishcore.advice import option, remedy
from fishcore.errors import InputError
from fishcore.files.text import Text
from fishcore.tables.account import Account, LeftOut
from fishcore.tables.cells.delimited import text_grid
from fishcore.tables.cells.source import Source, TableSource, path_of, read_source, refuse_early
from fishcore.tables.columns.closing import refuse_unused_options
from fishcore.tables.columns.opening import open_table, require_named_columns
from fishcore.tables.columns.roles import suitors, vocabulary
from fishcore.tables.columns.spare import spare_columns
from fishcore.tables.columns.sparing import read_sparing_groups
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.unused import account_of
from fishcore.tables.options import TableOptions
from fishcore.tables.spare import Spares
from prodfit._legacy.reader import MAX_YEARS
from prodfit._tables.columns.unused_groups import warnings_of_groups
from prodfit._tables.columns.unused_series import warnings_of_series
from prodfit._tables.columns.used import used_columns, with_role
from prodfit._tables.history import HistoryRequest, Reading
from prodfit._tables.joining import read_histories
from prodfit._tables.legacy_file import is_legacy, read_legacy_file, refuse_aspic
from prodfit._tables.roles import ROLES
from prodfit._tables.years import refuse_years_across


def _unread_timing(table: Table, column: int) -> str | None:
    if not suitors(table, ROLES["timing"], [column]):
        return None
    advice = remedy("--column", f"timing={table.word(column)}")
    return "it may say when the index was taken, and without it that is 1 January; " + advice + " uses it"


def _account(table: Table, request: HistoryRequest) -> Account:
    """What became of the table, with a warning for each unused column that could change the answer."""
    spares = spare_columns(table, with_series=True) if request.judges_unused else Spares(table.name)
    if spares.series or spares.groupings:
        used = used_columns(table)
        spares = spares.at(used.lines)
        table.warnings += warnings_of_series(spares, used, request) + warnings_of_groups(
            spares, used, request
        )
    needs_timing = request.through_time and not request.timing and bool(with_role(table, "cpue"))
    return account_of(table, [_unread_timing] if needs_timing else [])


def _read_tables(sources: Sequence[Source], request: HistoryRequest, options: TableOptions) -> Reading:
    if request.data_set not in (None, 1):
        cause = " is for a PRODFIT input file, and this is a table"
        raise InputError(f"{sources[0].name}: " + option("--data-set") + cause)
    if options.blank == "unfished":
        raise InputError(option("--blank", "unfished") + " is for the meshes of a gear trial")
    first, *others = [text_grid(source) if isinstance(source, Text) else source for source in sources]
    for grid in (first, *others):
        refuse_years_across(grid)
    opened = partial(open_table, is_known=vocabulary(ROLES), options=options)

    def read(catches: Table) -> Reading:
        tables = [catches, *map(opened, others)]
        require_named_columns(tables)
        histories, refusals = read_histories(tables, request)
        refuse_unused_options(tables)
        return Reading(histories, [_account(table, request) for table in tables], refusals)

    return read_sparing_groups(partial(opened, first), request.by, read)


def _read_legacy_or_table(text: Text, request: HistoryRequest, options: TableOptions) -> Reading:
    """A table with text in its second column starts as a PRODFIT input file does."""
    try:
        return read_legacy_file(text, request, options)
    except InputError as error:
        try:
            has_header = sum(map(vocabulary(ROLES), open_table(text, vocabulary(ROLES), options).headers)) > 1
        except InputError:
            has_header = False
        if not has_header:
            raise error from None
        return _read_tables([text], request, options)


def open_sources(catches: TableSource, indices: TableSource | None, options: TableOptions) -> list[Source]:
    """One table, or a table of catches and a table of indices."""
    options = options._replace(has_two_tables=indices is not None)
    if indices is None:
        sources = [read_source(catches, options, "<file>")]
    elif path_of(catches) == path_of(indices) == "-":
        raise InputError("only one of the two tables can come from standard input")
    else:
        first = read_source(catches, options.for_first_of_two(), "<file>")
        sources = [first, read_source(indices, options, "<index_file>")]
    for source in sources:
        if isinstance(source, Text):
            refuse_aspic(source)
    return sources


def read_history(sources: Sequence[Source], request: HistoryRequest, options: TableOptions) -> Reading:
    """The histories in those files."""
    has_two = len(sources) > 1
    options = options._replace(has_two_tables=has_two)
    first = sources[0]
    if request.legacy_input:
        if not isinstance(first, Text) or has_two:
            raise InputError(option("--legacy-input") + " is for one PRODFIT input file")
        return read_legacy_file(first, request, options)
    if isinstance(first, Text) and is_legacy(first):
        if not has_two:
            return _read_legacy_or_table(first, request, options)
        if first.name.casefold().endswith(".par"):
            raise InputError(
                f"{first.name}: a PRODFIT input file has its own effort, so it takes no second file"
            )
    refuse_early(first, MAX_YEARS, lambda start: _read_tables([start], request, options))
    if has_two:
        refuse_early(sources[1], MAX_YEARS, lambda start: _read_tables([first, start], request, options))
    return _read_tables(sources, request, options)


def with_unfitted_years(reading: Reading) -> Reading:
    """Add to the account the years that an equilibrium fit lacks a CPUE for. The fit warns of them."""
    account, *others = reading.accounts
    idle = [
        LeftOut(line, "it has no catch, effort or index above 0")
        for history in reading.histories
        for line in np.array(history.lines)[np.argsort(history.year)][
            np.isnan(history.series().cpue)
        ].tolist()
    ]
    left_out = sorted([*account.rows_left_out, *idle])
    account = account._replace(rows_used=account.rows_used - len(idle), rows_left_out=left_out)
    return reading._replace(accounts=[account, *others])
