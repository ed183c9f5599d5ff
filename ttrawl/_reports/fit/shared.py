"""What several reports of `ttrawl fit` need to know of a fit."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from fishcore.arrays import Floats
from fishcore.solvers.resampling import percentile_interval
from ttrawl._models.choices import ModelChoice
from ttrawl._models.inference.goodness import Pooled, pooled
from ttrawl._models.result import Fit
from ttrawl._models.trial import Group

_CURVE_POINTS = 300
_BAND_DRAWS = 2000


def fit_name(fit: Fit) -> str:
    """Such as "logit, split 0.5"."""
    return ModelChoice(fit.curve, fit.options.get("split"), fit.options.get("power")).name


def has_bootstrap(fit: Fit) -> bool:
    """Whether the fit has bootstrap errors and a band."""
    return "boot_replicates" in fit.values


def best_limits(values: Mapping[str, Any], name: str) -> tuple[float, float]:
    """The bootstrap's interval, or else the one that allows for hauls, or else the plain one."""
    prefix = next((each for each in ("boot_", "haul_") if f"{each}lower_{name}" in values), "")
    return values.get(f"{prefix}lower_{name}", np.nan), values.get(f"{prefix}upper_{name}", np.nan)


@np.errstate(all="ignore")
def summed_over_hauls(group: Group) -> Pooled:
    """The best fit against the catch at each length, whatever meshes fished it."""
    classes = group.experiment.classes
    return pooled(classes._replace(fractions=np.ones(classes.fractions.shape)), group.best.expected.T, 0)


def length_grid(fit: Fit) -> Floats:
    """For drawing a curve over the lengths that were fitted."""
    return np.asarray(np.linspace(fit.lengths.min(), fit.lengths.max(), _CURVE_POINTS))


def drawn_band(fit: Fit, lengths: Floats) -> Floats:
    """The lower and upper limits for a picture. Without a bootstrap, theta is drawn from its covariance."""
    if has_bootstrap(fit):
        return np.array(fit.band(lengths))
    assert fit._spread is not None
    variances, axes = np.linalg.eigh(np.nan_to_num(fit._spread))
    normal = np.random.default_rng(0).standard_normal((_BAND_DRAWS, len(variances)))
    curves = fit._curves(fit._points[0] + normal * np.sqrt(np.abs(variances)) @ axes.T, lengths)
    return percentile_interval(curves[np.isfinite(curves).reshape(len(curves), -1).all(axis=1)])
