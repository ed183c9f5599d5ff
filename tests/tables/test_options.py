"""A+B names two columns; and each table option is either used or refused."""

import io

import numpy as np
import openpyxl
import pytest

from fishcore.errors import InputError
from fishcore.tables.cells.source import read_source
from fishcore.tables.columns.amounts import read_amounts, require_amounts
from fishcore.tables.columns.closing import close_tables
from fishcore.tables.columns.labels import read_labels
from fishcore.tables.columns.opening import open_table
from fishcore.tables.columns.sparing import read_sparing_groups
from fishcore.tables.columns.values import read_numbers
from fishcore.tables.options import TableOptions
from tests.tables.clean import opened

TEXT = "day,haul,landed (t),discards_t,age 2+,a+b,a,b\n1,11,10,1,100,7,1,2\n11,1,20,2,200,8,3,4\n"


def amounts(table, header):
    column = table.require(header)
    values = read_amounts(table, column, "catch")
    require_amounts(table, column, values)
    return values[table.in_use()].tolist()


@pytest.mark.parametrize(
    ("header", "total"),
    [
        ("landed+discards", [11, 22]),
        ("Landed (t) + discards_t", [11, 22]),
        ("3+4+a", [12, 25]),
        ("age 2+", [100, 200]),
        ("age 2++landed", [110, 220]),
        ("landed+age 2+", [110, 220]),
        ("a+b", [7, 8]),
        ("b+a", [3, 7]),
        ("a+b+landed", [17, 28]),
    ],
)
def test_amounts_are_added(header, total):
    assert amounts(opened(TEXT), header) == total


def test_the_account_names_each_part():
    table = opened(TEXT, columns=["catch=landed+discards", "haul=day+haul"])
    amounts(table, "landed+discards")
    assert read_labels(table, table.require("day+haul"), "haul") == ["1 / 11", "11 / 1"]
    (account,) = close_tables([table])
    assert account.columns == {"day": "haul", "haul": "haul", "landed (t)": "catch", "discards_t": "catch"}
    assert (account.unused_columns, account.unit("catch")) == (["age 2+", "a+b", "a", "b"], "t")


def test_a_missing_part_is_never_taken_as_zero():
    text = "year,a,b\n1,10,1\n2,20,\n3,30,3\n"
    with pytest.raises(InputError, match="line 3, column 'b': the value is missing"):
        amounts(opened(text), "a+b")
    assert amounts(opened(text, blank="zero"), "a+b") == [11, 20, 33]
    assert amounts(opened(text.replace(",\n", ",-9\n"), missing=["-9"]), "a+b") == [11, 33]
    table = opened(text)
    assert read_labels(table, table.require("a+b"), "haul") == ["10 / 1", None, "30 / 3"]


def test_what_cannot_be_added():
    table = opened(TEXT)
    with pytest.raises(InputError, match="would add columns"):
        read_numbers(table, table.require("day+haul"), "year")
    with pytest.raises(InputError, match="one column twice"):
        table.require("a+A")
    with pytest.raises(InputError, match="no column is headed 'dicsards'"):
        table.require("landed+dicsards")
    amounts(table := opened("year,a (t),b (kg)\n1,2,3\n2,3,4\n"), "a+b")
    assert "units differ (kg, t)" in table.warnings[0]


def closed(text, **options):
    """Read column x as a measurement, and close the account."""
    table = opened(text, **options)
    values = read_numbers(table, table.require("x"), "variable", allow_negative=True)
    return values, close_tables([table])[0]


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("x,pots\n1,2\n3,4\n", {"columns": ["effort=pots"]}, "'effort=pots' would not be used"),
        ("x,y\n10.5,1\n1.234,2\n", {"decimal": "comma"}, "decimal points, as in '10.5'"),
        ("x;y\n10,5;1\n2;2\n", {"decimal": "point"}, "'10,5' has a decimal comma"),
        ("x,y\n1,1\n,2\n3,3\n", {"blank": "zero"}, "is for counts and catches"),
        ("x,y\n1,1\n-99,2\n", {"missing": ["-999,-99"]}, "repeat the option for each code"),
        ("x,y\n1,1\n2,2\n", {"ignore": ["x"]}, "drops column 'x', but another option asks for it"),
    ],
)
def test_an_option_that_is_not_honoured_is_refused(text, options, cause):
    with pytest.raises(InputError, match=cause):
        closed(text, **options)


