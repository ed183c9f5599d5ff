"""Each remedy that the shared reader gives is followed, and gives the clean table's answer."""

import pytest

import hisea
from tests.support import case_files
from tests.tables.clean import EXAMPLES, answer, as_csv, fit, followed, with_cell, with_column

COVERED, GILLNET, PRODUCTION, BASELINE = (
    EXAMPLES[name].rows for name in ("covered", "gillnet", "production", "baseline")
)
AWKWARD = ["-999", "not counted", "#N/A", "it's $x", "n%a%", 'a" gap', "a,b"]


def without(rows, row):
    return [*rows[:row], *rows[row + 1 :]]


@pytest.mark.parametrize("code", [*AWKWARD, "NA", "n.d."])
def test_a_code_for_no_value(run, follow, code):
    result = followed(follow, "covered", with_cell(COVERED, 3, 2, code), says="line 4", choose="--missing")
    assert answer(result) == pytest.approx(answer(fit(run, "covered", without(COVERED, 3))))


def test_a_blank_count(run, follow):
    result = followed(follow, "covered", with_cell(COVERED, 3, 2, ""), says="line 4")
    assert answer(result) == pytest.approx(answer(fit(run, "covered", with_cell(COVERED, 3, 2, 0))))


def test_a_mesh_that_was_not_fished(run, follow):
    blank = [[*row[:3], ""] for row in GILLNET[1:]]
    blank[0][3] = "NA"
    rows = with_column([GILLNET[0], *GILLNET[1:], *blank], "haul", lambda row: 1 + row // len(blank))
    result = followed(follow, "gillnet", rows, says="is missing", choose="unfished")
    assert answer(result) == pytest.approx(answer(fit(run, "gillnet")), rel=0.05)
    assert result.json["inputs"][0]["rows_used"] == len(rows) - 1


@pytest.mark.parametrize(("mark", "value"), [("point", 1234), ("comma", 1.234)])
def test_thousands_or_decimals(run, follow, mark, value):
    whole = [PRODUCTION[0], *([year, round(catch), effort] for year, catch, effort in PRODUCTION[1:])]
    result = followed(follow, "production", with_cell(whole, 5, 1, "1,234"), says="thousands", choose=mark)
    assert answer(result) == answer(fit(run, "production", with_cell(whole, 5, 1, value)))


def test_na_that_marks_a_missing_stock(run, follow):
    coded = [[{"East": "EA", "West": "WE"}.get(row[0], row[0]), *row[1:]] for row in BASELINE]
    extra = [["NA", 9 + n, 11 - n * n] for n in range(3)]
    result = followed(follow, "baseline", coded + extra, says="'NA' was read as a name", choose="--missing")
    assert answer(result) == pytest.approx(answer(fit(run, "baseline")))


@pytest.mark.parametrize("header", ["length (cm)", "Length, cm", "length $cm", "length"])
def test_a_choice_between_two_columns(run, follow, header):
    rows = with_column(with_cell(COVERED, 0, 1, header), header, lambda row: 200 + 30 * (row % 8))
    assert answer(followed(follow, "covered", rows, says="could be column")) == answer(fit(run, "covered"))


def test_numbers_without_a_header(run, follow):
    result = followed(follow, "covered", with_column(COVERED, "", lambda row: row * 7 % 5), says="no header")
    assert answer(result) == answer(fit(run, "covered"))


def test_a_sheet_of_notes_before_the_data(run, follow):
    files = case_files("tables/notes-sheet-first")
    result = follow("prodfit", "fit", "stock.xlsx", "--json", says="other sheets are", files=files)
    assert result.json["inputs"][0]["rows_used"] > 10


def two_species(names):
    """The second has its lengths 10 cm longer."""
    longer = [[haul, length + 10, *rest] for haul, length, *rest in COVERED[1:]]
    return with_column([*COVERED, *longer], "zq x", lambda row: names[row // len(longer)])


@pytest.mark.parametrize("name", ["cod", "7", "Gadus morhua", "<20", "a=b", "it's $5"])
def test_keeping_one_group(run, follow, name):
    result = followed(
        follow, "covered", two_species([name, "8"]), says="'zq x' is not used", choose="--where"
    )
    assert answer(result) == pytest.approx(answer(fit(run, "covered")))


def test_fitting_each_group(run, follow):
    result = followed(follow, "covered", as_csv(two_species("ab")), says="'zq x' is not used", choose="--by")
    l50 = answer(fit(run, "covered"))[0]
    assert [each["values"]["l50"] for each in result.json["fits"]] == pytest.approx([l50, l50 + 10])


def test_a_second_column_that_could_hold_the_lengths(run, follow):
    longer = [COVERED[0], *([haul, length * 1.1, *rest] for haul, length, *rest in COVERED[1:])]
    rows = with_column(longer, "fork length", lambda row: COVERED[1 + row][1])
    result = followed(follow, "covered", rows, says="it too could hold the lengths", choose="--column")
    assert answer(result) == answer(fit(run, "covered"))


def test_a_row_of_means_in_a_data_frame(follow_in_python):
    def frame(rows):
        return {header: cells for header, *cells in zip(*rows)}

    rows = [*BASELINE, ["Mean", 11.0, 11.2], ["Mean", 10.5, 11.1], ["Mean", 11.4, 10.3]]
    result = follow_in_python(hisea.run.baseline, frame(rows), says="'Mean' was read as data")
    assert result.to_dict()["means"] == hisea.run.baseline(frame(BASELINE)).to_dict()["means"]
