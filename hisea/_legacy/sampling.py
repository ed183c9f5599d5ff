"""RESAMP, RANCOM and SIMMIX: which fish each run of a block draws."""

from typing import NamedTuple

import numpy as np

from fishcore.arrays import Array
from hisea._legacy.control import SIMULATION, Control
from hisea._legacy.edition import Edition


class Draws(NamedTuple):
    """Each array has a row a run."""

    standards: Array  # how often each standard fish was drawn
    mixture: Array  # likewise for the mixed sample, or for the standards in a simulation
    composition: Array  # a simulation's true shares

    def of(self, runs: Array) -> "Draws":
        return Draws(*(each[runs] for each in self))


def _frequencies(picks: Array, fish: int) -> Array:
    """Picks past the last fish are lost, as they are in 1988."""
    cells = picks + np.arange(len(picks))[:, None] * fish
    kept = cells.ravel() if picks.max() < fish else cells[picks < fish]
    return np.bincount(kept, minlength=len(picks) * fish).reshape(-1, fish)


class Sampler:
    def __init__(self, edition: Edition, control: Control, sizes: list[int], mixed_fish: int) -> None:
        self._edition, self._control = edition, control
        self._stream = edition.stream(control.seed)
        self._sizes = np.array(sizes)
        self._offsets = np.cumsum([0, *sizes])
        self._mixed_fish = mixed_fish
        # The number of points in each call of ORDVEC within a run.
        self._points = list(control.resampled_sizes or [])
        if control.kind == SIMULATION:
            self._points += [len(sizes) - 1] * (control.composition is None) + [control.simulated_size]
        elif control.resample_mixture:
            self._points.append(mixed_fish)
        self.draws_per_run = sum(self._points) + len(self._points)

    def draw(self, runs: int) -> Draws:
        control = self._control
        uniforms = self._stream.uniforms(runs, self.draws_per_run)
        calls = iter(np.split(uniforms, np.cumsum(np.add(self._points, 1), dtype=int), axis=1))
        standards = composition = np.ones((runs, 0))
        if control.resampled_sizes:
            picks = [self._pick(next(calls), size) + first for size, first in zip(self._sizes, self._offsets)]
            standards = _frequencies(np.hstack(picks), self._offsets[-1])
        if control.kind == SIMULATION:
            if control.composition is None:
                cuts = self._stream.ordered_points(next(calls), 1.0)
                composition = np.diff(cuts, prepend=0.0, append=1.0)
            else:
                composition = np.tile(control.composition, (runs, 1))
            mixture = self._simulate(self._stream.ordered_points(next(calls), 1.0), composition)
        elif control.resample_mixture:
            mixture = _frequencies(self._pick(next(calls), self._mixed_fish), self._mixed_fish)
        else:
            mixture = np.ones((runs, self._mixed_fish), np.intp)
        return Draws(standards, mixture, composition)

    def _pick(self, uniforms: Array, fish: int) -> Array:
        return np.asarray(np.minimum(self._stream.ordered_points(uniforms, fish).astype(np.intp), fish - 1))

    def _simulate(self, points: Array, composition: Array) -> Array:
        """A point picks a stock and, by its place in that stock's interval, a fish."""
        store = self._edition.arithmetic.store
        # The originals crash on giving a stray point to a last stock of share 0.
        last = int(np.flatnonzero(composition.any(axis=0))[-1])
        below = np.zeros(composition.shape)
        stock = np.zeros(points.shape, np.intp)
        for index in range(last):
            below[:, index + 1] = store(below[:, index] + composition[:, index])
            stock += points >= below[:, index + 1, None]
        start, share = (np.take_along_axis(each, stock, axis=1) for each in (below, composition))
        picks = np.floor(store((points - start) / share) * self._sizes[stock]) + self._offsets[stock]
        capped = self._edition.is_pc or last + 1 < len(self._sizes)
        return _frequencies(
            np.fmin(picks, self._offsets[last + 1] - capped).astype(np.intp), self._offsets[-1]
        )
