"""Finds the unused columns that could be groups or series, whatever their headers."""

import itertools
from collections.abc import Sequence

import numpy as np

from fishcore.tables.columns.selection import columns_with_chosen_values
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.values import comparable, missing_codes, peek_numbers
from fishcore.tables.numbers import is_missing
from fishcore.tables.spare import Grouping, Series, Spares, distinct_groupings

# Numbers with decimals are measurements, unless there are as few as the sizes of a gang's meshes.
_MOST_CODES_WITH_DECIMALS = 10


def _grouping(table: Table, column: int, cells: Sequence[str]) -> Grouping | None:
    """The groups, if the column repeats its values. `North` and `north` are one, as are 2 and 2.0."""
    spellings = dict.fromkeys(cells)
    if not 2 <= len(spellings) <= len(cells) // 2 + 1:
        return None
    is_numeric = column in table.numeric
    if is_numeric and len(spellings) > _MOST_CODES_WITH_DECIMALS and not all(map(_is_whole, spellings)):
        return None
    no_value = missing_codes(table)
    code_of_value: dict[str | float, int] = {}
    code_of_cell = {}
    levels: list[str] = []
    for cell in spellings:
        value = comparable(cell)
        if is_missing(cell) or value in no_value:
            code_of_cell[cell] = -1
            continue
        if value not in code_of_value:
            code_of_value[value] = len(levels)
            levels.append(cell)
        code_of_cell[cell] = code_of_value[value]
    codes = np.fromiter(map(code_of_cell.__getitem__, cells), np.intp, len(cells))
    if len(levels) == 1 and codes.min() < 0:  # a mark on some rows sets them apart from the blank ones
        levels = [levels[0], ""] if codes[0] == 0 else ["", levels[0]]
        codes = (codes != codes[0]).astype(np.intp)
    return Grouping((table.named(column),), codes, levels, is_numeric)


def _is_whole(cell: str) -> bool:
    whole, _, decimals = cell.replace(",", ".").partition(".")
    return not decimals.strip("0") or is_missing(cell) or not whole.lstrip("+-").isdigit()


def spare_columns(table: Table, with_series: bool = False) -> Spares:
    """The unused columns, for the rows in use. Call this when the table has been read."""
    in_use = table.in_use()
    kept = None if in_use.all() else in_use.tolist()
    chosen = columns_with_chosen_values(table)
    columns = [each for each in table.free_columns() if each not in chosen and not table.is_row_names(each)]
    groupings, series = [], []
    for column in columns:
        cells = table.cells(column) if kept is None else [*itertools.compress(table.cells(column), kept)]
        if grouping := _grouping(table, column, cells):
            groupings.append(grouping)
        if with_series and column in table.numeric and column not in table.selecting:
            series.append(Series(table.named(column), peek_numbers(table, column)[in_use]))
    lines = table.lines if kept is None else [*itertools.compress(table.lines, kept)]
    return Spares(table.name, lines, distinct_groupings(groupings), series)
