"""`ttrawl compare`. Its values from R are in test_reference_values.py. All the catches are synthetic."""

import numpy as np
import pytest

import ttrawl
from fishcore.reports import plotting
from fishcore.solvers.resampling import simultaneous_band
from tests.random_inputs import TRIAL_LENGTHS, compared_hauls
from tests.support import FIXTURES, csv_rows

LENGTH, TEST, CONTROL, HAUL = compared_hauls(
    np.random.default_rng(1), 10, np.minimum(TRIAL_LENGTHS - 30, 0) / 6
)
ROWS = [
    f"{haul},{length},{test},{control}" for haul, length, test, control in zip(HAUL, LENGTH, TEST, CONTROL)
]


def compare(run, *options, rows=ROWS, header="haul,length,test,control"):
    return run("ttrawl", "compare", "t.csv", *options, files={"t.csv": "\n".join([header, *rows])})


def test_the_summary_leads_with_where_the_gears_differ(run, tmp_path):
    result = compare(run, "--strict", "--csv", "a.csv", "--plot", "a.svg", "--mls", 25, "--permutations", 99)
    assert result.status == 0
    rows = csv_rows(tmp_path / "a.csv")
    fewer = [row["length"] for row in rows if float(row["simultaneous_upper_ratio"]) < 1]
    answer = " ".join(result.out.split("\n\n")[1].split())
    assert answer.startswith(f"The test gear catches {TEST.sum() / CONTROL.sum():.2f} times as many fish")
    assert f"From length {fewer[0]} to {fewer[-1]}, the test gear catches fewer" in answer
    assert 22 < float(fewer[-1]) <= 30
    for row in rows:
        names = [
            "simultaneous_lower_share",
            "boot_lower_share",
            "boot_upper_share",
            "simultaneous_upper_share",
        ]
        assert sorted(names, key=lambda name: float(row[name])) == names


def test_a_simultaneous_band_holds_95_percent_of_whole_curves():
    curves = np.random.default_rng(2).normal(size=(4000, 6)).cumsum(axis=1)
    lower, upper = simultaneous_band(curves, 6)
    assert 0.95 <= ((lower <= curves) & (curves <= upper)).all(axis=1).mean() < 0.955


def test_few_hauls_get_every_permutation_and_many_a_sample():
    exact, sampled = (
        ttrawl.compare(LENGTH, TEST, CONTROL, haul=HAUL, permutations=n).values for n in (1024, 99)
    )
    # Only the hauls as fished, and their mirror image, differ so much by length.
    assert (exact["exact"], exact["permutations"], exact["p_length"]) == (True, 1024, 2 / 1024)
    assert (sampled["exact"], sampled["p_length"]) == (False, 1 / 100)


def test_unpaired_hauls_are_averaged_and_an_empty_one_counts(run, follow):
    rows = [
        f"{haul},{gear},{length},20"
        for haul, gear in enumerate(["test", "control", "control"])
        for length in (20, 25, 30)
    ]
    rows.append("8,test,20,0")
    fit = compare(run, "--json", "--bootstrap", 0, rows=rows, header="haul,gear,length,count").json["fits"][0]
    assert fit["values"]["ratio"] == pytest.approx([0.5] * 3) and not fit["options"]["paired"]
    stacked = "ttrawl", "compare", "t.csv", "--hauls", "stacked", "--json", "--bootstrap", 0
    assert follow(*stacked, says="cannot be stacked").json["fits"] == [fit]


def test_unpaired_hauls_in_columns_read_as_in_rows(run):
    long = csv_rows(FIXTURES / "gear" / "cc_syn_unpaired.csv")
    counts = [[int(row["count"]) * (row["gear"] == gear) for row in long] for gear in ("test", "control")]
    wide = ttrawl.compare(
        [float(row["length"]) for row in long], *counts, haul=[row["haul"] for row in long], at=[33]
    )
    values = run("ttrawl", "compare", FIXTURES / "gear" / "cc_syn_unpaired.csv", "--at", 33, "--json").json[
        "fits"
    ][0]["values"]
    assert wide.values["share"] == pytest.approx(values["share"])


def test_a_species_that_one_gear_missed_in_a_haul_is_a_zero(run):
    rows = [
        f"{haul},{gear},{length},10,cod"
        for haul in (1, 2)
        for gear in ("test", "control")
        for length in (20, 25)
    ]
    rows += ["1,test,20,5,ling", "1,control,20,5,ling", "2,control,20,10,ling"]
    document = compare(
        run, "--by", "species", "--json", "--bootstrap", 0, rows=rows, header="haul,gear,length,count,species"
    ).json
    assert [(fit["group"], fit["values"]["ratio_all"]) for fit in document["fits"]] == [
        ("cod", 1),
        ("ling", pytest.approx(1 / 3)),
    ]


def test_one_haul_gets_no_test_and_a_warning(run):
    result = compare(run, "--permutations", 100, "--json", rows=ROWS[: len(TRIAL_LENGTHS)])
    assert "p_equal" not in result.json["fits"][0]["values"] and "only one haul" in result.err


