"""Reads the table of catches, and finds each stock's years in it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fishcore.advice import option, remedy
from fishcore.arrays import Floats, Indices, Mask
from fishcore.errors import InputError
from fishcore.tables.columns.amounts import read_amounts
from fishcore.tables.columns.labels import read_names
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.values import declared_missing, peek_numbers, read_numbers, require_values
from fishcore.tables.numbers import BLANKS
from prodfit._legacy.reader import MAX_YEARS
from prodfit._tables.columns.choosing import Choice, Layout
from prodfit._tables.columns.fleets import refuse_duplicates
from prodfit._tables.columns.headers import own_years
from prodfit._tables.columns.used import with_role
from prodfit._tables.history import HistoryRequest
from prodfit._tables.years import read_times, read_years, with_centuries

_ROUNDING = 0.01  # of a total, whose parts were each rounded
_RECENT_YEARS, _SUDDEN_FALL = 3, 0.4


class Catches(NamedTuple):
    """The first table. Each array has an entry for each of its rows."""

    layout: Layout
    years: Floats
    amounts: Floats | None  # None where effort and an index stand in for the catch
    is_declared_missing: Mask  # the catch is one of the --missing codes


class Calendar(NamedTuple):
    """The years in which one stock has a catch."""

    years: Floats
    catch: Floats | None
    rows: Indices  # a row for each year


def read_year_classes(layout: Layout, request: HistoryRequest) -> Floats:
    """For each row, the number of years over which effort is averaged."""
    table, columns, _ = layout
    if request.constant_classes is not None or "year_classes" not in columns or request.through_time:
        return np.full(len(table), float(request.constant_classes or 1))
    column = columns["year_classes"]
    spans = read_numbers(table, column, "year_classes")
    require_values(table, column, np.isnan(spans))
    table.refuse((spans % 1 > 0) | (spans < 1), column, "is not a whole number above 0")
    return spans


def _require_every_part(table: Table, column: int, is_missing: Mask) -> None:
    """Landings without their discards are no year's whole catch, and no year without a catch either."""
    for part in table.parts.get(column, ()):
        advice = "; if there was none, " + remedy("--blank", "zero") + " reads a blank as 0"
        require_values(table, column, is_missing & (peek_numbers(table, part) > 0), advice)


def _cell(table: Table, column: int, row: int) -> str:
    """A row's catch as it was written; for a sum of columns, the first that is not blank."""
    cells = [table.cells(part)[row] for part in table.parts.get(column, [column])]
    return next((cell for cell in cells if cell not in BLANKS), cells[0])


def read_catches(choice: Choice, request: HistoryRequest) -> Catches:
    """The years and catches of every stock."""
    table, columns, fleet = choice.catches
    amounts, is_declared = None, np.zeros(len(table), bool)
    if "catch" in columns:
        amounts = read_amounts(table, columns["catch"], "catch")
        is_declared = declared_missing(table, columns["catch"], amounts)
        _require_every_part(table, columns["catch"], np.isnan(amounts) & ~is_declared)
    if fleet is None:
        years = read_years(table, columns["year"])
    else:
        years = np.floor(read_times(table, columns["year"]))
        table.roles[fleet] = "fleet"
    return Catches(choice.catches, years, amounts, is_declared)


def usable_rows(catches: Catches, choice: Choice, has_rate: Mask) -> Indices:
    """The rows with a year and a value. `has_rate` marks those that hold an effort or an index."""
    (table, columns, _), years, amounts, _ = catches
    has_catch = np.zeros(len(table), bool) if amounts is None else ~np.isnan(amounts)
    table.leave_out(~has_catch & ~has_rate, "it has no usable value")
    # Below SPiCT's last catch, a row may hold only an index, with its own year.
    is_one_table = choice.rates is choice.catches
    has_own_years = (
        is_one_table and choice.effort is None and all(own_years(table, each) for each in choice.indices)
    )
    advice = "; give the row its year, or delete it if it is a total or a mean"
    require_values(table, columns["year"], np.isnan(years) & (has_catch | (not has_own_years)), advice)
    return np.flatnonzero(table.in_use() & ~np.isnan(years))


def read_groups(table: Table, by: str | None, required: bool) -> Sequence[str] | None:
    """Each row's stock. A table of indices may lack the column, and then serves every stock."""
    if by is None or (not required and table.find(by) is None):
        return None
    return read_names(table, table.require(by), "group")


def _rows_to_add(table: Table, years: Floats, amounts: Floats, rows: Indices) -> Mask:
    """All, unless each year's largest catch is the sum of two or more others. That is then the total."""
    _, year_of, counts = np.unique(years, return_inverse=True, return_counts=True)
    known = np.nan_to_num(amounts)
    largest = np.lexsort([known, year_of])[np.cumsum(counts) - 1]
    is_sum = np.abs(np.bincount(year_of, known) - 2 * known[largest]) <= _ROUNDING * known[largest]
    has_parts = np.bincount(year_of, known > 0) > 2
    if not is_sum.all() or has_parts.mean() < 0.5:
        return np.ones(len(rows), bool)
    cause = "each year's largest catch is the sum of the others, so it was taken to be the stock's total"
    table.warn_once("total", f"{table.row_place(int(rows[largest[0]]))}: {cause}")
    return np.isin(np.arange(len(rows)), largest)


