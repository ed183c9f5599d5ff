"""LDF and CLASFY: the pooled linear discriminant of each run, and the classes it gives."""

from typing import NamedTuple

import numpy as np

from fishcore.arrays import Array
from fishcore.routines.mxint_stack import Inverses, invert_stack
from fishcore.routines.precision import Arithmetic

_FISH_AT_ONCE = 2048
# Within these bounds, the order in which a sum is taken cannot change a class.
_SAFE_MARGIN = 1e-7
_SAFE_AMPLIFICATION = 1e6


class Rule(NamedTuple):
    coefficients: Array  # runs x stocks x (variables, then the constant)
    covariance: Array
    inversion: Inverses
    delicate: Array  # rounding errors are much amplified


class Classified(NamedTuple):
    classes: Array  # runs x fish
    scores: Array  # runs x stocks x fish, relative to the first stock's or to the highest
    close_call: Array


def with_constant(values: Array) -> Array:
    return np.column_stack([values, np.ones(len(values))])


def _pooled_covariance(
    values: Array, frequencies: Array, means: Array, counts: Array, double: Arithmetic
) -> tuple[Array, Array]:
    """The one-pass covariance, which cancels when means are large, and the mean squares."""
    rows, columns = np.tril_indices(values.shape[1])
    products: Array | float = 0.0
    for first in range(0, len(values), _FISH_AT_ONCE):
        part = slice(first, first + _FISH_AT_ONCE)
        by_variable = np.ascontiguousarray(values[part].T)
        pairs = np.concatenate([each * by_variable[: row + 1] for row, each in enumerate(by_variable)]).T
        products = double.matmul(frequencies[None, :, part], pairs[None], products)
    between = double.total((counts[:, :, None] * means[:, :, rows] * means[:, :, columns]).swapaxes(0, 1))
    within = np.reshape(products, between.shape)
    df = counts[0].sum() - means.shape[1]
    covariance = np.empty((len(means), values.shape[1], values.shape[1]))
    covariance[:, rows, columns] = covariance[:, columns, rows] = (within - between) / df
    return covariance, within[:, rows == columns] / df


def fit_rule(values: Array, sizes: list[int], frequencies: Array, arithmetic: Arithmetic) -> Rule:
    """LDF, for standards in stock order and each run's frequencies of them."""
    frequencies = arithmetic.arrange(frequencies)
    ends = np.cumsum(sizes)
    stocks = [slice(end - size, end) for size, end in zip(sizes, ends)]
    counts = np.column_stack([frequencies[:, stock].sum(axis=1) for stock in stocks])
    sums = [arithmetic.matmul(frequencies[None, :, stock], values[None, stock])[0] for stock in stocks]
    means = arithmetic.store(np.stack(sums, axis=1) / counts[:, :, None])
    covariance, mean_squares = _pooled_covariance(values, frequencies, means, counts, arithmetic.double)
    inversion = invert_stack(covariance, arithmetic)
    slopes = arithmetic.matmul(means, inversion.matrices)
    constants = arithmetic.store(-arithmetic.total((slopes * means).T).T / 2.0)
    amplification = np.abs(mean_squares * np.diagonal(inversion.matrices, axis1=1, axis2=2)).sum(axis=1)
    return Rule(
        arithmetic.arrange(np.concatenate([slopes, constants[:, :, None]], axis=2)),
        covariance,
        inversion,
        inversion.singular | ~(amplification < _SAFE_AMPLIFICATION),
    )


def first_highest(scores: Array, margin: float = 0.0) -> tuple[Array, Array]:
    """The first stock within `margin` of each fish's highest score, and the runs where two are."""
    stocks = scores.shape[1]
    near = scores >= scores.max(axis=1, keepdims=True) - margin
    # Much quicker than argmax across the middle axis.
    rank = (near.view(np.uint8) * np.arange(stocks, 0, -1, dtype=np.uint8)[:, None]).max(axis=1)
    tied = (near.view(np.uint8).sum(axis=1, dtype=np.uint8) != 1).any(axis=1)
    return np.where(rank, stocks - rank, 0), tied


def classify(rule: Rule, fish: Array, arithmetic: Arithmetic, from_highest: bool) -> Classified:
    """CLASFY. `fish` is runs x (variables, then a 1) x fish.

    Kept on purpose: in 1988 scores are relative to the first stock's, so their exponentials overflow.
    """
    if from_highest:
        scores = arithmetic.matmul(rule.coefficients, fish)
        scores = arithmetic.store(scores - scores.max(axis=1, keepdims=True))
    elif arithmetic.ordered:
        scores = arithmetic.matmul(rule.coefficients, fish)
        scores -= scores[:, :1].copy()
    else:
        scores = arithmetic.matmul(rule.coefficients - rule.coefficients[:, :1], fish)
    classes, tied = first_highest(scores, 0.0 if arithmetic.ordered else _SAFE_MARGIN)
    return Classified(classes, scores, tied)
