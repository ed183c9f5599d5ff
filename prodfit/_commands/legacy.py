"""A whole PRODFIT run: find the input, fit each data set, write the listing."""

import os
import re

from fishcore.command.console import Outcome
from fishcore.errors import InputError, capped
from fishcore.files.output import OutputFiles
from fishcore.files.text import find_file, read_text, require_file
from prodfit._commands.legacy_check import check
from prodfit._legacy.compute import compute
from prodfit._legacy.listing import listing
from prodfit._legacy.reader import read_data_sets

_INPUT_NAMES = ("PRODFIPC.PAR", "prodftpc.par")


def find_input(folder: str, name: str | None = None) -> str:
    if name is not None:
        return require_file(os.path.join(folder, name))
    for default in _INPUT_NAMES:
        if found := find_file(os.path.join(folder, default)):
            return found
    raise InputError(
        f"found neither {' nor '.join(_INPUT_NAMES)} in {folder or 'this folder'}; "
        "'prodfit example' writes one, and 'prodfit --help' lists the options"
    )


def listing_name(input_path: str) -> str:
    """The .LIS of the same name and letter case."""
    stem, extension = os.path.splitext(re.sub(r"(?i)(?<=\.par)\.txt$", "", os.path.basename(input_path)))
    return stem + (".LIS" if (extension or stem).isupper() else ".lis")


def run(folder: str = "", input_name: str | None = None, output_name: str | None = None) -> Outcome:
    text = read_text(find_input(folder, input_name))
    guesses: list[str] = []
    data_sets = read_data_sets(text, guesses)
    warnings, stops = capped(guesses), list[str]()
    path = os.path.join(os.path.dirname(text.name), listing_name(text.name))
    with OutputFiles([text.name]) as outputs:
        for number, result in enumerate(compute(text.name, data_sets), 1):
            written = listing(result)
            outputs.write_listing(os.path.join(folder, output_name) if output_name else path, written)
            outcome = check(text.name, result, written, number if len(data_sets) > 1 else None)
            warnings += outcome.warnings
            stops += outcome.stops
    return Outcome(warnings, stops)
