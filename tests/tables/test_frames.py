"""Tables that come from Python: DataFrames, dicts of columns and structured arrays."""

import datetime
import math
import pathlib
import subprocess
import sys

import numpy as np
import pytest

from fishcore.errors import InputError
from fishcore.tables.cells.source import path_of, read_source
from fishcore.tables.columns.closing import close_tables
from fishcore.tables.columns.labels import read_labels
from fishcore.tables.columns.opening import open_table
from fishcore.tables.columns.values import read_numbers
from fishcore.tables.options import TableOptions
from tests.support import ENVIRONMENT


@pytest.fixture
def pd():
    return pytest.importorskip("pandas")


def opened(frame, **options):
    options = TableOptions(**options)
    return open_table(read_source(frame, options, "<catch>"), lambda _: False, options)


def numbers(table, header):
    return read_numbers(table, table.require(header), header, allow_negative=True).tolist()


@pytest.mark.parametrize("decimal", [None, "point", "comma"])
def test_floats_are_exact(decimal):
    rng = np.random.default_rng(1)
    values = [0.1 + 0.2, 1.234, -12.125, 1e-320, 1e22, 2.0**53 + 2, *np.exp(rng.normal(0, 40, 200)).tolist()]
    singles = np.array(values, np.float64).clip(-1e30, 1e30).astype(np.float32)
    table = opened({"x": values, "single": singles, "text": ["1,5"] * len(values)}, decimal=decimal)
    assert numbers(table, "x") == values
    assert numbers(table, "single") == singles.tolist()


def test_no_row_is_taken_for_a_title_a_header_or_a_summary():
    table = opened({"stock": ["# one", "stock", "Total", "SD"], "x": [1, 2, 3, 4]})
    assert read_labels(table, 0, "stock") == ["# one", "stock", "Total", "SD"]
    assert numbers(table, "x") == [1, 2, 3, 4]
    assert ["row 3, column 'stock': 'Total' was read as data" in each for each in table.warnings] == [True]


def test_every_kind_of_missing_value(pd):
    frame = pd.DataFrame(
        {
            "float": [1.5, math.nan],
            "object": pd.Series([1.5, None], dtype=object),
            "nullable": pd.array([2, pd.NA], dtype="Int64"),
            "string": pd.array(["a", pd.NA], dtype="string"),
            "category": pd.Categorical([1.125, None]),
            "date": [pd.Timestamp("2021-06-01"), pd.NaT],
            "dtype": [1, 2],
        }
    )
    table = opened(frame)
    labels = [read_labels(table, column, "x") for column in range(6)]
    assert labels == [[first, None] for first in ("1.5", "1.5", "2", "a", "1.125", "2021-06-01")]


def test_numpy_columns():
    records = np.array([(b"East", 1.5), (b"West", np.nan)], [("stock", "S4"), ("x", float)])
    assert [opened(records).cells(column) for column in (0, 1)] == [("East", "West"), ("1.5", "")]
    days = np.array(["2021-06-01", "NaT"], "datetime64[D]")
    table = opened({"day": days, "x": np.ma.array([1, 2], mask=[0, 1]), "n": range(2)})
    assert (table.cells(0), table.cells(1)) == (("2021-06-01", ""), ("1", ""))
    assert opened({"day": [datetime.date(2021, 6, 1)]}).cells(0) == ("2021-06-01",)


def test_an_index_is_kept_unless_it_only_counts(pd):
    frame = pd.DataFrame({"haul": [1, 1, 2], "length": [20, 21, 20], 40: [3, 4, 5], 1.125: [6, 7, 8]})
    assert opened(frame).headers == ["haul", "length", "40", "1.125"]
    for indexed in (frame.set_index("haul"), frame.set_index(["haul", "length"])):
        assert opened(indexed).headers == opened(frame).headers
        assert numbers(opened(indexed), "haul") == [1, 1, 2]
    assert opened(frame.set_index("haul", drop=False)).headers == opened(frame).headers
    assert opened(frame.set_axis([1990, 1991, 1992])).cells(0) == ("1990", "1991", "1992")


def test_the_index_of_a_filtered_or_stacked_frame_draws_no_warning(pd):
    frame = pd.DataFrame({"x": [1, 2, 3, 4]})
    for each in (frame[frame.x > 1], pd.concat([frame, frame])):
        table = opened(each)
        numbers(table, "x")
        assert close_tables([table])[0].warnings == []


def test_levels_of_a_header_are_joined_and_default_numbers_are_no_header(pd):
    columns = pd.MultiIndex.from_tuples([("length", ""), ("mesh", 40), ("mesh", 50)])
    assert opened(pd.DataFrame([[1, 2, 3]], columns=columns)).headers == ["length", "mesh 40", "mesh 50"]
    assert not opened(pd.DataFrame([[20, 1, 30]])).has_header


def test_messages_point_to_a_row_and_its_index(pd):
    columns = {"x": [1, 2, "many"]}
    with pytest.raises(InputError, match=r"^<catch>, row 3, column 'x': 'many' is not a number"):
        numbers(opened(columns), "x")
    with pytest.raises(InputError, match=r"^<catch>, row 3 \(index 2\), column 'x'"):
        numbers(opened(pd.DataFrame(columns)), "x")
    with pytest.raises(InputError, match=r"row 3 \(index c\)"):
        numbers(opened(pd.DataFrame(columns, index=[*"abc"])), "x")


def test_columns_with_their_own_labels_must_agree(pd):
    assert numbers(opened({"x": {"a": 5, "b": 6}, "y": {"a": 7, "b": 8}}), "y") == [7, 8]
    with pytest.raises(InputError, match="'x' and 'y' have different indexes"):
        opened({"x": pd.Series([1, 2], index=[0, 1]), "y": pd.Series([1, 2], index=[1, 0])})


@pytest.mark.parametrize(
    ("frame", "cause"),
    [
        ({"a": [1, 2], "b": [1]}, "column 'a' has 2 values, but column 'b' has 1 value"),
        ({}, "it has no columns"),
        ({"a": []}, "it has no rows of data"),
        ({"a": [None, math.nan]}, "it has no rows of data"),
        ({"a": 3}, "column 'a' must be a list"),
        ({"a": "text"}, "column 'a' must be a list"),
        ({"a": np.ones((2, 2))}, "column 'a' has 2 dimensions"),
        (np.ones((2, 2)), "this ndarray has no named columns"),
        ([[1, 2]], "this list has no named columns"),
        (dict.fromkeys(map(str, range(2001)), [1]), "more than the limit of 2,000 columns"),
    ],
)
def test_what_is_no_table_is_refused(frame, cause):
    with pytest.raises(InputError, match=f"^<catch>: {cause}"):
        opened(frame)


def test_a_path_may_be_an_object(tmp_path):
    (tmp_path / "t.csv").write_text("a,b\n1,2\n3,4\n")
    assert numbers(opened(tmp_path / "t.csv"), "b") == [2, 4]
    assert [*map(path_of, ["t.csv", pathlib.Path("t.csv"), {"a": [1]}])] == ["t.csv", "t.csv", None]


def test_pandas_is_not_imported():
    script = (
        "import sys; from fishcore.tables.cells.source import read_source, TableOptions;"
        "read_source({'a': [1]}, TableOptions()); sys.exit('pandas' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], env=ENVIRONMENT).returncode == 0
