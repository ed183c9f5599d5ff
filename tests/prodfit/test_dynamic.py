"""`prodfit dynamic`, and the check that `prodfit fit` makes with it. All the series are synthetic."""

import re

import numpy as np
import pytest
from scipy import optimize, stats

import prodfit
from prodfit._models.dynamic import kalman, likelihood, outlook
from tests import oracles
from tests.random_inputs import schaefer_stock
from tests.support import FIXTURES, case_files, csv_rows, printed_commands

CATCH, INDEX, _ = schaefer_stock(np.random.default_rng(1))
ROWS = [f"{1990 + year},{catch:.2f},{index:.4f}" for year, (catch, index) in enumerate(zip(CATCH, INDEX))]
ONE_WAY = (FIXTURES / "dynamic" / "not-at-equilibrium.csv").read_text()


def table(rows=ROWS, header="year,catch,cpue"):
    return {"t.csv": "\n".join([header, *rows])}


@pytest.mark.parametrize("seed", range(6))
def test_no_other_search_finds_a_higher_point(seed):
    rng = np.random.default_rng(seed)
    catch, index, _ = schaefer_stock(rng, years=22, process_sd=0.05, r=rng.uniform(0.15, 0.9))
    fit = prodfit.fit_dynamic(catch, index, initial="estimated")

    def cost(logs):
        r, k, b = np.exp(logs)
        return np.minimum(-oracles.production_loglik(catch, index, r, k, b=b), 1e3)

    box = np.log([(1e-4, 2), (catch.max(), 1e3 * catch.max()), (0.001, 3)])
    with np.errstate(all="ignore"):
        best = optimize.differential_evolution(
            cost, box, seed=seed, vectorized=True, updating="deferred", polish=False, tol=1e-6
        )
    assert fit.has_optimum and fit.values["loglik"] >= -best.fun - 1e-6


def test_each_limit_is_the_extreme_of_the_likelihood_region():
    values = prodfit.fit_dynamic(CATCH, INDEX).values
    r, msy = (each.ravel() for each in np.meshgrid(np.geomspace(0.15, 0.9, 700), np.linspace(75, 120, 700)))
    k = 4 * msy / r
    fall = 15 * np.log1p(stats.t.ppf(0.975, 27) ** 2 / 27)
    inside = oracles.production_loglik(CATCH, INDEX, r, k) > values["loglik"] - fall
    r, k, msy = r[inside], k[inside], msy[inside]
    biomass = oracles.production_paths(CATCH, r, k)
    for name, region in {
        "msy": msy,
        "b_bmsy": 2 * biomass[-1] / k,
        "f_fmsy": CATCH[-1] / biomass[-2] / (r / 2),
    }.items():
        assert [values[f"lower_{name}"], values[f"upper_{name}"]] == pytest.approx(
            [region.min(), region.max()], rel=5e-3
        )


@pytest.mark.parametrize("ratio", [0.5, 1])
def test_the_filter_agrees_with_numerical_integration(ratio):
    catch, index, _ = schaefer_stock(np.random.default_rng(2), process_sd=0.08, noise=0.1)
    values = prodfit.fit_dynamic(catch, index, process_ratio=ratio).values
    (q,), (sigma,) = values["q"], values["sigma"]
    loglik, log_p = oracles.grid_filter(catch, index, values["r"], values["k"], q, sigma, ratio * sigma)
    assert values["loglik"] == pytest.approx(loglik, abs=0.1)
    assert values["b_bmsy"] == pytest.approx(2 * np.exp(log_p), rel=0.01)


def test_the_filter_tends_to_the_plain_fit():
    second = np.where(np.arange(30) % 3, np.nan, INDEX * np.random.default_rng(3).lognormal(2, 0.3, 30))
    plain, limit, wide = (
        prodfit.fit_dynamic(CATCH, {"a": INDEX, "b": second}, process_ratio=ratio).values
        for ratio in (0, 1e-4, 1)
    )
    for name in ("msy", "loglik", "q", "sigma", "lower_msy", "upper_b_bmsy", "lower_f_fmsy"):
        assert limit[name] == pytest.approx(plain[name], rel=1e-4), name
    assert wide["upper_b_bmsy"] / wide["lower_b_bmsy"] > plain["upper_b_bmsy"] / plain["lower_b_bmsy"]


