"""STDUP, and one pass of the loops in BASEFIX and NUBASES, for a block of runs.

A run has two halves. The first needs its fish: it classifies them and calls ML. The second,
`five_estimates`, needs only the class counts. The listing calls ML last, which changes nothing.
"""

from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Indices, Mask
from fishcore.routines.em import Cautions
from fishcore.routines.estimators import classification_matrices, tally
from fishcore.routines.precision import Arithmetic
from hisea._legacy.computing.discriminant import Rule, classify, fit_rule
from hisea._legacy.computing.estimators import (
    classification_estimates,
    maximum_likelihood,
    millar_constrained,
)
from hisea._legacy.computing.job import Estimates, Job, Mixtures
from hisea._legacy.computing.sampling import Draws


class Trained(NamedTuple):
    """What STDUP learns from each run's standards."""

    rule: Rule
    matrix: Floats  # PHI: runs x classes x stocks
    close_call: Mask  # rounding could have changed the class of a standard fish


class Scored(NamedTuple):
    """What fixed standards say about every fish that a mixture can hold."""

    classes: Indices  # CLASS: one a fish
    likelihoods: Floats  # X: stocks x fish


class Runs(NamedTuple):
    """What is left of some runs once their fish are no longer needed. Each array has a row a run."""

    matrix: Floats  # PHI: runs x classes x stocks
    class_counts: Floats  # Y: runs x classes
    likelihood_shares: Floats  # ML's estimate: runs x stocks
    likelihood_at_limit: Mask
    composition: Floats  # as in `Draws`
    singular: Mask  # the pooled covariance has no inverse, so the rest means nothing
    zero_pivot: Mask  # and MXINT said so


class Block(NamedTuple):
    """The first half of some runs."""

    runs: Runs
    cautions: list[Cautions]
    rule: Rule  # one for all the runs, if the standards are fixed
    close_call: Mask  # rounding could have changed a class, or a verdict of ACCEL


def train(job: Job, frequencies: Floats | Indices, arithmetic: Arithmetic) -> Trained:
    """STDUP: LDF, then CLASFY and GETPHI on the standards themselves. `frequencies` is runs x fish."""
    rule = fit_rule(job.standards, job.sizes, frequencies, arithmetic)
    classified = classify(rule, job.standards_to_score, arithmetic, from_highest=job.edition.is_pc)
    matrix = classification_matrices(classified.classes, frequencies, job.sizes)
    return Trained(rule, arithmetic.store(matrix), classified.close_call)


def score_once(job: Job, rule: Rule) -> Scored:
    """BASEFIX's call of CLASFY, which serves all its runs."""
    fish = job.mixture_with_constant.T[None]
    classified = classify(rule, fish, job.arithmetic, from_highest=job.edition.is_pc)
    return Scored(classified.classes[0], job.arithmetic.exp(classified.scores[0]))


def fixed_standards_block(
    job: Job, trained: Trained, scored: Scored, draws: Draws, mixtures: Mixtures, arithmetic: Arithmetic
) -> Block:
    """Runs under BASEFIX: the rule is known, so each drawn fish's class and likelihoods are looked up."""
    count = len(mixtures.fish)
    likelihoods = scored.likelihoods.take(mixtures.fish, axis=1).swapaxes(0, 1)
    search = maximum_likelihood(job, likelihoods, mixtures, arithmetic)
    runs = Runs(
        matrix=np.repeat(trained.matrix, count, axis=0),
        class_counts=tally(scored.classes[mixtures.fish], mixtures.weights, len(job.sizes)),
        likelihood_shares=search.shares,
        likelihood_at_limit=search.at_limit,
        composition=draws.composition,
        singular=np.zeros(count, bool),
        zero_pivot=np.zeros(count, bool),
    )
    return Block(runs, search.cautions, trained.rule, search.close_call)


def resampled_standards_block(job: Job, draws: Draws, mixtures: Mixtures, arithmetic: Arithmetic) -> Block:
    """Runs under NUBASES, its DO 1: each has its own rule, and classifies its mixture afresh."""
    trained = train(job, draws.standards, arithmetic)
    classified = classify(
        trained.rule, _drawn_fish(job, mixtures, arithmetic), arithmetic, from_highest=job.edition.is_pc
    )
    search = maximum_likelihood(job, arithmetic.exp(classified.scores), mixtures, arithmetic)
    runs = Runs(
        matrix=trained.matrix,
        class_counts=tally(classified.classes, mixtures.weights, len(job.sizes)),
        likelihood_shares=search.shares,
        likelihood_at_limit=search.at_limit,
        composition=draws.composition,
        singular=trained.rule.inversion.singular,
        zero_pivot=trained.rule.inversion.zero_pivot,
    )
    close_call = trained.close_call | classified.close_call | search.close_call
    return Block(runs, search.cautions, trained.rule, close_call)


def _drawn_fish(job: Job, mixtures: Mixtures, arithmetic: Arithmetic) -> Floats:
    """Their measurements, as runs x (variables, then a 1) x rows."""
    fish = job.mixture_with_constant.take(mixtures.fish, axis=0).swapaxes(1, 2)
    return arithmetic.arrange(fish) if arithmetic.ordered else fish  # BLAS needs no copy


def five_estimates(job: Job, runs: Runs, inverse: Floats) -> Estimates:
    """The calls that REALDAT and SIMLATE both end with. `inverse` is that of `runs.matrix`."""
    fish, arithmetic = job.mixture_size, job.arithmetic
    raw, corrected, constrained = classification_estimates(runs.class_counts, fish, inverse, arithmetic)
    millar = millar_constrained(runs.class_counts, fish, runs.matrix, arithmetic)
    shares = np.stack([raw, corrected, constrained, millar.shares, runs.likelihood_shares], axis=1)
    return Estimates(shares, runs.composition, millar.at_limit, runs.likelihood_at_limit)
