"""Words the warnings about a fit: why it has no maximum, or what makes its estimates doubtful."""

from collections.abc import Iterator, Sequence

import numpy as np

from fishcore.advice import option
from fishcore.arrays import Floats
from fishcore.solvers.distributions import chi_square_tail
from fishcore.solvers.newton import highest
from fishcore.solvers.resampling import MOST_FAILED_SHARE
from ttrawl._models.catch import Catch
from ttrawl._models.choices import ALL_CURVES, curve_names
from ttrawl._models.comparison import binomial
from ttrawl._models.curves.trawl import L50, SLOPE, SR
from ttrawl._models.designs.contact import CONTACT_L50, CONTACT_SR, ContactModel
from ttrawl._models.designs.mesh import LogLinearMeshModel
from ttrawl._models.designs.trawl import TrawlModel
from ttrawl._models.inference.goodness import DECISIVE_P_VALUE, POOR_FIT_P_VALUE, likelihood_ratio_test
from ttrawl._models.inference.uncertainty import Estimate
from ttrawl._models.result import CurveFit
from ttrawl._models.search import Search

# Where a search that found no peak has ended tells why. Lengths are in SDs of the lengths caught.
_KNIFE_EDGE_LOG_SR = -3.0  # a selection range under a twentieth of an SD
_FLAT_LOG_SR = 5.0  # a selection range of about 150 SDs
_DISTANT_L50 = 3.0  # further from the mean than nearly every fish
_LARGE_LOG_SHAPE = 3.0  # beyond this, a narrow range comes from the shape, not from a knife edge
_EXTREME_LOG_SHAPE = 4.0  # a shape under 0.02 or over 50 is as good as its limit
_UNKNOWN_CAUSE = "the likelihood keeps rising towards the edge of the model"

# A control that keeps everything shows small fish that the test gear loses. These say that it does not.
_SMALL_FISH = 0.05  # the share of the control's catch that counts as small
HIGH_RETENTION_OF_SMALL_FISH = 0.3
SELECTIVE_CONTROL = (
    "the test gear keeps many of the control's smallest fish, so the control may be selective too; if it is, "
    "L50 means nothing, and 'ttrawl compare' is the command to use"
)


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
    reached, curve = model.parameters(point), model.curve
    if reached.log_sr < _KNIFE_EDGE_LOG_SR and not reached.log_shape > _LARGE_LOG_SHAPE:
        return "the selection range shrinks to 0, because one length divides the fish kept from the fish lost"
    if curve.shape and curve.at_zero_shape and reached.log_shape < -_EXTREME_LOG_SHAPE:
        return f"{curve.shape.label} goes to 0, which is {curve.at_zero_shape}"
    if curve.shape and curve.at_infinite_shape and reached.log_shape > _EXTREME_LOG_SHAPE:
        return f"{curve.shape.label} goes to infinity, which is {curve.at_infinite_shape}"
    if reached.log_sr > _FLAT_LOG_SR:
        return "retention does not rise with length (are the two catches swapped?)"
    if abs(reached.l50) > _DISTANT_L50:
        return "retention is still rising, or already complete, over all the lengths caught"
    return _UNKNOWN_CAUSE


def _describe_local_maximum(found: Search) -> str:
    peak = highest(found.peaks)
    given = found.model.quantities(peak.point)
    l50, sr = (CONTACT_L50, CONTACT_SR) if isinstance(found.model, ContactModel) else (L50, SR)
    shortfall = found.best.value - peak.value
    place = f"L50 {given[l50]:.5g}, SR {given[sr]:.5g}"
    return f"a local maximum at {place} is lower in log-likelihood by {shortfall:.2g}"


def _slope_p_value(slope: Estimate) -> float:
    assert slope.plain
    z = np.float64(slope.value) / slope.plain.error
    return chi_square_tail(float(z * z), 1)


def is_flat(fit: CurveFit, classes: Catch) -> bool:
    """Whether a trawl's catches would be no surprise if retention were the same at every length."""
    slope = fit.estimate(SLOPE)
    if slope is None or not _slope_p_value(slope) > POOR_FIT_P_VALUE:
        return False
    # The slope of a very steep curve has a large error too, so the likelihood must agree.
    counts = binomial.Counts(*classes.counts[:, None])
    offset = np.log(classes.fractions[0] / classes.fractions[1])
    _, (level,) = binomial.regress(counts, np.ones((len(offset), 1)), offset)
    test = likelihood_ratio_test(fit.goodness.loglik, level + binomial.log_coefficients(counts))
    return test.p_value > POOR_FIT_P_VALUE


