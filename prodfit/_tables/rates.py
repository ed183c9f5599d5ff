"""Reads the effort or the indices, and sorts their rows by stock and by fleet."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fishcore.advice import remedy
from fishcore.arrays import Floats, Indices, Mask
from fishcore.errors import InputError, listed, quoted
from fishcore.tables.columns.amounts import refuse_merged
from fishcore.tables.columns.labels import read_labels
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.values import read_numbers, require_values
from prodfit._tables.columns.choosing import Choice
from prodfit._tables.columns.headers import companion, own_years
from prodfit._tables.history import HistoryRequest, Index
from prodfit._tables.roles import TIMING_WORDS
from prodfit._tables.timing import matching_name, read_timing
from prodfit._tables.years import read_times, read_years, rows_by_group


class Rate(NamedTuple):
    """One stock's effort, or one of its indices."""

    name: str
    table: Table
    column: int
    rows: Indices  # those that hold its values
    years: Floats  # this and the arrays of `measured` have an entry for each row of the table
    measured: Index


class Rates(NamedTuple):
    """The rates of every stock."""

    by_stock: dict[str | None, list[Rate]]  # by the group's name in lower case; None serves every stock
    has_value: Mask  # for each row of the table

    def of(self, group: str | None) -> list[Rate]:
        """One stock's."""
        return self.by_stock.get(None) or self.by_stock.get(group and group.casefold(), [])


def _read_companion(choice: Choice, column: int, role: str, words: Sequence[str]) -> Floats:
    """The column beside an index that gives its CVs or its timing."""
    table, columns, _ = choice.rates
    found = companion(table, column, words)
    # Beside the catches, a month could be that of anything.
    is_plain = len(choice.indices) < 2 and (role == "cv" or choice.rates is not choice.catches)
    if found is None and role in columns and (is_plain or role in columns.named):
        found = columns[role]
    if found is None:
        return np.full(len(table), np.nan)
    return read_timing(table, found) if role == "timing" else read_numbers(table, found, role)


def _read_rate(choice: Choice, column: int, request: HistoryRequest) -> Rate:
    table, columns, _ = choice.rates
    is_effort = column == choice.effort
    values = read_numbers(table, column, "effort" if is_effort else "cpue", can_add=is_effort)
    refuse_merged(table, column, values)
    own = own_years(table, column)
    year = columns["year"] if own is None else own
    if own is None and choice.rates is choice.catches and choice.rates.fleet is None:
        times = read_years(table, year)
    else:
        times = read_times(table, year, "year" if own is None else "index year")
    require_values(table, year, np.isnan(times) & ~np.isnan(values))
    index = Index.of(values)
    if request.through_time:
        timing = _read_companion(choice, column, "timing", TIMING_WORDS)
        index = index._replace(timing=np.where(np.isnan(timing), times % 1, timing))
    if request.with_cvs:
        index = index._replace(cv=_read_companion(choice, column, "cv", ("cv",)))
    name = table.headers[column] or f"column {column + 1}"
    return Rate(name, table, column, np.flatnonzero(~np.isnan(values)), np.floor(times), index)


def _by_fleet(rates: Sequence[Rate], fleet: int, wanted: Sequence[str]) -> list[Rate]:
    """In a long table, each fleet's rows are a series of their own."""
    table = rates[0].table
    labels = read_labels(table, fleet, "fleet")
    found = []
    for rate in rates:
        is_nameless = np.array([label is None for label in labels]) & ~np.isnan(rate.measured.values)
        table.refuse(is_nameless, fleet, "names no fleet")
        for label, rows in rows_by_group(table, labels, rate.rows).items():
            name = f"{label}" if len(rates) == 1 else f"{label} {rate.name}"
            found.append(rate._replace(name=name, rows=rows))
    names = [rate.name for rate in found]
    picked = {matching_name(each, names, "--index") for each in wanted}
    return [rate for rate in found if rate.name in picked or not picked]


def refuse_fleets(rates: Sequence[Rate], choice: Choice, could_be_indices: bool) -> None:
    """Where a model takes only one series for a stock. Catch rates `could_be_indices` in some."""
    table, _, fleet = choice.rates
    assert fleet is not None
    cause = (
        f"{table.name}: this fit takes one series, and there are {listed([quoted(r.name) for r in rates])}"
    )
    if could_be_indices and choice.rates is choice.catches and choice.effort is not None:
        ratio = f"cpue={table.word(choice.catches.columns['catch'])}/{table.word(choice.effort)}"
        raise InputError(f"{cause}; " + remedy("--column", ratio) + " makes each one's catch rate an index")
    if choice.catches.fleet is not None:
        raise InputError(f"{cause}; give it a table with one row a year")
    keep = remedy("--where", f"{table.word(fleet)}={table.cells(fleet)[rates[0].rows[0]]}")
    raise InputError(f"{cause}; choose one, as with " + keep)


def read_rates(choice: Choice, groups: Sequence[str] | None, request: HistoryRequest) -> Rates:
    """The effort, if it is chosen, and then each index. `groups` has each row's stock."""
    table, _, fleet = choice.rates
    columns = choice.indices if choice.effort is None else [choice.effort, *choice.indices]
    rates = [_read_rate(choice, column, request) for column in columns]
    has_value = np.asarray(~np.isnan([rate.measured.values for rate in rates]).all(axis=0))
    if fleet is not None:
        rates = _by_fleet(rates, fleet, choice.fleets)
    by_stock: dict[str | None, list[Rate]] = {}
    for rate in rates:
        if not len(rate.rows):
            table.warnings.append(f"{table.name}: column {table.title(rate.column)} holds no values")
        for group, rows in rows_by_group(table, groups, rate.rows).items():
            by_stock.setdefault(group and group.casefold(), []).append(rate._replace(rows=rows))
    return Rates(by_stock, has_value)
