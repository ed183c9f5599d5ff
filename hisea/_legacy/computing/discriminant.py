"""LDF and CLASFY: the pooled linear discriminant of each run, and the classes it gives.

| Fortran | Here | Is |
|---|---|---|
| NP, NV | stocks, variables | how many there are of each |
| VARBLE(G,L) | values | variable L of standard fish G |
| FREQ(G) | frequencies | how often the run drew that fish; 1 if the standards are fixed |
| STSIZE(J), GSIZE(J) | sizes, counts | the fish of stock J in the file, and in the run |
| MEANS(J,L) | means | the run's mean of variable L in stock J |
| SIGMA1, SIGMA2 | fish_products, mean_products | the two sums in `pooled_covariance` |
| SIGMA | covariance, then inversion | MXINT overwrites the one with the other |
| WORK, COEFS | slopes, coefficients | COEFS is WORK with a last column of constants |
| LDFVAL(J) | scores | a fish's log-likelihood under stock J, up to a constant |

The listing works on one run (one resampling of the standards) at a time. Here the first axis of an
array counts the runs. fishcore/routines/precision.py says how to read `store`, `total` and `matmul`.
"""

from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Indices, Mask
from fishcore.routines.mxint_stack import Inverses, invert_stack
from fishcore.routines.precision import Arithmetic

_FISH_AT_ONCE = 2048  # bounds the memory that the products of pairs of variables take


class Rule(NamedTuple):
    """Each run's classification rule."""

    coefficients: Floats  # runs x stocks x (variables, then the constant)
    covariance: Floats  # runs x variables x variables
    inversion: Inverses  # of the covariance
    # Runs x variables: SIGMA1/(N-NP) where L = LL. Not in the listing: speed/shortcut.py judges by it
    # how many digits the covariance lost.
    mean_squares: Floats


class Classified(NamedTuple):
    """What a rule says about some fish."""

    classes: Indices  # runs x fish
    scores: Floats  # runs x stocks x fish, relative to the first stock's or to the highest
    close_call: Mask  # in this run a fish's two best scores lay within the arithmetic's margin


def fit_rule(values: Floats, sizes: list[int], frequencies: Floats | Indices, arithmetic: Arithmetic) -> Rule:
    """LDF. `values` is fish x variables, in stock order, and `frequencies` is runs x fish.

    With S the pooled covariance and m a stock's means, a fish x scores m' S^-1 x - m' S^-1 m / 2.
    IF(DET.EQ.0.0) is left to the caller, which stops if `inversion` is singular.
    """
    frequencies = arithmetic.arrange(frequencies)
    counts, means = _stock_means(values, sizes, frequencies, arithmetic)
    covariance, mean_squares = pooled_covariance(values, frequencies, counts, means, arithmetic.double)
    inversion = invert_stack(covariance, arithmetic)  # CALL MXINT
    slopes = arithmetic.matmul(means, inversion.matrices)  # CALL MXMULT
    sums = arithmetic.total((slopes * means).T).T  # DO 7: over the variables, which .T puts first
    constants = arithmetic.store(-sums / 2.0)  # COEFS(J,NV+1)
    coefficients = np.concatenate([slopes, constants[:, :, None]], axis=2)
    return Rule(arithmetic.arrange(coefficients), covariance, inversion, mean_squares)


def _stock_means(
    values: Floats, sizes: list[int], frequencies: Floats, arithmetic: Arithmetic
) -> tuple[Floats, Floats]:
    """DO 800 and DO 1: the fish counted, as runs x stocks, and their means, as runs x stocks x variables.

    GSIZE is counted here and not passed in, so the listing's CONFLICT OF STANDARD SIZE cannot arise.
    """
    stocks = [slice(end - size, end) for size, end in zip(sizes, np.cumsum(sizes))]  # SPLIT
    counts = np.column_stack([frequencies[:, stock].sum(axis=1) for stock in stocks])  # DO 801
    # DO 2: (runs x fish) @ (fish x variables). None and [0] make it a stack of one product for `matmul`.
    sums = [arithmetic.matmul(frequencies[None, :, stock], values[None, stock])[0] for stock in stocks]
    return counts, arithmetic.store(np.stack(sums, axis=1) / counts[:, :, None])


