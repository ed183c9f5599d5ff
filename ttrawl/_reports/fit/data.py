"""The JSON and the CSV of `ttrawl fit`. Users' scripts rely on the keys, and on the columns' order."""

from collections.abc import Sequence
from typing import Any

from fishcore.arrays import Floats
from fishcore.reports.exports import Cell
from ttrawl._models.trial import Group, Trial
from ttrawl._reports.fit.shared import fit_name, has_bootstrap

Columns = dict[str, list[Cell]]


def document(trial: Trial) -> dict[str, Any]:
    """Every fit, by group and then in order of AIC; and the differences between groups."""
    fits = [
        {
            "design": fit.design,
            "curve": fit.curve,
            "options": fit.options,
            "values": fit.values,
            "has_maximum": fit.has_maximum,
        }
        | ({} if group.name is None else {"group": group.name})
        for group in trial.groups
        for fit in group.fits
    ]
    if trial.groups[0].name is None:
        return {"fits": fits}
    return {"fits": fits, "differences": [each._asdict() for each in trial.differences]}


def class_rows(trial: Trial, haul_goes_last: bool) -> list[Sequence[Cell]]:
    """The header, then a row for each class of each group's best fit."""
    tables = [_class_columns(group, haul_goes_last) for group in trial.groups]
    header = max(([*columns] for columns in tables), key=len)
    rows: list[Sequence[Cell]] = [header]
    for columns in tables:
        absent: list[Cell] = [None] * len(columns["length"])
        rows += zip(*(columns.get(name, absent) for name in header))
    return rows


def _class_columns(group: Group, haul_goes_last: bool) -> Columns:
    classes, fit = group.experiment.classes, group.best
    names = [name if classes.is_trawl else f"mesh_{name}" for name in classes.compartments]

    columns: Columns = {"length": fit.lengths.tolist()}
    hauls: Columns = {} if classes.hauls is None else {"haul": classes.hauls.tolist()}
    if not haul_goes_last:
        columns |= hauls
    columns.update(zip(names, fit.counts.T.tolist()))
    columns |= _columns("expected", fit.expected, names)
    if classes.design != "gillnet":
        fish = fit.counts.sum(axis=1)
        columns["observed_share"] = (fit.counts[:, classes.reported_compartment] / fish).tolist()
        columns["fitted_share"] = (fit.expected[:, classes.reported_compartment] / fish).tolist()
    if fit.has_maximum:
        columns |= _columns("retention", fit.retention(fit.lengths), names)
    if has_bootstrap(fit):
        lower, upper = fit.band(fit.lengths)
        columns |= _columns("retention_lower", lower, names)
        columns |= _columns("retention_upper", upper, names)
    columns |= _columns("residual", fit.residuals, names)
    columns["fit"] = [fit_name(fit)] * len(fit.lengths)
    columns |= hauls
    return columns if group.name is None else columns | {"group": [group.name] * len(fit.lengths)}


def _columns(header: str, values: Floats, compartments: Sequence[str]) -> Columns:
    """One column, or a column a compartment if `values` is classes x compartments."""
    if values.ndim == 1:
        return {header: values.tolist()}
    return {f"{header}_{name}": column for name, column in zip(compartments, values.T.tolist())}
