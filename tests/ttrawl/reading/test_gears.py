"""Pairs of gears: their effort, several against one control, and which hauls they fished. All synthetic."""

import itertools

import pytest

import ttrawl
from tests.ttrawl.reading.trials import as_file, columns, found

LENGTHS = (20, 24, 28, 32, 36)
KEPT = {"control": (40, 60, 70, 50, 30), "a": (2, 15, 45, 46, 31), "b": (1, 4, 20, 36, 27)}
HAULS = (1, 2, 3)
QUICK = "--bootstrap", 0, "--json"


def count(gear, haul, length):
    return KEPT[gear][LENGTHS.index(length)] * haul + (length + haul) % 3


def total(gear, hauls=HAULS):
    return sum(count(gear, haul, length) for haul in hauls for length in LENGTHS)


LONG = [
    (haul, gear, length, count(gear, haul, length))
    for haul, gear, length in itertools.product(HAULS, KEPT, LENGTHS)
]
WIDE = [(haul, length, *(count(gear, haul, length) for gear in KEPT)) for haul in HAULS for length in LENGTHS]
PAIR = columns("haul,length,control,test", [row[:4] for row in WIDE])


def ratios(table, **options):
    fits = ttrawl.run.compare(table, bootstrap=0, **options).to_dict()["fits"]
    return {fit.get("group"): pytest.approx(fit["values"]["ratio_all"]) for fit in fits}


def l50(table, **options):
    fits = ttrawl.run.fit(table, curve="logit", split=0.5, **options).to_dict()["fits"]
    return [fit["values"]["l50"] for fit in fits]


@pytest.mark.parametrize(
    ("table", "column"),
    [
        (columns("haul,gear,length,count", LONG), []),
        (columns("haul,gear,length,count", LONG), ["test=a", "test=b"]),
        (columns("haul,zork,length,count", LONG), ["test=a,b"]),
        (columns("haul,length,control,a,b", WIDE), ["test=a,b"]),
    ],
)
def test_several_test_gears_are_each_fitted_against_the_control(table, column):
    assert ratios(table, column=column) == {gear: total(gear) / total("control") for gear in "ab"}
    hauls, lengths, control, *tests = zip(*WIDE)
    apart = [ttrawl.fit_paired(lengths, test, control, split=0.5).values["l50"] for test in tests]
    assert l50(table, column=column) == pytest.approx(apart)


def test_a_test_gear_meets_the_control_only_in_its_own_hauls():
    table = columns(
        "haul,gear,length,count", [row for row in LONG if row[:2] not in [(1, "a"), (2, "b"), (3, "b")]]
    )
    assert ratios(table) == {
        "a": total("a", [2, 3]) / total("control", [2, 3]),
        "b": total("b", [1]) / total("control", [1]),
    }
    assert ttrawl.run.compare(table, bootstrap=0).to_dict()["inputs"][0]["rows_left_out"] == []


@pytest.mark.parametrize(("choose", "gears"), [("test=test a", "a"), ("test=test a,test b", "ab")])
def test_two_columns_of_test_gears(follow, choose, gears):
    table = columns("haul,length,control,test a,test b", WIDE) | {"q_b": [0.5] * len(WIDE)}
    result = follow(
        "ttrawl", "compare", "t.csv", *QUICK, says="could be", choose=choose, files=as_file(table)
    )
    right = {"a": total("a") / total("control"), "b": 2 * total("b") / total("control")}
    assert [fit["values"]["ratio_all"] for fit in result.json["fits"]] == pytest.approx(
        [right[each] for each in gears]
    )


def test_effort_is_a_sampling_fraction_in_every_layout():
    rows = [(*row, 4 if row[1] == "a" else 5) for row in LONG if row[1] != "b"]
    long = columns("haul,gear,length,count,effort", rows)
    wide = PAIR | {"effort_test": [4] * len(WIDE), "effort_control": [5] * len(WIDE)}
    right = ttrawl.fit_paired(PAIR["length"], PAIR["test"], PAIR["control"], q_test=0.8, split=0.5).values[
        "l50"
    ]
    for table, options in ((long, {}), (wide, {}), (PAIR, {"effort": [4, 5]})):
        assert ratios(table, **options) == {None: 1.25 * total("a") / total("control")}
        assert l50(table, **options) == pytest.approx([right])


def test_an_effort_that_both_gears_share_changes_nothing():
    rows = [(*row, 10 * row[0]) for row in LONG if row[1] != "b"]
    assert ratios(columns("haul,gear,length,count,effort", rows)) == {None: total("a") / total("control")}
    assert "not used" not in " ".join(
        ttrawl.run.compare(PAIR | {"hours": PAIR["haul"] * 2}, bootstrap=0).warnings
    )


def test_a_column_of_effort_for_each_gear_is_named(follow):
    table = PAIR | {"control": PAIR["test"] * 2, "pots_test": [5] * 15, "pots_control": [10] * 15}
    result = follow("ttrawl", "compare", "t.csv", *QUICK, says="'pots_test'", files=as_file(table))
    assert found(result, "ratio_all") == pytest.approx(1) and not result.err


