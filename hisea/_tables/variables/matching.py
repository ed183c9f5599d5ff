"""Pairs each variable of the baseline with its column in the mixture."""

from collections.abc import Callable, Mapping

from fishcore.advice import option, remedy
from fishcore.errors import InputError, counted, listed, quoted
from fishcore.tables.columns.roles import column_option, lacks
from fishcore.tables.columns.table import Table
from fishcore.tables.names import all_words, full_key, is_unit, is_unit_word, key, words
from hisea._tables.roles import measured_columns

_MIXTURE_SUFFIXES = ("ukn", "unk", "unknown", "mix", "mixed", "mixture")  # d13c goes with d13c_ukn
_SPELLINGS: tuple[Callable[[str], str], ...] = (str.strip, str.casefold, full_key, key)


def match_by_position(baseline: Table, variables: list[int], mixture: Table) -> dict[int, int]:
    """Without headers in both, the columns of measurements are taken to be in the same order."""
    own, theirs = measured_columns(baseline), measured_columns(mixture)
    if len(theirs) == len(own) and set(variables) <= set(own):
        return {column: theirs[own.index(column)] for column in variables}
    if len(theirs) != len(variables):
        found = f"{counted(len(theirs), 'column')} of measurements, but the baseline has {len(variables)}"
        rule = "without headers in both they are matched by position"
        raise InputError(f"{mixture.row_place(0)}: {found}, and {rule}")
    return dict(zip(variables, theirs))


def _named_counterpart(baseline: Table, column: int, mixture: Table, named: Mapping[str, str]) -> int | None:
    """--column pairs two headers, in either order."""
    for name, other in named.items():
        if baseline.find(name) == column:
            return mixture.require(other)
        if baseline.find(name) is None and baseline.find(other) == column and mixture.find(other) is None:
            return mixture.require(name)
    return None


def _qualifiers(table: Table, column: int) -> list[str]:
    """The words in a header's brackets, and its units."""
    heading = table.headings[column]
    extra = [word for word in all_words(heading.name) if word not in words(heading.name)]
    return extra + (all_words(heading.below) if is_unit(heading.below) else [])


def _doubt_qualifiers(baseline: Table, column: int, mixture: Table, other: int) -> None:
    """`Sr (core)` is not `Sr (edge)`, nor `Sr (ppm)` `Sr (ppb)`. A unit in only one header does no harm."""
    if full_key(baseline.headers[column]) == full_key(mixture.headers[other]):
        ours, theirs = (table.headings[each].below for table, each in ((baseline, column), (mixture, other)))
        if not (ours and theirs and is_unit(ours) and is_unit(theirs)):
            return
    first, second = _qualifiers(baseline, column), _qualifiers(mixture, other)
    is_one_unit = not (first and second) and all(map(is_unit_word, first + second))
    if first != second and not is_one_unit:
        pair = f"column {mixture.title(other)} was paired with the baseline's {baseline.title(column)}"
        difference = f"{quoted(' '.join(second))} is not {quoted(' '.join(first))}"
        advice = column_option(baseline.word(column), "HEADER") + " pairs them as you choose"
        mixture.warnings.append(f"{mixture.name}: {pair}, though {difference}; " + advice)


def _counterpart(baseline: Table, column: int, mixture: Table, free: list[int]) -> int | None:
    header = baseline.headers[column]
    for spelt in _SPELLINGS:
        found = [each for each in free if spelt(mixture.headers[each]) == spelt(header) != ""]
        if len(found) > 1:
            either = f"columns {found[0] + 1} and {found[1] + 1} both match {quoted(header)}"
            choice = remedy("--column", f"{baseline.word(column)}={found[0] + 1}")
            raise InputError(f"{mixture.name}: {either}; choose one, as with " + choice)
        if found:
            _doubt_qualifiers(baseline, column, mixture, found[0])
            return found[0]
    suffixed = [[*words(header), suffix] for suffix in _MIXTURE_SUFFIXES]
    longer = [each for each in free if words(mixture.headers[each]) in suffixed]
    return longer[0] if len(longer) == 1 else None


def match_by_name(
    baseline: Table, variables: list[int], mixture: Table, named: Mapping[str, str], all_needed: bool
) -> dict[int, int]:
    """The mixture's column for each variable that it has. `named` holds the pairs that --column gives."""
    for name, header in named.items():
        if baseline.find(name) is None and baseline.find(header) is None:
            cause = f" names {quoted(name)}, but " + baseline.described([name])
            raise InputError(f"{baseline.name}: " + option("--column") + cause)
    free = mixture.free_columns()
    twins = {full_key(baseline.headers[column]) for column in variables}
    matched = {}
    for column in variables:
        # `Sr (edge)` must not take the column that `Sr (core)` matches exactly.
        own = full_key(baseline.headers[column])
        available = [each for each in free if full_key(mixture.headers[each]) not in twins - {own}]
        other = _named_counterpart(baseline, column, mixture, named)
        other = _counterpart(baseline, column, mixture, available) if other is None else other
        if other is not None:
            matched[column] = other
    lacking = [column for column in variables if column not in matched]
    if lacking and (all_needed or not matched):
        meanings = {baseline.word(each): f"the baseline's {baseline.title(each)}" for each in lacking[:5]}
        raise lacks(mixture, meanings, wanted=[baseline.headers[each] for each in lacking[:5]])
    if lacking:
        absent = listed([*map(baseline.title, lacking)])
        loss = f"has no column for {absent}, so only the other variables were used"
        pairing = option("--column", "NAME=HEADER") + " matches one, and "
        silencer = remedy("--ignore", baseline.word(*lacking)) + " silences this"
        mixture.warnings.append(f"{mixture.name} {loss}; " + pairing + silencer)
    if len(set(matched.values())) < len(matched):
        raise InputError(f"{mixture.name}: one of its columns matches two of the baseline's variables")
    return matched
