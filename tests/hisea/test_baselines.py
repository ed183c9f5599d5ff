"""Real baselines' faults, the small-sample classifiers, and `hisea baseline`. The fish are synthetic.

The shares for the tables in fixtures/baselines come from numpy and scipy.
"""

import itertools
import re

import numpy as np
import pytest
from scipy import optimize, special, stats

import hisea
from fishcore.solvers.distributions import beta_quantile, f_tail
from hisea._models.baseline import Baseline
from hisea._models.checks.misfit import nearest_blend
from hisea._models.choices import CLASSIFIERS
from hisea._reports.fit import plot
from tests import oracles
from tests.random_inputs import labelled
from tests.support import FIXTURES, csv_rows, read_files


@pytest.fixture
def fit(run):
    def command(case, *options, subcommand="fit"):
        files = ["baseline.csv", "mixture.csv"][: 1 + (subcommand == "fit")]
        return run("hisea", subcommand, *files, *options, files=read_files(FIXTURES / "baselines" / case))

    return command


def north(result):
    return result.json["mixtures"][0]["estimates"]["maximum_likelihood"]["North"]


@pytest.mark.parametrize(
    ("case", "message", "remedy", "share"),
    [
        ("baseline-outlier", "line 5, column 'SrCa'", "--missing 202", 0.7955),
        ("many-variables", "too few", "--classifier shrinkage", 0.7525),
        ("not-detected-drops-fish", "line 3, column 'MnCa': 'ND'", "--below-limit half", 0.6667),
        ("skew-no-log", "skewed", "--log all", 0.2718),
        ("unequal-spread", "spreads differ", "--classifier qda", 0.0796),
    ],
)
def test_a_fault_is_named_with_the_option_that_mends_it(follow, case, message, remedy, share):
    command = ["hisea", "fit", "baseline.csv", "mixture.csv", "--bootstrap", 0, "--json"]
    after = follow(*command, says=message, choose=remedy, files=read_files(FIXTURES / "baselines" / case))
    assert north(after) == pytest.approx(share, abs=1e-4) and remedy not in after.err


@pytest.mark.parametrize(
    ("case", "count", "share"),
    [("lod-column-dropped", "20 of 'South'", 0.2), ("lod-refused", "3 of 'North'", 0.6209)],
)
def test_a_stated_limit_reads_as_half_of_it(fit, case, count, share):
    result = fit(case, "--json")
    assert north(result) == pytest.approx(share, abs=1e-4) and count in result.err


def tables(first_cell, mixed_cell="3"):
    rows = [
        f"{stock};{value}" for stock, values in (("a", "2 3 4"), ("b", "5 8 9 7")) for value in values.split()
    ]
    return {
        "b.csv": "\n".join(["stock;Mn", f"a;{first_cell}", *rows]),
        "m.csv": f"id;Mn\nx;{mixed_cell}\ny;6\nz;1",
    }


@pytest.mark.parametrize("subcommand", ["fit b.csv m.csv", "simulate b.csv --runs 5", "baseline b.csv"])
@pytest.mark.parametrize("cell", ["BDL", "ND", "n.d.", "<LOD", "0"])
def test_an_unstated_limit_is_half_the_least_value_in_either_table(run, subcommand, cell):
    command = ["hisea", *subcommand.split(), "--log", "mn", "--json"]
    refused = run(*command, files=tables(cell))
    assert refused.status == 2 and "line 2" in refused.err and "--below-limit half" in refused.err
    halved = run(*command, "--below-limit", "half").json
    typed = run(*command, files=tables("0,5" if "m.csv" in command else "1")).json
    assert halved | {"warnings": []} == typed | {"warnings": []}


def test_nd_can_still_mean_no_value(run):
    document = run("hisea", "fit", "b.csv", "m.csv", "--missing", "ND", "--json", files=tables("ND")).json
    assert [each["line"] for each in document["inputs"][0]["rows_left_out"]] == [2]


def test_a_negative_value_has_no_log(run):
    result = run("hisea", "fit", "b.csv", "m.csv", "--log", "all", files=tables("1", "-2"))
    assert result.status == 2 and "m.csv, line 2, column 'Mn': '-2' is negative" in result.err


