"""The picture of `prodfit assess`. `figure` and `axes` are matplotlib's."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from fishcore.reports.plotting import colour, legend, with_unit
from prodfit._models.assess.result import Assessment, Parameter
from prodfit._reports.assess.data import Assessed
from prodfit._reports.assess.verdicts import PRIOR_NAMES
from prodfit._reports.through_time import panels
from prodfit._reports.through_time.words import chance

_CLOUD = 1000  # draws in the Kobe diagram
_PRIORS_INCHES = 1.6
_BINS, _SDS_SHOWN = 30, 3.0


def draw(figure: Any, stocks: Sequence[Assessed]) -> None:
    """One stock in full, or the status of several."""
    if len(stocks) > 1:
        panels.draw_stocks(
            figure, [group or "" for group, _ in stocks], [fit for _, fit in stocks], "Biomass"
        )
        return
    fit = stocks[0].fit
    titles = ["Biomass", "Fishing", "Kobe diagram", "Catch and MSY"]
    if fit.retrospective:
        titles += ["Biomass without the last years", "Fishing without the last years"]
    free = [each for each in fit.parameters if each.prior.sd]
    priors = [("Priors (dashed) over posteriors (shaded)", _PRIORS_INCHES)] if free else []
    sheet = panels.sheet(figure, titles, [panels.index_part(len(fit.indices)), *priors])
    biomass, fishing, kobe, catch, *peels = sheet.panels
    panels.draw_ratios(biomass, fishing, [fit], "Future catch")
    _draw_cloud(kobe, fit)
    _draw_catch(catch, fit)
    if peels:
        panels.draw_peels(peels[0], peels[1], [fit])
    panels.draw_indices(sheet.parts[0], [fit])
    if free:
        _draw_priors(sheet.parts[1], free, fit.stock.catch_unit)


def _draw_cloud(axes: Any, fit: Assessment) -> None:
    """The draws of the last year under the median path, with each quadrant's chance in its corner."""
    b_bmsy, f_fmsy = fit.draws.b_bmsy[-_CLOUD:], fit.draws.f_fmsy[-_CLOUD:]
    axes.plot(b_bmsy, f_fmsy, ".", color="0.3", alpha=0.3, markersize=3, markeredgewidth=0)
    path = fit.trajectory
    axes.set_xlim(0, 1.15 * max(fit.b_bmsy.upper, path.b_bmsy.middle.max()))
    axes.set_ylim(0, 1.3 * max(fit.f_fmsy.upper, path.f_fmsy.middle.max(), 1.0))
    panels.draw_kobe(axes, [fit])
    corners = [
        (0.98, 0.02, "right", "bottom"),
        (0.02, 0.02, "left", "bottom"),
        (0.98, 0.98, "right", "top"),
        (0.02, 0.98, "left", "top"),
    ]
    for share, (x, y, across, up) in zip(fit.kobe, corners):
        axes.text(x, y, chance(share), ha=across, va=up, transform=axes.transAxes, fontweight="bold")


def _draw_catch(axes: Any, fit: Assessment) -> None:
    stock = fit.stock
    axes.axhspan(fit.msy.lower, fit.msy.upper, color=colour(0), alpha=0.18, linewidth=0)
    msy = axes.axhline(fit.msy.value, color=colour(0), linestyle="--")
    (catch,) = axes.plot(stock.year, stock.catch, ".-", color="0.15", linewidth=0.8)
    (advice,) = axes.plot(stock.last_year + 1, fit.advice, "D", color=colour(1), markersize=5)
    panels.by_year(axes, with_unit("Yearly catch", stock.catch_unit))
    axes.set_ylim(0, 1.25 * max(stock.unit, fit.advice, min(fit.msy.upper, 2.0 * fit.msy.value)))
    legend(axes, [catch, msy, advice], ["catch", "MSY", "advice"], loc="upper left", ncols=3, columnspacing=1)


def _draw_priors(part: Any, parameters: Sequence[Parameter], unit: str) -> None:
    """On logarithmic axes, where each prior is a bell. The indices' sigmas share a panel."""
    priors = list(dict.fromkeys(each.prior for each in parameters))
    for axes, prior in zip(part.subplots(1, len(priors), squeeze=False)[0], priors):
        own = [np.log(each.draws) for each in parameters if each.prior == prior]
        centre, reach = np.log(prior.median), _SDS_SHOWN * prior.sd
        ends = min(centre - reach, np.quantile(own, 0.005)), max(centre + reach, np.quantile(own, 0.995))
        for logs in own:
            density, edges = np.histogram(
                logs, _BINS, range=tuple(np.quantile(logs, [0.001, 0.999])), density=True
            )
            axes.stairs(density, np.exp(edges), fill=True, color=colour(0), alpha=0.6 / len(own) ** 0.5)
        grid = np.linspace(*ends, 100)
        bell = np.exp(-0.5 * ((grid - centre) / prior.sd) ** 2) / (prior.sd * np.sqrt(2.0 * np.pi))
        axes.plot(np.exp(grid), bell, "--", color="black", linewidth=1)
        name = with_unit("K", unit) if prior.name == "k" else PRIOR_NAMES[prior.name]
        axes.set(xscale="log", xlabel=name, xlim=np.exp(ends), yticks=[])
        ticks = [float(f"{limit:.2g}") for limit in prior.limits]
        axes.set_xticks(ticks, [f"{tick:,.10g}" for tick in ticks], fontsize=8)
        axes.minorticks_off()
        axes.spines["left"].set_visible(False)
