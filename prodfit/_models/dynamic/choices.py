"""What a user may ask of the dynamic model, and the range in which its optimum is sought."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fishcore.errors import InputError, quoted
from prodfit._models.dynamic.climbing import Box
from prodfit._models.shape import ESTIMATED, Shape

R_RANGE = (1e-4, 2.0)  # above 2, annual steps oscillate without end
K_RANGE = (1.0, 1e5)  # in units of the largest catch
INITIAL_RANGE = (0.001, 3.0)
M_RANGE = (0.05, 12.0)
MAX_PROCESS_RATIO = 10.0
MAX_PEELS, MAX_PROJECTED_YEARS, MAX_PROJECTIONS = 50, 200, 20
_LEAST_PROCESS_RATIO = 1e-12  # any less is lost in rounding

Progress = Callable[[int, int], None]  # told how much is done, and out of how much


class Model(NamedTuple):
    """What to fit."""

    m: Shape
    initial: Shape = 1  # the first year's B / K: a number or "estimated", as m is
    process_ratio: float = 0.0

    @property
    def box(self) -> Box:
        """The limits of ln r, ln K, ln b and ln m."""
        initial = INITIAL_RANGE if self.initial == ESTIMATED else (self.initial, self.initial)
        m = M_RANGE if self.m == ESTIMATED else (self.m, self.m)
        return Box(*np.log(np.array([R_RANGE, K_RANGE, initial, m], float)).T)

    def parameter_count(self, indices: int) -> int:
        """r, K, each q and whatever else is estimated; but not the sigmas."""
        return 2 + indices + [self.m, self.initial].count(ESTIMATED)


class Extras(NamedTuple):
    """What to work out beyond the fit."""

    peels: int = 0
    catches: tuple[float, ...] = ()  # to project
    years: int = 10
    replicates: int = 0
    seed: int = 1


def _number_or_estimated(given: float | str, name: str, limits: tuple[float, float]) -> Shape:
    text = str(given).strip().casefold()
    if text == ESTIMATED:
        return ESTIMATED
    try:
        value = float(text.replace(",", "."))
    except ValueError:
        value = math.nan
    if not limits[0] <= value <= limits[1]:
        allowed = f"a number from {limits[0]:g} to {limits[1]:g}, or '{ESTIMATED}'"
        raise InputError(f"in the dynamic model, {name} must be {allowed}, not {quoted(str(given))}")
    return int(value) if value.is_integer() else value


def checked_model(m: float | str, initial: float | str, process_ratio: float) -> Model:
    """The model that a user asked for."""
    if not 0 <= process_ratio <= MAX_PROCESS_RATIO:
        raise InputError(f"the process ratio must be from 0 to {MAX_PROCESS_RATIO:g}, not {process_ratio:g}")
    return Model(
        _number_or_estimated(m, "m", M_RANGE),
        _number_or_estimated(initial, "the initial B/K", INITIAL_RANGE),
        process_ratio if process_ratio > _LEAST_PROCESS_RATIO else 0.0,
    )
