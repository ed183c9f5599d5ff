"""Arguments in, exit status out. Each command imports its own work, to keep the others quick."""

from typing import Any

import click

from common import options
from common.console import report
from common.examples import shipped, write_example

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
_edition_option = click.option(
    "--edition",
    type=click.Choice(["pc", "1988"], case_sensitive=False),
    help="[default: from the files present]",
)
_baseline_options = options.combine(
    click.option("--stock", metavar="COLUMN", help="The baseline's column of stock names."),
    click.option("--variables", metavar="A,B,...", help="The columns to use.  [default: the numeric ones]"),
    click.option(
        "--classifier",
        type=click.Choice(["lda", "qda"]),
        default="lda",
        show_default=True,
        help="A linear or a quadratic discriminant.",
    ),
    click.option(
        "--matrix",
        type=click.Choice(["leave-one-out", "resubstitution"]),
        default="leave-one-out",
        show_default=True,
        help="How the baseline's own fish are classified.",
    ),
    click.option(
        "--control", metavar="FILE", help="For legacy files: the control file that names the stocks."
    ),
)


def _legacy(program: str, quiet: bool, strict: bool, **files: Any) -> int:
    from hisea._legacy.files import Request
    from hisea._legacy.run import run

    return report("hisea", run(Request(program, **files)), quiet, strict)


@options.program_group("hisea")
@_edition_option
@_file_options
def group(context: click.Context, **arguments: Any) -> int | None:
    """Stock composition of a mixed catch.

    With no command, this is HISEA (Millar 1988). Given hisea.ctl it is the PC edition and writes
    hisea.out; given TAPE8 it is the 1988 edition and lists on standard output. For new work, use
    'hisea fit' and 'hisea simulate'.
    """
    return None if options.hand_down(context) else _legacy("main", **arguments)


@group.command()
@_file_options
def analysis(**arguments: Any) -> int:
    """The 1988 analysis with standard deviations (Appendix 2)."""
    return _legacy("analysis", **arguments)


@group.command()
@_file_options
def random(**arguments: Any) -> int:
    """The 1988 simulation of random compositions."""
    return _legacy("random", **arguments)


@group.command()
@options.example_argument
def example(directory: str) -> int:
    """Write the published example's inputs to DIR."""
    from hisea._legacy.example import example_files

    return write_example(
        directory,
        example_files(*(shipped(__file__, name) for name in ("TAPE7", "TAPE8", "TAPE9"))),
        "Simulation 1 of Millar (1988). The fish are synthetic: the paper's chinook data were never "
        "published.",
        ["hisea", "hisea -C pc", "hisea fit baseline.csv mixture.csv", "hisea simulate baseline.csv"],
    )


@group.command()
@options.archive_arguments
@_edition_option
@click.option(
    "--listing", metavar="FILE", help="The kept 1988 listing in each DIR.  [default: found by its heading]"
)
def verify(directories: tuple[str, ...], edition: str | None, listing: str | None) -> int:
    """Check against the paper, or rerun each archived DIR."""
    from hisea._legacy.verify import verify_folders, verify_published

    if (edition or listing) and not directories:
        raise click.UsageError("--edition and --listing need a DIR to verify")
    return verify_folders(directories, edition, listing) if directories else verify_published(__file__)


@group.command()
@click.argument("baseline")
@click.argument("mixture")
@_baseline_options
@click.option("--by", metavar="COLUMN", help="Fit a mixture for each value of this column, such as year.")
@options.bootstrap_options
@options.table_options
@options.result_options
def fit(quiet: bool, strict: bool, **arguments: Any) -> int:
    """Estimate a mixture's composition from tables, exactly.

    BASELINE has a row for each fish of known stock: its stock and its measurements. MIXTURE has the
    same measurements for the mixed fish. Each is text, .xlsx, a legacy HISEA data file, or - for
    standard input.
    """
    from hisea._exact.command import run_fit

    return report("hisea", run_fit(**arguments), quiet, strict)


@group.command()
@click.argument("baseline")
@_baseline_options
@click.option(
    "--composition",
    metavar="P1,P2,...",
    help="The true shares, in the order the stocks first appear, or as NAME=SHARE,...  [default: random]",
)
@click.option(
    "--size",
    "--sizes",
    "sizes",
    type=options.NumberList(),
    multiple=True,
    metavar="N1,N2,...",
    help="Fish in each mixture.  [default: 100]",
)
@click.option(
    "--runs",
    type=click.IntRange(1, 100_000),
    default=500,
    show_default=True,
    metavar="N",
    help="Mixtures a size.",
)
@click.option("--fixed-baseline", is_flag=True, help="Do not resample the baseline in each run.")
@options.seed_option
@options.table_options
@options.result_options
def simulate(quiet: bool, strict: bool, **arguments: Any) -> int:
    """Simulate mixtures, to plan how many fish to sample.

    Draws mixtures of known composition from BASELINE, and reports each estimator's bias, standard
    deviation and root mean squared error.
    """
    from hisea._exact.command import run_simulate

    return report("hisea", run_simulate(**arguments), quiet, strict)
