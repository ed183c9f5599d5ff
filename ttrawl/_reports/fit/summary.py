"""The summary of `ttrawl fit`. Each section is a function that returns its lines."""

import math
from collections.abc import Sequence

from fishcore.errors import printable
from fishcore.reports.formatting import fixed, interval, number, p_value, paragraph, text_table
from ttrawl._models.inference import holt
from ttrawl._models.inference.diagnosis import POOR_FIT_P_VALUE, label, other_curves
from ttrawl._models.inference.hauls import FEW_HAULS
from ttrawl._models.result import Fit
from ttrawl._models.trial import Group, Trial
from ttrawl._reports.fit import groups_summary
from ttrawl._reports.fit.shared import fit_name, has_bootstrap, summed_over_hauls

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
_MOST_MESHES_SHOWN = 13  # as many as fit across a terminal
_LARGEST_EXPONENT = 700  # math.exp overflows a little above this


def summary(file: str, trial: Trial) -> str:
    """One table in full, or several groups side by side."""
    first = trial.groups[0]
    title = printable(f"{_TITLES[first.catch.design]}: {file}")
    if len(trial.groups) > 1:
        shown = _RANKED_ESTIMATES[first.catch.design]
        if any(shown[0] not in group.best.values for group in trial.groups):
            shown = ("k1", "k2") if all("k1" in group.best.values for group in trial.groups) else shown
        sections = [[title], groups_summary.groups(trial, shown), groups_summary.differences(trial)]
        sections += [groups_summary.landing_size(trial), groups_summary.bootstrap_hint(trial)]
    else:
        sections = _in_full(title if first.name is None else f"{title}, {printable(first.name)}", trial)
    return "\n\n".join("\n".join(lines) for lines in sections if lines)


def _in_full(title: str, trial: Trial) -> list[list[str]]:
    """The data, the ranking of the fits, and the best fit."""
    (results,) = trial.groups
    best, is_ranked = results.best, len(results.fits) > 1
    sections = [_heading(title, results)]
    if is_ranked:
        sections.append(_ranking(results))
    if best.has_maximum:
        sections.append([f"{'Best fit' if is_ranked else 'Fit'}: {fit_name(best)}", _estimates(best)])
        sections += [[*map(paragraph, _notes(results))], _by_mesh(results), groups_summary.retention(results)]
        sections += [groups_summary.landing_size(trial), groups_summary.bootstrap_hint(trial)]
    else:
        (reason,) = best.warnings
        sections.append([paragraph(f"{fit_name(best)}: {reason}.")])
    if best.design == "two-mesh":
        sections.append(_holt(best))
    if best.has_maximum:
        sections.append(_residuals(results))
    return sections


def _heading(title: str, results: Group) -> list[str]:
    catch = results.catch
    prefix = "" if catch.is_trawl else "mesh "
    totals = [
        f"{prefix}{name}: {fish:,.10g}" for name, fish in zip(catch.compartments, catch.counts.sum(axis=1))
    ]
    return [title, paragraph(f"Fish measured: {'; '.join(totals)}"), _describe_classes(results)]


def _describe_classes(results: Group) -> str:
    classes, preparation = results.experiment.classes, results.experiment.preparation
    hauls = results.catch.hauls
    details = [f"{len(classes.lengths)} classes fitted"]
    if preparation.bin_width:
        details.append(f"of width {preparation.bin_width:g}")
    if preparation.min_count is not None and preparation.min_count > 1:
        details.append(f"each with at least {preparation.min_count} fish")
    if hauls is not None:
        details.append(f"from {len(set(hauls.tolist()))} hauls, {preparation.hauls}")
    if (classes.fractions != 1).any():
        details.append(f"with {'sampling fractions' if classes.is_trawl else 'effort'} in the likelihood")
    return ", ".join(details)


def _ranking(results: Group) -> list[str]:
    shown = _RANKED_ESTIMATES[results.best.design]
    headers = ["Ranked by AIC", *map(label, shown), "deviance", "df", "AIC", "above best"]
    rows = [
        [
            fit_name(fit) if fit.has_maximum else f"{fit_name(fit)} (no maximum)",
            *(number(fit.values.get(name, fit.values.get(f"{name}s", [None])[0])) for name in shown),
            fixed(fit.values["deviance"], 2),
            str(fit.values["df"]),
            fixed(fit.values["aic"], 2),
            fixed(fit.values["aic"] - results.best.values["aic"], 2),
        ]
        for fit in results.fits
    ]
    return [text_table(headers, rows)]


