"""The likelihood without process error: ln I = ln q + ln B + N(0, sigma^2), for each index.

With d = ln I - ln B over an index's n years, ln q is the mean of d and sigma^2 its variance, so that
the log-likelihood is the sum over the indices of -n/2 (ln(2 pi sigma^2) + 1). For an index that is taken
during the year, B is interpolated linearly between the starts of that year and the next.
"""

from typing import NamedTuple, Protocol

import numpy as np

from fishcore.arrays import Floats, Indices
from prodfit._models.dynamic import dynamics
from prodfit._models.dynamic.climbing import Local, Mender
from prodfit._models.dynamic.dynamics import LOG_K, PARAMETERS
from prodfit._models.dynamic.stock import Stock

LEAST_SIGMA = 1e-9  # keeps the likelihood of a perfect fit finite
_STEEP, _SHEER = 10.0, 1e4  # derivatives of ln P at which the valley needs mending, and axes of its own


class Track(NamedTuple):
    """What a point says of the stock's past. The last axis runs over the points."""

    log_p: Floats  # (years + 1, points)
    log_p_sd: Floats  # likewise; 0 without process error
    log_qk: Floats  # (indices, points): ln(q K), which turns P into an index
    sigma: Floats  # (indices, points)
    process_sd: Floats  # (points,)
    residuals: Floats  # (indices, years + 1, points): of ln I, and independent under the model; NaN in a gap


class Likelihood(Protocol):
    """What the search, the profiles and the bootstrap need of either model."""

    stock: Stock

    @property
    def mend(self) -> Mender | None:
        """How `climb` returns to the valley, if there is one."""

    def local(self, points: Floats, rows: Indices) -> Local:
        """An objective for `climb`."""

    def track(self, points: Floats) -> Track:
        """The fitted history at each point."""

    def resampled(
        self, point: Floats, inflation: float, runs: int, draws: "np.random.Generator"
    ) -> "Likelihood":
        """The likelihood of `runs` new sets of indices, one for each start of a climb."""


def log_p_at(log_p: Floats, years: Indices, timing: Floats) -> Floats:
    """ln P at these fractions of these years, as (years, points)."""
    if not timing.any():
        return log_p[years]
    after = np.minimum(years + 1, len(log_p) - 1)
    return np.asarray(log_p[years] + np.log1p(timing[:, None] * np.expm1(log_p[after] - log_p[years])))


def fitted_logs(stock: Stock, track: Track) -> Floats:
    """The fitted ln I, as (indices, years + 1, points)."""
    years = np.arange(len(track.log_p))
    return np.asarray(track.log_qk[:, None] + [log_p_at(track.log_p, years, each) for each in stock.timing])


def redrawn(residuals: Floats, runs: int, draws: "np.random.Generator") -> Floats:
    """Each index's residuals, drawn with replacement into its own years: (indices, years + 1, runs)."""
    drawn = np.zeros((*residuals.shape, runs))
    for own, into in zip(residuals, drawn):
        has_value = ~np.isnan(own)
        into[has_value] = draws.choice(own[has_value] - own[has_value].mean(), (has_value.sum(), runs))
    return drawn


