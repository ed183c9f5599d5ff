"""A legacy run: the old program, the check of its answer, and the writing of its files."""

import contextlib

import numpy as np

from fishcore.advice import message_of
from fishcore.archive.cores import usable_cores
from fishcore.archive.outcome import LegacyRun, PathName, Show, existing_folder, optional_name, silently
from fishcore.files.identity import files_read
from fishcore.files.output import OutputFiles
from hisea._legacy.computing.job import Singular
from hisea._legacy.computing.totals import summarise
from hisea._legacy.control import ANALYSIS
from hisea._legacy.edition import Page, PcHabits, Program, Stop
from hisea._legacy.listing.tables import singular_stop
from hisea._legacy.program import read_heading, run_main
from hisea._legacy.reading.files import Inputs, Request, choose_edition, edition_named
from hisea._legacy.reading.samples import read_standards
from hisea.run._legacy_check import Checker
from hisea.run._legacy_output import PC_LISTING, CountRuns, PcSink, Sink


def legacy(
    folder: PathName = ".",
    *,
    edition: str | int | None = None,
    control: PathName | None = None,
    standards: PathName | None = None,
    mixture: PathName | None = None,
    output: PathName | None = None,
) -> LegacyRun:
    """Run the old program in a folder, as a bare `hisea` does.

    edition: "pc" or "1988". By default the files present choose.
    control, standards, mixture: The inputs' names, if they are not the edition's usual ones.
    output: The listing's name. By default it is hisea.out; or in 1988 the result's `summary()`.
    """
    return _in_python("main", folder, edition, control, standards, mixture, output)


def analysis(
    folder: PathName = ".",
    *,
    control: PathName | None = None,
    standards: PathName | None = None,
    mixture: PathName | None = None,
    output: PathName | None = None,
) -> LegacyRun:
    """Run the 1988 analysis with standard deviations (Appendix 2). The keywords are those of `legacy`."""
    return _in_python("analysis", folder, None, control, standards, mixture, output)


def random(
    folder: PathName = ".",
    *,
    control: PathName | None = None,
    standards: PathName | None = None,
    mixture: PathName | None = None,
    output: PathName | None = None,
) -> LegacyRun:
    """Run the 1988 simulation of random compositions. The keywords are those of `legacy`."""
    return _in_python("random", folder, None, control, standards, mixture, output)


def _in_python(
    program: Program, folder: PathName, edition: str | int | None, *files: PathName | None
) -> LegacyRun:
    request = Request(program, existing_folder(folder), edition_named(edition), *map(optional_name, files))
    return silently(lambda show: carry_out(request, show, cores=usable_cores()))


def _run_and_check(page: Page, inputs: Inputs, sink: Sink, cores: int) -> list[str]:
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
        finished = run_main(page, inputs, control, standards, sink, cores)
    except Singular as singular:
        lines = singular_stop(page, singular.is_covariance, singular.zero_pivot)
        raise page.stop(checker.explain(singular), *lines) from None
    if finished.mixture is not None and control.kind == ANALYSIS:
        estimates = summarise(finished.totals.listed).means
        return checker.analysis(finished.mixture, estimates, page.out.text[start:])
    return checker.resampling(finished, page.out.text[start:])


def carry_out(
    request: Request,
    show: Show,
    count: CountRuns = lambda _done, _runs: None,
    cores: int = 1,
    habits: PcHabits | None = None,
) -> LegacyRun:
    """A whole run. `show` takes the console's text, and a large job may use a second of the `cores`."""
    files_read.clear()
    warnings: list[str] = []
    edition = choose_edition(request, warnings)
    page = Page(edition.with_habits(habits) if habits else edition)
    inputs = Inputs(request, page.edition)
    stops = []
    with OutputFiles(inputs.paths) as outputs, np.errstate(all="ignore"):
        if page.edition.is_pc:
            sink: Sink = PcSink(page, outputs, request.path(request.output or PC_LISTING), show, count)
        else:
            sink = Sink(page, outputs, request.output and request.path(request.output), show, count)
        with contextlib.closing(sink):
            try:
                page.warnings.extend(_run_and_check(page, inputs, sink, cores))
            except Stop as stop:
                stops.append(message_of(stop))
            sink.write_listing()
    sink.last_words(bool(stops))
    return LegacyRun(tuple(inputs.paths), outputs.paths, (*warnings, *page.warnings), tuple(stops))
