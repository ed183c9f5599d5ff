"""Permutation tests, which respect hauls: of any difference between the gears, and of a length effect."""

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Mask
from ttrawl._models.comparison import binomial
from ttrawl._models.comparison.binomial import Counts
from ttrawl._models.comparison.curves import Curve
from ttrawl._models.comparison.hauls import Hauls
from ttrawl._models.inference.resampling import Resampling, haul_numbers

_CUBIC_TERMS = 4
_BLOCK_CELLS = 2**18  # arrangements x lengths that are fitted at a time
_TIE = 1e-7  # mirror images have the same statistic, but for rounding


class PermutationTests(NamedTuple):
    """Each statistic is twice a cubic's gain in log-likelihood."""

    lrt_length: float  # over a constant share
    lrt_equal: float  # over a share of 0.5
    p_length: float
    p_equal: float
    permutations: int
    exact: bool  # whether those are all that there are


def _arrangement_count(hauls: Hauls) -> int:
    return int(2**hauls.total) if hauls.are_paired else math.comb(hauls.total, len(hauls.by_gear[0]))


def _arrangements(hauls: Hauls, wanted: int, draws: "np.random.Generator") -> Iterator[Mask]:
    """For each haul, whether its first catch counts as the test gear's. All of them, if they are few."""
    count, tests = hauls.total, len(hauls.by_gear[0])
    if _arrangement_count(hauls) > wanted:
        for _ in range(wanted):
            yield draws.random(count) < 0.5 if hauls.are_paired else draws.permutation(count) < tests
    elif hauls.are_paired:
        yield from map(np.array, itertools.product((True, False), repeat=count))
    else:
        for chosen in itertools.combinations(range(count), tests):
            yield np.bincount(chosen, minlength=count) > 0


def _raised_by_haul(hauls: Hauls, lengths: Floats) -> Floats:
    """2 x hauls x lengths. An unpaired haul's catch comes first, whichever gear made it."""
    catch = hauls.catch
    raised = catch.over_fractions(catch.counts)
    if not hauls.are_paired:
        raised = np.array([np.array([*map(len, hauls.by_gear)]) @ raised, np.zeros(len(catch.lengths))])
    table = np.zeros((2, hauls.total, len(lengths)))
    for own, values in zip(table, raised):
        np.add.at(own, (haul_numbers(catch), np.searchsorted(lengths, catch.lengths)), values)
    return table


def _statistics(hauls: Hauls, by_haul: Floats, basis: Floats, is_test: Mask) -> Floats:
    """Twice a cubic's gain in log-likelihood over a constant share, and over 0.5: (2, arrangements)."""
    first, second = by_haul
    test, control = is_test @ first + ~is_test @ second, ~is_test @ first + is_test @ second
    if not hauls.are_paired:
        test, control = test / len(hauls.by_gear[0]), control / len(hauls.by_gear[1])
    measured = hauls.catch.counts.sum()
    scale = measured / (test + control).sum(axis=1, keepdims=True)
    counts, no_offset = Counts(test * scale, control * scale), np.zeros(len(basis))
    level, constant = binomial.regress(counts, basis[:, :1], no_offset)
    _, cubic = binomial.regress(counts, basis, no_offset, level)
    return np.maximum(2.0 * np.array([cubic - constant, cubic - measured * math.log(0.5)]), 0.0)


def permutation_tests(hauls: Hauls, lengths: Floats, wanted: int, resampling: Resampling) -> PermutationTests:
    """`lengths` are the distinct ones."""
    basis = Curve("polynomial", min(_CUBIC_TERMS, len(lengths)), lengths).basis(lengths)
    by_haul = _raised_by_haul(hauls, lengths)
    as_fished = np.bincount(hauls.by_gear[0], minlength=hauls.total) > 0
    observed = _statistics(hauls, by_haul, basis, as_fished[None])
    # The bootstrap has the keys of one number.
    draws = np.random.default_rng(np.random.SeedSequence(resampling.seed, spawn_key=(resampling.group, 0)))
    arrangements, at_least = _arrangements(hauls, wanted, draws), np.zeros(2)
    while block := list(
        itertools.islice(arrangements, max(1, _BLOCK_CELLS // max(len(lengths), hauls.total)))
    ):
        statistics = _statistics(hauls, by_haul, basis, np.array(block))
        at_least += (statistics >= observed - _TIE * (1.0 + observed)).sum(axis=1)
    is_exact, made = _arrangement_count(hauls) <= wanted, min(_arrangement_count(hauls), wanted)
    p_length, p_equal = (at_least / made if is_exact else (1 + at_least) / (1 + made)).tolist()
    lrt_length, lrt_equal = observed[:, 0].tolist()
    return PermutationTests(lrt_length, lrt_equal, p_length, p_equal, made, is_exact)