class ObservationError:
    """A `Likelihood` in which the catches alone decide the biomass."""

    def __init__(self, stock: Stock, log_indices: Floats | None = None) -> None:
        """`log_indices` is (indices, years + 1, starts). By default the stock's own serve every start."""
        self.stock = stock
        self.catch = stock.catch / stock.unit
        self._log_indices = np.log(stock.indices)[:, :, None] if log_indices is None else log_indices
        self._years = [np.flatnonzero(observed) for observed in stock.observed]
        self._timing = [timing[years] for timing, years in zip(stock.timing, self._years)]

    def _misfit(
        self, index: int, log_p: Floats, rows: Indices | None = None
    ) -> tuple[Floats, Floats, Floats]:
        """One index's residuals (its years, points), ln(q K) and sigma^2."""
        years = self._years[index]
        data = self._log_indices[index, years]
        data = data if rows is None or data.shape[1] == 1 else data[:, rows]
        differences = data - log_p_at(log_p, years, self._timing[index])
        log_qk = differences.sum(axis=0) / len(years)
        residuals = differences - log_qk
        return residuals, log_qk, (residuals * residuals).sum(axis=0) / len(years) + LEAST_SIGMA**2

    def _slopes_at(self, index: int, paths: Floats, slopes: Floats) -> Floats:
        """The derivatives of ln P at the times of one index's values."""
        years, timing = self._years[index], self._timing[index][:, None]
        if not timing.any():
            return slopes[years]
        after = np.minimum(years + 1, len(paths) - 1)
        share = timing * paths[after] / (timing * paths[after] + (1.0 - timing) * paths[years])
        return np.asarray(slopes[years] + share[:, :, None] * (slopes[after] - slopes[years]))

    def costs(self, points: Floats) -> Floats:
        """Minus the log-likelihood alone, and infinity where the stock does not survive."""
        log_p = np.log(dynamics.depletion(dynamics.parameters(points), self.catch))
        cost = sum(
            _cost(len(years), self._misfit(index, log_p)[2]) for index, years in enumerate(self._years)
        )
        return np.asarray(np.where(np.isfinite(log_p[-1]), cost, np.inf))

    def local(self, points: Floats, rows: Indices) -> Local:
        """The cost with its derivatives."""
        given = dynamics.parameters(points)
        paths = dynamics.depletion(given, self.catch)
        log_p, slopes = np.log(paths), dynamics.log_depletion_slopes(given, self.catch, paths)
        pivot, axes = _valley(slopes)
        slopes = (slopes.swapaxes(0, 1) @ axes).swapaxes(0, 1)
        cost = 0.0 * log_p[-1]  # NaN if the stock is gone, even after the last index
        gradient, information = np.zeros(points.shape), np.zeros((len(points), PARAMETERS, PARAMETERS))
        for index, years in enumerate(self._years):
            residuals, _, variance = self._misfit(index, log_p, rows)
            own = self._slopes_at(index, paths, slopes)
            centred = (own - own.sum(axis=0) / len(years)).transpose(1, 2, 0)  # (points, 4, years)
            cost += _cost(len(years), variance)
            gradient -= (centred @ residuals.T[:, :, None])[:, :, 0] / variance[:, None]
            information += centred @ centred.transpose(0, 2, 1) / variance[:, None, None]
        own_pivot, ends = (pivot, np.arange(len(points))), (log_p[-2:].T, slopes[-2:].swapaxes(0, 1))
        return Local(cost, gradient, information, *ends, axes, pivot, log_p[own_pivot], slopes[own_pivot])

    def mend(self, points: Floats, pivot: Indices, log_pivot: Floats, steps: Floats) -> Floats:
        """Correct each K, by no more than the step's own size, so that the pivot is as was expected."""
        reach, log_k = np.abs(steps).max(axis=1), points[:, LOG_K]
        mended = points.copy()
        mended[:, LOG_K] = dynamics.least_log_k(
            points, self.catch, pivot, np.exp(log_pivot), log_k - reach, log_k + reach
        )
        return mended

    def track(self, points: Floats) -> Track:
        """The fitted history at each point."""
        log_p = np.log(dynamics.depletion(dynamics.parameters(points), self.catch))
        own_residuals, log_qk, variances = zip(
            *(self._misfit(each, log_p) for each in range(len(self._years)))
        )
        residuals = np.full((*self.stock.indices.shape, len(points)), np.nan)
        residuals[self.stock.observed] = np.concatenate(own_residuals)
        return Track(
            log_p,
            np.zeros(log_p.shape),
            np.array(log_qk),
            np.sqrt(variances),
            np.zeros(len(points)),
            residuals,
        )

    def resampled(
        self, point: Floats, inflation: float, runs: int, draws: "np.random.Generator"
    ) -> Likelihood:
        """The fitted indices, plus residuals that are drawn again and widened by `inflation`."""
        track = self.track(point[None])
        noise = inflation * redrawn(track.residuals[..., 0], runs, draws)
        return ObservationError(self.stock, fitted_logs(self.stock, track) + noise)


def _valley(slopes: Floats) -> tuple[Indices, Floats]:
    """Each point's pivot and axes, from the derivatives of its ln P.

    Years of overfishing multiply any change in K so much that rounding would swamp the other parameters'
    information. So ln P in the year that reacts most takes ln K's place, and K moves so as to hold it.
    """
    count, of_k = slopes.shape[1], np.nan_to_num(np.abs(slopes[:, :, LOG_K]))
    pivot = np.where(np.abs(slopes[-1]).max(axis=1) > _STEEP, len(slopes) - 1, 0)
    axes = np.tile(np.eye(PARAMETERS), (count, 1, 1))
    sheer = np.flatnonzero(of_k.max(axis=0) > _SHEER)
    pivot[sheer] = of_k[:, sheer].argmax(axis=0)
    at_pivot = slopes[pivot[sheer], sheer]
    axes[sheer, LOG_K] = np.where(np.arange(PARAMETERS) == LOG_K, 1.0, -at_pivot) / at_pivot[:, [LOG_K]]
    return pivot, axes


def _cost(count: int, variance: Floats) -> Floats:
    return np.asarray(0.5 * count * (np.log(2.0 * np.pi * variance) + 1.0))
