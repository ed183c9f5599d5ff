"""A composition analysis from start to end: score the fish, estimate each mixture, check, bootstrap."""

import dataclasses
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Indices
from hisea._models.bootstrap import Bootstrap, with_bootstrap
from hisea._models.budget import TOO_LARGE, default_bootstrap
from hisea._models.checks.assumptions import assumption_warnings
from hisea._models.checks.misfit import measure_misfits, misfit_warnings
from hisea._models.checks.mixture import far_fish, far_fish_warnings, single_fish_warnings
from hisea._models.checks.places import Places
from hisea._models.checks.unsampled import shape_warnings, unsampled_warnings
from hisea._models.estimators.deviations import standard_deviations
from hisea._models.estimators.estimate import (
    MAXIMUM_LIKELIHOOD,
    five_estimates,
    inverses,
    relative_likelihoods,
)
from hisea._models.estimators.intervals import from_deviations
from hisea._models.estimators.regions import regional_shares
from hisea._models.evidence.base import Evidence, Scores
from hisea._models.evidence.discriminant import Discriminant
from hisea._models.resampling import OnProgress, no_progress
from hisea._models.result import Fit, Mixture, by_name
from hisea._models.separation.comparison import better_classifier_warnings
from hisea._models.stocks import Groups
from hisea._models.unsampled.testing import unsampled_stock

_SINGULAR = (
    "the stocks cannot all be told apart: the classification matrix is singular, "
    "so the two Cook estimates do not exist, and Millar's is not unique"
)


class FitPlan(NamedTuple):
    """What to work out, beyond the estimates."""

    replicates: int | None  # of the bootstrap; None chooses them by the size of the job
    seed: int
    unsampled: bool = False  # whether to fit and test a stock that the baseline lacks
    sharing: int = 1  # the number of such analyses that share the default bootstrap's time


def estimate_mixture(name: str, rows: Indices, scores: Scores, evidence: Evidence) -> Mixture:
    """The composition of these rows of the mixed fish, from the scores of a single run."""
    one_run = relative_likelihoods(scores.mixture[:, :, rows])
    once = np.ones((1, len(rows)))
    (likelihoods,), (matrix,) = one_run, scores.matrices_for(rows, once)
    (estimates,) = five_estimates(matrix[None], one_run, once)
    best, regions = estimates[MAXIMUM_LIKELIHOOD], evidence.regions
    deviations = standard_deviations(matrix, evidence.sizes, likelihoods, estimates)
    joint = likelihoods.T * best  # Bayes' rule, with the shares as priors
    lower, upper = from_deviations(best, deviations[MAXIMUM_LIKELIHOOD], likelihoods)
    return Mixture(
        name=name,
        fish=len(rows),
        estimates=by_name(estimates, evidence.names),
        sd=by_name(deviations, evidence.names),
        rows=rows,
        probabilities=joint / joint.sum(axis=1, keepdims=True),
        assigned=likelihoods.argmax(axis=0),
        lower=dict(zip(evidence.names, lower.tolist())),
        upper=dict(zip(evidence.names, upper.tolist())),
        groups=regional_shares(regions, evidence.names, best, likelihoods) if regions else None,
    )


def _checked_against_baseline(
    evidence: Discriminant, mixtures: list[Mixture], plan: FitPlan, progress: OnProgress
) -> tuple[list[Mixture], list[str]]:
    """The mixtures with their misfits and any unsampled stock, and the warnings about those."""
    checked, outside = [], {}
    doubts = shape_warnings(evidence) if plan.unsampled else []
    misfits = measure_misfits(evidence, [mixture.rows for mixture in mixtures])
    for mixture, (misfit, is_outside) in zip(mixtures, misfits):
        extra = unsampled_stock(evidence, mixture.rows, plan.seed, progress) if plan.unsampled else None
        if extra and doubts:
            extra = dataclasses.replace(extra, is_reliable=False)
        is_outside = is_outside and not (extra and extra.explains_misfit)
        checked.append(dataclasses.replace(mixture, misfit=misfit, is_outside=is_outside, unsampled=extra))
        if is_outside:
            outside[mixture.name] = misfit
    warnings = misfit_warnings(outside, named=len(mixtures) > 1, is_tested=plan.unsampled)
    return checked, [*warnings, *doubts, *unsampled_warnings(checked)]


def _with_intervals(
    evidence: Evidence, mixtures: list[Mixture], plan: FitPlan, progress: OnProgress
) -> tuple[list[Mixture], list[str]]:
    if plan.replicates is None:
        fish = sum(mixture.fish for mixture in mixtures)
        bootstrap = default_bootstrap(evidence, len(mixtures), fish, plan.seed, plan.sharing)
    else:
        bootstrap = Bootstrap(plan.replicates, plan.seed)
    if bootstrap.replicates:
        return with_bootstrap(evidence, mixtures, bootstrap, progress)
    return mixtures, [TOO_LARGE] if plan.replicates is None else []


def analyse(
    evidence: Evidence, groups: Groups, plan: FitPlan, places: Places, progress: OnProgress = no_progress
) -> Fit:
    """Estimate the composition of each group of mixed fish, with every check of the model."""
    scores = evidence.score()
    mixtures = [estimate_mixture(name, rows, scores, evidence) for name, rows in groups.items()]
    warnings = evidence.warnings()
    if evidence.sizes and np.isnan(inverses(scores.matrices)).any():
        warnings.append(_SINGULAR)
    warnings += single_fish_warnings(mixtures)
    if isinstance(evidence, Discriminant):
        faults = assumption_warnings(evidence, groups, places.known) or better_classifier_warnings(evidence)
        mixtures, misfits = _checked_against_baseline(evidence, mixtures, plan, progress)
        is_far = far_fish(evidence)
        mixtures = [dataclasses.replace(each, far_fish=int(is_far[each.rows].sum())) for each in mixtures]
        warnings = [*faults, *warnings, *misfits, *far_fish_warnings(is_far, mixtures, places)]
    mixtures, failures = _with_intervals(evidence, mixtures, plan, progress)
    (matrix,) = scores.matrices
    return Fit(evidence.names, matrix, tuple(mixtures), (*warnings, *failures), tuple(evidence.sizes or ()))
