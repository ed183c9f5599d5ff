"""A whole PRODFIT run: find the input, fit each data set, write the listing, and check it."""

import os
import re
from typing import NamedTuple

from fishcore.advice import option
from fishcore.archive.outcome import LegacyRun, PathName, existing_folder, optional_name, silently
from fishcore.errors import InputError, capped
from fishcore.files.identity import files_read
from fishcore.files.output import OutputFiles
from fishcore.files.text import find_file, read_text, require_file
from prodfit._legacy.compute import compute
from prodfit._legacy.listing import listing
from prodfit._legacy.reader import read_data_sets
from prodfit.run._legacy_check import Source, stops_of, warnings_of

INPUT_NAMES = ("PRODFIPC.PAR", "prodftpc.par")  # the program's, and its manual's


class LegacyRequest(NamedTuple):
    """Where the files are. The defaults are the bare command's."""

    folder: str = ""
    input_name: str | None = None
    output_name: str | None = None


def legacy(
    folder: PathName = ".", *, input: PathName | None = None, output: PathName | None = None
) -> LegacyRun:
    """Run the 1975 program in a folder, as a bare `prodfit` does, and write its listing there.

    input: The input's name, if it is neither PRODFIPC.PAR nor prodftpc.par.
    output: The listing's name, if it is not the input's with .LIS.
    """
    request = LegacyRequest(existing_folder(folder), optional_name(input), optional_name(output))
    return silently(lambda _show: carry_out(request))


def carry_out(request: LegacyRequest) -> LegacyRun:
    """Write the listing, and return what the user should be told about it."""
    files_read.clear()
    text = read_text(_find_input(request.folder, request.input_name))
    if request.output_name:
        output_path = os.path.join(request.folder, request.output_name)
    else:
        output_path = os.path.join(os.path.dirname(text.name), listing_name(text.name))
    guesses: list[str] = []
    data_sets = read_data_sets(text, guesses)

    warnings = capped(guesses)
    stops: list[str] = []
    with OutputFiles([text.name]) as outputs:
        for number, result in enumerate(compute(text.name, data_sets), 1):
            listed = listing(result)
            outputs.write_listing(output_path, listed)
            source = Source(text.name, number if len(data_sets) > 1 else None)
            warnings += warnings_of(source, result, listed)
            stops += stops_of(source, result)
    return LegacyRun((text.name,), outputs.paths, tuple(warnings), tuple(stops))


def _find_input(folder: str, name: str | None) -> str:
    """The path of the named input or, without a name, of the first usual one that the folder holds."""
    if name is not None:
        return require_file(os.path.join(folder, name))
    for default in INPUT_NAMES:
        if found := find_file(os.path.join(folder, default)):
            return found
    raise InputError(
        f"found neither {' nor '.join(INPUT_NAMES)} in {folder or 'this folder'}; "
        "'prodfit example' writes one, and " + option("--help") + " lists the options"
    )


def listing_name(input_path: str) -> str:
    """The .LIS of the same name and letter case. A .txt that Notepad added after .PAR is dropped."""
    name = re.sub(r"(?i)(?<=\.par)\.txt$", "", os.path.basename(input_path))
    stem, extension = os.path.splitext(name)
    return stem + (".LIS" if (extension or stem).isupper() else ".lis")
