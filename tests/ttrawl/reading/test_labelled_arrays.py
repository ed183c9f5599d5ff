"""The array functions, given pandas objects. The catches are synthetic."""

import inspect
import pickle

import numpy as np
import pytest

import ttrawl
from tests.ttrawl.reading.trials import MESHES, trial

COVERED = trial(np.random.default_rng(1), "covered", 3)
GILLNET = trial(np.random.default_rng(1), "gillnet", 1)
NAMES = [*map(str, MESHES)]
COUNTS = np.transpose([GILLNET[name] for name in NAMES])
EFFORT = [1, 1, 2, 3]
K = pytest.approx(ttrawl.fit_gillnet(GILLNET["length"], COUNTS, MESHES, effort=EFFORT).values["k"])


@pytest.fixture
def pandas():
    return pytest.importorskip("pandas")


@pytest.mark.parametrize("function", [ttrawl.fit_covered, ttrawl.fit_paired, ttrawl.compare])
def test_series_are_lined_up_by_their_indexes(pandas, function):
    frame = pandas.DataFrame(COVERED)
    shuffled = frame.sample(frac=1, random_state=1)
    right = function(frame.length, frame.codend, frame.cover, haul=frame.haul)
    mixed = function(frame.length, shuffled.codend, frame.cover, haul=shuffled.haul)
    np.testing.assert_equal(pickle.loads(pickle.dumps(mixed)).values, right.values)


def test_indexes_that_cannot_be_lined_up_are_refused(pandas):
    frame = pandas.DataFrame(COVERED)
    with pytest.raises(ValueError, match="codend and length have different indexes"):
        ttrawl.fit_covered(
            frame.length[1:], frame.codend[2:].reindex([*frame.index[2:], 99], fill_value=0), frame.cover[1:]
        )
    with pytest.raises(ValueError, match="different indexes"):
        ttrawl.fit_covered(COVERED["length"], frame.codend, frame.cover[::-1])


@pytest.mark.parametrize("spelt", [int, str, "mesh_{}mm".format])
def test_columns_are_matched_to_the_meshes(pandas, spelt):
    counts = pandas.DataFrame(COUNTS, index=GILLNET["length"], columns=[*map(spelt, MESHES)])
    effort = pandas.Series(EFFORT, index=MESHES)
    assert (
        ttrawl.fit_gillnet(GILLNET["length"], counts.iloc[::-1, ::-1], MESHES, effort=effort[::-1]).values[
            "k"
        ]
        == K
    )
    with pytest.raises(ValueError, match="do not match meshes"):
        ttrawl.fit_gillnet(GILLNET["length"], counts, [48, 56, 64, 90])


@pytest.mark.parametrize("labels", [None, [*"abcd"], ["net1", "net2", "net3", "net4"], [4.8, 5.6, 6.4, 7.2]])
def test_other_labels_go_by_position(pandas, labels):
    assert (
        ttrawl.fit_gillnet(
            GILLNET["length"], pandas.DataFrame(COUNTS, columns=labels), MESHES, effort=EFFORT
        ).values["k"]
        == K
    )


def test_swapped_series_draw_a_warning(pandas):
    frame = pandas.DataFrame(COVERED)
    assert "swapped?" in ttrawl.fit_covered(frame.length, frame.cover, frame.codend).warnings[0]


def test_each_fishs_mesh_follows_its_index(pandas):
    lengths, meshes = pandas.Series([20.0, 30.0]), pandas.Series([40, 60])
    assert ttrawl.bin_lengths(lengths, meshes[::-1])[1].tolist() == [[1, 0], [0, 1]]


def test_errors_name_keywords_and_signatures_are_short():
    with pytest.raises(ValueError, match="curve='polynomial'"):
        ttrawl.compare(COVERED["length"], COVERED["codend"], COVERED["cover"], degree=2)
    with pytest.raises(ValueError, match="q_cover has a value that is too far from 1"):
        ttrawl.fit_covered(COVERED["length"], COVERED["codend"], COVERED["cover"], q_cover=1e-320)
    assert len(str(inspect.signature(ttrawl.fit_paired))) < 400
