"""The summary that `hisea baseline` prints."""

import numpy as np

from fishcore.reports.formatting import fixed, paragraph, percent, shortened, text_table
from hisea._models.assessment import MOST_FOR_ALL_SUBSETS, Assessment
from hisea._reports.baseline import BaselineAccount, baseline_lines
from hisea._reports.tables import classification_table

_MOST_VARIABLES_SHOWN = 15
_SUBSETS_SHOWN = 5
_SUBSET_WIDTH = 76


def _answer(result: Assessment) -> str:
    values = result.values
    worst = min(values["success"], key=values["success"].get)
    success = f"{percent(values['overall'], 1)} of the fish go to their own stock when left out"
    chance = percent(1 / len(result.stocks))
    figures = (
        f"balanced {percent(values['balanced'], 1)}, against {chance} by chance; kappa {values['kappa']:.2f}"
    )
    options = result.favoured["options"]
    favoured = f"hisea fit {options}" if options else "hisea fit with its defaults"
    hardest = f" The hardest is {shortened(worst)}, at {percent(values['success'][worst])}." * (
        values["overall"] < 1
    )
    return (
        paragraph(f"{success} ({figures}).{hardest}")
        + "\n"
        + paragraph(f"The comparison favours: {favoured}")
    )


def _comparison(result: Assessment) -> str:
    rows: dict[str, list[str]] = {}
    for entry in result.comparison:
        rows.setdefault(entry["classifier"], [entry["classifier"]]).append(percent(entry["balanced"], 1))
    logged = result.comparison[-1]["log"]
    table = text_table(["Balanced success", "as measured", *["on logs"] * bool(logged)], [*rows.values()])
    notes = "The simplest choice within a standard error of the best is favoured."
    if np.isnan([entry["balanced"] for entry in result.comparison]).any():
        notes += " A dash means too few fish."
    if not logged:
        notes += " No variable can be logged."
    elif len(logged) < len(result.values["balanced_alone"]):
        notes += f" Logs are of {shortened(', '.join(logged), _SUBSET_WIDTH)}."
    return f"{table}\n{paragraph(notes)}"


def _variables(result: Assessment) -> str:
    whole, without, alone = (
        result.values[name] for name in ("balanced", "balanced_without", "balanced_alone")
    )
    names = sorted(
        alone, key=lambda name: (np.nan_to_num(without[name], nan=1.0), -np.nan_to_num(alone[name]))
    )
    rows = [
        [
            shortened(name),
            percent(alone[name], 1),
            percent(without[name], 1),
            fixed(100 * (whole - without[name]), 1),
        ]
        for name in names[:_MOST_VARIABLES_SHOWN]
    ]
    table = text_table(["Variable", "alone", "without it", "points it adds"], rows)
    return table + (f"\n--json has the other {len(names) - len(rows)}." if len(names) > len(rows) else "")


def _subsets(result: Assessment) -> str:
    rows = [
        [shortened(", ".join(each["variables"]), _SUBSET_WIDTH), percent(each["balanced"], 1)]
        for each in result.subsets[:_SUBSETS_SHOWN]
    ]
    is_whole = len(result.values["balanced_alone"]) <= MOST_FOR_ALL_SUBSETS
    search = "Every subset was tried." if is_whole else "Variables were added one at a time."
    table = text_table(["Best subsets", "balanced"], rows)
    return f"{table}\n{search} The search flatters the best: new fish will do worse."


def summary(baseline: BaselineAccount, sizes: list[int], result: Assessment) -> str:
    """The answer, then the matrix, the classifiers and the variables."""
    paragraphs = ["\n".join(baseline_lines(baseline)), _answer(result)]
    paragraphs += [
        classification_table(result.stocks, sizes, result.classification_matrix),
        _comparison(result),
    ]
    if len(baseline.variables) > 1:
        paragraphs += [_variables(result), _subsets(result)]
    return "\n\n".join(paragraphs)