@pytest.mark.parametrize("ratio", [0, 0.5])
def test_the_units_do_not_matter(ratio):
    tonnes, grams = (
        prodfit.fit_dynamic(CATCH * unit, INDEX / unit**2, process_ratio=ratio).values for unit in (1, 1e6)
    )
    assert [grams[name] / 1e6 for name in ("msy", "upper_msy")] == pytest.approx(
        [tonnes["msy"], tonnes["upper_msy"]], rel=1e-5
    )
    assert grams["lower_b_bmsy"] == pytest.approx(tonnes["lower_b_bmsy"], rel=1e-5)


@pytest.mark.parametrize("ratio", [0, 0.5])
def test_the_bootstrap_and_the_projections(ratio):
    fit, again = (
        prodfit.fit_dynamic(CATCH, INDEX, project=[0, 400], years=40, bootstrap=200, process_ratio=ratio)
        for _ in range(2)
    )
    unfished, ruined = fit.projections
    assert fit.values["boot_lower_msy"] == again.values["boot_lower_msy"]
    # Two ways to the same interval.
    for name in ("lower_b_bmsy", "upper_b_bmsy", "upper_msy"):
        assert fit.values[f"boot_{name}"] == pytest.approx(fit.values[name], rel=0.12)
    assert unfished["b_bmsy"][-1] == pytest.approx(2, rel=1e-6) and unfished["p_above_bmsy"][-1] == 1
    assert (ruined["b_bmsy"][-1], ruined["p_collapse"][-1], ruined["upper_b_bmsy"][-1]) == (0, 1, 0)


def test_a_last_year_without_catch():
    values = prodfit.fit_dynamic([*CATCH[:-1], 0], INDEX).values
    assert (values["f_fmsy"], values["lower_f_fmsy"], values["upper_f_fmsy"]) == (0, 0, 0)


@pytest.mark.parametrize(
    ("arguments", "warning"),
    [
        ("s21_mining.csv --m 2", r"no optimum.*r runs to 0.*MSY is below \d"),
        ("bigeye.csv --m 2", "r is 1.82.*too coarse"),
        ("s05_oneway_noisy.csv --m 2", "MSY has no lower limit"),
        ("s19_light.csv --m estimated", "m is not identified"),
    ],
)
def test_doubtful_fits_are_results_with_a_warning(run, monkeypatch, tmp_path, arguments, warning):
    monkeypatch.chdir(FIXTURES / "dynamic")
    result = run(
        "prodfit", "dynamic", *arguments.split(), "--plot", tmp_path / "a.svg", "--csv", tmp_path / "a.csv"
    )
    assert result.status == 0 and re.search(warning, result.err), result.err


def test_residuals_that_come_in_runs():
    fit = prodfit.fit_dynamic(CATCH, INDEX * np.exp(0.5 * np.sin(np.arange(30) / 1.6)))
    assert fit.values["runs_z"][0] < -1.645 and "process_ratio=" in " ".join(fit.warnings)


def test_an_index_that_ignores_the_catch():
    fit = prodfit.fit_dynamic(CATCH, np.ones(30))
    assert not fit.has_optimum and np.isnan(fit.values["msy"]) and "initial='estimated'" in fit.warnings[0]


def test_a_late_index_cannot_place_the_start():
    fit = prodfit.fit_dynamic(CATCH, np.where(np.arange(30) < 10, np.nan, INDEX), initial="estimated")
    assert "fix it with initial=" in " ".join(fit.warnings)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (ROWS[:5] + ROWS[6:], "line 7: there is a gap"),
        ([*ROWS[:5], "1995,,1.5", *ROWS[6:]], "line 7.*missing"),
        ([*ROWS[:5], "1995,50,0", *ROWS[6:]], "line 7: the index 'cpue' is 0"),
        (ROWS[:4], "line 2: the index 'cpue' has 4 values"),
        ([f"{year},5,1" for year in range(1000, 1600)], "limit of 250 years"),
    ],
)
def test_bad_input(run, rows, message):
    result = run("prodfit", "dynamic", "t.csv", files=table(rows))
    assert result.status == 2 and re.search(message, result.err), result.err


