"""The example's files, and the commands to try on them."""

from fishcore.archive.examples import Example, shipped, write_example
from fishcore.archive.outcome import PathName


def example(directory: PathName = ".") -> Example:
    """Write the published example's inputs, and some tables, to a folder. Nothing there is replaced."""
    return write_example(
        directory,
        {name: shipped("prodfit", name) for name in ("PRODFIPC.PAR", "bigeye.csv", "synthetic-stock.csv")},
        "Atlantic bigeye tuna, 1961-1996, from ICCAT's catalogue entry for PRODFIT (2000);\n"
        "and a synthetic stock with an MSY of 100.",
        [
            "prodfit",
            "prodfit assess synthetic-stock.csv",
            "prodfit dynamic synthetic-stock.csv",
            "prodfit fit bigeye.csv --year-classes 6",
        ],
    )
