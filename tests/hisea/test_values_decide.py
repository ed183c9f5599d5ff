"""Columns are judged by their values, under headers that mean nothing. The fish are synthetic."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import hisea
from fishcore.tables.options import TableOptions
from hisea._models.checks.bookkeeping import bookkeeping
from hisea._models.checks.grouping import GroupTest
from hisea._tables.fish import FishRequest
from hisea._tables.reader import read_baseline, read_fish
from tests.hisea import otoliths
from tests.hisea.otoliths import ELEMENTS, RANDOM_LABELS, as_csv, em_shares, shares

seeds = st.integers(0, 10_000)
nonsense = st.sampled_from(["qzx", "Blorp 7", "wug_b", "v9"])
group_names = st.sampled_from([("red", "blue"), (1, 2), (2018, 2019), (40, 700), ("", "x")])
FIT = "hisea", "fit", "b.csv", "m.csv", "--bootstrap", 0, "--json"


def read(known, mixed=None):
    """The variables and the reader's warnings, which are the same for fit, baseline and simulate."""
    options = FishRequest(), TableOptions()
    reading = read_baseline(known, *options) if mixed is None else read_fish(known, mixed, *options)[0]
    return reading.variables, [warning for account in reading.accounts for warning in account.warnings]


def test_at_least_95_of_100_tables_with_random_labels_stay_quiet():
    quiet = 0
    for seed in range(100):
        rng = np.random.default_rng(seed)
        kinds = rng.choice([*RANDOM_LABELS], rng.integers(1, 5), replace=False)
        known, mixed = (
            table | {f"q{at}z": RANDOM_LABELS[kind](rng, len(table["Sr"])) for at, kind in enumerate(kinds)}
            for table in (otoliths.baseline(rng), otoliths.mixture(rng))
        )
        quiet += read(known, mixed if seed % 2 else None) == (ELEMENTS, [])
    assert quiet >= 95


@settings(max_examples=20)
@given(seeds, nonsense, group_names, st.booleans())
def test_groups_whose_chemistry_differs_within_stocks_are_named(seed, header, names, has_mixture):
    rng = np.random.default_rng(seed)
    known, group = otoliths.baseline(rng), rng.integers(0, 2, 90)
    known |= {"Ba": known["Ba"] + 2 * group, header: np.array(names)[group]}
    variables, (warning,) = read(known, otoliths.mixture(rng) if has_mixture else None)
    assert (
        variables == ELEMENTS and f"column '{header}' is not used, but the fish of a stock differ" in warning
    )


@settings(max_examples=20)
@given(seeds, nonsense, group_names)
def test_groups_whose_composition_differs_are_named(seed, header, names):
    rng = np.random.default_rng(seed)
    halves = [otoliths.mixture(rng, 50, each) for each in ((0.9, 0.1, 0), (0, 0.3, 0.7))]
    _, (warning,) = read(otoliths.baseline(rng), otoliths.stacked(*halves) | {header: np.repeat(names, 50)})
    assert f"column '{header}' is not used, but the mixture differs" in warning


@settings(max_examples=20)
@given(seeds, nonsense, st.sampled_from([2, 3, 12]), st.sampled_from([None, 1, 7]), st.booleans())
def test_repeated_fish_are_named_in_either_table(seed, header, spots, step, in_baseline):
    rng = np.random.default_rng(seed)
    tables = [otoliths.mixture(rng, 40), otoliths.baseline(rng)]
    repeated = tables[in_baseline] = otoliths.with_spots(rng, tables[in_baseline], header, spots)
    if step:
        repeated[header] = [4000 + step * int(name[1:]) for name in repeated[header]]
    variables, (warning,) = read(*reversed(tables))
    assert variables == ELEMENTS and f"column '{header}'" in warning and "is repeated" in warning


def test_a_long_table_is_judged_on_part_of_its_rows():
    rng = np.random.default_rng(1)
    known, late = otoliths.baseline(rng, 1000), np.arange(3000) % 1000 >= 900
    assert read(known | {"qa": late}) == (ELEMENTS, [])
    assert "'qa' is not used" in read(known | {"qa": late, "Sr": known["Sr"] + late})[1][0]


def test_a_label_of_whole_stocks_and_an_unused_measurement_are_quiet():
    rng = np.random.default_rng(2)
    known, mixed = otoliths.baseline(rng), otoliths.mixture(rng)
    known["qa"] = np.repeat(["sea", "sea", "fresh"], 30)
    assert read(known, mixed | {"qb": (3 * mixed["Sr"]).round()}) == (ELEMENTS, [])


@pytest.mark.parametrize("seed", range(5))
def test_measurements_in_whole_numbers_are_no_codes(seed):
    rng = np.random.default_rng(seed)
    vertebrae, circuli, ppm = (rng.normal(*each, 90).round() for each in ((56, 0.8), (14, 3), (2000, 150)))
    parasites, coarse = rng.negative_binomial(1, 0.3, 90), rng.normal(0.5, 0.15, 90).round(1)
    columns = [vertebrae, circuli, np.sort(circuli), ppm, parasites.astype(float), coarse]
    assert [*map(bookkeeping, columns)] == [None] * len(columns)


