"""What the subcommands that take a baseline share: its options, and the step from tables to evidence."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from fishcore.advice import message_of
from fishcore.arrays import Floats
from fishcore.errors import InputError
from fishcore.requests import declare
from fishcore.requests.request import TableRequest
from fishcore.tables.cells.source import TableSource
from hisea._models.checks.places import Places
from hisea._models.choices import CLASSIFIERS, MATRICES, method_named
from hisea._models.evidence.discriminant import Discriminant
from hisea._models.measurements import Measurements
from hisea._models.stocks import sort_stocks
from hisea._reports.baseline import BaselineAccount
from hisea._tables.fish import Fish, FishRequest, Reading

HELD_OUT = "leave-one-out"


@dataclass(frozen=True)
class BaselineRequest(TableRequest):
    """Which table and columns are the baseline, and how its fish are classified."""

    baseline: TableSource = declare.source("The fish of known stock, a row each.")
    _: KW_ONLY
    stock: str | None = declare.text("COLUMN", "The baseline's column of stock names.")
    unknown: str | None = declare.text("LABEL", "What that column says for a fish of unknown stock.")
    variables: Sequence[str] = declare.texts("A,B,...", "The columns to use.  [default: the measured ones]")
    classifier: str = declare.choice(
        list(CLASSIFIERS),
        "lda and shrinkage give the stocks one spread; qda and predictive, each its own. "
        "shrinkage and predictive need fewer fish. forest is scikit-learn's random forest.",
        "lda",
    )
    log: Sequence[str] = declare.texts("A,B|all", "Take the natural logarithms of these variables.")
    below_limit: str | None = declare.choice(
        ["half"], "Read BDL, ND, <LOD and a 0 under a log as half the column's least value above 0."
    )
    average: str | None = declare.text("COLUMN", "Average the rows (spots, scales) of each fish named here.")
    report_by: str | None = declare.text(
        "COLUMN", "Also add the stocks into regions, by this baseline column."
    )
    control: str | None = declare.input_file("For legacy files: the control file that names the stocks.")

    @property
    def fish(self) -> FishRequest:
        """These options as the reader of fish takes them."""
        return FishRequest(
            stock=self.stock,
            variables=self.variables,
            control=self.control,
            unknown=self.unknown,
            log=self.log,
            below_limit=self.below_limit,
            average=self.average,
            report_by=self.report_by,
        )


def declare_matrix() -> Any:
    """The field `matrix`."""
    return declare.choice(MATRICES, "How the baseline's own fish are classified.", HELD_OUT)


def described_baseline(reading: Reading, classifier: str, matrix: str = HELD_OUT) -> BaselineAccount:
    """The baseline's fish, with how they were read and how they are to be classified."""
    method = method_named(classifier, matrix)
    units = reading.accounts[0].units
    return BaselineAccount(
        reading.baseline, reading.control, reading.variables, reading.logged, method, units
    )


def fit_classifier(
    account: BaselineAccount, regions: Sequence[str] | None, mixed: Floats | None = None
) -> Discriminant:
    """The evidence about the baseline and any mixed fish (fish x variables). An error names the file."""
    known = account.fish
    if mixed is None:
        mixed = known.values[:0]
    try:
        stocks = sort_stocks(known.labels or [], regions=regions)
        return Discriminant(
            Measurements(stocks, known.values, mixed, account.variables, account.logged), account.method
        )
    except InputError as error:
        raise InputError(f"{known.name}: " + message_of(error)) from None


def places_of(known: Fish, mixed: Fish | None = None) -> Places:
    """So that a warning names a fish by its file and line."""
    places = Places(known=lambda row: known.place(known.lines[row]))
    if mixed is None:
        return places
    return places._replace(
        mixed=lambda row: mixed.place(mixed.lines[row]).removeprefix(f"{mixed.name}, "), mixture=mixed.name
    )
