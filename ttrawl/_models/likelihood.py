"""The SELECT likelihood that serves every design.

A measured fish is in compartment j with probability w_j / sum(w). A model supplies ln w_j for a
length; the sampling fractions are added here. Nothing in this file needs numpy.
"""

import functools
import operator
from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

from fishcore.solvers.jets import Jet, Real, index_pairs, library, value_of

LogWeights = Callable[[Real], list[Real]]


class Classes(NamedTuple):
    """One length class as floats, or many as arrays whose last axis runs over the classes."""

    length: Real
    counts: Sequence[Real]  # one entry a compartment
    log_fractions: Sequence[Real]


class Model(Protocol):
    """A selection model whose parameters are unconstrained and of order one."""

    def log_weights(self, theta: Sequence[Real]) -> LogWeights: ...

    def log_retention(self, theta: Sequence[Real], length: Real) -> list[Real]:
        """ln r for each selective gear."""

    def estimates(self, theta: Sequence[Real]) -> dict[str, Real]:
        """The reported quantities."""

    def starts(self, data: Sequence[Classes]) -> list[list[float]]: ...


def total(terms: Real) -> Real:
    """The sum over classes."""
    return terms if isinstance(terms, float) else terms.sum(axis=-1)


def log_shares(weights: Sequence[Real], classes: Classes) -> list[Real]:
    """ln of each compartment's fitted share, without derivatives."""
    logs = [value_of(weight) + fraction for weight, fraction in zip(weights, classes.log_fractions)]
    lib = library(logs[0])
    top = functools.reduce(lib.maximum, logs)
    shifted = [each - top for each in logs]
    log_sum = lib.log(sum(map(lib.exp, shifted)))
    return [each - log_sum for each in shifted]


def _terms(weights: Sequence[Real], classes: Classes) -> Real:
    logs = log_shares(weights, classes)
    value = total(sum(map(operator.mul, classes.counts, logs)))
    if not isinstance(weights[0], Jet):
        return value
    shares = [*map(library(logs[0]).exp, logs)]
    caught = sum(classes.counts)
    pairs = index_pairs(len(weights[0].gradient))
    if len(weights) == 2:  # only the log odds matter, which halves the work
        odds = weights[0] - weights[1]
        residual = classes.counts[0] * shares[1] - classes.counts[1] * shares[0]
        terms = odds.chain(0.0, residual, -caught * shares[0] * shares[1])
        return Jet(value, [*map(total, terms.gradient)], [*map(total, terms.hessian)])
    mean = [sum(map(operator.mul, shares, slopes)) for slopes in zip(*(each.gradient for each in weights))]
    gradient: list[Real] = [0.0] * len(mean)
    hessian: list[Real] = [0.0] * len(pairs)
    for weight, count, share in zip(weights, classes.counts, shares):
        expected = caught * share
        residual = count - expected
        centred = [*map(operator.sub, weight.gradient, mean)]
        spread = [expected * each for each in centred]
        gradient = [g + residual * c for g, c in zip(gradient, centred)]
        hessian = [
            h + residual * own - spread[i] * centred[j]
            for h, own, (i, j) in zip(hessian, weight.hessian, pairs)
        ]
    return Jet(value, [*map(total, gradient)], [*map(total, hessian)])


def log_likelihood(model: Model, data: Sequence[Classes], theta: Sequence[Real]) -> Real:
    """The log-likelihood without its factorials; a jet if `theta` holds jets."""
    weights = model.log_weights(theta)
    return functools.reduce(operator.add, (_terms(weights(classes.length), classes) for classes in data))
