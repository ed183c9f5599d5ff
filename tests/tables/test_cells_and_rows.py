"""The table reader that the three `fit` commands share."""

import csv
import io

import numpy as np
import openpyxl
import pytest

from fishcore.errors import InputError
from fishcore.files.text import decode
from fishcore.reports.exports import csv_bytes
from fishcore.tables.cells.source import read_source
from fishcore.tables.columns.labels import read_labels
from fishcore.tables.columns.opening import open_table
from fishcore.tables.columns.roles import Assignment, Role, vocabulary
from fishcore.tables.columns.values import read_numbers, require_values
from fishcore.tables.options import TableOptions
from tests.support import FIXTURES, case_files

ROLES = {name: Role(name, [name], [name]) for name in ("length", "test")}
EXPECTED = {"length": [10.5, 12, 14], "test": [1, 0, 1234.5]}


def table_of(source, **options):
    source = decode(source.encode(), "t.csv") if isinstance(source, str) else source
    return open_table(source, vocabulary(ROLES), TableOptions(**options))


def read(source, decimal=None, **mapping):
    table = table_of(source, decimal=decimal)
    columns = Assignment(table, ROLES, mapping)
    values = {name: read_numbers(table, columns[name], name) for name in ROLES}
    for name, each in values.items():
        require_values(table, columns[name], np.isnan(each))
    return {name: each.tolist() for name, each in values.items()}


@pytest.mark.parametrize(
    "text",
    [
        "length,test\n10.5,1\n12,0\n14,1234.5\n",
        "Length (cm);TEST\n10,5;1\n12;0\n14;1.234,5\n",
        "length_cm\ttest\n10,5\t1\n12\t0\n14\t1 234,5\n",
        "length (cm)   test\n 10.5  1\n 12 0\n 14 1234.5",
        'Haul 12, 1988\n\n,\ntest,length\n1,10.5\n,\n0,12\n"1,234.5",14\n',
        '"length" "test"\n"1" 10.5 1\n"2" 12 0\n"3" 14 1234.5\n',
        '"","length","test"\n"1",10.5,1\n"2",12,0\n"3",14,1234.5\n',
        "sep=;\nlength;test\ncm;fish\n10.5;1\n12;0\n14;1234.5\nTotal;1235.5\n",
        "length,test\n-,-\n10.5,1\n12,0\n14,1234.5\n",
        "# a remark\nlength,test,note,\n10.5,1,torn net,\n12,0,,\n14,1234.5,,\n",
        "| length | test |\n|---|---|\n| 10.5 | 1 |\n| 12 | 0 |\n| 14 | 1234.5 |\n",
    ],
)
def test_layouts(text):
    assert read(text) == EXPECTED


def test_column_maps_a_header():
    assert read("lgth,n\n10.5,1\n12,0\n14,1234.5\n", length="LGTH", test="2") == EXPECTED


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("", "missing"),
        ("NA", "missing"),
        ("-1", "negative"),
        ("<5", "not a number"),
        ("1e999", "not a number"),
    ],
)
@pytest.mark.parametrize("row", [0, 1, 3])
def test_a_bad_value_is_named_wherever_it_is(cell, cause, row):
    rows = [f"{10 + index},{cell if index == row else 3}" for index in range(4)]
    with pytest.raises(InputError, match=f"t.csv, line {row + 2}, column 'test': .*{cause}"):
        read("\n".join(["length,test", *rows]))


def test_thousands_or_decimals_is_never_guessed():
    text = 'length,test\n10,"1,234"\n12,5\n'
    with pytest.raises(InputError, match="line 2.*--decimal"):
        read(text)
    assert (read(text, "point")["test"], read(text, "comma")["test"]) == ([1234, 5], [1.234, 5])


def test_names_in_another_code_page_are_doubted_until_it_is_named():
    data = "length,test,river\n1,2,Амур\n3,4,Анадырь\n".encode("cp1251")
    guessed, named = (table_of(decode(data, "t.csv", encoding)) for encoding in (None, "cp1251"))
    assert read_labels(guessed, 2, "river") != read_labels(named, 2, "river") == ["Амур", "Анадырь"]
    assert "--encoding" in guessed.warnings[0] and not named.warnings


def test_workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("Catch")
    for row in [
        ["Survey"],
        [],
        [None, "Length", "Test"],
        *([None, *pair] for pair in zip(*EXPECTED.values())),
    ]:
        sheet.append(row)
    book.save(tmp_path / "t.xlsx")
    assert read(read_source(str(tmp_path / "t.xlsx"), TableOptions(sheets=["catch"]))) == EXPECTED
    (tmp_path / "cut.xlsx").write_bytes((tmp_path / "t.xlsx").read_bytes()[:900])
    with pytest.raises(InputError, match="cut.xlsx: .*damaged"):
        read_source(str(tmp_path / "cut.xlsx"), TableOptions())


def test_text_in_a_csv_stays_text():
    written = csv_bytes([["=1+1", "@x", "a,b", -1.5, float("nan")]]).decode()
    assert list(csv.reader(io.StringIO(written))) == [["'=1+1", "'@x", "a,b", "-1.5", ""]]


def test_a_note_may_run_over_two_lines_in_any_column():
    table = table_of(case_files("tables/line-break-in-note")["stock.csv"].decode())
    assert table.cells(0)[2:5] == ("1998", "1999", "2000") and not table.warnings
    assert (table.cells(1)[3], table.cells(2)[3]) == ("strike in May port closed", "120522")


@pytest.mark.parametrize("rows", ['",20,1\n",21,2\n', '20,",1\n21,",2\n', '20,1,"\n21,2,"\n'])
def test_ditto_marks_do_not_swallow_a_row(rows):
    with pytest.raises(InputError, match="line 3: a quote runs on to line 4"):
        table_of(f"a,b,c\n1,2,3\n{rows}4,5,6\n")


@pytest.mark.parametrize("delimiter", ",;\t ")
def test_too_many_columns_names_the_limit(delimiter):
    rows = [[f"v{n}" for n in range(2001)], *[["1.5"] * 2001] * 3]
    with pytest.raises(InputError, match="line 1: more than the limit of 2,000 columns"):
        table_of("\n".join(map(delimiter.join, rows)))


def test_a_workbook_s_escaped_carriage_return_is_no_part_of_a_name():
    table = table_of(read_source(FIXTURES / "tables/workbook-escapes/baseline.xlsx", TableOptions()))
    assert set(read_labels(table, table.require("stock"), "stock")) == {"North", "South"}


def test_average_is_a_kind_of_year_only_on_rows_with_identifiers():
    flows = ["wet", "dry", "wet", "dry", "average"] * 2
    named = table_of("fish,flow,test\n" + "".join(f"F{n},{flow},{n}.5\n" for n, flow in enumerate(flows)))
    assert (len(named), named.warnings) == (10, [])
    unnamed = table_of("fish,flow,test\n" + "".join(f"F{n // 5},{flow},1\n" for n, flow in enumerate(flows)))
    assert list(unnamed.left_out) == [6, 11]
