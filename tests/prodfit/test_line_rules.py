"""The examples that the rules for PRODFIT's input lines give in their docstrings."""

import pytest

from prodfit._legacy import line_rules as rules

IN_COLUMNS = "61  17.0  13.5    6."


@pytest.mark.parametrize(
    ("rule", "recognised", "passed_over"),
    [
        (rules.is_year, [1.0, 61.0, 1961.0], [1.45, 500.0]),
        (rules.has_decimal_comma, ["61  17,0  13,5"], ["61,17,13", "61, 17, 13"]),
        (rules.keeps_to_columns, [IN_COLUMNS], ["61 17 135 6", "61  17,0  13,5", "61,17,13,6"]),
        (rules.all_keep_to_columns, [[IN_COLUMNS]], [[IN_COLUMNS, "62 23 18.9 6"], ["61"]]),
        (rules.looks_like_row, ["1961 17 13.5", "61170000135000"], ["BIGEYE", " 36", ""]),
        (rules.looks_like_starting_values, ["1.45 -.006 2"], [IN_COLUMNS]),
        (rules.is_heading, ["year catch effort"], [IN_COLUMNS, ""]),
        (rules.is_lone_number, ["0", "3b"], ["1961 to 1996", "BIGEYE", ""]),
        (rules.is_ambiguous_row, ["61 17 6"], ["61 17 13 6"]),
    ],
)
def test_a_rule_recognises_its_own_kind_only(rule, recognised, passed_over):
    assert [each for each in recognised + passed_over if rule(each)] == recognised


@pytest.mark.parametrize(
    ("line", "numbers"),
    [("61; 17,0; 13,5", [61, 17, 13.5]), ("61,17,13", [61, 17, 13]), ("36 years, from 1961", [36])],
)
def test_leading_numbers(line, numbers):
    assert rules.leading_numbers(line) == numbers


@pytest.mark.parametrize(
    ("line", "column", "value"),
    [
        ("0,25", rules.OPTIONS[-1], 0.25),
        ("5 digits", rules.OPTIONS[0], 5),
        ("    36", rules.YEAR_COUNT, 36),
        ("BIGEYE", rules.YEAR_COUNT, None),
    ],
)
def test_option_value(line, column, value):
    assert rules.option_value(line, column) == value


def test_only_averaged_data_may_leave_out_the_year_classes():
    assert rules.typed_row("1961 17 13.5 6", averaged=False) == [17, 13.5, 6]
    assert rules.typed_row("1961 17 13.5", averaged=False) is None
    assert rules.typed_row("1961 17 13.5", averaged=True) == [17, 13.5, 0]


def test_typed_starting_values():
    assert rules.starting_values("1.45 -.006 2 1E10") == [1.45, -0.006, 2, 1e10]
    assert rules.starting_values("1.45 -.006 2") == [1.45, -0.006, 2, 0]
