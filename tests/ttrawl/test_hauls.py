"""`ttrawl hauls`, on synthetic trials. The values from TMB are in `fixtures/hauls`.

When each haul has a million fish its own curve is known, and the model becomes an ordinary regression.
"""

import functools

import numpy as np
import pytest
from scipy import special, stats

import ttrawl
from tests.ttrawl.haul_trials import as_text, trial

HAULS, LENGTHS = 9, np.arange(10.0, 56)
MESH = np.resize([80, 95, 120], HAULS)
_luck = np.random.default_rng(3).normal(size=(3, HAULS))
L50 = 30 + 0.1 * (MESH - 95) + 1.5 * _luck[0]
LN_SR = np.log(6) + 0.004 * (MESH - 95) + 0.15 * (_luck[1] + _luck[0])
SPLIT_LOGIT = 0.2 + 0.3 * _luck[2]
T = stats.t.ppf(0.975, HAULS - 2)
SIGNS = np.array([-1, 1])


def known_curves(paired=False, fraction=1.0):
    retention = special.expit(np.log(9) * (LENGTHS - L50[:, None]) / np.exp(LN_SR)[:, None])
    split = special.expit(SPLIT_LOGIT)[:, None] * np.ones(len(LENGTHS))
    shares = {"test": split * retention, "control": 1 - split}
    shares = shares if paired else {"codend": retention, "cover": 1 - retention}
    (first, kept), (second, others) = shares.items()
    return {
        "haul": np.repeat(np.arange(HAULS), len(LENGTHS)),
        "mesh_mm": np.repeat(MESH, len(LENGTHS)),
        "length": np.tile(LENGTHS, HAULS),
        first: (1e6 * fraction * kept).round().ravel(),
        second: (1e6 * others).round().ravel(),
    }


def values_of(table, **options):
    return ttrawl.run.hauls(table, **options).to_dict()["fits"][0]["values"]


@functools.cache
def regressed():
    return values_of(known_curves(), covariates="mesh_mm", predict="mesh_mm=110")


def residuals(values):
    line = stats.linregress(MESH, values)
    return values - line.intercept - line.slope * MESH


def limits(values, name, start=""):
    return [values[f"{start}lower_{name}"], values[f"{start}upper_{name}"]]


@pytest.mark.parametrize(("name", "by_haul"), [("l50", L50), ("ln_sr", LN_SR)])
def test_an_effect_is_a_regressions_slope(name, by_haul):
    line, effect = stats.linregress(MESH, by_haul), regressed()["effects"]["mesh_mm"]
    assert [effect[name], effect[f"se_{name}"]] == pytest.approx([line.slope, line.stderr], rel=2e-3)
    assert limits(effect, name) == pytest.approx(line.slope + SIGNS * T * line.stderr, rel=1e-2)
    assert effect[f"p_value_{name}"] == pytest.approx(line.pvalue, rel=1e-2)
    assert regressed()[f"sd_{name}"] == pytest.approx(residuals(by_haul).std(ddof=2), rel=2e-3)


def test_the_correlation_is_that_of_the_residuals():
    assert regressed()["rho"] == pytest.approx(stats.pearsonr(residuals(L50), residuals(LN_SR))[0], rel=2e-3)


@pytest.mark.parametrize("mesh", [MESH.mean(), 110])
def test_a_prediction_has_a_regressions_intervals(mesh):
    found = regressed()["predictions"][0] if mesh == 110 else regressed()
    leverage = 1 / HAULS + (mesh - MESH.mean()) ** 2 / (HAULS * MESH.var())
    l50, ln_sr = (np.polyval(np.polyfit(MESH, each, 1), mesh) for each in (L50, LN_SR))
    l50_reach, ln_sr_reach = (SIGNS * T * residuals(each).std(ddof=2) for each in (L50, LN_SR))
    assert limits(found, "l50") == pytest.approx(l50 + l50_reach * np.sqrt(leverage), abs=5e-3)
    assert limits(found, "l50", "new_haul_") == pytest.approx(
        l50 + l50_reach * np.sqrt(1 + leverage), abs=1e-2
    )
    assert limits(found, "sr") == pytest.approx(np.exp(ln_sr + ln_sr_reach * np.sqrt(leverage)), rel=1e-3)


