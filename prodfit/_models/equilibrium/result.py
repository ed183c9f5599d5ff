"""A fit as the Python interface returns it. The JSON has the same names."""

from __future__ import annotations  # so that help() shows `ArrayLike`, and not what it stands for

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fishcore.arrays import Floats, one_or_each
from fishcore.errors import InputError
from prodfit._models.equilibrium.curve import Curve
from prodfit._models.equilibrium.fitting import EquilibriumFit, sustained_cpue
from prodfit._models.series import constant_year_classes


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
    year: Floats = field(repr=False)
    cpue: Floats = field(repr=False)
    average_effort: Floats = field(repr=False)
    fitted: Floats = field(repr=False)
    residuals: Floats = field(repr=False)
    catchability: Floats = field(repr=False)
    _curve: Curve | None = field(repr=False)

    def equilibrium_cpue(self, effort: ArrayLike) -> Floats:
        """The curve at these efforts: 0 past the effort that empties the stock, NaN where it is infinite."""
        if self._curve is None:
            raise InputError("this fit has no finite optimum, so it has no curve")
        return sustained_cpue(self._curve, one_or_each(effort, "effort", 1))

    def equilibrium_yield(self, effort: ArrayLike) -> Floats:
        """The catch that each effort would sustain."""
        return self.equilibrium_cpue(effort) * one_or_each(effort, "effort", 1)


def public_fit(fit: EquilibriumFit) -> Fit:
    """The fit under its public names."""
    return Fit(
        options=_options(fit),
        values=_values(fit),
        has_optimum=fit.curve is not None,
        warnings=tuple(fit.warnings),
        year=fit.series.year,
        cpue=fit.series.cpue,
        average_effort=fit.average_effort,
        fitted=fit.fitted,
        residuals=fit.residuals,
        catchability=fit.catchability.yearly,
        _curve=fit.curve,
    )


def _options(fit: EquilibriumFit) -> dict[str, object]:
    return {
        "m": fit.choices.m,
        "year_classes": constant_year_classes(fit.series) or "by year",
        "weighted": fit.choices.weighted,
    }


def _values(fit: EquilibriumFit) -> dict[str, object]:
    values: dict[str, object] = {}
    for name, estimate in fit.estimates._asdict().items():
        values[name] = estimate.value
        values[f"se_{name}"] = estimate.se
        values[f"lower_{name}"] = estimate.lower
        values[f"upper_{name}"] = estimate.upper
    q = fit.catchability
    has_q = np.isfinite(q.yearly)
    return values | {
        "ssq": fit.ssq,
        "years": fit.years_fitted,
        "df": fit.df,
        "q_mean": q.mean,
        "se_q_mean": q.se,
        "q_negative": q.negative,
        "q_years": [int(year) for year in fit.series.year[has_q]],
        "q": q.yearly[has_q].tolist(),
    }
