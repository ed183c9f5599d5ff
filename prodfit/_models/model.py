"""The generalised production model U = (a + b f)^(1/(m-1)) and its least-squares optimum, in plain Python.

It is fitted as U = U0 (1 - (m-1) d x)^(1/(m-1)), where x is effort less its mean, in SDs. That form
does not depend on the units and passes smoothly through the Fox model, U0 exp(-d x), at m = 1.
"""

import functools
import math
import operator
from collections.abc import Sequence

from fishcore.solvers.jets import Jet, Real, exp, log, value_of
from fishcore.solvers.newton import Maximum, best_maximum, best_start, maximise

MAX_SHAPE = 50.0
_SHAPE_STARTS = (0.0, 0.5, 1.0, 2.0, 3.5, 6.0, 12.0)


def log_ratio(z: Real) -> Real:
    """ln(1 + z) / z, which is 1 at z = 0."""
    x = value_of(z)
    if abs(x) < 0.01:
        powers = [(-x) ** k for k in range(10)]
        value = math.fsum(power / (k + 1) for k, power in enumerate(powers))
        slope = -math.fsum(power * (k + 1) / (k + 2) for k, power in enumerate(powers))
        curvature = math.fsum(power * (k + 1) * (k + 2) / (k + 3) for k, power in enumerate(powers))
    else:
        value = math.log1p(x) / x
        slope = (1.0 / (1.0 + x) - value) / x
        curvature = (-1.0 / ((1.0 + x) * (1.0 + x)) - 2.0 * slope) / x
    return z.chain(value, slope, curvature) if isinstance(z, Jet) else value


def _relative_cpue(decline: Real, m: Real) -> Real:
    """(1 - (m-1) decline)^(1/(m-1)). Past the effort that empties the stock it is negative, as in PRODFIT."""
    z = decline * (1.0 - m)
    if value_of(z) > -1.0:
        return exp(-decline * log_ratio(z))
    if value_of(m) < 1.0:
        raise ValueError("the curve is infinite here")
    return -exp(log(-1.0 - z) / (m - 1.0))


