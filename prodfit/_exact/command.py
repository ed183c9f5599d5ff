"""`prodfit fit`: read the series, fit every shape asked for, and deliver the results."""

from collections.abc import Sequence
from typing import Any

from common.console import Outcome
from common.errors import InputError, capped
from common.results import Report, deliver
from common.tables.grid import ReadOptions
from prodfit._exact import plots, report
from prodfit._exact.fitting import ESTIMATED, NO_PEAK, TooFewYears, fit_series, shape_option
from prodfit._exact.reader import Request, read_series
from prodfit._exact.result import Fit
from prodfit._exact.series import Series, omissions


def _fit_all(series: Series, shapes: Sequence[float | str], weighted: bool) -> tuple[list[Fit], list[str]]:
    fits: list[Fit] = []
    warnings = []
    for m in shapes:
        try:
            fits.append(fit_series(series, m, weighted))
            # A comparison always includes m = 0, and its summary says what that means.
            doubts = [
                each for each in fits[-1].warnings if not (each == NO_PEAK and m == 0 and len(shapes) > 1)
            ]
        except TooFewYears as error:
            if not fits:
                raise
            doubts = [str(error)]
        warnings += [f"{report.fit_name(m)}: {doubt}" for doubt in doubts]
    return fits, warnings


def run_fit(
    file: str,
    m: str | None,
    year_classes: str | None,
    weighted: bool | None,
    data_set: int | None,
    columns: Sequence[str],
    sheet: str | None,
    decimal: str | None,
    encoding: str | None,
    **outputs: Any,
) -> Outcome:
    def make() -> Report:
        shapes: list[float | str] = [0, 1, 2, ESTIMATED] if m is None else [shape_option(m)]
        reading = read_series(
            file, Request(year_classes, data_set, columns), ReadOptions(sheet, decimal, encoding)
        )
        series = reading.series
        try:
            fits, doubts = _fit_all(series, shapes, reading.weighted if weighted is None else weighted)
        except InputError as error:
            raise InputError(f"{reading.name}: {error}") from None
        omitted = [f"{reading.name}: {each}" for each in omissions(series, fits[0].average_effort)]
        parts = "options", "values", "has_optimum"
        return Report(
            lambda: report.summary(reading, fits),
            lambda: {"fits": [{part: getattr(fit, part) for part in parts} for fit in fits]},
            lambda: report.year_rows(series, fits),
            lambda figure: plots.draw(figure, fits),
            capped(reading.warnings) + omitted + doubts,
        )

    return deliver(make, [file], **outputs)
