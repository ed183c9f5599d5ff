"""`hisea` with options: the legacy run, and the list of subcommands."""

from typing import TYPE_CHECKING, NamedTuple

import click

from fishcore.command import options

if TYPE_CHECKING:  # these load numpy, which `--help` need not wait for
    from hisea._legacy.edition import Program
    from hisea._legacy.reading.files import EditionName


class LegacyOptions(NamedTuple):
    """The options that the three legacy programs share."""

    folder: str
    control: str | None
    standards: str | None
    mixture: str | None
    output: str | None
    quiet: bool
    strict: bool


_file_options = options.combine(
    options.folder_option,
    click.option("--control", metavar="FILE", help="The control file.  [default: hisea.ctl or TAPE8]"),
    click.option("--standards", metavar="FILE", help="The standards.  [default: hisea.std or TAPE7]"),
    click.option("--mixture", metavar="FILE", help="The mixed sample.  [default: hisea.mix or TAPE9]"),
    click.option(
        "--output", metavar="FILE", help="The listing.  [default: hisea.out; in 1988, standard output]"
    ),
    options.warning_options,
)
# A command with these takes `given: LegacyOptions`.
legacy_options = options.combine(_file_options, options.gathered("given", LegacyOptions))
edition_option = click.option(
    "--edition",
    type=click.Choice(["pc", "1988"], case_sensitive=False),
    help="[default: from the files present]",
)


def run_legacy(program: "Program", given: LegacyOptions, edition: "EditionName | None" = None) -> int:
    """Run one of the legacy programs, report its warnings, and return the exit status."""
    from hisea._commands.legacy import Request, run_and_report

    request = Request(
        program, given.folder, edition, given.control, given.standards, given.mixture, given.output
    )
    return run_and_report(request, given.quiet, given.strict)


@options.program_group(
    "hisea", ["analysis", "baseline", "batch", "example", "fit", "random", "simulate", "verify"]
)
@edition_option
@_file_options
def group(
    context: click.Context,
    edition: "EditionName | None",
    folder: str,
    control: str | None,
    standards: str | None,
    mixture: str | None,
    output: str | None,
    quiet: bool,
    strict: bool,
) -> int | None:
    """Stock composition of a mixed catch.

    With no command, this is HISEA (Millar 1988). Given hisea.ctl it is the PC edition and writes
    hisea.out; given TAPE8 it is the 1988 edition and lists on standard output. For new work, use
    'hisea baseline', 'hisea fit' and 'hisea simulate'.
    """
    if options.hand_down(context):
        return None
    return run_legacy(
        "main", LegacyOptions(folder, control, standards, mixture, output, quiet, strict), edition
    )
