"""`prodfit assess` against its own equations, written out again, on synthetic stocks.

The ranges in `fixtures/assess` cannot catch a small slip, so each term of the model is tested here.
"""

import functools

import numpy as np
import pytest
from scipy import stats

import prodfit
from prodfit._models.assess import chains, checks
from prodfit._models.assess.evidence import Evidence
from prodfit._models.dynamic.stock import checked_stock
from tests.prodfit.histories import as_csv, history

YEAR = np.arange(2001, 2009)
CATCH = np.array([40.0, 60, 80, 90, 90, 70, 50, 40])
INDEX = np.array([9.0, 8.8, 7.1, 7.4, 5.2, 5.5, 4.4, 5.1])
SHORT = {"year": YEAR, "catch": CATCH, "cpue": INDEX}
KNOWN = {"r": 0.4, "k": 1000, "m": 2, "initial": 0.9, "sigma": 0.2}
DRAWS = 400_000
RATIOS = [("b_bmsy", 0), ("f_fmsy", 1)]  # F's last year is one before B's


def assess(table=SHORT, **options):
    return prodfit.run.assess(table, **options).to_dict()["fits"][0]


def schaefer_paths(catches, process, rng, r=0.4, k=1000.0, start=0.9):
    """P by year and draw. A stock that cannot bear its catch stays at 0."""
    paths = [np.full(DRAWS, start)]
    for catch in catches:
        p = paths[-1]
        left = np.maximum(p + r * p * (1 - p) - catch / k, 0)
        paths.append(left * rng.lognormal(-(process**2) / 2, process, DRAWS))
    return np.array(paths)


def weights(paths, timing=0.0, cv=0.0, sigma=0.2):
    """The density of the index on each path. With q integrated out, its logarithm is multivariate normal."""
    survives = paths[-1] > 0
    x = np.log(np.where(survives, paths, 1))
    centred = np.log(INDEX) - np.log(INDEX).mean()
    misfit = centred[:, None] - (1 - timing) * x[:-1] - timing * x[1:]
    covariance = 2.0**2 + np.diag(np.broadcast_to(sigma**2 + np.log(1 + np.square(cv)), len(INDEX)))
    return survives * stats.multivariate_normal(np.full(len(INDEX), np.log(2)), covariance).pdf(misfit.T)


def points(values, weight, shares=(0.5, 0.025, 0.975)):
    order = np.argsort(values)
    return np.interp(shares, np.cumsum(weight[order]) / weight.sum(), values[order])


def with_limits(values, name):
    return [values[name], values[f"lower_{name}"], values[f"upper_{name}"]]


@pytest.mark.parametrize(("timing", "cv"), [(0, 0), (0.7, 0), (0, np.array([0.1] * 5 + [2.0] * 3))])
def test_the_posterior_is_that_of_weighted_forward_simulation(timing, cv):
    paths = schaefer_paths(CATCH, 0.25, np.random.default_rng(1))
    weight = weights(paths, timing, cv)
    table = SHORT | ({"cpue_cv": cv} if np.any(cv) else {})
    values = assess(table, prior=KNOWN | {"process": 0.25}, timing={"cpue": timing})["values"]
    assert with_limits(values, "b_bmsy") == pytest.approx(points(2 * paths[-1], weight), rel=0.06)
    assert values["b_bmsy"] == pytest.approx(points(2 * paths[-1], weight)[0], rel=0.025)
    f_fmsy = CATCH[-1] / (1000 * np.maximum(paths[-2], 1e-9)) / 0.2
    assert with_limits(values, "f_fmsy") == pytest.approx(points(f_fmsy, weight), rel=0.06)
    is_large, is_overfishing = paths[-1] > 0.5, f_fmsy > 1
    chances = {
        "p_above_bmsy": is_large,
        "p_green": is_large & ~is_overfishing,
        "p_red": ~is_large & is_overfishing,
        "p_yellow": ~is_large & ~is_overfishing,
        "p_orange": is_large & is_overfishing,
    }
    for name, holds in chances.items():
        assert values[name] == pytest.approx(np.average(holds, weights=weight), abs=0.025), name


