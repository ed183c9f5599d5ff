"""A legacy run in the shell. A bare `hisea` comes straight here, without click."""

from fishcore.archive.cores import usable_cores
from fishcore.command.console import Progress, report_run
from fishcore.files.streams import print_listing
from hisea._legacy.reading.files import Request as Request
from hisea.run._legacy import carry_out


def run_and_report(request: Request, quiet: bool = False, strict: bool = False) -> int:
    """Run with a progress bar, print the warnings, and return the exit status."""
    with Progress("hisea: run") as progress:

        def show(text: str) -> None:
            progress.clear()
            print_listing(text)

        run = carry_out(request, show, progress, cores=usable_cores())
    return report_run("hisea", run, quiet, strict)
