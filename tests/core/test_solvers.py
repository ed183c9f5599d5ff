"""Derivatives, Newton's method and distributions, against scipy, numpy and closed forms."""

import math

import numpy as np
import pytest
from scipy import special, stats

from fishcore.solvers import distributions, jets, newton
from fishcore.solvers.newton_stack import maximise_stack
from fishcore.solvers.resampling import percentile_interval


@pytest.mark.parametrize("df", [1, 2, 5, 28, 501])
def test_distributions(df):
    assert distributions.student_95(df) == pytest.approx(stats.t.ppf(0.975, df), rel=1e-9)
    assert distributions.chi_square_tail(1.3 * df, df) == pytest.approx(stats.chi2.sf(1.3 * df, df), rel=1e-9)
    assert distributions.chi_square_quantile(1e-6, df) == pytest.approx(stats.chi2.isf(1e-6, df), rel=1e-9)


def test_percentiles():
    values = np.random.default_rng(3).normal(size=(77, 2))
    assert percentile_interval(values) == pytest.approx(np.percentile(values, [2.5, 97.5], axis=0))


def test_one_replicate_gives_no_interval():
    limits = percentile_interval(np.ones((1, 3)))
    assert limits.shape == (2, 3) and np.isnan(limits).all()


@pytest.mark.parametrize("x", [-45.0, -31.0, -2.0, 0.3, 3.0])
@pytest.mark.parametrize(
    ("function", "reference"),
    [
        (jets.exp, np.exp),
        (jets.log_logistic, special.log_expit),
        (jets.log_normal_cdf, special.log_ndtr),
        (jets.log_softplus, lambda x: np.log(np.logaddexp(0, x))),
        (jets.log_gompertz, lambda x: np.log(-np.expm1(-np.exp(x)))),
    ],
)
def test_jets_match_finite_differences(function, reference, x):
    step = 1e-3
    below, at, above = reference(np.array([x - step, x, x + step]))
    jet = function(*jets.variables([x]))
    assert [jet.value, function(x), *function(np.array([x]))] == pytest.approx([at] * 3, rel=1e-10)
    assert jet.gradient == pytest.approx([(above - below) / (2 * step)], rel=1e-5, abs=1e-9)
    assert jet.hessian == pytest.approx([(above - 2 * at + below) / step**2], rel=1e-4, abs=1e-6)


def test_jets_follow_the_product_and_quotient_rules():
    x, y = jets.variables([3.0, 2.0])
    jet = x * x / y
    assert [jet.value, *jet.gradient] == [4.5, 3.0, -2.25]
    assert jets.unpack(jet.hessian, 2) == [[1.0, -1.5], [-1.5, 2.25]]


def binomial(logit, kept, lost):
    """A log-likelihood that peaks at ln(kept / lost), and has only an asymptote if none were lost."""
    return jets.log_logistic(logit) * kept + jets.log_logistic(-logit) * lost


@pytest.mark.parametrize("start", [-30.0, 0.0, 30.0])
def test_newton_tells_a_maximum_from_an_asymptote(start):
    found = newton.maximise(lambda point: binomial(*point, 30.0, 10.0), [start])
    assert found.finite and found.point == pytest.approx([math.log(3)], abs=1e-12)
    assert not newton.maximise(lambda point: binomial(*point, 30.0, 0.0), [start]).finite


def test_each_problem_of_a_stack_finds_its_own_maximum():
    lost = np.array([[10.0], [0.0], [60.0]])

    def objective(point, problems):
        return binomial(*point, 30.0, lost[problems]).map(np.ravel)

    found = maximise_stack(objective, np.full((3, 1), 5.0))
    assert found.finite.tolist() == [True, False, True]
    assert found.points[found.finite, 0] == pytest.approx(np.log([3, 0.5]), abs=1e-6)


@pytest.mark.parametrize("starts", [[[-1.0], [5.0]], [[5.0], [-1.0]]])
def test_a_start_where_the_objective_is_undefined_never_wins(starts):
    found = newton.best_maximum(lambda point: 2.0 * jets.log(*point) - sum(point), starts)
    assert found.finite and found.point == pytest.approx([2.0])


def test_a_finite_maximum_wins_only_a_tie():
    peak = newton.Maximum([0.0], -5.0, finite=True)
    assert newton.highest([newton.Maximum([9.0], -5.0 + 1e-10, finite=False), peak]) == peak
    assert newton.highest([newton.Maximum([9.0], -4.999, finite=False), peak]) != peak


def test_delta_method():
    information = [[4.0, 1.0], [1.0, 3.0]]
    x, y = jets.variables([3.0, 2.0])
    expected = np.array([2, 3]) @ np.linalg.inv(information) @ np.array([1, -1])
    assert newton.delta_covariance(newton.cholesky(information), x * y, x - y) == pytest.approx(expected)
    assert newton.cholesky([[1.0, 2.0], [2.0, 1.0]]) is None