def test_the_example_is_quiet_and_recovers_its_truth(run, tmp_path):
    run("prodfit", "example")
    result = run(
        "prodfit", "dynamic", "synthetic-stock.csv", "--strict", "--json", "--csv", "a.csv", "--project", "50"
    )
    schaefer, fox = result.json["fits"]
    assert schaefer["values"]["lower_msy"] < 100 < schaefer["values"]["upper_msy"]
    assert (fox["options"]["m"], fox["options"]["indices"]) == (1, ["cpue", "survey"])
    assert len(csv_rows(tmp_path / "a.csv")) == 2 * (31 + 10)
    one = run("prodfit", "dynamic", "synthetic-stock.csv", "--index", "survey", "--m", "2", "--json").json
    assert len(one["fits"][0]["values"]["q"]) == 1


def test_a_legacy_file_and_its_table_agree(run):
    run("prodfit", "example")
    legacy, from_table = (
        run("prodfit", "dynamic", name, "--m", "2", "--json").json for name in ("PRODFIPC.PAR", "bigeye.csv")
    )
    assert legacy["fits"][0]["values"] == from_table["fits"][0]["values"]


@pytest.mark.parametrize("command", ["fit", "dynamic"])
def test_each_stock_of_a_long_table(run, tmp_path, command):
    doubled = [
        f"{1990 + year},{2 * round(catch, 2)},{index:.4f},=b"
        for year, (catch, index) in enumerate(zip(CATCH, INDEX))
    ]
    files = table([f"{row},a" for row in ROWS] + doubled + ["1990,1,1,short"], "year,catch,cpue,stock")
    arguments = ["prodfit", command, "t.csv", "--by", "stock", "--m", "2"]
    result = run(*arguments, "--json", "--csv", "a.csv", "--plot", "a.svg", files=files)
    first, second = result.json["fits"]
    assert (first["group"], second["group"]) == ("a", "=b") and "'short'" in result.err
    assert second["values"]["msy"] == pytest.approx(2 * first["values"]["msy"])
    assert {row["group"] for row in csv_rows(tmp_path / "a.csv")} == {"a", "'=b"}
    assert "=b" in run(*arguments).out


@pytest.mark.parametrize("options", [[], ["--column", "year=when (y)"]])
def test_fit_warns_of_a_stock_far_from_equilibrium(run, options):
    text = ONE_WAY.replace("year", "when (y)") if options else ONE_WAY
    result = run("prodfit", "fit", "t.csv", "--m", "2", "--strict", *options, files={"t.csv": text})
    (command,) = printed_commands(result.err)
    assert command[:2] == ["prodfit", "assess"]
    values = run("prodfit", "dynamic", *command[2:], "--m", 2, "--json").json["fits"][0]["values"]
    assert result.status == 1 and f"{values['msy']:.5g}" in result.err
    assert (values["lower_msy"] or 0) < 25 < values["upper_msy"] < 52.11  # the truth, and the equilibrium fit


def test_fit_is_quiet_when_the_two_agree_and_skips_what_it_cannot_check(run):
    agreed = run(
        "prodfit", "fit", "PRODFIPC.PAR", "--m", "2", "--json", files=case_files("prodfit/bigeye-published")
    )
    assert agreed.err == "" and agreed.json["fits"][0]["dynamic"]["msy"] == pytest.approx(93.496, rel=1e-4)
    gappy = run("prodfit", "fit", "t.csv", "--m", "2", "--json", files=table(ROWS[:5] + ROWS[6:]))
    assert gappy.json["fits"][0]["dynamic"] is None


