"""The main program, BASEFIX and NUBASES: the order in which HISEA reads, computes and prints."""

import dataclasses
from collections.abc import Iterable
from functools import partial
from typing import NamedTuple, SupportsInt

import numpy as np

from fishcore.arrays import Floats, Mask
from fishcore.errors import listed
from fishcore.files.text import read_text
from fishcore.routines.precision import DOUBLE
from hisea._legacy.computing.job import Job, require_inverse
from hisea._legacy.computing.runs import fixed_standards_block, resampled_standards_block, score_once, train
from hisea._legacy.computing.totals import summarise
from hisea._legacy.computing.variables import one_pass_moments, two_pass_moments
from hisea._legacy.control import SIMULATION, Control
from hisea._legacy.edition import Page
from hisea._legacy.listing import tables
from hisea._legacy.listing.results import results_text
from hisea._legacy.reading.control_file import read_control
from hisea._legacy.reading.files import Inputs
from hisea._legacy.reading.samples import Sample, read_mixture
from hisea._legacy.speed.blocks import JobTotals, Watcher, total_runs


class Finished(NamedTuple):
    """A job whose runs have all been made."""

    job: Job
    mixture: Sample | None  # a simulation reads none
    totals: JobTotals


class _Rescue(NamedTuple):
    """How variables that would crash the PC edition are made usable, in double precision."""

    centre: Floats  # taken from every fish
    used: Mask  # the variables that are not constant

    def apply(self, values: Floats) -> Floats:
        return (values - self.centre)[:, self.used]


def read_heading(page: Page, inputs: Inputs) -> Control:
    """How every program opens: the date, then READ8."""
    tables.write_date(page)
    return read_control(read_text(inputs.control_path), page)


def run_main(
    page: Page, inputs: Inputs, control: Control, standards: Sample, watcher: Watcher, cores: int
) -> Finished:
    """The main program, once the standards are read. Raises Singular or Stop where the original stops."""
    rescue = _list_standards(page, control, standards)
    if rescue is None:
        arithmetic, values = page.edition.arithmetic, page.edition.arithmetic.store(standards.values)
    else:
        arithmetic, values = DOUBLE, rescue.apply(standards.values)
    job = Job(
        page.edition,
        arithmetic,
        control,
        standards=values,
        sizes=standards.sizes,
        mixture=values,
        cores=cores,
    )
    if control.resampled_sizes is None:
        finished = run_fixed_standards(page, inputs, job, rescue, watcher)
    else:
        finished = run_resampled_standards(page, inputs, job, rescue, watcher)
    results = results_text(page.edition, control, summarise(finished.totals.listed, control.composition))
    page.out.lines(*results.removesuffix("\n").split("\n"))
    return finished


def run_fixed_standards(
    page: Page, inputs: Inputs, job: Job, rescue: _Rescue | None, watcher: Watcher
) -> Finished:
    """BASEFIX: one rule, from every standard fish once, serves all the runs."""
    trained = train(job, np.ones((1, len(job.standards))), job.arithmetic)
    require_inverse(trained.rule.inversion, is_covariance=True)
    job, mixture = _add_mixture(page, inputs, job, rescue)
    scored = score_once(job, trained.rule)
    totals = total_runs(job, partial(fixed_standards_block, job, trained, scored), watcher)
    return Finished(job, mixture, totals)


def run_resampled_standards(
    page: Page, inputs: Inputs, job: Job, rescue: _Rescue | None, watcher: Watcher
) -> Finished:
    """NUBASES: each run resamples the standards, and fits a rule of its own."""
    job, mixture = _add_mixture(page, inputs, job, rescue)
    totals = total_runs(job, partial(resampled_standards_block, job), watcher)
    return Finished(job, mixture, totals)


def _add_mixture(page: Page, inputs: Inputs, job: Job, rescue: _Rescue | None) -> tuple[Job, Sample | None]:
    """READIN of the mixed sample. A simulation goes on drawing its mixtures from the standards."""
    if job.control.kind == SIMULATION:
        return job, None
    mixture = read_mixture(inputs.mixture(), job.control, page)
    tables.write_mixture_size(page, job.control, len(mixture.values))
    values = job.arithmetic.store(mixture.values) if rescue is None else rescue.apply(mixture.values)
    return dataclasses.replace(job, mixture=values), mixture


def _list_standards(page: Page, control: Control, standards: Sample) -> _Rescue | None:
    """READIN's table of variables, and the sizes. The PC edition crashes here on an SD of NaN; we go on."""
    rescue = None
    means, deviations = one_pass_moments(standards.stocks(), page.edition.arithmetic)
    failed = np.asarray(~np.isfinite(deviations).all(axis=0))
    if page.edition.is_pc and failed.any():
        means, deviations = two_pass_moments(standards.stocks())
        varying = np.asarray(deviations.any(axis=0))
        # If nothing varies, all are kept, and LDF stops on its singular matrix.
        used = varying if varying.any() else np.ones_like(varying)
        rescue = _Rescue(means.mean(axis=0), used)
        page.warnings.append(_rescue_warning(standards.name, failed, left_out=~used))
    tables.write_variables(page, control.labels, means, deviations)
    tables.write_sizes(page, standards.sizes)
    return rescue


def _rescue_warning(name: str, failed: Mask, left_out: Mask) -> str:
    cause = f"variable {variable_numbers(np.flatnonzero(failed))} varies too little for single precision"
    remedy = "this run is in double precision"
    if left_out.any():
        remedy += f", without the constant variable {variable_numbers(np.flatnonzero(left_out))}"
    return f"{name}: {cause}, which crashes the original; {remedy}"


def variable_numbers(positions: Iterable[SupportsInt]) -> str:
    """Positions from 0 as a message gives them: "1, 2 and 5"."""
    return listed([str(int(position) + 1) for position in positions])
