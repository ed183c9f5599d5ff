"""The picture of `prodfit fit`."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from fishcore.command.plotting import colour, marker, panels
from prodfit._models.result import Fit
from prodfit._reports.fit_summary import model_name

_TITLES = ("Equilibrium yield", "CPUE against effort", "Observed and fitted CPUE", "Residuals")
_DASHES = ("-", "--", "-.", ":")


def draw(figure: Any, fits: Sequence[Fit]) -> None:
    yields, cpues, history, residuals = panels(figure, _TITLES)
    year, effort, cpue = fits[0].year, fits[0].average_effort, fits[0].cpue
    data = {
        "marker": "o",
        "linestyle": "none",
        "color": "0.25",
        "markerfacecolor": "none",
        "label": "observed",
    }
    for axes, x, y in ((yields, effort, effort * cpue), (cpues, effort, cpue), (history, year, cpue)):
        axes.plot(x, y, **data)
    largest = np.nanmax(effort)
    peaks = [fit.values["fopt"] for fit in fits if fit.values["fopt"] < 3 * largest]
    grid = np.linspace(0, 1.3 * max([largest, *peaks]), 300)
    for index, fit in enumerate(each for each in fits if each.has_optimum):
        style = {"color": colour(index), "linestyle": _DASHES[index], "label": model_name(fit)}
        yields.plot(grid, fit.equilibrium_yield(grid), **style)
        cpues.plot(grid, fit.equilibrium_cpue(grid), **style)
        history.plot(year, fit.fitted, **style)
        residuals.plot(year, fit.residuals, marker=marker(index), markersize=2.5, linewidth=0.8, **style)
        if fit.values["fopt"] <= grid[-1]:
            fopt, msy = fit.values["fopt"], fit.values["msy"]
            name = f"MSY {msy:.4g} at effort {fopt:.4g}" if len(fits) == 1 else None
            yields.plot([fopt], [msy], "D", color=colour(index), markersize=5, label=name)
    yields.set(
        xlabel="Average effort", ylabel="Yield (CPUE × average effort)", xlim=(0, grid[-1]), ylim=(0, None)
    )
    top = min(cpues.get_ylim()[1], 2 * np.nanmax(cpue))
    cpues.set(xlabel="Average effort", ylabel="CPUE", xlim=(0, grid[-1]), ylim=(0, top))
    history.set(xlabel="Year", ylabel="CPUE", ylim=(0, None))
    residuals.axhline(0, color="0.4", linewidth=0.8)
    kind = "Observed / fitted − 1" if fits[0].options["weighted"] else "Observed − fitted"
    residuals.set(xlabel="Year", ylabel=kind, xlim=history.get_xlim())
    for axes in (history, residuals):
        axes.locator_params(axis="x", integer=True, nbins=6)
    (yields if len(fits) == 1 else cpues).legend()