def pooled_covariance(
    values: Floats, frequencies: Floats, counts: Floats, means: Floats, double: Arithmetic
) -> tuple[Floats, Floats]:
    """LDF's DO 3: the covariance within stocks, as runs x variables x variables, and `Rule.mean_squares`.

    For each pair of variables a and b (L and LL), in DOUBLE PRECISION:

        fish_products = the sum over fish g of frequencies[g] values[g, a] values[g, b]
        mean_products = the sum over stocks j of counts[j] means[j, a] means[j, b]
        covariance[a, b] = (fish_products - mean_products) / (fish - stocks)

    Kept on purpose: this one-pass formula cancels when the means are large beside the SDs.
    """
    runs, stocks, variables = means.shape
    # DO 3 L=1,NV and DO 3 LL=1,L at once: a = [0, 1, 1, 2, ...] and b = [0, 0, 1, 0, ...] list the pairs.
    a, b = np.tril_indices(variables)

    by_stock = counts[:, :, None] * means[:, :, a] * means[:, :, b]  # runs x stocks x pairs
    mean_products = double.total(by_stock.swapaxes(0, 1))  # DO 4: SIGMA2, summed over the stocks
    fish_products = _sum_fish_products(values, frequencies, double)  # DO 5: SIGMA1
    degrees_of_freedom = counts[0].sum() - stocks  # N-NP, which is the same in every run

    covariance = np.empty((runs, variables, variables))
    covariance[:, a, b] = (fish_products - mean_products) / degrees_of_freedom
    covariance[:, b, a] = covariance[:, a, b]
    mean_squares = fish_products[:, a == b] / degrees_of_freedom
    return covariance, mean_squares


def _sum_fish_products(values: Floats, frequencies: Floats, double: Arithmetic) -> Floats:
    """SIGMA1, as runs x pairs, with the pairs of variables in the order (0,0), (1,0), (1,1), (2,0) ...

    It is frequencies @ products, where products[g, pair] = VARBLE(G,L)*VARBLE(G,LL). The fish are taken
    in parts only to save memory: each part carries on from the sums so far, so the order is DO 5's.
    """
    sums: Floats | float = 0.0
    for first in range(0, len(values), _FISH_AT_ONCE):
        part = slice(first, first + _FISH_AT_ONCE)
        by_variable = np.ascontiguousarray(values[part].T)
        with_earlier = [by_variable[a] * by_variable[: a + 1] for a in range(len(by_variable))]
        products = np.concatenate(with_earlier).T  # fish x pairs
        del with_earlier  # as large as the products
        sums = double.matmul(frequencies[None, :, part], products[None], start=sums)
    return np.reshape(sums, (len(frequencies), -1))


def classify(rule: Rule, fish: Floats, arithmetic: Arithmetic, from_highest: bool) -> Classified:
    """CLASFY. `fish` is runs x (variables, then a 1) x fish. The likelihoods X are exp(scores).

    Kept on purpose: in 1988 scores are relative to the first stock's, so their exponentials overflow.
    The PC edition takes them `from_highest`.
    """
    if from_highest:
        scores = arithmetic.matmul(rule.coefficients, fish)
        scores = arithmetic.store(scores - scores.max(axis=1, keepdims=True))
    else:
        scores = arithmetic.matmul_less_first_row(rule.coefficients, fish)
    classes, tied = first_highest(scores, arithmetic.score_margin)
    return Classified(classes, scores, tied)


def first_highest(scores: Floats, margin: float = 0.0) -> tuple[Indices, Mask]:
    """CLASFY's DO 4: the first stock within `margin` of each fish's highest score, and the runs with a tie.

    `scores` is runs x stocks x fish. A fish with a score of NaN goes to the first stock.
    """
    stocks = scores.shape[1]
    near = (scores >= scores.max(axis=1, keepdims=True) - margin).view(np.uint8)
    # The first stock gets the highest rank. This is much quicker than argmax across the middle axis.
    ranks = np.arange(stocks, 0, -1, dtype=np.uint8)
    best_rank = (near * ranks[:, None]).max(axis=1)
    tied = (near.sum(axis=1, dtype=np.uint8) != 1).any(axis=1)
    return np.where(best_rank, stocks - best_rank, 0), tied
