"""`hisea fit` and its Python interface, against scipy, closed forms and actual refitting."""

import numpy as np
import pytest
from scipy import special

import hisea
from hisea._models.baseline import Baseline
from hisea._models.choices import CLASSIFIERS
from tests import oracles
from tests.random_inputs import labelled, stock_samples
from tests.support import FIXTURES, case_files


def shares(table, estimator):
    return np.array([*table[estimator].values()])


@pytest.mark.parametrize("matrix", ["leave-one-out", "resubstitution"])
@pytest.mark.parametrize("classifier", ["lda", "qda"])
@pytest.mark.parametrize("seed", range(4))
def test_five_estimates_against_refitting(seed, classifier, matrix):
    standards, mixture = stock_samples(np.random.default_rng(seed), 3, 2 + seed, 12, 25)
    fit = hisea.fit(*labelled(standards), mixture, classifier=classifier, matrix=matrix)
    expected = np.zeros((3, 3))
    for stock, own in enumerate(standards):
        for index, fish in enumerate(own):
            kept = np.delete(own, index, axis=0) if matrix == "leave-one-out" else own
            others = [*standards[:stock], kept, *standards[stock + 1 :]]
            expected[
                oracles.discriminant_log_densities(others, fish, classifier == "qda").argmax(), stock
            ] += 1 / len(own)
    assert fit.classification_matrix == pytest.approx(expected)

    likelihoods = special.softmax(
        oracles.discriminant_log_densities(standards, mixture, classifier == "qda"), axis=1
    )
    (result,) = fit.mixtures
    raw = np.bincount(likelihoods.argmax(axis=1), minlength=3) / len(mixture)
    assert shares(result.estimates, "raw") == pytest.approx(raw)
    assert shares(result.estimates, "cook_lord") == pytest.approx(np.linalg.solve(expected, raw))
    assert (
        oracles.optimality_gap(
            expected[raw > 0], shares(result.estimates, "millar_constrained"), raw[raw > 0]
        )
        < 1e-8
    )
    best = shares(result.estimates, "maximum_likelihood")
    assert oracles.optimality_gap(likelihoods, best) < 1e-8
    assert result.probabilities == pytest.approx(likelihoods * best / (likelihoods @ best)[:, None])


@pytest.mark.parametrize("name", ["lda", "qda"])
def test_a_resampled_baseline_leaves_out_every_copy(name):
    rng = np.random.default_rng(5)
    standards = [rng.normal(mean, 1, (15, 2)) for mean in (0, 1)]
    counts = rng.multinomial(15, np.full(15, 1 / 15), 2)
    classifier = CLASSIFIERS[name](Baseline(np.vstack(standards), [15, 15]), counts.reshape(1, -1) * 1.0)
    found = classifier.baseline_log_likelihoods(leave_out=True)[0]
    for index, fish in enumerate(np.vstack(standards)):
        kept = np.where(np.arange(30).reshape(2, 15) == index, 0, counts)
        drawn = [np.repeat(values, each, axis=0) for values, each in zip(standards, kept)]
        assert np.diff(found[:, index]) == pytest.approx(
            np.diff(oracles.discriminant_log_densities(drawn, fish, name == "qda")[0])
        )


@pytest.mark.parametrize("gap", [1.0, 1e-2, 1e-5, 0.0])
@pytest.mark.parametrize("seed", range(4))
def test_maximum_with_30_stocks_some_alike_and_most_absent(seed, gap):
    rng = np.random.default_rng(seed)
    means = rng.normal(0, 1.5, (30, 4))
    means[1:4] = means[0] + gap * rng.normal(size=(3, 4))
    fish = means[rng.integers(0, 8, 500)] + rng.normal(size=(500, 4))
    logs = -0.5 * ((fish[:, None] - means) ** 2).sum(axis=2)
    best = shares(hisea.fit_likelihoods(logs, log=True).mixtures[0].estimates, "maximum_likelihood")
    assert best.min() == 0 and best.sum() == pytest.approx(1)
    assert oracles.optimality_gap(special.softmax(logs, axis=1), best) < 1e-8


def test_large_means_and_far_stocks():
    standards, mixture = stock_samples(np.random.default_rng(6), 3, 3)
    values, stock = labelled(standards)
    plain, shifted = (hisea.fit(values + offset, stock, mixture + offset).mixtures[0] for offset in (0, 1e8))
    assert shares(shifted.estimates, "maximum_likelihood") == pytest.approx(
        shares(plain.estimates, "maximum_likelihood"), abs=1e-6
    )
    far = hisea.fit([1, 2, 3, 1e9 + 1, 1e9 + 2, 1e9 + 3], list("aaabbb"), [2, 1e9, 1e9 + 4, 1e9 + 2])
    assert all(each == pytest.approx({"a": 0.25, "b": 0.75}) for each in far.mixtures[0].estimates.values())


