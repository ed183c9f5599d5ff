"""The main program: the steps for each data set, with the values that one set leaves for the next."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fishcore.errors import InputError, place
from fishcore.fortran.arithmetic import single
from prodfit._legacy.averaging import Point, average_effort, yearly_cpue
from prodfit._legacy.catchability import Catchability, catchability
from prodfit._legacy.curve import Curve
from prodfit._legacy.data_set import DataSet, StartingValues, Year
from prodfit._legacy.management import Management, management
from prodfit._legacy.predictions import Equilibrium, Prediction, equilibrium_curve, predictions, whole_step
from prodfit._legacy.search import Search, search
from prodfit._legacy.start import UNTRIED_SSQ, is_compatible, starting_curve
from prodfit._legacy.variability import Variability, variability

_DEBUG_VALUES = 7
_PARAMETERS = 3.0  # a, b and m


class DebugRows(NamedTuple):
    """The first seven of each, which the original prints whatever the number of years."""

    effort: list[float]
    catch: list[float]
    cpue: list[float]


class Fit(NamedTuple):
    """What the listing holds after the starting values."""

    search: Search
    df: float
    variability: Variability
    predictions: list[Prediction]
    management: Management
    catchability: Catchability | None  # None when the data are already averaged
    equilibrium: list[Equilibrium]
    whole_efforts: bool  # False where CURV's whole-number step would be 0
    debug: DebugRows


class Result(NamedTuple):
    """One data set, in single precision, and all that was computed from it."""

    data: DataSet
    points: list[Point]
    start: Curve
    start_ssq: float
    fit: Fit | None  # None when the starting values are incompatible


class _Leftovers:
    """The variables that the original does not reset between data sets, so that stale values show."""

    def __init__(self) -> None:
        self.best_m = 0.0
        self.variability = Variability()
        self.effort = [0.0] * _DEBUG_VALUES
        self.catch = [0.0] * _DEBUG_VALUES
        self.cpue = [0.0] * _DEBUG_VALUES


def compute(name: str, data_sets: Sequence[DataSet]) -> Iterator[Result]:
    """The main program's loop from label 400. `name` is the input file's, for an error."""
    leftovers = _Leftovers()
    for data in map(_in_single_precision, data_sets):
        leftovers.effort = _overwritten(leftovers.effort, [year.effort for year in data.years])
        leftovers.catch = _overwritten(leftovers.catch, [year.catch for year in data.years])
        points = _points_to_fit(name, data)
        if data.start:
            start, ssq = Curve(data.start.a, data.start.b, data.start.m), data.start.ssq
        else:
            start, ssq = starting_curve(points, data.m), UNTRIED_SSQ
        fit = _fit(data, points, start, ssq, leftovers) if is_compatible(start) else None
        yield Result(data, points, start, ssq, fit)


def _fit(data: DataSet, points: list[Point], start: Curve, start_ssq: float, leftovers: _Leftovers) -> Fit:
    """The main program from label 991 to its call of CURV."""
    found = search(data, points, start, start_ssq, leftovers.best_m)
    leftovers.best_m = found.best_m
    curve = found.curve

    df = single(len(points) - _PARAMETERS + data.m_fixed)
    if df > 0:
        leftovers.variability = variability(data, points, curve, found.ssq, df, leftovers.variability)
    implications = management(curve, 1.0 - data.m_fixed, leftovers.variability)

    q = None
    if not data.averaged:
        q = catchability(data.years, curve, implications)
        leftovers.cpue = _overwritten(leftovers.cpue, yearly_cpue(data.years))

    effort = _effort_for_the_curve(data.years, len(points))
    return Fit(
        search=found,
        df=df,
        variability=leftovers.variability,
        predictions=predictions(points, curve, data.weighted > 0),
        management=implications,
        catchability=q,
        equilibrium=equilibrium_curve(curve, effort),
        whole_efforts=whole_step(effort) != 0,
        debug=DebugRows(leftovers.effort, leftovers.catch, leftovers.cpue),
    )


def _in_single_precision(data: DataSet) -> DataSet:
    """The data set as it stands in the Fortran's variables."""
    years = [
        Year(year.line, year.label, single(year.catch), single(year.effort), single(year.year_classes))
        for year in data.years
    ]
    return data._replace(
        years=years,
        limits=single(data.limits),
        m=single(data.m),
        m_fixed=single(data.m_fixed),
        weighted=single(data.weighted),
        start=StartingValues(*map(single, data.start)) if data.start else None,
    )


def _points_to_fit(name: str, data: DataSet) -> list[Point]:
    if data.averaged:
        return [Point(cpue=year.catch, effort=year.effort) for year in data.years]
    points = average_effort(data.years)
    if not points:
        cause = "no year has a catch, an effort and enough earlier years for its number of year classes"
        raise InputError(f"{place(name, data.years[0].line)}: {cause}")
    return points


def _effort_for_the_curve(years: Sequence[Year], points: int) -> float:
    """EFX, which sets CURV's range. If it leaves CURV no range and no step, we take the largest effort.

    Kept on purpose: the last year is meant, but the raw efforts are indexed by the number of points.
    """
    effort = years[points - 1].effort
    if effort <= 0 and whole_step(effort) == 0:
        return max(year.effort for year in years)
    return effort


def _overwritten(stale: list[float], fresh: Sequence[float]) -> list[float]:
    """A debug row once a data set is read into it. A short set leaves the end as it was."""
    return [*fresh[:_DEBUG_VALUES], *stale[len(fresh) :]]