def test_a_stock_held_on_a_knife_edge():
    # At a quarter of K, each year multiplies any error in the biomass by 1.4.
    biomass = np.r_[np.linspace(1000, 250, 10), [250] * 60]
    catch = biomass + 0.8 * biomass * (1 - biomass / 1000) - np.r_[biomass[1:], 250]
    fit = prodfit.fit_dynamic(catch, biomass * np.random.default_rng(4).lognormal(0, 0.05, 70))
    assert "a millionth smaller" in " ".join(fit.warnings)


@pytest.mark.parametrize("nudge", np.linspace(0, 1e-6, 6))
def test_of_two_starts_that_fit_alike_the_lower_is_given(nudge):
    # With r = 0.6, a B/K of 0.3 and one of 2.37 lead to the same second year, which has the first index.
    catch = np.r_[np.full(6, 10.0), CATCH[6:] * 1.3]
    biomass = oracles.production_paths(catch, np.array([0.6]), 1000, b=0.3)[:-1, 0]
    index = biomass * np.random.default_rng(5).lognormal(nudge, 0.02, 30)
    fit = prodfit.fit_dynamic(catch, [np.nan, *index[1:]], initial="estimated")
    assert fit.values["b1_k"] == pytest.approx(0.3, rel=0.1)


def spied_bootstrap(monkeypatch, **options):
    """The fit, and the bootstrap's own replicates."""
    real, seen = outlook.bootstrap, []
    monkeypatch.setattr(outlook, "bootstrap", lambda *given: seen.append(real(*given)) or seen[0])
    return prodfit.fit_dynamic(CATCH, INDEX, **options), seen[0]


def test_the_bootstraps_limits_and_chance_are_those_of_its_replicates(monkeypatch):
    fit, replicates = spied_bootstrap(monkeypatch, m=3, bootstrap=300)
    last = replicates.pasts.b_bmsy[-1]
    assert 0.05 < fit.values["p_above_bmsy"] == np.mean(last > 1) < 0.95
    limits = [fit.values["boot_lower_b_bmsy"], fit.values["boot_upper_b_bmsy"]]
    assert limits == pytest.approx(np.percentile(last, [2.5, 97.5]))


def test_with_process_error_each_replicate_also_draws_the_biomass(monkeypatch):
    real, tracks = kalman.ProcessError.track, []
    monkeypatch.setattr(
        kalman.ProcessError, "track", lambda *given: tracks.append(real(*given)) or tracks[-1]
    )
    _, replicates = spied_bootstrap(monkeypatch, bootstrap=300, process_ratio=0.5)
    track = next(each for each in tracks if each.log_p.shape[1] == len(replicates.starts.log_p))
    assert np.std((replicates.starts.log_p - track.log_p[-1]) / track.log_p_sd[-1]) == pytest.approx(
        1, rel=0.15
    )


def test_the_bootstrap_widens_the_residuals_for_the_parameters_fitted(monkeypatch):
    real, drawn = likelihood.ObservationError.__init__, []

    def recording(self, stock, log_indices=None):
        drawn.extend([] if log_indices is None else [log_indices])
        real(self, stock, log_indices)

    monkeypatch.setattr(likelihood.ObservationError, "__init__", recording)
    fit = prodfit.fit_dynamic(CATCH, INDEX, bootstrap=2000)
    years, sigma = len(CATCH), fit.values["sigma"][0]
    variance = drawn[-1][0, :years].var(axis=1).mean()
    assert variance == pytest.approx(sigma**2 * years / (years - 3), rel=0.02)


def test_an_unfished_future_wanders_by_the_process_error(monkeypatch):
    fit, replicates = spied_bootstrap(monkeypatch, project=[0], years=60, bootstrap=1000, process_ratio=0.5)
    # Near K, ln B keeps a share 1 - r of each year's shock.
    sds = replicates.starts.process_sd / np.sqrt(1 - (1 - replicates.starts.given.r) ** 2)
    reach = optimize.brentq(lambda x: stats.norm.cdf(x / sds).mean() - 0.975, 0, 1)
    (future,) = fit.projections
    assert np.log(future["upper_b_bmsy"][-1] / future["lower_b_bmsy"][-1]) == pytest.approx(
        2 * reach, rel=0.1
    )
