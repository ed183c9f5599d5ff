"""The click pieces that make the three commands one suite."""

import functools
import importlib
import io
import os
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

import click

from fishcore import __version__
from fishcore.command.console import BAD_INPUT, Outcome, report
from fishcore.command.folders import as_meant
from fishcore.command.repeats import repeat_warnings, typed_options
from fishcore.errors import InputError, without_controls
from fishcore.files.streams import write_stderr

Command = TypeVar("Command", bound=Callable[..., object])

_REPEATS, _TYPED = "fishcore.repeats", "fishcore.typed"  # keys of click's `meta`


def combine(*decorators: Callable[[Any], Any]) -> Callable[[Command], Command]:
    """Several decorators as one, as if they were stacked in this order."""

    def decorate(command: Command) -> Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return decorate


class _Program(click.Group):
    """Imports a subcommand's file only when it is asked for, so that the others stay quick."""

    subcommands: Sequence[str] = ()

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(self.subcommands)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.subcommands:
            return None
        command: click.Command = importlib.import_module(f"{self.name}._commands.{cmd_name}").command
        return command

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        _note_repeats(ctx, self, args)
        return super().parse_args(ctx, args)

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        name, command, rest = super().resolve_command(ctx, args)
        if command is not None:
            _note_repeats(ctx, command, rest)
        return name, command, rest

    def invoke(self, ctx: click.Context) -> int:
        status = int(super().invoke(ctx) or 0)
        quiet, strict = (flag in ctx.meta[_TYPED] for flag in ("quiet", "strict"))
        return max(status, report(self.name or "", Outcome(take_repeats(ctx)), quiet, strict))


def _note_repeats(context: click.Context, command: click.Command, words: Sequence[str]) -> None:
    """click takes the last value of a repeated option, and would say nothing of the others."""
    typed = typed_options(command, words)
    context.meta.setdefault(_REPEATS, []).extend(repeat_warnings(typed))
    context.meta.setdefault(_TYPED, set()).update(option.name for option in typed)


def take_repeats(context: click.Context) -> list[str]:
    """The warnings about repeated options. If no command takes them, they are printed at its end."""
    return list(context.meta.pop(_REPEATS, []))


def was_typed(context: click.Context, name: str) -> bool:
    """Whether the user gave this parameter, as opposed to leaving its default."""
    sources = click.core.ParameterSource
    return context.get_parameter_source(name) in (sources.COMMANDLINE, sources.DEFAULT_MAP)


def program_group(program: str, subcommands: Sequence[str]) -> Callable[[Callable[..., object]], click.Group]:
    """A program whose bare call is the legacy run. Subcommand NAME is `command` in `_commands/NAME.py`."""

    def decorate(function: Callable[..., object]) -> click.Group:
        with_version = click.version_option(__version__, prog_name=program, message="%(prog)s %(version)s")
        as_group = click.group(
            program,
            cls=_Program,
            invoke_without_command=True,
            context_settings={"help_option_names": ["-h", "--help"]},
        )
        group = as_group(click.pass_context(with_version(function)))
        group.subcommands = subcommands
        return group

    return decorate


def hand_down(context: click.Context) -> bool:
    """Whether a subcommand follows. Options typed before it are passed on to it, or refused."""
    name = context.invoked_subcommand
    if name is None or not isinstance(context.command, click.Group):
        return False
    subcommand = context.command.get_command(context, name)
    accepted = {parameter.name for parameter in subcommand.params} if subcommand else set()
    given = {}
    for parameter in context.command.params:
        key = parameter.name or ""
        if context.get_parameter_source(key) is click.core.ParameterSource.COMMANDLINE:
            if key not in accepted:
                raise click.UsageError(f"{parameter.opts[0]} is for the legacy run, not for '{name}'")
            given[key] = context.params[key]
    context.default_map = {name: given}
    return True


def invoke(group: click.Group) -> int:
    """Run the command line and return its exit status."""
    try:
        # On Windows click would expand wildcards, and so turn the name out[1].csv into out1.csv.
        return int(group.main(prog_name=group.name, standalone_mode=False, windows_expand_args=False) or 0)
    except click.Abort:
        raise KeyboardInterrupt from None
    except click.ClickException as error:
        message = io.StringIO()
        error.show(message)
        write_stderr(without_controls(message.getvalue()))
        return BAD_INPUT


def _existing_folder(_context: click.Context, _parameter: click.Parameter, folder: str) -> str:
    folder = as_meant(folder)
    if folder and not os.path.isdir(folder):
        raise InputError(f"{folder}: no such folder")
    return folder


folder_option = click.option(
    "-C",
    "folder",
    default="",
    metavar="DIR",
    callback=_existing_folder,
    help="Read and write the files in DIR.",
)
warning_options = combine(
    click.option("--quiet", "-q", is_flag=True, help="Print no warnings."),
    click.option("--strict", is_flag=True, help="Exit with status 1 if there are warnings."),
)
report_option = click.option(
    "--report", "report_path", metavar="FILE.html", help="Write a report as one web page."
)
example_argument = click.argument(
    "directory", metavar="[DIR]", default=".", callback=lambda _context, _parameter, name: as_meant(name)
)


def gathered(keyword: str, record: type[NamedTuple]) -> Callable[[Callable[..., int]], Callable[..., int]]:
    """Hand a command the options that are named like a record's fields as that one record."""

    def decorate(command: Callable[..., int]) -> Callable[..., int]:
        @functools.wraps(command)
        def gather(**given: object) -> int:
            others = {name: value for name, value in given.items() if name not in record._fields}
            values = record._field_defaults | given
            return command(**others, **{keyword: record._make(values[name] for name in record._fields)})

        return gather

    return decorate
