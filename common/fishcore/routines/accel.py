"""ACCEL: where EM creeps, leap to where its steps are heading, if that raises the likelihood enough.

If each step is `ratio` times the one before, those still to come add up to the last step times
ratio + ratio^2 + ... = 1 / (1 - ratio) - 1. The leap takes them all at once.

| Fortran | Here | Is |
|---|---|---|
| THETA(K) | shares | the estimate, after EM's last step |
| DIFF1(K), DIFF2(K) | step, earlier_step | EM's last step, and the one before it |
| AA | movement | the largest change of a share in the last step or leap |
| ABS(DIFF1(K)).GE.AA/20 | moving | the stock's step is large enough to count |
| HALT(K) | room | how many whole steps the share can take before it passes 0 or 1 |
| ALPHA, up to label 8 | ratio | the smallest RATIO(K) = DIFF1(K) / DIFF2(K) of the moving stocks |
| ALPHA, after label 8 | length | the leap, in steps |
| THETA1 | target | the shares after the leap |
| HOOD, as EM passes it | to_beat | the log-likelihood that two more EM steps might reach |
| HOOD1 | reached | the log-likelihood at the target |

The other names are in em_state.py. The listing works on one run (one simulated or resampled mixture)
at a time. Here an array has a row for each run, so an IF ... RETURN drops rows, and a DO over K is
an operation on whole rows. `store(x)` rounds x as assignment to a REAL does: see precision.py.
"""

import numpy as np

from fishcore.arrays import Floats, Indices, Mask
from fishcore.routines.em_batching import select_runs
from fishcore.routines.em_state import State, log_likelihood, mixture_density
from fishcore.routines.precision import Arithmetic

FIRST_LEAP = 10  # the iteration of the first call; until then the steps have no steady ratio
_WAIT_AFTER_LEAP = 3  # LAG=3: iterations until the next call
_WAIT_AFTER_REFUSAL = 10  # LAG=10
_STILL_DIVISOR = 20  # a share that moves less than the largest step over this stays where it is
_NO_RATIO = 100.0  # ALPHA's starting value, above any ratio that matters
_SLOW_RATIO = 0.75  # steps that shrink faster than this converge well enough alone
_INSTEAD_OF_ONE = 0.99  # a ratio of exactly 1 would divide by zero
_LONGEST_LEAP = 10.0  # in steps
_INTEGER_LIMIT = 2.0**31  # INT of anything larger, or of NaN, gives minus this


def accelerate(state: State, iteration: int, arithmetic: Arithmetic) -> Indices:
    """ACCEL, for the runs whose turn it is. Updates `state`.

    Returns the numbers of the runs whose verdict lay within rounding error of going the other way.
    The listing has no such thing, and only the arithmetic of blas.py finds any.
    """
    # EM's IF(LAG.NE.0) GO TO 1. `runs` holds the rows of `state` that are still in this routine.
    runs = np.flatnonzero(state.searching & (state.next_leap == iteration))
    if not runs.size:
        return runs
    # Both early RETURNs set LAG=10. Label 32 overwrites it for the runs that get that far.
    state.next_leap[runs] = iteration + _WAIT_AFTER_REFUSAL

    # DO 3 and IF(ALPHA.GT.0.75): is EM slow enough to be worth a leap? DO 1 waits until HALT is needed.
    moving = np.abs(state.step[runs]) >= state.movement[runs, None] / _STILL_DIVISOR
    ratio = _smallest_ratio(state.step[runs], state.earlier_step[runs], moving, arithmetic)
    slow = ratio > _SLOW_RATIO
    runs, moving, ratio = runs[slow], moving[slow], ratio[slow]
    if not runs.size:
        return runs

    target = leap_target(state.shares[runs], state.step[runs], moving, ratio, arithmetic)

    # The HOOD that EM passes, from its line before CALL ACCEL: HOOD=HOOD+2*(HOOD-OHOOD).
    # Those two are the log-likelihoods where the last step began, and where the one before it began.
    weights = select_runs(state.weights, runs)
    latest = log_likelihood(weights, select_runs(state.density, runs), arithmetic)
    earlier = log_likelihood(weights, select_runs(state.earlier_density, runs), arithmetic)
    to_beat = arithmetic.store(latest + 2.0 * (latest - earlier))

    # DO 30 and IF(HOOD1.GT.HOOD): is the target better than that?
    target_density = mixture_density(target, select_runs(state.likelihoods, runs), arithmetic)
    reached = log_likelihood(weights, target_density, arithmetic)
    accepted = reached > to_beat

    # Label 32 to the end: take the leap. EM works out LAMBDA and HOOD again, so they are not kept.
    leaping, target = runs[accepted], target[accepted]
    state.movement[leaping] = arithmetic.store(np.abs(target - state.shares[leaping]).max(axis=1))
    state.shares[leaping] = target
    state.next_leap[leaping] = iteration + _WAIT_AFTER_LEAP
    state.just_leapt[leaping] = True  # EM's FLAG='Y'

    close_call = np.abs(reached - to_beat) < arithmetic.sum_error(latest, terms=weights.shape[1])
    return state.number[runs[close_call]]


def _smallest_ratio(step: Floats, earlier_step: Floats, moving: Mask, arithmetic: Arithmetic) -> Floats:
    """DO 3: for each run, the smallest ratio of a moving stock's step to its step before."""
    ratios = np.where(moving, arithmetic.store(step / earlier_step), _NO_RATIO)
    return np.asarray(ratios.min(axis=1, initial=_NO_RATIO))


def _room(shares: Floats, step: Floats, moving: Mask, arithmetic: Arithmetic) -> Floats:
    """DO 1: the whole steps left before each share passes 0 or 1, and none for a stock that is still."""
    distance = np.where(step < 0, -shares, 1.0 - shares)
    steps = np.trunc(arithmetic.store(distance / step))  # HALT(K)=INT(HALT(K)), which can overflow
    steps = np.where(np.abs(steps) < _INTEGER_LIMIT, steps, -_INTEGER_LIMIT)
    return np.where(moving, steps, 0.0)


def leap_target(shares: Floats, step: Floats, moving: Mask, ratio: Floats, arithmetic: Arithmetic) -> Floats:
    """THETA1, the shares after the leap. `ratio` has one value per run; the others are runs x stocks.

        length = min(10, 1 / (1 - ratio) - 1)
        target[k] = shares[k] + min(room[k], length) step[k], rescaled to sum to 1

    Kept on purpose: growing steps (a ratio above 1) give a negative length, so the leap goes backwards.
    """
    store = arithmetic.store
    ratio = np.where(ratio == 1.0, store(_INSTEAD_OF_ONE), ratio)  # label 8
    length = store(np.minimum(_LONGEST_LEAP, 1.0 / (1.0 - ratio) - 1.0))
    room = _room(shares, step, moving, arithmetic)
    target = store(shares + np.minimum(room, length[:, None]) * step)  # DO 5
    total = arithmetic.total(target.T)  # SUM, over the stocks
    return store(target / total[:, None])  # DO 7
