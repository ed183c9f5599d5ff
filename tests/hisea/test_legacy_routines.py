"""The ported routines one by one, and that the speed around them changes nothing."""

import numpy as np
import pytest

from fishcore.routines.blas import BLAS
from fishcore.routines.precision import DOUBLE
from hisea._legacy.computing.discriminant import fit_rule
from hisea._legacy.listing.bulk_text import is_near_a_tie
from hisea._legacy.speed import blocks, digits, shortcut
from hisea._legacy.speed.condensing import condense
from tests.support import FIXTURES, case_files


@pytest.mark.parametrize("arithmetic", [DOUBLE, BLAS])
def test_ldf_pools_the_covariances_of_the_drawn_fish(arithmetic):
    rng = np.random.default_rng(3)
    values, drawn = rng.normal(5, 1, (50, 4)), rng.integers(0, 4, 50)
    stocks = slice(0, 20), slice(20, 50)
    scatter = sum(np.cov(values[s].T, fweights=drawn[s]) * (drawn[s].sum() - 1) for s in stocks)
    rule = fit_rule(values, [20, 30], drawn[None], arithmetic)
    assert rule.covariance[0] == pytest.approx(scatter / (drawn.sum() - 2), abs=1e-12)


def test_condensing_keeps_file_order_and_pads_at_no_weight():
    mixtures = condense(np.array([[0, 2, 0, 1], [0, 0, 3, 0], [0, 0, 0, 0]]))
    assert mixtures.fish.tolist() == [[1, 3], [2, 2], [0, 0]]
    assert mixtures.weights.tolist() == [[2, 1], [3, 0], [0, 0]]


def test_doubtful_runs_are_redone_in_order(run, monkeypatch):
    files = case_files("hisea1988/bootstrap-both")
    expected = run("hisea", files=files).out

    def spoil_every_third_run(job, routine, draws):
        def spoilt(draws, mixtures, arithmetic):
            block = routine(draws, mixtures, arithmetic)
            if arithmetic is BLAS:
                block.runs.likelihood_shares[::3] = 0.5
                block.close_call[::3] = True
                spoilt_blocks.append(block)
            return block

        return by_shortcut(job, spoilt, draws)

    spoilt_blocks, by_shortcut = [], shortcut.block_by_shortcut
    monkeypatch.setattr(shortcut, "block_by_shortcut", spoil_every_third_run)
    assert run("hisea", files=files).out == expected
    assert spoilt_blocks


@pytest.mark.parametrize(
    ("case", "is_safe"), [("hisea1988/shortcut-last-digit", False), ("bench/hisea-typical", True)]
)
def test_the_shortcut_is_given_up_only_where_a_digit_is_in_doubt(run, monkeypatch, case, is_safe):
    verdicts, are_safe = [], digits.are_safe
    monkeypatch.setattr(digits, "are_safe", lambda *given: verdicts.append(are_safe(*given)) or True)
    run("hisea", files=case_files(case))
    assert verdicts == [is_safe]


def test_a_caution_near_a_tie_is_in_doubt():
    densities = np.array([0.125e20, 0.1250000001e-30, 0.12501e20, 0.13e20, np.inf, 0.0])
    assert is_near_a_tie(densities, 1e-8).tolist() == [True, True, False, False, False, False]


@pytest.mark.parametrize("cores", [1, 2])
def test_a_second_thread_changes_nothing(run, monkeypatch, cores):
    threaded, side_by_side = [], blocks.side_by_side
    monkeypatch.setattr(blocks, "side_by_side", lambda *given: threaded.append(1) or side_by_side(*given))
    monkeypatch.setattr(blocks, "BLOCK_CELLS", 30_000)
    monkeypatch.setattr("hisea._commands.legacy.usable_cores", lambda: cores)
    listing = run("hisea", files=case_files("hisea1988/bootstrap-both")).out
    expected = (FIXTURES / "hisea1988/bootstrap-both/expected/stdout").read_text()
    assert listing.splitlines()[1:] == expected.splitlines()[1:]
    assert bool(threaded) == (cores == 2)