def _over_fleets(years: Floats, amounts: Floats, rows: Indices) -> Calendar:
    """The fleets' catches are added, unless each year has one figure, which is then the stock's."""
    each_year, firsts, year_of = np.unique(years, return_index=True, return_inverse=True)
    figure = np.full(len(each_year), np.nan)
    np.fmax.at(figure, year_of, amounts)
    if (np.isnan(amounts) | (amounts == figure[year_of])).all():
        return Calendar(each_year, figure, rows[firsts])
    blank = np.flatnonzero(np.isnan(amounts))
    firsts[year_of[blank]] = blank  # so that an error names the row at fault
    return Calendar(each_year, np.bincount(year_of, amounts).astype(float), rows[firsts])


def _without_blank_last_catch(catches: Catches, calendar: Calendar) -> Calendar:
    """--blank zero must not turn a catch that is not yet known into a year without fishing."""
    table, columns, _ = catches.layout
    if table.options.blank != "zero" or calendar.catch is None or len(calendar.years) < 2:
        return calendar
    before, last = np.argsort(calendar.years)[-2:]
    if _cell(table, columns["catch"], calendar.rows[last]) not in BLANKS or calendar.catch[last] > 0:
        return calendar
    where = table.place(int(calendar.rows[last]), columns["catch"])
    if _cell(table, columns["catch"], calendar.rows[before]) in BLANKS:
        effect = "the last years' blank catches were read as 0, so the stock seems not to be fished now"
        table.warnings.append(
            f"{where}: {effect}; if they are just not known yet, leave out " + option("--blank")
        )
        return calendar
    guess = "the last year's blank catch was taken to be not yet known; if nothing was caught, type 0 there"
    table.warnings.append(f"{where}: {guess}")
    return calendar._replace(catch=np.where(calendar.years == calendar.years[last], np.nan, calendar.catch))


def _missing_catch(catches: Catches, calendar: Calendar, position: int) -> InputError:
    table, columns, _ = catches.layout
    row, column = int(calendar.rows[position]), columns["catch"]
    assert calendar.catch is not None
    cell, first_year = _cell(table, column, row), calendar.years[~np.isnan(calendar.catch)].min()
    fault = f"{table.place(row, column)}: the catch is missing" + (f" ({cell})" if cell else "")
    if calendar.years[position] < first_year and not with_role(table, "group"):
        start = remedy("--where", f"{table.word(columns['year'])}>={first_year:.0f}")
        fault += "; " + start + " starts from the first catch"
    if cell in BLANKS:
        return InputError(fault + "; if nothing was caught, " + remedy("--blank", "zero") + " reads it as 0")
    return InputError(fault + "; fill it in, with 0 if nothing was caught")


def _with_a_catch(catches: Catches, calendar: Calendar) -> Calendar:
    """A catch may be missing only after the last one, or where --missing says so."""
    table, columns, _ = catches.layout
    years, catch, rows = calendar
    if catch is None:
        return calendar
    is_known = ~np.isnan(catch)
    if not is_known.any():
        raise InputError(f"{table.place(int(rows[0]), columns['catch'])}: no year has a catch")
    is_gap = ~is_known & (years < years[is_known].max())
    for position in np.flatnonzero(is_gap & ~catches.is_declared_missing[rows]).tolist():
        raise _missing_catch(catches, calendar, position)
    reason = f"column {table.title(columns['catch'])} holds a " + option("--missing") + " code"
    table.leave_out_lines([table.lines[row] for row in rows[is_gap]], reason)
    return Calendar(years[is_known], catch[is_known], rows[is_known])


def _doubt_last_catch(catches: Catches, calendar: Calendar) -> None:
    """A year that is not over yet would pass for a year of light fishing."""
    table, columns, _ = catches.layout
    if calendar.catch is None or len(calendar.years) <= _RECENT_YEARS:
        return
    *recent, last = np.argsort(calendar.years)[-_RECENT_YEARS - 1 :]
    if 0 < calendar.catch[last] < _SUDDEN_FALL * calendar.catch[recent].min():
        where = table.place(int(calendar.rows[last]), columns["catch"])
        doubt = "the last catch is far below those before it, so fishing now seems light"
        advice = remedy(
            "--where", f"{table.word(columns['year'])}!={table.cells(columns['year'])[calendar.rows[last]]}"
        )
        table.warnings.append(f"{where}: {doubt}; if that year is incomplete, leave it out with " + advice)


def calendar_of(catches: Catches, rows: Indices, choice: Choice, request: HistoryRequest) -> Calendar:
    """One stock's years, from its rows of the table. Raises InputError for a fault in them."""
    table, _, fleet = catches.layout
    if len(rows) > MAX_YEARS:
        raise InputError(f"{table.name}: more than the limit of {MAX_YEARS:,} years")
    years = with_centuries(catches.years[rows])
    amounts = None if catches.amounts is None else catches.amounts[rows]
    if fleet is None or amounts is None:
        can_add = choice.rates is not choice.catches or request.through_time
        refuse_duplicates(table, years, rows, request.by is None, can_add and amounts is not None)
        calendar = Calendar(years, amounts, rows)
    else:
        added = _rows_to_add(table, years, amounts, rows)
        calendar = _over_fleets(years[added], amounts[added], rows[added])
    if request.through_time and choice.effort is None:
        calendar = _without_blank_last_catch(catches, calendar)
    calendar = _with_a_catch(catches, calendar)
    if request.through_time and request.by is None:
        _doubt_last_catch(catches, calendar)
    return calendar
