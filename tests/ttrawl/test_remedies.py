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
