"""The double bootstrap: hauls with replacement, then a Poisson count of fish in each of their cells."""

from collections.abc import Callable, Sequence

import numpy as np

from fishcore.arrays import Array
from fishcore.solvers.jets import Real
from fishcore.solvers.newton_stack import Maxima, StackObjective, as_columns, maximise_stack
from ttrawl._models.catch import Catch
from ttrawl._models.likelihood import Classes, Model, log_likelihood, total

_BLOCK_CELLS = 2**16
_RETRIES = 4


def _resample(
    catch: Catch, runs: int, haul_draws: np.random.Generator, fish_draws: np.random.Generator
) -> Array:
    """Runs x compartments x rows."""
    copies: Array = np.ones((runs, len(catch.lengths)))
    if catch.hauls is not None:
        names, haul = np.unique(catch.hauls, return_inverse=True)
        copies = haul_draws.multinomial(len(names), np.full(len(names), 1.0 / len(names)), runs)[:, haul]
    return np.asarray(fish_draws.poisson(copies[:, None, :] * catch.counts), float)


def _stacked_objective(model: Model, data: Classes, counts: Array) -> StackObjective:
    """Two compartments' likelihood, with the model's derivatives taken once a length, not once a row."""
    order = np.argsort(data.length)
    lengths, firsts, repeats = np.unique(data.length[order], return_index=True, return_counts=True)
    offsets = (data.log_fractions[0] - data.log_fractions[1])[order]
    selected, caught = counts[:, 0, order], counts.sum(axis=1)[:, order]

    def objective(theta: Sequence[Real], runs: Array) -> Real:
        first, second = model.log_weights(theta)(lengths)
        odds, successes, trials = first - second, selected[runs], caught[runs]
        x = np.repeat(odds.value, repeats, axis=1) + offsets
        small = np.exp(-np.abs(x))
        rarer = small / (1.0 + small)
        against = np.where(x > 0, trials - successes, successes)  # the fish on the less likely side
        terms = (
            -against * np.abs(x) - trials * np.log1p(small),
            (trials * rarer - against) * np.where(x > 0, 1.0, -1.0),
            trials * rarer * (rarer - 1.0),
        )
        return odds.chain(*(np.add.reduceat(each, firsts, axis=1) for each in terms)).map(total)

    return objective


def _climb(model: Model, data: Classes, counts: Array, start: Sequence[float]) -> Maxima:
    def objective(theta: Sequence[Real], runs: Array) -> Real:
        return log_likelihood(model, [data._replace(counts=list(counts[runs].swapaxes(0, 1)))], theta)

    is_stacked = len(data.counts) == 2 and len(set(data.length.tolist())) < len(data.length)
    chosen = _stacked_objective(model, data, counts) if is_stacked else objective
    return maximise_stack(chosen, np.tile(start, (len(counts), 1)))


def _refit(model: Model, data: Classes, counts: Array, starts: list[list[float]]) -> Array:
    """The parameters of the replicates that have a finite maximum."""
    found = _climb(model, data, counts, starts[0])
    for start in starts[1 : _RETRIES + 1]:
        failed = np.flatnonzero(~found.finite)
        if not failed.size:
            break
        again = _climb(model, data, counts[failed], start)
        better = again.finite & (again.values >= found.values[failed] - 1e-9)
        found.points[failed[better]], found.finite[failed[better]] = again.points[better], True
    points = found.points[found.finite]
    return np.asarray(points[np.isfinite(sum(model.estimates(as_columns(points)).values()))[:, 0]])


def bootstrap_parameters(
    model: Model,
    catch: Catch,
    data: Classes,
    to_classes: Callable[[Array], Array],
    starts: list[list[float]],
    replicates: int,
    seed: int,
    progress: Callable[[int, int], None] | None,
) -> Array:
    """`to_classes` turns counts like the catch's into the data's. The first start is the estimate."""
    streams = [np.random.default_rng(each) for each in np.random.SeedSequence(seed).spawn(2)]
    block = max(1, _BLOCK_CELLS // max(np.size(data.counts), catch.counts.size // 16))
    points = []
    for done in range(0, replicates, block):
        counts = to_classes(_resample(catch, min(block, replicates - done), *streams))
        points.append(_refit(model, data, counts, starts))
        if progress:
            progress(done + len(counts), replicates)
    return np.concatenate(points)
