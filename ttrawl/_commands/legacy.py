"""A whole TTRAWL run: dialogue, fits, listings and checks."""

import os
from collections.abc import Callable

from fishcore.command.console import Outcome
from fishcore.errors import capped, place
from fishcore.files.output import OutputFiles, print_listing
from fishcore.files.text import STANDARD_INPUT, read_text
from fishcore.fortran.list_input import ListReader
from ttrawl._commands.legacy_check import check_fit, explain_divergence
from ttrawl._legacy import listing
from ttrawl._legacy.data import read_data
from ttrawl._legacy.dialogue import Dialogue, typed_lines
from ttrawl._legacy.fitting import Divergence, fit_model

PARAMS, RPROBS = "params.out", "rprobs.out"


def run(
    folder: str = "",
    answers_path: str | None = None,
    params_path: str = PARAMS,
    rprobs_path: str = RPROBS,
    show: Callable[[str], None] = print_listing,
) -> Outcome:
    """The data file and the two outputs are relative to `folder`."""
    if answers_path is None:
        answers = ListReader(STANDARD_INPUT, typed_lines())
    else:
        answers = ListReader(*read_text(answers_path)[:2])
    dialogue = Dialogue(answers, show)
    data = read_data(read_text(dialogue.ask_data_file(folder)))
    settings = dialogue.ask_settings()

    params = rprobs = closing = ""
    warnings = capped([*data.guesses, *data.faults])
    stops = []
    for estimate_split in {1: [False], 2: [True], 3: [False, True]}[settings.model]:
        fit = fit_model(data.classes, settings, estimate_split)
        if fit.zero_pivot:
            closing += listing.ZERO_PIVOT
        if isinstance(fit, Divergence):
            closing += listing.DIVERGED
            where = place(answers.name, dialogue.guesses_line)
            stops.append(explain_divergence(data, estimate_split, settings.l25, settings.l50, where))
            break
        parameters = listing.parameters_listing(data.classes, fit, settings.max_iterations)
        retention = listing.retention_listing(data.classes, fit)
        warnings += check_fit(data, fit, parameters + retention)
        params += parameters
        rprobs += retention
        if estimate_split:
            closing += listing.FINISHED

    with OutputFiles([data.name, answers.name]) as outputs:
        outputs.write_listing(os.path.join(folder, params_path), params)
        outputs.write_listing(os.path.join(folder, rprobs_path), rprobs)
    show(closing)
    return Outcome(warnings, stops)
