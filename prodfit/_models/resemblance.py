"""What a column of a history resembles: a copy of another, a series in time, or groups that matter."""

import itertools
import math
from collections.abc import Sequence

import numpy as np

from fishcore.arrays import Floats, Indices
from fishcore.errors import quoted
from fishcore.solvers.distributions import f_tail

_AGREEMENT = 0.05  # rounding each of three columns can move catch / effort / CPUE by this much
_ROUNDING = 0.02  # two surveys never agree as well as this in every year
_LEAST_PAIRS = 5
_LOG_OFFSET = 0.1  # of the mean, so that a year with nothing has a logarithm
_YEARS_A_KNOT, _MOST_KNOTS = 6, 40  # of the trend that a stock may follow by itself
_LEAST_STEP = 1.25  # a smaller factor between groups would hardly move an assessment


def common_ratio(first: Floats, second: Floats, tolerance: float = _AGREEMENT) -> float | None:
    """first / second, if it is the same in every year that has both. None if they share no year."""
    shared = (first > 0) & (second > 0)
    if not shared.any():
        return None
    with np.errstate(all="ignore"):
        ratios = first[shared] / second[shared]
        middle = float(np.sort(ratios)[len(ratios) // 2])
        return middle if (np.abs(ratios / middle - 1) <= tolerance).all() else None


def copied_indices(names: Sequence[str], indices: Floats) -> dict[str, str]:
    """Each index that is proportional to another, with that other's name. The longer is the original."""
    known = ~np.isnan(indices)
    longest_first = np.argsort(-known.sum(axis=1), kind="stable").tolist()
    copies: dict[str, str] = {}
    for first, second in itertools.combinations(longest_first, 2):
        shared = indices[first][known[first] & known[second]]
        # Two indices that hardly vary are proportional by chance.
        has_contrast = len(shared) >= _LEAST_PAIRS and shared.max() > _LEAST_STEP * shared.min()
        if has_contrast and common_ratio(indices[first], indices[second], _ROUNDING):
            copies.setdefault(names[second], names[first])
    return copies


def copy_warning(copy: str, original: str) -> str:
    """Why two proportional indices must not both be fitted."""
    fault = f"the index {quoted(copy)} is {quoted(original)} on another scale"
    return f"{fault}, so the same data count twice and the intervals are too narrow"


def _centred(values: Floats, series: Indices) -> Floats:
    """Less the mean of each series."""
    counts = np.maximum(np.bincount(series), 1)
    return np.asarray(values - (np.bincount(series, values) / counts)[series])


def relative_logs(values: Floats, series: Indices) -> Floats:
    """Logarithms on each series' own scale. `series` numbers the stock or fleet of each value."""
    known = ~np.isnan(values)
    means = values[known] - _centred(values[known], series[known])
    logs = np.full(len(values), np.nan)
    logs[known] = np.log(values[known] / np.where(means > 0, means, 1.0) + _LOG_OFFSET)
    return logs


def _rises_with(first: Floats, second: Floats, series: Indices) -> float:
    """The one-sided p-value of their correlation within the series, by Fisher's z."""
    known = ~np.isnan(first + second)
    if known.sum() < _LEAST_PAIRS:
        return 1.0
    x, y = _centred(first[known], series[known]), _centred(second[known], series[known])
    df, scale = len(x) - np.count_nonzero(np.bincount(series[known])) - 2, math.sqrt((x @ x) * (y @ y))
    if df < 1 or not scale > 0:
        return 1.0
    correlation = min(max(float(x @ y) / scale, 0.0), 1 - 1e-12)
    return 0.5 * math.erfc(math.atanh(correlation) * math.sqrt(df / 2))


def chance_of_noise(logs: Floats, others: Sequence[Floats], series: Indices) -> float:
    """The p-value that a column neither follows its own last value nor rises with any of the `others`.

    Every array is in order of series and then of year.
    """
    known = ~np.isnan(logs)
    own, own_series = logs[known], series[known]
    before = np.where(np.diff(own_series) == 0, own[:-1], np.nan)
    tests = [_rises_with(own[1:], before, own_series[1:])]
    tests += [_rises_with(logs, other, series) for other in others]
    return min(tests) * len(tests)


class Trend:
    """One index, as a line that may bend every few years. A change of gear or of stock is a step in it."""

    def __init__(self, rows: Indices, index: Floats, effort: Floats | None) -> None:
        """`rows` are those of `index` that belong to one series and are above 0, in order of year."""
        self.rows = rows
        steps = np.arange(len(rows))
        knots = np.linspace(0, len(rows) - 1, min(2 + len(rows) // _YEARS_A_KNOT, _MOST_KNOTS))
        terms = [np.interp(steps, knots, peak) for peak in np.eye(len(knots))]
        if effort is not None:
            terms.append(effort[rows] / effort[rows].max())
        self._basis = np.linalg.qr(np.transpose(terms))[0]
        self._residuals = self._detrended(np.log(index[rows]))

    def _detrended(self, values: Floats) -> Floats:
        return np.asarray(values - self._basis @ (self._basis.T @ values))

    def chance_of_no_step(self, codes: Indices) -> float | None:
        """The F test that the groups share one level. 1 if the steps are too small to matter."""
        own = codes[self.rows]
        levels = np.flatnonzero(np.bincount(own + 1)) - 1
        left = len(own) - self._basis.shape[1] - (len(levels) - 1)
        if not 2 <= len(levels) <= _MOST_KNOTS or left < 2:
            return None
        design = self._detrended((own[:, None] == levels[1:]).astype(float))
        steps = np.linalg.lstsq(design, self._residuals, rcond=None)[0]
        if np.ptp([0.0, *steps]) < math.log(_LEAST_STEP):
            return 1.0
        explained = design @ steps
        unexplained = max(float(np.square(self._residuals - explained).sum()), 1e-300)
        return f_tail(float(explained @ explained) / len(steps) / (unexplained / left), len(steps), left)