class Surface:
    """The sum of squares for one series. Parameters: ln U0 in units of mean CPUE, d, and m if it is free."""

    def __init__(
        self, effort: Sequence[float], cpue: Sequence[float], weighted: bool, m: float | None
    ) -> None:
        self._series = effort, cpue, weighted
        self._weighted = weighted
        self._m = m
        count = len(effort)
        self._mean_effort = math.fsum(effort) / count
        self._effort_sd = math.sqrt(math.fsum((f - self._mean_effort) ** 2 for f in effort) / count)
        self._mean_cpue = math.fsum(cpue) / count
        self._points = [(self._standard(f), u / self._mean_cpue) for f, u in zip(effort, cpue)]

    def with_shape(self, m: float | None) -> "Surface":
        return Surface(*self._series, m)

    def _standard(self, effort: float) -> float:
        return (effort - self._mean_effort) / self._effort_sd

    def shape(self, theta: Sequence[Real]) -> Real:
        return theta[2] if self._m is None else self._m

    def cpue(self, theta: Sequence[Real], effort: float) -> Real:
        return (
            self._mean_cpue
            * exp(theta[0])
            * _relative_cpue(theta[1] * self._standard(effort), self.shape(theta))
        )

    def residuals(self, theta: Sequence[Real]) -> list[Real]:
        """U / fitted - 1 if weighted; otherwise U - fitted, in units of `residual_unit`."""
        level, m = exp(theta[0]), self.shape(theta)
        if not 0.0 <= value_of(m) <= MAX_SHAPE:
            raise ValueError("m is out of range")
        fitted = [level * _relative_cpue(theta[1] * x, m) for x, _ in self._points]
        if not self._weighted:
            return [u - each for (_, u), each in zip(self._points, fitted)]
        if min(map(value_of, fitted)) <= 0.0:
            raise ValueError("a relative error needs a positive fitted CPUE")
        return [u / each - 1.0 for (_, u), each in zip(self._points, fitted)]

    @property
    def residual_unit(self) -> float:
        return 1.0 if self._weighted else self._mean_cpue

    def _objective(self, theta: Sequence[Real]) -> Real:
        return -functools.reduce(operator.add, (each * each for each in self.residuals(theta)))

    def _start(self, decline: float, m: float) -> list[float]:
        """The best level for a given decline, which has a closed form."""
        try:
            curve = [(_relative_cpue(decline * x, m), u) for x, u in self._points]
            if self._weighted:
                level = sum((u / g) ** 2 for g, u in curve) / sum(u / g for g, u in curve)
            else:
                level = sum(u * g for g, u in curve) / sum(g * g for g, _ in curve)
            return [math.log(level), decline]
        except (ArithmeticError, ValueError):
            return [0.0, 0.0]

    def optimum_from(self, start: Sequence[float]) -> Maximum:
        return maximise(self._objective, start)

    def optimum(self) -> Maximum:
        """The least-squares point. With m free it lies inside the range of m, or is marked not finite."""
        m = self._m
        if m is None:
            profile = [(self.with_shape(shape).optimum(), shape) for shape in _SHAPE_STARTS]
            values = [-math.inf, *(found.value for found, _ in profile), -math.inf]
            peaks = [each for i, each in enumerate(profile) if values[i] <= values[i + 1] >= values[i + 2]]
            return best_maximum(self._objective, ([*found.point, max(shape, 0.05)] for found, shape in peaks))
        declines = [-0.3, 0.0, 0.1, 0.25, 0.5, 1.0, 2.0]
        if m > 2.0 and not self._weighted:
            # Each year that the curve leaves at or past zero makes a local optimum of its own.
            ends = sorted({x for x, _ in self._points if x > 0.0}, reverse=True)[:5]
            declines = [0.0, *(side / ((m - 1.0) * x) for x in ends for side in (0.97, 1.03))]
            return best_maximum(self._objective, (self._start(each, m) for each in declines))
        return self.optimum_from(best_start(self._objective, (self._start(each, m) for each in declines)))

    def management(self, theta: Sequence[Real]) -> dict[str, Real]:
        """Those of umax, uopt, fopt and msy that the curve has."""
        m = self.shape(theta)
        slope = theta[1] / self._effort_sd
        base = 1.0 + (m - 1.0) * slope * self._mean_effort  # a, over U0^(m-1)
        values = {"umax": self.cpue(theta, 0.0)} if value_of(base) > 0.0 else {}
        if value_of(slope) <= 0.0:
            return values
        if value_of(m) == 0.0:  # yield rises towards 1/b without ever peaking
            return {**values, "msy": self._mean_cpue * exp(theta[0]) / slope}
        if values:
            values["uopt"] = values["umax"] * exp(-log_ratio(m - 1.0))
            values["fopt"] = base / (m * slope)
            values["msy"] = values["uopt"] * values["fopt"]
        return values

    def catchability(
        self, theta: Sequence[float], effort: float, before: float, after: float
    ) -> float | None:
        """Fox's integral estimate of q from two successive CPUEs, with its sign."""
        m = self.shape(theta)
        slope = theta[1] / self._effort_sd
        level = self._mean_cpue * math.exp(theta[0])

        def excess(cpue: float) -> float:
            """The effort at which this CPUE is in equilibrium, less the effort applied."""
            ratio = math.log(cpue / level)
            transformed = ratio if m == 1.0 else math.expm1((m - 1.0) * ratio) / (m - 1.0)
            return self._mean_effort - transformed / slope - effort

        try:
            change = (1.0 - m) * math.log(before / after) + math.log(abs(excess(before) / excess(after)))
            return float(slope * change / (1.0 - (m - 1.0) * slope * (effort - self._mean_effort)))
        except (ArithmeticError, ValueError):
            return None


def least_squares(
    effort: Sequence[float], cpue: Sequence[float], weighted: bool, m: float | None
) -> tuple[Surface, Maximum]:
    """The optimum for this m, or over every m >= 0.

    A free m may end at a limit, or where the curve falls sheer at the highest effort. The surface
    returned then has m fixed there.
    """
    surface = Surface(effort, cpue, weighted, m)
    found = surface.optimum()
    if m is None:
        edge = surface.with_shape(0.0)
        at_edge = edge.optimum()
        if at_edge.value >= found.value - (0.0 if found.finite else 1e-12):
            return edge, at_edge
        if not found.finite:
            sheer = surface.with_shape(found.point[2])
            return sheer, sheer.optimum_from(found.point[:2])
    return surface, found
