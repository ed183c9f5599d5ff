"""HISEA's two multiplicative random generators, drawn a block at a time, and ORDVEC."""

import math
from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import NDArray

from fishcore.arrays import Floats
from fishcore.routines.precision import SINGLE

_States = NDArray[np.uint64]


class Stream(ABC):
    """state = state * multiplier mod modulus, so draw i is the state times the multiplier's i-th power."""

    multiplier: int
    modulus: int

    def __init__(self, state: int) -> None:
        self._state = state

    @abstractmethod
    def _reduce(self, products: _States) -> _States:
        """The products mod the modulus, in place."""

    @abstractmethod
    def _uniform(self, states: NDArray[np.int64]) -> Floats:
        """The states as numbers between 0 and 1."""

    @abstractmethod
    def _scale(self, sums: Floats, last: Floats, upper: float) -> Floats:
        """sums * upper / last, rounded as the edition's ORDVEC rounds it."""

    def _powers(self, first: int, ratio: int, count: int) -> _States:
        """first, first * ratio, first * ratio^2 ... mod the modulus. Each pass doubles the list."""
        powers = np.array([first], np.uint64)
        while len(powers) < count:
            leap = np.uint64(pow(ratio, len(powers), self.modulus))
            powers = np.concatenate([powers, self._reduce(powers * leap)])
        return powers[:count]

    def uniforms(self, runs: int, draws: int) -> Floats:
        """RANF: the next runs x draws values, a run to a row."""
        per_run = pow(self.multiplier, draws, self.modulus)
        starts = self._powers(self._state, per_run, runs + 1)
        self._state = int(starts[-1])
        steps = self._powers(self.multiplier, self.multiplier, draws)
        states = self._reduce(starts[:-1, None] * steps)
        return self._uniform(states.view(np.int64))  # signed integers become floats more quickly

    def ordered_points(self, uniforms: Floats, upper: float) -> Floats:
        """ORDVEC: from each row of n + 1 draws, n increasing points between 0 and `upper`.

        point[i] = upper * (log u[0] + ... + log u[i]) / (log u[0] + ... + log u[n]), which is
        distributed as a sorted uniform sample. The listing's minus signs cancel.
        """
        sums = np.log(uniforms)
        np.add.accumulate(sums, axis=1, out=sums)
        return self._scale(sums[:, :-1], sums[:, -1:], upper)


class CyberStream(Stream):
    """RANF of the CDC Cyber."""

    multiplier, modulus = 44485709377909, 2**48

    def __init__(self, seed: float) -> None:
        """RANSET. Taking the seed's 48-bit coefficient is a choice; no Cyber has confirmed it."""
        coefficient, _ = math.frexp(seed)
        super().__init__(int(coefficient * self.modulus) | 1)  # the state must be odd

    def _reduce(self, products: _States) -> _States:
        products &= np.uint64(self.modulus - 1)  # wrapping at 2^64 leaves these bits alone
        return products

    def _uniform(self, states: NDArray[np.int64]) -> Floats:
        return np.asarray(states * (1.0 / self.modulus))

    def _scale(self, sums: Floats, last: Floats, upper: float) -> Floats:
        return np.asarray(sums * (upper / last))


class PcStream(Stream):
    """The PC edition's Lehmer generator, which discards its first value."""

    multiplier, modulus = 48271, 2**31 - 1

    def __init__(self, seed: float) -> None:
        super().__init__(int(seed) * self.multiplier % self.modulus)

    def _reduce(self, products: _States) -> _States:
        modulus = np.uint64(self.modulus)
        products -= products // modulus * modulus  # several times quicker than %
        return products

    def _uniform(self, states: NDArray[np.int64]) -> Floats:
        return states.astype(np.float32).astype(np.float64) / 2**31  # the modulus, as a REAL

    def _scale(self, sums: Floats, last: Floats, upper: float) -> Floats:
        return SINGLE.store(SINGLE.store(sums / last) * upper)
