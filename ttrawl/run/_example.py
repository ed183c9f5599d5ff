"""The example's files, and the commands to try on them."""

from fishcore.archive.examples import Example, shipped, write_example
from fishcore.archive.outcome import PathName

_FILES = ("p88155.data", "answers.txt", "plaice.csv", "two-mesh.csv", "codends.csv", "twin-trawl.csv")


def example(directory: PathName = ".") -> Example:
    """Write the published example's inputs, and some tables, to a folder. Nothing there is replaced."""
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
            "ttrawl hauls codends.csv --covariates gear",
            "ttrawl compare twin-trawl.csv",
        ],
    )
