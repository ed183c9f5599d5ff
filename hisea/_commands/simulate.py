"""`hisea simulate`: the estimators' errors on mixtures drawn from a baseline."""

from collections.abc import Sequence
from typing import NamedTuple

import click

from fishcore.arrays import MAX_REPLICATES, Floats
from fishcore.command import options
from fishcore.command.console import Progress
from fishcore.command.options import Delivery
from fishcore.command.results import Report, deliver
from fishcore.errors import InputError, quoted
from fishcore.tables.options import TableOptions
from hisea._commands.baseline_options import (
    BaselineOptions,
    baseline_options,
    baseline_warnings,
    described_baseline,
    fit_classifier,
)
from hisea._models.simulation import MAX_SIZE, Plan, simulate_size, true_shares
from hisea._reports.simulate.data import simulation_document, simulation_rows
from hisea._reports.simulate.plot import draw_simulation
from hisea._reports.simulate.summary import simulation_summary
from hisea._tables.reader import read_baseline

_DEFAULT_SIZE = 100
_MAX_SIZES = 100  # each is a whole simulation, and three tables of the summary


class SimulateRequest(NamedTuple):
    """What the user asked `hisea simulate` to work out."""

    baseline: BaselineOptions
    composition: str | None
    sizes: Sequence[list[float]]  # a list for each --size
    runs: int
    fixed_baseline: bool
    seed: int
    table: TableOptions


def _composition(typed: str | None, stocks: tuple[str, ...]) -> Floats | None:
    """The shares typed as 0.3,0.7 or as East=0.3,West=0.7, in stock order; None for random ones."""
    if typed is None or typed == "random":
        return None

    def share(text: str) -> float:
        try:
            return float(text)
        except ValueError:
            advice = "write it as 0.3,0.7 or as East=0.3,West=0.7"
            raise InputError(f"--composition {quoted(typed)}: {advice}") from None

    if "=" not in typed:
        words = typed.replace(",", " ").split() or [typed]  # a blank is refused like any other non-number
        return true_shares([share(word) for word in words], stocks)
    spellings = {stock.casefold(): stock for stock in stocks}
    named = {}
    for part in typed.split(","):
        name, _, number = part.rpartition("=")
        name = name.strip()
        named[spellings.get(name.casefold(), name)] = share(number)
    return true_shares(named, stocks)


def _sizes(given: Sequence[list[float]]) -> list[int]:
    """Every size that was typed, once each, from the smallest."""
    sizes = sorted({size for each in given for size in each})
    if len(sizes) > _MAX_SIZES or not all(size.is_integer() and 1 <= size <= MAX_SIZE for size in sizes):
        raise InputError(f"--size takes up to {_MAX_SIZES} whole numbers from 1 to {MAX_SIZE:,}")
    return [int(size) for size in sizes] or [_DEFAULT_SIZE]


def _report(request: SimulateRequest) -> Report:
    """Read the baseline, simulate each size, and say how each output is made."""
    reading = read_baseline(request.baseline.baseline_path, request.baseline.fish_request, request.table)
    baseline = described_baseline(reading, request.baseline)

    evidence = fit_classifier(baseline)
    shares = _composition(request.composition, evidence.names)
    plan = Plan(shares, request.runs, request.fixed_baseline, request.seed)
    results = []
    for size in _sizes(request.sizes):
        with Progress(f"hisea: {size} fish: run") as progress:
            results.append(simulate_size(evidence, plan, size, progress))

    # Every size repeats the warnings about the baseline.
    once_each = dict.fromkeys(warning for result in results for warning in result.warnings)
    return Report(
        summary=lambda: simulation_summary(baseline, plan, results),
        document=lambda: simulation_document(baseline, plan, results),
        rows=lambda: simulation_rows(results),
        draw=lambda figure: draw_simulation(figure, plan, results),
        warnings=[*baseline_warnings(baseline, evidence), *once_each],
        accounts=reading.accounts,
    )


@click.command("simulate")
@baseline_options
@click.option(
    "--composition",
    metavar="P1,P2,...",
    help="The true shares, in the order the stocks first appear, or as NAME=SHARE,...  [default: random]",
)
@click.option(
    "--size",
    "--sizes",
    "sizes",
    type=options.NumberList(),
    multiple=True,
    metavar="N1,N2,...",
    help="Fish in each mixture.  [default: 100]",
)
@click.option(
    "--runs",
    type=click.IntRange(1, MAX_REPLICATES),
    default=500,
    show_default=True,
    metavar="N",
    help="Mixtures a size.",
)
@click.option("--fixed-baseline", is_flag=True, help="Do not resample the baseline in each run.")
@options.seed_option
@options.table_options
@options.result_options
@options.gathered("request", SimulateRequest)
def command(request: SimulateRequest, delivery: Delivery) -> int:
    """Simulate mixtures, to plan how many fish to sample.

    Draws mixtures of known composition from BASELINE, and reports each estimator's bias, standard
    deviation and root mean squared error.
    """
    return deliver("hisea", lambda: _report(request), request.baseline.paths, delivery)
