"""`ttrawl fit` on trials with hauls, groups, effort and devices. All the catches are synthetic."""

import re

import numpy as np
import pytest
from scipy import special, stats

import ttrawl
from tests.random_inputs import TRIAL_LENGTHS, covered_hauls, logistic, paired_catch
from tests.support import FIXTURES, csv_rows, outside_folder
from ttrawl._reports.fit import plot

LENGTH, CODEND, COVER, HAUL = covered_hauls(np.random.default_rng(1), 9)
GEAR = FIXTURES / "gear"


def table(header, *columns):
    return {"t.csv": "\n".join([header, *(",".join(map(str, row)) for row in zip(*columns))])}


def best(run, *arguments, **options):
    return run("ttrawl", "fit", *arguments, "--json", **options).json["fits"][0]["values"]


@pytest.mark.parametrize("hauls", ["stacked", "raised"])
def test_haul_errors_are_the_textbook_sandwich(hauls):
    q = 1 / (1 + HAUL % 3)
    values = ttrawl.fit_covered(LENGTH, CODEND, COVER, q_cover=q, haul=HAUL, hauls=hauls).values
    cover, offset = (COVER, -np.log(q)) if hauls == "stacked" else (COVER / q, 0)
    design = np.column_stack([np.ones(len(LENGTH)), LENGTH])
    share = special.expit(design @ [values["a"], values["b"]] + offset)
    bread = np.linalg.inv(design.T * (CODEND + cover) * share * (1 - share) @ design)
    scores = np.array(
        [(design.T * (CODEND - (CODEND + cover) * share))[:, haul == HAUL].sum(axis=1) for haul in range(9)]
    )
    slopes = np.array([-1 / values["b"], values["a"] / values["b"] ** 2])
    error = np.sqrt(slopes @ bread @ scores.T @ scores @ bread @ slopes * 9 / 8)
    assert values["haul_se_l50"] == pytest.approx(error, rel=1e-6)
    assert values["haul_upper_l50"] == pytest.approx(values["l50"] + stats.t.ppf(0.975, 8) * error)


def test_haul_errors_on_public_data(run):
    path = outside_folder("FISHERIES_PUBLIC") / "select" / "LgSq.csv"
    assert best(run, path, "--curve", "logit")["haul_se_l50"] == pytest.approx(0.389, abs=0.001)


@pytest.mark.parametrize(
    ("hauls", "note"), [(1, "One haul says nothing"), (3, "too few to trust"), (9, "SE by haul")]
)
def test_the_summary_says_how_far_the_hauls_go(run, hauls, note):
    kept = hauls > HAUL
    files = table("length,codend,cover,haul", *(each[kept] for each in (LENGTH, CODEND, COVER, HAUL)))
    text = " ".join(run("ttrawl", "fit", "t.csv", "--curve", "logit", files=files).out.split())
    assert note in text and ("too few" in text) == (hauls == 3)


def test_sparse_rows_do_not_hide_a_wrong_curve(run):
    result = run("ttrawl", "fit", GEAR / "sparse-nets.csv", "--curve", "lognormal", "--json")
    values = result.json["fits"][0]["values"]
    assert (values["df"], values["pooled_df"]) == (832, 40)
    assert [values["p_value"], values["pooled_deviance"]] == pytest.approx([0.55852, 208.52], rel=1e-4)
    assert values["pooled_p_value"] == pytest.approx(1.2e-24, rel=0.05)
    assert "--curve all" in result.err


def test_residuals_are_drawn_once_for_each_length_and_mesh(run, monkeypatch):
    drawn, real = [], plot._residuals_by_mesh
    monkeypatch.setattr(
        plot, "_residuals_by_mesh", lambda axes, *rest: (real(axes, *rest), drawn.append(axes))
    )
    run("ttrawl", "fit", GEAR / "sparse-nets.csv", "--curve", "lognormal", "--plot", "a.svg")
    places = [tuple(each) for bubbles in drawn[0].collections for each in bubbles.get_offsets()]
    assert len(places) == len(set(places)) == 14 * 4


@pytest.mark.parametrize(
    ("name", "newer"), [("con_syn_panel.csv", "contact"), ("gil_syn_bilognormal.csv", "bilognormal")]
)
def test_new_curves_are_ranked_only_when_asked_for(run, name, newer):
    usual, every = (
        run("ttrawl", "fit", GEAR / name, *more, "--json").json["fits"] for more in ([], ["--curve", "all"])
    )
    assert len(usual) == 5 and every[0]["curve"] == newer and len(every) == 6


def test_full_contact_is_the_logit_curve():
    codend = np.where(TRIAL_LENGTHS < 21, 0, 200 * logistic(TRIAL_LENGTHS, 30, 6)).round()
    contact, logit = (
        ttrawl.fit_covered(TRIAL_LENGTHS, codend, 200 - codend, curve=curve, bootstrap=50)
        for curve in ("contact", "logit")
    )
    assert (contact.values["contact"], contact.values["contact_test_p_value"], contact.warnings) == (1, 1, ())
    assert contact.values["se_contact_l50"] == pytest.approx(logit.values["se_l50"])
    assert contact.values["boot_failed"] == 0


def test_a_contact_below_a_half_has_no_l50():
    codend = 1000 * (0.6 + 0.4 * logistic(TRIAL_LENGTHS, 30, 5))
    fit = ttrawl.fit_covered(TRIAL_LENGTHS, codend, 1000 - codend, curve="contact")
    assert [fit.values[name] for name in ("contact", "contact_l50", "contact_sr")] == pytest.approx(
        [0.4, 30, 5]
    )
    assert np.isnan(fit.values["l50"]) and fit.has_maximum and not fit.warnings
    assert fit.retention(fit.values["l75"]) == pytest.approx(0.75)


