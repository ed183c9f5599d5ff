"""`hisea simulate`."""

from typing import Any

import click

from fishcore.command import options
from hisea._commands.fit import _baseline_options, run_simulate


@click.command("simulate")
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
def command(**arguments: Any) -> int:
    """Simulate mixtures, to plan how many fish to sample.

    Draws mixtures of known composition from BASELINE, and reports each estimator's bias, standard
    deviation and root mean squared error.
    """
    return run_simulate(**arguments)
