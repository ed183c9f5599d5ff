"""Unused columns are handed out by their values, and warned of only beyond chance."""

import pickle

import numpy as np
import pytest
from scipy import stats

from fishcore.advice import advice_in, remedy
from fishcore.tables.columns.spare import spare_columns
from fishcore.tables.columns.values import read_numbers
from fishcore.tables.spare import Column, Grouping, Spares, grouping_warnings, series_warnings
from tests.tables.clean import as_csv, opened

COLUMNS = {
    "x": [1, 2, 3, 4, 5, 6, 7, 8],
    "zq": ["pike", "Pike", "pike", "pike", "perch", "perch", "perch", "perch"],
    "code": [7, 7, 7, "7.0", 3, 3, 3, 3],
    "net": ["a", "a", "b", "b", "c", "c", "d", "d"],
    "gappy": ["u", "NA", "v", "u", -9, "v", "u", "v"],
    "tagged": ["", "x", "", "x", "", "x", "x", ""],
    "same": ["k"] * 8,
    "id": [*"abcdefgh"],
    "depth": [1.5, 2.5, "", 4.5, 5.5, 6.5, 7.5, -9],
}


def spares_of(columns=COLUMNS, **options):
    table = opened(as_csv([[*columns], *zip(*columns.values())]), missing=["-9"], **options)
    read_numbers(table, 0, "x")
    return spare_columns(table, with_series=True)


def groups(spares):
    return {
        ",".join(column.word for column in each.columns): (each.codes.tolist(), each.levels)
        for each in spares.groupings
    }


def test_codes_whatever_the_header():
    assert groups(pickle.loads(pickle.dumps(spares_of()))) == {
        "zq,code": ([0, 0, 0, 0, 1, 1, 1, 1], ["pike", "perch"]),
        "net": ([0, 0, 1, 1, 2, 2, 3, 3], [*"abcd"]),
        "gappy": ([0, -1, 1, 0, -1, 1, 0, 1], ["u", "v"]),
        "tagged": ([0, 1, 0, 1, 0, 1, 1, 0], ["", "x"]),
    }


def test_codes_follow_the_rows():
    spares = spares_of(ignore=["gappy,tagged"])
    assert groups(spares.at([9, 2, 8])) == {"zq,code,net": ([0, 1, 0], ["perch", "pike"])}
    assert groups(spares.at([2, 4])) == {"net": ([0, 1], ["a", "b"])}
    depth = spares.at([9, 2, 4]).series[-1]
    np.testing.assert_array_equal(depth.values, [np.nan, 1.5, np.nan])


def test_a_column_whose_values_were_picked_is_not_doubted():
    assert not any("net" in words for words in groups(spares_of(where=["net=a", "net=c"])))
    assert "net" in groups(spares_of(where=["net!=a"]))


def test_columns_that_say_the_same_thing_share_a_warning():
    def p_value(grouping):
        return {"zq": 1e-9, "net": 1e-6, "gappy": 0.3}.get(grouping.columns[0].word)

    (warning,) = grouping_warnings(spares_of(), p_value, "the curve")
    assert warning == (
        "t.csv: columns 'zq', 'code', 'net' are not used, but the curve differs between the 2 groups of 'zq' "
        "('pike', 'perch'), which were pooled; --by zq fits each, and --where zq=pike keeps one; "
        '--ignore "zq,code,net" silences this'
    )


def test_a_split_that_would_fail_is_not_offered():
    warnings = grouping_warnings(spares_of(ignore=["zq,code,net"]), lambda _: 0.0, "the curve")
    assert [advice_in(each, "remedy") for each in warnings] == [
        [("--where", "gappy=u"), ("--ignore", "gappy")],
        [("--where", "tagged!=x"), ("--ignore", "tagged")],
    ]


def test_equal_series_share_a_warning():
    columns = {"x": [1, 2, 3], "a": [4, 5, 7], "b": [4, 5, 7], "c": [0, 0, 0]}

    def doubt(series):
        advice = remedy("--column", f"catch=x+{series.column.word}")
        return "it may be a catch; " + advice + " adds it" if series.values.any() else None

    (warning,) = series_warnings(spares_of(columns), doubt)
    assert warning.startswith("t.csv: columns 'a', 'b' are not used, but each may be a catch")
    assert advice_in(warning, "remedy") == [("--column", "catch=x+a"), ("--ignore", "a,b")]


@pytest.mark.parametrize("spare", [1, 50])
def test_random_labels_seldom_draw_a_warning_and_a_real_group_does(spare):
    rng = np.random.default_rng(spare)

    def warned(shift):
        codes = rng.integers(0, 2, (spare, 100))
        values = rng.normal(shift * codes[0], 1)
        groupings = [Grouping((Column("", f"c{n}", n),), each, "ab") for n, each in enumerate(codes)]
        p_values = 2 * stats.norm.sf(
            np.abs(codes @ values / codes.sum(1) - (1 - codes) @ values / (1 - codes).sum(1))
            / np.sqrt(1 / codes.sum(1) + 1 / (1 - codes).sum(1))
        )
        spares = Spares("t.csv", range(100), groupings)
        return bool(grouping_warnings(spares, lambda each: p_values[each.columns[0].position], "x"))

    assert sum(warned(0) for _ in range(400)) <= 20
    assert sum(warned(1.2) for _ in range(100)) >= 95
