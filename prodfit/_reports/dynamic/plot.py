"""The picture of `prodfit dynamic`. `figure` and `axes` are matplotlib's."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from fishcore.reports.plotting import colour, dashes, legend, with_unit
from prodfit._models.dynamic.dynamics import Parameters, surplus_step
from prodfit._models.dynamic.result import StockFit
from prodfit._reports.dynamic.data import StockFits
from prodfit._reports.names import model_name
from prodfit._reports.through_time import panels


def draw(figure: Any, stocks: Sequence[StockFits]) -> None:
    """One stock in full, or the status of several by their first shape."""
    if len(stocks) > 1:
        firsts = [fits[0] for _, fits in stocks]
        names = [f"{group}{'' if fits[0].has_optimum else ' (no optimum)'}" for group, fits in stocks]
        panels.draw_stocks(figure, names, firsts, f"Biomass, {model_name(firsts[0].model.m)}")
    elif fits := [fit for fit in stocks[0].fits if fit.has_optimum]:
        _draw_fits(figure, fits)
    else:
        fit = stocks[0].fits[0]
        figure.set_size_inches(7.5, panels.index_part(len(fit.indices))[1])
        figure.suptitle("The model has no optimum, so the indices have no fit", fontsize=10)
        panels.draw_indices(figure, [fit])


def _draw_fits(figure: Any, fits: Sequence[StockFit]) -> None:
    titles = ["Biomass", "Fishing", "Kobe diagram", "Production"]
    if fits[0].retrospective:
        titles += ["Biomass without the last years", "Fishing without the last years"]
    sheet = panels.sheet(figure, titles, [panels.index_part(len(fits[0].indices))])
    biomass, fishing, kobe, production, *peels = sheet.panels
    names = [model_name(fit.model.m) for fit in fits]
    lines = panels.draw_ratios(biomass, fishing, fits, f"Future catch, m = {fits[0].m:.3g}")
    legend(biomass, lines, names, loc="lower left")
    panels.draw_kobe(kobe, fits)
    _draw_production(production, fits)
    if peels:
        panels.draw_peels(peels[0], peels[1], fits)
    panels.draw_indices(sheet.parts[0], fits)


def _draw_production(axes: Any, fits: Sequence[StockFit]) -> None:
    p, first, peaks = np.linspace(1e-6, 1, 200), fits[0], []
    for number, fit in enumerate(fits):
        given = Parameters(*np.array([[fit.r], [fit.k], [fit.initial], [fit.m]]))
        after, _ = surplus_step(given, np.log(p), np.zeros(1))
        axes.plot(p, (after - p) * fit.k, color=colour(number), linestyle=dashes(number))
        peaks += axes.plot(fit.bmsy / fit.k, fit.msy.value, "D", color=colour(number), markersize=5)
    depletion = first.trajectory.biomass.middle[:-1] / first.k
    (catches,) = axes.plot(depletion, first.stock.catch, ".-", color="0.55", linewidth=0.6)
    axes.set(
        xlabel="B / K",
        ylabel=with_unit("Yearly yield", first.stock.catch_unit),
        xlim=(0, None),
        ylim=(0, None),
    )
    legend(axes, [peaks[0], catches], ["MSY", "catches"], loc="lower center")
