"""Covered-codend and paired-gear models. Nothing here needs numpy: the check of a legacy run uses it too.

With retention r, the two compartments' weights are
    covered codend:  r and 1 - r
    paired gear:     r and (1 - p) / p, where the split p is the share of fish that enter the test gear
"""

import functools
import itertools
import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

from fishcore.solvers.jets import Real, exp, log_logistic
from fishcore.solvers.newton import best_start
from ttrawl._models.curves.parameters import Parameter, Quantities
from ttrawl._models.curves.trawl import INTERCEPT, L25, L50, L75, SLOPE, SR, TrawlCurve
from ttrawl._models.likelihood import Classes, LogWeights, log_likelihood, total

Split = float | Literal["estimated"]
EVEN_SPLIT = 0.5
SPLIT = Parameter("split", "share", weak_absolute_error=0.15)

# Selection ranges to start from, in SDs of length.
_ORDINARY_RANGE = 0.7
_RANGES = (0.1, 0.3, 0.8, 2.5)
_RANGES_WITH_SHAPE = (0.3, 1.0)
_NARROWEST_RANGE = 0.01  # any steeper, and the likelihood is too flat to climb
_STILL_RISING_RANGE = 1.5
# The lengths are cut into this many steps, and L50 is tried at each.
_QUICK_STEPS = 6
_THOROUGH_STEPS = 24
_TOKEN_CATCH = 1e-3  # keeps the starting split off 0 and 1 when a gear caught nothing


class TrawlParameters(NamedTuple):
    """Theta by name. Lengths are standardised by the catch's mean and SD, so all are of order one."""

    l50: Real
    log_sr: Real
    log_shape: Real  # 0 for a curve without a shape
    split_logit: Real | None  # None for a covered codend


class TrawlModel:
    """A `likelihood.Model`. Theta holds those of the `TrawlParameters` that are free, in their order."""

    def __init__(self, curve: TrawlCurve, split: Split | None, rows: Sequence[Classes]) -> None:
        """`split` is None for a covered codend. `rows` are single classes that hold fish."""
        self.curve = curve
        self._split = split
        fish = sum(sum(row.counts) for row in rows)
        self._mean = sum(row.length * sum(row.counts) for row in rows) / fish
        self._sd = math.sqrt(sum((row.length - self._mean) ** 2 * sum(row.counts) for row in rows) / fish)
        self._lengths = sorted({self._standardised(row.length) for row in rows})
        retained = [self._standardised(length) for length, (kept, _), _ in rows if kept]
        self._shortest_retained = min(retained, default=0.0)

    def _standardised(self, length: Real) -> Real:
        return (length - self._mean) / self._sd

    def parameters(self, theta: Sequence[Real]) -> TrawlParameters:
        """Name the free parameters, and fill in the fixed ones."""
        l50, log_sr, *others = theta
        log_shape = others.pop(0) if self.curve.shape else 0.0
        if self._split is None:
            split_logit = None
        elif self._split == "estimated":
            split_logit = others.pop(0)
        else:
            split_logit = math.log(self._split / (1.0 - self._split))
        return TrawlParameters(l50, log_sr, log_shape, split_logit)

    def _line(self, given: TrawlParameters) -> tuple[Real, Real]:
        """The intercept and slope of eta on standardised length."""
        eta25, eta50, eta75 = (self.curve.quartile(r, given.log_shape) for r in (0.25, 0.5, 0.75))
        slope = exp(-given.log_sr) * (eta75 - eta25)
        return eta50 - slope * given.l50, slope

    def log_weights(self, theta: Sequence[Real]) -> LogWeights:
        """ln w of the codend and the cover, or of the test gear and the control."""
        given = self.parameters(theta)
        intercept, slope = self._line(given)
        control = None if given.split_logit is None else -given.split_logit

        def weights(length: Real) -> list[Real]:
            eta = intercept + slope * self._standardised(length)
            other = self.curve.log_escaped(eta, given.log_shape) if control is None else control
            return [self.curve.log_retained(eta, given.log_shape), other]

        return weights

    def log_retention(self, theta: Sequence[Real], length: Real) -> list[Real]:
        """ln r of the one selective gear."""
        retained, _ = self.log_weights(theta)(length)
        return [retained]

    def quantities(self, theta: Sequence[Real]) -> Quantities:
        """In the data's unit of length, with a and b such that eta = a + b * length."""
        given = self.parameters(theta)
        intercept, slope = self._line(given)
        b = slope / self._sd
        values = {L50: self._mean + self._sd * given.l50, SR: self._sd * exp(given.log_sr)}
        if self.curve.shape:
            values[self.curve.shape] = exp(given.log_shape)
        if self._split == "estimated":
            values[SPLIT] = exp(log_logistic(given.split_logit))
        for parameter, r in ((L25, 0.25), (L75, 0.75)):
            values[parameter] = (self.curve.quartile(r, given.log_shape) - intercept) / b + self._mean
        return values | {INTERCEPT: intercept - b * self._mean, SLOPE: b}

    def estimates(self, point: Sequence[float]) -> dict[str, float]:
        """The quantities at one point, by name."""
        return {parameter.name: value for parameter, value in self.quantities(point).items()}

    def _start(self, data: Sequence[Classes], l50: float, sr: float, log_shape: float = 0.0) -> list[float]:
        """A start on the given curve, with the split that balances the two catches under it."""
        theta = [l50, math.log(sr)]
        if self.curve.shape:
            theta.append(log_shape)
        if self._split != "estimated":
            return theta
        weights = self.log_weights([*theta, 0.0])
        in_test = in_control = _TOKEN_CATCH
        for length, (test, control), (log_q_test, log_q_control) in data:
            log_retained, _ = weights(length)
            in_test += total(test * exp(-log_q_test))
            in_control += total(control * exp(log_retained - log_q_control))
        return [*theta, math.log(in_test / in_control)]

    def _best_placed(
        self, data: Sequence[Classes], steps: int, sr: float, log_shape: float = 0.0
    ) -> list[float]:
        """Slide a curve along the lengths, and start where its likelihood is highest."""
        last = len(self._lengths) - 1
        positions = sorted({self._lengths[step * last // steps] for step in range(steps + 1)})
        candidates = (self._start(data, l50, sr, log_shape) for l50 in positions)
        return best_start(functools.partial(log_likelihood, self, data), candidates)

    def first_start(self, data: Sequence[Classes]) -> list[float]:
        """The start that suits ordinary data."""
        return self._best_placed(data, _QUICK_STEPS, _ORDINARY_RANGE)

    def starts(self, data: Sequence[Classes]) -> list[list[float]]:
        """Starts near each place that can hold the highest point, the boundaries included."""
        spacing = min(longer - shorter for shorter, longer in itertools.pairwise(self._lengths))
        knife_edge = self._start(data, self._shortest_retained, max(spacing / 2.0, _NARROWEST_RANGE))
        still_rising = self._start(data, max(self._lengths), _STILL_RISING_RANGE)
        starts = [self._best_placed(data, _THOROUGH_STEPS, sr) for sr in _RANGES]
        starts += [knife_edge, still_rising]
        for log_shape in self.curve.log_shape_starts:
            starts += [self._best_placed(data, _THOROUGH_STEPS, sr, log_shape) for sr in _RANGES_WITH_SHAPE]
        return starts