def test_priors_on_r_and_k_are_lognormal_and_are_updated():
    rng = np.random.default_rng(2)
    r, k = rng.lognormal(np.log(0.4), 0.3, DRAWS), rng.lognormal(np.log(1000), 0.5, DRAWS)
    weight = weights(schaefer_paths(CATCH, 0.05, rng, r, k))
    values = assess(prior=KNOWN | {"r": (0.4, 0.3), "k": (1000, 0.5), "process": 0.05})["values"]
    for name, draws in {"r": r, "k": k, "msy": r * k / 4, "bmsy": k / 2, "fmsy": r / 2}.items():
        assert with_limits(values, name) == pytest.approx(points(draws, weight), rel=0.06), name


@functools.cache
def without_chance():
    """Every parameter but q is fixed, so there is one path."""
    result = prodfit.run.assess(SHORT, prior=KNOWN | {"process": 0}, timing={"cpue": 0.5}, project=[30, 200])
    return result, schaefer_paths(CATCH, 0, np.random.default_rng(0))[:, 0]


def test_an_index_sees_the_logarithm_interpolated():
    pytest.importorskip("pandas")
    result, path = without_chance()
    fitted = result.to_frame()["fitted_cpue"].to_numpy()[: len(YEAR)]
    between = np.sqrt(path[:-1] * path[1:])
    assert fitted / fitted[0] == pytest.approx(between / between[0], rel=1e-9)


def test_projections_start_two_years_after_the_last_catch_and_collapse_for_good():
    result, _ = without_chance()
    for projection, catch in zip(result.to_dict()["fits"][0]["projections"], (30, 200), strict=True):
        future = 2 * schaefer_paths([*CATCH, *[catch] * 10], 0, np.random.default_rng(0))[-10:, 0]
        assert projection["year"] == [*range(2010, 2020)]
        assert projection["b_bmsy"] == pytest.approx(future, rel=1e-9)
        assert projection["p_above_bmsy"] == [*(future > 1)]
        assert projection["p_collapse"] == [*(future == 0)]
    assert future[0] > 0 == future[-1]


def test_projections_have_process_error_whose_mean_is_one():
    paths = schaefer_paths([*CATCH, *[60] * 10], 0.25, np.random.default_rng(3))
    weight, future = weights(paths[: len(YEAR) + 1]), 2 * paths[-10:]
    (projection,) = assess(prior=KNOWN | {"process": 0.25}, project=[60])["projections"]
    assert projection["b_bmsy"] == pytest.approx([points(each, weight)[0] for each in future], rel=0.06)
    assert projection["upper_b_bmsy"] == pytest.approx([points(each, weight)[2] for each in future], rel=0.06)
    assert projection["p_above_bmsy"] == pytest.approx(np.average(future > 1, 1, weight), abs=0.025)
    assert projection["p_collapse"] == pytest.approx(np.average(future == 0, 1, weight), abs=0.025)


def test_the_prior_on_q_is_conjugate_to_a_known_path():
    path = schaefer_paths(CATCH, 0, np.random.default_rng(0), k=500, r=0.6)[:-1, 0]
    sigma = 3.0  # so that the prior has about a fifth of the weight
    from_data, from_prior = len(INDEX) / sigma**2, 1 / 2.0**2
    level = (from_data * -np.log(path).mean() + from_prior * np.log(2)) / (from_data + from_prior)
    table = SHORT | {"cpue_cv": np.zeros(len(YEAR))}
    fit = prodfit.run.assess(table, prior=KNOWN | {"process": 0, "sigma": sigma, "k": 500, "r": 0.6})
    (q,) = fit.to_dict()["fits"][0]["values"]["q"]
    assert np.log(q * 500 / stats.gmean(INDEX)) == pytest.approx(level, abs=0.03)


