"""What a gear would keep on each side of a minimum landing size."""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from fishcore.solvers.resampling import finite_interval
from ttrawl._models.catch import Catch, sum_by_length
from ttrawl._models.inference.resampling import Resampler, Resampling
from ttrawl._models.result import Fit

INDICATORS = ("np_below", "np_above", "discard_ratio")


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


@np.errstate(all="ignore")
def indicators(fit: Fit, entered: Population, mls: float) -> dict[str, float]:
    """The shares kept of the undersized and of the legal fish, and the undersized share of those kept."""
    fish = entered.fish[[0, *(fit._replicates + 1)]]
    kept, below = fit._curves(fit._points, entered.lengths) * fish, entered.lengths < mls
    ratios = [kept[:, side].sum(axis=1) / fish[:, side].sum(axis=1) for side in (below, ~below)]
    values = {"mls": mls}
    for name, column in zip(INDICATORS, [*ratios, kept[:, below].sum(axis=1) / kept.sum(axis=1)]):
        values[name] = float(column[0])
        if "boot_replicates" in fit.values:
            values[f"boot_lower_{name}"], values[f"boot_upper_{name}"] = finite_interval(column[1:]).tolist()
    return values
