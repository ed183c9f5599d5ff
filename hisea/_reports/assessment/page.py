"""The summary and the web page of `hisea baseline`."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fishcore.reports.formatting import fixed, percent, shortened
from fishcore.reports.page import Block, Page, Table
from hisea._models.assessment import Assessment, RegionSuccess
from hisea._models.separation.subsets import MOST_FOR_ALL_SUBSETS
from hisea._reports.assessment.data import Assessed
from hisea._reports.assessment.description import MOST_VARIABLES_SHOWN, description_blocks, others_note
from hisea._reports.baseline import baseline_sentence, described
from hisea._reports.discriminant_plot import FISH_CAPTION
from hisea._reports.methods import Statement, citations, classifier_statements, sentences
from hisea._reports.tables import classification_table

_SUBSETS_SHOWN = 5
_SUBSET_WIDTH = 76


def _answer(assessed: Assessed) -> list[str]:
    result, values = assessed.result, assessed.result.values
    chance = 1 / len(result.stocks)
    success = (
        f"{percent(values['overall'], 1)} of the fish go to their own stock when each is left out in turn."
    )
    if values["balanced"] <= chance + 2 * assessed.evidence.held_out().standard_error:
        success = f"These variables do not clearly tell the stocks apart. {success}"
    success += (
        f" The mean over the stocks, or balanced success, is {percent(values['balanced'], 1)}, against "
        f"{percent(chance)} by chance (kappa {values['kappa']:.2f})."
    )
    if values["overall"] < 1:
        worst, share = min(values["success"].items(), key=lambda each: each[1])
        success += f" The hardest stock is {shortened(worst)}, at {percent(share)}."
    if result.groups:
        success += f" {percent(result.groups.success.overall, 1)} of the fish go to their own region."
    options = result.favoured["options"] or "with its defaults"
    return [success, f"The comparison of classifiers favours: hisea fit {options}"]


def _regions(regions: RegionSuccess) -> Table:
    names, success = regions
    return classification_table(names, success.counts.sum(axis=0).tolist(), success.matrix, "region")


def _comparison(result: Assessment) -> Table:
    logged = max((entry["log"] for entry in result.comparison), key=len)
    rows: dict[str, list[str]] = {}
    for entry in result.comparison:
        rows.setdefault(entry["classifier"], [entry["classifier"]]).append(percent(entry["balanced"], 1))
    headers = ["Balanced success", "as measured", *["on logs"] * bool(logged)]
    note = "The simplest choice within a standard error of the best is favoured."
    if np.isnan([entry["balanced"] for entry in result.comparison]).any():
        note += " A dash means too few fish."
    if not logged:
        note += " No variable can be logged."
    elif len(logged) < len(result.values["balanced_alone"]):
        note += f" Logs are of {shortened(', '.join(logged), _SUBSET_WIDTH)}."
    return Table(headers, [row + [""] * (len(headers) - len(row)) for row in rows.values()], notes=[note])


def _variables(result: Assessment) -> Table:
    without, alone = result.values["balanced_without"], result.values["balanced_alone"]
    names = sorted(
        alone, key=lambda name: (np.nan_to_num(without[name], nan=1.0), -np.nan_to_num(alone[name]))
    )
    rows = [
        [
            shortened(name),
            percent(alone[name], 1),
            percent(without[name], 1),
            fixed(100 * (result.judge.balanced - without[name]), 1),
        ]
        for name in names[:MOST_VARIABLES_SHOWN]
    ]
    return Table(
        ["Variable", "alone", "without it", "points it adds"],
        rows,
        title=f"Balanced success of {result.judge.classifier} with each variable alone, and with all but it",
        notes=others_note(len(rows), len(names)),
    )


def _subset_name(chosen: Sequence[str], variables: Sequence[str]) -> str:
    """A long list is given by what it leaves out, if that is shorter."""
    named, lacking = ", ".join(chosen), ", ".join(each for each in variables if each not in chosen)
    if len(named) > _SUBSET_WIDTH and len(lacking) < len(named):
        named = f"all but {lacking}" if lacking else "all"
    return shortened(named, _SUBSET_WIDTH)


def _subsets(result: Assessment) -> Table:
    rows = [
        [_subset_name(each["variables"], [*result.values["balanced_alone"]]), percent(each["balanced"], 1)]
        for each in result.subsets[:_SUBSETS_SHOWN]
    ]
    is_whole = len(result.values["balanced_alone"]) <= MOST_FOR_ALL_SUBSETS
    search = "Every subset was tried." if is_whole else "Variables were added one at a time."
    caution = "The best of many owes something to luck, so it will do worse on new fish."
    return Table(["Best subsets", "balanced"], rows, notes=[f"{search} {caution}"])


def _statements(assessed: Assessed) -> list[Statement]:
    baseline, evidence, result = assessed
    texts = ["The balanced success is the mean of the stocks' shares of fish classified correctly."]
    if result.groups:
        texts.append("A fish was in the right region if it was assigned to any stock of that region.")
    if assessed.description.manova:
        texts.append("The stocks' means were compared by a one-way MANOVA, with Pillai's trace.")
    texts.append(
        "Loadings are the variables' pooled within-stock correlations with the linear discriminant axes."
    )
    return [*classifier_statements(baseline, evidence.baseline.used), *map(Statement, texts)]


def page(assessed: Assessed) -> Page:
    """The answer; then the matrix, the classifiers, the variables, and what a paper reports."""
    (baseline, evidence, result), methods = assessed, _statements(assessed)
    matrix = classification_table(
        result.stocks, evidence.baseline.sizes, result.classification_matrix, "stock"
    )
    blocks: list[Block] = [replace(matrix, title=baseline_sentence(baseline))]
    blocks += [_regions(result.groups)] if result.groups else []
    blocks.append(_comparison(result))
    if len(baseline.variables) > 1:
        blocks += [_variables(result), _subsets(result)]
    return Page(
        title=f"Telling the stocks apart: {described(baseline.fish)}",
        answer=_answer(assessed),
        blocks=[*blocks, *description_blocks(assessed)],
        caption=f"(a) Where each stock's fish were assigned, by {baseline.validation}. (b) {FISH_CAPTION} "
        "(c) Each variable's median, quartiles and range in each stock.",
        methods=sentences(methods),
        citations=citations(methods),
    )
