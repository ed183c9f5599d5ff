"""Arguments in, exit status out. Each command imports its own work, to keep the others quick."""

import os
from typing import Any

import click

from common import options
from common.console import report
from common.examples import shipped, write_example
from common.text import find_file


@options.program_group("ttrawl")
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
    rprobs.out. For new work, use 'ttrawl fit'.
    """
    if options.hand_down(context):
        return None
    from ttrawl._legacy.run import run

    if answers is not None:
        answers = find_file(os.path.join(folder, answers)) or answers
    return report("ttrawl", run(folder, answers, params, rprobs), quiet, strict)


@group.command()
@options.example_argument
def example(directory: str) -> int:
    """Write the published example's inputs to DIR."""
    return write_example(
        directory,
        {
            name: shipped(__file__, name)
            for name in ("p88155.data", "answers.txt", "plaice.csv", "two-mesh.csv")
        },
        "American plaice from a trouser trawl (Millar and Cadigan 1991), and a two-mesh teaching example.",
        ["ttrawl --answers answers.txt", "ttrawl fit plaice.csv", "ttrawl fit two-mesh.csv --min-count 3"],
    )


@group.command()
@options.archive_arguments
@click.option("--answers", metavar="FILE", help="The archived run's answers; looked for in each DIR first.")
def verify(directories: tuple[str, ...], answers: str | None) -> int:
    """Check against the paper, or rerun each archived DIR."""
    from ttrawl._legacy.verify import verify_folders, verify_published

    if answers and not directories:
        raise click.UsageError("--answers needs a DIR to verify")
    return verify_folders(directories, answers) if directories else verify_published(__file__)


@group.command()
@click.argument("file")
@click.option(
    "--design",
    type=click.Choice(["covered", "paired", "two-mesh", "gillnet"]),
    help="The experiment.  [default: from the columns]",
)
@click.option(
    "--curve",
    metavar="NAME",
    help="covered, paired: logit, probit, loglog, cloglog, richards. two-mesh: normal, logistic. "
    "gillnet: normal-fixed, normal, lognormal, gamma, binormal.  [default: all, ranked by AIC]",
)
@click.option(
    "--split", metavar="0.5|estimated", help="paired: the test gear's share of the fish.  [default: both]"
)
@click.option(
    "--hauls",
    type=click.Choice(["stacked", "raised"]),
    help="Fit every haul's rows, or their raised sum.  [default: stacked]",
)
@click.option(
    "--power",
    type=click.Choice(["equal", "estimated", "mesh"]),
    help="Relative fishing power. two-mesh: estimated or equal [default: both]. "
    "gillnet: equal or mesh [default: equal].",
)
@click.option("--meshes", type=options.NumberList(), metavar="M1,M2,...", help="Mesh sizes, in column order.")
@click.option(
    "--fractions",
    type=options.NumberList(),
    metavar="Q1,Q2",
    help="Constant sampling fractions, in place of q columns.",
)
@click.option("--min-count", type=click.IntRange(0), metavar="N", help="Leave out classes with fewer fish.")
@click.option(
    "--bin-width", type=float, metavar="H", help="Class width when a row is one fish.  [default: 1]"
)
@options.bootstrap_options
@options.table_options
@options.result_options
def fit(quiet: bool, strict: bool, **arguments: Any) -> int:
    """Fit selection curves to a table, exactly.

    FILE is text, .xlsx, a TTRAWL data file, or - for standard input. Its columns:

    \b
      covered   length, codend, cover   [q_codend, q_cover, haul]
      paired    length, test, control   [q_test, q_control, haul]
      two-mesh  length, then a column for each mesh, headed by its size;
      gillnet   or mesh and length, with one row a fish
    """
    from ttrawl._exact.command import run_fit

    return report("ttrawl", run_fit(**arguments), quiet, strict)
