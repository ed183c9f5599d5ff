"""The linear discriminant with a shrunken covariance, for many variables or few fish."""

import numpy as np

from fishcore.arrays import Floats
from hisea._models.classifiers.base import Work
from hisea._models.classifiers.shrunk import Rules, ShrunkClassifier, quadratic_forms


class Shrinkage(ShrunkClassifier):
    """Normal stocks, all with the covariance S*."""

    name = "shrinkage"
    title = "linear discriminant with shrinkage"

    @classmethod
    def work(cls, stocks: int, variables: int, known: int, mixed: int) -> Work:
        """One matrix is factored for each fit."""
        return cls._work(stocks, variables, known, mixed, matrices=1)

    def whiteners_and_means(self) -> tuple[Floats, Floats]:
        """Each run's A, with A'A = inverse(S*), and its means as stocks x axes."""
        covariances = np.concatenate([rule.covariance for rule in self._rules])
        means = np.concatenate([rule.means for rule in self._rules])
        return np.asarray(np.linalg.inv(np.linalg.cholesky(covariances)), float), means

    def _df(self, counts: Floats) -> Floats:
        """Shrinking counts for about as much as a further fish for each variable."""
        return np.full(len(counts), counts.sum() - len(counts) + len(self.baseline.used))

    def _score(self, rules: Rules, points: Floats) -> tuple[Floats, Floats]:
        offsets = points[:, None] - rules.means[:, :, None]  # fits x stocks x fish x variables
        fits, stocks, fish, variables = offsets.shape
        distances, _ = quadratic_forms(rules.covariance, offsets.reshape(fits, stocks * fish, variables))
        distances = distances.reshape(fits, stocks, fish)
        return -0.5 * distances, distances
