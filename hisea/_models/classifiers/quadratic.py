"""The quadratic discriminant: normal stocks, each with its own covariance matrix."""

from collections.abc import Sequence

import numpy as np

from fishcore.advice import remedy
from fishcore.arrays import Floats
from fishcore.errors import InputError, quoted
from hisea._models.classifiers.base import Work
from hisea._models.classifiers.normal import Metric, Moments, NormalClassifier, metric_of


class Quadratic(NormalClassifier):
    """A stock of n fish has the covariance S = W / (n - 1)."""

    name = "qda"
    title = "quadratic discriminant"

    def _stock_metrics(self, moments: list[Moments]) -> list[Metric]:
        return [metric_of(stock.scatter, df=stock.fish - 1) for stock in moments]

    def require_enough_fish(self, stocks: Sequence[str], variables: int, leave_out: bool) -> None:
        """Each stock needs a fish for each axis, one for its mean, and one to leave out."""
        needed = len(self.baseline.used) + 1
        if leave_out:
            needed += 1
        for stock, size, singular in zip(stocks, self.baseline.sizes, self.singular[0]):
            if size < needed:
                fault = f"stock {quoted(stock)} has {size} fish, and qda needs {needed} of each stock"
            elif singular:
                fault = f"qda cannot be fitted, as a variable is constant or collinear in {quoted(stock)}"
            else:
                continue
            raise InputError(f"{fault}; use fewer variables, or " + remedy("--classifier", "predictive"))

    @classmethod
    def work(cls, stocks: int, variables: int, known: int, mixed: int) -> Work:
        """A matrix is factored for each stock."""
        return cls._work(stocks, variables, known, mixed, matrices=stocks)

    def _log_scatters(self) -> Floats:
        """ln det W, as runs x stocks."""
        return np.column_stack([metric.log_determinant for metric in self._metrics])

    def _log_density(self, leverages: Floats, df: Floats, log_scatter: Floats) -> Floats:
        """-(df h + ln det S) / 2, where on d axes ln det S = ln det W - d ln df."""
        axes = len(self.baseline.used)
        return np.asarray(-0.5 * (df * leverages + log_scatter - axes * np.log(df)))

    def _log_densities(self, leverages: Floats) -> Floats:
        return self._log_density(leverages, self.df[:, :, None], self._log_scatters()[:, :, None])

    def log_likelihoods(self, points: Floats) -> Floats:
        """-((x - m)' inverse(S) (x - m) + ln det S) / 2, as runs x stocks x fish."""
        return self._log_densities(self._leverages(points))

    def held_out_log_likelihoods(self) -> Floats:
        """Leaving a fish out changes only its own stock's mean and covariance."""
        origin = self.baseline.origin
        leverages = self._leverages(self.baseline.points)
        removal = self._removal(leverages)
        new_log_scatter = self._log_scatters()[:, origin] + np.log(removal.determinant_ratio)
        in_own_stock = self._log_density(removal.new_leverage, removal.new_df, new_log_scatter)
        log_likelihoods = self._log_densities(leverages)
        log_likelihoods[:, origin, np.arange(len(origin))] = in_own_stock
        return log_likelihoods