def test_a_gear_without_fish(run):
    result = compare(run, rows=[row.rpartition(",")[0] + ",0" for row in ROWS])
    assert result.status == 2 and "t.csv: the control caught no fish" in result.err


def test_nothing_is_predicted_outside_the_data(run):
    result = compare(run, "--at", "5,30", "--json")
    assert result.json["fits"][0]["values"]["share"][0] is None and "--at 5: outside" in result.err


def test_failed_replicates_are_counted():
    result = ttrawl.compare([20, 25, 20, 25], [1, 0, 0, 0], [3, 4, 5, 2], haul=[1, 1, 2, 2], bootstrap=1000)
    # The test gear is empty if haul 1 is not drawn, or if its one fish is not.
    assert result.values["boot_failed"] / 1000 == pytest.approx(0.25 + 0.5 / np.e + 0.25 / np.e**2, abs=0.05)
    assert "replicates" in result.warnings[0]


def test_catches_that_do_not_overlap(run):
    rows = [
        f"{haul},{length},{5 * (length > 25)},{5 * (length <= 25)}"
        for haul in range(4)
        for length in range(20, 31)
    ]
    text = " ".join(compare(run, rows=rows).out.split())
    assert "From length 26 to 30, the test gear catches more: over 100 times" in text


def test_a_degree_needs_a_polynomial(follow):
    words = "ttrawl", "compare", FIXTURES / "gear" / "cc_syn_rising.csv", "--degree", 1, "--at", 33, "--json"
    (fit,) = follow(*words, "--bootstrap", 0, says="a degree belongs").json["fits"]
    assert fit["values"]["ratio"] == pytest.approx([0.666350996])  # from R


def test_the_example_has_no_warning(run):
    run("ttrawl", "example")
    result = run("ttrawl", "compare", "twin-trawl.csv")
    assert result.out.split("\n\n")[1].startswith("The test gear catches 0.72 times") and not result.err


def three_gears(**options):
    """The broad ring catches half as many fish as the narrow one. The table names no hauls."""
    table = {
        "gear": np.repeat(["none", "narrow", "broad"], len(LENGTH)),
        "length (cm)": np.tile(LENGTH, 3),
        "count": np.concatenate([2 * CONTROL, 2 * TEST, TEST]),
    }
    return ttrawl.run.compare(table, column="control=none", **options)


def test_several_test_gears_are_told_by_name_and_share_a_warning():
    result = three_gears(bootstrap=0, mls=28)
    text, ratio = " ".join(result.summary().split()), TEST.sum() / CONTROL.sum()
    for gear, times in (("narrow", ratio), ("broad", ratio / 2)):
        assert f"The test gear '{gear}' catches {times:.2f} times as many fish as the control 'none'." in text
    small = TEST[LENGTH < 28].sum() / CONTROL[LENGTH < 28].sum()
    assert f"The ratio is {small:.2f} for fish shorter than 28 cm" in text
    assert result.warnings == ["no hauls are named, so the results cannot allow for variation between hauls"]


def test_the_plot_has_the_gears_names_the_unit_and_the_observed_points():
    catches, share, ratio = three_gears(bootstrap=20).plot().axes[3:]
    assert [text.get_text() for text in catches.get_legend().get_texts()] == ["broad", "none"]
    assert (ratio.get_xlabel(), ratio.get_ylabel()) == ("Length (cm)", "Ratio, broad / none")
    test, control = (np.bincount((LENGTH - 16).astype(int), each) for each in (TEST, 2 * CONTROL))
    assert share.collections[0].get_offsets()[:, 1].tolist() == pytest.approx(test / (test + control))


def test_many_groups_each_get_a_panel_and_no_line_crosses_a_gap():
    table = {
        "haul": HAUL,
        "length": np.where(LENGTH > 35, LENGTH + 30, LENGTH),
        "test": TEST,
        "control": CONTROL,
    }
    all_axes = ttrawl.run.compare(table | {"kind": HAUL // 2}, by="kind", bootstrap=0).plot().axes
    assert len(all_axes) == 5
    for axes in all_axes:
        (fitted,) = (line for line in axes.lines if line.get_label() == "fitted")
        assert np.isnan(fitted.get_xdata()).sum() == 1 and len(axes.collections[0].get_offsets()) > 20


@pytest.mark.parametrize(
    ("options", "said", "unsaid"),
    [
        ({"bootstrap": 0}, ["QAIC", "Millar and Fryer"], ["bootstrap replicate", "swapping", "effort was"]),
        ({"bootstrap": 20, "permutations": 9}, ["20 bootstrap replicates", "widened", "swapping"], []),
        (
            {"bootstrap": 0, "curve": "spline", "hauls": "stacked", "effort": [1, 2]},
            ["offset", "effort was"],
            ["QAIC"],
        ),
    ],
)
def test_the_report_tells_only_the_methods_of_its_run(options, said, unsaid, monkeypatch):
    monkeypatch.setattr(plotting, "can_draw", lambda: False)
    table = {"haul": HAUL, "length": LENGTH, "test": TEST, "control": CONTROL}
    page = ttrawl.run.compare(table, **options).to_html()
    assert [each for each in said + unsaid if each in page] == said
