"""Makes each stock's history, by joining its effort or its indices to its catches by year."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fishcore.advice import message_of, remedy
from fishcore.arrays import Floats, Indices, Mask
from fishcore.errors import InputError, quoted
from fishcore.tables.cells.grid import LimitError
from fishcore.tables.columns.table import Table
from prodfit._legacy.reader import MAX_YEARS
from prodfit._tables.catches import (
    Calendar,
    Catches,
    calendar_of,
    read_catches,
    read_groups,
    read_year_classes,
    usable_rows,
)
from prodfit._tables.columns.choosing import Choice, choose
from prodfit._tables.columns.fleets import refuse_duplicates
from prodfit._tables.history import History, HistoryRequest, Index
from prodfit._tables.rates import Rate, read_rates, refuse_fleets
from prodfit._tables.years import rows_by_group, with_centuries


class Histories(NamedTuple):
    """The stocks that could be read, and why each of the others could not."""

    read: list[History]
    refusals: dict[str | None, str]


def _rows_by_year(rate: Rate) -> dict[float, int]:
    rows = rate.rows
    years = with_centuries(rate.years[rows])
    refuse_duplicates(rate.table, years, rows, can_split=False, can_add=False)
    return dict(zip(years.tolist(), rows.tolist()))


def _refuse_zero(rate: Rate, rows: Indices, catches: Catches) -> None:
    """The models through time take an index's logarithm."""
    for row in rows[rate.measured.values[rows] == 0].tolist():
        fault = f"{rate.table.row_place(row)}: the index {quoted(rate.name)} is 0, which has no logarithm"
        if catches.amounts is not None and (catches.amounts == 0).any():  # the option would take these too
            raise InputError(f"{fault}; leave the cell empty in a year without a value")
        raise InputError(f"{fault}; if 0 marks a year without a value, give " + remedy("--missing", "0"))


def _at(rate: Rate, rows: Indices) -> Index:
    """The rate in those rows of its table, where -1 is a year without one."""
    return Index(*(np.where(rows >= 0, each[rows], np.nan) for each in rate.measured))


def _with_later_year(history: History, place: str) -> History:
    """Add the year after the last catch, in which there is only a survey."""
    assert history.catch is not None
    return history._replace(
        year=np.append(history.year, history.year.max() + 1),
        catch=np.append(history.catch, np.nan),
        year_classes=np.append(history.year_classes, 1.0),
        places=[*history.places, place],
    )


class _Joiner:
    """Joins one stock at a time, and remembers the rates that found no catch."""

    def __init__(self, choice: Choice, catches: Catches, request: HistoryRequest) -> None:
        self._choice, self._catches, self._request = choice, catches, request
        self._year_classes = read_year_classes(choice.catches, request)
        self._is_joined: dict[int, Mask] = {}  # for each column, the rows that some stock has used

    def history(self, group: str | None, rows: Indices, rates: Sequence[Rate]) -> History:
        """Raises InputError for a fault in this stock's rows."""
        choice, table = self._choice, self._catches.layout.table
        calendar = calendar_of(self._catches, rows, choice, self._request)
        self._require_rates(rates, calendar)
        lines = [table.lines[row] for row in calendar.rows.tolist()]
        spans, places = self._year_classes[calendar.rows], [*map(table.grid.place, lines)]
        history = History(group, calendar.years, calendar.catch, None, {}, spans, places, lines)
        by_year = [_rows_by_year(rate) for rate in rates]
        next_year = float(calendar.years.max() + 1)
        surveyed = [each[next_year] for each in by_year if next_year in each]
        if surveyed and self._request.through_time and choice.effort is None:
            history = _with_later_year(history, choice.rates.table.row_place(surveyed[0]))
        for rate, rate_rows in zip(rates, by_year):
            joined = self._joined(rate, rate_rows, history.year)
            if rate.column == choice.effort:
                history = history._replace(effort=joined)
            else:
                history.indices[rate.name] = joined
        return history

    def _require_rates(self, rates: Sequence[Rate], calendar: Calendar) -> None:
        choice = self._choice
        columns = {rate.column for rate in rates}
        if not rates or (calendar.catch is None and not (choice.effort in columns and len(columns) > 1)):
            wanted = "an index" if choice.effort is None or choice.effort in columns else "an effort"
            raise InputError(f"{choice.rates.table.name}: no year has {wanted}")
        if len(rates) > len(columns) and not (self._request.through_time and choice.effort is None):
            refuse_fleets(rates, choice, self._request.through_time and calendar.catch is not None)

    def _joined(self, rate: Rate, rate_rows: dict[float, int], years: Floats) -> Index:
        rows = np.array([rate_rows.get(year, -1) for year in years.tolist()])
        used = rows[rows >= 0]
        if not len(used):
            raise InputError(f"{rate.table.name}: no year of {quoted(rate.name)} has a catch")
        if self._request.through_time and rate.column != self._choice.effort:
            _refuse_zero(rate, used, self._catches)
        if rate.column not in self._is_joined:
            self._is_joined[rate.column] = np.zeros(len(rate.table), bool)
        self._is_joined[rate.column][used] = True
        return _at(rate, rows)

    def leave_out_unjoined(self, rates: Sequence[Rate]) -> None:
        """Warn of each value that no stock has used."""
        table = self._choice.rates.table
        unjoined: dict[int, list[int]] = {}
        for rate in rates:
            is_joined = self._is_joined.get(rate.column, np.zeros(len(table), bool))
            unjoined.setdefault(rate.column, []).extend(rate.rows[~is_joined[rate.rows]].tolist())
        for column, rows in unjoined.items():
            reason = f"column {table.title(column)} has a value for a year without a catch"
            table.leave_out_lines([table.lines[row] for row in sorted(rows)], reason)


def _set_aside(table: Table, rows: Indices) -> None:
    table.leave_out_lines([table.lines[row] for row in rows.tolist()], "its stock is not fitted", warn=False)


def read_histories(tables: Sequence[Table], request: HistoryRequest) -> Histories:
    """A history for each --by group of the first table. A second table holds the indices or the effort."""
    table = tables[0]
    for each in tables:
        if request.by is None and len(each) > MAX_YEARS:
            raise LimitError(f"{each.name}: more than the limit of {MAX_YEARS:,} years")
    choice = choose(tables, request)
    is_one_table = len(tables) == 1
    groups = read_groups(table, request.by, required=True)
    rate_groups = groups if is_one_table else read_groups(tables[1], request.by, required=False)
    catches = read_catches(choice, request)
    rates = read_rates(choice, rate_groups, request)
    has_rate = rates.has_value if is_one_table else np.zeros(len(table), bool)
    stocks = rows_by_group(table, groups, usable_rows(catches, choice, has_rate))
    if not stocks:
        raise InputError(f"{table.name}: no row has a usable value")

    joiner, histories = _Joiner(choice, catches, request), Histories([], {})
    for group, rows in stocks.items():
        try:
            histories.read.append(joiner.history(group, rows, rates.of(group)))
        except InputError as error:
            if group is None:
                raise
            histories.refusals[group] = message_of(error)
            _set_aside(table, rows)
            for rate in rates.of(group) if rate_groups else ():
                _set_aside(rate.table, rate.rows)
    joiner.leave_out_unjoined([rate for each in rates.by_stock.values() for rate in each])
    return histories
