"""The records that the computing routines pass to one another."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Indices, Mask
from fishcore.routines.mxint_stack import Inverses
from fishcore.routines.precision import Arithmetic
from hisea._legacy.control import SIMULATION, Control
from hisea._legacy.edition import Edition


def with_constant(values: Floats) -> Floats:
    """Fish x variables, with a last column of 1s for the discriminant's constant to multiply."""
    return np.column_stack([values, np.ones(len(values))])


@dataclass(frozen=True)
class Job:
    """Everything that the runs are computed from."""

    edition: Edition
    arithmetic: Arithmetic  # the edition's, unless the original would have crashed in it
    control: Control
    standards: Floats  # STDVAR: fish x variables, in stock order
    sizes: list[int]  # STSIZE
    mixture: Floats  # MIXVAR: the fish that mixtures are drawn from; in a simulation, the standards
    cores: int = 1  # how many it may keep busy; no result depends on this

    @property
    def mixture_size(self) -> int:
        """N: the fish in each run's mixture."""
        return self.control.simulated_size if self.control.kind == SIMULATION else len(self.mixture)

    @cached_property
    def standards_to_score(self) -> Floats:
        """The standards as `classify` takes them: 1 x (variables, then a 1) x fish."""
        return with_constant(self.standards).T[None]

    @cached_property
    def mixture_with_constant(self) -> Floats:
        """Fish x (variables, then a 1)."""
        return with_constant(self.mixture)


class Mixtures(NamedTuple):
    """Each run's mixture, with a row for each different fish in it. Both arrays are runs x rows."""

    fish: Indices  # POINTR: which fish of `Job.mixture`
    weights: Floats  # FREQ: how often it was drawn; 0 in the rows that pad a run to the common length


class Estimates(NamedTuple):
    """The results of some runs."""

    shares: Floats  # THETA: runs x estimators x stocks
    composition: Floats  # a simulation's true shares, runs x stocks; otherwise it has no columns
    millar_at_limit: Mask  # that search stopped at the iteration limit
    likelihood_at_limit: Mask


class Singular(Exception):
    """A covariance or classification matrix has no inverse. `run` counts from 1, if it is one run's own."""

    def __init__(self, is_covariance: bool, zero_pivot: bool, run: int | None = None) -> None:
        self.is_covariance = is_covariance
        self.zero_pivot = zero_pivot
        self.run = run


def require_inverse(inversion: Inverses, is_covariance: bool) -> None:
    """The listing's IF(DET.EQ.0.0), for a stack of one matrix."""
    if inversion.singular[0]:
        raise Singular(is_covariance, bool(inversion.zero_pivot[0]))
