"""Tables as spreadsheets, consoles and people leave them are read as clean ones, or refused with a cause."""

import re

import pytest

from tests.tables.clean import EXAMPLES, answer, each_cell, fit, with_cell, workbook

COVERED, BASELINE = EXAMPLES["covered"].rows, EXAMPLES["baseline"].rows


def lines(rows, delimiter):
    return [delimiter.join(map(str, row)) for row in rows]


MEANS = [[], ["Summary"], ["stock", "mean Sr", "mean Ba"], ["East", 10.1, 10.2], ["West", 12, 12.1]]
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
    "a table of means below": ("baseline", BASELINE + MEANS),
}
REFUSED = {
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
