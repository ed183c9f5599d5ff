"""`ttrawl fit` and its Python interface: hard data, tables and outputs."""

import numpy as np
import pytest

import ttrawl
from tests import oracles
from tests.random_inputs import paired_catch
from tests.support import FIXTURES, ROOT, csv_rows

PLAICE = FIXTURES / "selectivity/plaice.csv"
LOGIT = ["--curve", "logit", "--split", "estimated"]


@pytest.mark.parametrize("seed", range(12))
def test_paired_maximum_is_scipys(seed):
    lengths, test, control, truth = paired_catch(np.random.default_rng(seed))
    values = ttrawl.fit_paired(lengths, test, control).values
    expected = oracles.trawl_maximum(truth, lengths, test, control, True)
    assert [values[name] for name in ("loglik", "l50", "sr", "split")] == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("curve", oracles.LINKS)
@pytest.mark.parametrize(
    ("unit", "fish", "sr", "fractions"),
    [(1, 3, 6, (1, 1)), (10, 80, 6, (1, 1)), (1, 400, 0.7, (1, 1)), (1, 5000, 6, (0.5, 0.002))],
    ids=["sparse", "millimetres", "nearly separated", "sub-sampled"],
)
def test_hard_covered_data(curve, unit, fish, sr, fractions):
    rng, lengths = np.random.default_rng(7), np.arange(15.0, 46)
    retained = 1 / (1 + 9 ** ((30.3 - lengths) / sr))
    counts = rng.poisson(fish * retained * fractions[0]), rng.poisson(fish * (1 - retained) * fractions[1])
    fit = ttrawl.fit_covered(
        lengths * unit, *counts, curve=curve, q_codend=fractions[0], q_cover=fractions[1]
    )
    truth = 30.3 * unit, sr * unit, None
    expected = oracles.trawl_maximum(truth, lengths * unit, *counts, False, curve=curve, fractions=fractions)
    assert [fit.values[name] for name in ("loglik", "l50", "sr")] == pytest.approx(expected[:3], rel=1e-5)
    assert fit.retention([fit.values["l25"], fit.values["l75"]]) == pytest.approx([0.25, 0.75])


def test_separated_data_have_no_maximum(run):
    result = run("ttrawl", "fit", "-", "--json", stdin="length,codend,cover\n1,0,5\n2,0,4\n3,6,0\n4,7,0\n")
    assert all(not fit["has_maximum"] and fit["values"]["l50"] is None for fit in result.json["fits"])
    assert "no finite maximum" in result.err


def test_a_local_maximum_below_the_knife_edge_is_only_mentioned():
    lengths, test, control, truth = paired_catch(np.random.default_rng(47))
    loglik, l50, *_ = oracles.trawl_maximum(truth, lengths, test, control, True)
    assert loglik < oracles.knife_edge_loglik(test, control, None)
    fit = ttrawl.fit_paired(lengths, test, control)
    assert not fit.has_maximum and f"local maximum at L50 {l50:.5g}" in fit.warnings[0]


@pytest.mark.parametrize("curve", ["logit", "loglog"])
def test_stacked_replicates_reach_the_same_maxima_as_distinct_rows(curve):
    rng, lengths = np.random.default_rng(9), np.tile(np.arange(20.0, 41), 4)
    q = np.repeat([0.2, 0.5, 1, 0.3], 21)
    counts = rng.poisson(90 * q / (1 + 9 ** ((28 - lengths) / 4))), rng.poisson(80, 84)
    stacked, distinct = (
        ttrawl.fit_paired(
            lengths + jitter * np.arange(84), *counts, curve=curve, q_test=q, bootstrap=50
        ).values
        for jitter in (0, 1e-10)
    )
    for name in ("boot_se_l50", "boot_lower_sr", "boot_upper_split"):
        assert stacked[name] == pytest.approx(distinct[name], rel=1e-5)


def test_ranking_and_the_named_hard_cases(run):
    document = run("ttrawl", "fit", PLAICE, "--json").json
    aic = [fit["values"]["aic"] for fit in document["fits"]]
    assert len(aic) == 10 and aic[:-1] == sorted(aic[:-1]) and aic[-1] is None
    assert "no finite maximum" in document["fits"][-1]["notes"][0] and not document["warnings"]
    two_mesh = run("ttrawl", "fit", FIXTURES / "selectivity/two-mesh-reconstructed.csv", "--curve", "normal")
    assert "power estimated: barely identified" in two_mesh.out and not two_mesh.err