def test_the_split_varies_between_hauls_and_allows_for_subsampling():
    values = values_of(known_curves(paired=True, fraction=0.25), covariates="mesh_mm", fractions=[0.25, 1])
    assert values["split"] == pytest.approx(special.expit(SPLIT_LOGIT.mean()), rel=1e-3)
    assert values["sd_logit_split"] == pytest.approx(SPLIT_LOGIT.std(ddof=1), rel=1e-2)
    right = special.expit(SPLIT_LOGIT.mean() + SIGNS * T * stats.sem(SPLIT_LOGIT))
    assert limits(values, "split") == pytest.approx(right, rel=2e-3)
    assert values["l50"] == pytest.approx(L50.mean(), abs=1e-2)


def test_each_haul_has_a_row_with_its_own_fit():
    table = trial(2, 8)
    rows = ttrawl.run.hauls(table, covariates="mesh_mm,twine").to_dict()["hauls"]
    assert [(row["haul"], row["mesh_mm"], row["twine"]) for row in rows[3:5]] == [
        ("4", 110, "single"),
        ("5", 80, "double"),
    ]
    for number, row in enumerate(rows, 1):
        own = [table[name][table["haul"] == number] for name in ("length", "codend", "cover")]
        alone = ttrawl.fit_covered(*own).values
        assert row["fish"] == own[1].sum() + own[2].sum()
        for name in ("l50", "sr", "se_l50", "se_sr"):
            assert row[f"own_{name}"] == pytest.approx(alone[name], rel=1e-4)


def test_hauls_that_do_not_differ_have_an_sd_of_0_and_no_warning():
    one = trial(1, 1)
    table = {name: np.tile(one[name], 8) for name in ("length", "codend", "cover")}
    result = ttrawl.run.hauls(table | {"haul": np.repeat(np.arange(8), len(one["length"]))})
    values = result.to_dict()["fits"][0]["values"]
    assert (values["sd_l50"], values["sd_ln_sr"], values["rho"], result.warnings) == (0, 0, None, [])


def test_a_haul_without_fish_does_not_move_the_average_haul():
    table = trial(3, 9)
    emptied = table | {name: table[name] * (table["haul"] < 9) for name in ("codend", "cover")}
    values = values_of(emptied, covariates="mesh_mm")
    assert (values["hauls"], values["covariates"]) == (8, {"mesh_mm": 95})


@pytest.mark.parametrize(
    ("hauls", "spare", "covariates", "cause"),
    [
        (8, lambda table: table["length"] // 20, "zork", "within"),
        (8, lambda table: table["mesh_mm"] / 10, "mesh_mm,zork", "'zork' is confounded with 'mesh_mm'"),
        (8, lambda table: table["haul"] * 0, "zork", "the same in every haul"),
        (3, lambda table: table["haul"] ** 3, "mesh_mm,zork", "too few hauls"),
    ],
)
def test_a_design_that_cannot_be_fitted_names_its_cause(run, hauls, spare, covariates, cause):
    table = trial(1, hauls)
    files = {"t.csv": as_text(table | {"zork": spare(table)})}
    result = run("ttrawl", "hauls", "t.csv", "--covariates", covariates, files=files)
    assert result.status == 2 and "t.csv" in result.err and cause in result.err


def test_a_prediction_beyond_the_hauls_is_called_an_extrapolation():
    result = ttrawl.run.hauls(trial(1, 8), covariates="mesh_mm", predict="mesh_mm=100,130")
    assert [each for each in result.warnings if "extrapolation" in each and "130" in each] == result.warnings
    assert result.warnings


def test_a_haul_whose_cover_tore_is_named_and_can_be_left_out(follow):
    table = trial(4, 12, sd_l50=0.5)
    torn = table["haul"] == 5
    files = {"t.csv": as_text(table | {"length": table["length"] - 10 * torn})}
    second = follow(
        "ttrawl", "hauls", "t.csv", "--covariates", "mesh_mm", "--json", says="haul '5' has", files=files
    )
    others = values_of({name: values[~torn] for name, values in table.items()}, covariates="mesh_mm")
    assert second.json["fits"][0]["values"]["l50"] == pytest.approx(others["l50"])
