"""Fits one model to many resampled catches at once. This is the bootstrap's speed, not its method."""

from collections.abc import Sequence

import numpy as np

from fishcore.arrays import Floats, Indices
from fishcore.solvers.jets import Real
from fishcore.solvers.newton_stack import Maxima, StackObjective, as_columns, maximise_stack
from ttrawl._models.comparison import binomial
from ttrawl._models.curves.parameters import essential
from ttrawl._models.likelihood import Classes, Model, log_likelihood, total
from ttrawl._models.search import Search

_RETRIES = 4  # a replicate with no peak near the estimate tries this many of the search's own starts
_LOGLIK_TIE = 1e-9  # a peak this little below an asymptote is level with it, but for rounding


def refit(found: Search, data: Classes, counts: Floats) -> tuple[Floats, Indices]:
    """Fit `counts`, runs x compartments x classes, in place of the data's.

    Returns runs x parameters, and the numbers of those runs: the ones that have a finite maximum.
    """
    model = found.model
    ends = _climb(model, data, counts, found.best.point)
    for start in found.starts[:_RETRIES]:
        failed = np.flatnonzero(~ends.finite)
        if not failed.size:
            break
        again = _climb(model, data, counts[failed], start)
        is_better = again.finite & (again.values >= ends.values[failed] - _LOGLIK_TIE)
        ends.points[failed[is_better]] = again.points[is_better]
        ends.finite[failed[is_better]] = True
    points = ends.points[ends.finite]
    has_estimates = np.isfinite(sum(essential(model.quantities(as_columns(points))))).ravel()
    return points[has_estimates], np.flatnonzero(ends.finite)[has_estimates]


def _climb(model: Model, data: Classes, counts: Floats, start: Sequence[float]) -> Maxima:
    has_two_compartments = len(data.counts) == 2
    repeats_lengths = len(set(data.length.tolist())) < len(data.length)
    if has_two_compartments and repeats_lengths:
        objective = _objective_by_length(model, data, counts)
    else:
        objective = _objective_by_row(model, data, counts)
    return maximise_stack(objective, np.tile(start, (len(counts), 1)))


def _objective_by_row(model: Model, data: Classes, counts: Floats) -> StackObjective:
    def objective(theta: Sequence[Real], runs: Indices) -> Real:
        by_compartment = list(counts[runs].swapaxes(0, 1))
        return log_likelihood(model, [data._replace(counts=by_compartment)], theta)

    return objective


def _objective_by_length(model: Model, data: Classes, counts: Floats) -> StackObjective:
    """The same for two compartments, with the model's derivatives taken once a length, not once a row."""
    order = np.argsort(data.length)
    lengths, first_rows, repeats = np.unique(data.length[order], return_index=True, return_counts=True)
    log_q_first, log_q_second = data.log_fractions
    offsets = (log_q_first - log_q_second)[order]
    in_first, in_both = counts[:, 0, order], counts.sum(axis=1)[:, order]

    def objective(theta: Sequence[Real], runs: Indices) -> Real:
        first, second = model.log_weights(theta)(lengths)
        log_odds = first - second
        row_log_odds = np.repeat(log_odds.value, repeats, axis=1) + offsets
        by_row = binomial.terms(row_log_odds, in_first[runs], in_both[runs])
        by_length = [np.add.reduceat(terms, first_rows, axis=1) for terms in by_row]
        return log_odds.chain(*by_length).map(total)

    return objective
