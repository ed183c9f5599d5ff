"""`ttrawl fit`: read the table, fit every model asked for, and deliver the results."""

import math
from collections.abc import Sequence
from typing import Any

from common.console import Outcome, Progress
from common.errors import InputError, capped
from common.results import Report, deliver
from common.tables.grid import ReadOptions
from ttrawl._exact import plots, report
from ttrawl._exact.choices import models
from ttrawl._exact.fitting import Experiment, Resampling, TooFewClasses
from ttrawl._exact.reader import Request, read_catch
from ttrawl._exact.result import Fit


def _fit_all(
    experiment: Experiment,
    wanted: list[tuple[str, dict[str, Any]]],
    bootstrap: int,
    seed: int,
    warnings: list[str],
) -> list[Fit]:
    """In order of AIC. A model with too many parameters is passed over, unless all have."""
    fits = []
    refusals = []
    for curve, options in wanted:
        name = report.fit_name(curve, options)
        try:
            with Progress(f"ttrawl: {name}: replicate") as progress:
                fits.append(experiment.fit(curve, options, Resampling(bootstrap, seed, progress)))
            warnings += [f"{name}: {warning}" for warning in fits[-1].warnings]
        except TooFewClasses as error:
            refusals.append(f"{name}: {error}")
    if not fits:
        raise InputError(refusals[0])
    warnings += refusals
    return sorted(fits, key=lambda fit: fit.values["aic"] if fit.has_maximum else math.inf)


def run_fit(
    file: str,
    design: str | None,
    curve: str | None,
    split: str | None,
    hauls: str | None,
    power: str | None,
    meshes: list[float] | None,
    fractions: list[float] | None,
    min_count: int | None,
    bin_width: float | None,
    bootstrap: int,
    seed: int,
    columns: Sequence[str],
    sheet: str | None,
    decimal: str | None,
    encoding: str | None,
    **outputs: Any,
) -> Outcome:
    def make() -> Report:
        request = Request(design, meshes, bin_width, fractions, columns)
        reading = read_catch(file, request, ReadOptions(sheet, decimal, encoding))
        catch = reading.catch
        pooling = hauls or (None if catch.hauls is None else "stacked")
        given: dict[str, Any] = {"hauls": pooling, "min_count": min_count, "bin_width": reading.bin_width}
        given |= {"meshes": list(catch.meshes)} if meshes else {}
        settings = {name: value for name, value in given.items() if value is not None}
        wanted = [(each, options | settings) for each, options in models(catch.design, curve, split, power)]
        warnings = capped(reading.warnings)
        try:
            experiment = Experiment(catch, hauls == "raised", min_count or 1)
            fits = _fit_all(experiment, wanted, bootstrap, seed, warnings)
        except InputError as error:
            raise InputError(f"{reading.name}: {error}") from None
        parts = "design", "curve", "options", "values", "has_maximum"
        return Report(
            lambda: report.summary(reading, experiment.classes, fits),
            lambda: {"fits": [{part: getattr(fit, part) for part in parts} for fit in fits]},
            lambda: report.class_rows(experiment.classes, fits[0]),
            lambda figure: plots.draw(figure, experiment.catch, experiment.classes, fits),
            warnings,
        )

    return deliver(make, [file], **outputs)
