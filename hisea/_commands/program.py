"""`hisea` with options: the legacy run, and the list of subcommands."""

from typing import Any

import click

from fishcore.command import options
from fishcore.command.console import report

file_options = options.combine(
    options.folder_option,
    click.option("--control", metavar="FILE", help="The control file.  [default: hisea.ctl or TAPE8]"),
    click.option("--standards", metavar="FILE", help="The standards.  [default: hisea.std or TAPE7]"),
    click.option("--mixture", metavar="FILE", help="The mixed sample.  [default: hisea.mix or TAPE9]"),
    click.option(
        "--output", metavar="FILE", help="The listing.  [default: hisea.out; in 1988, standard output]"
    ),
    options.warning_options,
)
edition_option = click.option(
    "--edition",
    type=click.Choice(["pc", "1988"], case_sensitive=False),
    help="[default: from the files present]",
)


def run_legacy(program: str, quiet: bool, strict: bool, **files: Any) -> int:
    from hisea._commands.legacy import run
    from hisea._legacy.files import Request

    return report("hisea", run(Request(program, **files)), quiet, strict)


@options.program_group("hisea", ["analysis", "example", "fit", "random", "simulate", "verify"])
@edition_option
@file_options
def group(context: click.Context, **arguments: Any) -> int | None:
    """Stock composition of a mixed catch.

    With no command, this is HISEA (Millar 1988). Given hisea.ctl it is the PC edition and writes
    hisea.out; given TAPE8 it is the 1988 edition and lists on standard output. For new work, use
    'hisea fit' and 'hisea simulate'.
    """
    return None if options.hand_down(context) else run_legacy("main", **arguments)
