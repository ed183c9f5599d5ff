"""The `hisea` command."""

import sys

from fishcore.command.console import run_command


def _command() -> int:
    if len(sys.argv) == 1:  # a batch script's call: it has no options, so it need not wait for click
        from hisea._commands.legacy import Request, run_and_report

        return run_and_report(Request())
    from fishcore.command.options import invoke
    from hisea._commands.program import group

    return invoke(group)


def main() -> None:
    """Run the command line, and exit with its status."""
    run_command("hisea", _command)


if __name__ == "__main__":
    main()
