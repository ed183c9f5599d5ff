"""The tables that `hisea fit` and `hisea simulate` read and write."""

import numpy as np
import pytest

import hisea
from tests.random_inputs import fish_lines, labelled
from tests.support import csv_rows, outside_folder

RNG = np.random.default_rng(1)
STANDARDS = [RNG.normal(mean, 1, (20, 2)).round(3) for mean in (0, 2.5)]
MIXED = RNG.normal(1, 1.3, (30, 2)).round(3)
EXPECTED = [*hisea.fit(*labelled(STANDARDS), MIXED).mixtures[0].estimates["maximum_likelihood"].values()]


def baseline(header="stock,a,b", row="{s},{a},{b}", names=("East", "West")):
    fish = [(name, values) for name, group in zip(names, STANDARDS) for values in group]
    return "".join(
        [header, *("\n" + row.format(s=s, a=a, b=b, n=n) for n, (s, (a, b)) in enumerate(fish, 1)), "\n"]
    )


def mixture(header="a,b", row="{a},{b}"):
    rows = (row.format(a=a, b=b, n=n, year=2001 - n % 2) for n, (a, b) in enumerate(MIXED, 1))
    return "\n".join([header, *rows, ""])


@pytest.mark.parametrize(
    ("known", "mixed", "options"),
    [
        (baseline(), mixture("B,A", "{b},{a}"), []),
        (
            baseline("fish_id,a,b,River", "{n},{a},{b},{s}"),
            mixture("fish_id,year,a,b", "{n},{year},{a},{b}"),
            [],
        ),
        (baseline("a,b,code", "{a},{b},{s}", (1, 2)), mixture(), ["--stock", "code"]),
        (
            baseline("stock,a,b,age", "{s},{a},{b},{n}"),
            mixture("age,a,b", "{n},{a},{b}"),
            ["--variables", "a,b"],
        ),
        (baseline(), mixture("a_ukn,b_ukn"), []),
        (baseline(), mixture("y,x", "{b},{a}"), ["--column", "a=x", "--column", "b=y"]),
        (baseline(""), mixture(""), []),
        (fish_lines(STANDARDS, "NEXT STOCK"), fish_lines([MIXED], "END"), []),
        (fish_lines(STANDARDS, "NEXT STOCK"), mixture(), []),
        (baseline(), fish_lines([MIXED], "END"), []),
    ],
)
def test_forms_of_the_same_fish(run, known, mixed, options):
    document = run(
        "hisea", "fit", "known", "mixed", "--json", *options, files={"known": known, "mixed": mixed}
    ).json
    assert [*document["mixtures"][0]["estimates"]["maximum_likelihood"].values()] == pytest.approx(EXPECTED)
    assert document["mixtures"][0]["fish"] == 30


def test_legacy_files_take_their_names_from_the_control_file_and_survive_na(run):
    files = {
        "hisea.ctl": "'T'\n'ANALYSIS'\n2 'Europe' 'Nth America'\n2\n",
        "hisea.std": fish_lines(STANDARDS).replace("\n", "\n3 NA\n", 1),
        "hisea.mix": fish_lines([MIXED]),
    }
    result = run("hisea", "fit", "hisea.std", "hisea.mix", "--json", files=files)
    found = result.json["mixtures"][0]["estimates"]["maximum_likelihood"]
    assert found == pytest.approx(dict(zip(["Europe", "Nth America"], EXPECTED)))
    assert "hisea.std, line 2: left out, as a value is missing" in result.err


def test_missing_values_are_counted_and_named(run):
    files = {"b.csv": baseline() + "East,NA,1\n,2,2\n", "m.csv": mixture().replace("\n", "\n,3\n", 1)}
    result = run("hisea", "fit", "b.csv", "m.csv", "--json", files=files)
    assert [*result.json["mixtures"][0]["estimates"]["maximum_likelihood"].values()] == pytest.approx(
        EXPECTED
    )
    assert result.json["warnings"] == [
        "b.csv, line 42: left out, as a value is missing in column 'a' ('NA')",
        "b.csv, line 43: left out, as the stock is missing",
        "m.csv, line 2: left out, as a value is missing in column 'a'; "
        "--keep-incomplete scores such fish on their other variables",
    ]


@pytest.mark.parametrize(
    ("known", "mixed", "message"),
    [
        (baseline() + "East,>0.1,1\n", mixture(), "b.csv, line 42, column 'a': '>0.1' is not a number"),
        (baseline() + "Eats,1,1\n", mixture(), "b.csv, line 42: stock 'Eats' has only this one fish"),
        (baseline(), mixture("x,y"), "m.csv: no column holds the baseline's 'a'"),
        (baseline("a,b,code", "{a},{b},{s}", (1, 2)), mixture(), "--stock"),
    ],
)
def test_errors(run, known, mixed, message):
    result = run("hisea", "fit", "b.csv", "m.csv", files={"b.csv": known, "m.csv": mixed})
    assert result.status == 2 and message in result.err


def test_by_csv_and_plot_keep_names_as_text(run, tmp_path):
    files = {
        "b.csv": baseline(names=("=1+1", "_$x$")),
        "m.csv": mixture("id,year,a,b", "F{n},{year},{a},{b}"),
    }
    options = "--by", "year", "--bootstrap", 20, "--csv", "p.csv", "--plot", "p.svg", "--json"
    even, odd = run("hisea", "fit", "b.csv", "m.csv", *options, files=files).json["mixtures"]
    assert [(each["name"], each["fish"]) for each in (even, odd)] == [("2000", 15), ("2001", 15)]
    rows = csv_rows("p.csv")
    assert [row["id"] for row in rows] == [f"F{n}" for n in range(1, 31)]
    assert {row["assigned"] for row in rows} == {"'=1+1", "_$x$"}
    mean = np.mean([float(row["p_=1+1"]) for row in rows if row["mixture"] == "2001"])
    assert mean == pytest.approx(odd["estimates"]["maximum_likelihood"]["=1+1"])
    assert ">_$x$<" in (tmp_path / "p.svg").read_text(encoding="utf-8")


def test_rhisea_tables(run):
    paths = [outside_folder("FISHERIES_PUBLIC") / "rhisea" / name for name in ("baseline.csv", "mixture.csv")]
    document = run("hisea", "fit", *paths, "--stock", "population", "--variables", "d13c,d18o", "--json").json
    assert (document["stocks"], document["mixtures"][0]["fish"]) == (["East", "West"], 4500)


@pytest.mark.parametrize(
    "composition", [[], ["--composition", ".3,.7"], ["--composition", "west=.7,East=.3"]]
)
def test_simulate(run, tmp_path, composition):
    arguments = "hisea", "simulate", "b.csv", "--size", "20,500", "--runs", 100, *composition
    small, large = run(*arguments, "--json", files={"b.csv": baseline()}).json["simulations"]
    assert large["rmse"]["maximum_likelihood"]["East"] < small["rmse"]["maximum_likelihood"]["East"] / 2
    assert "Root mean squared error" in run(*arguments, "--csv", "s.csv", "--plot", "s.svg").out
    rows = csv_rows("s.csv")
    assert len(rows) == 2 * 5 * 2 and float(rows[0]["true_mean"]) == pytest.approx(
        0.3 if composition else 0.5, abs=0.1
    )
    assert "100 mixtures of 500 fish" in (tmp_path / "s.svg").read_text(encoding="utf-8")
