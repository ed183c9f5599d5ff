"""Finds and reads the stock of each baseline fish."""

import collections
import re
from collections.abc import Sequence

from fishcore.advice import joined, option, remedy
from fishcore.errors import InputError, listed, quoted
from fishcore.tables.cells.grid import LimitError
from fishcore.tables.cells.source import sheet_advice
from fishcore.tables.columns import unused
from fishcore.tables.columns.labels import read_labels
from fishcore.tables.columns.roles import Assignment
from fishcore.tables.columns.table import Table
from hisea._models.stocks import MAX_STOCKS
from hisea._tables.labels import Labelled
from hisea._tables.roles import STOCK

_LEAST_FISH_A_GUESSED_STOCK = 3
_MOST_COLUMNS_OFFERED = 4


def _without_serial_numbers(names: list[str]) -> list[str] | None:
    """The stocks in names such as 1A, 2A, 1B and 2B, if each fish has its own name and they form groups."""
    if len(set(names)) < len(names):
        return None
    letters = [re.sub(r"^[\d\W_]+|[\d\W_]+$", "", name) for name in names]
    sizes = collections.Counter(letters)
    is_grouped = len(sizes) > 1 and "" not in sizes and min(sizes.values()) >= _LEAST_FISH_A_GUESSED_STOCK
    return letters if is_grouped else None


def _could_be_codes(table: Table, column: int) -> bool:
    codes = {*table.cells(column)} - {"", "NA"}
    return all(map(str.isdigit, codes)) and 2 <= len(codes) <= len(table) / _LEAST_FISH_A_GUESSED_STOCK / 2


def _shown(names: Sequence[str]) -> str:
    return listed([*map(quoted, dict.fromkeys(names))], 4)


def _unclear(table: Table, worded: list[int], repeating: list[int]) -> InputError:
    """The error, with each column that could hold the stocks."""
    offers = [
        remedy("--stock", table.word(column)) + f" takes {_shown(unused.levels(table, column))}"
        for column in repeating[:_MOST_COLUMNS_OFFERED]
    ]
    for column in worded:
        if stocks := _without_serial_numbers(list(table.cells(column))):
            taken = f" takes them from the fish's names ({_shown(stocks)})"
            offers.append(remedy("--stock", table.word(column)) + taken)
            break
    cause = f"{table.name}: it is not clear which column holds the stocks; " + table.described() + ". "
    return InputError(
        cause
        + joined("; ", ["Name it with " + option("--stock", "HEADER"), *offers])
        + sheet_advice(table.grid, table.options)
    )


def find_stock_column(table: Table, header: str | None, spoken_for: Sequence[str]) -> int:
    """The column that --stock names, or whose header says so, or else the one column of repeated text.

    `spoken_for` has the headers that other options name.
    """
    if header is not None:
        return table.require(header)
    taken = {table.find(each) for each in spoken_for}
    columns = Assignment(table, {"stock": STOCK._replace(values=lambda _, each: each not in taken)}, {})
    if "stock" in columns:
        return columns["stock"]
    worded = [each for each in table.free_columns() if each not in table.numeric and each not in taken]
    repeating = [column for column in worded if 2 <= len(set(table.cells(column))) <= len(table) / 2]
    if len(repeating) != 1:
        coded = [each for each in table.numeric if each not in taken and _could_be_codes(table, each)]
        raise _unclear(table, worded, repeating or coded)
    (column,) = repeating
    guess = (
        f"column {table.title(column)} ({_shown(unused.levels(table, column))}) was taken to hold the stocks"
    )
    table.warnings.append(f"{table.name}: {guess}; " + remedy("--stock", table.word(column)) + " confirms it")
    return column


def read_stocks(table: Table, column: int, is_legacy: bool, unknown: str | None) -> Labelled:
    """Each row's stock, or None. A name from a control file is never a missing value."""
    labels = read_labels(table, column, "stock", verbatim=is_legacy, settled=[unknown or ""])
    if None not in labels and (stocks := _without_serial_numbers([label or "" for label in labels])):
        table.roles[column] = "stock, without the fish's number"
        return Labelled(column, stocks)
    if len(set(labels) - {None}) > MAX_STOCKS + 1:  # one label may be that of the unknown fish
        cause = f"column {table.title(column)} has more than the limit of {MAX_STOCKS} stocks"
        raise LimitError(f"{table.name}: {cause}")
    return Labelled(column, labels)
