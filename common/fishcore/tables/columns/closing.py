"""Closes the account of a command's tables, and ticks off the options that say how to read them."""

from collections.abc import Sequence

from fishcore.advice import option
from fishcore.errors import InputError, counted, quoted
from fishcore.tables.account import Account
from fishcore.tables.columns.amounts import has_meshes
from fishcore.tables.columns.roles import role_name
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.unused import Suspicion, account_of
from fishcore.tables.names import full_key
from fishcore.tables.numbers import AMBIGUOUS, BLANKS, evident_mark, is_number
from fishcore.tables.options import column_pairs


def _was_read(table: Table, header: str) -> bool:
    """Whether the column, or each part of a+b, was read alone or as a part."""
    column = table.find(header)
    return column is not None and {*table.parts.get(column, [column])} <= {*table.roles_with_parts()}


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


def _refuse_contradicted_decimal(tables: Sequence[Table]) -> None:
    """Text that writes 10.5 has no decimal comma. Beside a table that has, it is harmless but for 1.234."""
    if tables[0].options.decimal != "comma":
        return
    numbers = {table: _written_numbers(table) for table in tables if table.grid.text}
    with_commas = [table for table, cells in numbers.items() if "," in "".join(cells)]
    for table, cells in numbers.items():
        is_harmless = with_commas and not any(map(AMBIGUOUS.fullmatch, cells))
        if table not in with_commas and evident_mark(cells) == "point" and not is_harmless:
            example = next(cell for cell in cells if evident_mark([cell]) == "point")
            cause = f"its numbers have decimal points, as in {quoted(example)}"
            raise InputError(f"{table.name}: {cause}; leave out " + option("--decimal", "comma"))


def _written_numbers(table: Table) -> list[str]:
    read = sorted(table.roles_with_parts().keys() & table.numeric)
    return [cell for column in read for cell in dict.fromkeys(table.cells(column))]


def _refuse_unused_blank(tables: Sequence[Table]) -> None:
    blank = tables[0].options.blank
    if blank is None or any(table.blanks_are_read or has_meshes(table) for table in tables):
        return
    for table in tables:
        if not BLANKS.isdisjoint(_written_numbers(table)):
            cause = " is for counts and catches, and a blank measurement is always missing; leave it out"
            raise InputError(f"{table.name}: " + option("--blank", blank) + cause)


def _refuse_listed_codes(tables: Sequence[Table]) -> None:
    """`--missing -999,-99` is one code, which no cell holds."""
    for code in tables[0].options.missing:
        if "," in code and not is_number(code):
            cells = {
                cell.casefold() for table in tables for each in table.roles for cell in table.cells(each)
            }
            parts = {part.strip().casefold() for part in code.split(",")} - {""}
            if code.strip().casefold() not in cells and parts & cells:
                raise InputError(option("--missing") + f" {quoted(code)}: repeat the option for each code")


def _refuse_ignoring_what_is_read(tables: Sequence[Table]) -> None:
    """With two tables, one may use a column that the other ignores."""
    dropped = {table.headers[column] for table in tables for column in table.ignored - {*table.roles}}
    for table in tables:
        for column in table.ignored & {*table.roles}:
            if full_key(table.headers[column]) not in map(full_key, dropped):
                cause = f" drops column {table.title(column)}, but another option asks for it"
                raise InputError(f"{table.name}: " + option("--ignore") + cause)


def refuse_unused_options(tables: Sequence[Table]) -> None:
    """Call this when all of a command's tables have been read. An option with nothing to act on passes."""
    _refuse_unused_columns(tables)
    _refuse_unused_sheets(tables)
    _refuse_contradicted_decimal(tables)
    _refuse_unused_blank(tables)
    _refuse_listed_codes(tables)
    _refuse_ignoring_what_is_read(tables)


def close_tables(tables: Sequence[Table], suspicions: Sequence[Suspicion] = ()) -> list[Account]:
    """The account of each of a command's tables. An option that asked for what was not done is an error."""
    refuse_unused_options(tables)
    return [account_of(table, suspicions) for table in tables]
