"""A legacy run: the old program, the check of its answer, and the writing of its files."""

import contextlib
from collections.abc import Callable

import numpy as np

from fishcore.command.console import Outcome
from fishcore.files.output import OutputFiles
from fishcore.files.streams import print_listing
from hisea._commands.legacy_check import Checker
from hisea._commands.legacy_output import PC_LISTING, PcSink, Sink
from hisea._legacy.computing.job import Singular
from hisea._legacy.computing.totals import summarise
from hisea._legacy.control import ANALYSIS
from hisea._legacy.edition import Page, PcHabits, Stop
from hisea._legacy.listing.tables import singular_stop
from hisea._legacy.program import read_heading, run_main
from hisea._legacy.reading.files import Inputs, Request, choose_edition
from hisea._legacy.reading.samples import read_standards


def _run_and_check(page: Page, inputs: Inputs, sink: Sink) -> list[str]:
    """Run the program onto `page`, and return the warnings about its answer."""
    control = read_heading(page, inputs)
    sink.announce(control)
    standards = read_standards(inputs.standards(), control, page)
    checker = Checker(inputs.control_path, control, standards)
    start = len(page.out.text)
    try:
        if page.edition.program == "analysis":
            from hisea._legacy.appendix2 import run_analysis

            sample, estimates = run_analysis(page, inputs, control, standards)
            return checker.analysis(sample, estimates, page.out.text[start:])
        finished = run_main(page, inputs, control, standards, sink)
    except Singular as singular:
        lines = singular_stop(page, singular.is_covariance, singular.zero_pivot)
        raise page.stop(checker.explain(singular), *lines) from None
    if finished.mixture is not None and control.kind == ANALYSIS:
        estimates = summarise(finished.totals.listed).means
        return checker.analysis(finished.mixture, estimates, page.out.text[start:])
    return checker.resampling(finished, page.out.text[start:])


def run(
    request: Request | None = None,
    show: Callable[[str], None] = print_listing,
    habits: PcHabits | None = None,
) -> Outcome:
    """Carry out a legacy run, by default that of a bare `hisea`. `show` takes the console's text."""
    request = request or Request()
    warnings: list[str] = []
    edition = choose_edition(request, warnings)
    page = Page(edition.with_habits(habits) if habits else edition)
    inputs = Inputs(request, page.edition)
    stops = []
    with OutputFiles(inputs.paths) as outputs, np.errstate(all="ignore"):
        if page.edition.is_pc:
            sink: Sink = PcSink(page, outputs, request.path(request.output or PC_LISTING), show)
        else:
            sink = Sink(page, outputs, request.output and request.path(request.output), show)
        with contextlib.closing(sink):
            try:
                page.warnings.extend(_run_and_check(page, inputs, sink))
            except Stop as stop:
                stops.append(str(stop))
            sink.write_listing()
    sink.last_words(bool(stops))
    return Outcome(warnings + page.warnings, stops)
