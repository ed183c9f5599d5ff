"""Reads a PRODFIT input file as a history, and tells it from a table and from ASPIC's input."""

import re

import numpy as np

from fishcore.advice import option
from fishcore.arrays import Floats
from fishcore.errors import InputError, counted, place
from fishcore.files.text import Text
from fishcore.tables.account import Account
from fishcore.tables.numbers import is_number
from fishcore.tables.options import TableOptions
from prodfit._legacy.reader import DataSet, read_data_sets
from prodfit._tables.history import History, HistoryRequest, Index, Reading

_TOP_LINES = 14
_LEAST_OPTION_LINES = 6  # of the nine, in a file that is not named .PAR
_ASPIC_MODE = re.compile(r"\W*(ASPIC-V7|FIT|BOT|IRF)\b")
_ASPIC_MODEL = re.compile(r"\b(LOGISTIC|FOX|GENFIT|GENGRID)\b|^\W*(CC|CE|[BI][012])\W*(#.*)?$")


def refuse_aspic(text: Text) -> None:
    """ASPIC's input opens with its mode, and goes on to name a model or a type of series."""
    lines = [line for line in text.lines[:200] if line.strip() and not line.startswith("#")]
    if lines and _ASPIC_MODE.match(lines[0]) and any(map(_ASPIC_MODEL.search, lines[1:])):
        remedy = (
            "copy its series to a table headed year, cpue, catch (type CC) or year, effort, catch (type CE)"
        )
        raise InputError(f"{place(text.name, 1)}: this is an ASPIC input file, which is not read; {remedy}")


def is_legacy(text: Text) -> bool:
    """A PRODFIT input file starts with nine lines of one number each."""
    starts = ([*map(is_number, re.split(r"[\s,;|]+", line.strip())[:2])] for line in text.lines[:_TOP_LINES])
    alone = sum(each in ([True], [True, False]) for each in starts)
    if re.search(r"(?i)\.par(\.txt)?$", text.name):
        return alone > 0 or len(text.lines) < 3
    return alone >= _LEAST_OPTION_LINES and not re.search(r"(?i)\.[ct]sv$", text.name)


def _labelled_years(name: str, data: DataSet, warnings: list[str]) -> Floats:
    """PRODFIT ignores a row's first two columns. They count as years here if they look like years."""
    labels = [year.label for year in data.years]
    if all(re.fullmatch("[0-9]{1,4}", label) for label in labels):
        steps = np.diff([*map(int, labels)]) % 100
        if 2 * (steps == 1).sum() > len(steps):
            wrong = np.flatnonzero((steps == 0) | (steps > 50))
            if not wrong.size:
                return np.cumsum([float(labels[0]), *steps])
            year = data.years[wrong[0] + 1]
            guess = "the rows were numbered from 1 and taken as consecutive years"
            warnings.append(
                f"{place(name, year.line)}: year {year.label} is a duplicate or out of order; {guess}"
            )
    return np.arange(1.0, len(labels) + 1)


def _chosen_set(text: Text, request: HistoryRequest, warnings: list[str]) -> DataSet:
    data_sets = read_data_sets(text, warnings)
    number = request.data_set or 1
    if number > len(data_sets):
        raise InputError(
            f"{text.name}: it holds {counted(len(data_sets), 'data set')}, so none is number {number}"
        )
    if len(data_sets) > 1 and request.data_set is None:
        warnings.append(
            f"{text.name}: the first of {len(data_sets)} data sets was fitted; "
            + option("--data-set", "N")
            + " chooses"
        )
    return data_sets[number - 1]


def _check_rows(name: str, data: DataSet, request: HistoryRequest) -> None:
    given = request.constant_classes
    if data.averaged and (given or 1) > 1:
        raise InputError(
            f"{name}: its effort is already averaged (NDP is 1), so leave out " + option("--year-classes")
        )
    needs_classes = not (given or data.averaged or request.through_time)
    for year in data.years:
        if min(year.catch, year.effort) < 0:
            raise InputError(f"{place(name, year.line)}: a catch or effort is negative")
        if needs_classes and year.year_classes < 1 and min(year.catch, year.effort) > 0:
            cause = "the number of year classes is blank or below 1; fill it in, or give "
            raise InputError(f"{place(name, year.line)}: {cause}" + option("--year-classes", "K"))


def read_legacy_file(text: Text, request: HistoryRequest, options: TableOptions) -> Reading:
    """One data set of a .PAR file."""
    names_a_header = request.year_classes is not None and request.constant_classes is None
    if options.columns or options.where or options.ignore or names_a_header or request.by or request.indices:
        raise InputError(f"{text.name}: this is a PRODFIT input file, so it has no headers to name")
    options.refuse_for_legacy(text.name)
    warnings: list[str] = []
    data = _chosen_set(text, request, warnings)
    _check_rows(text.name, data, request)
    first, effort, spans = np.array([(year.catch, year.effort, year.year_classes) for year in data.years]).T
    lines = [year.line for year in data.years]
    places = [place(text.name, line) for line in lines]
    if data.averaged:
        years, ones = np.arange(1.0, len(lines) + 1), np.ones(len(lines))
        history = History(
            None,
            years,
            None,
            Index.of(effort),
            {"cpue": Index.of(first)},
            ones,
            places,
            lines,
            already_averaged=True,
        )
        columns = {"columns 3-8": "cpue", "columns 9-14": "average effort"}
    else:
        given = request.constant_classes
        spans = np.full(len(spans), float(given)) if given else np.maximum(np.trunc(spans), 1.0)
        rows = np.arange(1.0, len(lines) + 1)
        years = rows if request.legacy_input else _labelled_years(text.name, data, warnings)
        history = History(None, years, first, Index.of(effort), {}, spans, places, lines)
        columns = {"columns 1-2": "year", "columns 3-8": "catch", "columns 9-14": "effort"}
        if request.legacy_input:
            del columns["columns 1-2"]
        if not given and not request.through_time:
            columns["columns 15-24"] = "year_classes"
    unused = [each for each in ("columns 1-2", "columns 15-24") if each not in columns]
    return Reading(
        [history], [Account(text.name, columns, unused, len(lines), [], warnings)], weighted=data.weighted > 0
    )
