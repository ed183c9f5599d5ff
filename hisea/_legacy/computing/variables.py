"""READIN's table of means and standard deviations."""

import numpy as np

from fishcore.arrays import Floats
from fishcore.routines.precision import Arithmetic


def one_pass_moments(stocks: list[Floats], arithmetic: Arithmetic) -> tuple[Floats, Floats]:
    """Means and SDs, as stocks x variables, from each stock's fish x variables.

    Kept on purpose: SD = sqrt((sum of squares - n mean^2) / (n - 1)), which can cancel to NaN.
    """
    store = arithmetic.store
    means, deviations = [], []
    for values in map(store, stocks):
        count = len(values)
        mean = store(arithmetic.total(values) / count)
        scatter = store(arithmetic.total(values * values) - count * mean * mean)
        means.append(mean)
        deviations.append(store(np.sqrt(scatter / (count - 1))) if count > 1 else np.zeros(len(mean)))
    return np.array(means), np.array(deviations)


def two_pass_moments(stocks: list[Floats]) -> tuple[Floats, Floats]:
    """The same table without cancellation."""
    deviations = [(values - values[0]).std(axis=0, ddof=1) for values in stocks]
    return np.array([values.mean(axis=0) for values in stocks]), np.array(deviations)
