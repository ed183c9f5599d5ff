"""Words the warnings of a dynamic fit: why it has no optimum, or what makes its estimates doubtful."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from fishcore.arrays import Floats
from fishcore.errors import listed, quoted
from fishcore.solvers.resampling import MOST_FAILED_SHARE
from prodfit._models.dynamic.choices import Model
from prodfit._models.dynamic.dynamics import LOG_B, LOG_K, LOG_M, LOG_R
from prodfit._models.dynamic.search import Search
from prodfit._models.dynamic.stock import Stock
from prodfit._models.shape import ESTIMATED

_FASTEST_CREDIBLE_R = 1.5  # near 2, annual steps overshoot K and swing back
_WIDEST_SE_OF_M = 1.0  # the whole distance from Fox to Schaefer
_CREDIBLE_INITIAL = (0.1, 1.5)
_LATE_INDEX_YEARS = 5  # by then a stock has largely forgotten where it began
TOO_FEW_RUNS = -1.645  # the one-sided 5% point
_USUAL_RHO = (-0.15, 0.20)  # the rule of thumb for longer-lived species
_SUSPICIOUS_SIGMA_RATIO = 0.05  # an index fitted this much better than another has all the weight
_FIX_INITIAL = "fix it with --initial NUMBER"
_ALLOW_CHANCE = ", or try --process-ratio 0.5"
_KNIFE_EDGE = 1e7  # the last biomass reacts this strongly to K, so the search runs out of digits
_FIX_M = "fix it with --m 1 or --m 2"

Values = Mapping[str, Any]  # named as in the JSON


def no_optimum(found: Search, model: Model, upper_msy: float) -> str:
    """The cause, and what to try."""
    return f"no optimum, so no estimates: {_cause(found, model, upper_msy)}"


def _cause(found: Search, model: Model, upper_msy: float) -> str:
    if not math.isfinite(found.cost):
        return "no stock that starts so low could have yielded these catches; try a larger --initial"
    at_lower, at_upper = found.at_lower(found.point), found.at_upper(found.point)
    other_start = "--initial NUMBER" if model.initial == ESTIMATED else "--initial estimated"
    if at_upper[LOG_K]:
        return f"K runs to infinity, because the index does not respond to the catch; try {other_start}"
    if at_lower[LOG_R]:
        limit = (
            f", and MSY is below {upper_msy:.5g} (its upper 95% limit)" if math.isfinite(upper_msy) else ""
        )
        remedy = f"try {other_start}, or add years in which the stock recovered"
        return f"r runs to 0, because removals alone explain the decline{limit}; {remedy}"
    if at_lower[LOG_B] or at_upper[LOG_B]:
        return f"the initial B/K runs to {'0' if at_lower[LOG_B] else 'far above 1'}; {_FIX_INITIAL}"
    if at_lower[LOG_M] or at_upper[LOG_M]:
        return f"m is not identified, and runs to its limit of {math.exp(found.point[LOG_M]):g}; {_FIX_M}"
    if at_upper[LOG_R] or at_lower[LOG_K]:
        edge = "r runs to 2" if at_upper[LOG_R] else "K runs down to the largest catch"
        return f"{edge}, so annual steps are too coarse for this stock; try another --m, or {other_start}"
    return "the last catches take the whole stock; check them" + (
        "" if model.process_ratio else _ALLOW_CHANCE
    )


def _coarse_steps(stock: Stock, values: Values, biomass: Floats) -> Iterator[str]:
    causes = [f"r is {values['r']:.3g}"] if values["r"] > _FASTEST_CREDIBLE_R else []
    overdrawn = stock.year[stock.catch > biomass[:-1]]
    if len(overdrawn):
        causes.append(f"the catch in year {overdrawn[0]:.0f} exceeds the biomass")
    if causes:
        yield f"{' and '.join(causes)}: annual steps are too coarse, so K and r are not credible"


def _open_msy(values: Values) -> Iterator[str]:
    ends = [end for end in ("lower", "upper") if math.isnan(values[f"{end}_msy"])]
    if ends:
        cause = "a far " + " or ".join({"lower": "smaller", "upper": "larger"}[end] for end in ends)
        yield f"MSY has no {' or '.join(ends)} limit: {cause} one fits nearly as well, so do not rely on it"


def _weak_parameters(stock: Stock, model: Model, values: Values) -> Iterator[str]:
    if model.m == ESTIMATED and not values["se_m"] <= _WIDEST_SE_OF_M:
        yield f"m is not identified ({values['m']:.3g}, SE {values['se_m']:.2g}); {_FIX_M}"
    if model.initial != ESTIMATED:
        return
    late = int(stock.observed.any(axis=0).argmax())
    subject = f"the initial B/K, {values['b1_k']:.3g},"
    if late >= _LATE_INDEX_YEARS:
        yield f"{subject} is a guess, since no index starts until {stock.year[late]:.0f}; {_FIX_INITIAL}"
    elif not _CREDIBLE_INITIAL[0] <= values["b1_k"] <= _CREDIBLE_INITIAL[1]:
        yield f"{subject} is hard to believe; {_FIX_INITIAL}"


def _misfit(stock: Stock, model: Model, values: Values) -> Iterator[str]:
    in_runs = [
        f"{quoted(name)} (z = {z:.2f})" for name, z in zip(stock.names, values["runs_z"]) if z < TOO_FEW_RUNS
    ]
    if in_runs:
        remedy = "a larger --process-ratio" if model.process_ratio else "--process-ratio 0.5"
        fault = f"the residuals of {listed(in_runs)} come in runs"
        yield f"{fault}, so the intervals are too narrow; try {remedy}"
    for name, sigma in zip(stock.names, values["sigma"]):
        if sigma < _SUSPICIOUS_SIGMA_RATIO * np.max(values["sigma"]):
            fault = f"{quoted(name)} is fitted almost exactly (sigma {sigma:.2g})"
            yield f"{fault}, so the other indices hardly count; compare a fit without it, by --index"


def _instability(values: Values) -> Iterator[str]:
    rho = values.get("mohn_b_bmsy", math.nan)
    if rho < _USUAL_RHO[0] or rho > _USUAL_RHO[1]:
        way = "down" if rho > 0 else "up"
        yield f"Mohn's rho for B/Bmsy is {rho:.2f}: new years have tended to revise the status {way}"
    if values.get("peels_failed"):
        yield f"{values['peels_failed']} of {values['peels']} peels have no optimum, and are left out of rho"
    failed, replicates = values.get("boot_failed", 0), values.get("boot_replicates", 0)
    if failed > MOST_FAILED_SHARE * replicates:
        yield f"{failed} of {replicates} bootstrap replicates have no optimum, so its results are rough"


def _knife_edge(found: Search) -> Iterator[str]:
    local = found.likelihood.local(found.point[None], np.zeros(1, np.intp))
    if np.abs(local.end_slopes).max() > _KNIFE_EDGE:
        fault = "the stock's survival hangs on the seventh digit of K, so the fit is not sound"
        yield f"{fault}; check the catches{_ALLOW_CHANCE}"


def doubts(found: Search, model: Model, values: Values, biomass: Floats) -> list[str]:
    """Warnings about estimates that exist."""
    stock = found.likelihood.stock
    return [
        *_knife_edge(found),
        *_coarse_steps(stock, values, biomass),
        *_open_msy(values),
        *_weak_parameters(stock, model, values),
        *_misfit(stock, model, values),
        *_instability(values),
    ]
