"""The options that `fit` and `compare` share. Each is None if it is not given."""

import click

from fishcore.command import options


def _one_length(
    _context: click.Context, parameter: click.Parameter, given: list[float] | None
) -> float | None:
    if given is None:
        return None
    if len(given) != 1 or given[0] <= 0:
        raise click.BadParameter("give one length above 0, such as 27.5", param=parameter)
    return given[0]


by_option = click.option("--by", metavar="COLUMN", help="Treat each gear, species or other group apart.")
at_option = click.option(
    "--at", type=options.NumberList(), metavar="L1,L2,...", help="Give the results at these lengths."
)
mls_option = click.option(
    "--mls",
    type=options.NumberList(),
    callback=_one_length,
    metavar="LENGTH",
    help="A minimum landing size: shorter fish are undersized.",
)
fractions_option = click.option(
    "--fractions",
    type=options.NumberList(),
    metavar="Q1,Q2",
    help="Constant sampling fractions, in place of q columns.",
)
