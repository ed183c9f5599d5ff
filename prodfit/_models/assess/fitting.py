"""From a stock and its priors to a finished assessment."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from fishcore.arrays import Floats
from fishcore.errors import InputError
from prodfit._models.assess import checks
from prodfit._models.assess.evidence import Evidence
from prodfit._models.assess.posterior import Posterior, sample
from prodfit._models.assess.priors import Priors, prior_values
from prodfit._models.assess.result import Assessment, Draws, Kobe, Parameter
from prodfit._models.diagnostics import retrospective, runs_z
from prodfit._models.dynamic.choices import Extras, Progress
from prodfit._models.dynamic.stock import Stock
from prodfit._models.status import (
    Band,
    Estimate,
    IndexFit,
    Projection,
    Trajectory,
    projection,
    stream,
)

_POINTS = (0.5, 0.025, 0.975)
_FITTED_DRAWS = 2000  # enough for the indices' fitted values, which are the largest array
# ICES's rule for SPiCT: a cautious percentile of the catch at Fmsy, scaled down below half of Bmsy.
_ADVICE_PERCENTILE, _ADVICE_TRIGGER = 0.35, 0.5
_SAMPLING, _FUTURE, _PRIOR, _PEELS = range(4)  # the uses of random numbers


def _points(draws: Floats) -> Floats:
    """The median and the 95% limits, along a new first axis. The draws are on the last."""
    return np.asarray(np.quantile(draws, _POINTS, axis=-1))


def _estimate(draws: Floats) -> Estimate:
    return Estimate(*_points(draws).tolist())


def _trajectory(posterior: Posterior) -> Trajectory:
    biomass, b_bmsy, f_fmsy = (_points(each) for each in posterior.pasts[:3])
    return Trajectory(*(Band(points[0], points[1:]) for points in (biomass, b_bmsy, f_fmsy)))


def _draws(stock: Stock, posterior: Posterior) -> Draws:
    given, pasts = posterior.values.given, posterior.pasts
    k = given.k * stock.unit
    return Draws(
        msy=pasts.msy,
        k=k,
        bmsy=k * np.exp(given.log_peak),
        r=given.r,
        fmsy=given.fmsy,
        m=given.m,
        b1_k=given.b,
        process_sd=posterior.values.process_sd,
        b_bmsy=pasts.b_bmsy[-1].copy(),
        f_fmsy=pasts.f_fmsy[-1].copy(),
    )


def kobe(draws: Draws) -> Kobe:
    """The share of the draws in each quadrant."""
    is_large, is_overfishing = draws.b_bmsy > 1.0, draws.f_fmsy > 1.0
    return Kobe(
        green=float(np.mean(is_large & ~is_overfishing)),
        yellow=float(np.mean(~is_large & ~is_overfishing)),
        orange=float(np.mean(is_large & is_overfishing)),
        red=float(np.mean(~is_large & is_overfishing)),
    )


def advised_catch(draws: Draws) -> float:
    """For the year after the last catch."""
    reduction = min(1.0, float(np.median(draws.b_bmsy)) / _ADVICE_TRIGGER)
    return reduction * float(np.quantile(draws.msy * draws.b_bmsy, _ADVICE_PERCENTILE))


def _parameters(stock: Stock, priors: Priors, posterior: Posterior) -> tuple[Parameter, ...]:
    rows = priors.rows(stock)
    owners = [*[None] * (len(rows) - len(stock.names)), *stock.names]
    draws = prior_values(rows, posterior.scores)
    return tuple(map(Parameter, rows, owners, map(_estimate, draws), draws))


def _index_fits(stock: Stock, posterior: Posterior) -> tuple[IndexFit, ...]:
    evidence, step = Evidence(stock), len(posterior.level[0]) // _FITTED_DRAWS
    centred = _points(evidence.expected(posterior.log_p[:, ::step], posterior.level[:, ::step]))
    logs = (centred + evidence.log_means).transpose(2, 0, 1)  # (indices, points, years + 1)
    residuals = np.log(stock.indices) - logs[:, 0]
    k = posterior.values.given.k * stock.unit
    q = np.median(np.exp(posterior.level + evidence.log_means[:, None]) / k, axis=1).tolist()
    sigma = np.median(posterior.values.sigma, axis=1).tolist()
    fitted = (Band(points[0], points[1:]) for points in np.exp(logs))
    return tuple(map(IndexFit, stock.names, q, sigma, map(runs_z, residuals), fitted, residuals))


def _projections(stock: Stock, posterior: Posterior, extras: Extras, group: int) -> tuple[Projection, ...]:
    # Every catch meets the same luck, so that they differ only by the catch.
    luck = stream(extras.seed, group, _FUTURE).standard_normal((extras.years, posterior.precision.draws))
    return tuple(projection(stock, posterior.starts, catch, luck) for catch in extras.catches)


def _assessment(stock: Stock, priors: Priors, posterior: Posterior, extras: Extras, group: int) -> Assessment:
    draws = _draws(stock, posterior)
    return Assessment(
        stock,
        msy=_estimate(draws.msy),
        k=_estimate(draws.k),
        bmsy=_estimate(draws.bmsy),
        r=_estimate(draws.r),
        fmsy=_estimate(draws.fmsy),
        m=_estimate(draws.m),
        initial=_estimate(draws.b1_k),
        process_sd=_estimate(draws.process_sd),
        b_bmsy=_estimate(draws.b_bmsy),
        f_fmsy=_estimate(draws.f_fmsy),
        kobe=kobe(draws),
        advice=advised_catch(draws),
        parameters=_parameters(stock, priors, posterior),
        indices=_index_fits(stock, posterior),
        trajectory=_trajectory(posterior),
        projections=_projections(stock, posterior, extras, group),
        draws=draws,
        scale=checks.scale(stock, priors, posterior, stream(extras.seed, group, _PRIOR)),
        sensitivities=checks.sensitivities(stock, priors, posterior),
        precision=posterior.precision,
        msy_error=checks.median_error(draws.msy, posterior.precision.for_medians),
        b_bmsy_error=checks.median_error(draws.b_bmsy, posterior.precision.for_medians),
    )


def _with_peels(
    full: Assessment, priors: Priors, extras: Extras, group: int, report: Callable[[int, float], None]
) -> Assessment:
    """Refit without the last years, under the same priors. Each peel also forecasts the next index values."""
    stock, trajectories, errors = full.stock, [], []
    for years in range(1, extras.peels + 1):
        peel, draws = stock.without_last(years), stream(extras.seed, group, _PEELS, years)
        if not peel.names or not peel.unit > 0:
            continue
        try:
            posterior = sample(peel, priors, draws, partial(report, years))
        except InputError:
            continue
        trajectories.append(_trajectory(posterior))
        errors.append(checks.forecast_errors(stock, peel, posterior, draws))
    past = retrospective(full.trajectory, trajectories, extras.peels)
    return replace(full, retrospective=past, hindcasts=checks.hindcasts(stock, errors))


@np.errstate(all="ignore")  # a path that does not survive turns to NaN, and is refused as such
def assess_stock(
    stock: Stock, priors: Priors, extras: Extras, group: int = 0, progress: Progress | None = None
) -> Assessment:
    """Raises InputError if the priors cannot meet the catches, or if the sampler does not converge."""

    def report(fits_done: int, share: float) -> None:
        if progress:
            progress(int(100 * (fits_done + share) / (1 + extras.peels)), 100)

    stock.check_peels(extras.peels)
    priors = priors.for_stock(stock)
    posterior = sample(stock, priors, stream(extras.seed, group, _SAMPLING), partial(report, 0))
    full = _assessment(stock, priors, posterior, extras, group)
    return _with_peels(full, priors, extras, group, report) if extras.peels else full
