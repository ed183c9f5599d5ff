"""EM: HISEA's search for the mixing shares of highest likelihood.

It maximises the sum over rows g of weights[g] log(sum over stocks k of shares[k] likelihoods[k, g]).
Many runs advance side by side, each as if it were alone. em_state.py maps the listing's names to ours.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fishcore.arrays import Floats, Indices, Mask
from fishcore.routines.accel import FIRST_LEAP, accelerate
from fishcore.routines.em_batching import drop_finished
from fishcore.routines.em_state import State, mixture_density
from fishcore.routines.precision import Arithmetic

ITERATION_LIMIT = 100  # IMAX
_TOLERANCE = 1e-6  # TOL: the search ends when no share moves this far
# The 1988 edition prints a CAUTION for each density outside these.
_LOWEST_QUIET_DENSITY = 1e-12
_HIGHEST_QUIET_DENSITY = 1e12


class Cautions(NamedTuple):
    """Densities that EM thought too small or too large. There can be millions, so the types are narrow."""

    run: NDArray[np.integer]
    iteration: NDArray[np.int8]
    row: NDArray[np.int32]
    density: Floats

    def where(self, chosen: Mask | Indices | slice) -> "Cautions":
        """Some of the cautions."""
        return Cautions(self.run[chosen], self.iteration[chosen], self.row[chosen], self.density[chosen])


class Search(NamedTuple):
    """How each run's search ended."""

    shares: Floats  # runs x stocks
    at_limit: Mask  # it was still moving at the iteration limit
    close_call: Mask  # a verdict of ACCEL lay within the arithmetic's `sum_error`
    cautions: list[Cautions]  # in the order of the iterations


@np.errstate(all="ignore")
def expectation_maximisation(
    likelihoods: Floats, weights: Floats, fish: int, arithmetic: Arithmetic, cautious: bool = False
) -> Search:
    """EM from equal shares. With `cautious`, what its CAUTION lines say comes back too.

    `likelihoods` is runs x stocks x rows. `weights` is runs x rows, and counts each row's share of
    the `fish`. A row of weight 0 needs a positive likelihood.

    Kept on purpose: it stops when a step is small, however far the maximum still is, and it
    stops at the iteration limit without a word.
    """
    state = _equal_shares(likelihoods, weights, arithmetic)
    runs = len(likelihoods)
    result = Search(np.empty(state.shares.shape), np.zeros(runs, bool), np.zeros(runs, bool), [])
    tolerance = arithmetic.store(_TOLERANCE)
    for iteration in range(ITERATION_LIMIT + 1):
        # DO 2.
        state.earlier_density = state.density
        state.density = mixture_density(state.shares, state.likelihoods, arithmetic)
        if cautious and not _all_quiet(state.density):
            result.cautions.append(_cautions(state, iteration))

        # Label 333: IF(AA.LT.TOL.OR.ITER.EQ.IMAX) GO TO 900.
        stopping = state.searching & ((state.movement < tolerance) | (iteration == ITERATION_LIMIT))
        if stopping.any():
            result.shares[state.number[stopping]] = state.shares[stopping]
            result.at_limit[state.number[stopping]] = state.movement[stopping] >= tolerance
            state.searching &= ~stopping
            if not state.searching.any():
                break
            drop_finished(state)

        _take_step(state, fish, arithmetic)
        if iteration >= FIRST_LEAP:
            close_calls = accelerate(state, iteration, arithmetic)
            result.close_call[close_calls] = True
    return result


def _equal_shares(likelihoods: Floats, weights: Floats, arithmetic: Arithmetic) -> State:
    runs, stocks, _ = likelihoods.shape
    return State(
        likelihoods=arithmetic.arrange(likelihoods),
        weights=arithmetic.arrange(weights),
        shares=arithmetic.arrange(np.full((runs, stocks), arithmetic.store(1.0 / stocks))),
        step=np.zeros((runs, stocks)),
        earlier_step=np.zeros((runs, stocks)),
        density=np.zeros((runs, 0)),
        earlier_density=np.zeros((runs, 0)),
        movement=np.ones(runs),
        next_leap=np.full(runs, FIRST_LEAP),
        just_leapt=np.zeros(runs, bool),
        searching=np.ones(runs, bool),
        number=np.arange(runs),
    )


def _take_step(state: State, fish: int, arithmetic: Arithmetic) -> None:
    """One EM step, labels 14 to 20.

    new shares[k] = shares[k] / fish * the sum over rows g of weights[g] likelihoods[k, g] / density[g]
    """
    store = arithmetic.store
    quotients = store(state.weights / state.density)  # QUOTI
    support = arithmetic.matmul(state.likelihoods, quotients[:, :, None])[:, :, 0]  # WORK
    shares = store(support * state.shares / fish)  # THETA1
    state.earlier_step = state.step
    state.step = store(shares - state.shares)
    state.shares = shares
    state.movement = np.abs(state.step).max(axis=1)
    state.just_leapt[:] = False


def _all_quiet(density: Floats) -> bool:
    lowest, highest = density.min(initial=1.0), density.max(initial=1.0)
    return bool(lowest >= _LOWEST_QUIET_DENSITY and highest <= _HIGHEST_QUIET_DENSITY)


def _cautions(state: State, iteration: int) -> Cautions:
    """FORMAT 98. After a leap EM reuses ACCEL's densities, and does not look at them."""
    looked_at = state.searching & ~state.just_leapt
    extreme = (state.density < _LOWEST_QUIET_DENSITY) | (state.density > _HIGHEST_QUIET_DENSITY)
    run, row = np.nonzero(extreme & looked_at[:, None])
    return Cautions(
        run=state.number[run].astype(np.int32),
        iteration=np.full(len(run), iteration, np.int8),
        row=row.astype(np.int32),
        density=state.density[run, row],
    )