def alternate(**more):
    """Hauls 1 and 3 are the test gear's, and haul 2 the control's."""
    is_test = PAIR["haul"] != 2
    return PAIR | {"test": PAIR["test"] * is_test, "control": PAIR["control"] * ~is_test} | more


def test_the_tow_times_of_unpaired_hauls_are_named(follow):
    files = as_file(alternate(minutes=PAIR["haul"] * 10))
    result = follow("ttrawl", "compare", "t.csv", *QUICK, says="'minutes'", files=files)
    a_minute = (total("a", [1]) / 10 + total("a", [3]) / 30) / 2
    assert found(result, "ratio_all") == pytest.approx(a_minute / (total("control", [2]) / 20))


def test_a_fraction_of_0_marks_the_idle_gear(follow):
    table = alternate(q_test=(PAIR["haul"] != 2) * 0.5, q_control=(PAIR["haul"] == 2) * 1.0)
    words = "ttrawl", "fit", "t.csv", "--curve", "logit", "--json"
    result = follow(*words, says="the test gear has 2 hauls and the control 1", files=as_file(table))
    test, control = (table[gear].reshape(3, -1).sum(axis=0) for gear in ("test", "control"))
    summed = ttrawl.fit_paired(LENGTHS, 2 * test, control).values
    assert found(result, "l50", "split") == pytest.approx([summed["l50"], summed["split"]])
    arrays = ttrawl.fit_paired(table.pop("length"), hauls="raised", **table)
    assert arrays.values["l50"] == pytest.approx(summed["l50"])


def two_species(layout, is_paired):
    """Every haul has dab. Cod are only in haul 2, and in the test gear's haul 3."""
    rows = []
    for haul in (1, 2, 3, 4, 5):
        gears = ["test", "control"] if is_paired else [["control", "test"][haul % 2]]
        for species, length in itertools.product(["dab", "cod"], LENGTHS):
            fish = {
                gear: 5 * (species == "dab" or (haul, gear) in [(2, "control"), (3, "test"), (2, "test")])
                for gear in gears
            }
            if layout == "long":
                rows += [(haul, haul > 4, species, length, gear, n) for gear, n in fish.items() if n]
            elif any(fish.values()):
                rows.append((haul, haul > 4, species, length, fish.get("test", 0), fish.get("control", 0)))
    return columns("haul,torn,species,length," + ("gear,count" if layout == "long" else "test,control"), rows)


@pytest.mark.parametrize("layout", ["long", "wide"])
@pytest.mark.parametrize(("is_paired", "ratio", "untorn"), [(True, 2, 2), (False, 2 / 3, 1)])
def test_choosing_fish_keeps_every_haul_and_choosing_hauls_does_not(layout, is_paired, ratio, untorn):
    table = two_species(layout, is_paired)
    assert ratios(table, where="species=cod") == {None: ratio}
    assert ratios(table, by="species") == {"dab": 1, "cod": ratio}
    document = ttrawl.run.compare(table, where=["species=cod", "torn=False"], bootstrap=0).to_dict()
    assert [document["fits"][0]["values"][name] for name in ("ratio_all", "hauls")] == pytest.approx(
        [untorn, 4]
    )


def test_haul_numbers_that_start_again_are_not_empty_hauls(follow):
    rows = [
        (area, haul, ["control", "test"][haul % 2], length, 5)
        for area, hauls in (("n", 4), ("s", 7))
        for haul in range(1, hauls + 1)
        for length in LENGTHS
    ]
    table = columns("area,haul,gear,length,count", rows)
    assert ratios(table, where="area=n") == {None: 1}
    result = follow(
        "ttrawl", "compare", "t.csv", "--by", "area", *QUICK, says="no row in 3 hauls", files=as_file(table)
    )
    assert [found(result, "ratio_all", "hauls", fit=each) for each in (0, 1)] == [
        pytest.approx([1, 4]),
        pytest.approx([1, 7]),
    ]


def test_a_haul_listed_without_a_length_was_fished():
    rows = [(haul, gear, length, 5) for haul, gear in ((1, "test"), (2, "control")) for length in LENGTHS]
    table = columns("haul,gear,length,count", [*rows, (3, "test", "", 0)])
    assert ratios(table) == {None: 0.5}


@pytest.mark.parametrize("cell", ["x", "-1", ""])
def test_one_bad_group_is_named_and_the_rest_are_fitted(cell):
    rows = [(species, *row[:4]) for species in ("cod", "hake") for row in WIDE]
    rows[20] = (*rows[20][:4], cell)
    table = columns("species,haul,length,control,test", rows)
    assert ratios(table, by="species") == {"cod": total("a") / total("control")}
    assert "'hake' is not fitted" in ttrawl.run.fit(table, by="species", curve="logit").warnings[0]


def test_gears_written_once_for_a_block_of_rows_are_refused():
    rows = [(haul, gear * (length == 20), length, n) for haul, gear, length, n in LONG]
    with pytest.raises(ValueError, match="many rows have no gear"):
        ratios(columns("haul,gear,length,count", rows))
