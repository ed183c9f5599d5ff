"""Holt's (1963) regression of the log catch ratio of two meshes on length."""

import math
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Array
from ttrawl._models.catch import Catch, sum_by_length

_LEAST_FISH = 5
_NAMES = ("a", "b", "se_a", "se_b", "sigma", "r2", "crossover", "k")


class Ratios(NamedTuple):
    lengths: Array
    log_ratios: Array  # small mesh over large
    fish: Array


def catch_ratios(catch: Catch) -> Ratios:
    lengths, (small, large) = sum_by_length(catch.lengths, catch.counts)
    used = (small > 0) & (large > 0) & (small + large >= _LEAST_FISH)
    return Ratios(lengths[used], np.log(small[used] / large[used]), (small + large)[used])


def holt_regression(catch: Catch) -> dict[str, float]:
    """Weighted by the fish in each class. NaN where too few classes define a value."""
    lengths, ratios, fish = catch_ratios(catch)
    values = dict.fromkeys(_NAMES, math.nan)
    if len(lengths) >= 2:
        centre, mean = np.average(lengths, weights=fish), np.average(ratios, weights=fish)
        spread = fish @ (lengths - centre) ** 2
        b = fish @ ((lengths - centre) * (ratios - mean)) / spread
        a = mean - b * centre
        unexplained = fish @ (ratios - a - b * lengths) ** 2
        sigma = np.sqrt(unexplained / (len(lengths) - 2)) if len(lengths) > 2 else math.nan
        se_a = sigma * np.sqrt(1.0 / fish.sum() + centre * centre / spread)
        r2 = 1.0 - unexplained / (fish @ (ratios - mean) ** 2)
        found = (
            a,
            b,
            se_a,
            sigma / np.sqrt(spread),
            sigma,
            r2,
            -a / b,
            -a / b / math.sqrt(math.prod(catch.meshes)),
        )
        values = dict(zip(_NAMES, map(float, found)))
    return {**{f"holt_{name}": value for name, value in values.items()}, "holt_classes": len(lengths)}
