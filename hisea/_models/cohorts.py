"""Fits each cohort of mixed fish against its own baseline fish, since chemistry drifts between years."""

import dataclasses
import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fishcore.advice import joined, message_of
from fishcore.arrays import Floats, Indices, Mask
from fishcore.errors import InputError, capped, listed, quoted
from hisea._models.analysis import FitPlan, analyse
from hisea._models.checks.places import Places
from hisea._models.evidence.discriminant import Discriminant
from hisea._models.measurements import Measurements
from hisea._models.resampling import OnProgress
from hisea._models.result import Fit, Mixture, Region, Shares
from hisea._models.stocks import LEAST_FISH_IN_A_STOCK, LEAST_STOCKS, Regions, Stocks, mixture_rows

_MOST_WARNINGS = 20


class Cohorts(NamedTuple):
    """The cohort of each baseline fish and each mixed fish, in the order of their tables."""

    header: str  # what messages call a cohort
    known: Sequence[str]
    mixed: Sequence[str]
    mixtures: Sequence[str] | None  # of the mixed fish, if a cohort is to be split further


class _Part(NamedTuple):
    """One cohort's evidence, and its rows of the whole baseline and the whole mixture."""

    evidence: Discriminant
    known: Indices
    mixed: Indices


def _regions_of(stocks: Stocks, kept: Indices) -> Regions | None:
    if stocks.regions is None:
        return None
    present, of_stock = np.unique(stocks.regions.of_stock[kept], return_inverse=True)
    names = tuple(stocks.regions.names[each] for each in present)
    return Regions(names, of_stock) if len(names) > 1 else None  # one region's share could only be 1


def _part(whole: Discriminant, is_own: Mask, mixed: Indices) -> _Part:
    """From the baseline fish that `is_own` marks, in stock order. An error says why they will not do."""
    data = whole.measurements
    sizes = np.bincount(data.origin[is_own], minlength=len(whole.names))
    kept = np.flatnonzero(sizes >= LEAST_FISH_IN_A_STOCK)
    if not is_own.any():
        raise InputError("the baseline has no fish of it")
    if len(kept) < LEAST_STOCKS:
        raise InputError("its baseline has fewer than two stocks of two fish or more")
    known = data.stocks.order[is_own & np.isin(data.origin, kept)]
    names = tuple(whole.names[each] for each in kept)
    stocks = Stocks(names, sizes[kept].tolist(), np.arange(len(known)), _regions_of(data.stocks, kept))
    own = Measurements(stocks, data.known[known], data.mixed[mixed], data.variables, data.logged)
    return _Part(Discriminant(own, whole.method), known, mixed)


def _lacking_warnings(part: _Part, whole: Discriminant) -> list[str]:
    lacking = [quoted(stock) for stock in whole.names if stock not in part.evidence.names]
    if not lacking:
        return []
    effect = "any such fish in the mixture were given to the other stocks"
    return [f"the baseline has fewer than two fish of {listed(lacking)}, so {effect}"]


def _analyse_part(
    part: _Part, name: str, cohorts: Cohorts, plan: FitPlan, places: Places, progress: OnProgress
) -> Fit:
    groups = {name: np.arange(len(part.mixed))}
    if cohorts.mixtures is not None:
        split = mixture_rows([cohorts.mixtures[row] for row in part.mixed], len(part.mixed))
        groups = {f"{label}, {name}": rows for label, rows in split.items()}
    own_places = places._replace(
        known=lambda row: places.known(part.known[row]), mixed=lambda row: places.mixed(part.mixed[row])
    )
    return analyse(part.evidence, groups, plan, own_places, progress)


def _among_all_stocks(mixture: Mixture, part: _Part, whole: Discriminant) -> Mixture:
    """In the whole baseline's terms. A stock that the cohort lacks has NaN for a share, and no fish."""

    def padded(by_stock: Mapping[str, float]) -> dict[str, float]:
        return {stock: by_stock.get(stock, math.nan) for stock in whole.names}

    def table(shares: Shares) -> Shares:
        return {estimator: padded(by_stock) for estimator, by_stock in shares.items()}

    positions = np.array([whole.names.index(stock) for stock in part.evidence.names])
    probabilities = np.zeros((mixture.fish, len(whole.names)))
    probabilities[:, positions] = mixture.probabilities
    regions, extra = whole.regions.names if whole.regions else (), mixture.unsampled
    absent = Region((), math.nan, math.nan, math.nan, math.nan)
    return dataclasses.replace(
        mixture,
        estimates=table(mixture.estimates),
        sd=table(mixture.sd),
        rows=part.mixed[mixture.rows],
        probabilities=probabilities,
        assigned=positions[mixture.assigned],
        boot_se=mixture.boot_se and table(mixture.boot_se),
        boot_lower=mixture.boot_lower and table(mixture.boot_lower),
        boot_upper=mixture.boot_upper and table(mixture.boot_upper),
        lower=padded(mixture.lower),
        upper=padded(mixture.upper),
        groups={name: (mixture.groups or {}).get(name, absent) for name in regions} or None,
        unsampled=extra and dataclasses.replace(extra, shares=padded(extra.shares)),
    )


def _pooled_matrix(fits: Sequence[Fit], stocks: tuple[str, ...]) -> tuple[Floats, tuple[int, ...]]:
    """The classification matrix of all those baseline fish, each within its cohort, and their numbers."""
    counts, sizes = np.zeros((len(stocks), len(stocks))), np.zeros(len(stocks), int)
    for fit in fits:
        positions = [stocks.index(stock) for stock in fit.stocks]
        counts[np.ix_(positions, positions)] += fit.classification_matrix * fit.sizes
        sizes[positions] += fit.sizes
    with np.errstate(invalid="ignore"):
        return counts / sizes, tuple(sizes.tolist())


def analyse_cohorts(
    whole: Discriminant, cohorts: Cohorts, plan: FitPlan, places: Places, progress: OnProgress
) -> Fit:
    """As `analyse`, with a mixture for each cohort. One that cannot be fitted is named, and left out."""
    of_known = np.array(cohorts.known, object)[whole.measurements.stocks.order]
    parts, unfitted = {}, []
    for name, rows in mixture_rows(cohorts.mixed, len(cohorts.mixed)).items():
        try:
            parts[name] = _part(whole, of_known == name, rows)
        except InputError as error:
            subject = f"{cohorts.header} {quoted(name)} ({len(rows)} mixed fish) is not fitted: "
            unfitted.append(subject + message_of(error))
    if not parts:
        present = f". The baseline has {listed([*map(quoted, dict.fromkeys(cohorts.known))])}"
        raise InputError(joined("; ", capped(unfitted, 3)) + present)
    shared = plan._replace(sharing=len(parts))
    fits = [_analyse_part(part, name, cohorts, shared, places, progress) for name, part in parts.items()]
    mixtures: list[Mixture] = []
    concerned: dict[str, list[str]] = {}  # the cohorts that drew each warning
    for (name, part), fit in zip(parts.items(), fits):
        mixtures += [_among_all_stocks(mixture, part, whole) for mixture in fit.mixtures]
        for warning in (*_lacking_warnings(part, whole), *fit.warnings):
            concerned.setdefault(warning, []).append(quoted(name))
    warnings = [f"{cohorts.header} {listed(names)}: " + warning for warning, names in concerned.items()]
    matrix, sizes = _pooled_matrix(fits, whole.names)
    return Fit(whole.names, matrix, tuple(mixtures), (*capped(unfitted, _MOST_WARNINGS), *warnings), sizes)
