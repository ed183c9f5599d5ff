"""The main program's loop over data sets, with the values that one set leaves for the next."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fishcore.errors import InputError, place
from fishcore.fortran.arithmetic import integer, single
from prodfit._legacy import estimates
from prodfit._legacy.estimates import Catchability, Management, Variability
from prodfit._legacy.reader import DataSet, Year
from prodfit._legacy.search import (
    Curve,
    Point,
    Search,
    average_effort,
    is_compatible,
    search,
    starting_curve,
    yearly_cpue,
)

_DEBUG_VALUES = 7


class DebugRows(NamedTuple):
    """The first seven of each, which the original prints whatever the number of years."""

    effort: list[float]
    catch: list[float]
    cpue: list[float]


class Fit(NamedTuple):
    search: Search
    df: float
    variability: Variability
    predictions: list[tuple[float, float]]
    management: Management
    catchability: Catchability | None
    equilibrium: list[tuple[float, float, float]]
    whole_efforts: bool
    debug: DebugRows


class Result(NamedTuple):
    data: DataSet
    points: list[Point]
    start: Curve
    start_ssq: float
    fit: Fit | None  # None when the starting values are incompatible


def _stored(data: DataSet) -> DataSet:
    """The data set as it stands in single-precision variables."""
    years = [Year(year.line, year.label, *map(single, year[2:])) for year in data.years]
    return data._replace(
        years=years,
        limits=single(data.limits),
        m=single(data.m),
        m_fixed=single(data.m_fixed),
        weighted=single(data.weighted),
        start=data.start and [single(value) for value in data.start],
    )


def _overwrite(stale: list[float], fresh: Sequence[float]) -> list[float]:
    return [*fresh[:_DEBUG_VALUES], *stale[len(fresh) :]]


def compute(name: str, data_sets: Sequence[DataSet]) -> Iterator[Result]:
    debug = DebugRows(*([0.0] * _DEBUG_VALUES for _ in range(3)))
    spread = Variability()
    previous_m = 0.0
    for data in map(_stored, data_sets):
        years = data.years
        debug = debug._replace(
            effort=_overwrite(debug.effort, [year.effort for year in years]),
            catch=_overwrite(debug.catch, [year.catch for year in years]),
        )
        points = (
            [Point(year.catch, year.effort) for year in years] if data.averaged else average_effort(years)
        )
        if not points:
            raise InputError(
                f"{place(name, years[0].line)}: no year has a catch, an effort and enough earlier years "
                "for its number of year classes"
            )
        if data.start:
            start, ssq = Curve(*data.start[:3]), data.start[3]
        else:
            start, ssq = starting_curve(points, data.m), single(1e38)
        if not is_compatible(start):
            yield Result(data, points, start, ssq, None)
            continue
        found = search(data, points, start, ssq, previous_m)
        previous_m, curve = found.previous_m, found.curve
        df = single(len(points) - 3.0 + data.m_fixed)
        if df > 0:
            spread = estimates.variability(data, points, curve, found.rounds[-1].ssq, df, spread)
        if not data.averaged:
            debug = debug._replace(cpue=_overwrite(debug.cpue, yearly_cpue(years)))
        # The original indexes the raw efforts with the number of points left after averaging.
        reach = years[len(points) - 1].effort
        if -10 < reach <= 0:
            reach = max(year.effort for year in years)
        fit = Fit(
            found,
            df,
            spread,
            estimates.predictions(data, points, curve),
            estimates.management(curve, 1.0 - data.m_fixed, spread),
            None if data.averaged else estimates.catchability(years, curve),
            estimates.equilibrium_curve(curve, reach),
            integer(reach / 10.0) != 0,
            debug,
        )
        yield Result(data, points, start, ssq, fit)
