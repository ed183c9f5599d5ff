"""Holt's (1963) regression of the log catch ratio of two meshes on length."""

import math
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from ttrawl._models.catch import Catch, sum_by_length

LEAST_FISH = 5  # the log ratio of a smaller class is mostly noise
LEAST_CLASSES = 2  # what a line needs


class Ratios(NamedTuple):
    """An entry for each length class that the regression uses."""

    lengths: Floats
    log_ratios: Floats  # small mesh over large
    fish: Floats


class Regression(NamedTuple):
    """NaN where too few classes define a value."""

    classes: int
    a: float = math.nan
    b: float = math.nan
    se_a: float = math.nan
    se_b: float = math.nan
    sigma: float = math.nan  # the residual SD for one fish
    r2: float = math.nan
    crossover: float = math.nan  # the length that both meshes catch equally
    k: float = math.nan  # the crossover over the geometric mean of the meshes


def catch_ratios(catch: Catch) -> Ratios:
    """The classes that have enough fish, with some in each mesh."""
    lengths, (small, large) = sum_by_length(catch.lengths, catch.counts)
    used = (small > 0) & (large > 0) & (small + large >= LEAST_FISH)
    return Ratios(lengths[used], np.log(small[used] / large[used]), (small + large)[used])


def holt_regression(catch: Catch) -> Regression:
    """Fit ln(small / large) = a + b length, weighted by each class's fish."""
    ratios = catch_ratios(catch)
    classes = len(ratios.lengths)
    return _regress(ratios, catch.meshes) if classes >= LEAST_CLASSES else Regression(classes)


def _regress(ratios: Ratios, meshes: tuple[float, ...]) -> Regression:
    lengths, log_ratios, fish = ratios
    mean_length = np.average(lengths, weights=fish)
    mean_ratio = np.average(log_ratios, weights=fish)
    # These stay numpy numbers, which give NaN for 0 / 0 where Python's would raise.
    length_squares = fish @ (lengths - mean_length) ** 2
    ratio_squares = fish @ (log_ratios - mean_ratio) ** 2
    b = fish @ ((lengths - mean_length) * (log_ratios - mean_ratio)) / length_squares
    a = mean_ratio - b * mean_length
    unexplained = fish @ (log_ratios - a - b * lengths) ** 2
    df = len(lengths) - 2
    sigma = np.sqrt(unexplained / df) if df > 0 else math.nan
    return Regression(
        classes=len(lengths),
        a=float(a),
        b=float(b),
        se_a=float(sigma * np.sqrt(1.0 / fish.sum() + mean_length * mean_length / length_squares)),
        se_b=float(sigma / np.sqrt(length_squares)),
        sigma=float(sigma),
        r2=float(1.0 - unexplained / ratio_squares),
        crossover=float(-a / b),
        k=float(-a / b / math.sqrt(math.prod(meshes))),
    )
