"""The result of a production-model fit."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fishcore.arrays import checked
from fishcore.errors import InputError


@dataclass(frozen=True, eq=False)
class Fit:
    """One production curve fitted to one series.

    Attributes:
        options: What was fitted.
        values: Estimates, standard errors, intervals and statistics, named as in `prodfit fit --json`.
            A value that does not exist is NaN.
        has_optimum: False if the sum of squares has no finite minimum, so that no estimate exists.
        warnings: What makes the estimates doubtful.
        year, cpue, average_effort, fitted, residuals: One value a year, in order; NaN where a year has
            none. A residual is cpue / fitted - 1 if weighted, and cpue - fitted if not.
        catchability: The signed estimate of q from each year to the next.
    """

    options: dict[str, Any]
    values: dict[str, Any]
    has_optimum: bool
    warnings: tuple[str, ...]
    year: NDArray[np.float64] = field(repr=False)
    cpue: NDArray[np.float64] = field(repr=False)
    average_effort: NDArray[np.float64] = field(repr=False)
    fitted: NDArray[np.float64] = field(repr=False)
    residuals: NDArray[np.float64] = field(repr=False)
    catchability: NDArray[np.float64] = field(repr=False)
    _curve: Callable[[float], float] = field(repr=False)

    def equilibrium_cpue(self, effort: ArrayLike) -> NDArray[np.float64]:
        """The curve at these efforts: 0 past the effort that empties the stock, NaN where it is infinite."""
        if not self.has_optimum:
            raise InputError("this fit has no finite optimum, so it has no curve")
        efforts = checked(np.atleast_1d(effort), "effort")
        return np.maximum([*map(self._curve, efforts.tolist())], 0.0)

    def equilibrium_yield(self, effort: ArrayLike) -> NDArray[np.float64]:
        """The catch that each effort would sustain."""
        return self.equilibrium_cpue(effort) * checked(np.atleast_1d(effort), "effort")
