"""Derivatives, Newton's method and distributions, against scipy, numpy and closed forms."""

import numpy as np
import pytest
from scipy import stats

from fishcore.solvers import distributions
from fishcore.solvers.resampling import percentile_interval


@pytest.mark.parametrize("df", [1, 2, 5, 28, 501])
def test_distributions(df):
    assert distributions.student_95(df) == pytest.approx(stats.t.ppf(0.975, df), rel=1e-9)
    assert distributions.chi_square_tail(1.3 * df, df) == pytest.approx(stats.chi2.sf(1.3 * df, df), rel=1e-9)
    assert distributions.chi_square_quantile(1e-6, df) == pytest.approx(stats.chi2.isf(1e-6, df), rel=1e-9)


def test_percentiles():
    values = np.random.default_rng(3).normal(size=(77, 2))
    assert percentile_interval(values) == pytest.approx(np.percentile(values, [2.5, 97.5], axis=0))
