"""BASEFIX, NUBASES, REALDAT and SIMLATE: the five estimates of every run, a block at a time."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Array
from fishcore.routines.em import Cautions, Search, expectation_maximisation
from fishcore.routines.estimators import classification_matrices, constrain, tally
from fishcore.routines.mxint_stack import Inverses, invert_stack
from fishcore.routines.precision import FAST, Arithmetic
from hisea._legacy.control import SIMULATION, Control
from hisea._legacy.discriminant import Classified, Rule, classify, fit_rule, with_constant
from hisea._legacy.edition import Edition
from hisea._legacy.sampling import Draws, Sampler

# Likelihoods in a block: few enough for the cache, and enough to hide the cost of each numpy call.
BLOCK_CELLS = 2**20
_MATRIX_CELLS = 2**17


class Singular(Exception):
    """A run's covariance or classification matrix has no inverse."""

    def __init__(self, is_covariance: bool, zero_pivot: bool, run: int | None = None) -> None:
        self.is_covariance, self.zero_pivot, self.run = is_covariance, zero_pivot, run


class Job(NamedTuple):
    edition: Edition
    arithmetic: Arithmetic
    control: Control
    standards: Array
    sizes: list[int]
    mixture: Array  # in a simulation, the standards

    @property
    def mixture_size(self) -> int:
        return self.control.simulated_size if self.control.kind == SIMULATION else len(self.mixture)


class Estimates(NamedTuple):
    shares: Array  # runs x estimators x stocks
    composition: Array  # a simulation's true shares
    millar_at_limit: Array
    likelihood_at_limit: Array


class _Block(NamedTuple):
    """What is left of some runs once their fish are no longer needed."""

    matrix: Array  # the classification matrix
    class_counts: Array
    likelihood_shares: Array
    likelihood_at_limit: Array
    composition: Array
    singular: Array  # the pooled covariance is
    zero_pivot: Array


class _FixedRule(NamedTuple):
    """What standards that are not resampled say about every fish that a mixture can hold."""

    matrix: Array
    classes: Array
    likelihoods: Array


def fixed_rule(job: Job) -> Rule:
    rule = fit_rule(job.standards, job.sizes, np.ones((1, len(job.standards))), job.arithmetic)
    if rule.inversion.singular[0]:
        raise Singular(True, bool(rule.inversion.zero_pivot[0]))
    return rule


def _condense(frequencies: Array) -> tuple[Array, Array]:
    """Each run's drawn fish and their counts, padded with its first fish at weight 0."""
    drawn = frequencies > 0
    distinct = drawn.sum(axis=1)
    filled = np.arange(max(distinct.max(), 1)) < distinct[:, None]
    cells = np.flatnonzero(drawn)
    fish, weights = np.zeros(filled.shape, np.intp), np.zeros(filled.shape)
    fish[filled] = cells
    weights[filled] = frequencies.take(cells)
    fish -= np.arange(len(fish))[:, None] * frequencies.shape[1]
    return np.where(filled, fish, np.maximum(fish[:, :1], 0)), weights


def corrected_estimates(inversion: Inverses, raw: Array, arithmetic: Arithmetic) -> tuple[Array, Array]:
    """COOKLRD: Cook & Lord's estimates, and Cook's constrained ones."""
    corrected = arithmetic.matmul(inversion.matrices, raw[:, :, None])[:, :, 0]
    return corrected, constrain(corrected, arithmetic)


