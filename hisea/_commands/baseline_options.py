"""What the commands that take a baseline share: its options, and the step from tables to evidence."""

from typing import NamedTuple

import click

from fishcore.arrays import Floats
from fishcore.command import options
from fishcore.errors import InputError
from hisea._models.checks.assumptions import Groups, assumption_warnings
from hisea._models.choices import CLASSIFIERS, MATRICES, Matrix, method_named
from hisea._models.evidence.discriminant import Discriminant
from hisea._models.measurements import Measurements
from hisea._models.stocks import sort_stocks
from hisea._reports.baseline import BaselineAccount
from hisea._tables.fish import FishRequest, Reading


class BaselineOptions(NamedTuple):
    """Which file and columns are the baseline, and how its fish are classified."""

    baseline_path: str
    stock: str | None
    variables: str | None
    classifier: str  # a key of CLASSIFIERS
    control: str | None
    unknown: str | None
    log: str | None
    below_limit: str | None
    matrix: Matrix = "leave-one-out"

    @property
    def fish_request(self) -> FishRequest:
        """What the reader needs of these."""
        return FishRequest(
            self.stock, self.variables, self.control, self.unknown, log=self.log, below_limit=self.below_limit
        )

    @property
    def paths(self) -> list[str]:
        """The files named, which no output may overwrite."""
        return [self.baseline_path, self.control] if self.control else [self.baseline_path]


_shared_options = options.combine(
    click.argument("baseline_path", metavar="BASELINE"),
    click.option("--stock", metavar="COLUMN", help="The baseline's column of stock names."),
    click.option("--unknown", metavar="LABEL", help="What that column says for a fish of unknown stock."),
    click.option("--variables", metavar="A,B,...", help="The columns to use.  [default: the numeric ones]"),
    click.option(
        "--classifier",
        type=click.Choice(list(CLASSIFIERS)),
        default="lda",
        show_default=True,
        help="lda and shrinkage give the stocks one spread; qda and predictive, each its own. "
        "shrinkage and predictive need fewer fish.",
    ),
    click.option("--log", metavar="A,B|all", help="Take the natural logarithms of these variables."),
    click.option(
        "--below-limit",
        type=click.Choice(["half"]),
        help="Read BDL, ND, <LOD and a 0 under a log as half the column's least value above 0.",
    ),
    click.option(
        "--control", metavar="FILE", help="For legacy files: the control file that names the stocks."
    ),
)
_matrix_option = click.option(
    "--matrix",
    type=click.Choice(MATRICES),
    default="leave-one-out",
    show_default=True,
    help="How the baseline's own fish are classified.",
)
# A command with either of these takes `baseline: BaselineOptions`.
baseline_options = options.combine(
    _shared_options, _matrix_option, options.gathered("baseline", BaselineOptions)
)
held_out_options = options.combine(_shared_options, options.gathered("baseline", BaselineOptions))


def described_baseline(reading: Reading, baseline: BaselineOptions) -> BaselineAccount:
    """The baseline's fish, with how they were read and how they are to be classified."""
    method = method_named(baseline.classifier, baseline.matrix)
    return BaselineAccount(reading.baseline, reading.control, reading.variables, reading.logged, method)


def fit_classifier(account: BaselineAccount, mixed: Floats | None = None) -> Discriminant:
    """The evidence about the baseline and any mixed fish (fish x variables). An error names the file."""
    known = account.fish
    if mixed is None:
        mixed = known.values[:0]
    try:
        stocks = sort_stocks(known.labels or [])
        return Discriminant(
            Measurements(stocks, known.values, mixed, account.variables, account.logged), account.method
        )
    except InputError as error:
        raise InputError(f"{known.name}: {error}") from None


def baseline_warnings(
    account: BaselineAccount, evidence: Discriminant, groups: Groups | None = None
) -> list[str]:
    """The checks of the model's assumptions, with a far fish named by its file and line."""
    known = account.fish
    return assumption_warnings(evidence, groups, lambda row: known.place(known.lines[row]))
