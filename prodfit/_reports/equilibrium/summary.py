"""The readable summary of `prodfit fit`."""

from collections.abc import Sequence

from fishcore.command.formatting import fixed, interval, number, text_table
from fishcore.errors import printable
from prodfit._models.equilibrium.catchability import Catchability
from prodfit._models.equilibrium.estimates import Estimate
from prodfit._models.equilibrium.fitting import EquilibriumFit
from prodfit._models.series import Series, constant_year_classes
from prodfit._models.shape import ESTIMATED
from prodfit._reports.names import model_name
from prodfit._tables.history import Reading

_CAVEAT = "Equilibrium methods such as this tend to overestimate MSY for a declining stock."
_MOST_YEARS_SHOWN = 80  # a longer table would push the answer far off the screen; the CSV has every year


def summary(reading: Reading, fits: Sequence[EquilibriumFit]) -> str:
    """What was read, a comparison if there are several fits, each fit, and the years if there is one."""
    first = fits[0]
    paragraphs = [_heading(reading, first)]
    if len(fits) > 1:
        paragraphs.append(_comparison(fits))
    paragraphs += [_details(fit) for fit in fits]
    if len(fits) == 1 and first.curve is not None and len(first.series.year) <= _MOST_YEARS_SHOWN:
        paragraphs.append(_years(first))
    return "\n\n".join([*paragraphs, _CAVEAT])


def _heading(reading: Reading, fit: EquilibriumFit) -> str:
    year = fit.series.year
    span = f"Years {year[0]:.0f} to {year[-1]:.0f}, {fit.years_fitted} fitted"
    weighting = "weighted" if fit.choices.weighted else "unweighted"
    lines = [
        f"Surplus production: {printable(reading.name)}",
        f"{span}; {_averaging(fit.series)}; {weighting}",
    ]
    return "\n".join(lines)


def _averaging(series: Series) -> str:
    if series.already_averaged:
        return "effort averaged beforehand"
    year_classes = constant_year_classes(series)
    if year_classes == 1:
        return "effort not averaged (see --year-classes)"
    return f"effort averaged over {year_classes or 'varying'} year classes"


def _comparison(fits: Sequence[EquilibriumFit]) -> str:
    rows = []
    for fit in fits:
        name = model_name(fit.choices.m)
        rows.append(
            [
                f"{name} (no optimum)" if fit.curve is None else name,
                fixed(fit.estimates.m.value, 4),
                number(fit.estimates.msy.value, 6),
                number(fit.estimates.fopt.value, 6),
                number(fit.ssq, 6),
                str(fit.df),
            ]
        )
    table = text_table(["Model", "m", "MSY", "optimum effort", "sum of squares", "df"], rows)
    return f"{table}\nAt m = 0 the yield never peaks: its MSY is the limit at infinite effort."


def _details(fit: EquilibriumFit) -> str:
    name = model_name(fit.choices.m)
    if fit.curve is None:
        return f"{name}: {fit.warnings[0]}."
    rows = [
        _estimate_row("MSY", fit.estimates.msy),
        _estimate_row("optimum effort", fit.estimates.fopt),
        _estimate_row("optimum CPUE", fit.estimates.uopt),
        _estimate_row("unfished CPUE", fit.estimates.umax),
    ]
    if fit.choices.m == ESTIMATED:
        rows.insert(0, _estimate_row("m", fit.estimates.m, digits=5))
    lines = [
        f"Fit: {name}",
        text_table(["", "estimate", "SE", "95% interval"], rows),
        f"Sum of squares {number(fit.ssq, 6)} on {fit.df} df.",
    ]
    if fit.catchability.known:
        lines.append(_catchability(fit.catchability))
    return "\n".join(lines)


def _estimate_row(label: str, estimate: Estimate, digits: int = 6) -> list[str]:
    limits = interval(estimate.lower, estimate.upper, lambda limit: number(limit, 4))
    return [label, number(estimate.value, digits), number(estimate.se, 3), limits]


def _catchability(q: Catchability) -> str:
    mean = f"Catchability: mean {number(q.mean, 3)} (SE {number(q.se, 3)})"
    signs = f"{q.negative} of {q.known} yearly values are negative"
    return f"{mean}; {signs}, so it is unreliable." if q.negative else f"{mean}; {signs}."


def _years(fit: EquilibriumFit) -> str:
    series = fit.series
    rows = [
        [
            f"{year:.0f}",
            number(series.catch[row], 4),
            number(series.effort[row], 4),
            number(fit.average_effort[row], 4),
            number(series.cpue[row], 4),
            number(fit.fitted[row], 4),
            number(fit.residuals[row], 2),
            number(fit.catchability.yearly[row], 2),
        ]
        for row, year in enumerate(series.year)
    ]
    headers = ["year", "catch", "effort", "average effort", "CPUE", "fitted", "residual", "q"]
    return text_table(headers, rows, labels=0)
