"""Speed only: keeps EM's arrays small as its runs finish. No result depends on this."""

import dataclasses
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from fishcore.arrays import Indices
from fishcore.routines.em_state import State

# Dropping runs copies every array, so finished ones idle along until only this share is still searching.
_WORTH_DROPPING = 0.7

Element = TypeVar("Element", bound=np.generic)


def select_runs(values: NDArray[Element], runs: Indices) -> NDArray[Element]:
    """Some of the runs, by index, in the memory order that the array has."""
    if values.flags.c_contiguous:
        return np.asarray(values.take(runs, axis=0))
    return np.asarray(values.T.take(runs, axis=-1).T)


def drop_finished(state: State) -> None:
    """Remove the runs that have stopped from every array, once there are enough of them."""
    kept = np.flatnonzero(state.searching)
    if len(kept) < _WORTH_DROPPING * len(state.searching):
        for field in dataclasses.fields(state):
            setattr(state, field.name, select_runs(getattr(state, field.name), kept))
