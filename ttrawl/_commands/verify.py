"""`ttrawl verify`."""

import os
import tempfile
from collections.abc import Sequence

import click

from fishcore.command import options
from fishcore.command.compare import Number, numbers_in
from fishcore.command.examples import data_path
from fishcore.command.verify import Pair, check_published, kept_pairs, verify_archives
from fishcore.errors import InputError
from fishcore.files.output import print_text
from fishcore.files.text import find_file, read_text
from ttrawl._commands.legacy import PARAMS, RPROBS, run


def _rerun(directory: str, answers: str, scratch: str) -> None:
    run(directory, answers, os.path.join(scratch, PARAMS), os.path.join(scratch, RPROBS), show=lambda _: None)


def _results(path: str) -> list[Number]:
    """A listing's numbers, without those in labels such as L.25 and r(1)."""
    lines = read_text(path).lines
    for label in ("L.25", "L.50", "L.75", "r(1)", "2-parameter", "3-parameter"):
        lines = [line.replace(label, "") for line in lines]
    return list(numbers_in(lines))


def verify_published() -> int:
    print_text("TTRAWL: the plaice example of Millar and Cadigan (1991), against their Appendix 3.")
    with tempfile.TemporaryDirectory() as scratch:
        _rerun(data_path("ttrawl", ""), data_path("ttrawl", "answers.txt"), scratch)
        published = {PARAMS: "published-params.txt", RPROBS: "published-rprobs.txt"}
        return check_published(
            {
                name: (_results(data_path("ttrawl", paper)), _results(os.path.join(scratch, name)))
                for name, paper in published.items()
            }
        )


def verify_folders(directories: Sequence[str], answers: str | None) -> int:
    def rerun(directory: str, scratch: str) -> list[Pair]:
        found = find_file(os.path.join(directory, answers or "answers")) or (answers and find_file(answers))
        if not found:
            raise InputError(
                f"{answers}: no such file" if answers else "give its answers with --answers FILE"
            )
        _rerun(directory, found, scratch)
        return kept_pairs(directory, scratch, [PARAMS, RPROBS])

    return verify_archives("ttrawl", directories, rerun)


@click.command("verify")
@options.archive_arguments
@click.option("--answers", metavar="FILE", help="The archived run's answers; looked for in each DIR first.")
def command(directories: tuple[str, ...], answers: str | None) -> int:
    """Check against the paper, or rerun each archived DIR."""
    if answers and not directories:
        raise click.UsageError("--answers needs a DIR to verify")
    return verify_folders(directories, answers) if directories else verify_published()
