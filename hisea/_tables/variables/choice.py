"""Chooses the variables. A header proposes one, and its values must bear that out."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fishcore.advice import option, remedy
from fishcore.arrays import Floats, Indices, Mask
from fishcore.errors import InputError, listed, quoted
from fishcore.tables.columns.table import Table, spread_sample
from fishcore.tables.columns.values import peek_numbers
from fishcore.tables.numbers import is_missing, stands_for_number
from fishcore.tables.spare import unused_warning
from hisea._models.checks.bookkeeping import Bookkeeping, bookkeeping, chance_of_difference
from hisea._models.checks.grouping import FALSE_ALARM_RATE
from hisea._tables import roles
from hisea._tables.variables.values import is_below_limit

# A number, and then its error or its unit: 20.1 ± 0.3, 20.1 (0.3) or 20.1 ppm.
_NUMBER_AND_NOTE = re.compile(r"([-+]?[0-9]{1,15}(?:[.,][0-9]+)?)(?:\s*(?:±|\+/?-|\().*|[^0-9]*)")


class KnownRows(NamedTuple):
    """The rows of a table that are baseline fish, and the number of each one's stock."""

    rows: Mask
    stocks: Indices

    def tell_apart(self, values: Floats, among: int = 1) -> bool:
        """Whether a column differs between the stocks beyond chance, if it is one `among` so many tried."""
        p_value = chance_of_difference(values[self.rows], self.stocks) if len(self.stocks) else 1.0
        return p_value * among < FALSE_ALARM_RATE / 2

    def is_one_value_a_stock(self, values: Floats) -> bool:
        """Such a variable is left out by the model, which says so."""
        pairs = set(zip(self.stocks.tolist(), values[self.rows].tolist()))
        return len(pairs) == len(set(self.stocks.tolist()))


class Choice(NamedTuple):
    """The variables, with the doubt about any that may not be a measurement."""

    columns: list[int]
    doubts: Mapping[int, str]  # each ends the sentence "the variables include X, but ..."


def headers_in(table: Table, typed: Sequence[str]) -> list[str]:
    """The headers in an option's lists. One that has a comma of its own can be given alone."""
    parts = (part for each in typed for part in ([each] if each in table.headers else each.split(",")))
    return [part.strip() for part in parts if part.strip()]


def named_variables(table: Table, typed: Sequence[str], other_names: Mapping[str, str]) -> Choice:
    """The columns that --variables names. `other_names` has those that --column gives."""
    headers = [
        other_names.get(name.casefold(), name) if table.find(name) is None else name
        for name in headers_in(table, typed)
    ]
    columns = [*dict.fromkeys(map(table.require, headers))]
    for column in columns:
        naming = f"{table.name}: " + option("--variables") + f" names column {table.title(column)}, "
        if column in table.roles:
            raise InputError(naming + f"which holds each row's {table.roles[column]}")
        if column in table.ignored:
            raise InputError(naming + "and so does " + option("--ignore") + "; take it out of one of them")
    return Choice(columns, {})


def as_bookkeeping(table: Table, column: int, values: Floats) -> Bookkeeping | None:
    """What a column of numbers seems to be, if it is no measurement."""
    cells = table.cells(column)
    if any(is_below_limit(cells[row]) for row in np.flatnonzero(np.isnan(values))):
        return None
    if roles.is_precision(table, column) and not (values < 0).any():
        return Bookkeeping("looks like the precision of another variable")
    return bookkeeping(values)


