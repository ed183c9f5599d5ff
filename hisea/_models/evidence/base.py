"""What the estimators need to know about the fish, whichever classifier it comes from."""

from typing import NamedTuple, Protocol

import numpy as np

from fishcore.arrays import Floats, Indices, Mask
from hisea._models.classifiers.base import Work
from hisea._models.stocks import Regions


class Scores(NamedTuple):
    """What each run's classifier makes of the fish. A part that all runs share has just one run."""

    matrices: Floats  # runs x assigned stocks x true stocks; NaN if there is no baseline
    baseline: Floats  # log-likelihoods, as runs x stocks x baseline fish
    mixture: Floats  # log-likelihoods, as runs x stocks x mixed fish
    failed: Mask  # the runs whose covariance is singular
    partial: tuple[tuple[Mask, Floats], ...] = ()  # mixed fish that lack the same variables; their matrices

    def matrices_for(self, rows: Indices, weights: Floats) -> Floats:
        """The matrices for a mixture of these rows, each counted `weights` (runs x rows) times.

        Fish that lack variables are sorted less well, so their own matrices count in proportion.
        """
        matrices = self.matrices
        for is_member, own in self.partial:
            share = weights @ is_member[rows] / weights.sum(axis=1)
            matrices = matrices + share[:, None, None] * (own - self.matrices)
        return matrices


def unknown_matrices(stocks: int) -> Floats:
    """For scores without a classification matrix."""
    return np.full((1, stocks, stocks), np.nan)


class Evidence(Protocol):
    """A source of likelihoods."""

    names: tuple[str, ...]  # the stocks
    sizes: list[int] | None  # their baseline fish, if there is a baseline
    cells: int  # the size of a run's largest array
    regions: Regions | None

    def score(self, frequencies: Floats | None = None, has_matrix: bool = True) -> Scores:
        """The scores for each resample of the baseline (runs x fish), or for the baseline as it is.

        Without `has_matrix`, the baseline's own fish need not be scored.
        """

    def work(self) -> Work:
        """Of scoring one resample."""

    def warnings(self) -> list[str]:
        """What is doubtful about the baseline."""
