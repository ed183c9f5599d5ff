"""Each stock's own spread, drawn towards the pooled one, for stocks too small for qda."""

import math

import numpy as np

from fishcore.arrays import Floats
from hisea._models.classifiers.base import Work
from hisea._models.classifiers.shrunk import Rules, ShrunkClassifier, quadratic_forms


class Predictive(ShrunkClassifier):
    """The posterior predictive density, under a flat prior on the mean and an inverse Wishart with mean S*.

    For n fish and d variables it is a multivariate t with v = n + d + 2 degrees of freedom, and the scale
    A (n + 1) / (n v), where A = W + (d + 1) S*.
    """

    name = "predictive"
    title = "predictive discriminant"

    @classmethod
    def work(cls, stocks: int, variables: int, known: int, mixed: int) -> Work:
        """Each fit factors a matrix for each stock."""
        return cls._work(stocks, variables, known, mixed, matrices=stocks)

    def _df(self, counts: Floats) -> Floats:
        """Those of A."""
        return counts + 2 * len(self.baseline.used) + 1

    def _score(self, rules: Rules, points: Floats) -> tuple[Floats, Floats]:
        d = points.shape[2]
        log_likelihoods, distances = np.empty((2, *rules.counts.shape, points.shape[1]))
        prior = (d + 1) * rules.covariance
        for stock, (scatter, n) in enumerate(zip(rules.scatters, rules.counts.T)):
            spread = prior + (scatter - rules.loss if stock == rules.stock else scatter)
            leverages, log_determinant = quadratic_forms(spread, points - rules.means[:, stock, None])
            v = n + d + 2
            log_gammas = np.array(
                [math.lgamma((each + d) / 2) - math.lgamma(each / 2) for each in v.tolist()]
            )
            level = log_gammas - 0.5 * (d * np.log1p(1.0 / n) + log_determinant)
            fall = (v + d)[:, None] / 2 * np.log1p(leverages * (n / (n + 1))[:, None])
            log_likelihoods[:, stock], distances[:, stock] = (
                level[:, None] - fall,
                leverages * self._df(n)[:, None],
            )
        return log_likelihoods, distances
