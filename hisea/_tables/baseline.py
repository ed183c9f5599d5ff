"""A table of fish of known stock: its stocks, its variables, and the doubts about them."""

import numpy as np

from fishcore.arrays import Mask
from fishcore.errors import InputError, listed, quoted
from fishcore.tables.cells.source import Source
from fishcore.tables.columns.values import comparable
from fishcore.tables.options import TableOptions, pairs
from hisea._tables.fish import Fish, FishRequest
from hisea._tables.measurements import Values, chosen_fish, read_measurements
from hisea._tables.roles import is_body_size, measured_columns
from hisea._tables.sources import open_baseline
from hisea._tables.stocks import read_stocks, refuse_lone_fish

UNKNOWN_LABELS = ("unknown", "unk", "ukn", "mix", "mixed", "mixture", "unassigned")


class BaselineTable:
    """An opened baseline, with its stocks read and its variables chosen."""

    def __init__(self, source: Source, request: FishRequest, options: TableOptions) -> None:
        self.named = {
            name.casefold(): header for name, header in pairs(options.columns, "--column", "NAME=HEADER")
        }
        self.request = request = request._replace(stock=self.named.pop("stock", request.stock))
        self.opened = open_baseline(source, request, options)
        self.table = table = self.opened.table
        self.stocks = read_stocks(table, self.opened.stock_column, self.opened.is_legacy)
        self.is_unknown = self._labelled_unknown()
        self.variables = self._choose_variables()

    def _labelled_unknown(self) -> Mask:
        """The rows that --unknown names."""
        label, cells = self.request.unknown, self.table.cells(self.opened.stock_column)
        if label is None:
            return np.zeros(len(cells), bool)
        spellings = {cell for cell in set(cells) if comparable(cell) == comparable(label)}
        if not spellings:
            title = self.table.title(self.opened.stock_column)
            raise InputError(
                f"{self.table.name}: --unknown names {quoted(label)}, which column {title} lacks"
            )
        return np.array([cell in spellings for cell in cells])

    def _choose_variables(self) -> list[int]:
        table, typed, by = self.table, self.request.variables, self.request.by
        if typed is None:
            by_column = table.find(by) if by and not by.isdigit() else None
            columns = [column for column in measured_columns(table) if column != by_column]
        else:
            names = [name.strip() for name in typed.split(",") if name.strip()]
            names = [
                self.named.get(name.casefold(), name) if table.find(name) is None else name for name in names
            ]
            columns = [*map(table.require, names)]
            if self.opened.stock_column in columns or len(set(columns)) < len(columns):
                raise InputError("--variables must name each column once, and not the stocks' column")
        if not columns:
            raise InputError(
                f"{table.name}: no column holds measurements; {table.described()}. Use --variables"
            )
        return columns

    @property
    def names(self) -> list[str]:
        """The variables' headers."""
        headers = [self.table.headers[column] for column in self.variables]
        return [
            header if header and headers.count(header) == 1 else f"{header} column {column + 1}".strip()
            for header, column in zip(headers, self.variables)
        ]

    def logged(self) -> tuple[int, ...]:
        """The positions, among the variables, of those that --log names."""
        typed, table = self.request.log, self.table
        if typed is None:
            return ()
        if typed.strip().casefold() == "all":
            return tuple(range(len(self.variables)))
        names = [typed] if typed in table.headers else [name.strip() for name in typed.split(",")]
        columns = [*map(table.require, names)]
        for column in columns:
            if column not in self.variables:
                raise InputError(
                    f"{table.name}: --log names column {table.title(column)}, which is no variable"
                )
        return tuple(sorted({self.variables.index(column) for column in columns}))

    def measurements(self) -> Values:
        """Rows x variables."""
        return read_measurements(self.table, self.variables, ["variable"] * len(self.variables))

    def known_fish(self, values: Values, mixed: Mask | None = None) -> Fish:
        """The fish of known stock. The others are left out, apart from any `mixed` rows."""
        table = self.table
        is_known = np.array([stock is not None for stock in self.stocks]) & ~self.is_unknown
        others = ~is_known if mixed is None else ~is_known & ~mixed
        table.leave_out(others & self.is_unknown, "--unknown names that stock", warn=False)
        self._leave_out_unnamed(others)
        known = chosen_fish(table, values, is_known, self.stocks)
        refuse_lone_fish(table, known.labels or [], known.lines)
        self._doubt(known)
        return known

    def _leave_out_unnamed(self, rows: Mask) -> None:
        cells = np.array(self.table.cells(self.opened.stock_column), object)
        for mark in dict.fromkeys(cells[rows].tolist()):
            read_as = (
                f": {quoted(mark)} was read as a missing name, so rename any stock so called" if mark else ""
            )
            self.table.leave_out(rows & (cells == mark), f"the stock is missing{read_as}")

    def _doubt(self, known: Fish) -> None:
        table = self.table
        sizes = [column for column in self.variables if is_body_size(table.headers[column])]
        if sizes and self.request.variables is None:
            titles, typed = listed([*map(table.title, sizes)]), table.as_typed(*sizes)
            risk = "size and age can differ between the samples of one stock, and then bias the shares"
            remedy = f"--ignore {typed} mends that, and --variables confirms a choice"
            table.warnings.append(f"{table.name}: the variables include {titles}, but {risk}; {remedy}")
        for stock in dict.fromkeys(known.labels or []):
            if stock.casefold() in UNKNOWN_LABELS and not self.opened.is_legacy:
                remedy = f"if those fish are of unknown stock, give --unknown {stock}"
                table.warnings.append(f"{table.name}: {quoted(stock)} was fitted as a stock; {remedy}")