@pytest.mark.parametrize(
    "options",
    [{"decimal": "comma"}, {"blank": "zero"}, {"missing": ["-999", "x,y"]}, {"sheets": ["Data"]}],
)
def test_an_option_with_nothing_to_act_on_is_harmless(options):
    values, account = closed("x,y\n1,1\n2,2\n", **options)
    assert (values.tolist(), account.warnings) == ([1, 2], [])


def test_a_column_that_is_named_again_is_warned_of():
    (warning,) = closed("x,y\n1,1\n2,2\n", columns=["v=y", "v=x"])[1].warnings
    assert "'v=y' is not used" in warning


def test_a_sheet_that_is_not_read_is_refused(tmp_path):
    book = openpyxl.Workbook()
    for title in ("One", "Two"):
        sheet = book.create_sheet(title)
        for row in (["x"], [1], [2]):
            sheet.append(row)
    book.save(stream := io.BytesIO())
    (tmp_path / "t.xlsx").write_bytes(stream.getvalue())
    options = TableOptions(sheets=["one", "two"])
    table = open_table(read_source(tmp_path / "t.xlsx", options), lambda _: False, options)
    with pytest.raises(InputError, match="--sheet 'one' would not be read"):
        close_tables([table])


def test_an_encoding_that_cannot_be_right_is_refused(tmp_path):
    (tmp_path / "t.csv").write_text("x,y\n1,2\n", "utf-8-sig")
    assert read_source(tmp_path / "t.csv", TableOptions(encoding="UTF8")).lines[0] == "x,y"
    with pytest.raises(InputError, match="marked as UTF-8, so it is not 'cp1251'"):
        read_source(tmp_path / "t.csv", TableOptions(encoding="cp1251"))
    with pytest.raises(InputError, match="unknown encoding 'russian'"):
        read_source({"x": [1]}, TableOptions(encoding="russian"))


@pytest.mark.parametrize(
    ("cells", "labels"),
    [
        ("Na Na Ka Ka", ["Na", "Na", "Ka", "Ka"]),
        ("Nan Nan North South", ["Nan", "Nan", "North", "South"]),
        ("NaN NaN North South", [None, None, "North", "South"]),
        ("NA NA North South", [None, None, "North", "South"]),
        ("n/a Stray North South", [None, None, "North", "South"]),
    ],
)
def test_a_name_is_told_from_a_missing_mark(cells, labels):
    table = opened("stock,x\n" + "".join(f"{cell},1\n" for cell in cells.split()), missing=["stray"])
    assert read_labels(table, 0, "stock") == labels
    assert (table.cells(0), table.warnings) == (tuple(cells.split()), [])


def test_a_bad_cell_costs_only_its_own_group():
    text = "stock,x,keep\ncod,1,y\nhake,2,y\nHake,oops,y\ncod,3,y\nling,-1,y\ncod,5,n\n"

    def read(table):
        return read_numbers(table, 1, "catch").tolist(), table

    values, table = read_sparing_groups(lambda: opened(text, where=["keep=y"]), "stock", read)
    assert (values, sorted(table.left_out), table.whole.lines) == ([1, 3], [3, 4, 6, 7], [2, 5, 7])
    assert np.array_equal(table.selecting[2], [True, True, False])
    assert [each.split(":")[0] for each in table.warnings] == ["'Hake' is not fitted", "'ling' is not fitted"]
    for by, where in ((None, []), ("stock", ["stock!=cod"])):
        with pytest.raises(InputError, match="line 4, column 'x': 'oops'"):
            read_sparing_groups(lambda where=where: opened(text, where=where), by, read)


def test_a_column_that_is_named_again_as_a_part_is_used():
    table = opened(TEXT, columns=["catch=landed", "catch=landed+a", "catch=landed+a+discards"])
    amounts(table, "landed+a+discards")
    assert close_tables([table])[0].warnings == []
