"""Reads a catch and effort history from a table or a PRODFIT input file."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Array
from fishcore.errors import InputError, counted, place, quoted
from fishcore.files.text import Text
from fishcore.tables.grid import Grid
from fishcore.tables.headers import Role, parse_mapping
from fishcore.tables.numbers import is_number
from fishcore.tables.options import TableOptions
from fishcore.tables.source import read_source
from fishcore.tables.table import Table
from prodfit._legacy.reader import MAX_YEARS, DataSet, read_data_sets
from prodfit._models.series import Series, complete, first_duplicate

_ROLES = {
    "year_classes": Role(["yearclasses", "yearclass", "classes", "k"]),
    "year": Role(["year", "years", "yr", "season"], True),
    "cpue": Role(
        ["cpue", "catchperuniteffort", "catchpereffort", "catcheffort", "catchrate", "index", "u"], True
    ),
    "catch": Role(["catch", "catches", "landings", "yield", "c"], True),
    "effort": Role(["effort", "e", "f"], True),
}


class Request(NamedTuple):
    year_classes: str | None = None  # a number or a header
    data_set: int | None = None
    columns: Sequence[str] = ()

    @property
    def constant_classes(self) -> int | None:
        text = self.year_classes
        if text is None or not is_number(text):
            return None
        if not re.fullmatch(r"[0-9]{1,4}(\.0*)?", text) or float(text) < 1:
            raise InputError(f"--year-classes must be a whole number from 1 to 9999, not {quoted(text)}")
        return int(float(text))


class Reading(NamedTuple):
    name: str
    series: Series
    warnings: list[str]
    weighted: bool = True
    columns: str = ""  # where each quantity came from, if the headers do not say so themselves


def _assign(table: Table, request: Request) -> dict[str, int]:
    mapping = parse_mapping(request.columns, _ROLES)
    if request.year_classes is not None and request.constant_classes is None:
        mapping["year_classes"] = request.year_classes
    columns = table.assign(mapping)
    if not table.has_header and not request.columns and len(table.headers) in (3, 4):
        columns = dict(zip(("year", "catch", "effort", "year_classes"), range(len(table.headers))))
        table.warnings.append(
            f"{table.name}: with no header, the columns were taken to be {', '.join(columns)}"
        )
    if "year" not in columns:
        raise table.lacks("year", "the years")
    if {"catch", "effort", "cpue"} <= set(columns):
        del columns["effort" if "cpue" in mapping and "effort" not in mapping else "cpue"]
    elif len({"catch", "effort", "cpue"} & set(columns)) < 2:
        raise (
            table.lacks("effort", "effort or CPUE")
            if "catch" in columns
            else table.lacks("catch", "the catch")
        )
    if request.constant_classes is not None:
        columns.pop("year_classes", None)
    return columns


def _from_table(table: Table, request: Request) -> Reading:
    if request.data_set not in (None, 1):
        raise InputError(f"{table.name}: --data-set is for a PRODFIT input file, and this is a table")
    if len(table) > MAX_YEARS:
        raise InputError(f"{table.name}: more than the limit of {MAX_YEARS:,} years")
    columns = _assign(table, request)
    values = {name: table.numbers(column) for name, column in columns.items()}
    year = values["year"]
    table.refuse((year % 1 != 0) | (year > 1e9), columns["year"], "is not a whole year")
    if rows := first_duplicate(year):
        raise InputError(
            f"{table.row_place(rows[1])}: year {year[rows[0]]:.0f} is a duplicate of line "
            f"{table.lines[rows[0]]}; give each year one row"
        )
    spans = values.get("year_classes", np.full(len(year), float(request.constant_classes or 1)))
    if "year_classes" in columns:
        table.refuse((spans % 1 != 0) | (spans < 1), columns["year_classes"], "is not a whole number above 0")
    if year.max() < 100 and (falls := np.flatnonzero(np.diff(year) < -50)).size == 1:
        year = year + np.where(np.arange(len(year)) > falls[0], 2000, 1900)  # 98, 99, 00, 01
    series = complete(year, values.get("catch"), values.get("effort"), values.get("cpue"), spans)
    return Reading(table.name, series, table.warnings, columns=table.renamed(columns))


def _labelled_years(name: str, data: DataSet, warnings: list[str]) -> Array:
    """PRODFIT ignores a row's first two columns. They count as years here if they look like years."""
    labels = [year.label for year in data.years]
    if all(re.fullmatch("[0-9]{1,4}", label) for label in labels):
        steps = np.diff([*map(int, labels)]) % 100
        if 2 * (steps == 1).sum() > len(steps):
            wrong = np.flatnonzero((steps == 0) | (steps > 50))
            if not wrong.size:
                return np.cumsum([float(labels[0]), *steps])
            warnings.append(
                f"{place(name, data.years[wrong[0] + 1].line)}: year {labels[wrong[0] + 1]} is a "
                "duplicate or out "
                "of order; the rows were numbered from 1 and taken as consecutive years"
            )
    return np.arange(1.0, len(labels) + 1)


