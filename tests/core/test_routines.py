"""MXINT, EM with ACCEL, MIN and the random streams, against numpy and closed forms."""

import numpy as np
import pytest

from fishcore.routines.accel import leap_target
from fishcore.routines.em import expectation_maximisation
from fishcore.routines.mxint import invert
from fishcore.routines.mxint_stack import invert_stack
from fishcore.routines.pattern_search import pattern_search
from fishcore.routines.precision import DOUBLE, SINGLE
from fishcore.routines.streams import CyberStream, PcStream


@pytest.mark.parametrize("size", [2, 3, 8])
def test_mxint_inverts(size):
    matrices = np.random.default_rng(size).normal(size=(20, size, size))
    exact = np.linalg.inv(matrices)
    scale = np.abs(exact).max(axis=(1, 2), keepdims=True) * np.linalg.cond(matrices)[:, None, None]
    assert (np.abs(invert_stack(matrices, DOUBLE).matrices - exact) < 1e-14 * scale).all()
    assert (np.abs(invert_stack(matrices, SINGLE).matrices - exact) < 1e-6 * scale).all()
    assert (np.abs([invert(each.tolist())[0] for each in matrices] - exact) < 1e-6 * scale).all()


def test_mxint_keeps_its_single_precision_pivot():
    assert invert([[3.0, 0.0], [0.0, 1.0]])[0][0][0] == float(np.float32(1 / 3))


def test_mxint_tests_its_pivot_absolutely():
    stack = np.array([[[1, 2], [2, 4]], [[1e-21, 0], [0, 1]], [[1, 1], [1, 1 + 1e-15]]])
    assert invert_stack(stack, DOUBLE).zero_pivot.tolist() == [True, True, False]
    assert [invert(each.tolist())[2] for each in stack] == [True, True, False]


@pytest.mark.parametrize("arithmetic", [DOUBLE, SINGLE])
def test_em_reaches_the_closed_form(arithmetic):
    matrix = np.array([[0.8, 0.3], [0.2, 0.7]])
    search = expectation_maximisation(matrix.T[None], np.array([[45.0, 55.0]]), 100, arithmetic)
    assert search.shares[0] == pytest.approx(np.linalg.solve(matrix, [0.45, 0.55]), abs=1e-5)
    assert not search.at_limit[0]


@pytest.mark.parametrize(
    ("step", "ratio", "first_share"),
    [
        (0.01, 0.8, 0.54),  # the rest of the geometric series is 4 steps
        (0.01, 0.95, 0.6),  # 19 steps are cut to 10
        (0.2, 0.8, 0.9),  # only 2 whole steps fit
        (0.01, 2.0, 0.48),  # growing steps send it 2 steps back
    ],
)
def test_accel_leaps_by_the_steps_still_to_come(step, ratio, first_share):
    shares, steps = np.array([[0.5, 0.5]]), np.array([[step, -step]])
    target = leap_target(shares, steps, np.ones((1, 2), bool), np.array([ratio]), DOUBLE)
    assert target[0] == pytest.approx([first_share, 1 - first_share])


def test_accel_converges_where_plain_em_has_not():
    matrix, counts = np.array([[0.62, 0.38], [0.38, 0.62]]), np.array([55.0, 45.0])
    plain = np.full(2, 0.5)
    for _ in range(100):
        plain *= matrix.T @ (counts / (matrix @ plain)) / 100
    exact = np.linalg.solve(matrix, counts / 100)
    found = expectation_maximisation(matrix.T[None], counts[None], 100, DOUBLE).shares[0]
    assert abs(found - exact).max() < 1e-4 < abs(plain - exact).max()


@pytest.mark.parametrize("arithmetic", [DOUBLE, SINGLE])
def test_each_run_of_a_block_is_as_if_alone(arithmetic):
    likelihoods = arithmetic.store(np.random.default_rng(1).lognormal(0, 0.5, (12, 3, 40)))
    together = expectation_maximisation(likelihoods, np.ones((12, 40)), 40, arithmetic).shares
    alone = [
        expectation_maximisation(each[None], np.ones((1, 40)), 40, arithmetic).shares[0]
        for each in likelihoods
    ]
    assert np.array_equal(together, alone)


@pytest.mark.parametrize("shape", [(3000, 1), (40, 200)])
def test_single_sums_round_at_each_term(shape):
    terms = np.random.default_rng(2).normal(0.1, 1, shape)
    total = np.zeros(shape[1], np.float32)
    for term in terms:
        total = (total + term).astype(np.float32)
    assert np.array_equal(SINGLE.total(terms), total)


@pytest.mark.parametrize(("upper", "minimum"), [(10.0, [3.25, 1.5]), (3.0, [3.0, 1.5])])
def test_min_finds_a_bowl_or_stops_at_its_limit(upper, minimum):
    def bowl(point):
        return (point[0] - 3.25) ** 2 + 4 * (point[1] - 1.5) ** 2

    point, value = pattern_search(bowl, [1.0, 1.0], [1.0, 1.0], [0.0, 0.0], [upper, upper], 4)
    assert point == pytest.approx(minimum, abs=1e-3)
    assert value == bowl(point)


def test_cyber_stream():
    state, expected = 164340669035315, []
    for _ in range(12):
        state = state * 44485709377909 % 2**48
        expected.append(state / 2**48)
    stream = CyberStream(612216.7)
    assert [*stream.uniforms(3, 3).ravel(), *stream.uniforms(1, 3)[0]] == expected


def test_pc_stream_gives_the_executables_points():
    stream = PcStream(123456)
    points = stream.ordered_points(stream.uniforms(1, 5), 1.0)[0]
    assert points == pytest.approx([0.12053718, 0.36128601, 0.48432088, 0.51271778], abs=1e-8)
