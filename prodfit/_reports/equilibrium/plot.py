"""The picture of `prodfit fit`."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from fishcore.arrays import Floats
from fishcore.reports.formatting import number
from fishcore.reports.plotting import colour, dashes, label, marker, panels, with_unit
from prodfit._models.equilibrium.curve import Curve
from prodfit._models.equilibrium.fitting import EquilibriumFit, sustained_cpue
from prodfit._models.shape import ESTIMATED, FOX, SCHAEFER, Shape
from prodfit._reports.equilibrium.stock_fits import StockFits, Units
from prodfit._reports.names import model_name

# matplotlib is optional, so its types cannot be named.
Figure = Any
Axes = Any
Drawn = Sequence[tuple[EquilibriumFit, Curve]]  # the fits that have a curve

_TITLES = ("Equilibrium yield", "CPUE against effort", "Observed and fitted CPUE", "Residuals")
_STYLE_NUMBERS: dict[Shape, int] = {SCHAEFER: 0, FOX: 1, ESTIMATED: 2, 0: 3}  # the same in every panel
_MOST_STOCKS = 24
_CURVE_POINTS = 300
_EFFORT_MARGIN = 1.3  # the curves run on this far, so that a peak shows as one
# Anything further out than these multiples of the largest value observed would squash the data.
_FURTHEST_PEAK = 3
_HIGHEST_CPUE = 2


def caption(stocks: Sequence[StockFits]) -> str:
    """What `draw` shows."""
    marks = "A circle is a year, whose yield is its CPUE times its average effort. Diamonds mark MSY."
    if len(stocks) > 1:
        return f"Equilibrium yield against average effort, for each stock. {marks}"
    return f"Equilibrium yield and CPUE against average effort, and CPUE and its residuals by year. {marks}"


def draw(figure: Figure, stocks: Sequence[StockFits], units: Units) -> None:
    """One stock in full, or the yield of each."""
    if len(stocks) == 1:
        _draw_stock(figure, stocks[0].fits, units)
        return
    shown = stocks[:_MOST_STOCKS]
    if len(shown) < len(stocks):
        figure.suptitle(f"The first {len(shown)} of {len(stocks)} stocks")
    all_axes = panels(
        figure, [label(stock.group or "") for stock in shown], columns=2 if len(shown) < 5 else 3
    )
    for axes, (_, fits, _) in zip(all_axes, shown):
        drawn = [(fit, fit.curve) for fit in fits if fit.curve is not None]
        _draw_yield(axes, fits[0], drawn, _effort_grid(fits), name_the_peak=False)
        axes.set(xlabel=_effort_label(units), ylabel=with_unit("Yield", units.catch))
    _shared_legend(figure, all_axes)


def _shared_legend(figure: Figure, all_axes: Sequence[Axes]) -> None:
    lines = {line.get_label(): line for axes in all_axes for line in axes.lines}
    named = {name: line for name, line in lines.items() if not name.startswith("_")}
    figure.legend(named.values(), named, loc="outside upper center", ncols=3)


def _draw_stock(figure: Figure, fits: Sequence[EquilibriumFit], units: Units) -> None:
    """Four panels, each with the data and every fit that has an optimum."""
    yields, cpues, history, residuals = panels(figure, _TITLES)
    data = fits[0]  # every fit has the same series and average effort
    drawn = [(fit, fit.curve) for fit in fits if fit.curve is not None]
    efforts = _effort_grid(fits)
    alone = len(fits) == 1
    _draw_yield(yields, data, drawn, efforts, name_the_peak=alone)
    _draw_cpue(cpues, data, drawn, efforts)
    _draw_history(history, data, drawn)
    _draw_residuals(residuals, data, drawn, history.get_xlim())
    yields.set(xlabel=_effort_label(units), ylabel=with_unit("Yield", units.catch))
    cpues.set(xlabel=_effort_label(units), ylabel=with_unit("CPUE", units.cpue))
    history.set(ylabel=with_unit("CPUE", units.cpue))
    _shared_legend(figure, [yields])


def _effort_label(units: Units) -> str:
    return with_unit("Average effort", units.effort)


def _effort_grid(fits: Sequence[EquilibriumFit]) -> Floats:
    """Efforts from 0 to beyond the data, and beyond each peak that is not too far out."""
    largest = float(np.nanmax(fits[0].average_effort))
    peaks = [fit.estimates.fopt.value for fit in fits]
    near_peaks = [peak for peak in peaks if peak < _FURTHEST_PEAK * largest]
    return np.linspace(0, _EFFORT_MARGIN * max([largest, *near_peaks]), _CURVE_POINTS)


def _draw_observed(axes: Axes, x: Floats, y: Floats) -> None:
    axes.plot(x, y, marker="o", linestyle="none", color="0.25", markerfacecolor="none", label="observed")


def _line_style(fit: EquilibriumFit) -> dict[str, str]:
    index = _STYLE_NUMBERS.get(fit.choices.m, 0)
    return {"color": colour(index), "linestyle": dashes(index), "label": model_name(fit.choices.m)}


def _draw_yield(axes: Axes, data: EquilibriumFit, drawn: Drawn, efforts: Floats, name_the_peak: bool) -> None:
    _draw_observed(axes, data.average_effort, data.average_effort * data.series.cpue)
    for fit, curve in drawn:
        axes.plot(efforts, sustained_cpue(curve, efforts) * efforts, **_line_style(fit))
        fopt, msy = fit.estimates.fopt.value, fit.estimates.msy.value
        if fopt <= efforts[-1]:
            name = f"MSY {number(msy, 4)} at effort {number(fopt, 4)}" if name_the_peak else None
            axes.plot([fopt], [msy], "D", color=_line_style(fit)["color"], markersize=5, label=name)
    if drawn and not name_the_peak:
        axes.plot([], [], "D", color="0.25", markersize=5, label="each model's MSY")
    axes.set(xlim=(0, efforts[-1]), ylim=(0, None))


def _draw_cpue(axes: Axes, data: EquilibriumFit, drawn: Drawn, efforts: Floats) -> None:
    _draw_observed(axes, data.average_effort, data.series.cpue)
    for fit, curve in drawn:
        axes.plot(efforts, sustained_cpue(curve, efforts), **_line_style(fit))
    _, top = axes.get_ylim()
    top = min(top, _HIGHEST_CPUE * np.nanmax(data.series.cpue))
    axes.set(xlim=(0, efforts[-1]), ylim=(0, top))


def _draw_history(axes: Axes, data: EquilibriumFit, drawn: Drawn) -> None:
    _draw_observed(axes, data.series.year, data.series.cpue)
    for fit, _ in drawn:
        axes.plot(data.series.year, fit.fitted, **_line_style(fit))
    axes.set(xlabel="Year", ylim=(0, None))
    _tick_whole_years(axes)


def _draw_residuals(axes: Axes, data: EquilibriumFit, drawn: Drawn, years: tuple[float, float]) -> None:
    for index, (fit, _) in enumerate(drawn):
        style = _line_style(fit)
        axes.plot(
            data.series.year, fit.residuals, marker=marker(index), markersize=2.5, linewidth=0.8, **style
        )
    axes.axhline(0, color="0.4", linewidth=0.8)
    kind = "Observed / fitted − 1" if data.choices.weighted else "Observed − fitted"
    axes.set(xlabel="Year", ylabel=kind, xlim=years)
    _tick_whole_years(axes)


def _tick_whole_years(axes: Axes) -> None:
    axes.locator_params(axis="x", integer=True, nbins=6)
