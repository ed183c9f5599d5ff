"""The CSV of `ttrawl fit`. Users' scripts rely on the columns' names and order, so new ones go last."""

from collections.abc import Sequence

from fishcore.arrays import Floats
from fishcore.command.exports import Cell
from ttrawl._reports.fit_results import FitResults, fit_name, has_bootstrap

Columns = dict[str, list[Cell]]


def class_rows(results: FitResults) -> list[Sequence[Cell]]:
    """The header, then a row for each class of the best fit."""
    classes, fit = results.experiment.classes, results.best
    names = [name if classes.is_trawl else f"mesh_{name}" for name in classes.compartments]

    columns: Columns = {"length": fit.lengths.tolist()}
    hauls: Columns = {} if classes.hauls is None else {"haul": classes.hauls.tolist()}
    if not results.reading.rows.haul_goes_last:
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
    return [list(columns), *zip(*columns.values())]


def _columns(header: str, values: Floats, compartments: Sequence[str]) -> Columns:
    """One column, or a column a compartment if `values` is classes x compartments."""
    if values.ndim == 1:
        return {header: values.tolist()}
    return {f"{header}_{name}": column for name, column in zip(compartments, values.T.tolist())}
