"""The `ttrawl` command."""

import sys

from fishcore.command.console import report_run, run_command
from fishcore.files.streams import print_listing


def _command() -> int:
    if len(sys.argv) == 1:  # a batch script's call: it has no options, so it need not wait for click
        from ttrawl.run._legacy import LegacyRequest, carry_out

        return report_run("ttrawl", carry_out(LegacyRequest(), print_listing))
    from fishcore.command.options import invoke
    from ttrawl._commands.program import group

    return invoke(group)


def main() -> None:
    """Run the command line, and exit with its status."""
    run_command("ttrawl", _command)


if __name__ == "__main__":
    main()
