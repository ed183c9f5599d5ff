"""Reads catch histories from a table, from two tables, or from a PRODFIT input file."""

from collections.abc import Sequence

import numpy as np

from fishcore.errors import InputError
from fishcore.files.text import Text
from fishcore.tables.account import LeftOut
from fishcore.tables.cells.delimited import text_grid
from fishcore.tables.cells.source import Source, read_source, refuse_early
from fishcore.tables.columns.opening import open_table, require_named_columns
from fishcore.tables.columns.roles import vocabulary
from fishcore.tables.columns.unused import close
from fishcore.tables.options import TableOptions
from prodfit._legacy.reader import MAX_YEARS
from prodfit._tables.columns import SUSPICIONS, unused_index
from prodfit._tables.history import HistoryRequest, Reading
from prodfit._tables.joining import read_histories
from prodfit._tables.legacy_file import is_legacy, read_legacy_file, refuse_aspic
from prodfit._tables.roles import ROLES
from prodfit._tables.years import refuse_years_across


def _read_tables(sources: Sequence[Source], request: HistoryRequest, options: TableOptions) -> Reading:
    if request.data_set not in (None, 1):
        raise InputError(f"{sources[0].name}: --data-set is for a PRODFIT input file, and this is a table")
    if options.blank == "unfished":
        raise InputError(
            "--blank unfished is for the meshes of a gear trial; --blank zero reads a catch as 0"
        )
    grids = [text_grid(source) if isinstance(source, Text) else source for source in sources]
    for grid in grids:
        refuse_years_across(grid)
    tables = [open_table(grid, vocabulary(ROLES), options) for grid in grids]
    require_named_columns(tables)
    histories = read_histories(tables, request)
    accounts = [
        close(tables[0], SUSPICIONS),
        *(close(each, (*SUSPICIONS, unused_index)) for each in tables[1:]),
    ]
    return Reading(histories, accounts)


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


def open_sources(path: str, index_path: str | None, options: TableOptions) -> list[Source]:
    """One file, or a file of catches and a file of indices."""
    options = options._replace(has_two_tables=index_path is not None)
    if index_path is None:
        sources = [read_source(path, options)]
    elif path == index_path == "-":
        raise InputError("only one of the two tables can come from standard input")
    else:
        sources = [read_source(path, options.for_first_of_two()), read_source(index_path, options)]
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
            raise InputError("--legacy-input is for one PRODFIT input file")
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
