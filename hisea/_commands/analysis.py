"""`hisea analysis`."""

from typing import Any

import click

from hisea._commands.program import file_options, run_legacy


@click.command("analysis")
@file_options
def command(**arguments: Any) -> int:
    """The 1988 analysis with standard deviations (Appendix 2)."""
    return run_legacy("analysis", **arguments)
