"""Fortran input and output. The expected text follows the Fortran 77 standard and the published listings."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fishcore.errors import InputError
from fishcore.fortran import arithmetic
from fishcore.fortran.columns import Column, read_fields
from fishcore.fortran.fields import Dialect
from fishcore.fortran.formats import format_records
from fishcore.fortran.list_input import ListReader, parse_real

WITH_ZERO, BARE = Dialect(leading_zero=True, minus_zero=False), Dialect(leading_zero=False, minus_zero=False)


@pytest.mark.parametrize(
    ("specification", "values", "dialect", "text"),
    [
        ("I3,I3", [-12, 1000], BARE, "-12***"),
        ("F5.2,F5.2", [0.125, 0.375], WITH_ZERO, " 0.12 0.38"),
        ("F6.4", [-0.2235], WITH_ZERO, "-.2235"),
        ("F7.3", [2000.0], WITH_ZERO, "*******"),
        ("F7.3", [-1e-9], BARE, "   .000"),
        ("F7.3", [-1e-9], Dialect(leading_zero=False, minus_zero=True), "  -.000"),
        ("E14.6", [12.3456], WITH_ZERO, "  0.123456E+02"),
        ("E14.6", [9.9999999], BARE, "   .100000E+02"),
        ("E14.6", [1e-120], WITH_ZERO, "  0.100000-119"),
        ("E14.6,E14.6", [math.nan, -math.inf], BARE, "           NaN     -Infinity"),
        ("D15.8", [612216.7], BARE, "  .61221670D+06"),
        ("G10.5,G10.5", [147.54, 0.062136], BARE, "147.54    .62136E-01"),
        ("G10.5", [-2.0], BARE, "**********"),
        ("G9.3,TL9,'(',4X,')'", [0.0093], BARE, "(.930)-02"),
        ("A2,A6,3X", ["WEST", "ASIA"], BARE, "WE  ASIA"),
        ("'1',2(1X,I1)", [1, 2, 3], BARE, "1 1 2\n 3"),
        ("/'0IT''S'/", [], BARE, "\n0IT'S\n"),
    ],
)
def test_format(specification, values, dialect, text):
    assert format_records(specification, values, dialect) == text + "\n"


@given(st.floats(-1e90, 1e90).filter(lambda value: abs(value) > 1e-90))
def test_exponent_field_rounds_like_c(value):
    assert float(format_records("E14.6", [value], BARE)) == float(f"{value:.5e}")


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_any_number_reads_back(value):
    assert parse_real(repr(value).replace("e", "D")) == value


def test_list_input_runs_on_and_drops_the_rest_of_its_last_line():
    reader = ListReader("f", ["'it''s, ok' 2*1D-1,", "", " .5+1 ignored", '"next"']).begin()
    assert [reader.text("a"), *(reader.real("a") for _ in range(3))] == ["it's, ok", 0.1, 0.1, 5.0]
    assert reader.begin().text("a") == "next"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("  x", "f, line 1, column 3: expected a count, found 'x'"),
        ("1.5", "a whole number"),
        ("99999999999*1", "repeat count"),
        ("'open", "never closed"),
        ("", "line 2: the input ends before a count"),
    ],
)
def test_list_input_errors(line, message):
    with pytest.raises(InputError, match=message):
        ListReader("f", [line]).begin().integer("a count")


@pytest.mark.parametrize(
    ("line", "values"),
    [
        ("xx  1 2.2000000", [12.0, 2.0]),
        ("xx2.91E6-6800-3", [2.91e6, -6.8e-6]),
        ("xx5,1.5", [5.0, 1.5]),
        ("xx", [0.0, 0.0]),
        ("xx  1x", None),
    ],
)
def test_fixed_columns(line, values):
    layout = Column("skipped", 2, "X"), Column("first", 6), Column("second", 13, implied_decimals=6)
    assert read_fields(line, layout) == values


def test_arithmetic_does_not_trap():
    assert arithmetic.single(0.1) == 13421773 / 2**27
    assert arithmetic.single(1e39) == arithmetic.exp(710) == arithmetic.divide(-1.0, -0.0) == math.inf
    assert arithmetic.log(0.0) == -math.inf
    assert all(
        map(math.isnan, [arithmetic.power(-1.0, 0.5), arithmetic.sqrt(-1.0), arithmetic.divide(0.0, 0.0)])
    )