def test_a_mixture_outside_the_baseline(fit):
    result = fit("mixture-outside-baseline", "--json")
    misfit = result.json["mixtures"][0]["misfit"]
    assert [misfit["distance"], misfit["t2"]] == pytest.approx([1.19, 63.0], rel=3e-3)
    assert misfit["p_value"] == pytest.approx(4e-11, rel=0.15) and "shifted in 'd13C'" in result.err


@pytest.mark.parametrize("seed", range(20))
def test_the_nearest_blend_agrees_with_scipy(seed):
    rng = np.random.default_rng(seed)
    offsets = rng.normal(rng.normal(0, 1), 1, rng.integers(2, 9, 2))
    even = np.full(len(offsets), 1 / len(offsets))
    total = {"type": "eq", "fun": lambda p: p.sum() - 1}
    best = optimize.minimize(
        lambda p: ((p @ offsets) ** 2).sum(), even, bounds=[(0, 1)] * len(even), constraints=total, tol=1e-14
    )
    shares = nearest_blend(offsets)
    assert shares.min() >= -1e-12 and ((shares @ offsets) ** 2).sum() == pytest.approx(best.fun, abs=1e-8)


def test_the_beta_and_f_distributions():
    for a, b in itertools.product((0.5, 3.2, 900.5), repeat=2):
        assert beta_quantile(0.975, a, b) == pytest.approx(stats.beta.ppf(0.975, a, b), abs=1e-10)
    assert f_tail(31.0, 2, 57) == pytest.approx(stats.f.sf(31.0, 2, 57))


def test_repeated_identifiers(fit, run):
    assert re.search("line 3, column 'fish_id'.*repeated", fit("replicate-spots").err)
    rng = np.random.default_rng(1)
    numbered_each_year = [
        f"{fish % 15},{stock},{rng.normal(mean)}"
        for stock, mean in (("a", 0), ("b", 4))
        for fish in range(30)
    ]
    assert (
        run("hisea", "baseline", "b.csv", files={"b.csv": "\n".join(["id,stock,x", *numbered_each_year])}).err
        == ""
    )


@pytest.mark.parametrize("options", [["--bootstrap", 0], ["--bootstrap", 500], []])
def test_five_fish_leave_room_for_an_unseen_stock(fit, options):
    mixture = fit("zero-width-interval", *options, "--json").json["mixtures"][0]
    assert (
        mixture["lower"]["South"] == 0 and mixture["upper"]["South"] >= stats.beta.ppf(0.975, 0.5, 5.5) - 1e-9
    )
    assert 500 not in options or mixture["boot_upper"]["maximum_likelihood"] == mixture["upper"]


def test_an_absent_stock_that_resembles_a_present_one_has_a_high_limit():
    likelihoods = stats.norm.pdf(stats.norm.ppf(np.arange(0.5, 200) / 200, -0.01)[:, None], [0, 0.3])
    mixture = hisea.fit_likelihoods(likelihoods).mixtures[0]
    profile = optimize.brentq(
        lambda p: np.log(1 - p + p * likelihoods[:, 1] / likelihoods[:, 0]).sum() + 1.92, 0, 1
    )
    assert mixture.estimates["maximum_likelihood"]["2"] == 0
    assert (
        mixture.upper["2"] == pytest.approx(profile, rel=0.1) and mixture.lower["1"] == 1 - mixture.upper["2"]
    )


@pytest.mark.parametrize("name", ["shrinkage", "predictive"])
@pytest.mark.parametrize("variables", [3, 20])
def test_leaving_a_fish_out_refits_everything(name, variables):
    rng, sizes = np.random.default_rng(2), [5, 4, 6]
    values = (
        rng.normal(size=(15, variables))
        @ rng.normal(size=(variables, variables))
        * rng.lognormal(0, 2, variables)
    )
    origin, drawn = (
        np.repeat(range(3), sizes),
        np.array([[1.0] * 15, [2, 0, 1, 1, 1, 1, 3, 0, 0, 1, 1, 0, 2, 1, 1]]),
    )
    held_out = CLASSIFIERS[name](Baseline(values, sizes, whiten=False), drawn).held_out_log_likelihoods()
    for scores, copies in zip(held_out, drawn.astype(int)):
        for fish in range(15):
            others = np.repeat(range(15), copies * (np.arange(15) != fish))
            stocks = [values[others][origin[others] == stock] for stock in range(3)]
            expected = oracles.shrunk_log_likelihoods(
                [each / values.std(axis=0) for each in stocks],
                values[fish] / values.std(axis=0),
                name == "predictive",
            )
            assert special.log_softmax(scores[:, fish]) == pytest.approx(
                special.log_softmax(expected), rel=1e-6, abs=1e-8
            )


