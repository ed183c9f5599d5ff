"""The BLAS shortcut of a large 1988 job, and the recomputation that keeps its listing exact.

BLAS adds in its own order, which moves a sum's last digits. That could show in two ways. It could
tip a decision within a run, or a digit of its CAUTION lines, so such runs are redone in the Fortran's
order. Or it could tip a digit of the results, and then the whole job is: digits.py judges that.
"""

from collections.abc import Callable

import numpy as np

from fishcore.arrays import Floats
from fishcore.routines.blas import BLAS
from fishcore.routines.precision import Arithmetic
from hisea._legacy.computing.job import Job, Mixtures
from hisea._legacy.computing.runs import Block
from hisea._legacy.computing.sampling import Draws
from hisea._legacy.listing.bulk_text import is_near_a_tie
from hisea._legacy.speed.condensing import condense
from hisea._legacy.speed.digits import RoughRuns

# `fixed_standards_block` or `resampled_standards_block`, with the job already given.
BlockRoutine = Callable[[Draws, Mixtures, Arithmetic], Block]

_SMALL_JOB = 100_000  # up to this many likelihoods, adding in order costs too little to be worth avoiding
_SAFE_AMPLIFICATION = 1e6  # below this, a rule's rounding errors stay within BLAS.score_margin
_DENSITY_ERROR = 1e-8  # relative; the largest seen in a CAUTION line is 4e-9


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
    doubtful |= ~(amplification(job, block) < _SAFE_AMPLIFICATION)
    for cautions in block.cautions:
        doubtful[cautions.run[is_near_a_tie(cautions.density, _DENSITY_ERROR)]] = True
    if not doubtful.any():
        return block
    again = np.flatnonzero(doubtful)
    redone = block_in_order(job, routine, draws.of(again))
    for whole, part in zip(block.runs, redone.runs):
        whole[again] = part
    kept_cautions = [each.where(~doubtful[each.run]) for each in block.cautions]
    redone_cautions = [each._replace(run=again[each.run]) for each in redone.cautions]
    return block._replace(cautions=kept_cautions + redone_cautions)


def amplification(job: Job, block: Block) -> Floats:
    """How many times each run's rule magnifies rounding, by cancelling or by being near singular."""
    if job.control.resampled_sizes is None:  # a fixed rule was fitted in order
        return np.zeros(len(block.close_call))
    inversion = block.rule.inversion
    precisions = np.diagonal(inversion.matrices, axis1=1, axis2=2)
    return np.where(inversion.singular, np.inf, np.abs(block.rule.mean_squares * precisions).sum(axis=1))


def rough_runs(job: Job, block: Block) -> RoughRuns:
    """What digits.py needs of a block. A rule that was fitted again in order has no error to magnify."""
    magnified = amplification(job, block)
    return RoughRuns(block.runs.likelihood_shares, np.where(magnified < _SAFE_AMPLIFICATION, magnified, 0.0))
