"""The summary and the per-year table of `prodfit fit`."""

from collections.abc import Iterator, Sequence

from fishcore.command.exports import Cell
from fishcore.command.formatting import fixed, interval, number, text_table
from fishcore.errors import printable
from prodfit._models.fitting import ESTIMATED, LABELS
from prodfit._models.result import Fit
from prodfit._models.series import Series
from prodfit._tables.reader import Reading

_CAVEAT = "Equilibrium methods such as this tend to overestimate MSY for a declining stock."
_MODELS = {1: " (Fox)", 2: " (Schaefer)"}
_MOST_YEARS_SHOWN = 80


def fit_name(m: float | str) -> str:
    return "m estimated" if isinstance(m, str) else f"m = {m:g}"


def model_name(fit: Fit) -> str:
    return fit_name(fit.options["m"]) + _MODELS.get(fit.options["m"], "")


def _heading(reading: Reading, fit: Fit) -> list[str]:
    series, spans = reading.series, fit.options["year_classes"]
    if series.already_averaged:
        averaging = "effort averaged beforehand"
    elif spans == 1:
        averaging = "effort not averaged (see --year-classes)"
    else:
        averaging = f"effort averaged over {'varying' if isinstance(spans, str) else spans} year classes"
    return [
        f"Surplus production: {printable(reading.name)}",
        f"Years {series.year[0]:.0f} to {series.year[-1]:.0f}, {fit.values['years']} fitted; {averaging}; "
        + ("weighted" if fit.options["weighted"] else "unweighted"),
        *([f"Columns: {reading.columns}"] if reading.columns else []),
    ]


def _comparison(fits: Sequence[Fit]) -> list[str]:
    rows = [
        [
            model_name(fit) + ("" if fit.has_optimum else " (no optimum)"),
            fixed(fit.values["m"], 4),
            *(number(fit.values[name], 6) for name in ("msy", "fopt", "ssq")),
            str(fit.values["df"]),
        ]
        for fit in fits
    ]
    lines = ["", text_table(["Model", "m", "MSY", "optimum effort", "sum of squares", "df"], rows)]
    return lines + ["At m = 0 the yield never peaks: its MSY is the limit at infinite effort."]


def _details(fit: Fit) -> Iterator[str]:
    values = fit.values
    rows = [
        [
            label,
            number(values[name], 5 if name == "m" else 6),
            number(values[f"se_{name}"], 3),
            interval(values[f"lower_{name}"], values[f"upper_{name}"], lambda each: number(each, 4)),
        ]
        for name, label in LABELS.items()
        if name != "m" or fit.options["m"] == ESTIMATED
    ]
    yield from ("", f"Fit: {model_name(fit)}", text_table(["", "estimate", "SE", "95% interval"], rows))
    yield f"Sum of squares {number(values['ssq'], 6)} on {values['df']} df."
    if values["q"]:
        yield (
            f"Catchability: mean {number(values['q_mean'], 3)} (SE {number(values['se_q_mean'], 3)}); "
            f"{values['q_negative']} of {len(values['q'])} yearly values are negative"
            + (", so it is unreliable." if values["q_negative"] else ".")
        )


def _years(series: Series, fit: Fit) -> list[str]:
    if len(series.year) > _MOST_YEARS_SHOWN:
        return []
    columns = series.catch, series.effort, fit.average_effort, fit.cpue, fit.fitted
    rows = [
        [f"{year:.0f}", *(number(value, 4) for value in values), number(residual, 2), number(q, 2)]
        for year, residual, q, *values in zip(series.year, fit.residuals, fit.catchability, *columns)
    ]
    headers = ["year", "catch", "effort", "average effort", "CPUE", "fitted", "residual", "q"]
    return ["", text_table(headers, rows, 0)]


def summary(reading: Reading, fits: Sequence[Fit]) -> str:
    lines = _heading(reading, fits[0]) + (_comparison(fits) if len(fits) > 1 else [])
    for fit in fits:
        lines += _details(fit) if fit.has_optimum else ["", f"{model_name(fit)}: {fit.warnings[0]}."]
    if len(fits) == 1 and fits[0].has_optimum:
        lines += _years(reading.series, fits[0])
    return "\n".join([*lines, "", _CAVEAT])


def year_rows(series: Series, fits: Sequence[Fit]) -> list[Sequence[Cell]]:
    columns = {name: getattr(series, name) for name in ("year", "catch", "effort", "cpue")}
    columns["average_effort"] = fits[0].average_effort
    for fit in fits:
        suffix = f"_m_{fit.options['m']}" if len(fits) > 1 else ""
        columns |= {"fitted_cpue" + suffix: fit.fitted, "residual" + suffix: fit.residuals}
        columns["q" + suffix] = fit.catchability
    return [list(columns), *zip(*(each.tolist() for each in columns.values()))]
