"""The checks that the Python interfaces share."""

import numpy as np
import pytest

from fishcore.arrays import as_labels, checked, flag, one_of, real_number

ROWS = np.ma.masked_greater([[0.1, 0.2], [0.3, 0.9]], 0.85)


@pytest.mark.parametrize(
    ("values", "dimensions", "cause"),
    [
        ([10**400, 2], 1, "too large"),
        (np.array([1, 2]) + 1j, 1, "complex"),
        (np.array([1, np.complex64(2j)], dtype=object), 1, "complex"),
        (np.array(["2020-01-01"], dtype="datetime64[D]"), 1, "numbers"),
        (ROWS, 2, r"x\[1, 1\] is missing"),
        (list(ROWS), 2, r"x\[1, 1\] is missing"),
        ([1.0, np.ma.masked], 1, r"x\[1\] is missing"),
        ([[1, 2], [3]], 2, "rows of one length"),
        ({1: 2}, 1, "numbers"),
    ],
)
def test_what_is_not_an_array_of_real_numbers_is_refused(values, dimensions, cause):
    with pytest.raises(ValueError, match=cause):
        checked(values, "x", dimensions)


def test_a_mask_that_hides_nothing_is_accepted():
    assert checked(np.ma.masked_invalid([1.0, 2.0]), "x").tolist() == [1, 2]


@pytest.mark.parametrize("value", [None, "wide", [1, 2], 1j, 10**400, np.nan, np.inf, -1, np.ma.masked])
def test_a_scalar_must_be_one_real_number(value):
    with pytest.raises(ValueError, match="width"):
        real_number(value, "width")


def test_scalars_and_labels():
    assert real_number(np.float32(0.5), "width") == 0.5
    assert flag(np.True_, "log") is True
    assert as_labels([1, "b"], "stock") == ["1", "b"]
    with pytest.raises(ValueError, match="log must be True or False"):
        flag([True, False], "log")
    with pytest.raises(ValueError, match="curve must be one of"):
        one_of(np.array(["logit"]), "curve", ["logit"])
    with pytest.raises(ValueError, match=r"stock\[1\] is missing"):
        as_labels(np.ma.masked_equal([1, 2], 2), "stock")
