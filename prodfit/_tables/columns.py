"""Chooses the columns of a catch history, and suspects those left over."""

import re

import numpy as np

from fishcore.arrays import Floats
from fishcore.errors import InputError
from fishcore.tables.columns import unused
from fishcore.tables.columns.roles import Assignment, lacks, suitors
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.unused import is_headed
from fishcore.tables.columns.values import peek_numbers
from fishcore.tables.names import key
from prodfit._tables.roles import RATE, ROLES, UNCERTAINTY, VAGUE_YEAR

# Rounding each of three columns can move catch / effort / CPUE by a few percent.
_AGREEMENT = 0.05
_NOT_AN_INDEX = rf"{UNCERTAINTY}|{unused.DATE_WORDS}|{unused.GROUP_WORDS}| (id|n|records|samples|stock) "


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
    remedy = "--column NAME=NUMBER says which is which"
    if "effort" in wanted[: len(free)]:
        remedy = f"if that effort is an index, give --column cpue={columns['effort'] + 1}"
    table.warnings.append(f"{table.name}: {guess}; {remedy}")


def plain_indices(table: Table, columns: Assignment) -> list[int]:
    """Every column headed as an index, or as a rate of catch, in the table's order."""
    taken = {column for name in ROLES if name != "cpue" for column in columns.candidates(name)}
    free = [column for column in table.free_columns() if column not in taken]
    headed = suitors(table, ROLES["cpue"], free)
    return [
        column
        for column in free
        if column in columns.candidates("cpue")
        or (column in table.numeric and (column in headed or _is_catch_rate(table, column)))
    ]


def _is_catch_rate(table: Table, column: int) -> bool:
    """`Catch (kg/trip)`, `kg/day`, or a textbook's `I2`; but no `Exchange rate` or `Price per kg`."""
    if re.fullmatch("[iu][0-9]", key(table.headers[column])):
        return True
    is_other = is_headed(
        table, column, rf"{UNCERTAINTY}| (price|cost|effort(?<!per effort)) |(?<!catch) rates? "
    )
    return is_headed(table, column, RATE) and not is_other


def possible_indices(table: Table, columns: Assignment) -> list[int]:
    """In a file of indices, any numbers will do, as under JABBA's fleet names."""
    taken = {column for name in ("year", "catch", "effort") for column in columns.candidates(name)}
    return [
        column
        for column in table.free_columns()
        if column in table.numeric and column not in taken
        if not table.is_row_names(column) and not is_headed(table, column, _NOT_AN_INDEX)
    ]


def own_years(table: Table, column: int) -> int | None:
    """SPiCT gives the index `obsI2` its own column of years, `timeI2`."""
    own = re.fullmatch("obs(i[0-9]*)", key(table.headers[column]))
    headers = enumerate(table.headers)
    return next((each for each, header in headers if own and key(header) == f"time{own[1]}"), None)


def choose_one(table: Table, columns: Assignment, indices: list[int]) -> int:
    """The one index of an equilibrium fit."""
    if "cpue" in columns:
        return columns["cpue"]
    if len(indices) > 1:
        titles = ", ".join(map(table.title, indices))
        remedy = f"choose one, as with --column cpue={table.as_typed(indices[0])}"
        raise InputError(f"{table.name}: the index could be any of {titles}; {remedy}")
    return indices[0]


def missing_columns(table: Table, has_year: bool, has_catch: bool, has_rate: bool) -> InputError:
    """The error that names everything that a history lacks."""
    present = {"year": has_year, "catch": has_catch, "cpue": has_rate}
    meanings = {name: ROLES[name].meaning for name, is_present in present.items() if not is_present}
    if has_rate:
        return lacks(table, meanings)
    meanings["cpue"] = "effort or CPUE"
    return lacks(table, meanings, " (for effort, --column effort=HEADER), or give a second file of indices")


def _used(table: Table, role: str) -> int | None:
    return next((column for column, each in table.roles.items() if each == role), None)


def _is_proportional(first: Floats, second: Floats) -> bool:
    with np.errstate(all="ignore"):
        ratios = first / second
    ratios = ratios[np.isfinite(ratios) & (ratios > 0)]
    return not len(ratios) or bool((np.abs(ratios / np.median(ratios) - 1) <= _AGREEMENT).all())


def _another_rate(table: Table, column: int) -> str | None:
    """An index or an effort that was passed over, unless it only repeats those used, in any units."""
    is_index = bool(suitors(table, ROLES["cpue"], [column])) or _is_catch_rate(table, column)
    is_effort = not is_index and bool(suitors(table, ROLES["effort"], [column]))
    if column not in table.numeric or not (is_index or is_effort):
        return None
    name, catch = "cpue" if is_index else "effort", _used(table, "catch")
    remedy = f"--column {name}={table.as_typed(column)} uses it"
    other = _used(table, "effort" if is_index else "cpue")
    if catch is None or other is None:
        return f"it looks like {'a second index' if is_index else 'an effort'}; {remedy}"
    product = peek_numbers(table, column) * peek_numbers(table, other)
    if _is_proportional(product, peek_numbers(table, catch)):
        return None
    return f"it disagrees with {'catch / effort' if is_index else 'catch / CPUE'}; {remedy}"


def _another_catch(table: Table, column: int) -> str | None:
    catch = _used(table, "catch")
    if catch is not None and np.array_equal(peek_numbers(table, column), peek_numbers(table, catch)):
        return None
    return unused.rival_for("catch", ROLES["catch"])(table, column)


def _groups(table: Table, column: int) -> str | None:
    """Each year has one row, so these are stocks or areas that follow one another."""
    is_so_named = is_headed(table, column, rf"{unused.GROUP_WORDS}| stock ") and column not in table.numeric
    by = _used(table, "group")
    if by is not None and unused.follows_from(table, column, [by]):
        return None
    return unused.pooled_groups(table, column) if is_so_named and unused.is_grouping(table, column) else None


def unused_index(table: Table, column: int) -> str | None:
    """In a file of indices, any other numbers may be one."""
    if (
        column in table.numeric
        and not table.is_row_names(column)
        and not is_headed(table, column, _NOT_AN_INDEX)
    ):
        return "it may be a second index" if not suitors(table, ROLES["catch"], [column]) else None
    return None


SUSPICIONS = (_another_rate, _another_catch, _groups)
