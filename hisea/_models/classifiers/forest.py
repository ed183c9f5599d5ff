"""scikit-learn's random forest, with its votes turned into likelihoods.

Votes are not probabilities, and maximum likelihood would be biased if it took them as such. So a stock's
log-likelihood is a ln(votes) + b, with one slope a and an offset b for each stock, fitted to the
out-of-bag votes with every stock weighted alike. This is bias-corrected temperature scaling.
"""

import copy
from collections.abc import Sequence

import numpy as np

from fishcore.advice import option
from fishcore.arrays import Floats
from fishcore.errors import InputError
from fishcore.extras import missing_extra
from hisea._models.baseline import Baseline
from hisea._models.classifiers.base import Classifier, Work
from hisea._models.classifiers.shrinkage import Shrinkage

TREES = 500
_SEED = 1  # the same baseline always grows the same forest
_LARGEST_VALUE = 1e30  # scikit-learn works in single precision
_SPARE_VOTES = 0.01  # added to each stock's share of the votes, so that no stock is impossible
_PRIOR_WEIGHT = 1.0  # draws the slope towards 1, and keeps it finite when every fish is sorted correctly
_LEAST_SLOPE = 0.1  # where the forest learns nothing, the votes must still not count against a stock
_MOST_STEPS, _LONGEST_STEP, _TOLERANCE = 50, 1.0, 1e-8


class _Trees:
    """The forest itself. Its scores are the logarithms of the shares of the votes, as stocks x fish."""

    def __init__(self, baseline: Baseline) -> None:
        try:
            from sklearn.ensemble import RandomForestClassifier
        except ImportError:
            needs = missing_extra("", "scikit-learn", "forest")
            raise InputError(option("--classifier", "forest") + needs) from None
        self._forest = RandomForestClassifier(TREES, oob_score=True, random_state=_SEED)
        self._forest.fit(baseline.points.T, baseline.origin)
        self.out_of_bag: Floats = np.log(self._forest.oob_decision_function_.T + _SPARE_VOTES)
        self._points: Floats = baseline.points[:, :0]
        self._scores: Floats = self.out_of_bag[:, :0]

    def scores(self, points: Floats) -> Floats:
        """A bootstrap asks about the same fish again and again, so the last answer is kept."""
        if not points.size:
            return self.out_of_bag[:, :0]
        if not np.array_equal(points, self._points):
            votes = self._forest.predict_proba(np.clip(points.T, -_LARGEST_VALUE, _LARGEST_VALUE))
            self._points, self._scores = points, np.log(votes.T + _SPARE_VOTES)
        return self._scores


def _scaled(scores: Floats, scaling: Floats) -> Floats:
    """Runs x stocks x fish. `scaling` is runs x (the slope, then each stock's offset)."""
    return np.asarray(scaling[:, :1, None] * scores + scaling[:, 1:, None])


def fit_scaling(scores: Floats, baseline: Baseline, frequencies: Floats) -> Floats:
    """Each run's slope and offsets, by Newton's method on the multinomial likelihood."""
    sizes, stocks = np.array(baseline.sizes), np.arange(len(baseline.sizes))
    weights = (frequencies * (sizes.mean() / sizes)[baseline.origin])[:, None]
    is_own = stocks[:, None] == baseline.origin
    prior = np.append(1.0, np.log(sizes.mean() / sizes))  # a large stock gets votes for its size alone
    scaling = np.tile(prior, (len(frequencies), 1))
    for _ in range(_MOST_STEPS):
        chances = np.exp(_scaled(scores, scaling))
        chances /= chances.sum(axis=1, keepdims=True)
        errors, expected = weights * (is_own - chances), weights * chances
        centred = scores - (chances * scores).sum(axis=1, keepdims=True)
        gradient = np.column_stack([(errors * scores).sum(axis=(1, 2)), errors.sum(axis=2)])
        information = np.empty((len(scaling), len(prior), len(prior)))
        information[:, 0, 0] = (expected * centred**2).sum(axis=(1, 2))
        information[:, 0, 1:] = information[:, 1:, 0] = (expected * centred).sum(axis=2)
        information[:, 1:, 1:] = -expected @ chances.swapaxes(1, 2)
        information[:, stocks + 1, stocks + 1] += expected.sum(axis=2)
        information += _PRIOR_WEIGHT * np.eye(len(prior))
        gradient -= _PRIOR_WEIGHT * (scaling - prior)
        step = np.linalg.solve(information, gradient[:, :, None])[:, :, 0]
        scaling += step / np.maximum(np.abs(step).max(axis=1, keepdims=True) / _LONGEST_STEP, 1.0)
        if np.abs(step).max() < _TOLERANCE:
            break
    scaling[:, 0] = np.maximum(scaling[:, 0], _LEAST_SLOPE)
    return scaling


class Forest(Classifier):
    """Out-of-bag votes stand in for leave-one-out. Distances, which a forest lacks, are `Shrinkage`'s."""

    name = "forest"
    title = "random forest"
    needs_whitening = False
    is_normal = False

    def __init__(self, baseline: Baseline) -> None:
        super().__init__(baseline)
        self._normal = Shrinkage(baseline)
        self.singular, self.df = np.zeros_like(self._normal.singular), self._normal.df
        self._trees = _Trees(baseline)
        self._scaling = fit_scaling(self._trees.out_of_bag, baseline, self.frequencies)

    def resampled(self, frequencies: Floats) -> "Forest":
        """The trees stay as they are, and the scaling is refitted to the resampled out-of-bag votes."""
        other = copy.copy(self)
        other.frequencies = frequencies
        other._scaling = fit_scaling(self._trees.out_of_bag, self.baseline, frequencies)
        return other

    @classmethod
    def work(cls, stocks: int, variables: int, known: int, mixed: int) -> Work:
        """Growing the trees is not counted, since it is done once."""
        return Work(refit=known * stocks * (300 + 4 * stocks) + 10 * mixed * stocks, leave_out=0)

    def require_enough_fish(self, stocks: Sequence[str], variables: int, leave_out: bool) -> None:
        """Any baseline will do, but not resubstitution."""
        if not leave_out:
            fault = "a forest puts every fish that it was grown on in the right stock, so leave out "
            raise InputError(fault + option("--matrix", "resubstitution"))

    def distances(self, points: Floats) -> Floats:
        """Runs x stocks x fish."""
        return self._normal.distances(points)

    def whitened(self, points: Floats) -> Floats:
        """On axes where the shrunken covariance is the identity."""
        return self._normal.whitened(points)

    def log_likelihoods(self, points: Floats) -> Floats:
        """Runs x stocks x fish."""
        return _scaled(self._trees.scores(points), self._scaling)

    def held_out_log_likelihoods(self) -> Floats:
        """From the trees that were grown without each fish."""
        return _scaled(self._trees.out_of_bag, self._scaling)
