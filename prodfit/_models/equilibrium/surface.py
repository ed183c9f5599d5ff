"""The sum of squares of one series, as a function of the curve's parameters."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from fishcore.solvers.jets import Real, exp, value_of
from prodfit._models.equilibrium.curve import Curve, Scale, relative_cpue
from prodfit._models.shape import MAX_SHAPE


class Surface(NamedTuple):
    """The data in their own units, and what is fitted to them.

    A point on the surface is [log_level, decline], with m as a third entry if it is free.
    """

    scale: Scale
    efforts: list[float]  # x: in SDs from the mean
    cpues: list[float]  # in units of the mean
    weighted: bool
    fixed_m: float | None

    def with_shape(self, m: float) -> "Surface":
        """The same data, with m fixed."""
        return self._replace(fixed_m=m)

    def curve(self, point: Sequence[Real]) -> Curve:
        """The curve that a point stands for."""
        if self.fixed_m is None:
            log_level, decline, m = point
        else:
            (log_level, decline), m = point, self.fixed_m
        return Curve(log_level, decline, m, self.scale)

    @property
    def residual_unit(self) -> float:
        """What a residual is multiplied by to put it in the data's units."""
        return 1.0 if self.weighted else self.scale.mean_cpue

    def residuals(self, point: Sequence[Real]) -> list[Real]:
        """One a year: U / fitted - 1 if weighted, and U - fitted if not.

        Raises ValueError at a point that is not allowed, which turns the search back.
        """
        log_level, decline, m, _ = self.curve(point)
        if not 0.0 <= value_of(m) <= MAX_SHAPE:
            raise ValueError("m is out of range")
        level = exp(log_level)
        fitted = [level * relative_cpue(decline * effort, m) for effort in self.efforts]
        if not self.weighted:
            return [cpue - each for cpue, each in zip(self.cpues, fitted)]
        if min(map(value_of, fitted)) <= 0.0:
            raise ValueError("a relative error needs a positive fitted CPUE")
        return [cpue / each - 1.0 for cpue, each in zip(self.cpues, fitted)]

    def objective(self, point: Sequence[Real]) -> Real:
        """Minus the sum of squares (the catalogue's equation 4), since the solver climbs."""
        first, *others = self.residuals(point)
        total = first * first
        for residual in others:
            total = total + residual * residual
        return -total


def surface_of(effort: Sequence[float], cpue: Sequence[float], weighted: bool, m: float | None) -> Surface:
    """The surface for these average efforts and CPUEs, one of each a year. An `m` of None is free."""
    years = len(effort)
    mean_effort = math.fsum(effort) / years
    effort_sd = math.sqrt(math.fsum((each - mean_effort) ** 2 for each in effort) / years)
    scale = Scale(mean_effort, effort_sd, mean_cpue=math.fsum(cpue) / years)
    return Surface(
        scale=scale,
        efforts=[scale.standard_effort(each) for each in effort],
        cpues=[each / scale.mean_cpue for each in cpue],
        weighted=weighted,
        fixed_m=m,
    )
