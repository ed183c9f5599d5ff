"""A whole TTRAWL run: dialogue, fits, listings and checks. It imports neither click nor numpy."""

import os
from typing import NamedTuple

from fishcore.archive.outcome import LegacyRun, PathName, Show, existing_folder, silently
from fishcore.errors import capped, place
from fishcore.files.identity import files_read
from fishcore.files.output import OutputFiles
from fishcore.files.text import STANDARD_INPUT, find_file, read_text
from fishcore.fortran.list_input import ListReader
from ttrawl._legacy import listing
from ttrawl._legacy.data import read_data
from ttrawl._legacy.dialogue import Dialogue, typed_lines
from ttrawl._legacy.result import Divergence
from ttrawl._legacy.threep import fit_estimated_split
from ttrawl._legacy.twop import fit_even_split
from ttrawl.run._legacy_check import check_fit, explain_divergence

PARAMS, RPROBS = "params.out", "rprobs.out"
ANSWERS = "answers"  # where there is no keyboard; answers.txt is found too


class LegacyRequest(NamedTuple):
    """The files of a run. The defaults are those of a bare `ttrawl`."""

    folder: str = ""  # the data file and the two outputs are relative to it
    answers_path: str | None = None  # None for standard input
    params_path: str = PARAMS
    rprobs_path: str = RPROBS


def legacy(
    folder: PathName = ".",
    *,
    answers: PathName = ANSWERS,
    params: PathName = PARAMS,
    rprobs: PathName = RPROBS,
) -> LegacyRun:
    """Run the 1991 program in a folder, as a bare `ttrawl` does, and write its two outputs there.

    answers: The file that holds the four answers. The folder's own is used if it has one.
    params, rprobs: The outputs' names.
    """
    name = existing_folder(folder)
    request = LegacyRequest(
        name, find_answers(name, os.fspath(answers)), os.fspath(params), os.fspath(rprobs)
    )
    return silently(lambda show: carry_out(request, show))


def find_answers(folder: str, name: str) -> str:
    """The folder's own file of this name, or else the name as it stands."""
    return find_file(os.path.join(folder, name)) or name


def carry_out(request: LegacyRequest, show: Show) -> LegacyRun:
    """TTRAWL's main program. `show` takes what it writes to the screen.

    Kept on purpose: only the three-parameter model ends with "Program finished".
    """
    files_read.clear()
    answers = open_answers(request.answers_path)
    dialogue = Dialogue(answers, show)
    data = read_data(read_text(dialogue.ask_data_file(request.folder)))
    settings = dialogue.ask_settings()

    params = rprobs = screen = ""
    warnings = capped([*data.guesses, *data.faults])
    stops = []
    for model in settings.models:
        routine = fit_estimated_split if model.estimates_split else fit_even_split
        fit = routine(data.classes, settings)
        if fit.zero_pivot:
            screen += listing.ZERO_PIVOT
        if isinstance(fit, Divergence):
            screen += listing.DIVERGED
            stops.append(
                explain_divergence(data, model, settings, place(answers.name, dialogue.guesses_line))
            )
            break
        parameters = listing.parameters_listing(data.classes, fit, settings.max_iterations)
        retention = listing.retention_listing(data.classes, fit)
        warnings += check_fit(data, model, fit, parameters + retention)
        params += parameters
        rprobs += retention
        if model.estimates_split:
            screen += listing.FINISHED

    with OutputFiles([data.name, answers.name]) as outputs:
        outputs.write_listing(os.path.join(request.folder, request.params_path), params)
        outputs.write_listing(os.path.join(request.folder, request.rprobs_path), rprobs)
    show(screen)
    inputs = (data.name,) if request.answers_path is None else (data.name, answers.name)
    return LegacyRun(inputs, outputs.paths, tuple(warnings), tuple(stops))


def open_answers(path: str | None) -> ListReader:
    """The answers in a file, or without one those typed."""
    if path is None:
        return ListReader(STANDARD_INPUT, typed_lines())
    text = read_text(path)
    return ListReader(text.name, text.lines)
