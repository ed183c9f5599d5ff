"""Whatever is done to a clean table, the answer stays the same or a message names the change."""

import re
import shlex

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.tables.clean import EXAMPLES, MIXED_MEANS, answer, fit, with_cell, with_column

each_example = pytest.mark.parametrize("name", EXAMPLES)
positions = st.integers(0, 1000)

HARMLESS_COLUMNS = {
    "date": lambda row: f"2021-06-{1 + row // 4:02}",
    "Sample ID": lambda row: 1000 + row,
    "notes": lambda row: ["", "", "total loss of gear", "", "ok, 2 damaged"][row % 5],
    "observer": lambda row: ["AB", "CD"][row % 2],
    "species": lambda row: "cod",
    "latitude": lambda row: 60.25 + row // 8,
    "": lambda row: "",
}
HARMLESS_TOPS = [
    [["Survey of 1988, 155 mm"]],
    [["# saved 2021-06-01"], []],
    [["Vessel:", "Anna"], ["Trip:", "12"]],
]
HARMLESS_ENDS = [[["Source: our own survey of 2021"]], [[], ["# end of 3 hauls"]], [["-----"]]]
DAMAGE = ["", "NA", "x", "#NAME?", "#NV", "#DIV/0!", "1..2", "12a", "?", "-", "Total", "#5"]
ODD_ROWS = ["Total", "Mean", "Haul 2 total", "# 25", "#25.5", "Second gear follows here"]


def names_line(result, line):
    return any(str(line) in re.findall(r"\d+", each) for each in re.findall(r"lines? [\d, ]+", result.err))


def is_unchanged(run, name, result):
    return result.status == 0 and answer(result) == pytest.approx(answer(fit(run, name)), rel=1e-9)


@each_example
@given(
    headers=st.sets(st.sampled_from(sorted(HARMLESS_COLUMNS)), max_size=3),
    position=positions,
    top=st.sampled_from([[], *HARMLESS_TOPS]),
    end=st.sampled_from([[], *HARMLESS_ENDS]),
    spell=st.sampled_from([str, str.upper, str.title, " {} ".format]),
)
def test_titles_notes_dates_and_identifiers_change_nothing(run, name, headers, position, top, end, spell):
    header, *rows = EXAMPLES[name].rows
    rows = [[*map(spell, header)], *rows]
    for each in sorted(headers):
        rows = with_column(rows, each, HARMLESS_COLUMNS[each], position % (len(rows[0]) + 1))
    result, clean = fit(run, name, [*top, *rows, *end]), fit(run, name)
    assert is_unchanged(run, name, result), result.err
    assert len(result.json["warnings"]) == len(clean.json["warnings"]), result.err
    (account,) = (each for each in result.json["inputs"] if each["file"] == "t.csv")
    assert headers - {""} <= set(account["unused_columns"])
    assert (account["rows_used"], account["rows_left_out"]) == (len(rows) - 1, [])


@each_example
@given(row=positions, column=positions, text=st.sampled_from(DAMAGE))
def test_a_damaged_cell_is_named(run, name, row, column, text):
    rows = EXAMPLES[name].rows
    row, column = 1 + row % (len(rows) - 1), column % len(rows[0])
    result = fit(run, name, with_cell(rows, row, column, text))
    names_year = name == "production" and str(rows[row][0]) in result.err
    assert names_line(result, row + 1) or names_year or is_unchanged(run, name, result), result.err


@each_example
@given(row=positions, label=st.sampled_from(ODD_ROWS))
def test_a_row_that_is_not_data_is_named(run, name, row, label):
    rows = EXAMPLES[name].rows
    row = 2 + row % (len(rows) - 2)  # just below the header, a remark is as harmless as a unit
    odd = [label] if label.endswith("here") else [label, *rows[row][1:]]
    result = fit(run, name, [*rows[:row], odd, *rows[row:]])
    assert names_line(result, row + 1), result.err
    assert label == "#25.5" or is_unchanged(run, name, result)


@each_example
@given(column=positions, header=st.sampled_from(["", "zzz", "Var 7", "sub"]))
def test_a_renamed_column_is_named(run, name, column, header):
    rows = EXAMPLES[name].rows
    column %= len(rows[0])
    result = fit(run, name, with_cell(rows, 0, column, header))
    is_named = re.search(rf"'{header}'|\b{rows[0][column]}\b|column {column + 1}\b", result.err)
    assert is_named or is_unchanged(run, name, result), result.err


@pytest.mark.parametrize(
    ("name", "header", "cell"),
    [
        ("covered", "Subsample factor", lambda row: 1 + row // 8),
        ("covered", "fork length", lambda row: 19 + row % 8),
        ("covered", "", lambda row: row % 5),
        ("gillnet", "large", lambda row: row // 3),
        ("production", "cpue", lambda row: 5 + row % 3),
        ("production", "landings", lambda row: 100 + row),
        ("production", "area", lambda row: ["north", "south"][row // 6]),
        ("baseline", "MnCa", lambda row: "trace" if row % 4 else 0.5 + row),
        ("mixture", "gear", lambda row: "trawl" if MIXED_MEANS[row] else "seine"),
        ("mixture", "", lambda row: row % 5),
    ],
)
def test_an_unused_column_that_could_matter_is_named_until_it_is_ignored(run, name, header, cell):
    rows = with_column(EXAMPLES[name].rows, header, cell)
    result = fit(run, name, rows)
    assert re.search(rf"column {repr(header) if header else len(rows[0])} is not used", result.err), (
        result.err
    )
    (remedy,) = re.findall(r"(--ignore .*) silences", result.err)
    ignored, clean = fit(run, name, rows, *shlex.split(remedy)), fit(run, name)
    assert ignored.err.replace(f" {remedy}", "") == clean.err  # a printed command repeats the option