def test_standard_deviations_are_appendix_2s(run):
    case = "hisea1988/appendix2-chinook"
    mixture = run(
        "hisea", "fit", "TAPE7", "TAPE9", "--matrix", "resubstitution", "--json", files=case_files(case)
    ).json["mixtures"][0]
    listing = (FIXTURES / case / "expected/stdout").read_text()
    for title, ours, columns in (
        ("COMPOSITION ESTIMATES", "estimates", range(5)),
        ("STANDARD DEVIATION TABLE", "sd", (1, 3, 4)),
    ):
        rows = [
            line.split()[1:]
            for line in listing.split(title + "\n")[-1].splitlines()
            if line[1:5] in mixture["sd"]["raw"]
        ]
        table = np.array([[*each.values()] for each in mixture[ours].values()], float)
        assert table[list(columns)] == pytest.approx(np.array(rows[:4], float).T[list(columns)], abs=1e-4)


def test_a_singular_matrix_leaves_the_cook_estimates_out():
    fit = hisea.fit([1, 2, 3, 1, 2, 3], list("aaabbb"), [1, 2], matrix="resubstitution", bootstrap=10)
    assert np.isnan(shares(fit.mixtures[0].estimates, "cook_lord")).all()
    assert any("singular" in each for each in fit.warnings)


def test_own_likelihoods_with_a_baseline():
    known = np.array([[0.9, 0.1]] * 8 + [[0.3, 0.7]] * 2 + [[0.0, 1.0]] * 7 + [[0.6, 0.4]] * 3)
    mixed = [[2, 1]] * 45 + [[1, 2]] * 55
    fit = hisea.fit_likelihoods(
        mixed, stocks=["a", "b"], baseline=known, stock=["a"] * 10 + ["b"] * 10, bootstrap=20
    )
    (result,) = fit.mixtures
    assert result.estimates["cook_lord"]["a"] == pytest.approx((0.45 - 0.3) / (0.8 - 0.3))
    assert result.estimates["maximum_likelihood"]["a"] == pytest.approx(3 * 0.45 - 1)
    assert result.boot_se["raw"]["a"] > 0


def test_bootstrap_intervals_cover_the_truth():
    covered = []
    for seed in range(200):
        rng = np.random.default_rng(seed)
        standards = [rng.normal(mean, 1, (60, 2)) for mean in (0, 1.2)]
        mixture = rng.normal(1.2 * (rng.random((100, 1)) < 0.7), 1, (100, 2))
        (result,) = hisea.fit(*labelled(standards), mixture, bootstrap=150, seed=seed).mixtures
        covered.append(
            result.boot_lower["maximum_likelihood"]["S0"]
            < 0.3
            < result.boot_upper["maximum_likelihood"]["S0"]
        )
        assert 0.04 < result.boot_se["maximum_likelihood"]["S0"] < 0.13
    assert abs(np.mean(covered) - 0.95) < 3 * (0.95 * 0.05 / len(covered)) ** 0.5


def test_warnings():
    rng = np.random.default_rng(9)
    values, stock = labelled([rng.normal(mean, 1, (80, 2)) for mean in (0, 4, 4)])
    mixture = rng.normal(0, 1, (200, 2))
    assert hisea.fit(values[:160], stock[:160], mixture).warnings == ()
    mixture[17] = -9, 9

    def widened(table):
        return np.column_stack([table, table.sum(axis=1), np.full(len(table), 0.1)])

    said = "\n".join(hisea.fit(widened(values), stock, widened(mixture)).warnings)
    assert (
        "constant within every stock: 'column 3'" in said
        and "collinear with earlier ones: 'column 2'" in said
    )
    assert "'S1' and 'S2'" in said and "'S0'" not in said
    assert "1 mixed fish is far from every stock (row 17)" in said


def test_simulation_of_distinct_stocks_is_binomial():
    rng = np.random.default_rng(10)
    baseline = labelled([rng.normal(mean, 1, (30, 1)) for mean in (0, 50)])
    result = hisea.simulate(*baseline, composition={"S1": 0.7, "S0": 0.3}, size=84, runs=2000)
    for name in result.rmse:
        assert (result.sd[name]["S0"], result.rmse[name]["S1"]) == pytest.approx((0.05, 0.05), rel=0.06)
        assert abs(result.bias[name]["S0"]) < 0.004


def test_simulation_shows_the_raw_estimators_bias():
    rng = np.random.default_rng(11)
    baseline = labelled([rng.normal(mean, 1, (200, 1)) for mean in (0, 1.5)])
    matrix = hisea.fit(*baseline, [0.0]).classification_matrix
    result = hisea.simulate(*baseline, composition=[0.1, 0.9], size=400, runs=500, fixed_baseline=True)
    assert result.mean["raw"]["S0"] == pytest.approx(matrix[0] @ [0.1, 0.9], abs=0.004)
    assert abs(result.bias["cook_lord"]["S0"]) < 0.007


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        (([1, 2, 3], ["a", "a", "b"], [1]), {}, "'b' has only one"),
        (([1, 2, np.nan, 4], list("aabb"), [1]), {}, r"baseline\[2\] is missing"),
        (([1, 2, 3, 5], list("aabb"), [[1, 2]]), {}, "1 variables and mixture has 2"),
        (([1, 2, 3, 5], list("aabb"), [1]), {"classifier": "qda"}, "stock 'a' has 2 fish"),
    ],
)
def test_interface_refuses_bad_data(arguments, options, message):
    with pytest.raises(ValueError, match=message):
        hisea.fit(*arguments, **options)