def _flatness(fit: CurveFit) -> Iterator[str]:
    if fit.is_flat and (slope := fit.estimate(SLOPE)) and slope.plain:
        test = f"slope b {slope.value:.3g}, SE {slope.plain.error:.3g}, p = {_slope_p_value(slope):.2g}"
        yield f"these data show no rise in retention with length ({test}), so L50 and SR mean little"


def is_barely_identified(estimate: Estimate) -> bool:
    """Whether its standard error passes its parameter's limit, or does not exist."""
    parameter, limit = estimate.parameter, estimate.parameter.weak_absolute_error
    if parameter.weak_relative_error is not None:
        limit = parameter.weak_relative_error * abs(estimate.value)
    if limit is None or estimate.plain is None or estimate.value == parameter.edge:
        return False
    return not estimate.plain.error <= limit


def doubts_of_estimates(estimates: Sequence[Estimate], lengths: Floats) -> Iterator[str]:
    """Those that are barely identified, then those that their own parameters find implausible."""
    if weak := [*filter(is_barely_identified, estimates)]:
        shown = [
            f"{each.parameter.label} {each.value:.4g} (SE {each.plain.error:.3g})"
            for each in weak
            if each.plain
        ]
        yield f"barely identified by these data, and so not to be relied on: {', '.join(shown)}"
    for each in estimates:
        judge = each.parameter.doubt
        if judge and (doubt := judge(each.value, lengths.min(), lengths.max())):
            yield doubt


def _failed_replicates(fit: CurveFit) -> Iterator[str]:
    if fit.replicates and fit.replicates.failed > MOST_FAILED_SHARE * fit.replicates.asked:
        yield (
            f"{fit.replicates.failed} of {fit.replicates.asked} bootstrap replicates have no finite maximum, "
            "so the bootstrap understates the uncertainty"
        )


def doubts(fit: CurveFit) -> list[str]:
    """Warnings about a fit that has estimates."""
    return [
        *_flatness(fit),
        *doubts_of_estimates([*fit.estimates.values()], fit.lengths),
        *_failed_replicates(fit),
    ]


def other_curves(fit: CurveFit) -> str:
    """What to try after a poor fit, if the default ranking leaves any curve out."""
    usual = curve_names(fit.design, by_default=True)
    if fit.choice.curve not in usual or usual == curve_names(fit.design):
        return ""
    return "; " + option("--curve", ALL_CURVES) + " tries more curves"


def small_length(lengths: Floats, control: Floats) -> float:
    """The length up to which the control's fish count as small."""
    order = np.argsort(lengths)
    return float(lengths[order][np.searchsorted(np.cumsum(control[order]), _SMALL_FISH * control.sum())])


def _control_looks_selective(fit: CurveFit) -> bool:
    """The curve is flat, or is already high among the smallest fish that the control kept."""
    small = small_length(fit.lengths, fit.counts[1])
    if fit.curve is None:
        test, control = fit.counts.sum(axis=1)
        small_test, small_control = fit.counts[:, fit.lengths <= small].sum(axis=1)
        return bool(small_test * control > HIGH_RETENTION_OF_SMALL_FISH * test * small_control)
    if isinstance(fit.curve.model, ContactModel):  # which keeps small fish by design
        return False
    return bool(fit.curve.retention([small])[0] > HIGH_RETENTION_OF_SMALL_FISH)


def doubts_of_the_best(fit: CurveFit) -> list[str]:
    """Warnings that are worth giving once a table, and not once a curve."""
    warnings = []
    if fit.pooled.p_value < DECISIVE_P_VALUE and fit.goodness.p_value > POOR_FIT_P_VALUE:
        test = f"deviance {fit.pooled.deviance:.1f} on {fit.pooled.df} df"
        fault = f"the {fit.choice.curve} curve fits badly once the catches of each length are added up"
        warnings.append(f"{fault} ({test})" + other_curves(fit))
    if fit.design == "paired" and _control_looks_selective(fit):
        warnings.append(SELECTIVE_CONTROL)
    return warnings
