"""A random sample of the permutations gives what all of them give. The catches are synthetic."""

import itertools

import numpy as np
import pytest
from scipy import special, stats

import ttrawl

TEST = np.array([31, 44, 28, 52, 35, 41, 30, 47, 39, 33, 45, 36, 29, 50, 38, 42])
CONTROL = np.array([27, 35, 33, 40, 36, 30, 34, 41, 31, 37, 38, 39, 25, 44, 43, 36])
SAMPLED = 4000


def against_a_half(test, control):
    """At a single length, the statistic is the G of the two totals, scaled to a fixed number of fish."""
    share = test / (test + control)
    return special.rel_entr(share, 0.5) + special.rel_entr(1 - share, 0.5)


def check(values, statistics):
    """`statistics` has every arrangement's, starting with the hauls as they were fished."""
    exact = np.mean(statistics >= statistics[0] - 1e-12)
    least, most = stats.binom.interval(0.999, SAMPLED, exact)
    assert 0.02 < exact < 0.3 and not values["exact"]
    assert least <= values["p_equal"] * (1 + SAMPLED) - 1 <= most
    assert values["p_equal"] * (1 + SAMPLED) == pytest.approx(round(values["p_equal"] * (1 + SAMPLED)))


def test_each_pair_of_catches_is_swapped_half_the_time():
    swaps = np.array([*itertools.product((0, 1), repeat=len(TEST))])
    moved = swaps @ (TEST - CONTROL)
    values = ttrawl.compare([30] * 16, TEST, CONTROL, haul=range(16), permutations=SAMPLED).values
    check(values, against_a_half(TEST.sum() - moved, CONTROL.sum() + moved))


def test_unpaired_hauls_are_shuffled_and_each_gear_keeps_its_number():
    catches, is_test = np.concatenate([TEST[:5] + 2, CONTROL[:13]]), np.arange(18) < 5
    sums = np.array([sum(chosen) for chosen in itertools.combinations(catches.tolist(), 5)])
    counts = catches * is_test, catches * ~is_test
    values = ttrawl.compare([30] * 18, *counts, haul=range(18), permutations=SAMPLED).values
    check(values, against_a_half(sums / 5, (catches.sum() - sums) / 13))