def _estimates(fit: Fit) -> str:
    """The errors that allow for hauls come first, if there are any."""
    by_haul = "haul_df" in fit.values
    headers = ["", "estimate", "SE by haul" if by_haul else "SE", "95% interval"]
    headers += ["SE by fish"] * by_haul + ["bootstrap SE", "bootstrap 95%"] * has_bootstrap(fit)
    rows = []
    for name in (name for name in fit.values if f"lower_{name}" in fit.values):
        row = [label(name), number(fit.values[name]), *_error_cells(fit, name, "haul_" if by_haul else "")]
        row += [number(fit.values[f"se_{name}"], 3)] * by_haul
        rows.append(row + (_error_cells(fit, name, "boot_") if has_bootstrap(fit) else []))
    return text_table(headers, rows)


def _by_mesh(results: Group) -> list[str]:
    values = results.best.values
    if "modes" not in values:
        return []
    cells = zip(results.catch.compartments, values["modes"], values["spreads"])
    return [
        text_table(
            ["Mesh", "mode", "spread"], [[mesh, number(mode), number(sd, 4)] for mesh, mode, sd in cells]
        )
    ]


def _haul_note(fit: Fit) -> list[str]:
    hauls = fit.values.get("hauls")
    if hauls is None:
        return []
    if "haul_df" not in fit.values:
        return ["One haul says nothing of the variation between hauls, so the errors are too small."]
    note = f"The intervals allow for variation between the {hauls} hauls; the SE by fish does not."
    return [note + (f" Fewer than {FEW_HAULS} hauls are too few to trust them." if hauls < FEW_HAULS else "")]


def _error_cells(fit: Fit, name: str, prefix: str = "") -> list[str]:
    """One estimate's standard error and interval."""
    error, lower, upper = (fit.values[f"{prefix}{part}_{name}"] for part in ("se", "lower", "upper"))
    return [number(error, 3), interval(lower, upper, lambda limit: number(limit, 4))]


def _notes(results: Group) -> list[str]:
    best, catch = results.best, results.catch
    lines = _haul_note(best)
    if "mode" in best.values:
        lines.append(f"The mode and spread above are those of the smallest mesh, {min(catch.meshes):g}.")
    if "contact" in best.values:
        fall, p = best.values["contact_test_statistic"], p_value(best.values["contact_test_p_value"])
        lines.append(
            f"Against full contact, which is the logit curve, the deviance falls by {fall:.2f} ({p})."
        )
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
    if values["pooled_df"] != values["df"]:
        test = f" ({p_value(values['pooled_p_value'])})" if values["pooled_df"] > 0 else ""
        summed = f"{values['pooled_deviance']:.2f} on {values['pooled_df']} df{test}"
        lines.append(f"Summed over the rows of each length, which is the better test, it is {summed}.")
    if values["pooled_p_value"] < POOR_FIT_P_VALUE:
        lines.append(f"The data are overdispersed, or the curve fits badly{other_curves(fit)}.")
        if "haul_df" not in values:
            factor = math.sqrt(values["pooled_deviance"] / values["pooled_df"])
            lines.append(f"To allow for overdispersion, multiply the SEs by {factor:.2f}.")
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


def _residuals(results: Group) -> list[str]:
    """Of the catch summed over hauls."""
    classes, expected, goodness = summed_over_hauls(results)
    residuals = goodness.residuals
    if len(classes.lengths) > _MOST_CLASSES_SHOWN or len(classes.counts) > _MOST_MESHES_SHOWN:
        return [
            f"Deviance residuals run from {residuals.min():.2f} to {residuals.max():.2f}; --csv lists them."
        ]
    lengths = [f"{length:g}" for length in classes.lengths]
    if classes.design == "gillnet":
        rows = [[length, *(fixed(each, 1) for each in own)] for length, own in zip(lengths, residuals)]
        return ["Deviance residuals by mesh", text_table(["length", *classes.compartments], rows, labels=0)]
    reported, fish = classes.reported_compartment, classes.counts.sum(axis=0)
    shares = zip(classes.counts[reported] / fish, expected[reported] / fish)
    rows = [
        [
            length,
            *(f"{count:.6g}" for count in counts),
            *(fixed(each, 3) for each in pair),
            fixed(residual, 2),
        ]
        for length, counts, pair, residual in zip(lengths, classes.counts.T, shares, residuals)
    ]
    headers = [
        "length",
        *classes.compartments,
        f"share in {classes.compartments[reported]}",
        "fitted",
        "deviance residual",
    ]
    return [text_table(headers, rows, labels=0)]
