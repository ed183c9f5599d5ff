"""What the summary, the plot and the page of `hisea fit` say. The fish are synthetic."""

import numpy as np
import pytest

import hisea
from tests.support import case_files
from tests.tables.clean import BASELINE, workbook

STOCKS = ["Upper Columbia River", "Snake River fall run", "Deschutes"]


def fish(counts, names=STOCKS, seed=1, **columns):
    """The stocks are 20 SDs apart, so the shares are those of the counts."""
    rng, origin = np.random.default_rng(seed), np.repeat(range(len(counts)), counts)
    table = {
        "stock": np.array(names)[origin],
        "Sr": rng.normal(50 + 20 * origin),
        "Ba": rng.normal(9, 1, len(origin)),
    }
    return table | {header: np.resize(values, len(origin)) for header, values in columns.items()}


def mixed(counts, **columns):
    return {header: values for header, values in fish(counts, seed=2, **columns).items() if header != "stock"}


def stacked(*tables):
    return {header: np.concatenate([each[header] for each in tables]) for header in tables[0]}


def paragraphs(result):
    return [" ".join(each.split()) for each in result.summary().split("\n\n")]


def test_the_example_opens_with_the_answer_and_has_no_warning(run):
    run("hisea", "example")
    result = run("hisea", "fit", "baseline.csv", "mixture.csv")
    assert result.err == "" and result.out.split("\n\n")[1].startswith(
        "The mixture is 43% WEST (95% interval"
    )


def test_the_answer_has_the_binomial_limits_and_says_what_a_number_names():
    result = hisea.run.fit(fish([20, 20], ["1", "2"]), mixed([30, 70]), stock="stock", bootstrap=0)
    # 1.96 binomial SDs are 9.0%.
    assert (
        paragraphs(result)[1]
        == "The mixture is 70% stock 2 (95% interval 61 to 79%) and 30% stock 1 (21 to 39%)."
    )


def test_a_mixture_in_other_units_gets_no_answer():
    sample = mixed([30, 20], area=["east", "west"])
    everywhere = hisea.run.fit(fish([20, 20]), sample | {"Sr": 1000 * sample["Sr"]}, bootstrap=0)
    assert paragraphs(everywhere)[1].startswith("These data cannot give the composition: 50 of the 50 mixed")
    assert "The mixture is" not in everywhere.summary()
    sample["Sr"][::2] *= 1000
    in_one = hisea.run.fit(fish([20, 20]), sample, by="area", bootstrap=0)
    assert paragraphs(in_one)[1].startswith("These data cannot give the composition of east: 25 of the 25")


def test_a_few_far_fish_leave_the_answer_first():
    sample = mixed([30, 20])
    sample["Ba"][:3] = 900
    assert paragraphs(hisea.run.fit(fish([20, 20]), sample, bootstrap=0))[1].startswith("The mixture is 60%")


@pytest.fixture(scope="module")
def cohorts():
    """2020 has no Deschutes in its baseline, 2017 no mixed fish, and 2021 no baseline."""
    known = stacked(
        fish([9, 9, 9], cohort=2017), fish([10, 11, 12], cohort=2018), fish([13, 14], cohort=2020)
    )
    sample = stacked(mixed([10, 5, 5], cohort=2018), mixed([16, 4], cohort=2020), mixed([7], cohort=2021))
    return hisea.run.fit(known, sample, match="cohort", bootstrap=0)


def test_matched_cohorts_count_only_the_fish_that_were_used(cohorts):
    title, answer, *rest = paragraphs(cohorts)
    assert title.endswith(", 40 fish") and "runs from 50%" in answer and answer.endswith("in cohort 2020.")
    assert f"1 {STOCKS[0]} 23 1.000 100 0 0 2 {STOCKS[1]} 25 1.000 0 100 0 3 Deschutes 12" in " ".join(rest)
    assert "A dash marks" in " ".join(rest) and ".." not in cohorts.summary()


