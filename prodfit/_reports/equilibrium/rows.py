"""The CSV of `prodfit fit`."""

from collections.abc import Sequence

from fishcore.command.exports import Cell
from prodfit._models.equilibrium.fitting import EquilibriumFit


def year_rows(fits: Sequence[EquilibriumFit]) -> list[Sequence[Cell]]:
    """A header, then a row a year. With several fits, the names of each one's columns end with its m."""
    series = fits[0].series
    columns = {
        "year": series.year,
        "catch": series.catch,
        "effort": series.effort,
        "cpue": series.cpue,
        "average_effort": fits[0].average_effort,
    }
    for fit in fits:
        suffix = f"_m_{fit.choices.m}" if len(fits) > 1 else ""
        columns[f"fitted_cpue{suffix}"] = fit.fitted
        columns[f"residual{suffix}"] = fit.residuals
        columns[f"q{suffix}"] = fit.catchability.yearly
    rows = zip(*(column.tolist() for column in columns.values()))
    return [list(columns), *rows]
