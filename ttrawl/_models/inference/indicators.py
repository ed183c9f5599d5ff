"""What a gear would keep on each side of a minimum landing size."""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from fishcore.solvers.resampling import finite_interval
from ttrawl._models.catch import Catch, sum_by_length
from ttrawl._models.fitted_curve import FittedCurve
from ttrawl._models.inference.resampling import Resampler, Resampling


class Ratio(NamedTuple):
    """A ratio of two catches."""

    value: float
    limits: tuple[float, float] | None  # the bootstrap's

    @classmethod
    def of(cls, runs: Floats, has_bootstrap: bool) -> "Ratio":
        """`runs` holds the ratio as caught, then in each replicate."""
        lower, upper = finite_interval(runs[1:]).tolist()
        return cls(float(runs[0]), (lower, upper) if has_bootstrap else None)


class Indicators(NamedTuple):
    """A fish is undersized if it is shorter than the minimum landing size."""

    mls: float
    undersized_kept: Ratio  # of those that entered
    legal_kept: Ratio
    discard_ratio: Ratio  # the undersized share of the fish kept


class Population(NamedTuple):
    """The fish that entered, in all the groups together."""

    lengths: Floats
    fish: Floats  # (1 + replicates, lengths): as caught, then in each bootstrap replicate


def _entered(catch: Catch, counts: Floats) -> Floats:
    """Codend plus cover, or the control, raised. `counts` is runs x compartments x rows."""
    raised = catch.over_fractions(counts)
    return np.asarray(raised.sum(axis=1) if catch.design == "covered" else raised[:, 1])


def population(catches: Sequence[Catch], resamplings: Sequence[Resampling]) -> Population:
    """Each group's resampling must be the one that its fits had, so that the replicates match."""
    lengths = np.unique(np.concatenate([catch.lengths for catch in catches]))
    fish = np.zeros((1 + resamplings[0].replicates, len(lengths)))
    for catch, resampling in zip(catches, resamplings):
        done = 0
        for counts in itertools.chain([catch.counts[None]], Resampler(catch, resampling).blocks()):
            own_lengths, own = sum_by_length(catch.lengths, _entered(catch, counts))
            fish[done : done + len(own), np.searchsorted(lengths, own_lengths)] += own
            done += len(own)
    return Population(lengths, fish)


@np.errstate(all="ignore")  # with no fish on one side of the size, a ratio is NaN
def indicators(curve: FittedCurve, entered: Population, mls: float) -> Indicators:
    """Apply the curve to the fish that entered, and each replicate's curve to that replicate's fish."""
    fish = entered.fish[[0, *(curve.replicates.numbers + 1)]] if curve.replicates else entered.fish[:1]
    kept = curve.curves(curve.points, entered.lengths) * fish
    is_undersized = entered.lengths < mls
    undersized, legal = kept[:, is_undersized].sum(axis=1), kept[:, ~is_undersized].sum(axis=1)
    has_bootstrap = curve.replicates is not None
    return Indicators(
        mls,
        undersized_kept=Ratio.of(undersized / fish[:, is_undersized].sum(axis=1), has_bootstrap),
        legal_kept=Ratio.of(legal / fish[:, ~is_undersized].sum(axis=1), has_bootstrap),
        discard_ratio=Ratio.of(undersized / kept.sum(axis=1), has_bootstrap),
    )
