"""Other forms of a clean table give its answer, and the shared options do what they say."""

import io
import re
import zipfile

import openpyxl
import pytest

from tests.support import csv_rows
from tests.tables.clean import BASELINE, EXAMPLES, MIXTURE, answer, as_csv, fit, with_cell, with_column

COVERED, GILLNET, PRODUCTION = (EXAMPLES[name].rows for name in ("covered", "gillnet", "production"))
each_example = pytest.mark.parametrize("name", EXAMPLES)


def headed(rows, *headers):
    return [*(header.split(",") for header in headers), *rows[1:]]


def workbook(rows, merges=(), hidden=()):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append([float(c) if re.fullmatch(r"[\d.]+", str(c)) else c or None for c in row])
    for cells in merges:
        book.active.merge_cells(cells)
    for row in hidden:
        book.active.row_dimensions[row].hidden = True
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def by_gear(labels=("codend", "cover")):
    rows = [
        [h, gear, length, row[i], row[2 + i]]
        for h, length, *row in COVERED[1:]
        for i, gear in enumerate(labels)
    ]
    return [["haul", "gear", "length", "count", "q"], *rows]


FACTORS = [[*row[:4], 1 / row[4], 1 / row[5]] for row in COVERED[1:]]
CPUE = [[year, catch, catch / effort] for year, catch, effort in PRODUCTION[1:]]
SAME = {
    "sf above 1": ("covered", [["haul", "length", "codend", "cover", "sf_codend", "sf_cover"], *FACTORS]),
    "short names": ("covered", [["Tow No", "Length", "codend", "cover", "cod_rf", "cov_rf"], *FACTORS]),
    "groups over names": (
        "covered",
        headed(COVERED, ",,Codend,Cover,Codend,Cover", "Haul,Length,n,n,fraction,fraction"),
    ),
    "a row a gear": ("covered", by_gear()),
    "named gears": ("covered", by_gear(["T90", "bag"]), "--column", "codend=T90", "--column", "cover=bag"),
    "merged hauls": ("covered", workbook(COVERED, ["A2:A9", "A10:A17", "E2:E9"], hidden=[4])),
    "sizes under a name": ("gillnet", headed(GILLNET, "Length,Mesh size,,", ",40,50,60")),
    "R's names": ("gillnet", headed(GILLNET, "Length..cm.,X40,X50,X60")),
    "classes": ("gillnet", [GILLNET[0], *([f"{row[0] - 1}-{row[0] + 1}", *row[1:]] for row in GILLNET[1:])]),
    "a column that is no mesh": ("gillnet", with_column(GILLNET, "Temp at 10 m", lambda row: 8.5)),
    "a row a mesh": (
        "gillnet",
        [
            ["mesh", "length", "n"],
            *([f"{m} mm", row[0], n] for row in GILLNET[1:] for m, n in zip((40, 50, 60), row[1:])),
        ],
    ),
    "units": ("production", headed(PRODUCTION, "Year,Catch,Effort", ",t/yr,1000 hooks")),
    "seasons": (
        "production",
        [PRODUCTION[0], *([f"{y}/{(y + 1) % 100:02}", *r] for y, *r in PRODUCTION[1:])],
    ),
    "a textbook's": ("production", headed(PRODUCTION, "year,Y,f")),
    "CMSY's": ("production", with_column([["yr", "ct", "bt"], *CPUE], "Stock", lambda row: "cod-2532", 0)),
    "SPiCT's": (
        "production",
        [["timeC", "obsC", "timeI", "obsI"], *([*a[:2], b[0] + 0.5, b[2]] for a, b in zip(CPUE, CPUE[::-1]))],
    ),
    "a rate under Catch": ("production", [["Year", "Landings", "Catch..kg.trip."], *CPUE]),
    "an SE beside the index": (
        "production",
        with_column([["year", "catch", "index"], *CPUE], "index SE", abs, 2),
    ),
    "a CPUE in other units": ("production", with_column(PRODUCTION, "cpue", lambda row: 1000 * CPUE[row][2])),
    "stations and numbers": (
        "baseline",
        with_column(with_column(BASELINE, "Station", lambda row: row // 5), "fishno", lambda row: row),
    ),
    "merged stocks": ("baseline", workbook(BASELINE, ["A2:A16", "A17:A31"])),
    "a stock called SE": ("baseline", as_csv(BASELINE).replace("East", "SE").replace("West", "N")),
    "R's ratios": ("mixture", headed(MIXTURE, "id,Sr.Ca,Ba.Ca")),
    "every name with #": ("mixture", as_csv(MIXTURE).replace("M", "#M")),
}


@pytest.mark.parametrize("form", SAME)
def test_the_same_answer_without_a_word(run, form):
    name, table, *options = SAME[form]
    result, clean = fit(run, name, table, *options), fit(run, name)
    assert answer(result) == pytest.approx(answer(clean), rel=1e-7)
    assert len(result.json["warnings"]) == len(clean.json["warnings"]), result.err


@each_example
def test_the_account(run, name):
    header, *rows = EXAMPLES[name].rows
    table = with_column([header, *rows, ["Total", *rows[0][1:]]], "notes", lambda row: "")
    (account,) = (each for each in fit(run, name, table).json["inputs"] if each["file"] == "t.csv")
    assert {*account["columns"], *account["unused_columns"]} == {*header, "notes"}
    assert account["rows_used"] == len(rows)
    assert account["rows_left_out"] == [{"line": len(rows) + 2, "reason": "'Total' marks a summary"}]
    summary = run(*EXAMPLES[name].command).out
    assert all(each in summary.split("Input t.csv")[1] for each in table[0])


@each_example
def test_where_keeps_rows_and_lists_the_rest(run, name):
    header, *rows = EXAMPLES[name].rows
    junk = [["x"] * len(header)] * 2
    table = with_column(
        [header, *rows, *junk, rows[0]], "area", lambda row: 1 + row // len(rows) + (row == 0) * 2
    )
    result = fit(run, name, table, "--where", "area=1.0", "--where", "area=3")
    assert answer(result) == pytest.approx(answer(fit(run, name)))
    assert [len(each["rows_left_out"]) for each in result.json["inputs"] if each["file"] == "t.csv"] == [3]
    assert "which holds '3', '1', '2'" in fit(run, name, table, "--where", "area=4").err
    for option in (["--where", "zone=1"], ["--ignore", "zone"]):
        assert "no column is headed 'zone'" in fit(run, name, table, *option).err


@each_example
@pytest.mark.parametrize("code", ["-999", "nodata"])
def test_a_missing_code_leaves_its_row_out(run, name, code):
    rows = EXAMPLES[name].rows
    damaged = with_cell(rows, 1, 2, code)
    if code == "nodata" or name not in ("baseline", "mixture"):  # a measurement may be negative
        assert f"--missing {code}" in fit(run, name, damaged).err
    result = fit(run, name, damaged, "--missing", code)
    assert answer(result) == pytest.approx(answer(fit(run, name, [rows[0], *rows[2:]])))
    assert [row["line"] for each in result.json["inputs"] for row in each["rows_left_out"]] == [2]


@pytest.mark.parametrize(("name", "column"), [("covered", 2), ("gillnet", 3), ("production", 1)])
def test_blank_zero(run, name, column):
    rows = EXAMPLES[name].rows
    blank, zero = (with_cell(rows, 3, column, text) for text in ("-", "0"))
    error = fit(run, name, blank).err
    assert re.search("line 4.*--blank zero", error) and ("--blank unfished" in error) == (name == "gillnet")
    assert answer(fit(run, name, blank, "--blank", "zero")) == answer(fit(run, name, zero))


@pytest.mark.parametrize(
    ("name", "table", "message"),
    [
        (
            "covered",
            workbook(with_cell(COVERED, 3, 2, "=1+1")),
            "row 4, column 'codend'.*formula with no saved",
        ),
        ("covered", workbook([*COVERED, ["=1"] * 6]), "row 34.*formula with no saved"),
        (
            "baseline",
            workbook(with_column([row[:2] for row in BASELINE], "BaCa", lambda row: "=B2")),
            "column 'BaCa'.*formula",
        ),
        ("covered", workbook(with_cell(COVERED, 3, 0, "#NAME?")), "row 4, column 'haul'.*Excel error"),
        ("baseline", with_cell(BASELINE, 3, 0, "#NV"), "line 4, column 'stock'.*Excel error"),
        ("covered", workbook(COVERED, ["C2:C3"]), "row 3, column 'codend'.*merged"),
        ("covered", headed(COVERED, "haul,a,b,c,d,e"), "--column test=HEADER"),
        (
            "production",
            headed(PRODUCTION, "p,q,r"),
            "--column year=HEADER --column catch=HEADER --column cpue=",
        ),
        (
            "production",
            as_csv(PRODUCTION).replace(",30\n", ',30,"\n').replace(",60\n", ',60,"\n'),
            "quote runs on",
        ),
        ("production", "year,catch,effort\n" + "1990,22.5,31.5\n" * 30_000, "limit of 10,000 years"),
    ],
    ids=lambda each: each if isinstance(each, str) and len(each) < 40 else "",
)
def test_refusals(run, name, table, message):
    result = fit(run, name, table)
    assert result.status == 2 and re.search(message, result.err), result.err


def test_a_strict_workbook_is_refused_by_name(run):
    source, stream = zipfile.ZipFile(io.BytesIO(workbook(COVERED))), io.BytesIO()
    with zipfile.ZipFile(stream, "w") as strict:
        for part in source.namelist():
            data = source.read(part).replace(b"schemas.openxmlformats.org/", b"purl.oclc.org/ooxml/")
            data = data if part.startswith("xl/") and "_rels" not in part else source.read(part)
            strict.writestr(part, data)
    assert "Strict Open XML" in fit(run, "covered", stream.getvalue()).err


@pytest.mark.parametrize(
    ("names", "encoding"), [(("秋田", "宮城"), "cp932"), (("Tromsø", "Umeå"), "mac_roman")]
)
def test_a_doubtful_code_page_is_named(run, names, encoding):
    text = as_csv(BASELINE).replace("East", names[0]).replace("West", names[1])
    assert "--encoding" in fit(run, "baseline", text.encode(encoding)).err
    assert fit(run, "baseline", text.encode(encoding), "--encoding", encoding).json["stocks"] == [*names]


def test_western_names_raise_no_doubt(run):
    text = as_csv(BASELINE).replace("East", "Tromsø").replace("West", "Ålesund")
    assert "--encoding" not in fit(run, "baseline", text.encode("cp1252")).err


def test_an_index_file_is_joined_by_year(run):
    files = {
        "c.csv": as_csv([row[:2] for row in PRODUCTION]),
        "i.csv": as_csv(
            [["Year", "JPN_LL", "CV"], [1980, 12, 0.1], *([y, u, 0.1] for y, _, u in CPUE[::-1])]
        ),
    }
    result = run("prodfit", "fit", "c.csv", "i.csv", "--m", 2, "--json", files=files)
    assert answer(result) == pytest.approx(answer(fit(run, "production")))
    assert "i.csv, line 2: left out" in result.err and result.json["inputs"][1]["unused_columns"] == ["CV"]


def test_unknown_fish_in_the_baseline_s_table(run):
    table = [*BASELINE, *(["Unknown", *row[1:]] for row in MIXTURE[1:])]
    arguments, files = ("hisea", "fit", "all.csv", "--json"), {"all.csv": as_csv(table)}
    assert "--unknown Unknown" in run(*arguments, files=files).err
    assert answer(run(*arguments, "--unknown", "unknown")) == answer(fit(run, "baseline"))


def test_a_table_is_not_fitted_against_itself_in_silence(run):
    assert "against itself" in fit(run, "mixture", BASELINE).err


def test_stocks_from_the_names_of_the_fish(run):
    table = [
        ["otolith", *BASELINE[0][1:]],
        *([f"{n}{s[0]}", *row] for n, (s, *row) in enumerate(BASELINE[1:])),
    ]
    assert "--stock otolith takes them" in fit(run, "baseline", table).err
    assert answer(fit(run, "baseline", table, "--stock", "otolith")) == answer(fit(run, "baseline"))


def test_a_block_of_rows_for_each_gear(run):
    hauls = [COVERED[first : first + 8] for first in (1, 9, 17, 25)]
    blocks = [[rows[0][1], *(row[gear] for row in rows)] for gear in (2, 3) for rows in zip(*hauls)]
    assert "--column test=top --column control=bottom" in fit(run, "covered", blocks).err
    result = fit(run, "covered", blocks, "--column", "codend=top", "--column", "cover=bottom")
    assert answer(result) == pytest.approx(answer(fit(run, "covered", [row[:4] for row in COVERED])))


@pytest.mark.parametrize(("header", "position"), [("haul", 1), ("PairID", -1)])
def test_the_csv_keeps_its_columns_in_place(run, header, position):
    assert fit(run, "covered", with_cell(COVERED, 0, 0, header), "--csv", "out.csv").status == 0
    columns = list(csv_rows("out.csv")[0])
    assert columns.index("haul") == (1 if position == 1 else columns.index("fit") + 1)
