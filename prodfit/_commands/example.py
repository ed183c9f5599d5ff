"""`prodfit example`."""

import click

from fishcore.command import options
from fishcore.command.examples import shipped, write_example


@click.command("example")
@options.example_argument
def command(directory: str) -> int:
    """Write the published example's inputs to DIR."""
    return write_example(
        directory,
        {name: shipped("prodfit", name) for name in ("PRODFIPC.PAR", "bigeye.csv", "synthetic-stock.csv")},
        "Atlantic bigeye tuna, 1961-1996, from ICCAT's catalogue entry for PRODFIT (2000);\n"
        "and a synthetic stock with an MSY of 100.",
        ["prodfit", "prodfit fit bigeye.csv --year-classes 6", "prodfit dynamic synthetic-stock.csv"],
    )
