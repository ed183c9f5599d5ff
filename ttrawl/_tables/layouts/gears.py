"""Finds the column that names each row's gear, and which of its values is the control or the cover."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from fishcore.advice import option
from fishcore.errors import InputError, listed, quoted
from fishcore.tables.columns.roles import Assignment
from fishcore.tables.columns.table import Table, spread_sample
from fishcore.tables.columns.unused import levels
from fishcore.tables.columns.values import comparable
from fishcore.tables.names import key, words
from ttrawl._models.catch import COMPARTMENTS
from ttrawl._tables.roles import ROLES

# "Control codend" is a control, so the codend is tried last.
GEAR_NAMES = ("control", "cover", "test", "codend")
SELECTIVE, REFERENCE = ("test", "codend"), ("control", "cover")
_MOST_GEARS = 10

NamedGears = Mapping[str, Sequence[str]]  # what each --column gives for a compartment


class Gears(NamedTuple):
    """As the table spells them."""

    design: str
    selective: list[str]  # each is fitted against the reference
    reference: str  # the control or the cover


def _compartment_of(label: str) -> str | None:
    return next(
        (name for name in GEAR_NAMES if key(label) in ROLES[name].names or name in words(label)), None
    )


def _labels_for(typed: str, labels: Sequence[str]) -> list[str] | None:
    """The labels that one value, or a list such as A,B, stands for. None if any is not among them."""
    for values in ([typed], typed.split(",")):
        found = [_label_for(value.strip(), labels) for value in values]
        if all(found):
            return [*filter(None, found)]
    return None


def _label_for(value: str, labels: Sequence[str]) -> str | None:
    """2 stands for 02, unless the table has both."""
    return (
        value
        if value in labels
        else next((each for each in labels if comparable(each) == comparable(value)), None)
    )


def _few_labels(table: Table, column: int) -> list[str]:
    return levels(table, column) if len(set(spread_sample(table.cells(column)))) <= _MOST_GEARS else []


def holds_gears(table: Table, column: int, named: NamedGears) -> bool:
    """Whether a column has few values, among them all that --column names; or else a control or a cover."""
    labels = _few_labels(table, column)
    if not named:
        return any(_compartment_of(label) in REFERENCE for label in labels)
    return all(_labels_for(typed, labels) for each in named.values() for typed in each)


def find_gear_column(table: Table, columns: Assignment, named: NamedGears) -> int | None:
    """The column whose values are gears. Codes such as 1 and 2 could be in several, which is an error."""
    if "gear" in columns.named:
        return columns["gear"]
    taken = {column for role in ("length", "haul", "count") for column in columns.candidates(role)}
    for candidates in (
        columns.candidates("gear"),
        [each for each in table.free_columns() if each not in taken],
    ):
        found = [column for column in candidates if holds_gears(table, column, named)]
        if len(found) > 1 and found[0] in table.numeric:
            cause = f"the gears could be in column {table.title(found[0])} or {table.title(found[1])}"
            raise InputError(f"{table.name}: {cause}; say which with " + option("--column", "gear=HEADER"))
        if found:
            return found[0]
    return None


def _chosen(table: Table, column: int, named: NamedGears) -> dict[str, list[str]]:
    """The labels that --column gives to each compartment."""
    labels = levels(table, column)
    chosen: dict[str, list[str]] = {name: [] for name in GEAR_NAMES}
    for name, each in named.items():
        table.tick(name)
        for typed in each:
            if (found := _labels_for(typed, labels)) is None:
                held = f"column {table.title(column)}, which holds {listed([*map(quoted, labels)])}"
                raise InputError(f"{table.name}: no row has {quoted(typed)} in {held}")
            chosen[name] += found
    return chosen


def _first_of(found: Mapping[str, list[str]], *names: str) -> list[str]:
    return next((found[name] for name in names if found[name]), [])


def _unclear(table: Table, column: int, design: str) -> InputError:
    selective, reference = (option("--column", f"{name}=VALUE") for name in COMPARTMENTS[design])
    held = f"column {table.title(column)} holds {listed([*map(quoted, levels(table, column))])}"
    advice = f"say which one is the {COMPARTMENTS[design][1]} with " + reference
    return InputError(
        f"{table.name}: {held}; "
        + advice
        + ". The others are then each fitted against it, unless "
        + selective
        + " picks one"
    )


def choose_gears(table: Table, column: int, named: NamedGears, design: str | None) -> Gears:
    """What --column says comes first, then what the labels say. Failing both, a side has the labels left."""
    chosen = _chosen(table, column, named)
    others = [label for label in levels(table, column) if not any(label in each for each in chosen.values())]
    known = {name: [label for label in others if _compartment_of(label) == name] for name in GEAR_NAMES}
    found = {name: chosen[name] or known[name] for name in GEAR_NAMES}
    is_covered = chosen["cover"] or (found["cover"] and not found["control"])
    design = design or ("covered" if is_covered else "paired")

    selective = [*chosen["test"], *chosen["codend"]] or _first_of(known, COMPARTMENTS[design][0], *SELECTIVE)
    reference = [*chosen["control"], *chosen["cover"]] or _first_of(
        known, COMPARTMENTS[design][1], *REFERENCE
    )
    selective = selective or [label for label in others if label not in reference]
    reference = reference or [label for label in others if label not in selective]
    if len(reference) != 1 or not selective or reference[0] in selective:
        raise _unclear(table, column, design)
    return Gears(design, list(dict.fromkeys(selective)), reference[0])
