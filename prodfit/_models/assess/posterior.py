"""Draws from the posterior of one stock."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fishcore.advice import option
from fishcore.arrays import Floats
from fishcore.errors import InputError
from fishcore.routines.memory import reuse_freed_arrays
from prodfit._models.assess.chains import Precision, run_chains
from prodfit._models.assess.evidence import Evidence
from prodfit._models.assess.paths import Paths, drawn_paths
from prodfit._models.assess.priors import Priors, Values, values_at
from prodfit._models.assess.sampler import NoSurvivors, Particles, Sampler
from prodfit._models.dynamic.stock import Stock
from prodfit._models.status import Starts, Status, status

_MOST_STAGES = 80
_TEMPERING_SHARE = 0.5  # of the work


class Posterior(NamedTuple):
    """The last axis runs over the draws."""

    scores: Floats  # a row for each prior that is not fixed
    values: Values
    log_p: Floats  # (years + 1, draws)
    level: Floats  # (indices, draws): ln(q K / the index's geometric mean)
    pasts: Status
    precision: Precision

    @property
    def starts(self) -> Starts:
        """Where each draw leaves the stock."""
        return Starts(self.values.given, self.log_p[-1], self.values.process_sd)


def _unbearable(stock: Stock, priors: Priors) -> InputError:
    rate, unit = priors.rate, f" {stock.catch_unit}".rstrip()
    centre = f"They put K near {priors.k.median:.6g}{unit} and {rate.name} near {rate.median:.3g}"
    catches = f"the catches reach {stock.unit:.6g}{unit} a year and total {stock.catch.sum():.6g}{unit}"
    return InputError(
        f"no stock that the priors allow could have yielded these catches. {centre}, but {catches}. "
        f"Check the units, or allow a larger K or {rate.name} with " + option("--prior")
    )


def _unconverged() -> InputError:
    return InputError(
        "the sampler did not converge, so there are no estimates. That happens when the indices contradict "
        "each other, the catches or the priors. Try fewer indices with "
        + option("--index")
        + ", or other priors with "
        + option("--prior")
    )


def sample(
    stock: Stock, priors: Priors, draws: "np.random.Generator", report: Callable[[float], None]
) -> Posterior:
    """Raises InputError if no path survives, or if the sampler does not converge.

    `report` is told the share of the work that is done.
    """
    reuse_freed_arrays()
    evidence = Evidence(stock)

    def weigh(scores: Floats, noise: Floats) -> Paths:
        return drawn_paths(evidence, values_at(priors, stock, scores), noise)

    def watch(particles: Particles) -> Floats:
        given = values_at(priors, stock, particles.scores).given
        now = status(stock, given, particles.log_p)
        return np.array([now.msy, given.k, now.b_bmsy[-1], now.f_fmsy[-1]])

    dimensions = sum(prior.sd > 0 for prior in priors.rows(stock))
    try:
        sampler = Sampler(weigh, dimensions, len(stock.year) + len(stock.names), draws)
    except NoSurvivors:
        raise _unbearable(stock, priors) from None
    for _ in range(_MOST_STAGES):
        sampler.raise_power()
        report(_TEMPERING_SHARE * sampler.power**0.25)  # the power grows by a factor at each stage
        if sampler.power == 1.0:
            break
    else:
        raise _unconverged()
    drawn, precision = run_chains(
        sampler, watch, lambda share: report(_TEMPERING_SHARE + (1.0 - _TEMPERING_SHARE) * share)
    )
    if not precision.has_converged:
        raise _unconverged()
    values = values_at(priors, stock, drawn.scores)
    return Posterior(
        drawn.scores, values, drawn.log_p, drawn.level, status(stock, values.given, drawn.log_p), precision
    )
