"""How results are printed and exported."""

import json
import math

import numpy as np
import pytest

from fishcore.reports.exports import csv_bytes, json_text
from fishcore.reports.formatting import fixed, interval, number, p_value


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (1234.567, "1234.6"),
        (9.999999, "10.000"),
        (1234567.8, "1234568"),
        (1.5e-5, "1.5000e-05"),
        (-0.0, "0"),
        (math.inf, "-"),
    ],
)
def test_significant_digits(value, text):
    assert number(value) == text


def test_summary_wording():
    assert fixed(-0.001, 2) == "0.00"
    assert [interval(None, math.nan), interval(1.0, None)] == ["-", "1.0000 to -"]
    assert [p_value(0.0321), p_value(1e-9)] == ["p = 0.032", "p < 0.0001"]


def test_json_has_null_for_what_is_not_finite():
    text = json_text({"values": np.array([1.5, np.nan]), "inner": {"pair": (np.int64(2), math.inf)}})
    assert json.loads(text) == {"values": [1.5, None], "inner": {"pair": [2, None]}}


def test_csv_is_marked_as_utf8_only_when_it_must_be():
    assert csv_bytes([["Ness", -0.0, None]]).rstrip() == b"Ness,0,"
    assert csv_bytes([["N\u00e6s"]]).rstrip() == b"\xef\xbb\xbfN\xc3\xa6s"