class Replicates:
    """With `fast`, BLAS does the large sums, and a run that rounding could sway is redone in order."""

    def __init__(self, job: Job, fast: bool, on_cautions: Callable[[Cautions], None]) -> None:
        self._job, self._on_cautions = job, on_cautions
        self._bulk_arithmetic = FAST if fast else job.arithmetic
        self._sampler = Sampler(job.edition, job.control, job.sizes, len(job.mixture))
        self._standards = with_constant(job.standards).T[None]
        self._mixture = with_constant(job.mixture)
        self._fixed: _FixedRule | None = None
        if job.control.resampled_sizes is None:
            rule = fixed_rule(job)
            matrix, _ = self._classify_standards(rule, np.ones((1, len(job.standards))), job.arithmetic)
            classes, scores, _ = classify(rule, self._mixture.T[None], job.arithmetic, job.edition.is_pc)
            self._fixed = _FixedRule(matrix, classes[0], job.arithmetic.exp(scores[0]))

    def _classify_standards(
        self, rule: Rule, frequencies: Array, arithmetic: Arithmetic
    ) -> tuple[Array, Array]:
        classified = classify(rule, self._standards, arithmetic, self._job.edition.is_pc)
        matrix = classification_matrices(classified.classes, frequencies, self._job.sizes)
        return arithmetic.store(matrix), classified.close_call

    def _classify_mixtures(self, rule: Rule, fish: Array, arithmetic: Arithmetic) -> Classified:
        drawn = self._mixture.take(fish, axis=0).swapaxes(1, 2)
        drawn = arithmetic.arrange(drawn) if arithmetic.ordered else drawn
        return classify(rule, drawn, arithmetic, self._job.edition.is_pc)

    def _compute(self, draws: Draws, arithmetic: Arithmetic) -> tuple[_Block, Search, Array]:
        """The block, its likelihood search with cautions by fish number, and the runs to doubt."""
        job = self._job
        fish, weights = _condense(draws.mixture)
        runs = len(fish)
        if self._fixed is None:
            rule = fit_rule(job.standards, job.sizes, draws.standards, arithmetic)
            matrix, doubtful = self._classify_standards(rule, draws.standards, arithmetic)
            classes, scores, close_call = self._classify_mixtures(rule, fish, arithmetic)
            likelihoods = arithmetic.exp(scores)
            doubtful |= close_call | rule.delicate
            _, zero_pivot, singular = rule.inversion
        else:
            matrix, classes = np.repeat(self._fixed.matrix, runs, axis=0), self._fixed.classes[fish]
            likelihoods = self._fixed.likelihoods.take(fish, axis=1).swapaxes(0, 1)
            doubtful, singular, zero_pivot = np.zeros((3, runs), bool)
        search = expectation_maximisation(
            likelihoods, weights, job.mixture_size, arithmetic, not job.edition.is_pc
        )
        for index, each in enumerate(search.cautions):
            real = weights[each.run, each.row] > 0
            search.cautions[index] = each._replace(row=fish[each.run, each.row].astype(np.int32)).where(real)
        counts = tally(classes, weights, len(job.sizes))
        block = _Block(
            matrix, counts, search.shares, search.at_limit, draws.composition, singular, zero_pivot
        )
        return block, search, doubtful | search.close_call | ~np.isfinite(search.shares).all(axis=1)

    def _block(self, runs: int) -> tuple[_Block, list[Cautions]]:
        draws = self._sampler.draw(runs)
        block, search, doubtful = self._compute(draws, self._bulk_arithmetic)
        if self._bulk_arithmetic.ordered or not doubtful.any():
            return block, search.cautions
        again = np.flatnonzero(doubtful)
        redone, second_search, _ = self._compute(draws.of(again), self._job.arithmetic)
        for whole, part in zip(block, redone):
            whole[again] = part
        cautions = [each.where(~doubtful[each.run]) for each in search.cautions]
        return block, cautions + [each._replace(run=again[each.run]) for each in second_search.cautions]

    def _checked_blocks(self) -> Iterator[tuple[_Block, Inverses]]:
        """The blocks up to the first run with a singular matrix, which is then raised."""
        job = self._job
        stocks, variables = len(job.sizes), job.standards.shape[1]
        fish = (
            min(job.mixture_size, len(job.mixture))
            if self._fixed
            else max(len(job.standards), len(job.mixture))
        )
        cells = max(fish * max(stocks, variables // 2), self._sampler.draws_per_run, len(job.mixture))
        size = max(1, min(BLOCK_CELLS // max(cells, stocks * variables**2 // 2), _MATRIX_CELLS // stocks**2))
        for done in range(0, job.control.runs, size):
            block, cautions = self._block(min(size, job.control.runs - done))
            inversion = invert_stack(block.matrix, job.arithmetic)
            failed = np.flatnonzero(block.singular | inversion.singular)
            good = int(failed[0]) if failed.size else len(block.matrix)
            if cautions:
                merged = Cautions(*map(np.concatenate, zip(*cautions)))
                in_order = np.argsort(merged.run, kind="stable")
                self._on_cautions(merged.where(in_order[merged.run[in_order] < good]))
            if good:
                yield _Block(*(each[:good] for each in block)), Inverses(*(each[:good] for each in inversion))
            if failed.size:
                is_covariance = bool(block.singular[good])
                zero_pivot = (block if is_covariance else inversion).zero_pivot[good]
                raise Singular(is_covariance, bool(zero_pivot), None if self._fixed else done + good + 1)

    def _finish(self, pending: list[tuple[_Block, Inverses]]) -> Estimates:
        """The estimators that need only class counts. Their arrays are small, so blocks are pooled."""
        arithmetic, size = self._job.arithmetic, self._job.mixture_size
        block = _Block(*map(np.concatenate, zip(*(each for each, _ in pending))))
        inversion = Inverses(*map(np.concatenate, zip(*(each for _, each in pending))))
        raw = arithmetic.store(block.class_counts / size)
        likelihoods = np.where(block.class_counts[:, None, :] > 0, block.matrix.swapaxes(1, 2), 1.0)
        millar = expectation_maximisation(likelihoods, block.class_counts, size, arithmetic)
        shares = [
            raw,
            *corrected_estimates(inversion, raw, arithmetic),
            millar.shares,
            block.likelihood_shares,
        ]
        return Estimates(
            np.stack(shares, axis=1), block.composition, millar.at_limit, block.likelihood_at_limit
        )

    def run(self, on_estimates: Callable[[Estimates], None], on_progress: Callable[[int], None]) -> None:
        pending: list[tuple[_Block, Inverses]] = []
        done = 0
        try:
            for block, inversion in self._checked_blocks():
                pending.append((block, inversion))
                done += len(block.matrix)
                if sum(each.matrix.size for each, _ in pending) >= _MATRIX_CELLS:
                    on_estimates(self._finish(pending))
                    pending = []
                on_progress(done)
        except Singular:
            if pending:  # the per-run files keep the runs before the stop
                on_estimates(self._finish(pending))
            raise
        if pending:
            on_estimates(self._finish(pending))
