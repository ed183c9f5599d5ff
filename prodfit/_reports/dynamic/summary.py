"""The readable summary of `prodfit dynamic`. It leads with MSY, and where the stock stands."""

import math
from collections.abc import Sequence

from fishcore.errors import printable
from fishcore.reports.formatting import fixed, number, paragraph, percent, short_names, shortened, text_table
from prodfit._models.diagnostics import TOO_FEW_RUNS
from prodfit._models.dynamic.result import DynamicFit
from prodfit._models.shape import ESTIMATED
from prodfit._reports.dynamic.data import Assessment
from prodfit._reports.names import interval_words, model_name

_PARAMETERS = {"k": "K", "r": "r", "m": "m", "b1_k": "initial B/K", "bmsy": "Bmsy", "fmsy": "Fmsy"}


def summary(file: str, assessments: Sequence[Assessment]) -> str:
    """With several stocks, one table of them all; else the answer, then the details."""
    heading = f"Dynamic surplus production: {printable(file)}"
    if len(assessments) > 1:
        paragraphs = [_stocks(assessments), _projections(assessments)]
    else:
        (only,) = assessments
        heading += "" if only.group is None else f", {printable(only.group)}"
        fitted = [fit for fit in only.fits if fit.has_optimum]
        paragraphs = [_answer(fit) for fit in only.fits]
        if fitted:
            paragraphs += [_projections(assessments), _parameters(fitted), _indices(only, fitted)]
    return "\n\n".join(filter(None, [heading, *paragraphs, _assumptions(assessments[0].fits[0])]))


def _limits(fit: DynamicFit, name: str, digits: int) -> str:
    return interval_words(fit.values[f"lower_{name}"], fit.values[f"upper_{name}"], digits)


def _standing(fit: DynamicFit, name: str) -> str:
    """Which side of 1 a ratio is on, and whether its interval agrees."""
    values = fit.values
    is_above = values[name] > 1
    is_clear = values[f"lower_{name}"] > 1 if is_above else values[f"upper_{name}"] < 1
    return ("" if is_clear else "probably ") + ("above" if is_above else "below")


def _answer(fit: DynamicFit) -> str:
    name, values, last = model_name(fit.options["m"]), fit.values, fit.year[-1]
    if not fit.has_optimum:
        return paragraph(f"{name}: {fit.warnings[0]}.")
    standing = f"the stock is {_standing(fit, 'b_bmsy')} Bmsy, and fishing is {_standing(fit, 'f_fmsy')} Fmsy"
    rows = [
        ["MSY", number(values["msy"]), _limits(fit, "msy", 4)],
        [f"B/Bmsy, start of {last + 1:.0f}", number(values["b_bmsy"], 3), _limits(fit, "b_bmsy", 3)],
        [f"F/Fmsy in {last:.0f}", number(values["f_fmsy"], 3), _limits(fit, "f_fmsy", 3)],
    ]
    lines = [
        paragraph(f"{name}: MSY is {number(values['msy'])}; {standing}."),
        text_table(["", "estimate", "95% interval"], rows),
    ]
    if "p_above_bmsy" in values:
        counts = f"{values['boot_replicates']:,} replicates, {values['boot_failed']} without an optimum"
        lines.append(f"Chance of being above Bmsy: {percent(values['p_above_bmsy'])} ({counts}).")
    if "peels" in values:
        rhos = f"{fixed(values['mohn_b_bmsy'], 3)} for B/Bmsy, {fixed(values['mohn_f_fmsy'], 3)} for F/Fmsy"
        lines.append(f"Mohn's rho over {values['peels'] - values['peels_failed']} peels: {rhos}.")
    return "\n".join(lines)


def _stocks(assessments: Sequence[Assessment]) -> str:
    rows = []
    for name, (_, _, fits) in zip(short_names([each.group or "" for each in assessments], 18), assessments):
        for fit in fits:
            values = fit.values
            row = [number(values["msy"]), _limits(fit, "msy", 4) if fit.has_optimum else "no optimum"]
            row += [number(values["b_bmsy"], 3), number(values["f_fmsy"], 3)]
            row += [fixed(values.get("mohn_b_bmsy"), 2), percent(values.get("p_above_bmsy", math.nan))]
            rows.append([name, str(fit.options["m"]), *row])
    headers = ["Stock", "m", "MSY", "95% interval", "B/Bmsy", "F/Fmsy", "rho", "P(B > Bmsy)"]
    return (
        _without_empty_columns(headers, rows, labels=2) + "\nThe JSON and the CSV have each stock's details."
    )


def _without_empty_columns(headers: list[str], rows: list[list[str]], labels: int) -> str:
    kept = [column for column in range(len(headers)) if any(row[column] != "-" for row in rows)]
    return text_table(
        [headers[each] for each in kept], [[row[each] for each in kept] for row in rows], labels
    )


def _projections(assessments: Sequence[Assessment]) -> str:
    rows = []
    for group, _, fits in assessments:
        for fit in fits:
            for projection in fit.projections:
                last = {name: each[-1] for name, each in projection.items() if name != "catch"}
                band = (
                    f"{fixed(last['lower_b_bmsy'], 2)} to {fixed(last['upper_b_bmsy'], 2)}"
                    if "p_collapse" in last
                    else "-"
                )
                name = (
                    model_name(fit.options["m"])
                    if group is None
                    else f"{shortened(group, 16)}, m {fit.options['m']}"
                )
                row = [name, f"{projection['catch']:g}", str(last["year"])]
                row += [fixed(last["b_bmsy"], 2) if last["b_bmsy"] else "collapse", band]
                rows.append(
                    row + [percent(last.get(each, math.nan)) for each in ("p_above_bmsy", "p_collapse")]
                )
    headers = ["Projection", "catch", "start of", "B/Bmsy", "95% band", "P(B > Bmsy)", "P(collapse)"]
    return _without_empty_columns(headers, rows, labels=1) if rows else ""


def _parameters(fits: Sequence[DynamicFit]) -> str:
    rows = [[label, *(number(fit.values[name], 4) for fit in fits)] for name, label in _PARAMETERS.items()]
    if fits[0].options["process_ratio"]:
        rows.append(["process SD", *(number(fit.values["process_sd"], 3) for fit in fits)])
    rows.append(["log-likelihood", *(fixed(fit.values["loglik"], 3) for fit in fits)])
    return text_table(["", *(model_name(fit.options["m"]) for fit in fits)], rows)


def _indices(assessment: Assessment, fits: Sequence[DynamicFit]) -> str:
    stock, rows = assessment.stock, []
    for index, name in enumerate(stock.names):
        for fit in fits:
            q, sigma, z = (fit.values[each][index] for each in ("q", "sigma", "runs_z"))
            verdict = "-" if math.isnan(z) else "fails" if z < TOO_FEW_RUNS else "passes"
            counts = [str(fit.options["m"]), str(stock.observed[index].sum())]
            rows.append([shortened(name), *counts, number(q, 4), number(sigma, 3), fixed(z, 2), verdict])
    return text_table(["Index", "m", "years", "q", "sigma", "runs z", "runs test"], rows, labels=2)


def _assumptions(fit: DynamicFit) -> str:
    initial, ratio = fit.options["initial"], fit.options["process_ratio"]
    lines = (
        [] if initial == ESTIMATED else [f"The first year's B/K is taken to be {initial:g}; see --initial."]
    )
    if ratio:
        return "\n".join(
            [*lines, f"The SD of process error is taken to be {ratio:g} times that of the indices."]
        )
    lines.append(
        "The intervals assume no process error, and are too narrow if there is any; see --process-ratio."
    )
    return "\n".join(lines)
