"""`prodfit` with options: the legacy run, and the list of subcommands."""

import click

from fishcore.command import options
from fishcore.command.console import report_run


@options.program_group("prodfit", ["assess", "batch", "dynamic", "example", "fit", "verify"])
@options.folder_option
@click.option(
    "--input", "input_name", metavar="FILE", help="The input.  [default: PRODFIPC.PAR or prodftpc.par]"
)
@click.option(
    "--output", "output_name", metavar="FILE", help="The listing.  [default: the input's name, as .LIS]"
)
@options.warning_options
def group(
    context: click.Context,
    folder: str,
    input_name: str | None,
    output_name: str | None,
    quiet: bool,
    strict: bool,
) -> int | None:
    """Surplus production from catch and effort.

    With no command, this is PRODFIT (Fox 1975): it reads PRODFIPC.PAR and writes PRODFIPC.LIS.
    To find MSY and the stock's status, use 'prodfit assess'.
    """
    if options.hand_down(context):
        return None
    from prodfit.run._legacy import LegacyRequest, carry_out

    run = carry_out(LegacyRequest(folder, input_name, output_name))
    return report_run("prodfit", run, quiet, strict)
