"""The click pieces that make the three commands one suite."""

import os
from collections.abc import Callable
from typing import Any, TypeVar

import click

from common import __version__
from common.console import BAD_INPUT
from common.errors import InputError

Command = TypeVar("Command", bound=Callable[..., Any])


def combine(*decorators: Callable[[Any], Any]) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return decorate


def program_group(program: str) -> Callable[[Callable[..., Any]], click.Group]:
    """A program whose bare call is the legacy run."""

    def decorate(command: Callable[..., Any]) -> click.Group:
        command = click.version_option(__version__, prog_name=program, message="%(prog)s %(version)s")(
            command
        )
        return click.group(
            program, invoke_without_command=True, context_settings={"help_option_names": ["-h", "--help"]}
        )(click.pass_context(command))

    return decorate


def hand_down(context: click.Context) -> bool:
    """Whether a subcommand follows. Options typed before it are passed on to it, or refused."""
    name = context.invoked_subcommand
    if name is None or not isinstance(context.command, click.Group):
        return False
    accepted = {parameter.name for parameter in context.command.commands[name].params}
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
        return int(group.main(prog_name=group.name, standalone_mode=False) or 0)
    except click.Abort:
        raise KeyboardInterrupt from None
    except click.ClickException as error:
        error.show()
        return BAD_INPUT


class NumberList(click.ParamType):  # type: ignore[type-arg, unused-ignore]
    """Numbers separated by commas."""

    name = "numbers"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> list[float]:
        try:
            numbers = [float(word) for word in str(value).replace(",", " ").split()]
        except ValueError:
            numbers = []
        if not numbers or not all(0 <= number < 1e100 for number in numbers):
            self.fail(f"'{value}' is not a list of non-negative numbers separated by commas", param, ctx)
        return numbers


def _existing_folder(_context: click.Context, _parameter: click.Parameter, folder: str) -> str:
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
example_argument = click.argument("directory", metavar="[DIR]", default=".")
archive_arguments = click.argument("directories", metavar="[DIR]...", nargs=-1)
table_options = combine(
    click.option(
        "--column", "columns", multiple=True, metavar="NAME=HEADER", help="Say which header holds a column."
    ),
    click.option("--sheet", metavar="NAME", help="The worksheet of an .xlsx file.  [default: the first]"),
    click.option("--decimal", type=click.Choice(["point", "comma"]), help="The decimal mark, if ambiguous."),
    click.option("--encoding", metavar="NAME", help="The text encoding, such as cp1251, if not detected."),
)
result_options = combine(
    click.option("--json", "as_json", is_flag=True, help="Print JSON instead of the summary."),
    click.option("--csv", "csv_path", metavar="FILE", help="Write the per-row results."),
    click.option("--plot", "plot_path", metavar="FILE", help="Draw the results as .png, .svg or .pdf."),
    warning_options,
)
seed_option = click.option(
    "--seed", type=click.IntRange(0), default=1, show_default=True, metavar="S", help="The random seed."
)
bootstrap_options = combine(
    click.option(
        "--bootstrap",
        type=click.IntRange(0, 100_000),
        default=0,
        metavar="N",
        help="Run N bootstrap replicates.",
    ),
    seed_option,
)