def test_effort_follows_the_columns_in_every_layout(run):
    length, *counts = np.loadtxt(GEAR / "gil_syn_effort.csv", delimiter=",", skiprows=1).T
    reversed_columns = table("length,85,70,60,50", length, *counts[::-1])
    long = table(
        "haul,mesh,length,count",
        [1] * 4 * len(length),
        np.repeat([50, 60, 70, 85], len(length)),
        np.tile(length, 4),
        np.concatenate(counts),
    )
    fit = ttrawl.fit_gillnet(
        length, np.transpose(counts), [50, 60, 70, 85], curve="lognormal", effort=[1, 1, 2, 3]
    )
    assert fit.values["k"] == pytest.approx(0.4998, abs=1e-4)  # from R
    for files, effort in ((reversed_columns, "6,4,2,2"), (long, "1,1,2,3")):
        assert best(run, "t.csv", "--curve", "lognormal", "--effort", effort, files=files)[
            "k"
        ] == pytest.approx(fit.values["k"])
    assert "each of the 4 meshes" in run("ttrawl", "fit", "t.csv", "--effort", "1,2").err


def test_each_mesh_has_its_mode_and_spread(run):
    values = best(run, GEAR / "gil_syn_bilognormal.csv", "--curve", "bilognormal")
    length = np.linspace(100, 2500, 200_001)
    peaks = [
        np.exp(-(np.log(length / 127 / values[f"k{n}"]) ** 2) / 2 / values[f"sigma{n}"] ** 2) for n in (1, 2)
    ]
    curve = values["w"] * peaks[0] + (1 - values["w"]) * peaks[1]
    expected = [length[curve.argmax()], np.sqrt(np.cov(length, aweights=curve))]
    assert [values["modes"][-1], values["spreads"][-1]] == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(("power", "warned"), [(1.5, False), (20, True)])
def test_an_implausible_fishing_power(power, warned):
    counts = 500 * np.exp(-((TRIAL_LENGTHS[:, None] / [50, 70] - 0.5) ** 2) / 0.02) * [1, power]
    fit = ttrawl.fit_two_mesh(TRIAL_LENGTHS, counts, [50, 70])
    assert ("implausible" in " ".join(fit.warnings)) == warned


def test_groups_are_resampled_apart(run, tmp_path):
    twice = [np.tile(each, 2) for each in (LENGTH, CODEND, COVER, HAUL)]
    files = table("length,codend,cover,haul,gear", *twice, np.repeat(["a", "_b"], len(LENGTH)))
    arguments = [
        "ttrawl",
        "fit",
        "t.csv",
        "--by",
        "gear",
        "--curve",
        "logit",
        "--bootstrap",
        400,
        "--at",
        30,
        "--mls",
        28,
    ]
    document = run(*arguments, "--json", "--csv", "a.csv", "--plot", "a.svg", files=files).json
    own, (difference,) = document["fits"][0]["values"], document["differences"]
    values = difference["values"]
    assert (values["delta_l50"], values["delta_r"]) == (0, [0])
    assert values["boot_upper_delta_l50"] == pytest.approx(1.96 * 2**0.5 * own["boot_se_l50"], rel=0.2)
    assert values["haul_se_delta_l50"] == pytest.approx(2**0.5 * own["haul_se_l50"])
    assert min(difference["band"]["boot_upper_delta_r"]) > 0
    assert own["boot_lower_np_below"] < own["np_below"] < own["boot_upper_np_below"]
    assert list(csv_rows(tmp_path / "a.csv")[-1].items())[-1] == ("group", "_b")
    assert "_b" in (tmp_path / "a.svg").read_text("utf-8") and "Less a" in run(*arguments).out


def test_by_haul_leaves_out_a_haul_that_cannot_be_fitted(run):
    files = table("length,codend,cover,haul", [*LENGTH, 30], [*CODEND, 1], [*COVER, 1], [*HAUL, 99])
    result = run("ttrawl", "fit", "t.csv", "--by", "haul", "--curve", "logit", "--json", files=files)
    assert len(result.json["fits"]) == 9 and re.fullmatch(r".*'99'.*not fitted\n", result.err)


def test_lengths_outside_the_data(run):
    files = table("length,codend,cover", LENGTH, CODEND, COVER)
    result = run("ttrawl", "fit", "t.csv", "--curve", "logit", "--at", "30,90", "--mls", "5", files=files)
    assert result.status == 0 and "--at 90: outside" in result.err and "--mls 5: outside" in result.err


def test_a_selective_control_points_to_compare(run):
    assert "ttrawl compare" in run("ttrawl", "fit", GEAR / "cc_syn_null.csv", "--curve", "logit").err
    for seed in range(10):
        files = table("length,test,control", *paired_catch(np.random.default_rng(seed))[:3])
        assert "compare" not in run("ttrawl", "fit", "t.csv", "--curve", "logit", files=files).err


@pytest.mark.parametrize(("split", "warned"), [("0.5", True), ("estimated", False)])
def test_unequal_numbers_of_alternate_hauls(run, split, warned):
    result = run(
        "ttrawl", "fit", GEAR / "cc_syn_unpaired.csv", "--curve", "logit", "--split", split, "--json"
    )
    assert ("use --split estimated" in result.err) == warned
    assert not result.json["fits"][0]["has_maximum"] or result.json["fits"][0]["values"]["haul_df"] == 11 - 2
