"""The bootstrap: resample each stock and each mixture, and estimate everything again."""

import dataclasses
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from fishcore.errors import InputError
from fishcore.routines.estimators import ESTIMATORS
from fishcore.solvers.resampling import percentile_interval
from hisea._models.estimators.estimate import MAXIMUM_LIKELIHOOD, RAW, five_estimates, relative_likelihoods
from hisea._models.estimators.intervals import widened
from hisea._models.evidence.base import Evidence
from hisea._models.resampling import (
    FAILURE,
    MAX_KEPT_SHARES,
    OnProgress,
    blocks,
    failure_remedy,
    resample,
    resample_baseline,
)
from hisea._models.result import Mixture, by_name

_NEED_NO_BASELINE = [RAW, MAXIMUM_LIKELIHOOD]


class Bootstrap(NamedTuple):
    """How many replicates to run, if any, and their random seed."""

    replicates: int
    seed: int


def _replicates(
    evidence: Evidence, mixtures: Sequence[Mixture], bootstrap: Bootstrap, progress: OnProgress
) -> Floats:
    """Mixtures x replicates x estimators x stocks. The mixtures share each resampled baseline."""
    count, stocks = bootstrap.replicates, len(evidence.names)
    if len(mixtures) * count * stocks > MAX_KEPT_SHARES:
        raise InputError(
            f"mixtures times replicates times stocks is more than the limit of {MAX_KEPT_SHARES:,}"
        )
    rng = np.random.default_rng(bootstrap.seed)
    replicates = np.empty((len(mixtures), count, len(ESTIMATORS), stocks))
    for block in blocks(evidence, count):
        scores = evidence.score(resample_baseline(evidence, rng, len(block)))
        likelihoods = relative_likelihoods(scores.mixture)
        for kept, mixture in zip(replicates, mixtures):
            weights = resample(rng, len(block), mixture.fish)
            estimates = five_estimates(scores.matrices, likelihoods[:, :, mixture.rows], weights)
            kept[block] = np.where(scores.failed[:, None, None], np.nan, estimates)
        progress(block.stop, count)
    return replicates


def _summarised(mixture: Mixture, replicates: Floats, evidence: Evidence) -> Mixture:
    """The mixture with the SEs and intervals of its replicates (replicates x estimators x stocks)."""
    exists = np.asarray(np.isfinite(replicates).all(axis=2))
    errors, lower, upper = np.full((3, *replicates.shape[1:]), np.nan)
    for estimator, shares in enumerate(mixture.estimates.values()):
        usable = replicates[exists[:, estimator], estimator]
        if len(usable) > 1 and np.isfinite(list(shares.values())).all():
            errors[estimator] = usable.std(axis=0, ddof=1)
            lower[estimator], upper[estimator] = percentile_interval(usable)
    estimates = np.array([[*shares.values()] for shares in mixture.estimates.values()])
    lower, upper = widened(estimates, lower, upper, mixture.fish)
    expected = exists if evidence.sizes else exists[:, _NEED_NO_BASELINE]
    return dataclasses.replace(
        mixture,
        boot_se=by_name(errors, evidence.names),
        boot_lower=by_name(lower, evidence.names),
        boot_upper=by_name(upper, evidence.names),
        lower=dict(zip(evidence.names, lower[MAXIMUM_LIKELIHOOD].tolist())),
        upper=dict(zip(evidence.names, upper[MAXIMUM_LIKELIHOOD].tolist())),
        boot_replicates=len(replicates),
        boot_failed=int((~expected.all(axis=1)).sum()),
    )


def with_bootstrap(
    evidence: Evidence, mixtures: Sequence[Mixture], bootstrap: Bootstrap, progress: OnProgress
) -> list[Mixture]:
    """The same mixtures, with standard errors and 95% percentile intervals."""
    replicates = _replicates(evidence, mixtures, bootstrap, progress)
    return [_summarised(mixture, own, evidence) for mixture, own in zip(mixtures, replicates)]


def failure_warnings(mixture: Mixture, evidence: Evidence) -> list[str]:
    """Say how many replicates lacked an estimate, if any did."""
    if not mixture.boot_failed:
        return []
    failures = f"{mixture.boot_failed} of {mixture.boot_replicates} bootstrap replicates had {FAILURE}"
    remedy = failure_remedy(evidence, mixture.boot_failed / mixture.boot_replicates)
    return [f"{failures}; each interval uses the replicates in which its estimate exists{remedy}"]
