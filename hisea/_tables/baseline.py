"""A table of fish of known stock: its stocks, its variables, and the doubts about them."""

import numpy as np

from fishcore.advice import option, remedy
from fishcore.arrays import Mask
from fishcore.errors import InputError, quoted
from fishcore.tables.cells.source import Source
from fishcore.tables.columns.values import comparable
from fishcore.tables.options import TableOptions, column_pairs
from hisea._models.checks.grouping import numbered
from hisea._tables.doubts.losses import doubt_lost_stocks, doubt_unselected_stocks
from hisea._tables.fish import FishRequest
from hisea._tables.labels import read_labelled, read_row_labels
from hisea._tables.roles import UNKNOWN_LABELS, measured_columns
from hisea._tables.sample import Sample, take_sample
from hisea._tables.sources import open_baseline
from hisea._tables.stocks import read_stocks
from hisea._tables.variables.choice import Choice, KnownRows, headers_in, likely_variables, named_variables
from hisea._tables.variables.values import Values, read_values


class BaselineTable:
    """An opened baseline, with its labels read and its variables chosen."""

    def __init__(self, source: Source, request: FishRequest, options: TableOptions) -> None:
        self.named = {name.casefold(): header for name, header in column_pairs(options)}
        stock = self.named.pop("stock", request.stock)
        if stock and request.stock and stock.casefold() != request.stock.casefold():
            raise InputError(
                option("--stock") + " and " + option("--column") + " name different columns of stocks"
            )
        self.request = request = request._replace(stock=stock)
        self.opened = open_baseline(source, request, options)
        self.table = table = self.opened.table
        self.stocks = read_stocks(table, self.opened.stock_column, self.opened.is_legacy, request.unknown)
        self.labels = read_row_labels(table, request)._replace(group=self.stocks)
        self.regions = read_labelled(table, request.report_by, "--report-by")
        self.is_unknown = self._labelled_unknown()
        is_known = np.array([stock is not None for stock in self.stocks.names]) & ~self.is_unknown
        self.known = KnownRows(is_known, numbered(self.stocks.names)[is_known])
        self.variables = self._choose_variables()

    def _labelled_unknown(self) -> Mask:
        """The rows that --unknown names."""
        table, label = self.table, self.request.unknown
        cells = table.cells(self.stocks.column)
        if label is None:
            return np.zeros(len(cells), bool)
        rows = [*zip(cells, self.stocks.names)]
        wanted = comparable(label)
        named = {row for row in set(rows) if wanted in (comparable(row[0]), comparable(row[1] or row[0]))}
        if not named:
            cause = f" names {quoted(label)}, which column {table.title(self.stocks.column)} lacks"
            raise InputError(f"{table.name}: " + option("--unknown") + cause)
        return np.array([row in named for row in rows])

    def _choose_variables(self) -> Choice:
        table, by = self.table, self.request.by
        if self.request.variables:
            choice = named_variables(table, self.request.variables, self.named)
        elif self.opened.is_legacy:
            choice = Choice(measured_columns(table), {})
        else:
            choice = likely_variables(table, self.known, table.find(by) if by and not by.isdigit() else None)
        if not choice.columns:
            cause = f"{table.name}: no column holds measurements; " + table.described()
            raise InputError(f"{cause}. Name them with " + option("--variables"))
        return choice

    @property
    def names(self) -> list[str]:
        """The variables' headers."""
        headers = [self.table.headers[column] for column in self.variables.columns]
        return [
            header if header and headers.count(header) == 1 else f"{header} column {column + 1}".strip()
            for header, column in zip(headers, self.variables.columns)
        ]

    def logged(self) -> tuple[int, ...]:
        """The positions, among the variables, of those that --log names."""
        table, variables = self.table, self.variables.columns
        headers = headers_in(table, self.request.log)
        columns = [table.require(header) for header in headers if header.casefold() != "all"]
        for column in columns:
            if column not in variables:
                cause = f" names column {table.title(column)}, which is no variable"
                raise InputError(f"{table.name}: " + option("--log") + cause)
        is_all = len(columns) < len(headers)
        return tuple(at for at, column in enumerate(variables) if is_all or column in columns)

    def values(self) -> Values:
        """The variables, on every row."""
        columns = self.variables.columns
        return read_values(self.table, columns, ["variable"] * len(columns))

    def known_fish(self, values: Values, mixed: Mask | None = None) -> Sample:
        """The fish of known stock. The others are left out, apart from any `mixed` rows."""
        table, is_known = self.table, self.known.rows
        known = take_sample(values, is_known, self.labels, is_mixture=False)
        others = ~is_known if mixed is None else ~is_known & ~mixed
        table.leave_out(others & self.is_unknown, option("--unknown") + " names that stock", warn=False)
        self._leave_out_unnamed(others)
        doubt_unselected_stocks(table, self.stocks.column)
        doubt_lost_stocks(known, values, is_known, can_ignore=not self.request.variables)
        for stock in dict.fromkeys(known.fish.labels or []):
            if stock.casefold() in UNKNOWN_LABELS and not self.opened.is_legacy:
                advice = "if those fish are of unknown stock, give " + remedy("--unknown", stock)
                table.warnings.append(f"{table.name}: {quoted(stock)} was fitted as a stock; " + advice)
        return known

    def _leave_out_unnamed(self, rows: Mask) -> None:
        cells = np.array(self.table.cells(self.stocks.column), object)
        declared = {*map(comparable, self.table.options.missing)}
        for mark in dict.fromkeys(cells[rows].tolist()):
            is_guess = mark and comparable(mark) not in declared
            guess = f": {quoted(mark)} was read as a missing name, so rename any stock so called"
            self.table.leave_out(rows & (cells == mark), "the stock is missing" + (guess if is_guess else ""))
