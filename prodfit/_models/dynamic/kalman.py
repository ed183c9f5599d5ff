"""The likelihood with process error, by the extended Kalman filter. The state is x = ln P:

    x[1] = ln b      x[t+1] = ln(P + r P g(P) - C / K) - s^2 / 2 + N(0, s^2)

s is a fixed ratio times sigma, or times the geometric mean of several indices' sigmas.

After the four columns of `dynamics`, a point has each index's ln(q K), each one's ln sigma, and z.
z moves the last two states by that many of their SDs, at a cost of z^2 / 2. It is 0 at the optimum, and
lets a profile of the stock's status take in the doubt about the state as well as about the parameters.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Indices
from prodfit._models.dynamic import dynamics
from prodfit._models.dynamic.climbing import Box, Local
from prodfit._models.dynamic.dynamics import PARAMETERS
from prodfit._models.dynamic.likelihood import LEAST_SIGMA, Likelihood, Track, redrawn
from prodfit._models.dynamic.stock import Stock

_DIFFERENCE = 1e-6  # the step of the central differences
_BLOCK_CELLS = 2**19  # index values x points that are filtered at a time, to bound the memory


class _Run(NamedTuple):
    """One pass of the filter. The last axis runs over the points."""

    predicted: Floats  # (years + 1, points): x in the light of the earlier years' indices
    predicted_variance: Floats
    filtered: Floats  # (years + 1, points): and of its own year's too
    filtered_variance: Floats
    covariance: Floats  # (years, points): of the filtered x and the next predicted one
    expected: Floats  # (index values, points): ln I as predicted
    innovations: Floats  # ln I less that
    variances: Floats  # of those


class _Pair(NamedTuple):
    """x at the start of a year and at its end, for an index that is taken in between."""

    start: Floats
    end: Floats
    start_variance: Floats
    covariance: Floats
    end_variance: Floats

    def updated(self, timing: float, observe: Callable[[Floats, Floats], tuple[Floats, Floats]]) -> "_Pair":
        """In the light of one value, taken at this fraction of the year."""
        rise = np.log1p(timing * np.expm1(self.end - self.start))
        share = timing * np.exp(self.end - self.start - rise)  # the derivative in the end's x
        with_start = (1.0 - share) * self.start_variance + share * self.covariance
        with_end = (1.0 - share) * self.covariance + share * self.end_variance
        innovation, total = observe(self.start + rise, (1.0 - share) * with_start + share * with_end)
        return _Pair(
            self.start + with_start * innovation / total,
            self.end + with_end * innovation / total,
            self.start_variance - with_start * with_start / total,
            self.covariance - with_start * with_end / total,
            self.end_variance - with_end * with_end / total,
        )


def _smoothed(run: _Run, first: int = 0) -> tuple[Floats, Floats]:
    """x and its SD in the light of all the years, from year `first` on (Rauch, Tung and Striebel)."""
    x, variance = run.filtered.copy(), run.filtered_variance.copy()
    for year in reversed(range(first, len(run.covariance))):
        gain = run.covariance[year] / run.predicted_variance[year + 1]
        x[year] += gain * (x[year + 1] - run.predicted[year + 1])
        variance[year] += gain * gain * (variance[year + 1] - run.predicted_variance[year + 1])
    return x[first:], np.sqrt(np.maximum(variance[first:], 0.0))


class ProcessError:
    """A `Likelihood` in which the biomass also varies by chance."""

    mend = None  # the filter follows the indices, so there is no narrow valley

    def __init__(self, stock: Stock, ratio: float, log_indices: Floats | None = None) -> None:
        """`log_indices` is (indices, years + 1, starts). By default the stock's own serve every start."""
        self.stock, self._ratio = stock, ratio
        self._catch = stock.catch / stock.unit
        self._own = np.log(stock.indices)[:, :, None]
        self._log_indices = self._own if log_indices is None else log_indices
        self._index, self._year = np.nonzero(stock.observed)
        self._timing = stock.timing[stock.observed]
        in_year = self._year == np.arange(len(stock.year) + 1)[:, None]
        self._at_start = [np.flatnonzero(each & (self._timing == 0)).tolist() for each in in_year]
        self._during = [np.flatnonzero(each & (self._timing > 0)).tolist() for each in in_year]

    def box(self, of_dynamics: Box) -> Box:
        """The box with the filter's own columns added."""
        count = len(self.stock.names)
        lower = [*of_dynamics.lower, *[-np.inf] * count, *[np.log(LEAST_SIGMA)] * count, -np.inf]
        return Box(np.array(lower), np.append(of_dynamics.upper, [np.inf] * (2 * count + 1)))

    def extended(self, points: Floats, track: Track) -> Floats:
        """Points of the model without process error, with that model's q and sigma to start from."""
        return np.column_stack([points, track.log_qk.T, np.log(track.sigma).T, np.zeros(len(points))])

    def _noise(self, points: Floats) -> tuple[Floats, Floats, Floats]:
        """ln(q K) and sigma, both (indices, points), and s."""
        log_qk, log_sigma = np.split(points[:, PARAMETERS:-1].T, 2)
        return log_qk, np.exp(log_sigma), self._ratio * np.exp(log_sigma.mean(axis=0))

    def _filter(self, points: Floats, data: Floats, data_are_shocks: bool = False) -> _Run:
        """`data` is (index values, points or 1): ln I, or else innovations in units of their SDs."""
        given, (log_qk, sigma, s) = dynamics.parameters(points), self._noise(points)
        years = len(self._catch)
        run = _Run(*(np.empty((rows, len(points))) for rows in (*[years + 1] * 4, years, *[len(data)] * 3)))

        def observe(value: int, log_p: Floats, variance: Floats) -> tuple[Floats, Floats]:
            """Compare one index value with the ln P that it measures: the innovation, and its variance."""
            index = self._index[value]
            total = run.variances[value] = variance + sigma[index] ** 2
            expected = run.expected[value] = log_qk[index] + log_p
            run.innovations[value] = (
                data[value] * np.sqrt(total) if data_are_shocks else data[value] - expected
            )
            return run.innovations[value], total

        x, variance = np.log(given.b), np.zeros(len(points))
        for year in range(years + 1):
            run.predicted[year], run.predicted_variance[year] = x, variance
            for value in self._at_start[year]:
                innovation, total = observe(value, x, variance)
                x, variance = (
                    x + variance / total * innovation,
                    variance * sigma[self._index[value]] ** 2 / total,
                )
            if year == years:
                break
            after, slope = dynamics.surplus_step(given, x, self._catch[year] / given.k)
            carried = slope / after
            pair = _Pair(
                x, np.log(after) - 0.5 * s * s, variance, carried * variance, carried**2 * variance + s * s
            )
            for value in self._during[year]:
                pair = pair.updated(self._timing[value], partial(observe, value))
            run.filtered[year], x, run.filtered_variance[year], run.covariance[year], variance = pair
        run.filtered[-1], run.filtered_variance[-1] = x, variance
        return run

    def local(self, points: Floats, rows: Indices) -> Local:
        """The cost, with derivatives by central differences, and the expected information."""
        size = max(1, _BLOCK_CELLS // (len(self._index) * 2 * points.shape[1]))
        blocks = [
            self._local(points[at : at + size], rows[at : at + size]) for at in range(0, len(points), size)
        ]
        return Local._make(np.concatenate(parts) for parts in zip(*blocks))

    def _local(self, points: Floats, rows: Indices) -> Local:
        count, size = points.shape
        shifts = _DIFFERENCE * np.vstack([np.zeros(size), np.eye(size), -np.eye(size)])
        shifted = (points[:, None] + shifts).reshape(-1, size)
        data = self._log_indices[self._index, self._year]
        run = self._filter(
            shifted, data if data.shape[1] == 1 else np.repeat(data[:, rows], len(shifts), axis=1)
        )

        def with_slopes(values: Floats) -> tuple[Floats, Floats]:
            """From (rows, shifted points) to (points, rows) and (points, rows, parameters)."""
            each = values.reshape(len(values), count, -1).swapaxes(0, 1)
            return each[:, :, 0], (each[:, :, 1 : size + 1] - each[:, :, size + 1 :]) / (2.0 * _DIFFERENCE)

        z = shifted[:, -1]
        terms = np.log(2.0 * np.pi * run.variances) + run.innovations**2 / run.variances
        cost, gradient = with_slopes(0.5 * (terms.sum(axis=0) + z * z + 0.0 * run.filtered[-1])[None])
        log_variance, of_log_variance = with_slopes(np.log(run.variances))
        of_innovation = with_slopes(run.innovations)[1] * np.exp(-0.5 * log_variance)[:, :, None]
        information = of_innovation.swapaxes(1, 2) @ of_innovation
        information += 0.5 * of_log_variance.swapaxes(1, 2) @ of_log_variance
        information[:, -1, -1] = 1.0
        ends, end_sds = _smoothed(run, first=len(self._catch) - 1)
        log_ends, end_slopes = with_slopes(ends + z * end_sds)
        no_valley = (
            np.tile(np.eye(size), (count, 1, 1)),
            np.zeros(count, np.intp),
            np.zeros(count),
            np.zeros(points.shape),
        )
        return Local(cost[:, 0], gradient[:, 0], information, log_ends, end_slopes, *no_valley)

    def track(self, points: Floats) -> Track:
        """The fitted history at each point."""
        run = self._filter(points, self._own[self._index, self._year])
        log_qk, sigma, s = self._noise(points)
        residuals = np.full((*self.stock.indices.shape, len(points)), np.nan)
        residuals[self._index, self._year] = run.innovations / np.sqrt(run.variances) * sigma[self._index]
        return Track(*_smoothed(run), log_qk, sigma, s, residuals)

    def resampled(
        self, point: Floats, inflation: float, runs: int, draws: "np.random.Generator"
    ) -> Likelihood:
        """New indices, made by feeding the filter its own innovations, drawn again."""
        track = self.track(point[None])
        shocks = inflation * redrawn(track.residuals[..., 0] / track.sigma, runs, draws)
        run = self._filter(np.tile(point, (runs, 1)), shocks[self._index, self._year], data_are_shocks=True)
        log_indices = np.full(shocks.shape, np.nan)
        log_indices[self._index, self._year] = run.expected + run.innovations
        return ProcessError(self.stock, self._ratio, log_indices)
