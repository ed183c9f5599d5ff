"""Fits one shape to a series, with standard errors, intervals and doubts."""

import contextlib
import functools
import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from fishcore.arrays import Array
from fishcore.errors import InputError, counted, quoted
from fishcore.solvers.distributions import student_95
from fishcore.solvers.jets import Jet, Real, value_of, variables
from fishcore.solvers.newton import cholesky, delta_covariance
from prodfit._models.model import MAX_SHAPE, Surface, least_squares
from prodfit._models.result import Fit
from prodfit._models.series import Series, average_effort

ESTIMATED = "estimated"
LABELS = {"m": "m", "msy": "MSY", "fopt": "optimum effort", "uopt": "optimum CPUE", "umax": "unfished CPUE"}
NO_PEAK = "at m = 0 the yield never peaks: MSY is its limit at infinite effort, beyond any effort observed"
# MSY is called unidentified when its 95% limits differ by more than this factor.
_WIDEST_MSY_INTERVAL = 3.0


class TooFewYears(InputError):
    pass


def shape_option(m: float | str) -> float | str:
    if str(m).strip().casefold() == ESTIMATED:
        return ESTIMATED
    try:
        value = float(str(m).replace(",", "."))
    except ValueError:
        value = math.nan
    if not 0 <= value <= MAX_SHAPE:
        raise InputError(
            f"m must be a number from 0 to {MAX_SHAPE:g}, or '{ESTIMATED}', not {quoted(str(m))}"
        )
    return int(value) if value.is_integer() else value


def _cpue_at(surface: Surface, point: Sequence[float], effort: float) -> float:
    try:
        return float(surface.cpue(point, effort))
    except (ArithmeticError, ValueError):
        return math.nan


def _estimates(surface: Surface, point: Sequence[float], variance: float, df: int) -> dict[str, float]:
    """Each quantity with its delta-method SE, from variance x (J'J)^-1, and its t interval."""
    theta = variables(point)
    slopes = np.array([each.gradient for each in surface.residuals(theta) if isinstance(each, Jet)])
    factor = cholesky((slopes.T @ slopes).tolist())
    quantities: dict[str, Real] = {"m": surface.shape(theta)}
    with contextlib.suppress(ArithmeticError):  # too large for a double, so there are none
        quantities |= surface.management(theta)
    values = {}
    t = student_95(df) if df > 0 else math.nan
    for name, quantity in quantities.items():
        value = values[name] = float(value_of(quantity))
        if factor and df > 0 and isinstance(quantity, Jet) and value > 0:
            error = math.sqrt(variance * delta_covariance(factor, quantity, quantity))
            # The management quantities are positive, so their intervals are made on the log scale.
            ratio = math.exp(min(t * error / value, 700.0))
            limits = (
                (max(value - t * error, 0.0), value + t * error)
                if name == "m"
                else (value / ratio, value * ratio)
            )
            values |= {f"se_{name}": error, f"lower_{name}": limits[0], f"upper_{name}": limits[1]}
    return values


def _catchabilities(series: Series, surface: Surface, point: Sequence[float]) -> Array:
    result = np.full(len(series.year), np.nan)
    if not series.already_averaged:
        effort, cpue = series.effort.tolist(), series.cpue.tolist()
        for row in np.flatnonzero((np.diff(series.year) == 1) & np.isfinite(np.diff(series.cpue))):
            q = surface.catchability(point, (effort[row] + effort[row + 1]) / 2, cpue[row], cpue[row + 1])
            result[row] = np.nan if q is None else q
    return result


def _catchability_values(series: Series, yearly: Array) -> dict[str, Any]:
    known = np.isfinite(yearly)
    q = yearly[known]
    return {
        "q_mean": float(q.mean()) if len(q) else math.nan,
        "se_q_mean": float(q.std(ddof=1)) / math.sqrt(len(q)) if len(q) > 1 else math.nan,
        "q_negative": int((q < 0).sum()),
        "q_years": [int(year) for year in series.year[known]],
        "q": q.tolist(),
    }


