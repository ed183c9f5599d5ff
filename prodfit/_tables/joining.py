"""Reads the histories in a table of catches, joined by year to any table of indices."""

from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Indices, Labels
from fishcore.errors import InputError
from fishcore.tables.cells.grid import LimitError
from fishcore.tables.columns.amounts import read_amounts, require_amounts
from fishcore.tables.columns.labels import read_names
from fishcore.tables.columns.roles import Assignment, named_columns
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.values import read_numbers, require_values
from prodfit._legacy.reader import MAX_YEARS
from prodfit._tables import columns as choose
from prodfit._tables.history import History, HistoryRequest
from prodfit._tables.roles import ROLES
from prodfit._tables.years import read_years, refuse_duplicates, with_centuries

MAX_STOCKS = 2_000


class _Yearly(NamedTuple):
    """A column of effort or of an index. Each array has an entry for each row of its table."""

    table: Table
    column: int
    values: Floats
    years: Floats
    groups: Labels | None


class _Choice(NamedTuple):
    """The table and the columns of the effort, or of the indices."""

    table: Table
    columns: Assignment
    effort: int | None
    indices: list[int]


def _named_in(tables: list[Table], request: HistoryRequest) -> list[dict[str, str]]:
    """Share out --column: the year to each table that has its header, and a rate to the last that has."""
    named = named_columns(tables[0].options, ROLES)
    if request.year_classes is not None and request.constant_classes is None:
        named["year_classes"] = request.year_classes
    shares: list[dict[str, str]] = [{} for _ in tables]
    for name, header in named.items():
        holders = [index for index, table in enumerate(tables) if table.find(header) is not None]
        holders = holders or [len(tables) - 1 if name == "cpue" else 0]
        for index in {"year": holders, "cpue": holders[-1:], "effort": holders[-1:]}.get(name, [0]):
            shares[index][name] = header
    return shares


def _choose_rates(table: Table, columns: Assignment, is_index_file: bool, request: HistoryRequest) -> _Choice:
    indices = choose.plain_indices(table, columns)
    if is_index_file and not indices and "effort" not in columns:
        indices = choose.possible_indices(table, columns)
    if request.indices is not None:
        headers = [request.indices] if request.indices in table.headers else request.indices.split(",")
        return _Choice(
            table, columns, None, [*dict.fromkeys(table.require(each.strip()) for each in headers)]
        )
    prefers_indices = request.every_index and bool(indices) and "effort" not in columns.named
    if "cpue" in columns.named and ("effort" not in columns.named or "catch" not in columns):
        indices = [columns["cpue"]]
    elif "effort" in columns and ("catch" in columns or is_index_file) and not prefers_indices:
        return _Choice(table, columns, columns["effort"], [])
    if not request.every_index and indices:
        indices = [choose.choose_one(table, columns, indices)]
    stands_in_for_catch = "effort" in columns and "catch" not in columns and not is_index_file
    return _Choice(table, columns, columns["effort"] if stands_in_for_catch else None, indices)


def _read_groups(table: Table, by: str | None, required: bool) -> Labels | None:
    if by is None or (not required and table.find(by) is None):
        return None
    return np.array(read_names(table, table.require(by), "group"))


def _rows_by_group(table: Table, groups: Labels | None, usable: Indices) -> dict[str | None, Indices]:
    rows: dict[str | None, list[int]] = {}
    for row in usable.tolist():
        rows.setdefault(None if groups is None else str(groups[row]), []).append(row)
    if len(rows) > MAX_STOCKS:
        raise LimitError(f"{table.name}: more than the limit of {MAX_STOCKS:,} stocks")
    if any(len(each) > MAX_YEARS for each in rows.values()):
        raise LimitError(f"{table.name}: more than the limit of {MAX_YEARS:,} years")
    return {group: np.array(each) for group, each in rows.items()}


def _values_by_year(yearly: _Yearly) -> dict[str | None, dict[float, int]]:
    """For each group, the row of each year that has a value."""
    usable = np.flatnonzero(~np.isnan(yearly.values) & yearly.table.in_use())
    found = {}
    for group, rows in _rows_by_group(yearly.table, yearly.groups, usable).items():
        years = with_centuries(yearly.years[rows])
        refuse_duplicates(yearly.table, years, rows)
        found[group] = dict(zip(years.tolist(), rows.tolist()))
    return found


def _joined(yearly: _Yearly, years: dict[str | None, Floats]) -> dict[str | None, Floats]:
    """Each group's values in its catch years. A value in any other year is left out, with a warning."""
    table, by_year = yearly.table, _values_by_year(yearly)
    spellings = {None if group is None else group.casefold(): rows for group, rows in by_year.items()}
    unmatched = ~np.isnan(yearly.values)
    joined = {}
    for group, own_years in years.items():
        rows = spellings.get(None if group is None or yearly.groups is None else group.casefold(), {})
        found = np.array([rows.get(year, -1) for year in own_years.tolist()])
        joined[group] = np.where(found >= 0, yearly.values[found], np.nan)
        unmatched[found[found >= 0]] = False
    if unmatched.sum() == np.count_nonzero(~np.isnan(yearly.values)) > 0:
        raise InputError(f"{table.name}: no year of column {table.title(yearly.column)} has a catch")
    table.leave_out(unmatched, f"column {table.title(yearly.column)} has a value for a year without a catch")
    return joined


