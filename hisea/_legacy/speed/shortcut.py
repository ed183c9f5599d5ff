"""The BLAS shortcut of a large 1988 job, and the recomputation that keeps its listing exact.

BLAS adds in its own order, which moves a sum's last digits. That could show in two ways. It could
tip a decision within a run, so such runs are redone in the Fortran's order. Or it could tip a printed
digit, and then the whole job is.
"""

import copy
from collections.abc import Callable

import numpy as np

from fishcore.arrays import Mask
from fishcore.routines.blas import BLAS, RELATIVE_ERROR
from fishcore.routines.estimators import ESTIMATORS, MAXIMUM_LIKELIHOOD
from fishcore.routines.precision import Arithmetic
from hisea._legacy.computing.discriminant import Rule
from hisea._legacy.computing.job import Job, Mixtures
from hisea._legacy.computing.runs import Block
from hisea._legacy.computing.sampling import Draws
from hisea._legacy.computing.totals import Totals
from hisea._legacy.listing.results import results_text
from hisea._legacy.speed.condensing import condense

# `fixed_standards_block` or `resampled_standards_block`, with the job already given.
BlockRoutine = Callable[[Draws, Mixtures, Arithmetic], Block]

_SMALL_JOB = 100_000  # up to this many likelihoods, adding in order costs too little to be worth avoiding
_SAFE_AMPLIFICATION = 1e6  # below this, a rule's rounding errors stay within BLAS.score_margin


def is_worth_taking(job: Job) -> bool:
    """Whether to try BLAS. The PC edition rounds after every term, which BLAS cannot do."""
    likelihoods = job.control.runs * len(job.sizes) * max(job.mixture_size, len(job.standards))
    return not job.edition.is_pc and job.control.runs > 1 and likelihoods > _SMALL_JOB


def block_in_order(job: Job, routine: BlockRoutine, draws: Draws) -> Block:
    """A block of runs without the shortcut."""
    return routine(draws, condense(draws.mixture), job.arithmetic)


def block_by_shortcut(job: Job, routine: BlockRoutine, draws: Draws) -> Block:
    """A block of runs by BLAS, with each run that rounding could sway redone in order."""
    block = routine(draws, condense(draws.mixture), BLAS)
    doubtful = block.close_call | ~np.isfinite(block.runs.likelihood_shares).all(axis=1)
    if job.control.resampled_sizes is not None:  # a fixed rule was fitted in order
        doubtful |= _is_delicate(block.rule)
    if not doubtful.any():
        return block
    again = np.flatnonzero(doubtful)
    redone = block_in_order(job, routine, draws.of(again))
    for whole, part in zip(block.runs, redone.runs):
        whole[again] = part
    kept_cautions = [each.where(~doubtful[each.run]) for each in block.cautions]
    redone_cautions = [each._replace(run=again[each.run]) for each in redone.cautions]
    return block._replace(cautions=kept_cautions + redone_cautions)


def _is_delicate(rule: Rule) -> Mask:
    """The runs whose covariance cancels so much, or is so near singular, that it magnifies rounding."""
    precisions = np.diagonal(rule.inversion.matrices, axis1=1, axis2=2)
    amplification = np.abs(rule.mean_squares * precisions).sum(axis=1)
    return np.asarray(rule.inversion.singular | ~(amplification < _SAFE_AMPLIFICATION))


def digits_are_safe(job: Job, totals: Totals) -> bool:
    """Whether the results print alike at both ends of BLAS's error."""
    lowest = results_text(job.edition, job.control, _nudged(totals, -RELATIVE_ERROR))
    highest = results_text(job.edition, job.control, _nudged(totals, RELATIVE_ERROR))
    return lowest == highest


def _nudged(totals: Totals, error: float) -> Totals:
    """The totals with a relative error in those of ML, the only estimator that BLAS's digits reach."""
    factors = np.ones((len(ESTIMATORS), 1))
    factors[MAXIMUM_LIKELIHOOD] += error
    nudged = copy.copy(totals)
    nudged.sums = totals.sums * factors
    nudged.squared_errors = totals.squared_errors * factors
    nudged.differences = totals.differences * (1.0 + error)
    return nudged