def test_the_panels_share_their_years_though_one_stock_lacks_some(cohorts):
    pytest.importorskip("matplotlib")
    panels = cohorts.plot().axes
    assert [each.get_title("left") for each in panels] == STOCKS
    assert all(each.get_xlim()[0] < 2018 and each.get_xlim()[1] > 2020 for each in panels)
    assert panels[0].lines[0].get_xydata() == pytest.approx(np.array([[2018, 0.5], [2020, 0.8]]))


def test_a_cohort_of_one_region_is_told_by_its_stocks():
    known = stacked(fish([9, 9, 9], cohort=2017), fish([10, 10], cohort=2018))
    known["region"] = np.where(known["stock"] == "Deschutes", "east", "west")
    result = hisea.run.fit(
        known, mixed([15, 5], cohort=2018), match="cohort", report_by="region", bootstrap=0
    )
    assert paragraphs(result)[1].startswith(f"The mixture is 75% {STOCKS[0]}")


@pytest.mark.parametrize(
    ("options", "said", "unsaid"),
    [
        (
            {},
            ["1,000 replicates", "twice the estimated bias", "Lachenbruch", "Millar"],
            ["jackknife", "Ledoit"],
        ),
        ({"bootstrap": 0, "log": "all"}, ["jackknife", "logarithms"], ["replicates", "estimated bias"]),
        ({"bootstrap": 50, "classifier": "shrinkage"}, ["50 replicates", "Ledoit"], ["estimated bias"]),
        ({"bootstrap": 0, "unsampled": True}, ["gains in 199 mixtures"], ["shrunken"]),
    ],
)
def test_the_methods_are_those_of_the_run(monkeypatch, options, said, unsaid):
    monkeypatch.setattr("fishcore.reports.plotting.can_draw", lambda: False)
    page = hisea.run.fit(fish([20, 20]), mixed([30, 20]), **options).to_html()
    assert [each for each in said + unsaid if each in page] == said


def test_no_classifier_is_called_better_for_reaching_chance(run):
    """The column taken for the stocks has nothing to do with the fish, and lda sorts 18% of three rightly."""
    result = run(
        "hisea",
        "fit",
        "baseline.csv",
        "mixture.csv",
        "--stock",
        "Source",
        "--bootstrap",
        0,
        files=case_files("stocks/source-is-not-stock"),
    )
    assert "cannot be told apart" in result.err and "clearly better" not in result.err


def test_a_few_mixtures_each_name_their_own_largest_stock():
    baseline = {"stock": ["N"] * 20 + ["S"] * 20, "x": np.r_[np.linspace(0, 1, 20), np.linspace(9, 10, 20)]}
    mixed = {"year": [2022] * 10 + [2023] * 10, "x": np.linspace(0.1, 0.9, 20) + 9 * (np.arange(20) % 13 > 8)}
    mixed["x"][13:17] += 9
    text = " ".join(hisea.run.fit(baseline, mixed, by="year", bootstrap=0).summary().split())
    assert "In year 2022, the largest share is 90% N" in text
    assert "In year 2023, the largest share is 70% S" in text


def test_no_fish_has_a_probability_of_a_stock_that_was_not_found(run, tmp_path):
    run("hisea", "example")
    run("hisea", "fit", "baseline.csv", "mixture.csv", "--unsampled", "--bootstrap", 0, "--csv", "fish.csv")
    _, *rows = (tmp_path / "fish.csv").read_text(encoding="utf-8-sig").split()
    assert len(rows) == 400 and all(row.endswith(",no,") for row in rows)


def test_the_command_for_one_sheet_alone_names_the_workbook(follow):
    files = {"b.xlsx": workbook(Young=BASELINE, Notes=[["none"]])}
    command = ["hisea", "fit", "b.xlsx", "--sheet", "Young"]
    assert follow(*command, says="--sheet twice", then=["--json"], files=files).json["stocks"] == [
        "East",
        "West",
    ]
