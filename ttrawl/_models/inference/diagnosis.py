"""Words the warnings about a fit: why it has no maximum, or what makes its estimates doubtful."""

import math

import numpy as np

from fishcore.arrays import Floats
from fishcore.solvers.newton import highest
from fishcore.solvers.resampling import MOST_FAILED_SHARE
from ttrawl._models.choices import curve_names
from ttrawl._models.designs.mesh import LogLinearMeshModel
from ttrawl._models.designs.trawl import TrawlModel
from ttrawl._models.result import Fit
from ttrawl._models.search import Search

# Where a search that found no peak has ended tells why. Lengths are in SDs of the lengths caught.
_KNIFE_EDGE_LOG_SR = -3.0  # a selection range under a twentieth of an SD
_FLAT_LOG_SR = 5.0  # a selection range of about 150 SDs
_DISTANT_L50 = 3.0  # further from the mean than nearly every fish
_LARGE_LOG_SHAPE = 3.0  # beyond this, a narrow range comes from the shape, not from a knife edge
_EXTREME_LOG_SHAPE = 4.0  # a shape under 0.02 or over 50 is as good as its limit
_UNKNOWN_CAUSE = "the likelihood keeps rising towards the edge of the model"

# A standard error beyond these shares of the estimate leaves it barely identified:
# its 95% interval then spans a factor of about three for a position, and more for the others.
_WEAK_POSITION, _WEAK_WIDTH, _WEAK_SHAPE = 0.25, 0.5, 1.0
_WEAK_RELATIVE_ERROR = {
    **dict.fromkeys(("l50", "contact_l50", "k", "k1", "k2"), _WEAK_POSITION),
    **dict.fromkeys(("delta", "shape"), _WEAK_SHAPE),
    **dict.fromkeys(("sr", "s", "sigma", "s1", "s2", "sigma1", "sigma2", "contact_sr"), _WEAK_WIDTH),
}
# Shares and log ratios have a scale of their own, so their limits are absolute.
_WEAK_ABSOLUTE_ERROR = {"split": 0.15, "w": 0.25, "contact": 0.25, "alpha": 2.0}
_PLAUSIBLE_POWER_RATIO = 4.0  # between two meshes that are close enough in size to compare
_LARGEST_EXPONENT = 700  # math.exp overflows a little above this
POOR_FIT_P_VALUE = 0.05  # the customary level
_DECISIVE_P_VALUE = 0.001
# A control that keeps everything shows small fish that the test gear loses. These say that it does not.
_SMALL_FISH = 0.05  # the share of the control's catch that counts as small
_HIGH_RETENTION_OF_SMALL_FISH = 0.3

_LABELS = {
    "l50": "L50",
    "sr": "SR",
    "l25": "L25",
    "l75": "L75",
    "contact_l50": "contact L50",
    "contact_sr": "contact SR",
}


def label(name: str) -> str:
    """An estimate's name as people write it."""
    return _LABELS.get(name, name)


def explain_no_maximum(found: Search) -> str:
    """The warning for a search that gave no estimates."""
    model = found.model
    if isinstance(model, TrawlModel):
        cause = _trawl_cause(model, found.best.point)
        if found.peaks and not found.best.finite:
            cause += f"; {_describe_local_maximum(found)}"
    elif isinstance(model, LogLinearMeshModel):
        cause = "the catches do not show a curve that peaks at a positive length"
    else:
        cause = _UNKNOWN_CAUSE
    return f"no finite maximum, so no estimates: {cause}"


def _trawl_cause(model: TrawlModel, point: list[float]) -> str:
    reached, shape = model.parameters(point), model.curve.shape
    if reached.log_sr < _KNIFE_EDGE_LOG_SR and not reached.log_shape > _LARGE_LOG_SHAPE:
        return "the selection range shrinks to 0, because one length divides the fish kept from the fish lost"
    if shape and shape.curve_at_zero and reached.log_shape < -_EXTREME_LOG_SHAPE:
        return f"{shape.name} goes to 0, which is {shape.curve_at_zero}"
    if shape and shape.curve_at_infinity and reached.log_shape > _EXTREME_LOG_SHAPE:
        return f"{shape.name} goes to infinity, which is {shape.curve_at_infinity}"
    if reached.log_sr > _FLAT_LOG_SR:
        return "retention does not rise with length (are the two catches swapped?)"
    if abs(reached.l50) > _DISTANT_L50:
        return "retention is still rising, or already complete, over all the lengths caught"
    return _UNKNOWN_CAUSE


