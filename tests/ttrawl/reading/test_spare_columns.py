"""An unused column is judged by its values. `make studies` measures the rates on many more tables."""

import numpy as np
import pytest
from scipy import optimize, special, stats

import ttrawl
from tests.ttrawl.reading.trials import (
    LABELS,
    LAYOUTS,
    LENGTHS,
    as_file,
    as_read,
    clean_table,
    doubts,
    found,
    mixed_table,
    trial,
)
from ttrawl._models.catch import Catch
from ttrawl._models.screening.groups import GroupTest
from ttrawl._models.screening.rough import rough_fit
from ttrawl._tables.values.counts import tallies_of


def test_random_labels_and_notes_are_seldom_named():
    tables = [(clean_table(seed, layout, 6, LABELS * 2), layout) for seed in range(15) for layout in LAYOUTS]
    assert sum(bool(doubts(*each)) for each in tables) <= 0.05 * len(tables)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("within_hauls", [False, True])
def test_groups_that_differ_are_named(layout, within_hauls):
    shift = 3 if layout.startswith("unpaired") else 1.5  # an unpaired haul says little of the ratio
    for seed in range(2):
        hauls = 60 if layout.startswith("unpaired") else 12
        (warning,) = doubts(mixed_table(seed, layout, hauls, within_hauls, shift), layout)
        assert "'zork' is not used" in warning and "--by zork" in warning


@pytest.mark.parametrize(
    ("command", "layout"), [("hauls", "covered"), ("hauls", "paired rows"), ("fit", "paired")]
)
def test_the_other_commands_judge_columns_alike(command, layout):
    assert sum(bool(doubts(clean_table(seed, layout, 6, LABELS), layout, command)) for seed in range(20)) <= 1
    for within_hauls in (False, True):
        (warning,) = doubts(mixed_table(0, layout, 12, within_hauls, 1.5), layout, command)
        assert "'zork' is not used" in warning and ("--by" in warning) == (command == "fit")


def test_a_kind_of_haul_is_offered_as_a_covariate(follow):
    files = as_file(mixed_table(0, "covered", 12, False, 1.5))
    result = follow("ttrawl", "hauls", "t.csv", "--json", says="'zork'", choose="--covariates", files=files)
    (effect,) = result.json["fits"][0]["values"]["effects"].values()
    assert abs(effect["l50"]) == pytest.approx(9, abs=2) and not result.err  # as simulated


@pytest.mark.parametrize(("layout", "gear"), [("paired rows", "gear"), ("gillnet fish", "mesh")])
def test_what_describes_a_gear_is_no_restart_of_the_hauls_when_the_rows_are_sorted_by_gear(layout, gear):
    table = as_read(trial(np.random.default_rng(3), layout, 8), layout)
    order = np.argsort(table[gear], kind="stable")
    table = {name: values[order] for name, values in table.items()}
    assert doubts(table | {"twine": [f"kind {each}"[::-1] for each in table[gear]]}, layout) == []


def test_a_column_of_hauls_under_any_header(follow):
    table = trial(np.random.default_rng(2), "covered", 12)
    files = as_file(as_read(table, "no hauls", zork=table["haul"], shift=table["haul"] % 2))
    result = follow(
        "ttrawl", "fit", "t.csv", "--curve", "logit", "--json", says="'zork'", choose="haul=", files=files
    )
    assert found(result, "hauls") == 12 and not result.err


def test_weights_ages_and_the_gears_own_numbers_are_no_groups_or_efforts():
    rng = np.random.default_rng(3)
    fish = as_read(trial(rng, "gillnet fish", 6), "")
    weights = (fish["length"] ** 2 * fish["mesh"] / 1000 * rng.lognormal(0, 0.05, len(fish["mesh"]))).round()
    assert doubts(fish | {"zork": weights, "panel": fish["mesh"] // 8}, "gillnet") == []
    pairs = as_read(trial(rng, "paired rows", 6), "")
    assert doubts(pairs | {"zork": np.where(pairs["gear"] == "test", 120, 80)}, "paired") == []


def test_a_column_that_differs_only_between_the_fitted_groups_is_quiet():
    table = mixed_table(0, "covered", 12, False)
    assert ttrawl.run.fit(table | {"alias": table["zork"]}, by="zork", curve="logit").warnings == []


TABLE = trial(np.random.default_rng(4), "covered", 9, lambda haul: [haul % 3 / 2])
CATCH = Catch(
    "covered",
    TABLE["length"] * 1.0,
    np.array([TABLE["codend"], TABLE["cover"]], float),
    np.ones((2, 9 * len(LENGTHS))),
)
FISH = CATCH.counts.sum(axis=0)


def logistic_regression(design):
    def score(theta):
        return design.T @ (CATCH.counts[0] - FISH * special.expit(design @ theta))

    return special.expit(design @ optimize.fsolve(score, np.zeros(design.shape[1])))


DESIGN = np.vander((CATCH.lengths - 30) / 5, 3)
SHARES = logistic_regression(DESIGN)
RESIDUALS, VARIANCES = CATCH.counts[0] - FISH * SHARES, FISH * SHARES * (1 - SHARES)
TALLIES = tallies_of(range(len(FISH)), CATCH.counts)


def test_the_rough_fit_is_a_logistic_regression():
    assert rough_fit(CATCH).shares[0] == pytest.approx(SHARES, abs=1e-4)


def test_between_hauls_it_is_an_analysis_of_variance():
    residuals, information = (each.reshape(9, -1).sum(axis=1) for each in (RESIDUALS, VARIANCES))
    steps = residuals / (information + information.mean() / 4)
    hauls = TABLE["haul"][TALLIES.row] - 1
    p_value = GroupTest(CATCH, TALLIES).between_hauls(hauls % 3, hauls)
    assert p_value == pytest.approx(stats.f_oneway(*steps.reshape(3, 3).T).pvalue / 0.75, rel=1e-2)


def test_possible_hauls_are_judged_against_the_sampling_of_fish():
    residuals, information = (each.reshape(9, -1).sum(axis=1) for each in (RESIDUALS, VARIANCES))
    p_value = GroupTest(CATCH, TALLIES).hauls_differ(TABLE["haul"][TALLIES.row])
    assert p_value == pytest.approx(stats.chi2.sf((residuals**2 / information).sum(), 8), rel=1e-2, abs=0)


def test_within_hauls_it_is_a_score_test_that_allows_for_overdispersion():
    is_marked = TABLE["haul"] % 3 == 1
    weights = np.sqrt(VARIANCES)
    term = is_marked - DESIGN @ np.linalg.lstsq(DESIGN * weights[:, None], is_marked * weights, rcond=None)[0]
    t = stats.ttest_1samp(term * RESIDUALS, 0).statistic
    statistic = (len(FISH) - 3) * np.log1p(t**2 / (len(FISH) - 1))
    assert statistic < (term @ RESIDUALS) ** 2 / (term**2 @ VARIANCES)
    p_value = GroupTest(CATCH, TALLIES).within_hauls(is_marked[TALLIES.row].astype(int))
    assert p_value == pytest.approx(stats.chi2.sf(statistic, 1) / 0.75, rel=1e-2, abs=0)
