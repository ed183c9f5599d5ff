"""Words the warnings of a dynamic fit: why it has no optimum, or what makes its estimates doubtful."""

import math
from collections.abc import Iterator

import numpy as np

from fishcore.advice import option
from fishcore.errors import listed, quoted
from fishcore.solvers.resampling import MOST_FAILED_SHARE
from prodfit._models.diagnostics import TOO_FEW_RUNS
from prodfit._models.dynamic import dynamics
from prodfit._models.dynamic.choices import Model
from prodfit._models.dynamic.dynamics import LOG_B, LOG_K, LOG_M, LOG_R
from prodfit._models.dynamic.result import StockFit
from prodfit._models.dynamic.search import Search
from prodfit._models.figures import rounded
from prodfit._models.shape import ESTIMATED
from prodfit._models.status import status

_FASTEST_CREDIBLE_R = 1.5  # near 2, annual steps overshoot K and swing back
_ORDINARY_R = 0.8  # if a stock this slow fits too, the steps are not what is wrong
_WIDEST_SE_OF_M = 1.0  # the whole distance from Fox to Schaefer
_CREDIBLE_INITIAL = (0.1, 1.5)
_LATE_INDEX_YEARS = 5  # by then a stock has largely forgotten where it began
_SUSPICIOUS_SIGMA_RATIO = 0.05  # an index fitted this much better than another has all the weight
_FIX_INITIAL = "fix it with " + option("--initial", "NUMBER")
_FIX_M = "fix it with " + option("--m", "1") + " or " + option("--m", "2")
_WITH_PRIOR = "use prodfit assess, with a prior on r"
_WITH_CHANCE = "use prodfit assess, which lets the stock vary by chance"


def no_optimum(found: Search, model: Model, fall: float, upper_msy: float) -> str:
    """The cause, and what to try. `fall` is the loss of log-likelihood at a 95% limit."""
    return "no optimum, so no estimates: " + _cause(found, model, fall, upper_msy)


def _cause(found: Search, model: Model, fall: float, upper_msy: float) -> str:
    if not math.isfinite(found.cost):
        fault = "no stock that starts so low could have yielded these catches"
        return f"{fault}; try a larger " + option("--initial")
    at_lower, at_upper = found.at_lower(found.point), found.at_upper(found.point)
    other_start = option("--initial", "NUMBER" if model.initial == ESTIMATED else "estimated")
    if at_upper[LOG_K]:
        fault = "K runs to infinity, because the index does not respond to the catch"
        return f"{fault}; try " + other_start + ", or use prodfit assess, with a prior on K"
    if at_lower[LOG_R]:
        fault = "r runs to 0, because the catches explain the decline even if the stock never grows"
        if math.isfinite(upper_msy):
            fault += f". MSY is below {rounded(upper_msy, 5)} (its upper 95% limit)"
        return f"{fault}; try " + other_start + f", or {_WITH_PRIOR}"
    if at_lower[LOG_B] or at_upper[LOG_B]:
        return f"the initial B/K runs to {'0' if at_lower[LOG_B] else 'far above 1'}; " + _FIX_INITIAL
    if at_lower[LOG_M] or at_upper[LOG_M]:
        return f"m is not identified, and runs to its limit of {math.exp(found.point[LOG_M]):g}; " + _FIX_M
    if at_upper[LOG_R] or at_lower[LOG_K]:
        edge = "r runs to 2" if at_upper[LOG_R] else "K runs down to the largest catch"
        fault = f"{edge}, so annual steps are too coarse for this stock"
        advice = "try another " + option("--m") + " or " + other_start + f", or {_WITH_PRIOR}"
        return _flat_r(found, fall) or f"{fault}; " + advice
    return f"the last catches take the whole stock; check them, or {_WITH_CHANCE}"


def _flat_r(found: Search, fall: float) -> str:
    """What the data leave open, if an ordinary r fits nearly as well as the edge. Otherwise nothing."""
    points = np.vstack([found.point, found.others[found.other_costs < found.cost + fall]])
    given = dynamics.parameters(points)
    if given.r.min() > _ORDINARY_R:
        return ""
    fits = status(found.likelihood.stock, given, found.likelihood.track(points).log_p)
    return (
        f"the data do not identify r. Values from {given.r.min():.2g} to {given.r.max():.2g} fit "
        f"about equally well, and give an MSY from {rounded(fits.msy.min())} to {rounded(fits.msy.max())} "
        f"and a B/Bmsy from {fits.b_bmsy[-1].min():.2f} to {fits.b_bmsy[-1].max():.2f}; {_WITH_PRIOR}"
    )


