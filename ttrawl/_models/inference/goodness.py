"""How well a fit agrees with the catch: deviance, residuals, AIC, and tests of simpler models."""

import math
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from fishcore.solvers.distributions import chi_square_tail
from ttrawl._models.catch import Catch, sum_by_length
from ttrawl._models.experiment import like_rows

POOR_FIT_P_VALUE = 0.05  # the customary level
DECISIVE_P_VALUE = 0.001
_WHOLE_NUMBER_SLACK = 1e-6  # raised counts add up to the fish measured, but for rounding
_LEAST_STATISTIC = 1e-7  # less is the rounding of two equal likelihoods


class Goodness(NamedTuple):
    """All that rests on the fitted shares is NaN if they are."""

    loglik: float
    aic: float
    deviance: float
    df: int
    p_value: float
    dispersion: float  # the deviance over its df
    fish: float
    expected: Floats  # compartments x classes
    residuals: Floats  # one a class; for gillnets, classes x meshes


def goodness_of_fit(classes: Catch, log_shares: Floats, parameter_count: int) -> Goodness:
    """Compare the counts with the fitted ln(share), both compartments x classes."""
    counts = classes.counts
    fish = counts.sum(axis=0)
    expected = fish * np.exp(log_shares)
    cell_deviances = _cell_deviances(counts, expected, log_shares)
    deviance = float(cell_deviances.sum())
    df = int(np.count_nonzero(classes.fractions)) - len(fish) - parameter_count  # unfished cells do not count
    is_testable = df > 0 and math.isfinite(deviance)
    loglik = _sum_log_factorials(fish) - _sum_log_factorials(counts) + float((counts * log_shares).sum())
    signs = np.sign(counts - expected)
    if classes.design == "gillnet":
        residuals = (signs * np.sqrt(cell_deviances)).T
    else:
        residuals = signs[classes.reported_compartment] * np.sqrt(cell_deviances.sum(axis=0))
    return Goodness(
        loglik=loglik,
        aic=2.0 * (parameter_count - loglik),
        deviance=deviance,
        df=df,
        p_value=chi_square_tail(deviance, df) if is_testable else math.nan,
        dispersion=deviance / df if is_testable else math.nan,
        fish=_whole_if_near(float(fish.sum())),
        expected=expected,
        residuals=residuals,
    )


class Pooled(NamedTuple):
    """The observed and fitted catches, summed over the classes of each length and set of meshes."""

    classes: Catch
    expected: Floats
    goodness: Goodness


def pooled(classes: Catch, expected: Floats, parameter_count: int) -> Pooled:
    """Near-empty rows inflate the df, so the test on each haul's rows can pass a wrong curve."""
    first, place = like_rows(classes.lengths, classes.fractions > 0)
    _, (counts, expected) = sum_by_length(place.astype(float), np.array([classes.counts, expected]))
    summed = classes.rows(first)._replace(counts=counts, hauls=None)
    log_shares = np.log(np.maximum(expected / counts.sum(axis=0), np.finfo(float).tiny))
    return Pooled(summed, expected, goodness_of_fit(summed, log_shares, parameter_count))


class Test(NamedTuple):
    """Of a simpler model against the one fitted."""

    statistic: float  # the fall in deviance
    p_value: float


def likelihood_ratio_test(loglik: float, simpler_loglik: float) -> Test:
    """For a simpler model that has one parameter fewer."""
    statistic = max(0.0, 2.0 * (loglik - simpler_loglik))
    return Test(statistic, chi_square_tail(statistic, 1))


def contact_test(contact_loglik: float, logit_loglik: float) -> Test:
    """The test of full contact. That is the edge of the range, so the tail is half a chi-square's."""
    statistic, tail = likelihood_ratio_test(contact_loglik, logit_loglik)
    return Test(statistic, 0.5 * tail if statistic > _LEAST_STATISTIC else 1.0)


def _cell_deviances(counts: Floats, expected: Floats, log_shares: Floats) -> Floats:
    """2 (n ln(n / expected) - n + expected) for each count n, where 0 ln 0 is 0."""
    log_ratios = np.log(counts / counts.sum(axis=0)) - log_shares
    terms = np.where(counts > 0, counts * log_ratios, 0.0)
    terms[~np.isfinite(log_shares)] = np.nan
    return np.asarray(np.maximum(2.0 * (terms - counts + expected), 0.0))


def _sum_log_factorials(counts: Floats) -> float:
    return math.fsum(math.lgamma(count + 1.0) for count in counts.ravel().tolist())


def _whole_if_near(number: float) -> float:
    return round(number) if abs(number - round(number)) < _WHOLE_NUMBER_SLACK else number
