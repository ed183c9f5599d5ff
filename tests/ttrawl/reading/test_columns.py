"""Doubts about a table's columns, and their remedies. The catches are synthetic."""

import numpy as np
import pytest

import ttrawl
from tests.ttrawl.reading.trials import LENGTHS, MESHES, as_file, as_read, columns, found, trial

COVERED = as_read(trial(np.random.default_rng(1), "covered", 4), "covered")
GILLNET = as_read(trial(np.random.default_rng(1), "gillnet", 1), "no hauls")
LENGTH, CODEND, COVER, HAUL = (COVERED[name] for name in ("length", "codend", "cover", "haul"))
FIT = "ttrawl", "fit", "t.csv", "--curve", "logit", "--json"
RIGHT = pytest.approx(ttrawl.fit_covered(LENGTH, CODEND, COVER).values["l50"])
SUBSAMPLED = pytest.approx(
    ttrawl.fit_covered(LENGTH, CODEND, COVER, q_codend=1 / (1 + HAUL), q_cover=0.5).values["l50"]
)


def headless(*values):
    return {"t.csv": "\n".join(",".join(map(str, row)) for row in zip(*values))}


@pytest.mark.parametrize(("choose", "other"), [("covered", "cover"), ("paired", "control")])
def test_both_a_cover_and_a_control(follow, choose, other):
    table = COVERED | {"control": CODEND + COVER}
    result = follow(*FIT, says="both a cover and a control", choose=choose, files=as_file(table))
    fit = ttrawl.fit_covered if choose == "covered" else ttrawl.fit_paired
    assert found(result, "l50", fit=-1 if choose == "paired" else 0) == pytest.approx(
        fit(LENGTH, CODEND, table[other]).values["l50"]
    )


def test_a_control_taken_as_the_cover(follow):
    files = as_file({"length": LENGTH, "codend": CODEND, "control": COVER})
    assert (
        found(follow(*FIT, "--design", "covered", says="taken to be the cover", files=files), "l50") == RIGHT
    )


def test_columns_taken_by_position(follow):
    files = as_file({"x": LENGTH, "in here": CODEND, "z": COVER})
    assert found(follow(*FIT, "--design", "covered", says="were taken to be", files=files), "l50") == RIGHT


def test_a_pair_of_columns_for_each_haul(follow):
    pairs = [each[haul == HAUL] for haul in range(1, 5) for each in (CODEND, COVER)]
    result = follow(*FIT, "--design", "covered", says="pair of columns", files=headless(LENGTHS, *pairs))
    assert found(result, "l50") == RIGHT and found(result, "hauls") == 4


def test_a_block_of_rows_for_each_compartment(follow):
    hauls = [[*CODEND[haul == HAUL], *COVER[haul == HAUL]] for haul in range(1, 5)]
    result = follow(*FIT, "--design", "covered", says="top half", files=headless([*LENGTHS] * 2, *hauls))
    assert found(result, "l50") == RIGHT


@pytest.mark.parametrize(
    ("more", "says"),
    [
        ({"q1": 1 / (1 + HAUL), "q2": [0.5] * len(HAUL)}, "'q1' is the codend's"),
        ({"zork": 1 / (1 + HAUL), "q_cover": [0.5] * len(HAUL)}, "'zork' is the codend's"),
        ({"q_codend": 1 + HAUL, "q_cover": [0.5] * len(HAUL)}, "if these are raising factors"),
        ({"rf_codend": 1 / (1 + HAUL), "q_cover": [0.5] * len(HAUL)}, "if these are fractions"),
    ],
)
def test_fractions_under_other_headers(follow, more, says):
    assert found(follow(*FIT, says=says, files=as_file(COVERED | more)), "l50") == SUBSAMPLED


LONG = {
    "haul": np.tile(HAUL, 2),
    "gear": np.repeat(["codend", "cover"], len(HAUL)),
    "length": np.tile(LENGTH, 2),
    "count": np.concatenate([CODEND, COVER]),
}


def test_an_unknown_column_of_raising_factors(follow):
    files = as_file(LONG | {"the factor": [*(1 + HAUL), *[2] * len(HAUL)]})
    assert found(follow(*FIT, says="'the factor'", files=files), "l50") == SUBSAMPLED


def test_an_unknown_column_of_counts(follow):
    table = {name.replace("count", "zork"): values for name, values in LONG.items()}
    assert found(follow(*FIT, says="may count the fish", files=as_file(table)), "l50") == RIGHT


@pytest.mark.parametrize(("header", "is_counted"), [("catch_kg", False), ("catch", False), ("number", True)])
def test_a_total_on_the_row_of_each_fish(header, is_counted):
    fish = {name: np.repeat(values, LONG["count"]) for name, values in LONG.items() if name != "count"}
    totals = 7 * fish["haul"] + (fish["gear"] == "cover")
    result = ttrawl.run.fit(fish | {header: totals}, curve="logit")
    assert result.to_dict()["fits"][0]["values"]["fish"] == (totals.sum() if is_counted else len(totals))
    assert f"column '{header}'" in result.warnings[0]


@pytest.mark.parametrize("meshes", [MESHES, MESHES[1:]])
@pytest.mark.parametrize("least", [0, 1])
def test_a_table_of_meshes_without_lengths(run, meshes, least):
    files = as_file({name: counts + least for name, counts in GILLNET.items() if name != "length"})
    result = run("ttrawl", "fit", "t.csv", "--meshes", ",".join(map(str, meshes)), files=files)
    assert result.status == 2 and "t.csv, line 1: no column holds the lengths" in result.err


@pytest.mark.parametrize(
    ("more", "words"),
    [({}, ["--fractions", "1e-320,1"]), ({"q_cover": HAUL * 1e-320}, []), ({}, ["--effort", "1,2"])],
)
def test_fractions_and_efforts_that_cannot_be_meant(run, more, words):
    assert run(*FIT, "--hauls", "raised", *words, files=as_file(COVERED | more)).status == 2


@pytest.mark.parametrize(
    ("length", "is_named"), [(2.8, True), (280, True), (999, True), (12, False), (60, False)]
)
def test_only_a_length_far_from_the_others_is_doubted(length, is_named):
    table = {"length": [*LENGTH, length], "codend": [*CODEND, 1], "cover": [*COVER, 0]}
    for warnings in (ttrawl.run.fit(table, curve="logit").warnings, ttrawl.fit_covered(**table).warnings):
        assert any("far from the other" in each for each in warnings) == is_named


def test_a_row_of_another_species_or_without_a_length_shows_that_a_mesh_was_fished():
    counts = np.array([GILLNET[str(mesh)] for mesh in MESHES]).T
    first = [
        (1, "cod", mesh, length, n) for length, own in zip(LENGTHS, counts) for mesh, n in zip(MESHES, own)
    ]
    second = [(2, *row[1:]) for row in first if row[2] < 60]
    table = columns(
        "set,species,mesh,length,count",
        sorted([*first, *second, (2, "dab", 64, 20, 1), (1, "dab", 64, 20, 1)]),
    )
    listed = columns("set,species,mesh,length,count", [*first, *second, (2, "cod", 64, "", 0)])
    effort = np.repeat([[1, 1, 1, 1], [1, 1, 1, 0]], len(LENGTHS), axis=0)
    right = ttrawl.fit_gillnet(
        [*LENGTHS] * 2, np.vstack([counts, counts * (MESHES < 60)]), MESHES, effort=effort
    )
    for each in (table, listed):
        result = ttrawl.run.fit(each, where="species=cod", blank="unfished", curve="normal")
        assert result.to_dict()["fits"][0]["values"]["k"] == pytest.approx(right.values["k"])
