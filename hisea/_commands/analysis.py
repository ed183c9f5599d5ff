"""`hisea analysis`."""

import click

from hisea._commands.program import LegacyOptions, legacy_options, run_legacy


@click.command("analysis")
@legacy_options
def command(given: LegacyOptions) -> int:
    """The 1988 analysis with standard deviations (Appendix 2)."""
    return run_legacy("analysis", given)
