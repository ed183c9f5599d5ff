"""HISEA's two multiplicative random generators, drawn a block at a time, and ORDVEC."""

import math
from abc import ABC, abstractmethod

import numpy as np

from fishcore.arrays import Array
from fishcore.routines.precision import SINGLE


class Stream(ABC):
    """state = state * multiplier mod modulus, so draw i is the state times the multiplier's i-th power."""

    multiplier: int
    modulus: int

    def __init__(self, state: int) -> None:
        self._state = state

    @abstractmethod
    def _reduce(self, products: Array) -> Array: ...

    @abstractmethod
    def _uniform(self, states: Array) -> Array: ...

    @abstractmethod
    def _scale(self, sums: Array, last: Array, upper: float) -> Array: ...

    def _powers(self, first: int, ratio: int, count: int) -> Array:
        powers = np.array([first], np.uint64)
        while len(powers) < count:
            leap = np.uint64(pow(ratio, len(powers), self.modulus))
            powers = np.concatenate([powers, self._reduce(powers * leap)])
        return powers[:count]

    def uniforms(self, runs: int, draws: int) -> Array:
        """The next runs x draws values, a run to a row."""
        per_run = pow(self.multiplier, draws, self.modulus)
        starts = self._powers(self._state, per_run, runs + 1)
        self._state = int(starts[-1])
        steps = self._powers(self.multiplier, self.multiplier, draws)
        return self._uniform(self._reduce(starts[:-1, None] * steps).view(np.int64))

    def ordered_points(self, uniforms: Array, upper: float) -> Array:
        """ORDVEC: from each row of n + 1 draws, n increasing points between 0 and `upper`."""
        sums = np.log(uniforms)
        np.add.accumulate(sums, axis=1, out=sums)
        return self._scale(sums[:, :-1], sums[:, -1:], upper)


class CyberStream(Stream):
    """RANF of the CDC Cyber."""

    multiplier, modulus = 44485709377909, 2**48

    def __init__(self, seed: float) -> None:
        """RANSET. Taking the seed's 48-bit coefficient is a choice; no Cyber has confirmed it."""
        super().__init__(int(math.frexp(seed)[0] * 2**48) | 1)

    def _reduce(self, products: Array) -> Array:
        products &= np.uint64(self.modulus - 1)  # wrapping at 2^64 leaves these bits alone
        return products

    def _uniform(self, states: Array) -> Array:
        return states * (1.0 / self.modulus)

    def _scale(self, sums: Array, last: Array, upper: float) -> Array:
        return np.asarray(sums * (upper / last))


class PcStream(Stream):
    """The PC edition's Lehmer generator, which discards its first value."""

    multiplier, modulus = 48271, 2**31 - 1

    def __init__(self, seed: float) -> None:
        super().__init__(int(seed) * self.multiplier % self.modulus)

    def _reduce(self, products: Array) -> Array:
        modulus = np.uint64(self.modulus)
        products -= products // modulus * modulus  # several times quicker than %
        return products

    def _uniform(self, states: Array) -> Array:
        return SINGLE.store(states) / 2**31

    def _scale(self, sums: Array, last: Array, upper: float) -> Array:
        return SINGLE.store(SINGLE.store(sums / last) * upper)
