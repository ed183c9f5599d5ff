"""The right answer for a legacy data set: its headline values at the least-squares optimum."""

import math
from typing import Literal, NamedTuple

from prodfit._legacy.compute import Result
from prodfit._models.equilibrium.curve import management
from prodfit._models.equilibrium.optimum import least_squares
from prodfit._models.shape import MAX_SHAPE


class Headline(NamedTuple):
    """The values by which a fit is judged."""

    m: float
    msy: float
    fopt: float | None  # None at m = 0, where the yield never peaks


Refit = Headline | Literal["no MSY", "unusable data"]


def fixed_shape(result: Result) -> float | None:
    """The m that the data set fixes, without the noise of single precision; None if it is estimated."""
    return None if result.data.m_fixed < 1 else float(f"{result.start.m:.6g}")


def refit(result: Result) -> Refit:
    """Fit the legacy run's own points again, exactly."""
    m = fixed_shape(result)
    if not _fit_would_accept(result, m):
        return "unusable data"
    effort = [point.effort for point in result.points]
    cpue = [point.cpue for point in result.points]
    try:
        optimum = least_squares(effort, cpue, result.data.weighted > 0, m)
        implied = management(optimum.curve)
    except (ArithmeticError, ValueError):
        return "no MSY"
    if not optimum.finite or implied.msy is None:
        return "no MSY"
    return Headline(optimum.curve.m, implied.msy, implied.fopt)


def _fit_would_accept(result: Result, m: float | None) -> bool:
    """Whether `prodfit fit` would take this data set, since a warning will send the user there."""
    data, points = result.data, result.points
    if any(year.is_negative for year in data.years):
        return False
    if not data.averaged and any(year.year_classes < 1 for year in data.years):
        return False
    if not all(0 < point.cpue < math.inf and 0 < point.effort < math.inf for point in points):
        return False
    if m is not None and not 0 <= m <= MAX_SHAPE:
        return False
    parameters = 3 if m is None else 2
    return len({point.effort for point in points}) >= parameters