def _coarse_steps(fit: StockFit) -> Iterator[str]:
    causes = [f"r is {fit.r:.3g}"] if fit.r > _FASTEST_CREDIBLE_R else []
    overdrawn = fit.stock.year[fit.stock.catch > fit.trajectory.biomass.middle[:-1]]
    if len(overdrawn):
        causes.append(f"the catch in year {overdrawn[0]:.0f} exceeds the biomass")
    if causes:
        fault = "the model's annual steps are too coarse for this stock, so K and r are not credible"
        yield f"{' and '.join(causes)}: {fault}; {_WITH_PRIOR}"


def _open_msy(fit: StockFit) -> Iterator[str]:
    sides = (("lower", "smaller", fit.msy.lower), ("upper", "larger", fit.msy.upper))
    if words := [(end, way) for end, way, limit in sides if math.isnan(limit)]:
        ends, ways = (" or ".join(each) for each in zip(*words))
        yield f"MSY has no {ends} limit: a far {ways} one fits nearly as well; {_WITH_PRIOR}"


def _weak_parameters(fit: StockFit) -> Iterator[str]:
    if fit.model.m == ESTIMATED and not fit.se_m <= _WIDEST_SE_OF_M:
        yield f"m is not identified ({fit.m:.3g}, SE {fit.se_m:.2g}); " + _FIX_M
    if fit.model.initial != ESTIMATED:
        return
    late = int(fit.stock.observed.any(axis=0).argmax())
    subject = f"the initial B/K, {fit.initial:.3g},"
    if late >= _LATE_INDEX_YEARS:
        yield f"{subject} is a guess, since no index starts until {fit.stock.year[late]:.0f}; " + _FIX_INITIAL
    elif not _CREDIBLE_INITIAL[0] <= fit.initial <= _CREDIBLE_INITIAL[1]:
        yield f"{subject} is hard to believe; " + _FIX_INITIAL


def _misfit(fit: StockFit) -> Iterator[str]:
    in_runs = [quoted(each.name) for each in fit.indices if each.runs_z < TOO_FEW_RUNS]
    if in_runs:
        fault = f"the fit stays above or below {listed(in_runs)} for years on end"
        fault += " (the residuals come in runs), so the intervals are too narrow"
        ratio = option("--process-ratio", "0.5")
        if fit.model.process_ratio:
            ratio = "a larger " + option("--process-ratio")
        yield f"{fault}; try " + ratio + ", or use prodfit assess"
    for index in fit.indices:
        if index.sigma < _SUSPICIOUS_SIGMA_RATIO * max(each.sigma for each in fit.indices):
            fault = f"{quoted(index.name)} is fitted almost exactly (sigma {index.sigma:.2g})"
            advice = "to see a fit without it, name the others in " + option("--index")
            yield f"{fault}, so the other indices hardly count; " + advice


def _instability(fit: StockFit) -> Iterator[str]:
    past, boot = fit.retrospective, fit.bootstrap
    if past and past.is_biased:
        yield past.bias_words
    if past and past.failed:
        fault = f"{past.failed} of {past.asked} retrospective fits have no optimum"
        yield f"{fault}, and are left out of Mohn's rho"
    if boot and boot.failed > MOST_FAILED_SHARE * boot.replicates:
        fault = f"{boot.failed} of {boot.replicates} bootstrap replicates have no optimum"
        yield f"{fault}, so the bands and chances are rough"


def _knife_edge(found: Search) -> Iterator[str]:
    if found.is_on_knife_edge:
        fault = "with a K only a millionth smaller, these catches would have emptied the stock"
        yield f"the fit is not sound: {fault}. Check the catches, or {_WITH_CHANCE}"


def doubts(found: Search, fit: StockFit) -> tuple[str, ...]:
    """Warnings about estimates that exist."""
    return (
        *_knife_edge(found),
        *_coarse_steps(fit),
        *_open_msy(fit),
        *_weak_parameters(fit),
        *_misfit(fit),
        *_instability(fit),
    )
