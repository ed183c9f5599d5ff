"""The JSON and the CSV of `ttrawl fit`. Users' scripts rely on the keys, and on the columns' order."""

from collections.abc import Sequence

import numpy as np

from fishcore.arrays import Floats
from fishcore.reports.exports import Cell
from ttrawl._models.result import CurveFit
from ttrawl._models.trial import Group, Trial
from ttrawl._reports.fit import values
from ttrawl._reports.keys import Values

Columns = dict[str, list[Cell]]


def _fit_entry(fit: CurveFit, group: Group) -> Values:
    ranking = group.ranking
    scores = {
        "qaic": ranking.qaic(fit) if fit.has_maximum else None,
        "overdispersion": ranking.overdispersion,
    }
    entry: Values = {
        "design": fit.design,
        "curve": fit.choice.curve,
        "options": values.options(fit),
        "values": values.of_fit(fit) | scores,
        "has_maximum": fit.has_maximum,
        "chosen": fit is group.best,
        "notes": list(fit.warnings),
    }
    return entry if group.name is None else entry | {"group": group.name}


def document(trial: Trial) -> Values:
    """Every fit, by group and then in order of AIC; and the differences between groups."""
    fits = [_fit_entry(fit, group) for group in trial.groups for fit in group.ranking.by_aic]
    if trial.groups[0].name is None:
        return {"fits": fits}
    return {
        "fits": fits,
        "differences": [*map(values.of_difference, trial.differences_by_aic)],
        "chosen_differences": [*map(values.of_difference, trial.differences)],
    }


def class_rows(trial: Trial, haul_goes_last: bool) -> list[Sequence[Cell]]:
    """The header, then a row for each class of each group's fit with the lowest AIC."""
    tables = [_class_columns(group, haul_goes_last) for group in trial.groups]
    header = max(([*columns] for columns in tables), key=len)
    rows: list[Sequence[Cell]] = [header]
    for columns in tables:
        absent: list[Cell] = [None] * len(columns["length"])
        rows += zip(*(columns.get(name, absent) for name in header))
    return rows


def _class_columns(group: Group, haul_goes_last: bool) -> Columns:
    classes, fit = group.experiment.classes, group.ranking.by_aic[0]
    names = [name if classes.is_trawl else f"mesh_{name}" for name in classes.compartments]

    columns: Columns = {"length": fit.lengths.tolist()}
    hauls: Columns = {} if classes.hauls is None else {"haul": classes.hauls.tolist()}
    if not haul_goes_last:
        columns |= hauls
    columns.update(zip(names, fit.counts.tolist()))
    columns |= _columns("expected", fit.goodness.expected.T, names)
    if classes.design != "gillnet":
        fish = fit.counts.sum(axis=0)
        columns["observed_share"] = (fit.counts[classes.reported_compartment] / fish).tolist()
        columns["fitted_share"] = (fit.goodness.expected[classes.reported_compartment] / fish).tolist()
    if fit.curve:
        columns |= _columns("retention", fit.curve.retention(fit.lengths), names)
    if fit.curve and fit.replicates:
        lower, upper = fit.curve.band(fit.lengths)
        columns |= _columns("retention_lower", lower, names)
        columns |= _columns("retention_upper", upper, names)
    columns |= _columns("residual", fit.goodness.residuals, names)
    columns["fit"] = [fit.choice.name] * len(fit.lengths)
    columns |= hauls
    if group.name is not None:
        columns["group"] = [group.name] * len(fit.lengths)
    return columns | _gang_columns(fit)


@np.errstate(all="ignore")
def _gang_columns(fit: CurveFit) -> Columns:
    if fit.gang is None:
        return {}
    selectivity = fit.gang.selectivity[np.searchsorted(fit.gang.lengths, fit.lengths)]
    corrected = fit.counts.sum(axis=0) / selectivity
    return {"gang_selectivity": selectivity.tolist(), "corrected_catch": corrected.tolist()}


def _columns(header: str, values: Floats, compartments: Sequence[str]) -> Columns:
    """One column, or a column a compartment if `values` is classes x compartments."""
    if values.ndim == 1:
        return {header: values.tolist()}
    return {f"{header}_{name}": column for name, column in zip(compartments, values.T.tolist())}
