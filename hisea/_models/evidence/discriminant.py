"""Likelihoods from a classifier that is fitted here, to the baseline's measurements."""

import functools
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Indices, Mask
from fishcore.errors import InputError, listed, quoted
from fishcore.routines.estimators import classification_matrices
from hisea._models.baseline import Baseline
from hisea._models.checks.baseline import overlap_warnings, variable_warnings
from hisea._models.choices import Method
from hisea._models.classifiers.base import Work
from hisea._models.classifiers.success import Success
from hisea._models.evidence.base import Scores, unknown_matrices
from hisea._models.measurements import Measurements

_MAX_LIKELIHOODS = 50_000_000  # 400 MB in each array of them
# Squares must not overflow. A fish this far out is reported anyway.
_FARTHEST_POINT = 1e130


class Part(NamedTuple):
    """Those of some mixed fish that have the same variables."""

    evidence: "Discriminant"  # on those variables alone
    rows: Indices  # the fish's positions there
    is_used: Mask  # which of the fish asked about they are


class Discriminant:
    """Evidence from measurements.

    Attributes:
        names, sizes, cells, regions: As for any `Evidence`.
        baseline: The fish of known stock, on their own axes.
        points: The mixed fish on those axes, as axes x fish. See `parts` for those that lack variables.
        classifier: The rule fitted to the whole baseline.
    """

    def __init__(self, measurements: Measurements, method: Method) -> None:
        stocks, (baseline, mixture) = measurements.stocks, measurements.as_classified()
        self.names = stocks.names
        self.sizes: list[int] | None = stocks.sizes
        self.regions = stocks.regions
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

        lacks = np.isnan(mixture)
        self._is_complete = np.asarray(~lacks.any(axis=1))
        self._partial = [
            self._on_fewer_variables(np.array(pattern), lacks)
            for pattern in dict.fromkeys(map(tuple, lacks[~self._is_complete].tolist()))
        ]

    def _on_fewer_variables(self, pattern: Mask, lacks: Mask) -> tuple[Mask, "Discriminant"]:
        """The mixed fish that lack just these variables, and the classifier fitted without them."""
        is_member = np.asarray((lacks == pattern).all(axis=1))
        data = self.measurements._replace(mixed=self.measurements.mixed[is_member])
        try:
            return is_member, Discriminant(data.with_columns(np.flatnonzero(~pattern).tolist()), self.method)
        except InputError:
            names = listed(
                [quoted(name) for name, is_lacking in zip(data.variables, pattern) if not is_lacking]
            )
            raise InputError(f"some mixed fish have only {names}, by which no stock can be told") from None

    def parts(self, rows: Indices) -> list[Part]:
        """These mixed fish, by the variables that they have. The complete ones come first."""
        parts = [Part(self, rows[self._is_complete[rows]], self._is_complete[rows])]
        for is_member, evidence in self._partial:
            is_used = is_member[rows]
            parts.append(Part(evidence, np.cumsum(is_member)[rows[is_used]] - 1, is_used))
        return [part for part in parts if len(part.rows)]

    def largest_part(self, rows: Indices) -> Part:
        """For a test that needs fish with the same variables."""
        return max(self.parts(rows), key=lambda part: len(part.rows))

    def score(self, frequencies: Floats | None = None, has_matrix: bool = True) -> Scores:
        """Classify both samples, refitting the rule to each resample of the baseline (runs x fish)."""
        classifier = self.classifier if frequencies is None else self.classifier.resampled(frequencies)
        known, matrices = np.empty((1, len(self.names), 0)), unknown_matrices(len(self.names))
        if has_matrix:
            if frequencies is None and self.method.leaves_out:
                known = self.held_out_log_likelihoods[None]
            else:
                known = classifier.baseline_log_likelihoods(self.method.leaves_out)
            assigned = known.argmax(axis=1)
            matrices = classification_matrices(assigned, classifier.frequencies, self.baseline.sizes)
        mixture, partial = classifier.log_likelihoods(self.points), []
        for is_member, evidence in self._partial:
            own = evidence.score(frequencies, has_matrix)
            mixture[:, :, is_member] = own.mixture
            partial.append((is_member, own.matrices))
        return Scores(matrices, known, mixture, np.asarray(classifier.singular.any(axis=1)), tuple(partial))

    def work(self) -> Work:
        """Of scoring one resample."""
        variables, mixed = self.points.shape
        own = self.classifier.work(len(self.names), variables, len(self.baseline.origin), mixed)
        return Work._make(map(sum, zip(own, *(evidence.work() for _, evidence in self._partial))))

    def whitened_baseline(self) -> Baseline | None:
        """On axes where the plain pooled covariance is the identity; None if there are too few fish."""
        baseline = self.baseline
        if not self.classifier.needs_whitening:
            baseline = Baseline(self.measurements.as_classified()[0], baseline.sizes)
        return baseline if len(baseline.used) < baseline.df or not baseline.collinear else None

    @functools.cached_property
    def held_out_log_likelihoods(self) -> Floats:
        """Stocks x baseline fish, each by the rule fitted without it."""
        return np.asarray(self.classifier.held_out_log_likelihoods()[0])

    def held_out(self) -> Success:
        """Where that sends the fish."""
        return Success.of(self.baseline.origin, self.held_out_log_likelihoods.argmax(axis=0))

    def warnings(self) -> list[str]:
        """Variables that add nothing, and stocks that leave-one-out cannot tell apart."""
        return [
            *variable_warnings(self.baseline, [*map(quoted, self.measurements.variables)]),
            *overlap_warnings(self.names, self.baseline.sizes, self.held_out_log_likelihoods, self.regions),
        ]