def test_the_density_of_an_index_and_its_q():
    stock = checked_stock(YEAR, CATCH, {"cpue": INDEX}, [""] * len(YEAR))
    cv = np.linspace(0, 2, len(YEAR) + 1)
    stock = stock._replace(cv=cv[None])
    sd = np.sqrt(np.log(1 + cv[:-1, None] ** 2) + np.square([0.2, 0.5]))
    x, level = np.log(np.linspace(0.9, 0.4, 9))[:, None] * [1, 2], np.array([[0.1, 3.0]])
    centred = np.log(INDEX / stats.gmean(INDEX))[:, None]
    right = stats.norm.logpdf(centred, x[:-1] + level, sd).sum(0) + stats.norm.logpdf(level[0], np.log(2), 2)
    found = Evidence(stock).log_density(x, level, np.array([[0.2, 0.5]]))
    assert np.diff(found) == pytest.approx(np.diff(right), rel=1e-12)


@pytest.mark.parametrize("k", [1000, 480])
def test_the_advice_follows_the_rule_of_ices(k):
    pytest.importorskip("pandas")
    falling = SHORT | {"cpue": INDEX * np.linspace(1, 1 if k == 1000 else 0.3, len(YEAR))}
    result = prodfit.run.assess(falling, prior=KNOWN | {"k": (k, 0.1)})
    draws, values = result.to_frame("draws"), result.to_dict()["fits"][0]["values"]
    cut = min(1, 2 * draws.b_bmsy.median())
    assert (cut < 1) == (k == 480)
    assert values["advice"] == pytest.approx(cut * np.percentile(draws.msy * draws.b_bmsy, 35))
    assert with_limits(values, "msy") == pytest.approx(np.percentile(draws.msy, [50, 2.5, 97.5]))


def test_the_default_priors_and_each_way_to_write_one():
    def priors(**options):
        return {each["name"]: (each["median"], each["sd"]) for each in assess(**options)["priors"]}

    assert priors() == {
        "fmsy": (0.15, 1),
        "k": (900, 1.25),
        "m": (1.5, 0.5),
        "initial": (0.8, 0.4),
        "process": (0.07, 0.7),
        "sigma": (0.15, 0.8),
    }
    given = priors(resilience="medium", prior=["k=500..2000", "m=2", "initial=0.9,0.1"])
    assert "fmsy" not in given and (given["m"], given["initial"]) == ((2, 0), (0.9, 0.1))
    for name, limits in {"r": (0.2, 0.8), "k": (500, 2000)}.items():
        median, sd = given[name]
        assert stats.lognorm(sd, scale=median).interval(0.95) == pytest.approx(limits)


@pytest.mark.parametrize(
    ("priors", "cause"),
    [
        ("r=0.8..0.2", "a range runs from"),
        ("r=0,25", "decimal point"),
        ("k=1000,300", "the SD is that of the logarithm"),
        ("q=1", "the names are"),
        ("r", "write NAME="),
        ("r=30", "r must be from"),
        ("r=0.2 fmsy=0.1", "give only one"),
        ("k=5 r=0.1", "no stock that the priors allow could have yielded these catches"),
    ],
)
def test_a_prior_that_makes_no_sense_is_refused(run, priors, cause):
    options = [word for prior in priors.split() for word in ("--prior", prior)]
    result = run("prodfit", "assess", "t.csv", *options, files={"t.csv": as_csv(SHORT)})
    assert (result.status, result.out) == (2, "") and cause in result.err


def test_a_sampler_that_has_not_converged_gives_no_numbers(run, monkeypatch):
    monkeypatch.setattr(chains.Precision, "has_converged", False)
    result = run("prodfit", "assess", "t.csv", files={"t.csv": as_csv(SHORT)})
    assert (result.status, result.out) == (2, "") and "did not converge" in result.err


