"""A whole HISEA run, in the order in which the originals read, compute and print."""

import contextlib
from collections.abc import Callable

import numpy as np

from fishcore.arrays import Array
from fishcore.command.console import Outcome
from fishcore.errors import listed
from fishcore.files.output import OutputFiles, print_listing
from fishcore.files.text import read_text
from fishcore.routines.precision import DOUBLE
from hisea._commands.legacy_check import Checker
from hisea._commands.legacy_output import PC_LISTING, PcSink, Sink
from hisea._legacy import listing
from hisea._legacy.control import ANALYSIS, SIMULATION, Control, read_control
from hisea._legacy.edition import Page, Stop
from hisea._legacy.files import Inputs, Request, choose_edition
from hisea._legacy.replicates import Estimates, Job, Replicates, Singular, fixed_rule
from hisea._legacy.samples import Sample, read_mixture, read_standards
from hisea._legacy.totals import Totals
from hisea._legacy.variables import one_pass_moments, two_pass_moments

# Below this many likelihoods, adding in order costs too little to be worth avoiding.
SMALL_JOB = 100_000
_BLAS_ERROR = 2e-14


def _start_job(page: Page, control: Control, standards: Sample) -> tuple[Job, Callable[[Array], Array]]:
    """Lists the variables. Returns the job without its mixture, and how it takes in a sample's values."""
    arithmetic = page.edition.arithmetic
    prepare: Callable[[Array], Array] = arithmetic.store
    means, deviations = one_pass_moments(standards.stocks(), arithmetic)
    if page.edition.is_pc and not np.isfinite(deviations).all():  # the PC edition crashes here
        failed = np.flatnonzero(~np.isfinite(deviations).all(axis=0)) + 1
        means, deviations = two_pass_moments(standards.stocks())
        used = deviations.any(axis=0) | (not deviations.any())
        centre, arithmetic = means.mean(axis=0), DOUBLE

        def prepare(values: Array) -> Array:
            return np.asarray((values - centre)[:, used])

        left_out = [str(number) for number in np.flatnonzero(~used) + 1]
        page.warnings.append(
            f"{standards.name}: variable {listed([*map(str, failed)])} varies too little for single "
            "precision, "
            "which crashes the original; this run is in double precision"
            + (f", without the constant variable {listed(left_out)}" if left_out else "")
        )
    listing.write_variables(page, control.labels, means, deviations)
    listing.write_sizes(page, standards.sizes)
    values = prepare(standards.values)
    return Job(page.edition, arithmetic, control, values, standards.sizes, values), prepare


def _total_runs(job: Job, sink: Sink, fast: bool) -> tuple[Totals, Totals]:
    """The totals as the edition keeps them, and the same in double precision."""
    kept, exact = (Totals(len(job.sizes), each, job.edition.is_pc) for each in (job.arithmetic, DOUBLE))

    def take(estimates: Estimates) -> None:
        sink.estimates(estimates)
        kept.add(estimates)
        exact.add(estimates)

    sink.begin_runs()
    Replicates(job, fast, sink.cautions).run(take, sink.progress)
    return kept, exact


def _run_job(job: Job, sink: Sink) -> tuple[Totals, Totals]:
    work = job.control.runs * len(job.sizes) * max(job.mixture_size, len(job.standards))
    if not job.edition.is_pc and job.control.runs > 1 and work > SMALL_JOB:
        totals = _total_runs(job, sink, fast=True)
        nudged = (totals[0].nudged(error) for error in (-_BLAS_ERROR, _BLAS_ERROR))
        if len({listing.results_text(job.edition, job.control, each) for each in nudged}) == 1:
            return totals  # no printed digit hangs on the order of a sum
    return _total_runs(job, sink, fast=False)


def _run_program(page: Page, inputs: Inputs, sink: Sink) -> None:
    listing.write_date(page)
    control = read_control(read_text(inputs.control_path), page)
    sink.announce(control)
    standards = read_standards(inputs.standards(), control, page)
    checker = Checker(page.edition, inputs.control_path, control, standards)
    start = len(page.out.text)
    try:
        if page.edition.program == "analysis":
            from hisea._legacy.appendix2 import analyse

            sample, estimates = analyse(
                page, control, standards, lambda: read_mixture(inputs.mixture(), control, page)
            )
            page.warnings += checker.analysis(sample, estimates, page.out.text[start:])
            return
        job, prepare = _start_job(page, control, standards)
        if control.resampled_sizes is None:
            fixed_rule(job)  # its stop comes before the mixture is read
        mixture = None
        if control.kind != SIMULATION:
            mixture = read_mixture(inputs.mixture(), control, page)
            listing.write_mixture_size(page, control, len(mixture.values))
            job = job._replace(mixture=prepare(mixture.values))
        totals, exact_totals = _run_job(job, sink)
    except Singular as singular:
        lines = listing.singular_stop(page, singular.is_covariance, singular.zero_pivot)
        raise page.stop(checker.explain(singular), *lines) from None
    page.out.lines(*listing.results_text(page.edition, control, totals).split("\n")[:-1])
    if mixture is not None and control.kind == ANALYSIS:
        page.warnings += checker.analysis(mixture, totals.summary(None).means, page.out.text[start:])
    else:
        page.warnings += checker.resampling(job, mixture, totals, exact_totals, page.out.text[start:])


def run(request: Request | None = None, show: Callable[[str], None] = print_listing) -> Outcome:
    request = request or Request()
    warnings: list[str] = []
    page = Page(choose_edition(request, warnings))
    inputs = Inputs(request, page.edition)
    stops = []
    with OutputFiles(inputs.paths) as outputs, np.errstate(all="ignore"):
        if page.edition.is_pc:
            sink: Sink = PcSink(page, outputs, request.path(request.output or PC_LISTING), show)
        else:
            sink = Sink(page, outputs, request.output and request.path(request.output), show)
        with contextlib.closing(sink):
            try:
                _run_program(page, inputs, sink)
            except Stop as stop:
                stops.append(str(stop))
            sink.write_listing()
    sink.last_words(bool(stops))
    return Outcome(warnings + page.warnings, stops)
