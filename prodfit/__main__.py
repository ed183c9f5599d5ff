"""The `prodfit` command."""

import sys

from common.console import report, run_command


def _command() -> int:
    if len(sys.argv) == 1:  # a batch script's call: it has no options, so it need not wait for click
        from prodfit._legacy.run import run

        return report("prodfit", run())
    from common.options import invoke
    from prodfit._cli import group

    return invoke(group)


def main() -> None:
    run_command("prodfit", _command)


if __name__ == "__main__":
    main()
