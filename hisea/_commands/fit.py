"""`hisea fit` and `hisea simulate`: read the tables, do the work, and deliver the results."""

from collections.abc import Sequence
from typing import Any

import click

from fishcore.arrays import Array
from fishcore.command import options
from fishcore.command.console import Progress
from fishcore.command.results import Report, deliver
from fishcore.errors import InputError, capped, quoted
from hisea._models.analysis import analyse, far_warning, mixture_rows
from hisea._models.evidence import Discriminant, sort_stocks
from hisea._models.simulation import MAX_SIZE, simulate_size, true_shares
from hisea._reports import fit_plot as plots
from hisea._reports import fit_summary as report
from hisea._tables.reader import Fish, Reader, Request

_MAX_SIZES = 100


def _request(arguments: dict[str, Any]) -> Request:
    """Takes the reader's options out of the command's."""
    options = arguments["table"]
    stock, variables, control, columns = (
        arguments["stock"],
        arguments["variables"],
        arguments["control"],
        options.columns,
    )
    return Request(stock, variables, control, columns, options, arguments.pop("by", None))


def _discriminant(reader: Reader, known: Fish, mixed: Array, classifier: str, matrix: str) -> Discriminant:
    try:
        names = [*map(quoted, reader.variables)]
        return Discriminant(sort_stocks(known.labels or []), known.values, mixed, names, classifier, matrix)
    except InputError as error:
        raise InputError(f"{known.name}: {error}") from None


def run_fit(
    baseline: str, mixture: str, classifier: str, matrix: str, bootstrap: int, seed: int, **arguments: Any
) -> int:
    if baseline == mixture == "-":
        raise InputError("only one of the two tables can come from standard input")
    request = _request(arguments)

    def make() -> Report:
        reader = Reader(baseline, request)
        mixed, known = reader.mixture(mixture), reader.baseline()
        evidence = _discriminant(reader, known, mixed.values, classifier, matrix)
        with Progress("hisea: replicate") as progress:
            fit = analyse(evidence, mixture_rows(mixed.labels, len(mixed.values)), bootstrap, seed, progress)
        far = far_warning([f"line {mixed.lines[row]}" for row in evidence.far_fish()])
        options = {"variables": reader.variables, "classifier": classifier, "matrix": matrix}
        heading = report.baseline_lines(known, reader.control, reader.unused, options)
        return Report(
            lambda: report.fit_summary(heading, mixed, request.by, evidence.baseline.sizes, fit),
            lambda: report.fit_document(fit, options),
            lambda: report.fish_rows(mixed, fit),
            lambda figure: plots.draw_fit(figure, evidence, fit),
            [
                *capped(known.warnings),
                *capped(mixed.warnings),
                *fit.warnings,
                *(f"{mixed.name}: {w}" for w in far),
            ],
        )

    return deliver(
        "hisea", make, [baseline, mixture, *filter(None, [request.control])], arguments["delivery"]
    )


def _composition(typed: str, stocks: tuple[str, ...]) -> Array:
    parts = [
        part.rpartition("=")
        for part in (typed if "=" in typed else ",".join(typed.replace(",", " ").split())).split(",")
    ]
    try:
        shares = [float(share) for _, _, share in parts]
    except ValueError:
        raise InputError(
            f"--composition {quoted(typed)}: write it as 0.3,0.7 or as East=0.3,West=0.7"
        ) from None
    if "=" not in typed:
        return true_shares(shares, stocks)
    spellings = {stock.casefold(): stock for stock in stocks}
    names = [spellings.get(name.strip().casefold(), name.strip()) for name, _, _ in parts]
    return true_shares(dict(zip(names, shares)), stocks)


def _sizes(given: Sequence[list[float]]) -> list[int]:
    sizes = sorted({size for each in given for size in each}) or [100.0]
    if len(sizes) > _MAX_SIZES or not all(size.is_integer() and 1 <= size <= MAX_SIZE for size in sizes):
        raise InputError(f"--size takes up to {_MAX_SIZES} whole numbers from 1 to {MAX_SIZE:,}")
    return [*map(int, sizes)]


def run_simulate(
    baseline: str,
    classifier: str,
    matrix: str,
    composition: str | None,
    sizes: Sequence[list[float]],
    runs: int,
    fixed_baseline: bool,
    seed: int,
    **arguments: Any,
) -> int:
    request = _request(arguments)

    def make() -> Report:
        reader = Reader(baseline, request)
        known = reader.baseline()
        evidence = _discriminant(reader, known, known.values[:0], classifier, matrix)
        shares = None if composition in (None, "random") else _composition(composition or "", evidence.names)
        results = []
        for size in _sizes(sizes):
            with Progress(f"hisea: {size} fish: run") as progress:
                results.append(simulate_size(evidence, shares, size, runs, fixed_baseline, seed, progress))
        options = {
            "variables": reader.variables,
            "classifier": classifier,
            "matrix": matrix,
            "composition": None if shares is None else dict(zip(evidence.names, shares.tolist())),
            "fixed_baseline": fixed_baseline,
        }
        heading = report.baseline_lines(known, reader.control, reader.unused, options)
        return Report(
            lambda: report.simulation_summary(heading, options, results),
            lambda: report.simulation_document(options, results),
            lambda: report.simulation_rows(results),
            lambda figure: plots.draw_simulation(figure, results, shares is None),
            [*capped(known.warnings), *dict.fromkeys(each for result in results for each in result.warnings)],
        )

    return deliver("hisea", make, [baseline, *filter(None, [request.control])], arguments["delivery"])


_baseline_options = options.combine(
    click.option("--stock", metavar="COLUMN", help="The baseline's column of stock names."),
    click.option("--variables", metavar="A,B,...", help="The columns to use.  [default: the numeric ones]"),
    click.option(
        "--classifier",
        type=click.Choice(["lda", "qda"]),
        default="lda",
        show_default=True,
        help="A linear or a quadratic discriminant.",
    ),
    click.option(
        "--matrix",
        type=click.Choice(["leave-one-out", "resubstitution"]),
        default="leave-one-out",
        show_default=True,
        help="How the baseline's own fish are classified.",
    ),
    click.option(
        "--control", metavar="FILE", help="For legacy files: the control file that names the stocks."
    ),
)


@click.command("fit")
@click.argument("baseline")
@click.argument("mixture")
@_baseline_options
@click.option("--by", metavar="COLUMN", help="Fit a mixture for each value of this column, such as year.")
@options.bootstrap_options
@options.table_options
@options.result_options
def command(**arguments: Any) -> int:
    """Estimate a mixture's composition from tables, exactly.

    BASELINE has a row for each fish of known stock: its stock and its measurements. MIXTURE has the
    same measurements for the mixed fish. Each is text, .xlsx, a legacy HISEA data file, or - for
    standard input.
    """
    return run_fit(**arguments)