@pytest.mark.parametrize("name", ["shrinkage", "predictive"])
def test_tiny_stocks_can_be_bootstrapped_and_simulated(name):
    rng = np.random.default_rng(3)
    baseline = labelled([rng.normal(mean, 1, (4, 12)) for mean in (0, 3)])
    mixture = hisea.fit(*baseline, rng.normal(0, 1, (10, 12)), classifier=name, bootstrap=100).mixtures[0]
    assert mixture.boot_failed < 10 and [*mixture.lower.values()][0] > 0.5
    assert max(hisea.simulate(*baseline, classifier=name, runs=20).rmse["maximum_likelihood"].values()) < 0.15


def test_a_bootstrap_that_mostly_fails_points_to_them():
    rng = np.random.default_rng(3)
    baseline = labelled([rng.normal(mean, 1, (6, 8)) for mean in (0, 3)])
    assert "classifier='shrinkage'" in " ".join(
        hisea.fit(*baseline, rng.normal(0, 1, (10, 8)), bootstrap=50).warnings
    )


def test_a_baseline_alone(fit, run, tmp_path):
    result = fit("baseline-only", "--json", "--csv", "p.csv", "--plot", "p.svg", subcommand="baseline")
    assert [*result.json["values"]["success"].values()] == pytest.approx([0.733, 0.867], abs=1e-3)
    rows = csv_rows(tmp_path / "p.csv")
    assert np.mean([row["stock"] == row["assigned"] for row in rows]) == pytest.approx(0.8)
    assert "hisea baseline baseline.csv" in run("hisea", "fit", "baseline.csv").err


def test_subsets_are_ranked_and_probabilities_keep_the_order_given():
    rng, stock = np.random.default_rng(4), np.array(list("ab") * 30)
    values = rng.normal(size=(60, 3)) + np.outer(stock == "b", [0, 12, 0])
    result = hisea.assess_baseline(values, stock, variables=["x", "y", "z"])
    assert [each["variables"] for each in result.subsets[:4]] == [
        ["y"],
        ["x", "y"],
        ["y", "z"],
        ["x", "y", "z"],
    ]
    assert (result.probabilities.argmax(axis=1) == (stock == "b")).all() and result.favoured["options"] == ""
    wide = hisea.assess_baseline(np.column_stack([rng.normal(size=(60, 12)), values]), stock)
    assert wide.subsets[0]["variables"] == ["column 13"]


@pytest.mark.parametrize(
    ("name", "options"),
    [("log", "--log all"), ("spread", "--classifier predictive"), ("wide", "--classifier shrinkage")],
)
def test_the_comparison_favours_what_suits_the_data(run, name, options):
    path = FIXTURES / "baselines" / f"{name}_baseline.csv"
    assert run("hisea", "baseline", path, "--json").json["favoured"]["options"] == options


@pytest.mark.parametrize(
    "command", ["fit", "fit --by year --bootstrap 20", "baseline", "simulate --runs 5 --size 20,50"]
)
def test_many_stocks_with_long_names_fit_a_terminal(fit, command):
    subcommand, *options = command.split()
    result = fit("plot-many-stocks", *options, subcommand=subcommand)
    assert result.status == 0 and max(map(len, result.out.splitlines())) <= 100


def test_cook_and_lord_do_not_stretch_the_axis(fit, monkeypatch):
    drawn, real = [], plot._draw_mixture
    monkeypatch.setattr(plot, "_draw_mixture", lambda axes, *rest: (real(axes, *rest), drawn.append(axes)))
    estimates = fit("plot-many-stocks", "--plot", "a.svg", "--json").json["mixtures"][0]["estimates"]
    left, right = drawn[0].get_xlim()
    assert min(estimates["cook_lord"].values()) < -0.8 and -0.05 < left < right < 1.05
    assert len({each.get_text() for each in drawn[0].get_yticklabels()}) == 12