def _describe_local_maximum(found: Search) -> str:
    peak = highest(found.peaks)
    estimates = found.model.estimates(peak.point)
    l50, sr = (estimates.get(f"contact_{name}", estimates[name]) for name in ("l50", "sr"))
    shortfall = found.best.value - peak.value
    return f"a local maximum at L50 {l50:.5g}, SR {sr:.5g} is lower in log-likelihood by {shortfall:.2g}"


def doubts(values: dict[str, float], lengths: Floats) -> list[str]:
    """Warnings about estimates that exist. `values` are named as in `Fit.values`."""
    warnings = []
    if weak := _barely_identified(values):
        warnings.append(f"barely identified by these data: {', '.join(weak)}")
    l50 = values.get("contact_l50", values.get("l50"))
    if l50 is not None and not lengths.min() <= l50 <= lengths.max():
        warnings.append(f"L50, {l50:.4g}, lies outside the lengths caught, so it is an extrapolation")
    if abs(values.get("alpha", 0.0)) > math.log(_PLAUSIBLE_POWER_RATIO):
        times = f"{math.exp(min(abs(values['alpha']), _LARGEST_EXPONENT)):.3g} times"
        mesh = "larger" if values["alpha"] > 0 else "smaller"
        fault = f"the {mesh} mesh would need {times} the other's fishing power, which is implausible"
        warnings.append(f"{fault}; use --power equal, with --effort if the meshes fished unequally")
    failed, replicates = values.get("boot_failed", 0), values.get("boot_replicates", 0)
    if failed > MOST_FAILED_SHARE * replicates:
        warnings.append(
            f"{failed} of {replicates} bootstrap replicates have no finite maximum, "
            "so the bootstrap understates the uncertainty"
        )
    return warnings


def _barely_identified(values: dict[str, float]) -> list[str]:
    """Each estimate whose standard error is too large, or does not exist."""
    limits = {
        name: share * abs(values[name]) for name, share in _WEAK_RELATIVE_ERROR.items() if name in values
    }
    limits |= {name: limit for name, limit in _WEAK_ABSOLUTE_ERROR.items() if name in values}
    weak = []
    for name, limit in limits.items():
        error = values[f"se_{name}"]
        # A contact curve may have no overall L50, and full contact has no error.
        is_exempt = "contact" in values and (name in ("l50", "sr") or (name, values[name]) == ("contact", 1))
        if not error <= limit and not is_exempt:
            weak.append(f"{label(name)} {values[name]:.4g} (SE {error:.3g})")
    return weak


def other_curves(fit: Fit) -> str:
    """What to try after a poor fit, if the default ranking leaves any curve out."""
    is_usual = fit.curve in curve_names(fit.design, by_default=True)
    has_more = curve_names(fit.design) != curve_names(fit.design, by_default=True)
    return "; --curve all tries more curves" if is_usual and has_more else ""


def _control_looks_selective(fit: Fit) -> bool:
    """The curve is flat, or is already high among the smallest fish that the control kept."""
    order = np.argsort(fit.lengths)
    test, control = np.cumsum(fit.counts[order], axis=0).T
    small = int(np.searchsorted(control, _SMALL_FISH * control[-1]))
    if not fit.has_maximum:
        return bool(test[small] * control[-1] > _HIGH_RETENTION_OF_SMALL_FISH * test[-1] * control[small])
    return fit.curve != "contact" and bool(
        fit.retention(fit.lengths[order][small])[0] > _HIGH_RETENTION_OF_SMALL_FISH
    )


def doubts_of_the_best(fit: Fit) -> list[str]:
    """Warnings that are worth giving once a table, and not once a curve."""
    values, warnings = fit.values, []
    if values["pooled_p_value"] < _DECISIVE_P_VALUE and values["p_value"] > POOR_FIT_P_VALUE:
        test = f"deviance {values['pooled_deviance']:.1f} on {values['pooled_df']} df"
        fault = f"the {fit.curve} curve fits badly, which shows only when the rows of each length are summed"
        warnings.append(f"{fault} ({test}){other_curves(fit)}")
    if fit.design == "paired" and _control_looks_selective(fit):
        fault = "the test gear keeps many of the control's smallest fish, so the control may be selective too"
        warnings.append(f"{fault}; if it is, L50 means nothing, and 'ttrawl compare' is the command to use")
    return warnings
