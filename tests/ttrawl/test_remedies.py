"""The remedies that the selectivity models offer are followed, on synthetic catches with a known answer."""

import numpy as np
import pytest
from scipy import special

from tests.ttrawl.haul_trials import as_text

LENGTH = np.arange(15.0, 55)


def gillnet_catch(mesh):
    """Of a normal curve whose peak is at half the mesh size."""
    return (500 * np.exp(-((LENGTH / mesh - 0.5) ** 2) / 0.02)).round()


def test_a_mesh_that_was_fished_twenty_times_as_much(follow):
    files = {"t.csv": as_text({"length": LENGTH, "50": gillnet_catch(50), "70": 20 * gillnet_catch(70)})}
    command = ["ttrawl", "fit", "t.csv", "--curve", "normal", "--json"]
    second = follow(*command, says="implausible", then=["--effort", "1,20"], files=files)
    assert second.json["fits"][0]["values"]["k"] == pytest.approx(0.5, rel=1e-2)


def test_sets_that_fished_different_meshes(follow):
    sets = [(1, 50), (1, 60), (2, 60), (2, 70), (3, 50), (3, 70)]
    table = {
        "set": np.repeat([number for number, _ in sets], len(LENGTH)),
        "mesh": np.repeat([mesh for _, mesh in sets], len(LENGTH)),
        "length": np.tile(LENGTH, len(sets)),
        "count": np.concatenate([number * gillnet_catch(mesh) for number, mesh in sets]),
    }
    command = ["ttrawl", "fit", "t.csv", "--curve", "normal", "--blank", "unfished", "--hauls", "raised"]
    second = follow(*command, "--json", says="cannot be summed", files={"t.csv": as_text(table)})
    assert second.json["fits"][0]["values"]["k"] == pytest.approx(0.5, rel=1e-2)


def test_paired_hauls_with_no_large_fish_to_show_the_split(follow):
    rng, length = np.random.default_rng(3), np.arange(15.0, 30)
    retention = special.expit(np.log(9) * (length - rng.normal(30, 0.5, (6, 1))) / 6)
    table = {
        "haul": np.repeat(np.arange(6), len(length)),
        "length": np.tile(length, 6),
        "test": rng.poisson(30 * retention).ravel(),
        "control": rng.poisson(30, retention.size),
    }
    second = follow(
        "ttrawl", "hauls", "t.csv", "--json", says="fish equally", files={"t.csv": as_text(table)}
    )
    assert second.json["fits"][0]["values"]["l50"] == pytest.approx(30, abs=1)


def covered_hauls(fractions=(0.25, 0.5, 0.2, 0.25)):
    """The cover's counts are of a sample. Every haul has an L50 of 30."""
    retention = np.tile(special.expit(np.log(9) * (LENGTH - 30) / 6), len(fractions))
    fraction = np.repeat(fractions, len(LENGTH))
    return {
        "haul": np.repeat(np.arange(len(fractions)) + 1, len(LENGTH)),
        "length": np.tile(LENGTH, len(fractions)),
        "codend": (4000 * retention).round(),
        "cover": (4000 * (1 - retention) * fraction).round(),
    }, fraction


def l50_of(result):
    return result.json["fits"][0]["values"]["l50"]


@pytest.mark.parametrize("command", [["fit", "--curve", "logit"], ["hauls"]])
@pytest.mark.parametrize(
    "headers", [("peso totale cover (kg)", "peso campione cover (kg)"), ("cover_total", "cover_measured")]
)
def test_a_sample_given_by_two_weights(follow, command, headers):
    table, fraction = covered_hauls()
    whole = 40.0 * table["haul"]
    files = {"t.csv": as_text(table | dict(zip(headers, (whole, whole * fraction))))}
    second = follow("ttrawl", *command, "t.csv", "--json", says="was subsampled", files=files)
    assert l50_of(second) == pytest.approx(30, abs=0.02) and not second.err


@pytest.mark.parametrize("headers", [("codend weight (kg)", "cover weight (kg)"), ("catch_kg", "cod_kg")])
def test_two_weights_that_are_no_sample_stay_quiet(run, headers):
    table, _ = covered_hauls([1] * 4)
    files = {"t.csv": as_text(table | dict(zip(headers, (40.0 * table["haul"], 7.0 + table["haul"]))))}
    assert run("ttrawl", "fit", "t.csv", "--curve", "logit", files=files).err == ""


def test_fractions_under_unknown_headers_are_named_before_the_hauls_are(follow):
    table, fraction = covered_hauls()
    del table["haul"]
    halved = table | {"codend": (table["codend"] * np.where(fraction < 0.3, 1, 0.5)).round()}
    files = {"t.csv": as_text(halved | {"andel a": np.where(fraction < 0.3, 1, 0.5), "andel b": fraction})}
    command = ["ttrawl", "fit", "t.csv", "--curve", "logit", "--json"]
    assert l50_of(follow(*command, says="looks like a sampling", files=files)) == pytest.approx(30, abs=0.02)


def test_a_pair_of_headed_columns_for_each_haul(follow):
    table, _ = covered_hauls([1] * 3)
    wide = {"length": LENGTH}
    for haul in (1, 2, 3):
        for header, name in (("Cod-end", "codend"), ("Cover", "cover")):
            wide[f"Haul {haul} {header}"] = table[name][table["haul"] == haul]
    command = ["ttrawl", "fit", "t.csv", "--curve", "logit", "--json"]
    second = follow(*command, says="each pair of columns", files={"t.csv": as_text(wide)})
    assert l50_of(second) == pytest.approx(30, abs=0.02) and second.json["fits"][0]["values"]["hauls"] == 3


