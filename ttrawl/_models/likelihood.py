"""The SELECT likelihood that serves every design.

A measured fish is in compartment j with probability share_j = q_j w_j / sum(q w), and the
log-likelihood is the sum of count_j ln(share_j). A model supplies the weights w for a length; the
sampling fractions q are added here. Nothing in this file needs numpy.

Theta is a model's list of free parameters. Each is a float, or a column with a row for each of many
parameter sets, or a jet of either, in which case the results carry their derivatives.
"""

import functools
import operator
from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

from fishcore.solvers.jets import Jet, Real, index_pairs, library, value_of
from ttrawl._models.curves.parameters import Quantities

LogWeights = Callable[[Real], list[Real]]  # from lengths to ln w, an entry a compartment


class Classes(NamedTuple):
    """One length class as floats, or many as arrays whose last axis runs over the classes."""

    length: Real
    counts: Sequence[Real]  # an entry a compartment
    log_fractions: Sequence[Real]  # likewise


class Model(Protocol):
    """A selection model whose parameters are unconstrained and of order one."""

    def log_weights(self, theta: Sequence[Real]) -> LogWeights:
        """The function that gives each compartment's ln w at a length."""

    def log_retention(self, theta: Sequence[Real], length: Real) -> list[Real]:
        """ln r for each selective gear."""

    def quantities(self, theta: Sequence[Real]) -> Quantities:
        """What is reported."""

    def starts(self, data: Sequence[Classes]) -> list[list[float]]:
        """The values of theta from which to search for the maximum."""


def log_likelihood(model: Model, data: Sequence[Classes], theta: Sequence[Real]) -> Real:
    """The log-likelihood without its factorials; a jet if `theta` holds jets."""
    weights = model.log_weights(theta)
    parts = (_log_likelihood_of(weights(classes.length), classes) for classes in data)
    return functools.reduce(operator.add, parts)


def total(terms: Real) -> Real:
    """The sum over classes."""
    return terms if isinstance(terms, float) else terms.sum(axis=-1)


def log_shares(log_weights: Sequence[Real], classes: Classes) -> list[Real]:
    """ln of each compartment's fitted share, without derivatives."""
    logs = [value_of(weight) + fraction for weight, fraction in zip(log_weights, classes.log_fractions)]
    lib = library(logs[0])
    largest = functools.reduce(lib.maximum, logs)  # taken out, so that exp cannot overflow
    shifted = [each - largest for each in logs]
    log_sum = lib.log(sum(map(lib.exp, shifted)))
    return [each - log_sum for each in shifted]


def _log_likelihood_of(log_weights: Sequence[Real], classes: Classes) -> Real:
    logs = log_shares(log_weights, classes)
    value = total(sum(map(operator.mul, classes.counts, logs)))
    if not isinstance(log_weights[0], Jet):
        return value
    exp = library(logs[0]).exp
    shares = [exp(each) for each in logs]
    derivatives = _binomial_derivatives if len(shares) == 2 else _multinomial_derivatives
    gradient, hessian = derivatives(log_weights, classes.counts, shares)
    return Jet(value, [total(each) for each in gradient], [total(each) for each in hessian])


def _binomial_derivatives(
    log_weights: Sequence[Real], counts: Sequence[Real], shares: Sequence[Real]
) -> tuple[list[Real], list[Real]]:
    """Each class's gradient and packed Hessian. Only the log odds matter, which halves the work."""
    first_weight, second_weight = log_weights
    first_count, second_count = counts
    first_share, second_share = shares
    slope = first_count * second_share - second_count * first_share
    curvature = -(first_count + second_count) * first_share * second_share
    terms = (first_weight - second_weight).chain(0.0, slope, curvature)
    return terms.gradient, terms.hessian


def _multinomial_derivatives(
    log_weights: Sequence[Jet], counts: Sequence[Real], shares: Sequence[Real]
) -> tuple[list[Real], list[Real]]:
    """Each class's gradient and packed Hessian.

    With c_j the gradient of ln w_j less its mean over the shares, and H_j its Hessian:
        gradient = sum of (count_j - expected_j) c_j
        Hessian  = sum of (count_j - expected_j) H_j - expected_j c_j c_j'
    """
    caught = sum(counts)
    slopes_by_parameter = zip(*(weight.gradient for weight in log_weights))
    mean_slopes = [sum(map(operator.mul, shares, slopes)) for slopes in slopes_by_parameter]
    pairs = index_pairs(len(mean_slopes))
    gradient: list[Real] = [0.0] * len(mean_slopes)
    hessian: list[Real] = [0.0] * len(pairs)
    for weight, count, share in zip(log_weights, counts, shares):
        expected = caught * share
        residual = count - expected
        centred = [slope - mean for slope, mean in zip(weight.gradient, mean_slopes)]
        weighted = [expected * slope for slope in centred]
        gradient = [so_far + residual * slope for so_far, slope in zip(gradient, centred)]
        hessian = [
            so_far + residual * curvature - weighted[i] * centred[j]
            for so_far, curvature, (i, j) in zip(hessian, weight.hessian, pairs)
        ]
    return gradient, hessian
