"""What every classifier provides."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import ClassVar, NamedTuple

import numpy as np

from fishcore.arrays import Floats, Mask
from hisea._models.baseline import Baseline

SECOND = 10**9  # about as much work as a laptop does in a second


class Work(NamedTuple):
    """A rough count of the arithmetic in one run, by which the size of a job is judged."""

    refit: int  # fitting the rule, and scoring the mixed fish
    leave_out: int  # scoring each baseline fish without it


class Classifier(ABC):
    """A rule for each run, fitted to that run's resample of the baseline.

    `frequencies` (runs x fish) says how often each run drew each baseline fish. Without it there is one
    run, with every fish once. Points are axes x fish, as `Baseline.project` gives them.
    """

    name: ClassVar[str]  # as typed after --classifier
    title: ClassVar[str]  # as the summary describes it
    needs_whitening: ClassVar[bool] = True  # see `Baseline`
    is_normal: ClassVar[bool] = True  # whether it takes the stocks to be normal, so that skew matters

    singular: Mask  # runs x stocks: where a covariance matrix has no inverse
    df: Floats  # runs x stocks: the degrees of freedom of each covariance matrix

    def __init__(self, baseline: Baseline, frequencies: Floats | None = None) -> None:
        self.baseline = baseline
        self.frequencies = np.ones((1, len(baseline.origin))) if frequencies is None else frequencies

    def resampled(self, frequencies: Floats) -> "Classifier":
        """The rule refitted to each resample of the baseline."""
        return type(self)(self.baseline, frequencies)

    @classmethod
    @abstractmethod
    def work(cls, stocks: int, variables: int, known: int, mixed: int) -> Work:
        """For a baseline of `known` fish and a mixture of `mixed`."""

    @abstractmethod
    def require_enough_fish(self, stocks: Sequence[str], variables: int, leave_out: bool) -> None:
        """Raise InputError, with a remedy, if the baseline is too small. `variables` counts those given."""

    @abstractmethod
    def distances(self, points: Floats) -> Floats:
        """Squared Mahalanobis distances to each stock's mean, as runs x stocks x fish."""

    @abstractmethod
    def log_likelihoods(self, points: Floats) -> Floats:
        """Runs x stocks x fish, apart from a constant for each fish."""

    @abstractmethod
    def held_out_log_likelihoods(self) -> Floats:
        """The same for each baseline fish, by the rule refitted without any copy of that fish."""

    def whitened(self, points: Floats) -> Floats:
        """The points on axes where the rule's pooled covariance is the identity."""
        return points

    def baseline_log_likelihoods(self, leave_out: bool) -> Floats:
        """Runs x stocks x baseline fish, by leave-one-out or by resubstitution."""
        if leave_out:
            return self.held_out_log_likelihoods()
        return self.log_likelihoods(self.baseline.points)
