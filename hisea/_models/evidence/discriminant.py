"""Likelihoods from a classifier that is fitted here, to the baseline's measurements."""

import functools

import numpy as np

from fishcore.arrays import Floats
from fishcore.errors import InputError, quoted
from fishcore.routines.estimators import classification_matrices
from hisea._models.baseline import Baseline
from hisea._models.checks.baseline import overlap_warnings, variable_warnings
from hisea._models.choices import Method
from hisea._models.classifiers.success import Success
from hisea._models.evidence.base import Scores
from hisea._models.measurements import Measurements

_MAX_LIKELIHOODS = 50_000_000  # 400 MB in each array of them
# Squares must not overflow. A fish this far out is reported anyway.
_FARTHEST_POINT = 1e130


class Discriminant:
    """Evidence from measurements.

    Attributes:
        names, sizes, cells: As for any `Evidence`.
        baseline: The fish of known stock, on their own axes.
        points: The mixed fish on those axes, as axes x fish.
        classifier: The rule fitted to the whole baseline.
    """

    def __init__(self, measurements: Measurements, method: Method) -> None:
        stocks, (baseline, mixture) = measurements.stocks, measurements.as_classified()
        self.names = stocks.names
        self.sizes: list[int] | None = stocks.sizes
        self.measurements, self.method = measurements, method

        fish, stock_count = len(baseline) + len(mixture), len(stocks.names)
        if fish * stock_count > _MAX_LIKELIHOODS:
            raise InputError(f"fish times stocks is more than the limit of {_MAX_LIKELIHOODS:,}")
        width = max(stock_count, baseline.shape[1])
        self.cells = max(fish * width, stock_count * width**2)

        with np.errstate(all="ignore"):
            self.baseline = Baseline(baseline, stocks.sizes, method.classifier.needs_whitening)
            points = np.nan_to_num(self.baseline.project(mixture))
            self.points: Floats = np.clip(points, -_FARTHEST_POINT, _FARTHEST_POINT)
        self.classifier = method.classifier(self.baseline)
        self.classifier.require_enough_fish(self.names, baseline.shape[1], method.leaves_out)

    def score(self, frequencies: Floats | None = None) -> Scores:
        """Classify both samples, refitting the rule to each resample of the baseline (runs x fish)."""
        if frequencies is None:
            classifier = self.classifier
        else:
            classifier = self.method.classifier(self.baseline, frequencies)
        if frequencies is None and self.method.leaves_out:
            known = self.held_out_log_likelihoods[None]
        else:
            known = classifier.baseline_log_likelihoods(self.method.leaves_out)
        matrices = classification_matrices(known.argmax(axis=1), classifier.frequencies, self.baseline.sizes)
        failed = np.asarray(classifier.singular.any(axis=1))
        return Scores(matrices, known, classifier.log_likelihoods(self.points), failed)

    @functools.cached_property
    def held_out_log_likelihoods(self) -> Floats:
        """Stocks x baseline fish, each by the rule fitted without it."""
        return np.asarray(self.classifier.held_out_log_likelihoods()[0])

    def held_out(self) -> Success:
        """Where that sends the fish."""
        stocks = len(self.names)
        cells = self.held_out_log_likelihoods.argmax(axis=0) * stocks + self.baseline.origin
        return Success(np.bincount(cells, minlength=stocks * stocks).reshape(stocks, stocks).astype(float))

    def warnings(self) -> list[str]:
        """Variables that add nothing, and stocks that leave-one-out cannot tell apart."""
        return [
            *variable_warnings(self.baseline, [*map(quoted, self.measurements.variables)]),
            *overlap_warnings(self.names, self.baseline.sizes, self.held_out_log_likelihoods),
        ]