def test_a_code_that_goes_with_the_stocks_is_named(follow):
    rng = np.random.default_rng(3)
    known, mixed = otoliths.baseline(rng), otoliths.mixture(rng)
    batches = known | {"qc": np.repeat([1, 2, 3, 4], [25, 20, 20, 25])}
    files = {"b.csv": as_csv(batches), "m.csv": as_csv(mixed | {"qc": rng.integers(1, 5, 80)})}
    result = follow(*FIT, says="variables include 'qc', but it has only 4 different values", files=files)
    assert shares(result) == pytest.approx(em_shares(known, mixed), abs=1e-6)


def test_a_measurement_under_a_label_s_header_is_named(follow):
    rng = np.random.default_rng(4)
    known, mixed = otoliths.baseline(rng), otoliths.mixture(rng)
    files = {"b.csv": as_csv(known).replace("Ba", "area"), "m.csv": as_csv(mixed).replace("Ba", "area")}
    result = follow(*FIT, says="'area' is not used, but it looks like a measurement", files=files)
    assert shares(result) == pytest.approx(em_shares(known, mixed), abs=1e-6)


@pytest.mark.parametrize("header", ["Sr_2SE", "sd(Ba)", "MgErr"])
def test_a_variable_s_precision_is_no_variable(header):
    rng = np.random.default_rng(5)
    known = otoliths.baseline(rng) | {"Se": rng.normal(5, 1, 90), "Se82": rng.normal(5, 1, 90)}  # selenium
    assert read(known | {header: rng.uniform(0.05, 0.1, 90)}) == ([*ELEMENTS, "Se", "Se82"], [])


def test_one_variable_gives_an_analysis_of_variance_on_ranks():
    rng = np.random.default_rng(6)
    groups = rng.integers(0, 4, 50)
    values = rng.lognormal(0.3 * groups).round(1)
    expected = stats.f_oneway(*(stats.rankdata(values)[groups == each] for each in range(4)))
    found = GroupTest(values[:, None])(groups)
    assert (found.ratio, found.p_value) == pytest.approx((expected.statistic, expected.pvalue))


def test_the_p_value_holds_its_level_with_skew_and_unequal_spreads():
    rng, stocks = np.random.default_rng(7), np.repeat(range(3), [10, 20, 40])
    mixing = rng.normal(size=(6, 6))
    test = GroupTest(np.exp(rng.normal(size=(70, 6)) @ mixing) * 10.0 ** stocks[:, None], stocks)
    p_values = np.array([test(rng.integers(0, 3, 70)).p_value for _ in range(2000)])
    assert 0.015 < (p_values < 0.05).mean() < 0.06 and (p_values < 0.005).mean() < 0.008


@pytest.mark.parametrize("form", ["{part}", "F{fish}_{part}", "{fish}{letter}", "spot {part}"])
def test_parts_that_are_counted_but_name_no_fish_are_noticed(form):
    rng = np.random.default_rng(8)
    spots = otoliths.with_spots(rng, otoliths.baseline(rng), "qd")
    spots["qd"] = [form.format(fish=row // 3, part=row % 3 + 1, letter="abc"[row % 3]) for row in range(270)]
    uneven = otoliths.rows_of(spots, np.arange(270) % 15 != 2)
    variables, (warning,) = read(uneven)
    assert variables == ELEMENTS and "'qd'" in warning and "--average COLUMN" in warning
    assert read(otoliths.baseline(rng, 90) | {"qd": spots["qd"]}) == (ELEMENTS, [])


def test_a_few_tight_groups_are_not_taken_for_fish():
    rng = np.random.default_rng(9)
    known, year = otoliths.baseline(rng), np.arange(90) % 3
    drifted = known | {name: known[name] + 9 * (year == at) for at, name in enumerate(ELEMENTS)}
    _, (warning,) = read(drifted | {"qe": 2000 + year})
    assert "--where qe=2000" in warning and "--average" not in warning
    long = {"stock": np.tile(known["stock"], 3), "qf": np.repeat(ELEMENTS, 90)}
    _, (warning,) = read(long | {"value": np.concatenate([known[name] for name in ELEMENTS])})
    assert "give each a column of its own" in warning


@pytest.mark.parametrize("name", ["fit", "baseline", "simulate"])
@settings(max_examples=4)
@given(seeds, nonsense, group_names, st.sampled_from([*RANDOM_LABELS]))
def test_each_command_names_the_column_that_matters_and_no_other(name, seed, header, names, kind):
    rng = np.random.default_rng(seed)
    known, group = otoliths.baseline(rng), rng.integers(0, 2, 90)
    known |= {
        "Ba": known["Ba"] + 2 * group,
        header: np.array(names)[group],
        "qg": RANDOM_LABELS[kind](rng, 90),
    }
    options = {"fit": {"mixture": otoliths.mixture(rng), "bootstrap": 0}, "simulate": {"runs": 2}}
    warnings = " ".join(getattr(hisea.run, name)(known, **options.get(name, {})).warnings)
    assert f"'{header}' is not used" in warnings and "'qg'" not in warnings
