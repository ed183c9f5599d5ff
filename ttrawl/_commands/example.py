"""`ttrawl example`."""

import click

from fishcore.command import options
from fishcore.command.examples import shipped, write_example

_FILES = ("p88155.data", "answers.txt", "plaice.csv", "two-mesh.csv", "codends.csv", "twin-trawl.csv")


@click.command("example")
@options.example_argument
def command(directory: str) -> int:
    """Write the published example's inputs to DIR."""
    return write_example(
        directory,
        {name: shipped("ttrawl", name) for name in _FILES},
        "American plaice from a trouser trawl (Millar and Cadigan 1991), a two-mesh teaching example,\n"
        "and two synthetic trials with hauls.",
        [
            "ttrawl --answers answers.txt",
            "ttrawl fit plaice.csv",
            "ttrawl fit two-mesh.csv --min-count 3",
            "ttrawl fit codends.csv --by gear --curve logit",
            "ttrawl compare twin-trawl.csv",
        ],
    )
