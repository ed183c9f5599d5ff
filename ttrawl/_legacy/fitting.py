"""TWOP and THREEP: undamped Newton-Raphson, with every expression in the listing's order."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from fishcore.fortran.arithmetic import divide, exp, log, sqrt
from fishcore.routines.mxint import Matrix, invert
from ttrawl._legacy.data import LengthClass
from ttrawl._legacy.dialogue import Settings

_LOG_THREE = 1.0986123  # the listing's literal, which the published digits need
# A search that never settles would otherwise take hours to reach a limit such as 999999999.
_MAX_CLASS_VISITS = 2_000_000

Derivatives = Callable[[Sequence[LengthClass], list[float]], tuple[list[float], Matrix]]


class Fit(NamedTuple):
    parameters: list[float]  # a, b and, in the three-parameter model, the split p
    covariance: Matrix
    steps: int
    converged: bool
    zero_pivot: bool  # in the inversion of the information, which the original ignores
    full_loglik: float
    loglik: float
    residuals: list[float]


class Divergence(NamedTuple):
    zero_pivot: bool


def fit_model(classes: Sequence[LengthClass], settings: Settings, estimate_split: bool) -> Fit | Divergence:
    """TWOP, or THREEP if the split is estimated.

    Kept on purpose: no step control; the limit allows one extra step; the test is on the absolute
    value of the largest signed step; and a NaN counts as convergence.
    """
    slope = -divide(_LOG_THREE, settings.l25 - settings.l50)
    parameters = [-(slope * settings.l50), slope, *([0.5] if estimate_split else [])]
    derivatives: Derivatives = _split_derivatives if estimate_split else _even_derivatives
    limit = min(settings.max_iterations, max(_MAX_CLASS_VISITS // max(len(classes), 20), 1000))
    change, steps = 1.0, 0
    while change > settings.tolerance and steps <= limit:
        score, hessian = derivatives(classes, parameters)
        inverse, determinant, zero_pivot = invert(hessian)
        if determinant == 0.0:
            return Divergence(zero_pivot)
        relative_steps = []
        for index, row in enumerate(inverse):
            step = 0.0
            for weight, slope in zip(row, score):
                parameters[index] -= weight * slope
                step += weight * slope
            relative_steps.append(divide(step, parameters[index]))
        change = abs(_largest(relative_steps))
        steps += 1
    shares, information = (_split_information if estimate_split else _even_information)(classes, parameters)
    covariance, _, zero_pivot = invert(information)
    converged = not change > settings.tolerance
    return Fit(parameters, covariance, steps, converged, zero_pivot, *_deviance(classes, shares))


def _largest(values: list[float]) -> float:
    return math.nan if any(map(math.isnan, values)) else max(values)


def _even_derivatives(classes: Sequence[LengthClass], parameters: list[float]) -> tuple[list[float], Matrix]:
    a, b = parameters
    da = db = daa = dab = dbb = 0.0
    for length, test, control in classes:
        share = 1.0 / (2.0 + exp(-a - b * length))
        rest = 1.0 - share
        escaping = 1.0 - 2.0 * share
        excess = test - control * share / rest
        weight = share * escaping / (rest * rest)
        bend = test + (test + control) * (2.0 * (share * share) - 4.0 * share + 1.0)
        da += escaping * excess
        db += length * escaping * excess
        daa -= weight * bend
        dbb -= length * length * weight * bend
        dab -= length * weight * bend
    return [da, db], [[daa, dab], [dab, dbb]]


def _split_derivatives(classes: Sequence[LengthClass], parameters: list[float]) -> tuple[list[float], Matrix]:
    """The three factors in p are the listing's, not the true ones; they give the published 59 iterations."""
    a, b, p = parameters
    score_factor = p * (1.0 - p)
    own_factor = divide(p * p, (1.0 - p) * (1.0 - p))
    cross_factor = divide(p * p, 1.0 - p)
    da = db = dp = daa = dab = dbb = dap = dbp = dpp = 0.0
    for length, test, control in classes:
        caught = test + control
        share = divide(p, 1.0 + (1.0 - p) * exp(-a - b * length))
        rest = 1.0 - share
        shortfall = p - share
        escaping = divide(shortfall, p)
        excess = divide(control * share, rest) - test
        weight = divide(share * shortfall, rest * p * p)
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


def _even_information(classes: Sequence[LengthClass], parameters: list[float]) -> tuple[list[float], Matrix]:
    """Each class's fitted share in the test codend, and the expected information."""
    a, b = parameters
    shares = []
    aa = ab = bb = 0.0
    for length, test, control in classes:
        shares.append(1.0 / (2.0 + exp(-a - b * length)))
        odds = exp(a + b * length)
        weight = (test + control) * odds / ((1.0 + odds) * ((1.0 + 2.0 * odds) * (1.0 + 2.0 * odds)))
        aa += weight
        ab += length * weight
        bb += length * length * weight
    return shares, [[aa, ab], [ab, bb]]


def _split_information(classes: Sequence[LengthClass], parameters: list[float]) -> tuple[list[float], Matrix]:
    a, b, p = parameters
    shares = []
    aa = ab = bb = ap = bp = pp = 0.0
    split_scale = p * p * (1.0 - p)
    for length, test, control in classes:
        caught = test + control
        odds = exp(a + b * length)
        share = divide(p * odds, 1.0 - p + odds)
        shares.append(share)
        curve_scale = p * p * (1.0 - share)
        shortfall = p - share
        aa += divide(caught * (shortfall * shortfall) * share, curve_scale)
        bb += divide(length * length * caught * (shortfall * shortfall) * share, curve_scale)
        ab += divide(length * caught * (shortfall * shortfall) * share, curve_scale)
        pp += divide(caught * (1.0 - share) * share, split_scale * (1.0 - p))
        ap += divide(caught * shortfall * share, split_scale)
        bp += divide(length * caught * shortfall * share, split_scale)
    return shares, [[aa, ab, ap], [ab, bb, bp], [ap, bp, pp]]


def _deviance(classes: Sequence[LengthClass], shares: list[float]) -> tuple[float, float, list[float]]:
    """The log-likelihoods of the full and fitted models, and the deviance residuals."""
    full = fitted = 0.0
    residuals = []
    for (_, test, control), share in zip(classes, shares):
        fitted_terms = test * log(share), control * log(1.0 - share)
        fitted = fitted + fitted_terms[0] + fitted_terms[1]
        observed = test / (test + control) if test + control > 0 else 0.0
        full_terms = 0.0, 0.0
        if test > 0 and control > 0:
            full_terms = test * log(observed), control * log(1.0 - observed)
            full = full + full_terms[0] + full_terms[1]
        size = sqrt(2.0 * ((full_terms[0] + full_terms[1]) - (fitted_terms[0] + fitted_terms[1])))
        residuals.append(math.copysign(size, observed - share) or 0.0)  # the paper prints no minus zero
    return full, fitted, residuals


def retention(fit: Fit, length: float) -> float:
    odds = exp(fit.parameters[0] + fit.parameters[1] * length)
    return odds / (1.0 + odds)


def retention_length(fit: Fit, probability: float) -> tuple[float, float]:
    """The length retained with this probability, and its delta-method variance."""
    a, b = fit.parameters[:2]
    logit = math.log(probability / (1.0 - probability))
    offset = a - logit
    (aa, ab, *_), (_, bb, *_) = fit.covariance[:2]
    spread = b * b * aa - 2.0 * b * offset * ab + offset * offset * bb
    return divide(logit - a, b), divide(1.0, (b * b) * (b * b)) * spread
