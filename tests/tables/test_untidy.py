"""Tables as spreadsheets, consoles and people leave them are read as clean ones, or refused with a cause."""

import re
import statistics

import numpy as np
import pytest

from fishcore.tables.numbers import parse
from tests.tables.clean import EXAMPLES, answer, as_csv, each_cell, fit, opened, with_cell, workbook

COVERED, BASELINE = EXAMPLES["covered"].rows, EXAMPLES["baseline"].rows


def lines(rows, delimiter):
    return [delimiter.join(map(str, row)) for row in rows]


MEANS = [[], ["Summary"], ["stock", "mean Sr", "mean Ba"], ["East", 10.1, 10.2], ["West", 12, 12.1]]
ARABIC = str.maketrans("0123456789.", "٠١٢٣٤٥٦٧٨٩٫")
SAME = {
    "a unit in each cell": ("covered", each_cell(COVERED, 1, "{} cm".format)),
    "classes from cut()": ("covered", each_cell(COVERED, 1, lambda each: f"({each - 1.5},{each + 1.5}]")),
    "guarded for Excel": ("covered", "\n".join(lines(each_cell(COVERED, 1, '="{}"'.format), ","))),
    "whole lines in quotes": ("covered", [[line] for line in lines(COVERED, ",")]),
    "whole lines in a sheet": ("covered", workbook(Data=[[line] for line in lines(COVERED, ";")])),
    "printed by pandas": (
        "covered",
        "\n".join(lines([COVERED[0], *([n, *row] for n, row in enumerate(COVERED[1:]))], " ")),
    ),
    "aligned names": ("baseline", "\n".join(lines(each_cell(BASELINE, 0, "{} Bay".format), "   "))),
    "header again in capitals": ("baseline", [*BASELINE[:9], [*map(str.upper, BASELINE[0])], *BASELINE[9:]]),
    "Japanese classes": ("covered", each_cell(COVERED, 1, lambda each: f"{each - 1}～{each + 1}")),
    "a unit after a decimal comma": ("covered", each_cell(COVERED, 1, "{},0 cm".format)),
    "Arabic digits": ("baseline", each_cell(BASELINE, 1, lambda each: "\u200f" + each.translate(ARABIC))),
    "a table of means below": ("baseline", BASELINE + MEANS),
}
REFUSED = {
    "'9 [(]p[)]' is not a number; write the number alone": ("covered", with_cell(COVERED, 8, 2, "9 (p)")),
    "a web page or an XML file; save it as": ("covered", "<html><table><tr><td>1</td></tr></table></html>"),
    "Column 'catch' holds text, such as 'x": (
        "production",
        each_cell(EXAMPLES["production"].rows, 1, "x{}".format),
    ),
    "line 10: the header comes again here, in another order": (
        "baseline",
        [*BASELINE[:9], ["stock", "BaCa", "SrCa"], *BASELINE[9:]],
    ),
    "line 3, column 'haul': '\"' is a ditto mark": ("covered", with_cell(COVERED, 2, 0, '"')),
    "'41[+]' is not a number; write the number alone": ("covered", with_cell(COVERED, 8, 1, "41+")),
    "line 2, .*'20 cm' is not a number": (
        "covered",
        with_cell(each_cell(COVERED, 1, "{} cm".format), 2, 1, "230 mm"),
    ),
}


@pytest.mark.parametrize("form", SAME)
def test_read_as_the_clean_table(run, form):
    name, table = SAME[form]
    result = fit(run, name, table)
    assert answer(result) == pytest.approx(answer(fit(run, name)))
    assert ("lines 33, 34, 35, 36: 4 rows left out" in result.err) == (form == "a table of means below")


@pytest.mark.parametrize("cause", REFUSED)
def test_refused(run, cause):
    result = fit(run, *REFUSED[cause])
    assert result.status == 2 and re.search(cause, result.err) and "--missing" not in result.err, result.err


@pytest.mark.parametrize(
    "cell", ["12,34,567", "1\u2009234\u2009567", "1’234’567", "１２３４５６７", "१२३४५६७"]
)
def test_numbers_as_each_country_writes_them(cell):
    assert parse(cell, "point") == 1234567


def closed_by(name, label, *statistics):
    rows = EXAMPLES[name].rows
    columns = [[float(row[column]) for row in rows[1:]] for column in range(1, len(rows[0]))]
    return [*rows, *([label, *(f"{each(column):.3f}" for column in columns)] for each in statistics)]


@pytest.mark.parametrize(
    ("name", "label", "summaries", "said"),
    [
        ("gillnet", "Итого", [sum], ["totals"]),
        ("production", "", [sum, statistics.mean], ["totals", "means"]),
        ("mixture", "Media", [statistics.mean, statistics.stdev], ["means", "standard deviations"]),
        ("baseline", "Keskiarvo", [statistics.mean, max], ["means", "greatest values"]),
    ],
)
def test_a_summary_is_known_by_its_values(run, name, label, summaries, said):
    result = fit(run, name, closed_by(name, label, *summaries))
    assert answer(result) == answer(fit(run, name))
    assert re.findall("it holds the (.*) of the rows above", result.err) == said


@pytest.mark.parametrize("decimals", [0, 1, 2])
def test_a_last_fish_near_the_mean_is_a_fish(decimals):
    rng = np.random.default_rng(decimals)
    for _ in range(100):
        fish = rng.normal(10, 1, (8, 2)).round(decimals)
        fish[-1] = fish[:-1].mean(axis=0) + (decimals == 2) * 0.02
        rows = [[f"F{n}", *(f"{each:.{decimals}f}" for each in row)] for n, row in enumerate(fish)]
        assert len(opened(as_csv([["id", "a", "b"], *rows]))) == 8
