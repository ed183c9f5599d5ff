"""Estimates each mixture's composition, with its bootstrap."""

import dataclasses
import re
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from fishcore.arrays import Array
from fishcore.errors import InputError, counted, listed, quoted
from fishcore.solvers.resampling import percentile_interval
from hisea._models.estimate import five_estimates, inverses, relative_likelihoods, standard_deviations
from hisea._models.evidence import Evidence, blocks, group_rows, resample, resample_baseline
from hisea._models.result import Fit, Mixture, by_name

MAX_MIXTURES = 10_000
MAX_KEPT_SHARES = 10_000_000
WHOLE_MIXTURE = "all"
SINGULAR = (
    "the classification matrix is singular, so the stocks cannot all be told apart: the Cook estimates do "
    "not exist, and Millar's is not unique"
)


def mixture_rows(labels: Sequence[str] | None, fish: int) -> dict[str, Array]:
    """Each mixture's fish. Whole numbers, such as years, come in order; other labels as they appear."""
    if labels is None:
        return {WHOLE_MIXTURE: np.arange(fish)}
    groups = group_rows(labels)
    if len(groups) > MAX_MIXTURES:
        raise InputError(f"{len(groups):,} mixtures are more than the limit of {MAX_MIXTURES:,}")
    numbered = all(re.fullmatch("[0-9]{1,18}", name) for name in groups)
    return {name: np.array(groups[name]) for name in (sorted(groups, key=int) if numbered else groups)}


def far_warning(fish: Sequence[str]) -> list[str]:
    return [
        f"{len(fish)} mixed fish {'is' if len(fish) == 1 else 'are'} far from every stock "
        f"({listed([*fish])}): "
        "look for typing errors, other units, or a stock that the baseline lacks"
    ] * bool(fish)


def _replicates(
    evidence: Evidence,
    groups: Mapping[str, Array],
    count: int,
    seed: int,
    progress: Callable[[int, int], None],
) -> Array:
    """Mixtures x replicates x estimators x stocks. The mixtures share each resampled baseline."""
    if len(groups) * count * len(evidence.names) > MAX_KEPT_SHARES:
        raise InputError(
            f"mixtures times replicates times stocks is more than the limit of {MAX_KEPT_SHARES:,}"
        )
    rng = np.random.default_rng(seed)
    result = np.empty((len(groups), count, 5, len(evidence.names)))
    for block in blocks(evidence, count):
        scores = evidence.score(resample_baseline(evidence, rng, len(block)))
        likelihoods = relative_likelihoods(scores.mixture)
        for kept, rows in zip(result, groups.values()):
            weights = resample(rng, len(block), len(rows))
            estimates = five_estimates(scores.matrices, likelihoods[:, :, rows], weights)
            kept[block] = np.where(scores.failed[:, None, None], np.nan, estimates)
        progress(block.stop, count)
    return result


def _with_bootstrap(mixture: Mixture, replicates: Array, evidence: Evidence) -> Mixture:
    exists: Array = np.asarray(np.isfinite(replicates).all(axis=2))
    errors, lower, upper = tables = np.full((3, *replicates.shape[1:]), np.nan)
    for index, shares in enumerate(mixture.estimates.values()):
        usable = replicates[exists[:, index], index]
        if len(usable) > 1 and np.isfinite([*shares.values()]).all():
            tables[:, index] = usable.std(axis=0, ddof=1), *percentile_interval(usable)
    expected = exists if evidence.sizes else exists[:, [0, -1]]
    return dataclasses.replace(
        mixture,
        boot_se=by_name(errors, evidence.names),
        boot_lower=by_name(lower, evidence.names),
        boot_upper=by_name(upper, evidence.names),
        boot_replicates=len(replicates),
        boot_failed=int((~expected.all(axis=1)).sum()),
    )


def _mixture(name: str, rows: Array, matrices: Array, log_likelihoods: Array, evidence: Evidence) -> Mixture:
    likelihoods = relative_likelihoods(log_likelihoods[:, :, rows])
    estimates = five_estimates(matrices, likelihoods, np.ones((1, len(rows))))[0]
    deviations = standard_deviations(matrices[0], evidence.sizes, likelihoods[0], estimates)
    joint = likelihoods[0].T * estimates[-1]
    return Mixture(
        name,
        len(rows),
        by_name(estimates, evidence.names),
        by_name(deviations, evidence.names),
        rows,
        joint / joint.sum(axis=1, keepdims=True),
        likelihoods[0].argmax(axis=0),
    )


def analyse(
    evidence: Evidence,
    groups: Mapping[str, Array],
    bootstrap: int,
    seed: int,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> Fit:
    scores = evidence.score()
    mixtures = [
        _mixture(name, rows, scores.matrices, scores.mixture, evidence) for name, rows in groups.items()
    ]
    warnings = evidence.warnings()
    if evidence.sizes and np.isnan(inverses(scores.matrices)).any():
        warnings.append(SINGULAR)
    if len(mixtures) > 1 and (alone := [quoted(each.name) for each in mixtures if each.fish == 1]):
        warnings.append(f"{counted(len(alone), 'mixture')} of only one fish: {listed(alone)}")
    if bootstrap:
        replicates = _replicates(evidence, groups, bootstrap, seed, progress)
        mixtures = [_with_bootstrap(mixture, each, evidence) for mixture, each in zip(mixtures, replicates)]
        if failed := mixtures[0].boot_failed:
            warnings.append(
                f"{failed} of {bootstrap} bootstrap replicates had a singular covariance or classification "
                "matrix; each interval uses the replicates in which its estimate exists"
            )
    return Fit(evidence.names, scores.matrices[0], tuple(mixtures), tuple(warnings))
