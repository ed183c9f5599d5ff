"""From a stock and a model to a finished fit: search, profiles, diagnostics, bootstrap and doubts."""

import math
from typing import Any, NamedTuple

import numpy as np

from fishcore.solvers.resampling import percentile_interval
from prodfit._models.dynamic import diagnostics, doubts, dynamics, outlook, profiles
from prodfit._models.dynamic.choices import Extras, Model
from prodfit._models.dynamic.likelihood import Track
from prodfit._models.dynamic.profiles import ALL_LIMITS, LOWER, MSY, UPPER, Limit
from prodfit._models.dynamic.result import DynamicFit
from prodfit._models.dynamic.search import Search, search
from prodfit._models.dynamic.stock import LEAST_INDEX_VALUES, Stock, TooShort
from prodfit._models.shape import ESTIMATED


class MsyRange(NamedTuple):
    """NaN stands for no optimum, and for an open limit."""

    msy: float
    lower: float
    upper: float


def _fall(stock: Stock, model: Model) -> float:
    """The profiles' cut-off. Raises TooShort if no degree of freedom is left."""
    values, parameters = int(stock.observed.sum()), model.parameter_count(len(stock.names))
    if values <= parameters:
        raise TooShort(f"{values} index values are too few for a model with {parameters} parameters")
    return profiles.cut_off(values, parameters)


def _upper_msy_without_optimum(found: Search, fall: float) -> float:
    """Where r runs to 0, the data still put a ceiling on MSY."""
    if math.isfinite(found.cost) and found.at_lower(found.point)[dynamics.LOG_R]:
        return profiles.profile_limits(found, fall, [Limit(MSY, UPPER)])["upper_msy"]
    return math.nan


@np.errstate(all="ignore")
def msy_range(stock: Stock, model: Model) -> MsyRange:
    """MSY and its interval alone, for the check of an equilibrium fit."""
    fall, found = _fall(stock, model), search(stock, model)
    if not found.has_optimum:
        return MsyRange(math.nan, math.nan, _upper_msy_without_optimum(found, fall))
    point = found.point[None]
    (msy,) = outlook.status(found, point, found.likelihood.track(point).log_p).msy
    limits = profiles.profile_limits(found, fall, [Limit(MSY, LOWER), Limit(MSY, UPPER)])
    return MsyRange(float(msy), *limits.values())


def _estimates(found: Search, model: Model, track: Track, status: outlook.Status) -> dict[str, Any]:
    """All are NaN if the point is."""
    stock, given = found.likelihood.stock, dynamics.parameters(found.point[None])
    k = given.k * stock.unit
    single = {
        "msy": status.msy,
        "k": k,
        "r": given.r,
        "m": given.m if model.m == ESTIMATED else [model.m],
        "b1_k": given.b if model.initial == ESTIMATED else [model.initial],
        "bmsy": k * np.exp(given.log_peak),
        "fmsy": given.fmsy,
        "b_bmsy": status.b_bmsy[-1],
        "f_fmsy": status.f_fmsy[-1],
        "process_sd": track.process_sd,
        "loglik": [-found.cost],
    }
    return {name: float(value) for name, (value,) in single.items()} | {
        "q": (np.exp(track.log_qk[:, 0]) / k).tolist(),
        "sigma": track.sigma[:, 0].tolist(),
    }


def _bootstrap_values(
    replicates: outlook.Replicates, drawn: outlook.Status, extras: Extras
) -> dict[str, Any]:
    values: dict[str, Any] = {"boot_replicates": extras.replicates, "boot_failed": replicates.without_optimum}
    for name, column in zip(profiles.QUANTITIES, (drawn.msy, drawn.b_bmsy[-1], drawn.f_fmsy[-1])):
        values[f"boot_lower_{name}"], values[f"boot_upper_{name}"] = percentile_interval(column).tolist()
    values["p_above_bmsy"] = float(np.mean(drawn.b_bmsy[-1] > 1.0)) if len(drawn.msy) else math.nan
    return values


@np.errstate(all="ignore")  # a stock that does not survive turns to NaN, and is refused as such
def fit_stock(stock: Stock, model: Model, extras: Extras, group: int = 0) -> DynamicFit:
    """Fit one model. Raises TooShort if the indices cannot identify it."""
    if extras.peels > len(stock.year) - LEAST_INDEX_VALUES:
        raise TooShort(f"{len(stock.year)} years are too few for {extras.peels} retrospective peels")
    fall, found = _fall(stock, model), search(stock, model)
    has_optimum = found.has_optimum
    shown = found if has_optimum else found._replace(point=found.point * np.nan, cost=math.nan)
    track = found.likelihood.track(shown.point[None])
    status = outlook.status(found, shown.point[None], track.log_p)
    count, parameters = int(stock.observed.sum()), model.parameter_count(len(stock.names))
    values = _estimates(shown, model, track, status) | {limit.name: math.nan for limit in ALL_LIMITS}
    values |= {"se_m": math.nan, "runs_z": [math.nan] * len(stock.names), "df": count - parameters}
    bands, peels, projections = {}, [], []

    if has_optimum:
        values |= profiles.profile_limits(found, fall)
        values["runs_z"] = [diagnostics.runs_z(each) for each in track.residuals[..., 0]]
        if model.m == ESTIMATED:
            values["se_m"] = values["m"] * math.sqrt(
                profiles.covariance(found)[dynamics.LOG_M, dynamics.LOG_M]
            )
        if extras.peels:
            past = diagnostics.retrospective(stock, model, status, extras.peels)
            values |= {"mohn_b_bmsy": past.rho_b_bmsy, "mohn_f_fmsy": past.rho_f_fmsy}
            values |= {"peels": extras.peels, "peels_failed": past.failed}
            peels = [each.b_bmsy[:, 0] for each in past.peels]
        replicates = None
        if extras.replicates:
            replicates = outlook.bootstrap(found, math.sqrt(count / values["df"]), extras, group)
            drawn = outlook.status(found, replicates.points, replicates.log_p)
            values |= _bootstrap_values(replicates, drawn, extras)
            bands = {
                name: percentile_interval(getattr(drawn, name).T) for name in ("biomass", "b_bmsy", "f_fmsy")
            }
        projections = outlook.projections(found, track.log_p[-1], replicates, extras, group)
        warnings = doubts.doubts(found, model, values, status.biomass[:, 0])
    else:
        values["upper_msy"] = _upper_msy_without_optimum(found, fall)
        warnings = [doubts.no_optimum(found, model, values["upper_msy"])]

    return DynamicFit(
        options={**model._asdict(), "indices": list(stock.names)},
        values=values,
        has_optimum=has_optimum,
        warnings=tuple(warnings),
        projections=projections,
        year=stock.year,
        biomass=status.biomass[:, 0],
        b_bmsy=status.b_bmsy[:, 0],
        f_fmsy=status.f_fmsy[:, 0],
        fitted=np.exp(track.log_qk + track.log_p[:-1, 0]),
        residuals=track.residuals[..., 0],
        bands=bands,
        peels=peels,
    )
