"""`hisea random`."""

import click

from hisea._commands.program import LegacyOptions, legacy_options, run_legacy


@click.command("random")
@legacy_options
def command(given: LegacyOptions) -> int:
    """The 1988 simulation of random compositions."""
    return run_legacy("random", given)
