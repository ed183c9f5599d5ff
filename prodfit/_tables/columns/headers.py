"""Chooses the columns of a catch history by their headers, their order and their values."""

import re
from collections.abc import Sequence

import numpy as np

from fishcore.advice import option, remedy
from fishcore.arrays import Floats
from fishcore.tables.columns.roles import Assignment, suitors
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.unused import is_headed
from fishcore.tables.columns.values import peek_numbers
from fishcore.tables.names import full_key, key
from prodfit._tables.roles import RATE, ROLES, TIMING_WORDS, UNCERTAINTY, VAGUE_YEAR

_NOT_AN_INDEX = rf"{UNCERTAINTY}| (id|n|no|records|samples|day|week|month|time|timing) "
_LEAST_DIFFERENT_VALUES = 5  # fewer are codes
_LEAST_RANGE = 1.1  # of the largest value over the least; less is a position or a constant
_STEADY = 0.98  # whole numbers that rise as evenly as this count the rows


def assign(table: Table, named: dict[str, str]) -> Assignment:
    """The roles by header, with a vague header such as `time` for the years if they have no other."""
    columns = Assignment(table, ROLES, named)
    if "year" not in columns:
        taken = [column for name in ROLES for column in columns.candidates(name)]
        free = [column for column in table.free_columns() if column not in taken]
        unheaded = [0] if table.has_header and not table.headers[0] else []
        calendar = [
            column for column in unheaded if np.nan_to_num(peek_numbers(table, column)).min() > len(table)
        ]
        if found := [*suitors(table, VAGUE_YEAR, free), *calendar]:
            columns.give("year", found[0])
    return columns


def place_by_position(table: Table, columns: Assignment, names: tuple[str, ...]) -> None:
    """Without a header, the columns that --column does not name have these roles in turn."""
    taken = {columns[name] for name in columns.named}
    free = [column for column in table.free_columns() if column not in taken]
    wanted = [name for name in names if name not in columns]
    if "cpue" in columns:  # it stands in for effort, or else for the catch
        wanted = wanted[: 1 + ("year" in wanted) - ("catch" in columns or "effort" in columns)]
    if columns.named:
        wanted = [name for name in wanted if name != "year_classes"]
    is_plain = len(names) - ("year_classes" in names) <= len(free) + len(taken) <= len(names)
    if table.has_header or not is_plain or not wanted or not free:
        return
    for name, column in zip(wanted, free):
        columns.give(name, column)
    guess = f"with no header, the columns were taken to be {', '.join(wanted[: len(free)])}"
    advice = option("--column", "NAME=NUMBER") + " says which is which"
    if "effort" in wanted[: len(free)]:
        advice = "if that effort is an index, give " + remedy("--column", f"cpue={columns['effort'] + 1}")
    table.warnings.append(f"{table.name}: {guess}; " + advice)


def plain_indices(table: Table, columns: Assignment) -> list[int]:
    """Every column headed as an index, or as a rate of catch, in the table's order."""
    taken = {column for name in ROLES if name not in ("cpue", "fleet") for column in columns.candidates(name)}
    free = [column for column in table.free_columns() if column not in taken]
    headed = suitors(table, ROLES["cpue"], free)
    found = [
        column
        for column in free
        if column in columns.candidates("cpue")
        or (column in table.numeric and (column in headed or is_catch_rate(table, column)))
    ]
    timings = {companion(table, column, TIMING_WORDS) for column in found}
    return [column for column in found if column not in timings]


def is_catch_rate(table: Table, column: int) -> bool:
    """`Catch (kg/trip)`, `kg/day`, or a textbook's `I2`; but no `Exchange rate` or `Price per kg`."""
    if re.fullmatch("[iu][0-9]", key(table.headers[column])):
        return True
    if is_headed(table, column, "^ (n|no) (?!per )") and not (peek_numbers(table, column) % 1 > 0).any():
        return False  # `No. sets` counts the sets, where R's `No..set` is a number of fish per set
    is_other = is_headed(
        table, column, rf"{UNCERTAINTY}| (price|cost|effort(?<!per effort)) |(?<!catch) rates? "
    )
    return is_headed(table, column, RATE) and not is_other


def is_measured(values: Floats) -> bool:
    """Whether these could be catches or an index, and are no codes, constants or serial numbers."""
    known = values[~np.isnan(values)]
    if len(set(known.tolist())) < _LEAST_DIFFERENT_VALUES or known.min() < 0:
        return False
    steps = np.diff(known)
    is_sorted = (steps >= 0).all() or (steps <= 0).all()
    if is_sorted and not (known % 1).any() and abs(np.corrcoef(known, np.arange(len(known)))[0, 1]) > _STEADY:
        return False
    return bool(known.max() > _LEAST_RANGE * known.min())


def possible_indices(table: Table, columns: Assignment, fleet: int | None) -> list[int]:
    """In a file of indices any numbers will do, as under JABBA's fleet names, but not codes beside them."""
    taken = {
        fleet,
        *(column for name in ROLES if name != "year_classes" for column in columns.candidates(name)),
    }
    numbers = [
        column
        for column in table.free_columns()
        if column in table.numeric and column not in taken and not table.is_row_names(column)
        if not is_headed(table, column, _NOT_AN_INDEX)
    ]
    return [column for column in numbers if is_measured(peek_numbers(table, column))] or numbers


def own_years(table: Table, column: int) -> int | None:
    """SPiCT gives the index `obsI2` its own column of years, `timeI2`."""
    own = re.fullmatch("obs(i[0-9]*)", key(table.headers[column]))
    headers = enumerate(table.headers)
    return next((each for each, header in headers if own and key(header) == f"time{own[1]}"), None)


def companion(table: Table, column: int, words: Sequence[str]) -> int | None:
    """The column that is headed as this one is, with one of the words before or after: `survey_cv`."""
    for spelt in (full_key, key):
        own = spelt(table.headers[column])
        wanted = {each for word in words for each in (own + word, word + own)}
        found = [each for each in table.free_columns() if spelt(table.headers[each]) in wanted]
        if len(found) == 1:
            return found[0]
    return None
