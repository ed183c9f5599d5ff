"""--where keeps the rows that it says, or is refused."""

import pytest

from fishcore.errors import InputError
from tests.tables.clean import EXAMPLES, answer, fit, opened, with_column

TEXT = """id,length,quality,size,date,class,age>2,depth (m)
1,9,good,<20,2021-05-31,20-22,yes,5
2,10,Poor,<20,2021-06-01 08:00,22-24,no,
3,10.5,,>=20,2021-06-02,24-26,yes,-999
4,100,poor,>=20,2022-01-01,26-28,no,7
"""


def kept(*where, text=TEXT, **options):
    return "".join(opened(text, where=where, **options).cells(0))


@pytest.mark.parametrize(
    ("where", "rows"),
    [
        (["quality=poor"], "24"),
        (["quality==poor"], "24"),
        *(([f"quality{sign}poor"], "13") for sign in ("!=", " != ", "<>", "=!", "≠")),
        (["quality!=poor", "quality!=good"], "3"),
        (["quality!=NA"], "124"),
        (["length<10"], "1"),
        *(([f"length{sign}10"], "12") for sign in ("<=", "=<", "≤")),
        (["length>10"], "34"),
        *(([f"length{sign}10"], "234") for sign in (">=", "=>", "≥")),
        (["length>-1"], "1234"),
        (["length>10,4"], "34"),
        (["length>=10", "LENGTH<100"], "23"),
        (["length=9", "length=100", "length>9"], "4"),
        (["length!=10.0", "quality!=poor"], "13"),
        (["size=<20"], "12"),
        (["size=>=20"], "34"),
        (["size!=<20"], "34"),
        (["age>2=yes"], "13"),
        (["date>=2021-06-01"], "234"),
        (["date<=2021-06-01"], "12"),
        (["date>2021-06"], "4"),
        (["class>=24"], "34"),
        (["class<24"], "12"),
    ],
)
def test_rows_kept(where, rows):
    assert kept(*where) == rows


@pytest.mark.parametrize(
    ("where", "cause"),
    [
        *(
            (f"quality{sign}poor", "write it as")
            for sign in ("~=", "^=", "/=", "!==", "===", "=~", "><", " ")
        ),
        ("!quality=poor", "write it as"),
        ("length<<10", "write it as"),
        ("length+=10", "no column"),
        ("length>", "write it as"),
        ("id+length>3", "a condition of its own"),
        ("2<length<30", "needs a number"),
        ("length>9 & length<30", "needs a number"),
        ("length>nan", "needs a number"),
        ("length>1,000", "could be 1000 or 1.000"),
        ("length>100", "no row has length > 100"),
        ("quality>3", "line 2, column 'quality': 'good' is not a number"),
        ("quality=fair", "no row has 'fair'"),
        ("class>23", "'22-24' is a class on both sides of 23"),
        ("length>2021-01-01", "'9' is not a date"),
        ("weight>3", "no column is headed 'weight'"),
    ],
)
def test_refused(where, cause):
    with pytest.raises(InputError, match=cause):
        kept(where)


def test_a_row_with_nothing_to_compare_is_named():
    table = opened(TEXT, where=["depth<6"], missing=["-999"])
    assert table.cells(0) == ("1",)
    assert table.warnings == [
        "t.csv, lines 3, 4: 2 rows left out, as column 'depth (m)' has no value to compare"
    ]
    assert table.left_out[5] == "--where keeps only depth (m) < 6"


def test_a_mistyped_value_is_not_dropped_in_silence():
    (warning,) = opened(TEXT, where=["quality!=por"]).warnings
    assert "no row has 'por'" in warning and "drops nothing" in warning


def test_decimal_commas():
    text = "id;length\n1;9,5\n2;10,5\n3;11\n"
    assert [kept(each, text=text) for each in ("length>10", "length=10.5", "length!=9,5")] == [
        "23",
        "2",
        "23",
    ]


def test_the_dropped_rows_stay_within_reach():
    table = opened(TEXT, where=["quality=poor", "length<50"])
    assert (table.cells(0), table.whole.cells(0)) == (("2",), ("1", "2", "3", "4"))
    passes = {table.headers[column]: rows.tolist() for column, rows in table.selecting.items()}
    assert passes == {"quality": [False, True, False, True], "length": [True, True, True, False]}


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_fit_is_that_of_the_rows_kept(run, name):
    header, *rows = EXAMPLES[name].rows
    marked = with_column([header, *rows], "quality", lambda row: "poor" if row < 2 else "good")
    expected = answer(fit(run, name, [header, *rows[2:]]))
    assert answer(fit(run, name, marked, "--where", "quality!=poor")) == pytest.approx(expected)
    assert expected != pytest.approx(answer(fit(run, name)))
