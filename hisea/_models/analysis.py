"""A composition analysis from start to end: score the fish, estimate each mixture, check, bootstrap."""

import dataclasses
from collections.abc import Mapping

import numpy as np

from fishcore.arrays import Indices
from hisea._models.bootstrap import Bootstrap, failure_warnings, with_bootstrap
from hisea._models.checks.misfit import MisfitTest, misfit_warnings
from hisea._models.checks.mixture import single_fish_warnings
from hisea._models.estimators.deviations import standard_deviations
from hisea._models.estimators.estimate import (
    MAXIMUM_LIKELIHOOD,
    five_estimates,
    inverses,
    relative_likelihoods,
)
from hisea._models.estimators.intervals import from_deviations
from hisea._models.evidence.base import Evidence, Scores
from hisea._models.evidence.discriminant import Discriminant
from hisea._models.resampling import OnProgress, no_progress
from hisea._models.result import Fit, Mixture, by_name

_SINGULAR = (
    "the classification matrix is singular, so the stocks cannot all be told apart: "
    "the Cook estimates do not exist, and Millar's is not unique"
)


def _estimate_mixture(name: str, rows: Indices, scores: Scores, evidence: Evidence) -> Mixture:
    """The composition of these rows of the mixed fish, from the scores of a single run."""
    one_run = relative_likelihoods(scores.mixture[:, :, rows])
    (estimates,) = five_estimates(scores.matrices, one_run, weights=np.ones((1, len(rows))))
    (likelihoods,), (matrix,) = one_run, scores.matrices
    deviations = standard_deviations(matrix, evidence.sizes, likelihoods, estimates)
    joint = likelihoods.T * estimates[MAXIMUM_LIKELIHOOD]  # Bayes' rule, with the shares as priors
    lower, upper = from_deviations(estimates[MAXIMUM_LIKELIHOOD], deviations[MAXIMUM_LIKELIHOOD], likelihoods)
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
    )


def analyse(
    evidence: Evidence,
    groups: Mapping[str, Indices],
    bootstrap: Bootstrap,
    progress: OnProgress = no_progress,
) -> Fit:
    """Estimate the composition of each group, which is a name and its rows of the mixed fish."""
    scores = evidence.score()
    mixtures = [_estimate_mixture(name, rows, scores, evidence) for name, rows in groups.items()]
    warnings = evidence.warnings()
    if evidence.sizes and np.isnan(inverses(scores.matrices)).any():
        warnings.append(_SINGULAR)
    warnings += single_fish_warnings(mixtures)
    if isinstance(evidence, Discriminant):
        test, outside = MisfitTest(evidence), {}
        for index, mixture in enumerate(mixtures):
            misfit, is_outside = test(mixture.rows)
            mixtures[index] = dataclasses.replace(mixture, misfit=misfit)
            if is_outside:
                outside[mixture.name] = misfit
        warnings += misfit_warnings(outside, named=len(mixtures) > 1)
    if bootstrap.replicates:
        mixtures = with_bootstrap(evidence, mixtures, bootstrap, progress)
        warnings += failure_warnings(mixtures[0], evidence)  # they come from the baseline, which all share
    (matrix,) = scores.matrices
    return Fit(evidence.names, matrix, tuple(mixtures), tuple(warnings))
