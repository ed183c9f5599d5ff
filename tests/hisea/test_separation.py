"""What `hisea baseline` reports for a paper, the forest, and the advice on classifiers and sample sizes."""

import sys

import numpy as np
import pytest
from scipy import linalg, optimize, special, stats

import hisea
from hisea._models.checks.places import Places
from hisea._models.classifiers.forest import fit_scaling
from hisea._models.classifiers.success import Success
from hisea._models.separation.comparison import error_of_gain
from hisea._models.simulation import Plan, simulate
from hisea._reports.discriminant_plot import ellipse
from tests.hisea.mixtures import analysed, as_files, even_means, evidence_of
from tests.random_inputs import labelled
from tests.support import FIXTURES, csv_rows

REPORTED = FIXTURES / "baselines" / "report_baseline.csv"


def by_stock():
    rows = csv_rows(REPORTED)
    return {
        stock: np.array([[*row.values()][1:] for row in rows if row["stock"] == stock], float)
        for stock in ("Alder", "Birch", "Cedar")
    }


@pytest.mark.parametrize("classifier", ["lda", "shrinkage"])
def test_the_manova_is_that_of_statsmodels(run, classifier):
    test = run("hisea", "baseline", REPORTED, "--classifier", classifier, "--json").json["manova"]
    found = [test["pillai"], *test["df"], test["f"], test["p_value"]]
    assert found == pytest.approx(
        [0.9327614044774, 10, 112, 9.788746184757, 1.32906247977e-11], rel=1e-7, abs=0
    )


def test_with_one_variable_the_manova_is_an_anova():
    standards = [np.random.default_rng(mean).normal(mean / 3, 1, (9 + mean, 1)) for mean in range(4)]
    test = hisea.assess_baseline(*labelled(standards)).description.manova
    assert (test.f, test.p_value) == pytest.approx(stats.f_oneway(*(own[:, 0] for own in standards)))


def test_the_means_are_as_measured_even_under_logs(run):
    document = run("hisea", "baseline", REPORTED, "--log", "all", "--json").json
    for stock, values in by_stock().items():
        assert [*document["means"][stock].values()] == pytest.approx(values.mean(axis=0))
        assert [*document["sds"][stock].values()] == pytest.approx(stats.tstd(values))


def test_the_axes_solve_scipys_eigenproblem(run, tmp_path):
    axes = run("hisea", "baseline", REPORTED, "--json", "--csv", "fish.csv").json["axes"]
    stocks = [*by_stock().values()]
    fish, residuals = np.vstack(stocks), np.vstack([own - own.mean(axis=0) for own in stocks])
    pooled = residuals.T @ residuals / (len(fish) - 3)
    _, vectors = linalg.eigh(np.cov(fish.T), pooled)
    # The shares of variance are scikit-learn's.
    assert [axis["variance_share"] for axis in axes] == pytest.approx([0.8788493, 0.1211507])
    for number, (axis, vector) in enumerate(zip(axes, vectors.T[::-1]), 1):
        standardised = vector * np.sqrt(np.diag(pooled))
        sign = np.sign(max(standardised, key=abs))
        assert [*axis["coefficients"].values()] == pytest.approx(sign * vector)
        assert [*axis["standardised"].values()] == pytest.approx(sign * standardised)
        correlations = np.corrcoef(residuals @ vector, residuals.T)[0, 1:]
        assert [*axis["loadings"].values()] == pytest.approx(sign * correlations)
        scores = [float(row[f"axis_{number}"]) for row in csv_rows(tmp_path / "fish.csv")]
        assert scores == pytest.approx(sign * (fish - fish.mean(axis=0)) @ vector)


def test_more_variables_than_fish_leave_out_only_the_manova(run):
    result = run("hisea", "baseline", FIXTURES / "baselines/wide_baseline.csv", "--classifier", "shrinkage")
    assert "too few fish for a MANOVA" in result.out and "shrunken covariance" in result.out


def test_an_ellipse_holds_95_percent_of_a_normal_stock():
    points = np.array([[2, 1], [0, 1]]) @ np.random.default_rng(1).normal(3, 1, (2, 40))
    offsets = ellipse(points) - points.mean(axis=1)[:, None]
    distances = (offsets * np.linalg.solve(np.cov(points), offsets)).sum(axis=0)
    assert distances == pytest.approx(stats.chi2.ppf(0.95, 2))


def test_a_fish_in_another_stock_of_its_region_is_right():
    success = Success.of(np.array([0, 0, 1, 1, 2, 2]), np.array([2, 1, 1, 1, 0, 2])).merged(
        np.array([0, 1, 0])
    )
    assert success.counts.tolist() == [[3, 0], [1, 2]] and success.balanced == (3 / 4 + 1) / 2


def test_the_error_of_a_gain_is_paired():
    origin, rng = np.repeat([0, 1], [30, 50]), np.random.default_rng(1)
    before, after = (Success.of(origin, origin ^ (rng.random(80) < wrong)) for wrong in (0.4, 0.2))
    change = 1.0 * after.is_right - before.is_right
    assert error_of_gain(before, after) == pytest.approx(
        np.hypot(*map(stats.sem, np.split(change, [30]))) / 2
    )


def test_a_clearly_better_classifier_is_named(follow):
    rng, means = np.random.default_rng(2), even_means(3, 45, 4.0)
    files = as_files([rng.normal(mean, 1, (20, 45)) for mean in means], rng.normal(means[[0, 1, 1, 2] * 5]))
    command = ["hisea", "fit", "b.csv", "m.csv", "--bootstrap", 0, "--json"]
    result = follow(*command, says="clearly better", files=files)
    assert result.json["options"]["classifier"] == "shrinkage" and result.err == ""


