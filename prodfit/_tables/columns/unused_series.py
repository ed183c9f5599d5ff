"""Judges each unused column of numbers: could it be more of the catch, or another index?"""

import math

import numpy as np

from fishcore.advice import joined, option, remedy
from fishcore.arrays import Floats
from fishcore.tables.columns.roles import named_columns, suitors
from fishcore.tables.columns.unused import is_headed
from fishcore.tables.spare import Series, Spares, series_warnings
from fishcore.tables.units import unit_of
from prodfit._models.resemblance import chance_of_noise, common_ratio, relative_logs
from prodfit._tables.columns.headers import is_catch_rate, is_measured
from prodfit._tables.columns.used import Used, with_role
from prodfit._tables.history import HistoryRequest
from prodfit._tables.roles import ROLES, UNCERTAINTY

_FALSE_ALARM_RATE = 0.01  # for all of a table's random numbers together
_LEAST_TESTABLE = 12  # values; a survey with fewer could not be told from noise
_CATCH_SHARES = (0.01, 100.0)  # of the catch in use, for a column that could be added to it
_WEIGHTS = ("t", "kt", "kg", "lb", "lbs", "tonnes")
_POUNDS_A_KILOGRAM = 2.20462


def _is_in_other_units(values: Floats, catch: Floats) -> bool:
    """A copy of the catch, in kilograms, pounds or thousands of either."""
    ratio = common_ratio(values, catch)
    if ratio is None or ((values > 0) != (catch > 0)).any():
        return False
    powers = [math.log(ratio * _POUNDS_A_KILOGRAM**each, 1000) for each in (-1, 0, 1)]
    return any(abs(power - round(power)) < 0.001 for power in powers)


def _repeats_an_index(values: Floats, used: Used) -> bool:
    """The same index in other units, or the effort that it implies, with no year that it lacks."""
    known = [*used.cpues, *([] if used.effort is None else [used.effort])]
    if used.catch is not None:
        with np.errstate(all="ignore"):
            known += [used.catch / each for each in used.indices]
    return any(common_ratio(values, each) and not (np.isnan(each) & (values > 0)).any() for each in known)


def _as_catch(series: Series, used: Used) -> str | None:
    """How to add it to the catch, if it is of that size."""
    if used.catch is None:
        return None
    if (
        not _CATCH_SHARES[0]
        < np.nansum(series.values) / max(np.nansum(used.catch), 1e-300)
        < _CATCH_SHARES[1]
    ):
        unit = unit_of(used.table.headings[series.column.position])
        return "convert it to the catch's unit, and add the two" if unit in _WEIGHTS else None
    return remedy("--column", f"catch={used.word('catch')}+{series.column.word}") + " adds it to the catch"


def _as_index(series: Series, used: Used, request: HistoryRequest) -> str:
    """How to fit it as an index."""
    word, named = series.column.word, named_columns(used.table.options, ROLES)
    if not with_role(used.table, "cpue", "effort"):
        return "move it to the second file to fit it"
    if "effort" in named:
        return option("--column", "cpue=HEADER") + " in place of that effort fits it"
    if request.through_time and used.indices:
        return remedy("--index", f"{used.word('cpue')},{word}") + " fits it too"
    replaced = [] if "cpue" in named else with_role(used.table, "cpue")
    silenced = ["--ignore", used.table.word(*replaced)] if replaced else []
    return remedy("--column", f"cpue={word}", *silenced) + " fits it instead"


def _by_header(series: Series, used: Used, request: HistoryRequest) -> str | None:
    """The cause, where a header says what the column is."""
    table, column, word = used.table, series.column.position, series.column.word
    if suitors(table, ROLES["cpue"], [column]) or is_catch_rate(table, column):
        is_beside_effort = used.effort is not None and used.catch is not None
        doubt = "it disagrees with catch / effort" if is_beside_effort else "it looks like a second index"
        return f"{doubt}; " + _as_index(series, used, request)
    if suitors(table, ROLES["effort"], [column]):
        doubt = "it disagrees with catch / CPUE" if used.indices else "it looks like another effort"
        if request.indices or "cpue" in named_columns(table.options, ROLES):
            return doubt
        return f"{doubt}; " + remedy("--column", f"effort={word}") + " uses it"
    if used.catch is not None and suitors(table, ROLES["catch"], [column]):
        instead = remedy("--column", f"catch={word}") + " uses it instead"
        return "it too could hold the catch; " + joined(
            ", and ", filter(None, [instead, _as_catch(series, used)])
        )
    if is_headed(table, column, " discards? ") and (adding := _as_catch(series, used)):
        return "dead discards belong in the catch; " + adding
    return None


def _as_uncertainty(series: Series, used: Used, request: HistoryRequest) -> str | None:
    """Values cannot tell an index from its upper limit, so here the header decides."""
    if request.with_cvs and used.indices and is_headed(used.table, series.column.position, " (cv|se|sd) "):
        return "it could weigh the years of an index; give each index's CVs the header NAME_cv"
    return None


def _are_parts_of_the_catch(candidates: list[Series], used: Used) -> bool:
    if used.catch is None or len(candidates) < 2:
        return False
    total = np.nansum([each.values for each in candidates], axis=0)
    return abs((common_ratio(total, used.catch) or 0.0) - 1) < 0.01


def warnings_of_series(spares: Spares, used: Used, request: HistoryRequest) -> list[str]:
    """A warning for each column that its header or its values show to be a catch, an effort or an index."""
    measured = [each for each in spares.series if is_measured(each.values)]
    candidates = set() if _are_parts_of_the_catch(measured, used) else {each.column for each in measured}
    others = [each for each in (used.catch, *used.cpues) if each is not None]
    other_logs = [relative_logs(each, used.series) for each in others] if candidates else []

    def is_more_than_noise(values: Floats) -> bool:
        if np.count_nonzero(~np.isnan(values)) < min(_LEAST_TESTABLE, 0.75 * len(values)):
            return True
        p_value = chance_of_noise(relative_logs(values, used.series), other_logs, used.series)
        return p_value * len(candidates) < _FALSE_ALARM_RATE

    def doubt(series: Series) -> str | None:
        values = series.values
        if is_headed(used.table, series.column.position, UNCERTAINTY):
            return _as_uncertainty(series, used, request)
        cause = _by_header(series, used, request)
        if not cause and series.column in candidates and is_more_than_noise(values):
            as_index, as_catch = _as_index(series, used, request), _as_catch(series, used)
            cause = "its values could be a second index; if so, " + as_index
            if as_catch:
                either = "its values could be a second catch or index; if a catch, " + as_catch
                cause = either + "; if an index, " + as_index
        is_copy = cause and used.catch is not None and _is_in_other_units(values, used.catch)
        return None if not cause or is_copy or _repeats_an_index(values, used) else cause

    return series_warnings(spares._replace(series=[s for s in spares.series if (s.values > 0).any()]), doubt)
