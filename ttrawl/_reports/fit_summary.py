"""The summary of `ttrawl fit`. Each section is a function that returns its lines."""

import math
from collections.abc import Sequence

from fishcore.command.formatting import fixed, interval, number, p_value, text_table
from fishcore.errors import printable
from ttrawl._models.catch import Catch
from ttrawl._models.inference import holt
from ttrawl._models.inference.diagnosis import label
from ttrawl._models.result import Fit
from ttrawl._reports.fit_results import FitResults, fit_name, has_bootstrap

_TITLES = {
    "covered": "Covered codend",
    "paired": "Paired gear",
    "two-mesh": "Two meshes",
    "gillnet": "Gillnets",
}
# The position and the width by which a design's curves are compared.
_RANKED_ESTIMATES = {
    "covered": ("l50", "sr"),
    "paired": ("l50", "sr"),
    "two-mesh": ("k", "s"),
    "gillnet": ("mode", "spread"),
}
_MOST_CLASSES_SHOWN = 60  # about a page
_POOR_FIT_P_VALUE = 0.05  # the customary level
_LARGEST_EXPONENT = 700  # math.exp overflows a little above this


def summary(results: FitResults) -> str:
    """The data, the ranking of the fits, and the best fit in full."""
    best, is_ranked = results.best, len(results.fits) > 1
    sections = [_heading(results)]
    if is_ranked:
        sections.append(_ranking(results))
    if best.has_maximum:
        title = "Best fit" if is_ranked else "Fit"
        sections.append([f"{title}: {fit_name(best)}", _estimates(best)])
        sections.append(_notes(results))
    else:
        (reason,) = best.warnings
        sections.append([f"{fit_name(best)}: {reason}."])
    if best.design == "two-mesh":
        sections.append(_holt(best))
    if best.has_maximum:
        sections.append(_residuals(best, results.experiment.classes))
    return "\n\n".join("\n".join(lines) for lines in sections)


def _heading(results: FitResults) -> list[str]:
    reading = results.reading
    catch = reading.catch
    prefix = "" if catch.is_trawl else "mesh "
    totals = [
        f"{prefix}{name}: {fish:,.10g}" for name, fish in zip(catch.compartments, catch.counts.sum(axis=1))
    ]
    return [
        f"{_TITLES[catch.design]}: {printable(reading.name)}",
        f"Fish measured: {'; '.join(totals)}",
        _describe_classes(results),
    ]


def _describe_classes(results: FitResults) -> str:
    classes, preparation = results.experiment.classes, results.experiment.preparation
    hauls = results.reading.catch.hauls
    details = [f"{len(classes.lengths)} classes fitted"]
    if preparation.bin_width:
        details.append(f"of width {preparation.bin_width:g}")
    if preparation.min_count is not None and preparation.min_count > 1:
        details.append(f"each with at least {preparation.min_count} fish")
    if hauls is not None:
        details.append(f"from {len(set(hauls.tolist()))} hauls, {preparation.hauls}")
    if (classes.fractions != 1).any():
        details.append("with sampling fractions in the likelihood")
    return ", ".join(details)


def _ranking(results: FitResults) -> list[str]:
    shown = _RANKED_ESTIMATES[results.best.design]
    headers = ["Ranked by AIC", *map(label, shown), "deviance", "df", "AIC", "above best"]
    rows = [
        [
            fit_name(fit) if fit.has_maximum else f"{fit_name(fit)} (no maximum)",
            *(number(fit.values.get(name)) for name in shown),
            fixed(fit.values["deviance"], 2),
            str(fit.values["df"]),
            fixed(fit.values["aic"], 2),
            fixed(fit.values["aic"] - results.best.values["aic"], 2),
        ]
        for fit in results.fits
    ]
    return [text_table(headers, rows)]


def _estimates(fit: Fit) -> str:
    headers = ["", "estimate", "SE", "95% interval"]
    if has_bootstrap(fit):
        headers += ["bootstrap SE", "bootstrap 95%"]
    names = [name for name in fit.values if f"lower_{name}" in fit.values]
    rows = []
    for name in names:
        row = [label(name), number(fit.values[name]), *_error_cells(fit, name)]
        if has_bootstrap(fit):
            row += _error_cells(fit, name, prefix="boot_")
        rows.append(row)
    return text_table(headers, rows)


