"""Measures how far an assessment can be trusted: its reliance on the priors, and its skill at forecasting."""

import math
from collections.abc import Sequence

import numpy as np

from fishcore.arrays import Floats
from prodfit._models.assess.evidence import Evidence
from prodfit._models.assess.posterior import Posterior
from prodfit._models.assess.priors import Priors, values_at
from prodfit._models.assess.result import Hindcast, Scale, Sensitivity
from prodfit._models.dynamic.stock import Stock
from prodfit._models.status import future_b_bmsy

_PRIOR_DRAWS = 4000


def _log_width(values: Floats) -> float:
    lower, upper = np.quantile(values, [0.025, 0.975])
    return math.log(upper / lower)


def scale(stock: Stock, priors: Priors, posterior: Posterior, draws: "np.random.Generator") -> Scale:
    """How much narrower the data made K and MSY. NaN for one that is fixed."""
    before = values_at(priors, stock, draws.standard_normal((len(posterior.scores), _PRIOR_DRAWS))).given
    after = posterior.values.given
    widths = [(_log_width(after.k), _log_width(before.k)), (_log_width(after.msy), _log_width(before.msy))]
    return Scale(*(now / then if then > 0 else math.nan for now, then in widths))


def _shifted_change(values: Floats, scores: Floats) -> Floats:
    """For each row of scores, the larger relative change in the median as its prior moves by one SD.

    A standard normal moved by d has exp(d z) times its old density, so the same draws serve, reweighted.
    """
    order = np.argsort(values)
    ordered, changes = values[order], []
    for shift in (-1.0, 1.0):
        totals = np.cumsum(np.exp(shift * scores[:, order]), axis=1)
        medians = ordered[(totals < 0.5 * totals[:, -1:]).sum(axis=1)]
        changes.append(np.abs(medians / ordered[(len(ordered) - 1) // 2] - 1.0))
    return np.asarray(np.maximum(*changes))


def sensitivities(stock: Stock, priors: Priors, posterior: Posterior) -> tuple[Sensitivity, ...]:
    """For each prior that is not fixed, the most influential first. The sigmas count as their worst."""
    names = [prior.name for prior in priors.rows(stock) if prior.sd > 0]
    msy, b_bmsy = (
        _shifted_change(each, posterior.scores).tolist()
        for each in (posterior.pasts.msy, posterior.pasts.b_bmsy[-1])
    )
    worst: dict[str, Sensitivity] = {}
    for each in sorted(map(Sensitivity, names, msy, b_bmsy), key=lambda each: -each.largest):
        worst.setdefault(each.prior, each)
    return tuple(worst.values())


def median_error(values: Floats, effective: float) -> float:
    """The Monte Carlo SE of the median, as a share of it: the share of draws below it has a binomial SE."""
    reach = 1.0 / math.sqrt(effective)  # two SEs of that share
    lower, upper = np.quantile(values, [0.5 - reach, 0.5 + reach])
    return math.log(upper / lower) / 4.0


def forecast_errors(stock: Stock, peel: Stock, posterior: Posterior, draws: "np.random.Generator") -> Floats:
    """For each index, how far the peel misses the first year that it has not seen, and how far the last
    value seen misses it. The shape is (indices, 2), in logarithms; NaN if that year has no value.
    """
    years, errors = len(peel.year), np.full((len(stock.names), 2), np.nan)
    catches = stock.catch[years : years + 2]
    luck = draws.standard_normal((len(catches), len(posterior.level[0])))
    futures = future_b_bmsy(peel, posterior.starts, catches, luck) * np.exp(posterior.values.given.log_peak)
    p = np.vstack([np.exp(posterior.log_p[-1]), futures, futures[-1]])  # the last row gets no weight
    for name, level, log_mean in zip(peel.names, posterior.level, Evidence(peel).log_means):
        index = stock.names.index(name)
        ahead = int(stock.observed[index, -1])  # a survey after the last catch is a year ahead of it
        logs, timing = np.log(stock.indices[index]), stock.timing[index, years + ahead]
        seen = logs[: years + ahead][stock.observed[index, : years + ahead]]
        forecast = np.median(np.exp(level) * p[ahead] ** (1.0 - timing) * p[ahead + 1] ** timing)
        errors[index] = np.abs(logs[years + ahead] - [log_mean + np.log(forecast), seen[-1]])
    return errors


def hindcasts(stock: Stock, errors: Sequence[Floats]) -> tuple[Hindcast, ...]:
    """The mean absolute scaled error of each index, from every peel's `forecast_errors`."""
    results = []
    for index, name in enumerate(stock.names):
        pairs = [each[index] for each in errors if not np.isnan(each[index, 1])]
        of_model, of_last_value = np.sum(pairs, axis=0) if pairs else (0.0, 0.0)
        results.append(
            Hindcast(name, float(of_model / of_last_value) if of_last_value else math.nan, len(pairs))
        )
    return tuple(results)