def _read_year_classes(table: Table, columns: Assignment, request: HistoryRequest) -> Floats:
    if request.constant_classes is not None or "year_classes" not in columns or request.every_index:
        return np.full(len(table), float(request.constant_classes or 1))
    column = columns["year_classes"]
    spans = read_numbers(table, column, "year_classes")
    require_values(table, column, np.isnan(spans))
    table.refuse((spans % 1 > 0) | (spans < 1), column, "is not a whole number above 0")
    return spans


def _read_rates(choice: _Choice, groups: Labels | None) -> list[_Yearly]:
    """The effort, if it is chosen, and then each index."""
    table = choice.table
    rates = []
    for column in [*([] if choice.effort is None else [choice.effort]), *choice.indices]:
        values = read_numbers(table, column, "effort" if column == choice.effort else "cpue")
        own = choose.own_years(table, column)
        is_timing = own is not None or "catch" not in table.roles.values()
        year = choice.columns["year"] if own is None else own
        years = read_years(table, year, "year" if own is None else "index year", is_timing)
        require_values(table, year, np.isnan(years) & ~np.isnan(values))
        rates.append(_Yearly(table, column, values, years, groups))
    return rates


def _choose(tables: list[Table], request: HistoryRequest) -> tuple[Assignment, _Choice]:
    """The columns of the first table, and the rates."""
    table, *others = tables
    columns, *other_columns = (choose.assign(*each) for each in zip(tables, _named_in(tables, request)))
    if others:
        choose.place_by_position(table, columns, ("year", "catch"))
        choose.place_by_position(others[0], other_columns[0], ("year", "cpue"))
        columns.require("year", "catch")
        choice = _choose_rates(others[0], other_columns[0], True, request)
        has_catch = True
    else:
        choose.place_by_position(table, columns, ("year", "catch", "effort", "year_classes"))
        choice = _choose_rates(table, columns, False, request)
        has_catch = "catch" in columns or (choice.effort is not None and bool(choice.indices))
    has_rate = choice.effort is not None or bool(choice.indices)
    if not ("year" in choice.columns and has_catch and has_rate):
        raise choose.missing_columns(choice.table, "year" in choice.columns, has_catch, has_rate)
    return columns, choice


def read_histories(tables: list[Table], request: HistoryRequest) -> list[History]:
    """A history for each --by group of the first table. A second table holds the indices or the effort."""
    table = tables[0]
    for each in tables:
        if request.by is None and len(each) > MAX_YEARS:
            raise LimitError(f"{each.name}: more than the limit of {MAX_YEARS:,} years")
    columns, choice = _choose(tables, request)
    catch = read_amounts(table, columns["catch"], "catch") if "catch" in columns else None
    groups = _read_groups(table, request.by, required=True)
    rates = _read_rates(
        choice, groups if choice.table is table else _read_groups(choice.table, request.by, False)
    )
    years = read_years(table, columns["year"])

    values = [rate.values for rate in rates if rate.table is table] + ([] if catch is None else [catch])
    table.leave_out(np.asarray(np.isnan(values).all(axis=0)), "it has no usable value")
    # Below SPiCT's last catch, a row may hold only an index, with its own year.
    has_own_years = all(choose.own_years(choice.table, each) is not None for each in choice.indices)
    is_index_only = np.isnan(years) & (choice.table is table and choice.effort is None and has_own_years)
    if catch is not None:
        is_index_only &= np.isnan(catch)
        require_amounts(table, columns["catch"], np.where(is_index_only, 0.0, catch))
    require_values(table, columns["year"], np.isnan(years) & ~is_index_only)
    spans = _read_year_classes(table, columns, request)

    rows = _rows_by_group(table, groups, np.flatnonzero(table.in_use() & ~is_index_only))
    if not rows:
        raise InputError(f"{table.name}: no row has a usable value")
    own_years = {group: with_centuries(years[each]) for group, each in rows.items()}
    for group, own_rows in rows.items():
        refuse_duplicates(table, own_years[group], own_rows)
    joined = {rate.column: _joined(rate, own_years) for rate in rates}
    names = {column: choice.table.headers[column] or f"column {column + 1}" for column in choice.indices}
    return [
        History(
            group,
            own_years[group],
            None if catch is None else catch[each],
            None if choice.effort is None else joined[choice.effort][group],
            {name: joined[column][group] for column, name in names.items()},
            spans[each],
            [table.row_place(row) for row in each.tolist()],
            [table.lines[row] for row in each.tolist()],
        )
        for group, each in rows.items()
    ]
