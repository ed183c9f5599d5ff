"""Finds and reads the stock of each baseline fish."""

import collections
import re

from fishcore.errors import InputError, listed, quoted
from fishcore.tables.cells.grid import LimitError
from fishcore.tables.columns import unused
from fishcore.tables.columns.labels import read_labels
from fishcore.tables.columns.roles import Assignment
from fishcore.tables.columns.table import Table
from hisea._models.stocks import MAX_STOCKS
from hisea._tables.roles import STOCK

_LEAST_FISH_A_GUESSED_STOCK = 3


def _without_serial_numbers(names: list[str]) -> list[str] | None:
    """The stocks in names such as 1A, 2A, 1B and 2B, if each fish has its own name and they form groups."""
    if len(set(names)) < len(names):
        return None
    letters = [re.sub(r"^[\d\W_]+|[\d\W_]+$", "", name) for name in names]
    sizes = collections.Counter(letters)
    is_grouped = len(sizes) > 1 and "" not in sizes and min(sizes.values()) >= _LEAST_FISH_A_GUESSED_STOCK
    return letters if is_grouped else None


def find_stock_column(table: Table, header: str | None) -> int:
    """The column that --stock names, or whose header says so, or else the one column of repeated text."""
    if header is not None:
        return table.require(header)
    columns = Assignment(table, {"stock": STOCK}, {})
    if "stock" in columns:
        return columns["stock"]
    worded = [column for column in table.free_columns() if column not in table.numeric]
    repeating = [column for column in worded if 2 <= len(set(table.cells(column))) <= len(table) / 2]
    if len(repeating) == 1:
        (column,) = repeating
        names = listed([*map(quoted, unused.levels(table, column))], 4)
        guess = f"column {table.title(column)} ({names}) was taken to hold the stocks"
        table.warnings.append(f"{table.name}: {guess}; --stock {table.as_typed(column)} confirms it")
        return column
    remedy = "Name it with --stock HEADER"
    for column in worded:
        if stocks := _without_serial_numbers(list(table.cells(column))):
            names = listed([*map(quoted, dict.fromkeys(stocks))], 4)
            remedy += f"; --stock {table.as_typed(column)} takes them from the fish's names ({names})"
            break
    cause = f"it is not clear which column holds the stocks; {table.described()}"
    raise InputError(f"{table.name}: {cause}. {remedy}")


def read_stocks(table: Table, column: int, is_legacy: bool) -> list[str | None]:
    """Each row's stock, or None. A name from a control file is never a missing value."""
    labels = read_labels(table, column, "stock", verbatim=is_legacy)
    if None not in labels and (stocks := _without_serial_numbers([label or "" for label in labels])):
        table.roles[column] = "stock, without the fish's number"
        return [*stocks]
    if len(set(labels) - {None}) > MAX_STOCKS + 1:  # one label may be that of the unknown fish
        cause = f"column {table.title(column)} has more than the limit of {MAX_STOCKS} stocks"
        raise LimitError(f"{table.name}: {cause}")
    return labels


def refuse_lone_fish(table: Table, stocks: list[str], lines: list[int]) -> None:
    """A stock of one fish is usually a mistyped name."""
    for stock, count in collections.Counter(stocks).items():
        if count == 1 and len(stocks) > 1:
            where = table.grid.place(lines[stocks.index(stock)])
            raise InputError(f"{where}: stock {quoted(stock)} has only this one fish, and needs two")
