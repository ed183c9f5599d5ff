"""`hisea random`."""

from typing import Any

import click

from hisea._commands.program import file_options, run_legacy


@click.command("random")
@file_options
def command(**arguments: Any) -> int:
    """The 1988 simulation of random compositions."""
    return run_legacy("random", **arguments)