def test_a_stock_too_small_for_qda_names_the_predictive_classifier(follow):
    rng = np.random.default_rng(2)
    files = as_files([rng.normal(mean, 1, (4, 3)) for mean in (0, 9)], rng.normal([[0] * 3, [9] * 3]))
    command = ["hisea", "fit", "b.csv", "m.csv", "--classifier", "qda", "--bootstrap", 0, "--json"]
    (mixture,) = follow(*command, says="qda needs 5", files=files).json["mixtures"]
    assert mixture["estimates"]["raw"] == {"S0": 0.5, "S1": 0.5}


def crossed(rng, stock, fish):
    """Two stocks on a chequerboard, with the same means and nearly the same spreads."""
    cells = rng.integers(3, size=(4 * fish, 2))
    return cells[cells.sum(axis=1) % 2 == stock][:fish] + rng.normal(0, 0.12, (fish, 2))


def test_a_forest_joins_the_comparison_and_finds_what_no_discriminant_can(monkeypatch):
    pytest.importorskip("sklearn")
    monkeypatch.setattr("hisea._models.classifiers.forest.TREES", 60)
    rng = np.random.default_rng(1)
    standards = [crossed(rng, 0, 150), crossed(rng, 1, 70)]
    assert "forest" not in str(hisea.assess_baseline(*labelled(standards)).comparison)
    assessment = hisea.assess_baseline(*labelled(standards), classifier="forest")
    assert assessment.favoured["options"] == "--classifier forest" and assessment.judge.classifier == "lda"
    mixture = np.vstack([crossed(rng, 0, 60), crossed(rng, 1, 140)])
    (result,) = analysed(evidence_of(standards, mixture, "forest")).mixtures
    assert result.estimates["maximum_likelihood"]["S0"] == pytest.approx(0.3, abs=0.03)
    assert 0.2 < result.lower["S0"] < 0.3 < result.upper["S0"] < 0.4


def test_a_forest_is_judged_on_fish_that_it_has_not_seen(monkeypatch):
    pytest.importorskip("sklearn")
    monkeypatch.setattr("hisea._models.classifiers.forest.TREES", 60)
    noise = np.random.default_rng(1).normal(size=(2, 100, 3))
    assert evidence_of(noise, classifier="forest").held_out().balanced == pytest.approx(0.5, abs=0.1)
    with pytest.raises(ValueError, match="every fish that it was grown on"):
        hisea.fit(*labelled(noise), noise[0], classifier="forest", matrix="resubstitution")


def test_the_scaling_of_votes_agrees_with_scipy():
    rng, sizes = np.random.default_rng(1), np.array([10, 20, 40])
    baseline = evidence_of([rng.normal(size=(size, 1)) for size in sizes]).baseline
    scores = rng.normal(2.0 * (np.arange(3)[:, None] == baseline.origin))
    drawn, balance = rng.poisson(1, 70), sizes.mean() / sizes
    prior = np.append(1, np.log(balance))

    def loss(values):
        own = special.log_softmax(values[0] * scores + values[1:, None], axis=0)[baseline.origin, range(70)]
        return ((values - prior) ** 2).sum() / 2 - own @ (drawn * balance[baseline.origin])

    expected = optimize.minimize(loss, prior, tol=1e-10).x
    assert fit_scaling(scores, baseline, drawn[None] * 1.0)[0] == pytest.approx(expected, abs=1e-5)


def test_without_scikit_learn_the_forest_says_what_to_install(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "sklearn.ensemble", None)
    result = run("hisea", "baseline", REPORTED, "--classifier", "forest")
    assert result.status == 2 and "--classifier forest needs the [forest] extra" in result.err


def test_the_sample_size_for_perfect_sorting_is_the_binomial_one():
    rng = np.random.default_rng(1)
    evidence = evidence_of([rng.normal(mean, 1, (20, 1)) for mean in (0, 50, 100)], regions="AAB")
    (result,) = simulate(
        evidence, Plan(np.array([0.45, 0.45, 0.1]), 250, False, 1, margin=0.05), [200], Places()
    )
    assert result.sample_size.fish == pytest.approx(1.96**2 * 0.9 * 0.1 / 0.05**2, rel=0.2)
    assert result.groups["A"].rmse == pytest.approx((0.9 * 0.1 / 200) ** 0.5, rel=0.1)
    assert result.groups["A"].mean == pytest.approx(0.9, abs=0.005)


def test_the_sample_size_gives_the_margin_when_it_is_simulated(run):
    rng, means = np.random.default_rng(1), even_means(2, 3, 2.0)
    files = as_files([rng.normal(mean, 1, (60, 3)) for mean in means], means)
    command = ["hisea", "simulate", "b.csv", "--composition", "0.4,0.6"]
    advice = run(*command, "--margin", 0.13, "--json", files=files).json["sample_size"]
    (checked,) = run(*command, "--size", advice["fish"], "--runs", 1000, "--json").json["simulations"]
    assert advice["fish"] > 150 and 1.96 * checked["rmse"]["maximum_likelihood"]["S0"] == pytest.approx(
        0.13, rel=0.08
    )
    assert f"Sample about {advice['fish']} fish" in run(*command, "--margin", 0.13).out
    assert "No number of mixed fish" in run(*command, "--margin", 0.9 * advice["least_margin"]).out
