"""Words the warnings about a fit: why it has no maximum, or what makes its estimates doubtful."""

from fishcore.arrays import Floats
from fishcore.solvers.newton import highest
from ttrawl._models.designs.mesh import LogLinearMeshModel
from ttrawl._models.designs.trawl import TrawlModel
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
    **dict.fromkeys(("l50", "k", "k1", "k2"), _WEAK_POSITION),
    **dict.fromkeys(("delta", "shape"), _WEAK_SHAPE),
    **dict.fromkeys(("sr", "s", "sigma", "s1", "s2"), _WEAK_WIDTH),
}
# Shares and log ratios have a scale of their own, so their limits are absolute.
_WEAK_ABSOLUTE_ERROR = {"split": 0.15, "w": 0.25, "alpha": 2.0}
_MOST_FAILED_SHARE = 0.05  # more would be enough to fill both tails of a 95% interval

_LABELS = {"l50": "L50", "sr": "SR", "l25": "L25", "l75": "L75"}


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
    if shape and reached.log_shape < -_EXTREME_LOG_SHAPE:
        return f"{shape.name} goes to 0, which is {shape.curve_at_zero}"
    if shape and reached.log_shape > _EXTREME_LOG_SHAPE:
        return f"{shape.name} goes to infinity, which is {shape.curve_at_infinity}"
    if reached.log_sr > _FLAT_LOG_SR:
        return "retention does not rise with length (are the two catches swapped?)"
    if abs(reached.l50) > _DISTANT_L50:
        return "retention is still rising, or already complete, over all the lengths caught"
    return _UNKNOWN_CAUSE


def _describe_local_maximum(found: Search) -> str:
    peak = highest(found.peaks)
    estimates = found.model.estimates(peak.point)
    l50, sr = estimates["l50"], estimates["sr"]
    shortfall = found.best.value - peak.value
    return f"a local maximum at L50 {l50:.5g}, SR {sr:.5g} is lower in log-likelihood by {shortfall:.2g}"


def doubts(values: dict[str, float], lengths: Floats) -> list[str]:
    """Warnings about estimates that exist. `values` are named as in `Fit.values`."""
    warnings = []
    if weak := _barely_identified(values):
        warnings.append(f"barely identified by these data: {', '.join(weak)}")
    l50 = values.get("l50")
    if l50 is not None and not lengths.min() <= l50 <= lengths.max():
        warnings.append(f"L50, {l50:.4g}, lies outside the lengths caught, so it is an extrapolation")
    failed, replicates = values.get("boot_failed", 0), values.get("boot_replicates", 0)
    if failed > _MOST_FAILED_SHARE * replicates:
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
        if not error <= limit:
            weak.append(f"{label(name)} {values[name]:.4g} (SE {error:.3g})")
    return weak
