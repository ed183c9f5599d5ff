"""Covered-codend and paired-gear models, in L50 and the selection range. Needs no numpy."""

import functools
import math
from collections.abc import Sequence

from fishcore.solvers.jets import Real, exp, log_logistic
from fishcore.solvers.newton import Maximum, best_maximum, best_start
from ttrawl._models.curves import TRAWL_CURVES
from ttrawl._models.likelihood import Classes, LogWeights, log_likelihood, total


class TrawlModel:
    """Parameters: L50 and ln SR in SDs of length, then ln delta and the split's logit where they are free."""

    def __init__(self, curve: str, split: float | str | None, rows: Sequence[Classes]) -> None:
        """`split` is None for a covered codend. `rows` are single classes that hold fish."""
        self._curve = TRAWL_CURVES[curve]
        self._has_delta = curve == "richards"
        self._split = split
        fish = sum(sum(row.counts) for row in rows)
        self._centre = sum(row.length * sum(row.counts) for row in rows) / fish
        self._scale = math.sqrt(
            sum((row.length - self._centre) ** 2 * sum(row.counts) for row in rows) / fish
        )
        self._lengths = sorted({self._standard(row.length) for row in rows})
        self._first_retained = min((self._standard(row.length) for row in rows if row.counts[0]), default=0.0)

    def _standard(self, length: Real) -> Real:
        return (length - self._centre) / self._scale

    def _line(self, theta: Sequence[Real]) -> tuple[Real, Real, Real]:
        """The intercept and slope of eta on standardised length, and ln delta."""
        log_delta = theta[2] if self._has_delta else 0.0
        low, middle, high = (self._curve.quantile(r, log_delta) for r in (0.25, 0.5, 0.75))
        slope = exp(-theta[1]) * (high - low)
        return middle - slope * theta[0], slope, log_delta

    def log_weights(self, theta: Sequence[Real]) -> LogWeights:
        intercept, slope, log_delta = self._line(theta)
        split = self._split
        log_odds = math.log(split / (1.0 - split)) if isinstance(split, float) else theta[-1]
        control = -log_odds

        def weights(length: Real) -> list[Real]:
            eta = intercept + slope * self._standard(length)
            other = self._curve.log_escaped(eta, log_delta) if split is None else control
            return [self._curve.log_retained(eta, log_delta), other]

        return weights

    def log_retention(self, theta: Sequence[Real], length: Real) -> list[Real]:
        return self.log_weights(theta)(length)[:1]

    def estimates(self, theta: Sequence[Real]) -> dict[str, Real]:
        intercept, slope, log_delta = self._line(theta)
        b = slope / self._scale
        a = intercept - b * self._centre
        values = {"l50": self._centre + self._scale * theta[0], "sr": self._scale * exp(theta[1])}
        if self._has_delta:
            values["delta"] = exp(log_delta)
        if self._split == "estimated":
            values["split"] = exp(log_logistic(theta[-1]))
        for name, r in (("l25", 0.25), ("l75", 0.75)):
            values[name] = (self._curve.quantile(r, log_delta) - intercept) / b + self._centre
        return {**values, "a": a, "b": b}

    def _start(self, data: Sequence[Classes], l50: float, sr: float, shape: list[float]) -> list[float]:
        """A start on the given curve, with the split that balances the two catches under it."""
        theta = [l50, math.log(sr), *shape]
        if self._split != "estimated":
            return theta
        weights = self.log_weights([*theta, 0.0])
        test = control = 1e-3
        for length, counts, fractions in data:
            test += total(counts[0] * exp(-fractions[0]))
            control += total(counts[1] * exp(weights(length)[0] - fractions[1]))
        return [*theta, math.log(test / control)]

    def _best_position(
        self, data: Sequence[Classes], sr: float, shape: list[float], steps: int
    ) -> list[float]:
        positions = sorted({self._lengths[i * (len(self._lengths) - 1) // steps] for i in range(steps + 1)})
        candidates = (self._start(data, l50, sr, shape) for l50 in positions)
        return best_start(functools.partial(log_likelihood, self, data), candidates)

    def first_start(self, data: Sequence[Classes]) -> list[float]:
        """The start that suits ordinary data."""
        return self._best_position(data, 0.7, [0.0] if self._has_delta else [], 6)

    def starts(self, data: Sequence[Classes]) -> list[list[float]]:
        """Starts near each place that can hold the highest point, the boundaries included."""
        spacing = min(b - a for a, b in zip(self._lengths, self._lengths[1:]))
        shape = [0.0] if self._has_delta else []
        starts = [self._best_position(data, sr, shape, 24) for sr in (0.1, 0.3, 0.8, 2.5)]
        starts.append(self._start(data, self._first_retained, max(spacing / 2.0, 0.01), shape))
        starts.append(self._start(data, self._lengths[-1], 1.5, shape))
        if self._has_delta:
            starts += [self._best_position(data, sr, [d], 24) for d in (-2.0, 2.0, 4.5) for sr in (0.3, 1.0)]
        return starts


def find_maximum(model: TrawlModel, data: Sequence[Classes]) -> Maximum:
    return best_maximum(functools.partial(log_likelihood, model, data), model.starts(data))
