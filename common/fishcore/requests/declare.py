"""Declares the fields of a request. A field's name is the keyword, and with dashes the flag.

@dataclass(frozen=True)
class FitRequest(TableRequest):
    file: TableSource = declare.source("The catch at length.")
    _: KW_ONLY
    mls: float | None = declare.real("LENGTH", "A minimum landing size.", only_for=["covered"])
"""

import dataclasses
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypedDict

from fishcore.limits import MAX_REPLICATES
from fishcore.requests import kinds

if TYPE_CHECKING:
    from typing import Unpack


class Declaration(NamedTuple):
    """What the shell, Python and the help need to know of one option."""

    kind: kinds.Kind
    metavar: str | None
    help: str
    needs: str | None = None
    only_for: Sequence[str] = ()
    aliases: Sequence[str] = ()


class Rules(TypedDict, total=False):
    """What any option may add to its declaration."""

    needs: str  # another option, without which this one is refused
    only_for: Sequence[str]  # the cases in which it can act; see `Request.require_case`
    aliases: Sequence[str]  # other flags for it


def _field(kind: kinds.Kind, metavar: str | None, help: str, default: Any, rules: Rules) -> Any:
    return dataclasses.field(default=default, metadata={"option": Declaration(kind, metavar, help, **rules)})


def source(help: str, optional: bool = False) -> Any:
    """An argument that gives a table."""
    return _field(kinds.Source(), None, help, None if optional else dataclasses.MISSING, {})


def input_file(help: str, **rules: "Unpack[Rules]") -> Any:
    """An option that names another file to read. No output may replace it."""
    return _field(kinds.InputFile(), "FILE", help, None, rules)


def flag(help: str, opposite: str | None = None, **rules: "Unpack[Rules]") -> Any:
    """On or off. With an opposite flag it is None unless one of the two is given."""
    return _field(kinds.Flag(opposite), None, help, None if opposite else False, rules)


def choice(choices: Sequence[str], help: str, default: str | None = None, **rules: "Unpack[Rules]") -> Any:
    """One of a few words."""
    return _field(kinds.Choice(tuple(choices)), None, help, default, rules)


def text(metavar: str, help: str, default: str | None = None, **rules: "Unpack[Rules]") -> Any:
    """A word. A number given in Python arrives as its text."""
    return _field(kinds.Kind(), metavar, help, default, rules)


def texts(metavar: str, help: str, **rules: "Unpack[Rules]") -> Any:
    """A tuple of words, each as typed, which add up. Commas in them are the reader's affair."""
    return _field(kinds.Texts(), metavar, help, (), rules)


def whole(
    least: int, most: int | None, help: str, default: int | None = None, **rules: "Unpack[Rules]"
) -> Any:
    """A whole number."""
    return _field(kinds.Whole(least, most), "N", help, default, rules)


def real(metavar: str, help: str, default: float | None = None, **rules: "Unpack[Rules]") -> Any:
    """A number above 0; or 0 too, if that is its default."""
    return _field(kinds.Real(may_be_zero=default == 0), metavar, help, default, rules)


def numbers(metavar: str, help: str, most: int | None = None, **rules: "Unpack[Rules]") -> Any:
    """A tuple of up to `most` numbers, which add up; or None."""
    return _field(kinds.Numbers(most), metavar, help, None, rules)


def replicates(help: str, default: int | None = 0) -> Any:
    """How many times to resample."""
    return whole(0, MAX_REPLICATES, help, default)


def seed() -> Any:
    """The field `seed`, which the JSON records."""
    return _field(kinds.Whole(0, None), "S", "The random seed.", 1, {})


def legacy_input() -> Any:
    """The field `legacy_input`."""
    return flag("Read the file exactly as the bare command does, and not as a table.")
