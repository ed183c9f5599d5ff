"""`prodfit verify`."""

import os
import re
import tempfile
from collections.abc import Sequence

import click

from fishcore.command import options
from fishcore.command.compare import Number, numbers_in
from fishcore.command.examples import data_path
from fishcore.command.verify import Pair, check_published, kept_pairs, verify_archives
from fishcore.files.streams import print_text
from fishcore.files.text import read_text
from prodfit._commands.legacy import LegacyRequest, find_input, listing_name, run


def _rerun(directory: str, scratch: str) -> str:
    """Run a folder's input, write its listing to `scratch`, and return the listing's name."""
    name = listing_name(find_input(directory))
    run(LegacyRequest(folder=directory, output_name=os.path.join(scratch, name)))
    return name


def _results(path: str) -> list[Number]:
    """The numbers from RAW DATA on, without the carriage-control zeros."""
    lines = [re.sub(r"^ ?0(?![.\d])", "", line) for line in read_text(path).lines]
    first = next(number for number, line in enumerate(lines, 1) if "RAW DATA" in line)
    return [number for number in numbers_in(lines) if number.line > first]


def _verify_published() -> int:
    print_text("PRODFIT: the Atlantic bigeye example, against the listing in ICCAT's catalogue (2000).")
    with tempfile.TemporaryDirectory() as scratch:
        name = _rerun(data_path("prodfit", ""), scratch)
        ours = _results(os.path.join(scratch, name))
    published = _results(data_path("prodfit", "published-listing.txt"))
    return check_published({name: (published, ours)})


def _verify_folders(directories: Sequence[str]) -> int:
    def rerun(directory: str, scratch: str) -> list[Pair]:
        return kept_pairs(directory, scratch, [_rerun(directory, scratch)], carriage_control=True)

    return verify_archives("prodfit", directories, rerun)


@click.command("verify")
@options.archive_arguments
def command(directories: tuple[str, ...]) -> int:
    """Check against the paper, or rerun each archived DIR."""
    return _verify_folders(directories) if directories else _verify_published()
