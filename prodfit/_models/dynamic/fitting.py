"""From a stock and a model to a finished fit: search, profiles, diagnostics, bootstrap and doubts."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fishcore.solvers.resampling import percentile_interval
from prodfit._models.diagnostics import retrospective, runs_z
from prodfit._models.dynamic import doubts, dynamics, outlook, profiles
from prodfit._models.dynamic.choices import Extras, Model, Progress
from prodfit._models.dynamic.dynamics import LOG_M, LOG_R
from prodfit._models.dynamic.likelihood import fitted_logs
from prodfit._models.dynamic.profiles import B_BMSY, F_FMSY, LOWER, MSY, UPPER, Limit
from prodfit._models.dynamic.result import StockFit
from prodfit._models.dynamic.search import Search, search
from prodfit._models.dynamic.stock import Stock, TooShort
from prodfit._models.shape import ESTIMATED
from prodfit._models.status import Band, Estimate, IndexFit, Starts, Trajectory, status


class MsyRange(NamedTuple):
    """NaN stands for no optimum, and for an open limit."""

    msy: float
    lower: float
    upper: float


def _fall(stock: Stock, model: Model) -> float:
    """The profiles' cut-off. Raises TooShort if no degree of freedom is left."""
    values, parameters = int(stock.observed.sum()), model.parameter_count(len(stock.names))
    if values <= parameters:
        raise TooShort(f"{values} index values are too few for a model with {parameters} parameters")
    return profiles.cut_off(values, parameters)


def _upper_msy_without_optimum(found: Search, fall: float) -> float:
    """Where r runs to 0, the data still put a ceiling on MSY."""
    if math.isfinite(found.cost) and found.at_lower(found.point)[LOG_R]:
        (upper,) = profiles.profile_limits(found, fall, [Limit(MSY, UPPER)]).values()
        return upper
    return math.nan


@np.errstate(all="ignore")
def msy_range(stock: Stock, model: Model) -> MsyRange:
    """MSY and its interval alone, for the check of an equilibrium fit."""
    fall, found = _fall(stock, model), search(stock, model)
    if not found.has_optimum:
        return MsyRange(math.nan, math.nan, _upper_msy_without_optimum(found, fall))
    limits = profiles.profile_limits(found, fall, [Limit(MSY, LOWER), Limit(MSY, UPPER)])
    return MsyRange(_point_estimates(found, model).msy.value, *limits.values())


def _point_estimates(found: Search, model: Model) -> StockFit:
    """The fit without its intervals."""
    stock, has_optimum = found.likelihood.stock, found.has_optimum
    point = found.point[None] * (1.0 if has_optimum else np.nan)
    given, track = dynamics.parameters(point), found.likelihood.track(point)
    biomass, b_bmsy, f_fmsy, msy = (each[..., 0] for each in status(stock, given, track.log_p))
    k, fitted = float(given.k[0] * stock.unit), np.exp(fitted_logs(stock, track)[..., 0])
    q, sigma = (np.exp(track.log_qk[:, 0]) / k).tolist(), track.sigma[:, 0].tolist()
    residuals = track.residuals[..., 0]
    return StockFit(
        stock,
        model=model,
        has_optimum=has_optimum,
        msy=Estimate(float(msy)),
        b_bmsy=Estimate(float(b_bmsy[-1])),
        f_fmsy=Estimate(float(f_fmsy[-1])),
        k=k,
        r=float(given.r[0]),
        m=float(given.m[0] if model.m == ESTIMATED else model.m),
        se_m=math.nan,
        initial=float(given.b[0] if model.initial == ESTIMATED else model.initial),
        bmsy=k * float(np.exp(given.log_peak)[0]),
        fmsy=float(given.fmsy[0]),
        process_sd=float(track.process_sd[0]),
        loglik=-found.cost if has_optimum else math.nan,
        df=int(stock.observed.sum()) - model.parameter_count(len(stock.names)),
        indices=tuple(
            map(IndexFit, stock.names, q, sigma, map(runs_z, residuals), map(Band, fitted), residuals)
        ),
        trajectory=Trajectory(Band(biomass), Band(b_bmsy), Band(f_fmsy)),
    )


def _with_intervals(fit: StockFit, found: Search, fall: float) -> StockFit:
    limits = profiles.profile_limits(found, fall)
    msy, b_bmsy, f_fmsy = (
        Estimate(estimate.value, limits[Limit(quantity, LOWER)], limits[Limit(quantity, UPPER)])
        for quantity, estimate in ((MSY, fit.msy), (B_BMSY, fit.b_bmsy), (F_FMSY, fit.f_fmsy))
    )
    se_m = (
        fit.m * math.sqrt(profiles.covariance(found)[LOG_M, LOG_M]) if fit.model.m == ESTIMATED else math.nan
    )
    return replace(fit, msy=msy, b_bmsy=b_bmsy, f_fmsy=f_fmsy, se_m=se_m)


def _peels(stock: Stock, model: Model, count: int) -> list[Trajectory]:
    """Drop the last 1 to `count` years, and search afresh each time. Keep those with an optimum."""
    peels = []
    for years in range(1, count + 1):
        earlier = stock.without_last(years)
        if earlier.observed.sum() > model.parameter_count(len(earlier.names)) and earlier.unit > 0:
            found = search(earlier, model)
            if found.has_optimum:
                peels.append(_point_estimates(found, model).trajectory)
    return peels


def _with_outlook(
    fit: StockFit, found: Search, extras: Extras, group: int, progress: Progress | None
) -> StockFit:
    """The bootstrap and the projections."""
    starts = None
    if extras.replicates:
        inflation = math.sqrt(fit.stock.observed.sum() / fit.df)
        replicates = outlook.bootstrap(found, inflation, extras, group, progress)
        bands = (
            Band(band.middle, percentile_interval(each.T))
            for band, each in zip(fit.trajectory, replicates.pasts)
        )
        fit, starts = (
            replace(fit, trajectory=Trajectory(*bands), bootstrap=replicates.summary()),
            replicates.starts,
        )
    track = found.likelihood.track(found.point[None])
    best = Starts(dynamics.parameters(found.point[None]), track.log_p[-1], track.process_sd)
    return replace(fit, projections=outlook.projections(fit.stock, best, starts, extras, group))


@np.errstate(all="ignore")  # a stock that does not survive turns to NaN, and is refused as such
def fit_stock(
    stock: Stock, model: Model, extras: Extras, group: int = 0, progress: Progress | None = None
) -> StockFit:
    """Fit one model. Raises TooShort if the indices cannot identify it."""
    stock.check_peels(extras.peels)
    fall, found = _fall(stock, model), search(stock, model)
    fit = _point_estimates(found, model)
    if not fit.has_optimum:
        upper = _upper_msy_without_optimum(found, fall)
        return replace(
            fit, msy=Estimate(upper=upper), warnings=(doubts.no_optimum(found, model, fall, upper),)
        )
    fit = _with_outlook(_with_intervals(fit, found, fall), found, extras, group, progress)
    if extras.peels:
        fit = replace(
            fit, retrospective=retrospective(fit.trajectory, _peels(stock, model, extras.peels), extras.peels)
        )
    return replace(fit, warnings=doubts.doubts(found, fit))
