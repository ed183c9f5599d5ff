"""An option that uses a column for one thing must not hide what else it shows. The fish are synthetic."""

import numpy as np
import pytest

from tests.prodfit.histories import as_csv

QUICK = ["--bootstrap", 0, "--json"]


def chemistry(is_south, shift, seed):
    """The stocks are 8 SDs apart, so nearly every fish is sorted rightly."""
    values = np.random.default_rng(seed).normal(size=(2, len(is_south)))
    return {"SrCa": (values[0] + 8 * is_south + shift).round(3), "BaCa": values[1].round(3)}


def north(result):
    return [each["estimates"]["maximum_likelihood"]["North"] for each in result.json["mixtures"]]


def test_by_in_one_table_still_asks_whether_the_baseline_differs(follow):
    year, is_south = np.repeat([2018, 2019], 80), np.resize([0, 1], 160)
    stock = np.where(np.arange(160) % 80 < 40, np.where(is_south, "South", "North"), "")
    files = {"t.csv": as_csv({"stock": stock, "zork": year} | chemistry(is_south, 6 * (year - 2018), 1))}
    command = ["hisea", "fit", "t.csv", "--by", "zork", *QUICK]
    second = follow(*command, says="splits only the mixture", choose="--match", files=files)
    assert north(second) == pytest.approx([0.5, 0.5], abs=0.01)


@pytest.mark.parametrize("shift", [0, 9])
def test_the_core_and_the_edge_of_a_fish_are_not_averaged_in_silence(run, follow, shift):
    is_south, zone = np.resize([0, 1], 60), np.resize(["core", "edge"], 120)
    baseline = {"stock": np.where(is_south, "South", "North")} | chemistry(is_south, 0, 2)
    spots = {"fish": np.repeat(range(60), 2), "zork": zone}
    spots |= chemistry(np.repeat(is_south, 2), shift * (zone == "edge"), 3)
    files = {"b.csv": as_csv(baseline), "m.csv": as_csv(spots)}
    command = ["hisea", "fit", "b.csv", "m.csv", "--average", "fish", *QUICK]
    result = follow(*command, says="were averaged", files=files) if shift else run(*command, files=files)
    assert north(result) == pytest.approx([0.5], abs=0.01) and not result.err
