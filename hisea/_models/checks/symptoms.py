"""Signs in a baseline that the model does not suit it. Values are fish x variables, in stock order."""

import math
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Indices
from fishcore.solvers.distributions import chi_square_quantile, chi_square_tail

_LEVEL = 0.005  # of each test, over all the variables, so that together they rarely cry wolf
_MAD_TO_SD = 1.4826
_SUSPECT = 4.5  # robust SDs from the stock's median: such values are set aside before the SD is taken
_LEAST_FAR = 6.0  # SDs. Real measurements have longer tails than normal ones
_MOST_SUSPECTS = 0.15  # with more, the variable is lumpy or skewed, and no single fish is to blame
_LEAST_SKEWNESS, _LEAST_KURTOSIS = 0.5, 1.0
_TAIL_LEVEL = 0.03  # for the test of an unsampled stock, which even a slight tail misleads
_CONSTANT = 1e-12  # a variance this small beside the pooled one is rounding


class Far(NamedTuple):
    """A value far from the rest of its stock."""

    fish: int  # in stock order
    column: int
    deviations: float


def _by_stock(values: Floats, sizes: list[int]) -> list[Floats]:
    return np.split(values, np.cumsum(sizes)[:-1])


def _median(values: Floats) -> Floats:
    ordered = np.sort(values, axis=0)  # np.median would first import numpy.ma
    return np.asarray((ordered[(len(values) - 1) // 2] + ordered[len(values) // 2]) / 2)


def deviations(values: Floats, sizes: list[int]) -> Floats:
    """Each value's distance from its stock's mean, in SDs of the values that are not suspect.

    The SD is the stock's own or the pooled one, whichever is larger. It is 0 where that cannot be judged.
    """
    offsets = [np.abs(own - _median(own)) for own in _by_stock(values, sizes)]
    pooled = _median(np.vstack(offsets))
    is_suspect = np.vstack(
        [own > _SUSPECT * _MAD_TO_SD * np.maximum(_median(own), pooled) for own in offsets]
    )
    ordinary = _by_stock(np.where(is_suspect, 0.0, 1.0), sizes)
    residuals = [
        own - (own * kept).sum(axis=0) / kept.sum(axis=0)
        for own, kept in zip(_by_stock(values, sizes), ordinary)
    ]
    squares = np.array([((own * kept) ** 2).sum(axis=0) for own, kept in zip(residuals, ordinary)])
    df = np.array([kept.sum(axis=0) - 1 for kept in ordinary])
    variances = np.fmax(squares / df, squares.sum(axis=0) / df.sum(axis=0))
    can_judge = (variances > 0) & (is_suspect.sum(axis=0) <= max(1, _MOST_SUSPECTS * len(values)))
    return np.vstack(
        [
            np.where(judged, np.abs(own) / np.sqrt(variance), 0.0)
            for own, variance, judged in zip(residuals, variances, can_judge)
        ]
    )


def far_values(values: Floats, sizes: list[int], loggable: list[int]) -> list[Far]:
    """Each far fish, by its furthest value. One that logs would bring in is only part of a long tail."""
    far = deviations(values, sizes)
    df = max(len(values) - len(sizes) - 1, 1)
    # Student's t at the level shared among all the values, by Bartlett's approximation.
    exponent = min(chi_square_quantile(_LEVEL / values.size, 1) / (df - 0.5), 100.0)
    limit = max(_LEAST_FAR, math.sqrt(df * math.expm1(exponent)))
    if far.max() > limit:
        positive = [column for column in loggable if values[:, column].min() > 0]
        far[:, positive] *= deviations(np.log(values[:, positive]), sizes) > _SUSPECT
    return [
        Far(fish, int(far[fish].argmax()), float(far[fish].max()))
        for fish in np.flatnonzero(far.max(axis=1) > limit).tolist()
    ]


@np.errstate(all="ignore")
def _standardised(values: Floats, sizes: list[int]) -> Floats:
    """Each value's offset from its stock's mean, in that stock's SDs."""
    residuals = [own - own.mean(axis=0) for own in _by_stock(values, sizes)]
    return np.asarray(np.nan_to_num(np.vstack([own / own.std(axis=0) for own in residuals])))


def skewness(values: Floats, sizes: list[int]) -> Floats:
    """Of each variable within the stocks, each on its own scale."""
    return np.asarray((_standardised(values, sizes) ** 3).mean(axis=0))


def long_tailed_columns(values: Floats, sizes: list[int]) -> list[int]:
    """Those whose skewness, either way, or whose kurtosis is both large and beyond chance."""
    fish, variables = values.shape
    errors = math.sqrt(chi_square_quantile(_TAIL_LEVEL / variables, 1))
    kurtosis = (_standardised(values, sizes) ** 4).mean(axis=0) - 3.0
    is_skewed = np.abs(skewness(values, sizes)) > max(_LEAST_SKEWNESS, errors * math.sqrt(6.0 / fish))
    is_heavy = kurtosis > max(_LEAST_KURTOSIS, errors * math.sqrt(24.0 / fish))
    return [int(column) for column in np.flatnonzero(is_skewed | is_heavy)]


def skewed_columns(plain: Floats, logs: Floats, sizes: list[int]) -> Indices:
    """Those that logs make more symmetric, if any of them is skewed beyond chance."""
    before, after = skewness(plain, sizes), skewness(logs, sizes)
    is_mended = (before > _LEAST_SKEWNESS) & (np.abs(after) < 0.75 * before)
    chance = math.sqrt(6.0 / len(plain) * chi_square_quantile(2 * _LEVEL / plain.shape[1], 1))
    return np.flatnonzero(is_mended & (before[is_mended] > chance).any())


def _bartlett_tail(log_determinants: Floats, log_pooled: float, df: Floats, size: int) -> float:
    """Box's test that the stocks' covariance matrices are equal. With one variable it is Bartlett's."""
    statistic = float(df.sum() * log_pooled - df @ log_determinants)
    correction = (
        ((1 / df).sum() - 1 / df.sum()) * (2 * size**2 + 3 * size - 1) / (6 * (size + 1) * (len(df) - 1))
    )
    return chi_square_tail(statistic * (1 - correction), (len(df) - 1) * size * (size + 1) // 2)


def spreads_differ(values: Floats, sizes: list[int]) -> bool:
    """In any one variable, or in all together where each stock has enough fish for that test."""
    df, size = np.array(sizes) - 1.0, values.shape[1]
    residuals = [own - own.mean(axis=0) for own in _by_stock(values, sizes)]
    sd = np.sqrt((np.vstack(residuals) ** 2).sum(axis=0) / df.sum())
    covariances = np.array([(own / sd).T @ (own / sd) for own in residuals]) / df[:, None, None]
    variances = np.maximum(np.diagonal(covariances, axis1=1, axis2=2), _CONSTANT)
    if min(_bartlett_tail(np.log(each), 0.0, df, 1) for each in variances.T) < _LEVEL / size:
        return True
    if min(sizes) < 3 * size:
        return False
    log_pooled = np.linalg.slogdet(np.average(covariances, axis=0, weights=df))[1]
    log_determinants = np.linalg.slogdet(covariances)[1]
    return (
        bool(np.isfinite(log_determinants).all())
        and _bartlett_tail(log_determinants, log_pooled, df, size) < _LEVEL
    )
