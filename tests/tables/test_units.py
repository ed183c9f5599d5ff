"""The units in a user's headings reach the account."""

import pytest

from fishcore.tables.columns.closing import close_tables
from fishcore.tables.columns.values import read_numbers
from fishcore.tables.rows.headings import Heading
from fishcore.tables.units import unit_of
from tests.tables.clean import opened

UNITS = {
    **dict.fromkeys(
        ["Length (cm)", "length_cm", "Length..cm.", "LENGTH_CM", "Length [cm]", "Length, cm"], "cm"
    ),
    **dict.fromkeys(["lengthCm", "Length in cm", "Fork length (cm) (rounded)", "Length (TL, cm)"], "cm"),
    **dict.fromkeys(["catch_t", "Catch (t)", "catch.t"], "t"),
    "Landings (1000 t)": "1000 t",
    "catch_1000t": "1000t",
    "Catch ('000 tonnes)": "'000 tonnes",
    "Catch per day (kg/day)": "kg/day",
    **dict.fromkeys(["Catch (t) x1000", "catch per day (kg)", "kg_per_rod_hours", "log_length_cm"]),
    "catch_kt": "kt",
    "Catch (thousands)": "thousands",
    "CPUE (kg/day)": "kg/day",
    "cpue_kg_per_day": "kg/day",
    "cpue_kg_day": "kg/day",
    "CPUE (t per 1000 hooks)": "t per 1000 hooks",
    "Effort (boat days)": "boat days",
    "effort_hours": "hours",
    "Sr/Ca (mmol/mol)": "mmol/mol",
    "SrCa_mmol_mol": "mmol/mol",
    "d13C (‰)": "‰",
    **dict.fromkeys(["length", "t", "Sr (core)", "Sr_Mg", "Length (M)", "Catch (all nets)", "CPUE_T"]),
    **dict.fromkeys(["Catch (cod)", "Catch (1990)", "Length (min)", "catch_n", "Catch (in Norway)"]),
    **dict.fromkeys(["Index (Jan survey, 3 m net)", "Sr (Mg)", "Catch (Nov)"]),
}


@pytest.mark.parametrize("header", UNITS)
def test_the_unit_of_a_header(header):
    assert unit_of(Heading(header)) == UNITS[header]


def test_a_row_of_units():
    table = opened("year,catch,cpue,cpue2,depth\n-,t,(kg/h),n/h,m\n1990,1,2,3,4\n1991,2,3,4,5\n")
    for column, role in enumerate(["year", "catch", "cpue", "cpue"]):
        read_numbers(table, column, role)
    (account,) = close_tables([table])
    assert account.units == {"catch": "t", "cpue": "kg/h", "cpue2": "n/h"}
    assert [*map(account.unit, ["year", "catch", "cpue", "effort"])] == [None, "t", None, None]