def _error_cells(fit: Fit, name: str, prefix: str = "") -> list[str]:
    """One estimate's standard error and interval."""
    error, lower, upper = (fit.values[f"{prefix}{part}_{name}"] for part in ("se", "lower", "upper"))
    return [number(error, 3), interval(lower, upper, lambda limit: number(limit, 4))]


def _notes(results: FitResults) -> list[str]:
    best, catch = results.best, results.reading.catch
    lines = []
    if "mode" in best.values:
        lines.append(f"The mode and spread are those of the smallest mesh, {min(catch.meshes):g}.")
    if "alpha" in best.values:
        ratio = math.exp(min(best.values["alpha"], _LARGEST_EXPONENT))
        lines.append(f"The larger mesh has exp(alpha) = {number(ratio, 4)} times the power.")
    lines += _goodness(best)
    if has_bootstrap(best):
        resampled = "fish only, since no hauls are named" if catch.hauls is None else "hauls and fish"
        replicates, failed = best.values["boot_replicates"], best.values["boot_failed"]
        lines.append(f"Bootstrap of {resampled}: {replicates} replicates, {failed} failed.")
    return lines + _split_test(results.fits, best.curve)


def _goodness(fit: Fit) -> list[str]:
    values = fit.values
    deviance = f"Deviance {values['deviance']:.2f} on {values['df']} df"
    if values["df"] > 0:
        deviance += f" ({p_value(values['p_value'])}), dispersion {values['dispersion']:.2f}"
    lines = [f"{deviance}; log-likelihood {values['loglik']:.2f}, AIC {values['aic']:.2f}."]
    if values["p_value"] < _POOR_FIT_P_VALUE:
        lines.append(
            "The data are overdispersed, or the curve fits badly. "
            f"To allow for overdispersion, multiply the SEs by {math.sqrt(values['dispersion']):.2f}."
        )
    return lines


def _split_test(fits: Sequence[Fit], curve: str) -> list[str]:
    """The test for this curve, whichever of its two splits ranked first."""
    lines = []
    for fit in fits:
        if fit.curve == curve and "split_test_p_value" in fit.values:
            fall, p = fit.values["split_test_statistic"], p_value(fit.values["split_test_p_value"])
            lines.append(f"Split 0.5 against estimated: the deviance falls by {fall:.2f} on 1 df ({p}).")
    return lines


def _holt(fit: Fit) -> list[str]:
    values = fit.values
    if values["holt_classes"] < holt.LEAST_CLASSES:
        return [
            f"Holt's regression needs two classes that have {holt.LEAST_FISH} fish, with some in each mesh."
        ]
    a = f"{number(values['holt_a'])} (SE {number(values['holt_se_a'], 3)})"
    b = f"{number(values['holt_b'])} (SE {number(values['holt_se_b'], 3)})"
    r2, crossover, k = fixed(values["holt_r2"], 3), number(values["holt_crossover"]), number(values["holt_k"])
    return [
        f"Holt's regression, ln(small / large) = a + b length, on {values['holt_classes']} classes:",
        f"a {a}, b {b}, R2 {r2}; crossover length {crossover}, k {k}",
    ]


def _residuals(fit: Fit, classes: Catch) -> list[str]:
    if len(fit.lengths) > _MOST_CLASSES_SHOWN:
        least, most = fit.residuals.min(), fit.residuals.max()
        return [f"Deviance residuals run from {least:.2f} to {most:.2f}; --csv lists them."]
    if classes.design == "gillnet":
        return ["Deviance residuals by mesh", _residuals_by_mesh(fit, classes)]
    return [_shares_and_residuals(fit, classes)]


def _residuals_by_mesh(fit: Fit, classes: Catch) -> str:
    rows = [
        [f"{length:g}", *(fixed(residual, 2) for residual in residuals)]
        for length, residuals in zip(fit.lengths, fit.residuals)
    ]
    return text_table(["length", *classes.compartments], rows, labels=0)


def _shares_and_residuals(fit: Fit, classes: Catch) -> str:
    reported = classes.reported_compartment
    share = f"share in {classes.compartments[reported]}"
    rows = [
        [
            f"{length:g}",
            *(f"{count:.6g}" for count in counts),
            fixed(counts[reported] / counts.sum(), 3),
            fixed(expected[reported] / counts.sum(), 3),
            fixed(residual, 2),
        ]
        for length, counts, expected, residual in zip(fit.lengths, fit.counts, fit.expected, fit.residuals)
    ]
    return text_table(["length", *classes.compartments, share, "fitted", "deviance residual"], rows, labels=0)
