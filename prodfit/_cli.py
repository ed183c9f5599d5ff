"""Arguments in, exit status out. Each command imports its own work, to keep the others quick."""

from typing import Any

import click

from common import options
from common.console import report
from common.examples import shipped, write_example


@options.program_group("prodfit")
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
    For new work, use 'prodfit fit'.
    """
    if options.hand_down(context):
        return None
    from prodfit._legacy.run import run

    return report("prodfit", run(folder, input_name, output_name), quiet, strict)


@group.command()
@options.example_argument
def example(directory: str) -> int:
    """Write the published example's inputs to DIR."""
    return write_example(
        directory,
        {name: shipped(__file__, name) for name in ("PRODFIPC.PAR", "bigeye.csv")},
        "Atlantic bigeye tuna, 1961-1996, from ICCAT's catalogue entry for PRODFIT (2000).",
        ["prodfit", "prodfit fit bigeye.csv --year-classes 6"],
    )


@group.command()
@options.archive_arguments
def verify(directories: tuple[str, ...]) -> int:
    """Check against the paper, or rerun each archived DIR."""
    from prodfit._legacy.verify import verify_folders, verify_published

    return verify_folders(directories) if directories else verify_published(__file__)


@group.command()
@click.argument("file")
@click.option(
    "--m",
    metavar="NUMBER|estimated",
    help="The shape: 1 is Fox, 2 is Schaefer.  [default: 0, 1, 2 and estimated]",
)
@click.option(
    "--year-classes",
    metavar="K",
    help="Average effort over K years; or the header of a column of K.  "
    "[default: a year_classes column, or 1]",
)
@click.option(
    "--weighted/--unweighted",
    default=None,
    help="Minimise relative or absolute errors in CPUE.  [default: weighted, or as a .PAR file says]",
)
@click.option(
    "--data-set", type=click.IntRange(1), metavar="N", help="Which data set of a .PAR file.  [default: 1]"
)
@options.table_options
@options.result_options
def fit(quiet: bool, strict: bool, **arguments: Any) -> int:
    """Fit the production model to a table, exactly.

    FILE is text, .xlsx, a PRODFIT .PAR file, or - for standard input. Its columns are year, catch,
    and effort or cpue.
    """
    from prodfit._exact.command import run_fit

    return report("prodfit", run_fit(**arguments), quiet, strict)