def _from_legacy(text: Text, request: Request) -> Reading:
    if request.columns or (request.year_classes is not None and request.constant_classes is None):
        raise InputError(f"{text.name}: this is a PRODFIT input file, so it has no headers to name")
    warnings: list[str] = []
    data_sets = read_data_sets(text, warnings)
    number = request.data_set or 1
    if number > len(data_sets):
        raise InputError(
            f"{text.name}: it holds {counted(len(data_sets), 'data set')}, so none is number {number}"
        )
    if len(data_sets) > 1 and request.data_set is None:
        warnings.append(
            f"{text.name}: the first of {len(data_sets)} data sets was fitted; --data-set chooses"
        )
    data = data_sets[number - 1]
    given = request.constant_classes
    if data.averaged and (given or 1) > 1:
        raise InputError(
            f"{text.name}: its effort is already averaged (NDP is 1), so leave out --year-classes"
        )
    for year in data.years:
        if min(year.catch, year.effort) < 0:
            raise InputError(f"{place(text.name, year.line)}: a catch or effort is negative")
        if year.year_classes < 1 and not (given or data.averaged) and min(year.catch, year.effort) > 0:
            raise InputError(
                f"{place(text.name, year.line)}: the number of year classes is blank or below 1; "
                "fill it in, or give --year-classes"
            )
    first, effort, spans = np.array([(year.catch, year.effort, year.year_classes) for year in data.years]).T
    if data.averaged:
        series = complete(np.arange(1.0, len(first) + 1), None, effort, first, np.ones(len(first)))
    else:
        spans = np.full(len(spans), float(given)) if given else np.maximum(np.trunc(spans), 1.0)
        series = complete(_labelled_years(text.name, data, warnings), first, effort, None, spans)
    return Reading(text.name, series._replace(already_averaged=data.averaged), warnings, data.weighted > 0)


def _is_legacy(text: Text) -> bool:
    """A PRODFIT input file starts with nine lines of one number each."""
    starts = ([*map(is_number, re.split(r"[\s,;|]+", line.strip())[:2])] for line in text.lines[:14])
    alone = sum(each in ([True], [True, False]) for each in starts)
    if re.search(r"(?i)\.par(\.txt)?$", text.name):
        return alone > 0 or len(text.lines) < 3
    return alone >= 6 and not re.search(r"(?i)\.[ct]sv$", text.name)


def read_series(path: str, request: Request, options: TableOptions) -> Reading:
    source = read_source(path, options)
    if isinstance(source, Grid) or not _is_legacy(source):
        return _from_table(Table(source, _ROLES, options.decimal), request)
    try:
        return _from_legacy(source, request)
    except InputError as error:
        try:  # a table with text in its second column starts in the same way
            table = Table(source, _ROLES, options.decimal)
            _assign(table, request)
        except InputError:
            raise error from None
        if not table.has_header:
            raise
        return _from_table(table, request)
