"""The ported routines one by one, and that the speed around them changes nothing."""

import numpy as np
import pytest

from fishcore.routines.blas import BLAS
from fishcore.routines.precision import DOUBLE
from hisea._legacy.computing.discriminant import fit_rule
from hisea._legacy.speed import shortcut
from hisea._legacy.speed.condensing import condense
from tests.support import case_files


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
