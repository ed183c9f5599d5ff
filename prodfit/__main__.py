"""The `prodfit` command."""

import sys

from fishcore.command.console import report_run, run_command


def _command() -> int:
    if len(sys.argv) == 1:  # a batch script's call: it has no options, so it need not wait for click
        from prodfit.run._legacy import LegacyRequest, carry_out

        return report_run("prodfit", carry_out(LegacyRequest()))
    from fishcore.command.options import invoke
    from prodfit._commands.program import group

    return invoke(group)


def main() -> None:
    """Run the command line, and exit with its status."""
    run_command("prodfit", _command)


if __name__ == "__main__":
    main()