def test_split_test_is_the_likelihood_ratio(run):
    free, even = (
        fit["values"] for fit in run("ttrawl", "fit", PLAICE, "--curve", "logit", "--json").json["fits"]
    )
    assert free["split_test_statistic"] == pytest.approx(2 * (free["loglik"] - even["loglik"]))


def test_a_legacy_file_fits_like_the_table(run):
    table, legacy = (
        run("ttrawl", "fit", path, *LOGIT, "--json") for path in (PLAICE, ROOT / "ttrawl/_data/p88155.data")
    )
    assert legacy.json["fits"] == table.json["fits"]


def test_bootstrap_is_seeded_and_near_the_asymptotic_error(run):
    arguments = (
        "ttrawl",
        "fit",
        FIXTURES / "selectivity/covered.csv",
        "--curve",
        "logit",
        "--json",
        "--bootstrap",
        600,
    )
    first, again, other = (run(*arguments, "--seed", seed).json["fits"][0]["values"] for seed in (3, 3, 4))
    assert first == again != other
    assert (first["boot_se_l50"], first["boot_se_sr"]) == pytest.approx(
        (first["se_l50"], first["se_sr"]), rel=0.15
    )
    assert first["boot_lower_l50"] < first["l50"] < first["boot_upper_l50"] and first["boot_failed"] == 0


def test_bootstrap_over_hauls_sees_their_differences():
    rng, lengths = np.random.default_rng(8), np.tile(np.arange(20.0, 41), 20)
    haul, l50 = np.repeat(np.arange(20), 21), rng.normal(30, 1.5, 20)
    codend = rng.binomial(200, 1 / (1 + 9 ** ((l50[haul] - lengths) / 5)))
    fit = ttrawl.fit_covered(lengths, codend, 200 - codend, haul=haul, hauls="raised", bootstrap=400)
    assert fit.values["boot_se_l50"] == pytest.approx(l50.std() / 20**0.5, rel=0.15)
    lower, upper = fit.band([30.0])
    assert lower < fit.retention([30.0]) < upper


def test_csv(run):
    values = run("ttrawl", "fit", PLAICE, *LOGIT, "--csv", "out.csv", "--json").json["fits"][0]["values"]
    rows = csv_rows("out.csv")
    assert [float(row["residual"]) for row in rows] == pytest.approx(values["residuals"])
    assert sum(float(row["test"]) for row in rows) == 525


@pytest.mark.parametrize(
    ("name", "plot", "start"),
    [
        ("plaice.csv", "a.png", b"\x89PNG"),
        ("two-mesh-fish.csv", "a.pdf", b"%PDF"),
        ("gillnet.csv", "a.svg", b"<?xml"),
    ],
)
def test_summary_and_plot(run, tmp_path, name, plot, start):
    result = run("ttrawl", "fit", FIXTURES / "selectivity" / name, "--plot", plot, "--bootstrap", 10)
    assert result.status == 0 and "Ranked by AIC" in result.out and "bootstrap SE" in result.out
    assert (tmp_path / plot).read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([1, 2, 3], [1, 2], [1, 2, 3]), "lengths differ"),
        (([1, 2, 3], [1, np.nan, 2], [1, 2, 3]), r"test\[1\] is missing"),
    ],
)
def test_interface_refuses_bad_arrays(arguments, message):
    with pytest.raises(ValueError, match=message):
        ttrawl.fit_paired(*arguments)


def test_mesh_interface_matches_the_command(run):
    path = FIXTURES / "selectivity/two-mesh-fish.csv"
    rows = csv_rows(path)
    catch = ttrawl.bin_lengths(*([float(row[name]) for row in rows] for name in ("length_cm", "mesh")), 2)
    options = "--curve", "normal", "--power", "equal", "--bin-width", 2, "--json"
    expected = run("ttrawl", "fit", path, *options).json["fits"][0]["values"]["k"]
    assert ttrawl.fit_two_mesh(*catch, power="equal").values["k"] == expected
    assert ttrawl.fit_gillnet(*catch).values["k"] == pytest.approx(expected)