def likely_variables(table: Table, known: KnownRows, mixtures: int | None) -> Choice:
    """The numeric columns, less any that only keep the books. `mixtures` is the column that --by names.

    One that is in doubt stays, with a warning, if it would sway the answer by telling the stocks apart.
    """
    proposed = {each: peek_numbers(table, each) for each in roles.measured_columns(table) if each != mixtures}
    suspects = {each: found for each in proposed if (found := as_bookkeeping(table, each, proposed[each]))}
    if len(suspects) == len(proposed):  # a table of counts or scores, then
        suspects = {column: each for column, each in suspects.items() if each.is_sure}
    doubts = {
        column: f"it {each.sign}"
        for column, each in suspects.items()
        if len(suspects) == len(proposed)
        or (not each.is_sure and known.tell_apart(proposed[column], len(suspects)))
    }
    columns = [column for column in proposed if column in doubts or column not in suspects]
    doubts = {each: doubt for each, doubt in doubts.items() if not known.is_one_value_a_stock(proposed[each])}
    sizes = [column for column in columns if roles.is_body_size(table.headers[column])]
    sizes = [column for column in sizes if not known.is_one_value_a_stock(proposed[column])]
    return Choice(columns, doubts | dict.fromkeys(sizes, roles.BODY_SIZE_RISK))


def doubt_variables(table: Table, choice: Choice) -> None:
    """Warn of the variables that may be no measurements of a stock."""
    by_doubt: dict[str, list[int]] = {}
    for column in choice.columns:
        if column in choice.doubts:
            by_doubt.setdefault(choice.doubts[column], []).append(column)
    for doubt, columns in by_doubt.items():
        doubt = doubt.replace("it ", "each ", 1) if len(columns) > 1 and doubt.startswith("it ") else doubt
        fault = f"{table.name}: the variables include {listed([*map(table.title, columns)])}, but {doubt}; "
        mending = remedy("--ignore", table.word(*columns)) + " mends that, and "
        table.warnings.append(fault + mending + option("--variables") + " confirms a choice")


def doubt_passed_over(table: Table, choice: Choice, known: KnownRows, mixture: Table | None) -> None:
    """Warn of measurements that went unused for their header, as an otolith's `area` would."""
    passed_over = [
        column
        for column in roles.numeric_columns(table)
        if roles.describes_the_sample(table, column) and not roles.is_time_or_place(table, column)
        if mixture is None or table.headers[column] in mixture.headers
        if ((values := peek_numbers(table, column)) % 1 > 0).mean() > 0.5
        if as_bookkeeping(table, column, values) is None and known.tell_apart(values)
    ]
    if passed_over:
        using = remedy("--variables", table.word(*choice.columns, *passed_over))
        cause = "it looks like a measurement that differs between the stocks; " + using + " uses it"
        table.warnings.append(unused_warning(table.name, [*map(table.named, passed_over)], cause))


def _numbers_before_notes(cells: Sequence[str]) -> Floats:
    found = map(_NUMBER_AND_NOTE.fullmatch, cells)
    return np.array([float(each[1].replace(",", ".")) if each else np.nan for each in found])


def doubt_annotated(table: Table, known: KnownRows) -> None:
    """Warn of measurements that went unused because each cell holds more than a number."""
    annotated = [
        column
        for column in table.free_columns()
        if column not in table.numeric and not roles.describes_the_sample(table, column)
        if np.isfinite(_numbers_before_notes(spread_sample(table.cells(column)))).mean() > 0.5
        if bookkeeping(values := _numbers_before_notes(table.cells(column))) is None
        if known.tell_apart(values)
    ]
    if annotated:
        example = next(filter(_NUMBER_AND_NOTE.fullmatch, table.cells(annotated[0])))
        cause = f"cells such as {quoted(example)} look like measurements; to use them, leave only the number"
        table.warnings.append(unused_warning(table.name, [*map(table.named, annotated)], cause))


def mostly_text(table: Table, column: int) -> str | None:
    """`trace, 0.3, trace, trace` is a variable in trouble; a column of notes with one number is not."""
    if column in table.numeric or roles.describes_the_sample(table, column):
        return None
    filled = [cell for cell in set(table.cells(column)) if not is_missing(cell)]
    numbers = [*filter(stands_for_number, filled)]
    has_decimals = any(not cell.isdigit() for cell in numbers)
    if 2 * len(numbers) >= (len(filled) if has_decimals else max(len(filled), 4)) > 0:
        cause = "it looks like a variable, though most of its cells are not numbers; "
        return cause + option("--missing", "TEXT") + " names a code"
    return None
