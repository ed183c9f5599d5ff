"""Tests for a stock that the baseline lacks.

The gain in log-likelihood from an extra stock is not chi-squared, and the baseline's own sampling error
inflates it. So it is compared with the gains in mixtures that are known to hold no such stock. Those are
drawn from the baseline's own fish, which keeps whatever is not normal about them.
"""

from __future__ import annotations  # so that a fit which draws nothing does not wait for numpy.random

import numpy as np

from fishcore.arrays import Floats, Indices, Mask
from hisea._models.choices import Method
from hisea._models.classifiers.linear import Linear
from hisea._models.classifiers.shrinkage import Shrinkage
from hisea._models.estimators.mixing import maximise_shares
from hisea._models.evidence.discriminant import Discriminant
from hisea._models.resampling import OnProgress, blocks, draw_mixtures, no_progress, resample_stocks
from hisea._models.result import Unsampled
from hisea._models.unsampled import fitting

SIMULATIONS = 199
_DIFFERENT_FISH = 0.55  # the share of a baseline that nearly every resample of it holds
_ROUNDING = 1e-6  # of a gain


def _with_one_spread(evidence: Discriminant) -> Discriminant:
    """The same fish under the pooled covariance, which is shrunken if resamples could not invert it."""
    baseline = evidence.baseline
    has_enough = _DIFFERENT_FISH * sum(baseline.sizes) - len(baseline.sizes) >= len(baseline.used)
    rule = Linear if evidence.classifier.needs_whitening and has_enough else Shrinkage
    return (
        evidence if type(evidence.classifier) is rule else Discriminant(evidence.measurements, Method(rule))
    )


def _ordinary_fits(pooled: Discriminant, points: Floats, weights: Floats, drawn: Floats) -> fitting.Mixtures:
    """Mixtures of these points (runs x axes x fish), for each resample of the baseline that has a fit."""
    classifier = pooled.classifier.resampled(drawn)
    assert isinstance(classifier, Linear | Shrinkage)
    whiteners, means = classifier.whiteners_and_means()
    kept = ~classifier.singular.any(axis=1)
    means = means @ whiteners.swapaxes(1, 2)
    return fitting.ordinary_fits((whiteners @ points)[kept], weights[kept], means[kept])


def _quick_gains(mixtures: fitting.Mixtures) -> Floats:
    """The test's statistic. The real mixture and the simulated ones must get just the same search."""
    return np.asarray(np.maximum(fitting.gains(mixtures, fitting.extend(mixtures, fitting.QUICK))[:, 0], 0.0))


class GainTest:
    """Some mixed fish, with the gain that an extra stock brings them."""

    def __init__(self, evidence: Discriminant, rows: Indices) -> None:
        self.pooled, self._fish = _with_one_spread(evidence), len(rows)
        points, once = self.pooled.points[None, :, rows], np.ones((1, len(rows)))
        self.mixture = _ordinary_fits(self.pooled, points, once, self.pooled.classifier.frequencies)
        self.gain = float(_quick_gains(self.mixture)[0])

    def simulate(self, rng: np.random.Generator, runs: int) -> Mask:
        """Whether each mixture without an extra stock gains as much. A run that has no fit is left out."""
        baseline = self.pooled.baseline
        counts = draw_mixtures(rng, self._fish, np.tile(self.mixture.shares, (runs, 1)), baseline.sizes)
        drawn_first = np.argsort(counts == 0, axis=1, kind="stable")[:, : (counts > 0).sum(axis=1).max()]
        points = baseline.points.T[drawn_first].swapaxes(1, 2)
        weights = np.take_along_axis(counts, drawn_first, axis=1)
        resamples = resample_stocks(rng, runs, baseline.sizes)
        return _quick_gains(_ordinary_fits(self.pooled, points, weights, resamples)) >= self.gain - _ROUNDING


@np.errstate(under="ignore")
def unsampled_stock(
    evidence: Discriminant, rows: Indices, seed: int, progress: OnProgress = no_progress
) -> Unsampled:
    """Fit and test an extra stock among these mixed fish. If some lack variables, the most alike are used."""
    part, rng = evidence.largest_part(rows), np.random.default_rng(seed)
    test = GainTest(part.evidence, part.rows)
    is_as_large: list[bool] = []
    for block in blocks(test.pooled, SIMULATIONS):
        is_as_large += test.simulate(rng, len(block)).tolist()
        progress(block.stop, SIMULATIONS)

    mixture = test.mixture
    extra = fitting.extra_likelihoods(mixture, fitting.extend(mixture, fitting.THOROUGH).means)
    likelihoods = np.concatenate([mixture.likelihoods, extra], axis=1)
    (shares,) = maximise_shares(likelihoods, mixture.weights)
    probabilities = np.full(len(rows), np.nan)
    probabilities[part.is_used] = shares[-1] * extra[0, 0] / (shares @ likelihoods[0])
    return Unsampled(
        share=float(shares[-1]),
        shares=dict(zip(evidence.names, shares[:-1].tolist())),
        p_value=(1 + sum(is_as_large)) / (1 + len(is_as_large)),
        gain=test.gain,
        simulations=len(is_as_large),
        probabilities=probabilities,
        is_shrunken=isinstance(test.pooled.classifier, Shrinkage),
    )
