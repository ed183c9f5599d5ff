"""Reads the baseline and the mixed sample, and matches their variables."""

import collections
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from fishcore.arrays import Array
from fishcore.errors import InputError, counted, listed, quoted
from fishcore.files.text import Text
from fishcore.tables.grid import Grid
from fishcore.tables.headers import Role, key, parse_mapping, words
from fishcore.tables.options import TableOptions
from fishcore.tables.source import read_source
from fishcore.tables.table import Table
from hisea._tables import legacy_files
from hisea._tables.legacy_files import Converted

_Read = TypeVar("_Read")
_ROLES = {"stock": Role(["stock", "population", "pop", "origin", "source", "group", "nursery"], True)}
# Numbers under these headers label a fish; they do not measure it.
_ID_KEYS = frozenset(
    {"id", "fish", "sample", "specimen", "individual", "otolith", "tag", "no", "nr", "number"}
)
_MIXTURE_SUFFIXES = frozenset({"ukn", "unk", "unknown", "mix", "mixed", "mixture"})
_DATE_KEYS = frozenset({"year", "yr", "month", "day", "date"})


class Request(NamedTuple):
    stock: str | None
    variables: str | None
    control: str | None
    columns: Sequence[str]
    options: TableOptions
    by: str | None = None


class Fish(NamedTuple):
    """A file's complete rows."""

    name: str
    values: Array
    lines: list[int]
    labels: list[str] | None  # the stock, or the --by column
    identifiers: tuple[str, list[str]] | None  # a header, and what it holds
    incomplete: list[int]  # the lines left out
    warnings: list[str]


class _Source(NamedTuple):
    table: Table
    legacy: Converted | None = None

    @property
    def is_named(self) -> bool:
        return self.table.has_header and self.legacy is None


def _is_identifier(table: Table, column: int) -> bool:
    parts = words(table.headers[column])
    return (
        table.is_row_names(column)
        or key(table.headers[column]).removesuffix("id") in _ID_KEYS
        or parts[-1:] in (["id"], ["nr"])
    )


def _measured(table: Table, *taken: int | None) -> list[int]:
    return [
        column
        for column in table.numeric
        if column not in taken
        and not _is_identifier(table, column)
        and key(table.headers[column]) not in _DATE_KEYS
    ]


def _either(first: Callable[[], _Read], second: Callable[[], _Read]) -> _Read:
    """The first reading that works; if neither does, the first one's error."""
    try:
        return first()
    except InputError as error:
        try:
            return second()
        except InputError:
            raise error from None


def _fish(source: _Source, columns: Sequence[int], label_column: int | None) -> Fish:
    table = source.table
    values = np.column_stack(
        [table.numbers(each, allow_missing=True, allow_negative=True) for each in columns]
    )
    labels = None if label_column is None else table.labels(label_column)
    whole = ~np.isnan(values).any(axis=1) & (
        labels is None or np.array([each is not None for each in labels])
    )
    kept = np.flatnonzero(whole).tolist()
    if not kept:
        empty = [column for column, each in zip(columns, values.T) if np.isnan(each).all()]
        cause = f"column {table.title(empty[0])} has no values" if empty else "every row has a missing value"
        raise InputError(f"{table.row_place(0)}: {cause}, so no fish is left")
    incomplete = sorted(
        [*np.array(table.lines)[~whole].tolist(), *(source.legacy.incomplete if source.legacy else [])]
    )
    warnings = [*(source.legacy.warnings if source.legacy else []), *table.warnings]
    if incomplete:
        lines = f"line{'s' * (len(incomplete) > 1)} {listed([*map(str, incomplete)], 20)}"
        warnings.insert(
            0, f"{table.name}: {counted(len(incomplete), 'row')} with missing values left out: {lines}"
        )
    others = (each for each in range(len(table.headers)) if each not in (*columns, label_column))
    named = next((each for each in others if _is_identifier(table, each)), None)
    return Fish(
        table.name,
        values[whole],
        [table.lines[row] for row in kept],
        None if labels is None else [labels[row] or "" for row in kept],
        None if named is None else (table.headers[named] or "id", [table.cells(named)[row] for row in kept]),
        incomplete,
        warnings,
    )


