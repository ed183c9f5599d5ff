"""One group's fit less another's. The groups are resampled apart, and subtracted replicate by replicate."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from fishcore.arrays import Floats
from fishcore.solvers.distributions import NORMAL_95, student_95
from fishcore.solvers.newton_stack import as_columns
from fishcore.solvers.resampling import finite_interval
from ttrawl._models.catch import COMPARTMENTS
from ttrawl._models.result import Fit

_COMPARED = ("l50", "sr", "k", "mode", "spread")  # those that both fits have


class Difference(NamedTuple):
    """Values are named as in the JSON."""

    group: str
    reference: str
    values: dict[str, Any]
    band: dict[str, Any]  # for a trawl, `delta_r` at every `length` that both groups span


def _formula_interval(name: str, fits: Sequence[Fit], delta: float) -> dict[str, float]:
    """From the two errors, which allow for hauls if both can. The df are Welch's."""
    by_haul = all(f"haul_se_{name}" in fit.values for fit in fits)
    prefix = "haul_" if by_haul else ""
    variances = [fit.values[f"{prefix}se_{name}"] ** 2 for fit in fits]
    error, quantile = math.sqrt(sum(variances)), NORMAL_95
    if by_haul and error > 0:
        df = 1.0 / sum((each / error**2) ** 2 / fit.values["haul_df"] for each, fit in zip(variances, fits))
        quantile = student_95(max(1, int(df)))
    parts = {"se": error, "lower": delta - quantile * error, "upper": delta + quantile * error}
    return {f"{prefix}{part}_delta_{name}": value for part, value in parts.items()}


def _subtracted(name: str, later: Floats, first: Floats, has_bootstrap: bool) -> dict[str, Any]:
    """Each array has the estimate, then the replicates, along its first axis."""
    shared = min(len(later), len(first))
    deltas = later[:shared] - first[:shared]
    values = {name: deltas[0].tolist()}
    if has_bootstrap:
        values[f"boot_lower_{name}"], values[f"boot_upper_{name}"] = finite_interval(deltas[1:]).tolist()
    return values


@np.errstate(all="ignore")
def difference(names: tuple[str, str], later: Fit, first: Fit, at: Sequence[float] | None) -> Difference:
    """Both fits must have a maximum."""
    fits, has_bootstrap = (later, first), "boot_replicates" in first.values
    estimates = [fit._model.estimates(as_columns(fit._points)) for fit in fits]
    values: dict[str, Any] = {}
    for name in _COMPARED:
        if all(name in each for each in estimates):
            values |= _subtracted(
                f"delta_{name}", estimates[0][name].ravel(), estimates[1][name].ravel(), has_bootstrap
            )
            values |= _formula_interval(name, fits, values[f"delta_{name}"])
    if first.design not in COMPARTMENTS:
        return Difference(*names, values, {})

    def in_retention(lengths: Sequence[float]) -> dict[str, Any]:
        return _subtracted(
            "delta_r",
            later._curves(later._points, lengths),
            first._curves(first._points, lengths),
            has_bootstrap,
        )

    if at:
        values |= {"at": list(at)} | in_retention(at)
    shortest, longest = max(fit.lengths.min() for fit in fits), min(fit.lengths.max() for fit in fits)
    spanned = sorted({each for fit in fits for each in fit.lengths.tolist() if shortest <= each <= longest})
    return Difference(*names, values, {"length": spanned} | in_retention(spanned))
