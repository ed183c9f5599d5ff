"""Likelihoods from the user's own classifier."""

import numpy as np

from fishcore.arrays import Floats
from fishcore.routines.estimators import classification_matrices
from hisea._models.checks.baseline import overlap_warnings
from hisea._models.classifiers.base import Work
from hisea._models.evidence.base import Scores, unknown_matrices
from hisea._models.stocks import Regions


class GivenLikelihoods:
    """Evidence from log-likelihoods, as stocks x fish, with the baseline's fish in stock order.

    Without a baseline, `sizes` is None and `baseline` has no fish.
    """

    def __init__(
        self, names: tuple[str, ...], mixture: Floats, baseline: Floats, sizes: list[int] | None
    ) -> None:
        self.names = names
        self.sizes = sizes
        self.cells = mixture.size + baseline.size + len(names) ** 2
        self.regions: Regions | None = None
        self._mixture = mixture
        self._baseline = baseline

    def score(self, frequencies: Floats | None = None, has_matrix: bool = True) -> Scores:
        """The classifier cannot be refitted, so resampling the baseline changes only the matrices."""
        baseline, mixture = self._baseline[None], self._mixture[None]
        if self.sizes is None or not has_matrix:
            matrices = unknown_matrices(len(self.names))
        else:
            drawn = np.ones((1, sum(self.sizes))) if frequencies is None else frequencies
            matrices = classification_matrices(baseline.argmax(axis=1), drawn, self.sizes)
        return Scores(matrices, baseline, mixture, failed=np.zeros(1, bool))

    def work(self) -> Work:
        """Only the baseline's fish are counted again."""
        return Work(refit=0, leave_out=10 * self._baseline.size)

    def warnings(self) -> list[str]:
        """Stocks that the classifier cannot tell apart."""
        if self.sizes is None:
            return []
        return overlap_warnings(self.names, self.sizes, self._baseline)
