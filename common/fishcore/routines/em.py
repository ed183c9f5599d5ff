"""EM and ACCEL: HISEA's search for mixing shares, with each run of a block keeping its own state."""

from typing import NamedTuple

import numpy as np

from fishcore.arrays import Array
from fishcore.routines.precision import Arithmetic, select_runs

ITERATION_LIMIT = 100
_TOLERANCE = 1e-6
_FIRST_LEAP = 10
_WAIT_AFTER_LEAP, _WAIT_AFTER_REFUSAL = 3, 10
_QUIET_DENSITIES = 1e-12, 1e12


class Cautions(NamedTuple):
    """Mixture densities that EM thought too small or too large, as parallel arrays."""

    run: Array
    iteration: Array
    row: Array
    density: Array

    def where(self, chosen: Array | slice) -> "Cautions":
        return Cautions(*(each[chosen] for each in self))


class Search(NamedTuple):
    shares: Array
    at_limit: Array
    close_call: Array  # a decision of ACCEL lay within rounding error
    cautions: list[Cautions]


class _Runs:
    """The runs still being iterated. Every array attribute has one entry a run."""

    def __init__(self, likelihoods: Array, weights: Array, arithmetic: Arithmetic) -> None:
        count, stocks, _ = likelihoods.shape
        self.arithmetic = arithmetic
        self.likelihoods = arithmetic.arrange(likelihoods)
        self.weights = arithmetic.arrange(weights)
        self.number = np.arange(count)
        self.searching = np.ones(count, bool)
        self.shares = arithmetic.arrange(np.full((count, stocks), arithmetic.store(1.0 / stocks)))
        self.step = self.earlier_step = np.zeros((count, stocks))
        self.density = self.earlier_density = np.zeros((count, 0))
        self.movement = np.ones(count)
        self.next_leap = np.full(count, _FIRST_LEAP)
        self.just_leapt = np.zeros(count, bool)

    def drop_finished(self) -> None:
        kept = np.flatnonzero(self.searching)
        for name, value in list(vars(self).items()):
            if isinstance(value, np.ndarray):
                setattr(self, name, select_runs(value, kept))

    def densities(self, shares: Array, likelihoods: Array) -> Array:
        return self.arithmetic.matmul(shares[:, None, :], likelihoods)[:, 0]

    def cautions(self, iteration: int) -> list[Cautions]:
        low, high = _QUIET_DENSITIES
        if self.density.min(initial=1.0) >= low and self.density.max(initial=1.0) <= high:
            return []
        # After a leap EM reuses ACCEL's densities, and does not look at them.
        looked_at = (self.searching & ~self.just_leapt)[:, None]
        run, row = np.nonzero(((self.density < low) | (self.density > high)) & looked_at)
        iterations = np.full(len(run), iteration, np.int8)
        return [
            Cautions(
                self.number[run].astype(np.int32), iterations, row.astype(np.int32), self.density[run, row]
            )
        ]

    def advance(self, size: int) -> None:
        """One EM step."""
        store = self.arithmetic.store
        pull = self.arithmetic.matmul(self.likelihoods, store(self.weights / self.density)[:, :, None])[
            :, :, 0
        ]
        shares = store(pull * self.shares / size)
        self.earlier_step, self.step = self.step, store(shares - self.shares)
        self.shares = shares
        self.movement = np.abs(self.step).max(axis=1)
        self.just_leapt[:] = False

    def _log_likelihood(self, runs: Array, density: Array) -> Array:
        weights = select_runs(self.weights, runs)
        return self.arithmetic.matmul(weights[:, None, :], self.arithmetic.log(density)[:, :, None])[:, 0, 0]

    def _leap(self, runs: Array) -> tuple[Array, Array]:
        """The runs whose steps shrink slowly enough to extrapolate, and where that takes them."""
        store = self.arithmetic.store
        shares, step = self.shares[runs], self.step[runs]
        moving = np.abs(step) >= self.movement[runs, None] / 20
        ratio = np.where(moving, store(step / self.earlier_step[runs]), 100.0).min(axis=1, initial=100.0)
        slow = ratio > 0.75
        runs, shares, step, moving, ratio = (each[slow] for each in (runs, shares, step, moving, ratio))
        ratio[ratio == 1.0] = store(0.99)
        length = store(np.minimum(10.0, 1.0 / (1.0 - ratio) - 1.0))
        room = np.trunc(store(np.where(step < 0, -shares, 1.0 - shares) / step))
        room = np.where(moving, np.where(np.abs(room) < 2**31, room, -(2.0**31)), 0.0)
        target = store(shares + np.minimum(room, length[:, None]) * step)
        return runs, store(target / self.arithmetic.total(target.T)[:, None])

    def accelerate(self, iteration: int) -> Array:
        """ACCEL, for the runs that are due: leap if that beats two more steps. Returns the close calls."""
        due = np.flatnonzero((self.next_leap == iteration) & self.searching)
        if due.size:
            self.next_leap[due] += _WAIT_AFTER_REFUSAL
            due, target = self._leap(due)
        if not due.size:
            return due
        store = self.arithmetic.store
        now = self._log_likelihood(due, select_runs(self.density, due))
        before = self._log_likelihood(due, select_runs(self.earlier_density, due))
        to_beat = store(now + 2.0 * (now - before))
        reached = self._log_likelihood(due, self.densities(target, select_runs(self.likelihoods, due)))
        better = reached > to_beat
        leaping, target = due[better], target[better]
        self.movement[leaping] = store(np.abs(target - self.shares[leaping]).max(axis=1))
        self.shares[leaping] = target
        self.next_leap[leaping] = iteration + _WAIT_AFTER_LEAP
        self.just_leapt[leaping] = True
        noise = 2e-14 * (np.abs(now) + self.weights.shape[1])
        return np.asarray(self.number[due[np.abs(reached - to_beat) < noise]])


@np.errstate(all="ignore")
def expectation_maximisation(
    likelihoods: Array, weights: Array, size: int, arithmetic: Arithmetic, cautious: bool = False
) -> Search:
    """EM from equal shares. `likelihoods` is runs x stocks x rows; `weights` counts each row's fish.

    Kept on purpose: it stops when a step is small, however far the maximum still is, and it
    stops at the iteration limit without a word. A row of weight 0 needs a positive likelihood.
    """
    runs = _Runs(likelihoods, weights, arithmetic)
    count = len(runs.number)
    result = Search(np.empty(runs.shares.shape), np.zeros(count, bool), np.zeros(count, bool), [])
    tolerance = arithmetic.store(_TOLERANCE)
    for iteration in range(ITERATION_LIMIT + 1):
        runs.earlier_density, runs.density = runs.density, runs.densities(runs.shares, runs.likelihoods)
        if cautious:
            result.cautions.extend(runs.cautions(iteration))
        settled = runs.movement < tolerance
        finished = runs.searching & (settled | (iteration == ITERATION_LIMIT))
        if finished.any():
            result.shares[runs.number[finished]] = runs.shares[finished]
            result.at_limit[runs.number[finished]] = runs.movement[finished] >= tolerance
            runs.searching &= ~finished
            left = np.count_nonzero(runs.searching)
            if not left:
                break
            if left < 0.7 * len(runs.number):
                runs.drop_finished()
        runs.advance(size)
        if iteration >= _FIRST_LEAP:
            result.close_call[runs.accelerate(iteration)] = True
    return result
