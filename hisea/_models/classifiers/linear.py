"""The linear discriminant: normal stocks with one covariance matrix."""

from collections.abc import Sequence

import numpy as np

from fishcore.advice import remedy
from fishcore.arrays import Floats
from fishcore.errors import InputError, counted
from hisea._models.classifiers.base import Work
from hisea._models.classifiers.normal import Metric, Moments, NormalClassifier, metric_of


class Linear(NormalClassifier):
    """For N fish of K stocks, the pooled covariance is S = (W_1 + ... + W_K) / (N - K)."""

    name = "lda"
    title = "linear discriminant"

    def _stock_metrics(self, moments: list[Moments]) -> list[Metric]:
        scatter = np.sum([stock.scatter for stock in moments], axis=0)
        pooled = metric_of(scatter, df=self._counts.sum(axis=1) - len(moments))
        return [pooled for _ in moments]

    def require_enough_fish(self, stocks: Sequence[str], variables: int, leave_out: bool) -> None:
        """The pooled covariance needs a degree of freedom for each axis, and one for a fish left out."""
        fish, axes = sum(self.baseline.sizes), len(self.baseline.used)
        needed_df = axes + 1 if leave_out else axes
        if fish - len(stocks) < needed_df:
            sample, width = f"{fish} baseline fish of {len(stocks)} stocks", counted(variables, "variable")
            fault = f"{sample} are too few for a linear discriminant with {width}"
            raise InputError(f"{fault}; use fewer variables, or " + remedy("--classifier", "shrinkage"))

    @classmethod
    def work(cls, stocks: int, variables: int, known: int, mixed: int) -> Work:
        """One matrix is factored."""
        return cls._work(stocks, variables, known, mixed, matrices=1)

    def whiteners_and_means(self) -> tuple[Floats, Floats]:
        """Each run's A, with A'A = inverse(S), and its means as stocks x axes."""
        pooled = self._metrics[0]
        return pooled.whitener * np.sqrt(pooled.df)[:, None, None], self._means.swapaxes(1, 2)

    def log_likelihoods(self, points: Floats) -> Floats:
        """-(x - m)' inverse(S) (x - m) / 2, as runs x stocks x fish."""
        return -0.5 * self.df[:, :, None] * self._leverages(points)

    def held_out_log_likelihoods(self) -> Floats:
        """Leaving a fish out shrinks the pooled scatter, so its distance to every stock grows.

        Its leverage in stock k gains c s g^2 / (1 - c s h), in the terms of `Removal`, where
        g = (x - m_k)' inverse(W) (x - m_own) follows from three leverages by the law of cosines.
        """
        origin = self.baseline.origin
        leverages = self._leverages(self.baseline.points)
        removal = self._removal(leverages)
        between_means = self._leverages(self._means)[:, :, origin]
        overlap = (leverages + removal.leverage[:, None] - between_means) / 2.0
        leverages += (removal.weight / removal.determinant_ratio)[:, None] * overlap * overlap
        leverages[:, origin, np.arange(len(origin))] = removal.new_leverage
        return -0.5 * removal.new_df[:, None] * leverages