def _doubts(values: dict[str, Any], estimated: bool, efforts: Array, fitted: Array) -> Iterator[str]:
    if values["df"] == 0:
        yield "there are no degrees of freedom, so there are no standard errors"
    elif estimated and math.isnan(values["se_m"]):
        yield f"m is not identified: it ran to an extreme, {values['m']:.3g}, which the SEs treat as known"
    elif estimated and values["lower_m"] < 1 and values["upper_m"] > 2:
        yield (
            f"m is not identified: its 95% interval, {values['lower_m']:.3g} to {values['upper_m']:.3g}, "
            "takes in both the Fox and the Schaefer model"
        )
    if math.isnan(values["msy"]):
        falls = fitted[efforts.argmax()] < fitted[efforts.argmin()]
        cause = (
            "the fitted CPUE is infinite at zero effort" if falls else "CPUE does not fall as effort rises"
        )
        yield f"MSY is not identified: {cause}, so the yield curve has no peak"
    elif values["upper_msy"] > _WIDEST_MSY_INTERVAL * values["lower_msy"]:
        yield (
            f"MSY is not identified: its 95% interval is {values['lower_msy']:.3g} to "
            f"{values['upper_msy']:.3g}"
        )
    if values["m"] == 0 and not math.isnan(values["msy"]):
        yield NO_PEAK
    if values["fopt"] > efforts.max() or values["fopt"] < efforts.min():
        yield (
            f"the optimum effort, {values['fopt']:.4g}, lies "
            f"{'beyond' if values['fopt'] > efforts.max() else 'below'} "
            f"the average effort ever observed ({efforts.min():.4g} to {efforts.max():.4g}), so MSY is "
            "an extrapolation"
        )
    if (fitted <= 0).any():
        yield (
            f"the curve leaves no stock at the effort of {counted(int((fitted <= 0).sum()), 'year')} "
            "that had a catch"
        )


def _check(efforts: Array, cpue: Array, parameters: int, series: Series) -> None:
    if len(set(efforts.tolist())) < parameters or np.ptp(efforts) <= 1e-12 * efforts.max():
        cause = f"{counted(len(efforts), 'year')} of {len(series.year)} can be fitted"
        raise TooFewYears(f"{cause}, and this model needs {parameters} that differ in average effort")
    if not all(each.min() > 1e-60 and each.max() < 1e60 for each in (efforts, cpue)):
        raise InputError("effort and CPUE must lie between 1e-60 and 1e60; change their units")


def fit_series(series: Series, m: float | str, weighted: bool) -> Fit:
    """`m` is as `shape_option` returns it."""
    averages = average_effort(series.year, series.effort, series.year_classes)
    used = (averages > 0) & ~np.isnan(series.cpue)
    efforts, cpue = averages[used], series.cpue[used]
    estimated = isinstance(m, str)
    _check(efforts, cpue, 2 + estimated, series)
    surface, found = least_squares(efforts.tolist(), cpue.tolist(), weighted, None if estimated else float(m))
    df = len(cpue) - 2 - estimated
    values: dict[str, Any] = {
        prefix + name: math.nan for name in LABELS for prefix in ("", "se_", "lower_", "upper_")
    }
    values |= {"m": math.nan if estimated else float(m), "ssq": math.nan, "years": len(cpue), "df": df}
    curve = functools.partial(_cpue_at, surface, found.point)
    fitted, yearly = np.full((2, len(used)), np.nan)
    if found.finite:
        values["ssq"] = -found.value * surface.residual_unit**2
        values |= _estimates(surface, found.point, -found.value / max(df, 1), df)
        fitted[used] = [*map(curve, efforts.tolist())]
        yearly = _catchabilities(series, surface, found.point)
        warnings = tuple(_doubts(values, estimated, efforts, fitted[used]))
    else:
        subject = "m and MSY are" if estimated else "MSY is"
        warnings = (f"{subject} not identified: the sum of squares has no finite, smooth minimum",)
    spans = sorted({int(span) for span in series.year_classes})
    return Fit(
        {"m": m, "year_classes": spans[0] if len(spans) == 1 else "by year", "weighted": weighted},
        values | _catchability_values(series, yearly),
        found.finite,
        warnings,
        series.year,
        series.cpue,
        averages,
        fitted,
        series.cpue / fitted - 1.0 if weighted else series.cpue - fitted,
        yearly,
        curve,
    )
