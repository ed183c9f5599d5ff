"""What a user asks of a subcommand, however it was asked."""

import dataclasses
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeVar

from fishcore.advice import option
from fishcore.errors import InputError
from fishcore.requests import declare, kinds
from fishcore.requests.declare import Declaration
from fishcore.tables.options import TableOptions


class Setting(NamedTuple):
    """One field of a request."""

    name: str
    default: object  # dataclasses.MISSING for a source that must be given
    declared: Declaration

    @property
    def is_source(self) -> bool:
        """Whether it is an argument, and no option."""
        return isinstance(self.declared.kind, kinds.Source)

    @property
    def flag(self) -> str:
        """Its name in the shell."""
        return flag_of(self.name)

    def words(self, value: object) -> list[str]:
        """How to give it this value in the shell."""
        kind = self.declared.kind
        if self.is_source:
            return [value if isinstance(value, str) else f"<{self.name}>"]
        if isinstance(kind, kinds.Flag):
            return [self.flag] if value else [kind.opposite] if kind.opposite else []
        return [word for each in kind.words(value) for word in (self.flag, each)]


def flag_of(name: str) -> str:
    """The flag for a keyword."""
    return "--" + name.replace("_", "-")


@dataclass(frozen=True, kw_only=True)
class Request:
    """The base of every request. Its subclasses declare their fields with `declare`."""

    given: frozenset[str] = field(default=frozenset(), repr=False)  # the fields that the user set
    doubts: Sequence[str] = field(default=(), repr=False)  # about how those were typed

    def require_case(self, case: str, described: str) -> None:
        """Refuse any option that was given and is `only_for` other cases, such as other designs."""
        for name, _, declared in settings(type(self)):
            if name in self.given and declared.only_for and case not in declared.only_for:
                cases = " or ".join(declared.only_for)
                raise InputError(option(flag_of(name)) + f" is only for {cases} data, and {described}")

    def words(self, only: Collection[str] | None = None) -> list[str]:
        """The sources and the given options, or `only` some of these, as they would be typed."""
        chosen = self.given if only is None else self.given & set(only)
        return [
            word
            for setting in settings(type(self))
            if setting.name in chosen
            for word in setting.words(getattr(self, setting.name))
        ]

    def paths(self) -> list[str]:
        """The files named, which no output may replace."""
        files = [each for each in settings(type(self)) if isinstance(each.declared.kind, kinds.InputFile)]
        return [value for each in files if isinstance(value := getattr(self, each.name), str)]


@dataclass(frozen=True, kw_only=True)
class TableRequest(Request):
    """The options of every command that reads a table."""

    column: Sequence[str] | Mapping[str, str] = declare.texts(
        "NAME=HEADER", "Say which header holds a column. A+B adds two columns, or joins two labels."
    )
    where: Sequence[str] | Mapping[str, str | float] = declare.texts(
        "COLUMN=VALUE", "Keep only these rows. Also !=, <, <=, > and >=, in quotes."
    )
    ignore: Sequence[str] = declare.texts("A,B", "Drop these columns, and their warnings.")
    missing: Sequence[str | float] | float = declare.texts("TEXT", "A code for no value, such as -999.")
    blank: Literal["zero", "unfished"] | None = declare.choice(
        ["zero", "unfished"], "Read an empty or dashed count as 0; or it, or NA, as a mesh not fished."
    )
    sheet: Sequence[str] = declare.texts("NAME", "The worksheet of an .xlsx file; twice, for two tables.")
    decimal: str | None = declare.choice(["point", "comma"], "The decimal mark, if it is ambiguous.")
    encoding: str | None = declare.text("NAME", "The text encoding, such as cp1251, if it is not detected.")

    @property
    def table(self) -> TableOptions:
        """These options as the reader takes them."""
        texts = kinds.Texts().read
        return TableOptions(
            columns=texts(self.column),
            sheets=self.sheet,
            decimal=self.decimal,
            encoding=self.encoding,
            where=texts(self.where),
            ignore=self.ignore,
            missing=texts(self.missing),
            blank=self.blank,
        )


AnyRequest = TypeVar("AnyRequest", bound=Request)


def settings(request_type: type[Request]) -> list[Setting]:
    """The sources, then a request's own options, then those that it shares with other requests."""
    found = {
        each.name: Setting(each.name, each.default, each.metadata["option"])
        for each in dataclasses.fields(request_type)
        if "option" in each.metadata
    }
    own_first = [name for base in request_type.__mro__ for name in vars(base) if name in found]
    sources = [name for name, setting in found.items() if setting.is_source]
    return [found[name] for name in dict.fromkeys([*sources, *own_first])]


def _read(setting: Setting, value: object) -> object:
    try:
        return setting.declared.kind.read(value)
    except ValueError as error:
        raise InputError(option(setting.flag) + f": {error}") from None


def make_request(request_type: type[AnyRequest], values: Mapping[str, object]) -> AnyRequest:
    """Read and check what the user gave. None stands for an option that was not given."""
    known = settings(request_type)
    for each in known:
        if each.default is dataclasses.MISSING and values.get(each.name) is None:
            raise InputError(f"{each.name} must be a path, a DataFrame or a dict of columns, not None")
    given = [each for each in known if values.get(each.name) is not None]
    read = {each.name: _read(each, values[each.name]) for each in given}
    doubts = []
    for setting in given:
        declared = setting.declared
        if declared.needs and not read.get(declared.needs) and read[setting.name] != setting.default:
            raise InputError(
                option(setting.flag) + " does nothing without " + option(flag_of(declared.needs))
            )
        if doubt := declared.kind.doubt(values[setting.name]):
            doubts.append(option(setting.flag) + f": {doubt}")
    return request_type(**read, given=frozenset(read), doubts=tuple(doubts))
