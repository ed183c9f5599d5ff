"""How two listings are aligned and compared."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fishcore.archive.aligning import differing_lines
from fishcore.archive.compare import DIFFERENT, IDENTICAL, RESPACED, compare, numbers_in
from fishcore.archive.published import unmatched

ROWS = [f"{year} {year * 7 % 13}.5 {year % 5}" for year in range(1, 2001)]


@pytest.mark.parametrize(
    ("kept", "ours", "verdict", "details"),
    [
        (["EXECUTION DATE 1988"], ["EXECUTION DATE 2001"], IDENTICAL, []),
        (["Q....  .50"], ["Q.... 0.5E+00"], RESPACED, []),
        (["A 1", "2"], ["A 1 2"], RESPACED, []),
        (["1.5"], ["", "1.6"], DIFFERENT, ["line 1: kept 1.5, rerun 1.6 (its line 2)"]),
        (["1"], ["1", "2"], DIFFERENT, ["line 2 of the rerun is missing: '2'"]),
        (["1", "2"], ["1"], DIFFERENT, ["line 2 is extra, and not in the rerun: '2'"]),
        (["A 1"], ["B 1"], DIFFERENT, ["line 1: kept 'A 1', rerun 'B 1'"]),
        (
            ["1 2 3", "7 8 0"],
            ["1 2 3", "4 5 6", "7 8 9"],
            DIFFERENT,
            ["line 2 of the rerun is missing: '4 5 6'", "line 2: kept 0, rerun 9 (its line 3)"],
        ),
    ],
)
def test_compare(kept, ours, verdict, details):
    found = compare(kept, ours)
    assert (found.verdict, list(found.details)) == (verdict, details)


@pytest.mark.parametrize(
    ("gaps", "details"),
    [
        ([(10, 11), (1500, 1501)], ["line 11 of the rerun is", "line 1501 of the rerun is"]),
        ([(100, 1200)], ["lines 101 to 1200 of the rerun are"]),
        ([(5, 6), (700, 2000)], ["line 6 of the rerun is", "lines 701 to 2000 of the rerun are"]),
        ([(100, 900), (1500, 1501)], ["lines 101 to 900 of the rerun are", "line 1501 of the rerun is"]),
    ],
)
def test_each_gap_in_a_long_listing_is_reported_once(gaps, details):
    kept = [row for index, row in enumerate(ROWS) if not any(start <= index < end for start, end in gaps)]
    assert [each.split(" missing")[0] for each in compare(kept, ROWS).details] == details


def test_a_lost_line_of_a_listing_that_has_lost_its_carriage_control():
    ours = ["1TITLE", "0 1.5", "0 2.5", "0 3.5"]
    found = compare([" TITLE", "  1.5", "  3.5"], ours, carriage_control=True)
    assert found.details == ["line 3 of the rerun is missing: '2.5'"]


def test_a_listing_that_differs_throughout_is_cut_short():
    details = compare([row + "1" for row in ROWS], ROWS).details
    assert (len(details), details[0], details[-1][:8]) == (21, "line 1: kept 11, rerun 1", "and more")


@given(*[st.lists(st.tuples(st.integers(0, 3)), max_size=12)] * 2)
def test_the_lines_that_are_not_reported_are_equal(old, new):
    parts = [*differing_lines(old, new)]
    rests = [
        [line for index, line in enumerate(lines) if not any(index in part[side] for part in parts)]
        for side, lines in enumerate([old, new])
    ]
    assert rests[0] == rests[1]


def test_published_numbers_must_come_in_order():
    published, ours = ([*numbers_in([line])] for line in ("1 2 3 4", "4 1 9 2 3"))
    assert [each.text for each in unmatched(published, ours)] == ["4"]
