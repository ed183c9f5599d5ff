"""The summary and the per-length table of `ttrawl fit`."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from fishcore.arrays import Array
from fishcore.command.exports import Cell
from fishcore.command.formatting import fixed, interval, number, p_value, text_table
from fishcore.errors import printable
from ttrawl._models.catch import COMPARTMENTS, Catch
from ttrawl._models.result import Fit
from ttrawl._models.uncertainty import LABELS
from ttrawl._tables.reader import Reading

_DESIGNS = {
    "covered": "Covered codend",
    "paired": "Paired gear",
    "two-mesh": "Two meshes",
    "gillnet": "Gillnets",
}
_MOST_CLASSES_SHOWN = 60


def fit_name(curve: str, options: dict[str, object]) -> str:
    return ", ".join([curve, *(f"{name} {options[name]}" for name in ("split", "power") if name in options)])


def share_column(classes: Catch) -> int:
    """The compartment whose share is reported: the selective gear, or the larger mesh."""
    return 0 if classes.design in COMPARTMENTS else 1


def _heading(reading: Reading, fit: Fit, classes: Catch) -> list[str]:
    catch = reading.catch
    totals = zip(catch.compartments, catch.counts.sum(axis=1))
    prefix = "" if catch.design in COMPARTMENTS else "mesh "
    lines = [
        f"{_DESIGNS[catch.design]}: {printable(reading.name)}",
        "Fish measured: " + "; ".join(f"{prefix}{name}: {total:,.10g}" for name, total in totals),
    ]
    details = [f"{len(classes.lengths)} classes fitted"]
    if reading.bin_width:
        details.append(f"of width {reading.bin_width:g}")
    if fit.options.get("min_count", 1) > 1:
        details.append(f"each with at least {fit.options['min_count']} fish")
    if catch.hauls is not None:
        details.append(f"from {len(set(catch.hauls.tolist()))} hauls, {fit.options['hauls']}")
    if (classes.fractions != 1).any():
        details.append("with sampling fractions in the likelihood")
    return [*lines, ", ".join(details), *([f"Columns: {reading.columns}"] if reading.columns else [])]


def _ranking(fits: Sequence[Fit]) -> list[str]:
    design = fits[0].design
    shown = {"two-mesh": ["k", "s"], "gillnet": ["mode", "spread"]}.get(design, ["l50", "sr"])
    rows = [
        [
            fit_name(fit.curve, fit.options) + ("" if fit.has_maximum else " (no maximum)"),
            *(number(fit.values.get(name)) for name in shown),
            fixed(fit.values["deviance"], 2),
            str(fit.values["df"]),
            fixed(fit.values["aic"], 2),
            fixed(fit.values["aic"] - fits[0].values["aic"], 2),
        ]
        for fit in fits
    ]
    headers = [
        "Ranked by AIC",
        *(LABELS.get(name, name) for name in shown),
        "deviance",
        "df",
        "AIC",
        "above best",
    ]
    return ["", text_table(headers, rows)]


def _estimates(fit: Fit) -> list[str]:
    values = fit.values
    headers = ["", "estimate", "SE", "95% interval"]
    headers += ["bootstrap SE", "bootstrap 95%"] if "boot_failed" in values else []
    rows = []
    for name in (name for name in values if f"lower_{name}" in values):
        row = [LABELS.get(name, name), number(values[name])]
        for prefix in ("", "boot_")[: len(headers) // 2 - 1]:
            lower, upper = (values[f"{prefix}{end}_{name}"] for end in ("lower", "upper"))
            row += [
                number(values[f"{prefix}se_{name}"], 3),
                interval(lower, upper, lambda each: number(each, 4)),
            ]
        rows.append(row)
    return [text_table(headers, rows), ""]


def _notes(fit: Fit, catch: Catch) -> Iterator[str]:
    values = fit.values
    if "mode" in values:
        yield f"The mode and spread are those of the smallest mesh, {catch.meshes[0]:g}."
    if "alpha" in values:
        yield (
            f"The larger mesh has exp(alpha) = {number(math.exp(min(values['alpha'], 700)), 4)} times "
            "the power."
        )
    deviance = f"Deviance {values['deviance']:.2f} on {values['df']} df"
    if values["df"] > 0:
        deviance += f" ({p_value(values['p_value'])}), dispersion {values['dispersion']:.2f}"
    yield f"{deviance}; log-likelihood {values['loglik']:.2f}, AIC {values['aic']:.2f}."
    if values["p_value"] < 0.05:
        yield (
            "The data are overdispersed, or the curve fits badly. To allow for overdispersion, multiply "
            f"the SEs by {math.sqrt(values['dispersion']):.2f}."
        )
    if "boot_failed" in values:
        resampled = "fish only, since no hauls are named" if catch.hauls is None else "hauls and fish"
        yield (
            f"Bootstrap of {resampled}: {values['boot_replicates']} replicates, "
            f"{values['boot_failed']} failed."
        )


def _split_test(fits: Sequence[Fit]) -> list[str]:
    tested = [fit.values for fit in fits if fit.curve == fits[0].curve and "split_test_p_value" in fit.values]
    return [
        f"Split 0.5 against estimated: the deviance falls by {values['split_test_statistic']:.2f} on 1 df "
        f"({p_value(values['split_test_p_value'])})."
        for values in tested
    ]


def _holt(fit: Fit) -> list[str]:
    holt = {
        name.removeprefix("holt_"): value for name, value in fit.values.items() if name.startswith("holt_")
    }
    if holt["classes"] < 2:
        return ["", "Holt's regression needs two classes that have 5 fish, with some in each mesh."]
    return [
        "",
        f"Holt's regression, ln(small / large) = a + b length, on {holt['classes']} classes:",
        f"a {number(holt['a'])} (SE {number(holt['se_a'], 3)}), b {number(holt['b'])} (SE "
        f"{number(holt['se_b'], 3)}), "
        f"R2 {fixed(holt['r2'], 3)}; crossover length {number(holt['crossover'])}, k {number(holt['k'])}",
    ]


def _residuals(fit: Fit, classes: Catch) -> list[str]:
    if len(fit.lengths) > _MOST_CLASSES_SHOWN:
        return [
            "",
            f"Deviance residuals run from {fit.residuals.min():.2f} to {fit.residuals.max():.2f}; "
            "--csv lists them.",
        ]
    if classes.design == "gillnet":
        rows = [
            [f"{length:g}", *(fixed(r, 2) for r in row)] for length, row in zip(fit.lengths, fit.residuals)
        ]
        return ["", "Deviance residuals by mesh", text_table(["length", *classes.compartments], rows, 0)]
    column = share_column(classes)
    rows = [
        [f"{length:g}", *(f"{n:.6g}" for n in counts), fixed(counts[column] / counts.sum(), 3)]
        + [fixed(expected[column] / counts.sum(), 3), fixed(residual, 2)]
        for length, counts, expected, residual in zip(fit.lengths, fit.counts, fit.expected, fit.residuals)
    ]
    share = f"share in {classes.compartments[column]}"
    return ["", text_table(["length", *classes.compartments, share, "fitted", "deviance residual"], rows, 0)]


def summary(reading: Reading, classes: Catch, fits: Sequence[Fit]) -> str:
    """`fits` are in order of AIC."""
    best = fits[0]
    lines = _heading(reading, best, classes) + (_ranking(fits) if len(fits) > 1 else [])
    name = fit_name(best.curve, best.options)
    if best.has_maximum:
        lines += ["", f"{'Best fit' if len(fits) > 1 else 'Fit'}: {name}", *_estimates(best)]
        lines += [*_notes(best, reading.catch), *_split_test(fits)]
    else:
        lines += ["", f"{name}: {best.warnings[0]}."]
    lines += _holt(best) if best.design == "two-mesh" else []
    return "\n".join(lines + (_residuals(best, classes) if best.has_maximum else []))


def class_rows(classes: Catch, fit: Fit) -> list[Sequence[Cell]]:
    """The best fit, with a row a class."""
    names = (
        classes.compartments
        if classes.design in COMPARTMENTS
        else [f"mesh_{n}" for n in classes.compartments]
    )
    columns: dict[str, Array] = {"length": fit.lengths}
    if classes.hauls is not None:
        columns["haul"] = classes.hauls

    def add(label: str, values: Array) -> None:
        if values.ndim == 1:
            columns[label] = values
        else:
            columns.update({f"{label}_{name}".lstrip("_"): each for name, each in zip(names, values.T)})

    add("", fit.counts)
    add("expected", fit.expected)
    if classes.design != "gillnet":
        add("observed_share", fit.counts[:, share_column(classes)] / fit.counts.sum(axis=1))
        add("fitted_share", fit.expected[:, share_column(classes)] / fit.counts.sum(axis=1))
    if fit.has_maximum:
        add("retention", fit.retention(fit.lengths))
    if "boot_failed" in fit.values:
        for label, limit in zip(("retention_lower", "retention_upper"), fit.band(fit.lengths)):
            add(label, limit)
    add("residual", fit.residuals)
    add("fit", np.full(len(fit.lengths), fit_name(fit.curve, fit.options)))
    return [list(columns), *zip(*(each.tolist() for each in columns.values()))]
