"""TWOP: the two-parameter model, in which half of the fish enter each leg of the trawl.

The test leg's share of a class is r / (1 + r) = 1 / (2 + exp(-a - b length)). Every expression keeps
the listing's order, which decides the last digit. Its N1, N2 and NP are test, control and their sum.
"""

from collections.abc import Sequence

from fishcore.fortran.arithmetic import exp
from fishcore.routines.mxint import Matrix, invert
from ttrawl._legacy.data import LengthClass
from ttrawl._legacy.deviance import deviance
from ttrawl._legacy.dialogue import Settings
from ttrawl._legacy.newton import newton_raphson, starting_curve
from ttrawl._legacy.result import Divergence, Fit


def fit_even_split(classes: Sequence[LengthClass], settings: Settings) -> Fit | Divergence:
    """TWOP: search for a and b, then find their covariance and the deviance."""
    end = newton_raphson(_derivatives, classes, list(starting_curve(settings)), settings)
    if isinstance(end, Divergence):
        return end
    a, b = end.parameters
    shares, information = _shares_and_information(classes, a, b)
    covariance, _, zero_pivot = invert(information)
    return Fit(a, b, None, covariance, end.steps, end.converged, zero_pivot, *deviance(classes, shares))


def _derivatives(classes: Sequence[LengthClass], parameters: list[float]) -> tuple[list[float], Matrix]:
    """Loop 12: the log-likelihood's first and second derivatives in a and b, DL and XJ."""
    a, b = parameters
    da = db = daa = dab = dbb = 0.0
    for length, test, control in classes:
        share = 1.0 / (2.0 + exp(-a - b * length))  # T1
        rest = 1.0 - share  # T2
        escaping = 1.0 - 2.0 * share  # T3
        weight = share * escaping / (rest * rest)  # T4
        quadratic = 2.0 * (share * share) - 4.0 * share + 1.0  # T5
        excess = test - control * share / rest
        bend = test + (test + control) * quadratic
        da += escaping * excess
        db += length * escaping * excess
        daa -= weight * bend
        dbb -= length * length * weight * bend
        dab -= length * weight * bend
    return [da, db], [[daa, dab], [dab, dbb]]


def _shares_and_information(classes: Sequence[LengthClass], a: float, b: float) -> tuple[list[float], Matrix]:
    """Loop 15: each class's fitted share in the test leg, and the expected information, V."""
    shares = []
    aa = ab = bb = 0.0
    for length, test, control in classes:
        shares.append(1.0 / (2.0 + exp(-a - b * length)))  # T1
        odds = exp(a + b * length)
        weight = (test + control) * odds / ((1.0 + odds) * ((1.0 + 2.0 * odds) * (1.0 + 2.0 * odds)))  # T3
        aa += weight
        ab += length * weight
        bb += length * length * weight
    return shares, [[aa, ab], [ab, bb]]
