"""Closes the account of a command's tables, and ticks off the options that say how to read them."""

from collections.abc import Sequence

from fishcore.advice import option
from fishcore.errors import InputError, counted, quoted
from fishcore.tables.account import Account
from fishcore.tables.columns.roles import role_name
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.unused import Suspicion, account_of
from fishcore.tables.options import column_pairs


def _was_read(table: Table, header: str) -> bool:
    return table.find(header) in table.roles


def _refuse_unused_columns(tables: Sequence[Table]) -> None:
    given = [(role_name(name), header) for name, header in column_pairs(tables[0].options)]
    last = dict(given)
    for name, header in given:
        is_ticked = header == last[name] and any(name in table.ticked for table in tables)
        if is_ticked or any(_was_read(table, header) for table in tables):
            continue
        unused = f"{tables[0].name}: " + option("--column") + f" {quoted(f'{name}={header}')}"
        if header == last[name]:
            raise InputError(unused + " would not be used, as this analysis has no need of it; remove it")
        tables[0].warnings.append(unused + f" is not used, as a later one names {quoted(last[name])}")


def _refuse_unused_sheets(tables: Sequence[Table]) -> None:
    """Where no table is a workbook there is nothing to choose, and the option is harmless."""
    read = [table.grid.sheet.casefold() for table in tables if table.grid.sheet is not None]
    unread = [sheet for sheet in tables[0].options.sheets if sheet.casefold() not in read]
    if read and unread:
        cause = f" {quoted(unread[0])} would not be read, as this run takes {counted(len(read), 'worksheet')}"
        raise InputError(f"{tables[0].name}: " + option("--sheet") + cause)


def refuse_unused_options(tables: Sequence[Table]) -> None:
    """Call this when all of a command's tables have been read."""
    _refuse_unused_columns(tables)
    _refuse_unused_sheets(tables)


def close_tables(tables: Sequence[Table], suspicions: Sequence[Suspicion] = ()) -> list[Account]:
    """The account of each of a command's tables. An option that asked for what was not done is an error."""
    refuse_unused_options(tables)
    return [account_of(table, suspicions) for table in tables]