def test_a_row_of_efforts_below_classes_written_as_in_brazil(follow):
    counts = {f"{mesh}": nets * gillnet_catch(mesh) for mesh, nets in ((50, 1), (60, 2), (70, 5))}
    classes = [f"{each - 0.5} |- {each + 0.5}" for each in LENGTH]
    files = {"t.csv": as_text({"length": classes} | counts) + "\nredes,1,2,5"}
    command = ["ttrawl", "fit", "t.csv", "--curve", "normal", "--json"]
    second = follow(*command, says="each column's effort", choose="--effort", files=files)
    assert second.json["fits"][0]["values"]["k"] == pytest.approx(0.5, rel=1e-2)


def test_a_row_of_sampling_fractions(follow):
    table, _ = covered_hauls([0.25])
    del table["haul"]
    command = ["ttrawl", "fit", "t.csv", "--curve", "logit", "--json"]
    files = {"t.csv": as_text(table) + "\nmeasured share,1,0.25"}
    second = follow(*command, says="is no length", choose="--fractions", files=files)
    assert l50_of(second) == pytest.approx(30, abs=0.02)


def test_counts_under_an_unknown_header_where_hauls_repeat(follow):
    rng, rows = np.random.default_rng(1), 8 * len(LENGTH)
    gear = np.resize(np.repeat(["test", "control"], len(LENGTH)), rows)
    table = {
        "haul": np.arange(rows) // (2 * len(LENGTH)) % 2,
        "gear": gear,
        "length": np.resize(LENGTH, rows),
    }
    fish = 1 + rng.poisson(np.where(gear == "test", 5, 20))
    command = ["ttrawl", "compare", "t.csv", "--bootstrap", 0, "--json"]
    files = {"t.csv": as_text(table | {"zork": fish})}
    values = follow(*command, says="counts the fish", choose="count=", files=files).json["fits"][0]["values"]
    assert values["ratio_all"] == pytest.approx(fish[gear == "test"].sum() / fish[gear != "test"].sum())


def test_groups_with_curves_of_different_shapes_are_told_so(run):
    run("ttrawl", "example")
    command = ["ttrawl", "fit", "codends.csv", "--by", "gear"]
    assert "different shapes" in " ".join(run(*command).text.split())
    assert "different shapes" not in " ".join(run(*command, "--curve", "logit").text.split())


LOGIT_FIT = ["ttrawl", "fit", "t.csv", "--curve", "logit", "--json"]


def test_fractions_given_as_percentages(run, follow):
    table, fraction = covered_hauls()
    percentages = {"Codend % sampled": np.full(len(fraction), 100), "Cover % sampled": 100 * fraction}
    second = follow(*LOGIT_FIT, says="looks like a sampling", files={"t.csv": as_text(table | percentages)})
    assert l50_of(second) == pytest.approx(30, abs=0.02) and not second.err
    assert "is a percentage" in run(*LOGIT_FIT, "--column", "rf_cover=Cover % sampled").err


def test_a_sample_given_in_baskets(follow):
    table, fraction = covered_hauls()
    baskets = {"Baskets caught": np.full(len(fraction), 20), "Baskets measured": 20 * fraction}
    files = {"t.csv": as_text(table | baskets)}
    second = follow(*LOGIT_FIT, says="was subsampled", choose="q_cover", files=files)
    assert l50_of(second) == pytest.approx(30, abs=0.02)


def test_a_note_on_the_first_row_of_a_haul(follow):
    table, _ = covered_hauls([1, 0.1, 1, 1])
    notes = np.where((table["haul"] == 2) & (table["length"] == LENGTH[0]), "cover torn", "")
    files = {"t.csv": as_text(table | {"remarks": notes})}
    second = follow(*LOGIT_FIT, "--where", "remarks!=cover torn", says="first row", files=files)
    assert l50_of(second) == pytest.approx(30, abs=0.02)


@pytest.mark.parametrize(("hauled", "is_said"), [("02:30", True), ("00:35", False)])
def test_tows_whose_times_show_unequal_effort(run, hauled, is_said):
    tow = np.repeat(np.arange(8), len(LENGTH))
    table = {"tow": tow, "gear": np.where(tow % 2, "test", "control"), "length": np.tile(LENGTH, 8)}
    table |= {"count": 5 + tow // 2, "shot": np.full(len(tow), "23:30")}
    files = {"t.csv": as_text(table | {"back": np.where(tow % 2, hauled, "00:30")})}
    assert ("fished for longer" in run("ttrawl", "compare", "t.csv", files=files).err) == is_said


def test_groups_that_are_named_for_their_mesh_sizes_get_their_own(run):
    table, _ = covered_hauls([1, 1])
    files = {"t.csv": as_text(table | {"net": np.where(table["haul"] == 1, "D12", "D9")})}
    fits = run(*LOGIT_FIT, "--by", "net", "--mesh-size", "9,12", files=files).json["fits"]
    assert {fit["group"]: fit["values"]["mesh_size"] for fit in fits} == {"D12": 12, "D9": 9}


def test_a_clear_slope_has_its_interval_on_the_log_scale(run):
    values = run(*LOGIT_FIT, files={"t.csv": as_text(covered_hauls([1])[0])}).json["fits"][0]["values"]
    right = values["b"] * np.exp(np.array([-1, 1]) * 1.959964 * values["se_b"] / values["b"])
    assert [values["lower_b"], values["upper_b"]] == pytest.approx(right, rel=1e-7)