def test_data_without_contrast_say_first_that_the_prior_sets_the_scale():
    flat = np.random.default_rng(1).lognormal(0, 0.1, 20)
    result = prodfit.run.assess({"year": np.arange(20) + 2000, "catch": np.full(20, 50.0), "cpue": flat})
    assert "more from the prior on K" in " ".join(result.summary().split("\n\n")[1].split())
    assert "more from the prior on K" in result.warnings[0]


def test_the_seed_alone_decides_the_draws():
    first, again, other = (assess(seed=seed)["values"] for seed in (4, 4, 5))
    assert first == again and first["msy"] != other["msy"]


def test_mohns_rho_and_the_hindcast_are_those_of_fits_to_fewer_years():
    table, _ = history(np.random.default_rng(6), years=20)
    fixed = {"r": 0.4, "m": 2, "initial": 1, "k": (1000, 0.3), "process": 0.1, "sigma": 0.15}
    full = assess(table, prior=fixed, retrospective=3)
    excess, missed, naive = [], [], []
    for years in (19, 18, 17):
        peel = assess({name: values[:years] for name, values in table.items()}, prior=fixed)
        excess.append(
            [peel["paths"][each][-1] / full["paths"][each][years - back] - 1 for each, back in RATIOS]
        )
        forecast = peel["values"]["q"][0] * peel["paths"]["biomass"][-1]
        missed.append(abs(np.log(table["cpue"][years] / forecast)))
        naive.append(abs(np.log(table["cpue"][years] / table["cpue"][years - 1])))
    rhos = [full["values"][f"mohn_{each}"] for each, _ in RATIOS]
    assert rhos == pytest.approx(np.mean(excess, axis=0), abs=0.02)
    assert full["values"]["mase"] == pytest.approx([sum(missed) / sum(naive)], rel=0.1)


def test_sensitivity_is_the_change_when_a_prior_moves_by_its_sd():
    def fit(k):
        return assess(prior=KNOWN | {"k": (k, 0.3), "process": 0.05})

    middle = fit(1500)
    moved = [fit(1500 * np.exp(shift))["values"]["msy"] / middle["values"]["msy"] for shift in (-0.3, 0.3)]
    assert middle["sensitivity"][0]["msy"] == pytest.approx(np.abs(np.subtract(moved, 1)).max(), abs=0.04)


def test_the_monte_carlo_error_of_a_median():
    draws = stats.lognorm(0.3).ppf(np.linspace(0, 1, 10_002)[1:-1])
    assert checks.median_error(draws, 2000) == pytest.approx(0.3 * np.sqrt(np.pi / 2 / 2000), rel=1e-2)


@pytest.mark.parametrize("kept", [0, 0.5, 0.8])
def test_the_effective_number_of_draws(kept):
    """Each chain keeps its last state with a known chance, so any indicator's autocorrelation is known."""
    rng, states, count = np.random.default_rng(1), 12, 2000
    watched = rng.normal(size=(states, 1, count))
    for state in range(1, states):
        watched[state] = np.where(rng.random(count) < kept, watched[state - 1], watched[state])
    lags = np.abs(np.subtract.outer(range(states), range(states)))
    worth = chains.precision(watched)
    assert worth.for_medians == pytest.approx(count / np.mean(kept**lags), rel=0.1)
    assert worth.has_converged
    assert not chains.precision(watched + np.linspace(0, 0.5, states)[:, None, None]).has_converged


def test_the_report_gives_the_priors_source_and_the_timing(monkeypatch):
    monkeypatch.setattr("fishcore.reports.plotting.can_draw", lambda: False)
    timed = prodfit.run.assess(SHORT, resilience="medium", timing={"cpue": 0.75}).to_html()
    assert "medium resilience" in timed and "0.75 for cpue" in timed
    plain = prodfit.run.assess(SHORT).to_html()
    assert "resilience" not in plain and "at the start of its year" in plain
