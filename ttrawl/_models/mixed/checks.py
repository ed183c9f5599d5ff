"""The warnings about a finished mixed model."""

import math
from collections.abc import Iterator

import numpy as np

from fishcore.advice import remedy
from fishcore.arrays import Floats, Mask
from fishcore.errors import listed, quoted
from fishcore.solvers.distributions import f_tail
from ttrawl._models.inference import diagnosis
from ttrawl._models.mixed.hauls import Hauls
from ttrawl._models.mixed.result import HaulsFit, logit_retention

_ODD_P_VALUE = 0.01  # for all the hauls together
# A haul is odd only if it also departs by this much: by the mean SR in L50, or by these factors.
_ODD_SR_FACTOR, _ODD_SPLIT_ODDS = 3.0, 4.0
_LEAST_OWN_SHARE = 0.02  # of a covariate's variance; below this, the others widen its interval sevenfold
_ROUGH = (
    "so few fish lie near L50 that the usual approximation to the likelihood has no maximum; a steadier one "
    "was used, so treat the SDs between hauls as rough"
)


def _selective_control(fit: HaulsFit) -> Iterator[str]:
    catch = fit.hauls.catch
    if catch.design == "paired":
        small = np.array(diagnosis.small_length(catch.lengths, catch.counts[1]))
        kept = logit_retention(small, fit.mean.l50.value, fit.mean.sr.value)
        if kept > diagnosis.HIGH_RETENTION_OF_SMALL_FISH:
            yield diagnosis.SELECTIVE_CONTROL


def _stands_out(values: Floats, matrix: Floats, least: float) -> Mask:
    """The hauls that a regression on all the other hauls misses, both beyond chance and by `least`."""
    basis = np.linalg.qr(matrix)[0]
    residuals, free = values - basis @ (basis.T @ values), 1.0 - (basis**2).sum(axis=1)
    df, own = len(values) - matrix.shape[1] - 1, residuals**2 / free
    ratios = df * own / (residuals @ residuals - own)
    is_odd = (np.abs(residuals / free) > least) & (free > 1e-6) & (df > 0)
    is_odd[is_odd] = [
        f_tail(abs(each), 1, df) * len(values) < _ODD_P_VALUE for each in ratios[is_odd].tolist()
    ]
    return np.asarray(is_odd)


def _odd_haul(hauls: Hauls, number: int, what: str) -> str:
    label = hauls.labels[number]
    levels = [quoted(str(each.values[number])) for each in hauls.covariates if each.name in hauls.restart_in]
    text = f"haul {' of '.join([quoted(label), *levels])} has {what} far from the other hauls', "
    text += "which sways the mean and the SDs; check its catch"
    if hauls.header and not levels:
        return text + ", or leave it out with " + remedy("--where", f"{hauls.header}!={label}")
    return text


def _odd_hauls(fit: HaulsFit) -> Iterator[str]:
    """Such as one whose cover tore, or whose two catches were swapped."""
    curves, matrix = fit.within_model, fit.regression.design.matrix(len(fit.hauls.first_rows))
    odd = {
        "an L50": _stands_out(curves.l50, matrix, fit.mean.sr.value),
        "an SR": _stands_out(np.log(curves.sr), matrix, math.log(_ODD_SR_FACTOR)),
    }
    if fit.split and curves.split is not None:
        logits = np.log(curves.split / (1.0 - curves.split))
        odd["a split"] = _stands_out(logits, matrix[:, :1], math.log(_ODD_SPLIT_ODDS))
    for number in np.flatnonzero(np.any([*odd.values()], axis=0)).tolist():
        yield _odd_haul(fit.hauls, number, next(what for what, is_odd in odd.items() if is_odd[number]))


def _nearly_confounded(fit: HaulsFit) -> Iterator[str]:
    design = fit.regression.design
    matrix, owners = design.matrix(len(fit.hauls.first_rows)), [each.covariate.name for each in design.terms]
    explained = []
    for name, column in zip(owners, matrix.T[1:]):
        others = matrix[:, [True, *(owner != name for owner in owners)]]
        left = column - others @ np.linalg.lstsq(others, column, rcond=None)[0]
        if left.var() < _LEAST_OWN_SHARE * column.var():
            explained.append(quoted(name))
    if explained:
        yield (
            f"the other covariates almost determine {listed([*dict.fromkeys(explained)])}, so these hauls "
            "can hardly tell their effects apart; leave one out"
        )


def _extrapolations(fit: HaulsFit) -> Iterator[str]:
    for covariate in fit.hauls.covariates:
        least, *_, most = sorted(covariate.values.tolist())
        for value in dict.fromkeys(each.setting[covariate.name] for each in fit.predictions):
            if isinstance(value, float) and not least <= value <= most:
                yield (
                    f"{quoted(covariate.name)} runs from {least:g} to {most:g} in these hauls, so the "
                    f"prediction at {value:g} is an extrapolation"
                )


def warnings_about(fit: HaulsFit) -> list[str]:
    """The gravest first."""
    estimates = [fit.mean.l50, fit.mean.sr, *([fit.split] if fit.split else [])]
    return [
        *diagnosis.doubts_of_estimates(estimates, fit.hauls.catch.lengths),
        *_odd_hauls(fit),
        *_selective_control(fit),
        *[_ROUGH] * fit.uses_expected,
        *_nearly_confounded(fit),
        *_extrapolations(fit),
    ]
