"""The table of two-mesh and gillnet curves.

To add a curve, write its formulas in `log_linear` or `searched`, and add an entry to MESH_CURVES.
A parameter with a new name gets a plain Wald interval and no warning of a large error, unless
`inference.uncertainty` gives its range and `inference.diagnosis` its limit.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from fishcore.arrays import Floats
from fishcore.solvers.jets import Real
from ttrawl._models.curves import log_linear, searched
from ttrawl._models.curves.log_linear import Estimates
from ttrawl._models.curves.searched import Gang


class LogLinearCurve(NamedTuple):
    """A curve whose logarithm is two features times two coefficients, apart from a term in length alone."""

    designs: tuple[str, ...]  # those that offer it
    features: Callable[[Floats, float], tuple[Real, Real]]  # from lengths and a mesh
    estimates: Callable[[Real, Real, float], Estimates]  # from the coefficients and the smallest mesh
    log_retention: Callable[[Estimates, Floats, float], Real]  # at lengths, in a mesh
    by_default: bool = True

    @property
    def parameter_count(self) -> int:
        """The two coefficients."""
        return 2


class SearchedCurve(NamedTuple):
    """Any other curve. Its parameters, theta, are unconstrained and of order one."""

    designs: tuple[str, ...]  # those that offer it
    starts: Sequence[Sequence[float]]
    estimates: Callable[[Sequence[Real], Gang], Estimates]
    log_retention: Callable[[Sequence[Real], Gang, Floats], list[Real]]  # at lengths, an entry a mesh
    by_default: bool = True  # as for a trawl curve
    # Its narrowest peak's SD over its mode, for a curve that must not be a spike.
    narrowest_peak: Callable[[Sequence[Real], Gang], Real] | None = None

    @property
    def parameter_count(self) -> int:
        """The length of theta."""
        return len(self.starts[0])


MESH_CURVES: dict[str, LogLinearCurve | SearchedCurve] = {
    "normal-fixed": LogLinearCurve(
        designs=("gillnet",),
        features=log_linear.normal_fixed_features,
        estimates=log_linear.normal_fixed_estimates,
        log_retention=log_linear.normal_fixed_log_retention,
    ),
    "normal": LogLinearCurve(
        designs=("two-mesh", "gillnet"),
        features=log_linear.normal_features,
        estimates=log_linear.normal_estimates,
        log_retention=log_linear.normal_log_retention,
    ),
    "lognormal": LogLinearCurve(
        designs=("gillnet",),
        features=log_linear.lognormal_features,
        estimates=log_linear.lognormal_estimates,
        log_retention=log_linear.lognormal_log_retention,
    ),
    "gamma": LogLinearCurve(
        designs=("gillnet",),
        features=log_linear.gamma_features,
        estimates=log_linear.gamma_estimates,
        log_retention=log_linear.gamma_log_retention,
    ),
    "logistic": SearchedCurve(
        designs=("two-mesh",),
        starts=searched.LOGISTIC_STARTS,
        estimates=searched.logistic_estimates,
        log_retention=searched.logistic_log_retention,
    ),
    "binormal": SearchedCurve(
        designs=("gillnet",),
        starts=searched.BINORMAL_STARTS,
        estimates=searched.binormal_estimates,
        log_retention=searched.binormal_log_retention,
    ),
    "bilognormal": SearchedCurve(
        designs=("gillnet",),
        starts=searched.BINORMAL_STARTS,
        estimates=searched.bilognormal_estimates,
        log_retention=searched.bilognormal_log_retention,
        narrowest_peak=searched.bilognormal_narrowest_peak,
        by_default=False,
    ),
}
