"""The `ttrawl` command."""

import sys

from fishcore.command.console import report, run_command


def _command() -> int:
    if len(sys.argv) == 1:  # a batch script's call: it has no options, so it need not wait for click
        from ttrawl._commands.legacy import LegacyRequest, run

        return report("ttrawl", run(LegacyRequest()))
    from fishcore.command.options import invoke
    from ttrawl._commands.program import group

    return invoke(group)


def main() -> None:
    """Run the command line, and exit with its status."""
    run_command("ttrawl", _command)


if __name__ == "__main__":
    main()
