"""THREEP: the three-parameter model, in which a share p of the fish enter the test leg.

The test leg's share of a class is p r / (p r + 1 - p). Every expression keeps the listing's order,
which decides the last digit. Its N1, N2 and NP are test, control and caught.
"""

from collections.abc import Sequence

from fishcore.fortran.arithmetic import divide, exp
from fishcore.routines.mxint import Matrix, invert
from ttrawl._legacy.data import LengthClass
from ttrawl._legacy.deviance import deviance
from ttrawl._legacy.dialogue import Settings
from ttrawl._legacy.newton import newton_raphson, starting_curve
from ttrawl._legacy.result import Divergence, Fit

_STARTING_SPLIT = 0.5


def fit_estimated_split(classes: Sequence[LengthClass], settings: Settings) -> Fit | Divergence:
    """THREEP: search for a, b and p, then find their covariance and the deviance.

    Kept on purpose: nothing holds p between 0 and 1.
    """
    end = newton_raphson(_derivatives, classes, [*starting_curve(settings), _STARTING_SPLIT], settings)
    if isinstance(end, Divergence):
        return end
    a, b, p = end.parameters
    shares, information = _shares_and_information(classes, a, b, p)
    covariance, _, zero_pivot = invert(information)
    return Fit(a, b, p, covariance, end.steps, end.converged, zero_pivot, *deviance(classes, shares))


def _derivatives(classes: Sequence[LengthClass], parameters: list[float]) -> tuple[list[float], Matrix]:
    """Loop 12: the first and second derivatives of minus the log-likelihood in a, b and p, DL and XJ.

    Kept on purpose: the three factors in p are not the true ones. They give the published 59 iterations.
    """
    a, b, p = parameters
    score_factor = p * (1.0 - p)  # T4 of DL(3)
    own_factor = divide(p * p, (1.0 - p) * (1.0 - p))  # T4 of XJ(3,3)
    cross_factor = divide(p * p, 1.0 - p)  # T4 of XJ(1,3) and XJ(2,3)
    da = db = dp = daa = dab = dbb = dap = dbp = dpp = 0.0
    for length, test, control in classes:
        caught = test + control
        share = divide(p, 1.0 + (1.0 - p) * exp(-a - b * length))  # T1
        rest = 1.0 - share  # T2
        shortfall = p - share  # T3
        escaping = divide(shortfall, p)  # T4 of DL(1) and DL(2)
        excess = divide(control * share, rest) - test
        weight = divide(share * shortfall, rest * p * p)  # T4 of XJ(1,1), XJ(2,2) and XJ(1,2)
        bend = test - caught * share + divide(control * shortfall, rest)
        da += escaping * excess
        db += length * escaping * excess
        dp += score_factor * (share * caught - test)
        daa += weight * bend
        dbb += length * length * weight * bend
        dab += length * weight * bend
        dpp += own_factor * (2.0 * p * (caught * share - test) + test - caught * share * share)
        dap += cross_factor * share * shortfall * caught
        dbp += length * cross_factor * share * shortfall * caught
    return [da, db, dp], [[daa, dab, dap], [dab, dbb, dbp], [dap, dbp, dpp]]


def _shares_and_information(
    classes: Sequence[LengthClass], a: float, b: float, p: float
) -> tuple[list[float], Matrix]:
    """Loop 15: each class's fitted share in the test leg, and the expected information, V."""
    shares = []
    aa = ab = bb = ap = bp = pp = 0.0
    split_scale = p * p * (1.0 - p)  # T3
    for length, test, control in classes:
        caught = test + control
        odds = exp(a + b * length)
        share = divide(p * odds, 1.0 - p + odds)  # T1
        shares.append(share)
        curve_scale = p * p * (1.0 - share)  # T2
        shortfall = p - share
        aa += divide(caught * (shortfall * shortfall) * share, curve_scale)
        bb += divide(length * length * caught * (shortfall * shortfall) * share, curve_scale)
        ab += divide(length * caught * (shortfall * shortfall) * share, curve_scale)
        pp += divide(caught * (1.0 - share) * share, split_scale * (1.0 - p))
        ap += divide(caught * shortfall * share, split_scale)
        bp += divide(length * caught * shortfall * share, split_scale)
    return shares, [[aa, ab, ap], [ab, bb, bp], [ap, bp, pp]]
