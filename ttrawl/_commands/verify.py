"""`ttrawl verify`: rerun the published example, or a user's archived runs, and compare."""

import os
import tempfile
from decimal import Decimal
from typing import NamedTuple

import click

from fishcore.command import options
from fishcore.command.compare import Fragile, Number, numbers_in
from fishcore.command.examples import data_path
from fishcore.command.verify import Pair, check_published, kept_pairs, verify_archives
from fishcore.errors import InputError
from fishcore.files.streams import print_text
from fishcore.files.text import find_file, read_text
from ttrawl._commands.legacy import PARAMS, RPROBS, LegacyRequest, run

_PUBLISHED = {PARAMS: "published-params.txt", RPROBS: "published-rprobs.txt"}
_LABELS_WITH_DIGITS = ("L.25", "L.50", "L.75", "r(1)", "2-parameter", "3-parameter")
_USUAL_ANSWERS = "answers"
# The plaice residual at 66 cm is the root of a difference of 1e-10 between two sums of logarithms.
_RESIDUAL = Fragile(
    Decimal("0.133090E-04"),
    slack=Decimal("0.000002E-04"),
    why="this residual hangs on the last bit of the maths library's logarithm",
)


class VerifyRequest(NamedTuple):
    """The options of `ttrawl verify`."""

    directories: tuple[str, ...]  # none for the published example
    answers: str | None


def _rerun(directory: str, answers: str, scratch: str) -> None:
    """Run the inputs in `directory` without a dialogue on the screen, and write the outputs to `scratch`."""
    request = LegacyRequest(directory, answers, os.path.join(scratch, PARAMS), os.path.join(scratch, RPROBS))
    run(request, show=lambda _: None)


def _results(path: str) -> list[Number]:
    """A listing's numbers, without those in its labels."""
    lines = read_text(path).lines
    for label in _LABELS_WITH_DIGITS:
        lines = [line.replace(label, "") for line in lines]
    return list(numbers_in(lines))


def _verify_published() -> int:
    print_text("TTRAWL: the plaice example of Millar and Cadigan (1991), against their Appendix 3.")
    with tempfile.TemporaryDirectory() as scratch:
        _rerun(data_path("ttrawl", ""), data_path("ttrawl", "answers.txt"), scratch)
        return check_published(
            {
                name: (_results(data_path("ttrawl", paper)), _results(os.path.join(scratch, name)))
                for name, paper in _PUBLISHED.items()
            },
            _RESIDUAL,
        )


def _find_answers(directory: str, answers: str | None) -> str:
    """An archived run's answers: in its own folder, or else where --answers points."""
    if found := find_file(os.path.join(directory, answers or _USUAL_ANSWERS)):
        return found
    if not answers:
        raise InputError("give its answers with --answers FILE")
    if found := find_file(answers):
        return found
    raise InputError(f"{answers}: no such file")


def _verify_folders(request: VerifyRequest) -> int:
    def rerun(directory: str, scratch: str) -> list[Pair]:
        _rerun(directory, _find_answers(directory, request.answers), scratch)
        return [pair._replace(fragile=_RESIDUAL) for pair in kept_pairs(directory, scratch, [PARAMS, RPROBS])]

    return verify_archives("ttrawl", request.directories, rerun)


@click.command("verify")
@options.archive_arguments
@click.option("--answers", metavar="FILE", help="The archived run's answers; looked for in each DIR first.")
@options.gathered("request", VerifyRequest)
def command(request: VerifyRequest) -> int:
    """Check against the paper, or rerun each archived DIR."""
    if request.directories:
        return _verify_folders(request)
    if request.answers:
        raise click.UsageError("--answers needs a DIR to verify")
    return _verify_published()
