"""Names a fit's results, for the JSON and for `Fit.values`. Users' scripts rely on these keys."""

from ttrawl._models.inference.differences import Difference
from ttrawl._models.result import AtLengths, CurveFit
from ttrawl._reports.keys import Values, estimate_values, ratio_values


def options(fit: CurveFit) -> Values:
    """The settings that had an effect."""
    settings = {"split": fit.choice.split, "power": fit.choice.power, **fit.preparation._asdict()}
    return {name: value for name, value in settings.items() if value is not None}


def _at_lengths(at: AtLengths | None, name: str, lengths: str = "at") -> Values:
    if at is None:
        return {}
    values: Values = {lengths: at.lengths, name: at.values.tolist()}
    if at.band is not None:
        values[f"boot_lower_{name}"], values[f"boot_upper_{name}"] = at.band.tolist()
    return values


def _goodness(fit: CurveFit) -> Values:
    goodness, pooled = fit.goodness, fit.pooled
    return {
        "loglik": goodness.loglik,
        "aic": goodness.aic,
        "deviance": goodness.deviance,
        "df": goodness.df,
        "p_value": goodness.p_value,
        "dispersion": goodness.dispersion,
        "classes": len(fit.lengths),
        "fish": goodness.fish,
        "pooled_deviance": pooled.deviance,
        "pooled_df": pooled.df,
        "pooled_p_value": pooled.p_value,
        "residuals": goodness.residuals.tolist(),
    }


def _of_meshes(fit: CurveFit) -> Values:
    values: Values = {}
    if fit.peaks:
        values |= {"modes": fit.peaks.modes, "spreads": fit.peaks.spreads}
    if fit.gang:
        values["gang_lengths"] = fit.gang.lengths.tolist()
        values["gang_selectivity"] = fit.gang.selectivity.tolist()
        values["corrected_catch"] = fit.gang.corrected.tolist()
    if fit.holt:
        values |= {f"holt_{name}": value for name, value in fit.holt._asdict().items()}
    return values


def _asked_for(fit: CurveFit) -> Values:
    values = _at_lengths(fit.at, "r")
    if fit.indicators:
        values["mls"] = fit.indicators.mls
        values |= ratio_values("np_below", fit.indicators.undersized_kept)
        values |= ratio_values("np_above", fit.indicators.legal_kept)
        values |= ratio_values("discard_ratio", fit.indicators.discard_ratio)
    if fit.selection_factor:
        values |= {"mesh_size": fit.mesh_size} | estimate_values(fit.selection_factor)
    return values


def of_fit(fit: CurveFit) -> Values:
    """Everything that applies to it."""
    values: Values = {name: estimate.value for name, estimate in fit.estimates.items()}
    for estimate in fit.estimates.values():
        values |= estimate_values(estimate)
    single = {"cov_l50_sr": fit.cov_l50_sr, "hauls": fit.hauls, "haul_df": fit.haul_df}
    values |= {name: value for name, value in single.items() if value is not None}
    if fit.split_test:
        values["split_test_statistic"], values["split_test_p_value"] = fit.split_test
    if fit.contact_test:
        values["contact_test_statistic"], values["contact_test_p_value"] = fit.contact_test
    if fit.replicates:
        values |= {"boot_replicates": fit.replicates.asked, "boot_failed": fit.replicates.failed}
    return values | _goodness(fit) | _of_meshes(fit) | _asked_for(fit)


def of_difference(difference: Difference) -> Values:
    """An entry of the JSON's `differences`."""
    values: Values = {}
    for estimate in difference.estimates:
        values |= estimate_values(estimate, "delta_")
    return {
        "group": difference.group,
        "reference": difference.reference,
        "values": values | _at_lengths(difference.at, "delta_r"),
        "band": _at_lengths(difference.spanned, "delta_r", lengths="length"),
    }