class Reader:
    """Opens the baseline, and takes the same variables from it and from a mixture."""

    def __init__(self, path: str, request: Request) -> None:
        self._request = request
        self._mapping = {name.casefold(): header for name, header in parse_mapping(request.columns).items()}
        self._stock_header = self._mapping.pop("stock", request.stock)
        self.control: str | None = None
        source = read_source(path, request.options)
        readings = [lambda: self._as_table(source), lambda: self._as_standards(source)]
        is_legacy = request.control or legacy_files.has_legacy_name(source.name)
        self._source, self._stock = _either(*(readings[::-1] if is_legacy else readings))
        self._columns = self._choose_variables()

    def _as_table(self, source: Text | Grid) -> tuple[_Source, int]:
        table = Table(source, _ROLES, self._request.options.decimal)
        if self._stock_header is not None:
            return _Source(table), table.require(self._stock_header)
        worded = [each for each in range(len(table.headers)) if each not in table.numeric]
        repeating = [each for each in worded if 2 <= len(set(table.cells(each))) <= len(table) / 2]
        column = table.assign({}).get("stock", repeating[0] if len(repeating) == 1 else None)
        if column is None:
            raise InputError(
                f"{table.name}: it is not clear which column holds the stocks; {table.described()}. "
                "Name it with --stock HEADER"
            )
        return _Source(table), column

    def _as_standards(self, source: Text | Grid) -> tuple[_Source, int]:
        if isinstance(source, Grid) or self._stock_header is not None:
            return self._as_table(source)
        given = self._request.control
        heading = legacy_files.read_heading(given) if given else legacy_files.heading_beside(source.name)

        def with_heading() -> Converted:
            assert heading is not None
            converted = legacy_files.convert(source, heading.variables, True, heading.stocks)
            self.control = heading.path
            return converted

        def alone() -> Converted:
            return legacy_files.convert(source, legacy_files.usual_width(source), True)

        converted = alone() if heading is None else with_heading() if given else _either(with_heading, alone)
        return _Source(Table(converted.grid, _ROLES, "point"), converted), converted.width

    def _candidates(self) -> list[int]:
        table, by = self._source.table, self._request.by
        return _measured(table, self._stock, table.find(by) if by and not by.isdigit() else None)

    def _choose_variables(self) -> list[int]:
        table, typed = self._source.table, self._request.variables
        if typed is None:
            columns = self._candidates()
        else:
            names = [name.strip() for name in typed.split(",") if name.strip()]
            names = [self._mapping.get(n.casefold(), n) if table.find(n) is None else n for n in names]
            columns = [*map(table.require, names)]
            if self._stock in columns or len(set(columns)) < len(columns):
                raise InputError("--variables must name each column once, and not the stocks' column")
        if not columns:
            raise InputError(
                f"{table.name}: no column holds measurements; {table.described()}. Use --variables"
            )
        return columns

    def _open_mixture(self, path: str) -> _Source:
        source = read_source(path, self._request.options)
        standards = self._source.legacy

        def as_table() -> _Source:
            return _Source(Table(source, _ROLES, self._request.options.decimal))

        def as_legacy() -> _Source:
            assert isinstance(source, Text)
            converted = legacy_files.convert(
                source, standards.width if standards else legacy_files.usual_width(source), False
            )
            return _Source(Table(converted.grid, _ROLES, "point"), converted)

        if isinstance(source, Grid) or self._request.by:
            return as_table()
        is_csv = source.name.casefold().endswith((".csv", ".tsv"))
        return (
            as_legacy()
            if legacy_files.has_legacy_name(source.name) or (standards and not is_csv)
            else as_table()
        )

    def _by_position(self, mixture: Table, by: int | None) -> dict[int, int]:
        own, theirs = self._candidates(), _measured(mixture, by)
        if len(theirs) == len(own) and set(self._columns) <= set(own):
            return {column: theirs[own.index(column)] for column in self._columns}
        if len(theirs) != len(self._columns):
            raise InputError(
                f"{mixture.row_place(0)}: {counted(len(theirs), 'column')} of measurements, but the "
                "baseline has "
                f"{len(self._columns)}, and without headers in both they are matched by position"
            )
        return dict(zip(self._columns, theirs))

    def _counterpart(self, column: int, mixture: Table) -> int | None:
        table = self._source.table
        header = table.headers[column]
        for name, mapped in self._mapping.items():
            if table.find(name) == column:
                return mixture.require(mapped)
            if table.find(name) is None and table.find(mapped) == column and mixture.find(mapped) is None:
                return mixture.require(name)
        found = mixture.find(header)
        if found is not None and key(mixture.headers[found]) == key(header):
            return found
        suffixed = [[*words(header), suffix] for suffix in _MIXTURE_SUFFIXES]  # d13c goes with d13c_ukn
        longer = [each for each, name in enumerate(mixture.headers) if words(name) in suffixed]
        return longer[0] if len(longer) == 1 else None

    def _by_name(self, mixture: Table) -> dict[int, int]:
        table = self._source.table
        for name, header in self._mapping.items():
            if table.find(name) is None and table.find(header) is None:
                raise InputError(f"{table.name}: --column names {quoted(name)}, but {table.described()}")
        found = {column: self._counterpart(column, mixture) for column in self._columns}
        matched = {column: other for column, other in found.items() if other is not None}
        lacking = [column for column in found if column not in matched]
        if lacking and (self._request.variables or not matched):
            raise mixture.lacks(table.headers[lacking[0]], f"the baseline's {table.title(lacking[0])}")
        if lacking:
            mixture.warnings.append(
                f"{mixture.name} has no column for {listed([*map(table.title, lacking)])}, so only the other "
                "variables were used; --column NAME=HEADER matches one, and --variables chooses"
            )
        if len(set(matched.values())) < len(matched):
            raise InputError(f"{mixture.name}: one of its columns matches two of the baseline's variables")
        return matched

    def mixture(self, path: str) -> Fish:
        """Call this first: a variable that the mixture lacks is dropped from the baseline."""
        source, header = self._open_mixture(path), self._request.by
        by = None if header is None else source.table.require(header)
        named = source.is_named and self._source.is_named
        matched = self._by_name(source.table) if named else self._by_position(source.table, by)
        self._columns = list(matched)
        return _fish(source, list(matched.values()), by)

    def baseline(self) -> Fish:
        fish = _fish(self._source, self._columns, self._stock)
        labels = fish.labels or []
        for label, count in collections.Counter(labels).items():
            if count == 1 and len(labels) > 1:
                table = self._source.table
                where = table.row_place(table.lines.index(fish.lines[labels.index(label)]))
                raise InputError(f"{where}: stock {quoted(label)} has only this one fish, and needs two")
        return fish

    @property
    def variables(self) -> list[str]:
        return [self._source.table.headers[column] or f"column {column + 1}" for column in self._columns]

    @property
    def unused(self) -> list[str]:
        """The baseline's other headers."""
        headers = enumerate(self._source.table.headers)
        return [
            header for column, header in headers if header and column not in (*self._columns, self._stock)
        ]
