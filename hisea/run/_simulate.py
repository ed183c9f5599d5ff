"""The estimators' errors on mixtures drawn from a baseline."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import partial

from fishcore.advice import option
from fishcore.arrays import Floats
from fishcore.command.console import Progress
from fishcore.errors import InputError, quoted
from fishcore.limits import MAX_REPLICATES
from fishcore.reports.result import Report
from fishcore.requests import declare, kinds
from fishcore.requests.subcommand import subcommand
from hisea._models import simulation
from hisea._models.planning import DEFAULT_MARGIN
from hisea._models.simulation import MAX_SIZE, Plan, true_shares
from hisea._reports.simulate import data, page, plot
from hisea._tables.reader import read_baseline
from hisea.run._known_fish import (
    BaselineRequest,
    declare_matrix,
    described_baseline,
    fit_classifier,
    places_of,
)

_DEFAULT_SIZE = 100
_MAX_SIZES = 100  # each is a whole simulation, and three tables of the summary


@dataclass(frozen=True)
class SimulateRequest(BaselineRequest):
    """What the user asked `hisea simulate` to work out."""

    _: KW_ONLY
    composition: Sequence[float] | Mapping[str, float] | str = declare.texts(
        "P1,P2,...",
        "The true shares, in the order the stocks first appear, or as NAME=SHARE,...  [default: random]",
    )
    size: Sequence[float] | None = declare.numbers(
        "N1,N2,...", f"Fish in each mixture.  [default: {_DEFAULT_SIZE}]", aliases=["--sizes"]
    )
    margin: float = declare.real(
        "SHARE", "How near the truth each share should be, for the advice on how many fish.", DEFAULT_MARGIN
    )
    runs: int = declare.whole(1, MAX_REPLICATES, "Mixtures a size.", 500)
    fixed_baseline: bool = declare.flag("Do not resample the baseline in each run.")
    seed: int = declare.seed()
    matrix: str = declare_matrix()


def _composition(given: Sequence[str], stocks: tuple[str, ...]) -> Floats | None:
    """The shares typed as 0.3,0.7 or as East=0.3,West=0.7, in stock order; None for random ones."""
    typed = ",".join(given)
    if not given or typed == "random":
        return None

    def refused(cause: str) -> InputError:
        return InputError(option("--composition") + f" {quoted(typed)}: {cause}")

    def share(text: str) -> float:
        try:
            return float(text)
        except ValueError:
            raise refused("write it as 0.3,0.7 or as East=0.3,West=0.7") from None

    if "=" not in typed:
        words = typed.replace(",", " ").split() or [typed]  # a blank is refused like any other non-number
        return true_shares([share(word) for word in words], stocks)
    spellings = {stock.casefold(): stock for stock in stocks}
    named: dict[str, float] = {}
    # A comma parts two items only after a share, since a stock's name may hold one.
    for item in re.findall(r"([^=]*=[^,]*|[^=]+),?", typed):
        name, _, number = item.rpartition("=")
        stock = spellings.get(name.strip().casefold(), name.strip())
        if stock in named:
            raise refused(f"it names {quoted(stock)} twice")
        named[stock] = share(number)
    return true_shares(named, stocks)


def _sizes(given: Sequence[float] | None) -> list[int]:
    """Every size that was typed, once each, from the smallest."""
    sizes = sorted(set(given or [_DEFAULT_SIZE]))
    if len(sizes) > _MAX_SIZES or not all(size == int(size) and 1 <= size <= MAX_SIZE for size in sizes):
        raise InputError(option("--size") + f" takes up to {_MAX_SIZES} whole numbers from 1 to {MAX_SIZE:,}")
    return [*map(int, sizes)]


@subcommand("hisea", SimulateRequest)
def simulate(request: SimulateRequest) -> Report:
    """Simulate mixtures from a baseline, to plan how many fish to sample, as `hisea simulate` does."""
    sizes = _sizes(request.size)
    if request.margin >= 1:
        raise InputError(option("--margin") + " is a share below 1: for 5 percentage points, give 0.05")
    reading = read_baseline(request.baseline, request.fish, request.table)
    baseline = described_baseline(reading, request.classifier, request.matrix)

    evidence = fit_classifier(baseline, reading.regions)
    shares = _composition(kinds.Texts().read(request.composition), evidence.names)
    plan = Plan(shares, request.runs, request.fixed_baseline, request.seed, request.margin)
    with Progress("hisea: run") as progress:
        results = simulation.simulate(evidence, plan, sizes, places_of(baseline.fish), progress)

    simulated = data.Simulated(baseline, evidence, plan, results)
    return Report(
        page=partial(page.page, simulated),
        document=partial(data.document, simulated),
        rows=partial(data.rows, simulated),
        draw=partial(plot.draw, simulated),
        # Every size repeats the warnings about the baseline.
        warnings=list(dict.fromkeys(warning for result in results for warning in result.warnings)),
        accounts=reading.accounts,
    )
