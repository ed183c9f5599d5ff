"""Mixed fish that lack variables are scored on those that they have."""

import numpy as np
import pytest
from scipy import special

from tests import oracles
from tests.hisea.mixtures import analysed, even_means, evidence_of

PRESENT = [[0, 1, 2]] * 30 + [[0, 2]] * 20 + [[1]] * 10


@pytest.fixture
def fish():
    rng, means = np.random.default_rng(1), even_means(3, 3, 3.0)
    mixing = np.eye(3) + 0.4
    standards = [rng.normal(mean, 1, (25, 3)) @ mixing for mean in means]
    mixture = rng.normal(means[rng.integers(3, size=60)]) @ mixing
    return standards, np.where([[column in own for column in range(3)] for own in PRESENT], mixture, np.nan)


@pytest.mark.parametrize("classifier", ["lda", "qda"])
def test_likelihoods_are_scipys_marginal_densities(fish, classifier):
    standards, mixture = fish
    logs = [
        oracles.discriminant_log_densities(
            [each[:, own] for each in standards], values[own], classifier == "qda"
        )[0]
        for values, own in zip(mixture, PRESENT)
    ]
    (result,) = analysed(evidence_of(standards, mixture, classifier), 50).mixtures
    shares = np.array([*result.estimates["maximum_likelihood"].values()])
    assert oracles.optimality_gap(special.softmax(logs, axis=1), shares) < 1e-8
    assert result.lower["S0"] < shares[0] < result.upper["S0"]


def test_each_mixture_is_corrected_by_the_matrices_of_its_own_fish(fish):
    standards, mixture = fish
    matrices = [
        analysed(evidence_of([each[:, own] for each in standards], mixture[:1, own]), 0).classification_matrix
        for own in ([0, 1, 2], [0, 2], [1])
    ]
    fit = analysed(evidence_of(standards, mixture), 0, by=["a"] * 20 + ["b"] * 40)
    for result, weights in zip(fit.mixtures, ([1, 0, 0], [10, 20, 10])):
        raw, corrected = ([*result.estimates[name].values()] for name in ("raw", "cook_lord"))
        assert np.average(matrices, axis=0, weights=weights) @ corrected == pytest.approx(raw)


def test_the_checks_use_what_each_fish_has(fish):
    standards, mixture = fish
    assert analysed(evidence_of(standards, mixture), 0).warnings == ()
    mixture[55, 1] = 40
    fit = analysed(evidence_of(standards, mixture), 0, unsampled=True)
    said, (result,) = "\n".join(fit.warnings), fit.mixtures
    assert "1 mixed fish is far from every stock (row 55)" in said and "leaves out 30 of" in said
    assert result.misfit == analysed(evidence_of(standards, mixture[:30]), 0).mixtures[0].misfit
    assert np.isnan(result.unsampled.probabilities).tolist() == [False] * 30 + [True] * 30
