"""`ttrawl` with options: the legacy run, and the list of subcommands."""

import click

from fishcore.command import options
from fishcore.command.console import report_run
from fishcore.files.streams import print_listing


@options.program_group("ttrawl", ["batch", "compare", "example", "fit", "hauls", "verify"])
@options.folder_option
@click.option("--answers", metavar="FILE", help="Take the four answers from FILE, not from standard input.")
@click.option("--params", default="params.out", show_default=True, metavar="FILE", help="The estimates.")
@click.option("--rprobs", default="rprobs.out", show_default=True, metavar="FILE", help="The fitted curve.")
@options.warning_options
def group(
    context: click.Context,
    folder: str,
    answers: str | None,
    params: str,
    rprobs: str,
    quiet: bool,
    strict: bool,
) -> int | None:
    """Size selectivity of fishing gear.

    With no command, this is TTRAWL (Millar and Cadigan 1991): it asks for a data file, guesses of
    L25 and L50, a tolerance with an iteration limit, and a model, then writes params.out and
    rprobs.out. For new work, use 'ttrawl fit'; or 'ttrawl compare', if both gears are selective.
    """
    if options.hand_down(context):
        return None
    from ttrawl.run._legacy import LegacyRequest, carry_out, find_answers

    request = LegacyRequest(
        folder, None if answers is None else find_answers(folder, answers), params, rprobs
    )
    return report_run("ttrawl", carry_out(request, print_listing), quiet, strict)
