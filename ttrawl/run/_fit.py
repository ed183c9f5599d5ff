"""`ttrawl fit`: read the table, and fit every model asked for."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import partial

from fishcore.advice import message_of
from fishcore.command.console import Progress
from fishcore.errors import InputError
from fishcore.reports.result import Report
from fishcore.requests import declare
from fishcore.requests.kinds import Texts
from fishcore.requests.subcommand import subcommand
from fishcore.tables.cells.source import TableSource
from ttrawl._models.choices import curve_names, model_choices
from ttrawl._models.experiment import HaulPooling, Preparation
from ttrawl._models.groups import split_groups
from ttrawl._models.inference.resampling import Resampling
from ttrawl._models.trial import Plan, fit_trial
from ttrawl._reports.fit import data, plot, summary
from ttrawl._tables.reader import read_catch
from ttrawl._tables.request import CatchRequest, Reading
from ttrawl.run._mesh_size import mesh_sizes
from ttrawl.run._trial import TrialRequest

_MESH_DESIGNS = ("two-mesh", "gillnet")


def _curve_help() -> str:
    trawl, two_mesh, gillnet = (", ".join(curve_names(each)) for each in ("covered", *_MESH_DESIGNS))
    default = "[default: all but contact and bilognormal, ranked by AIC, allowing for overdispersion]"
    return f"covered, paired: {trawl}. two-mesh: {two_mesh}. gillnet: {gillnet}. Or all.  {default}"


@dataclass(frozen=True)
class FitRequest(TrialRequest):
    """The options of `ttrawl fit`. None stands for one that was not given."""

    file: TableSource = declare.source("The catch at length.")
    _: KW_ONLY
    design: str | None = declare.choice(
        ["covered", "paired", *_MESH_DESIGNS], "The experiment.  [default: from the columns]"
    )
    curve: str | None = declare.text("NAME", _curve_help())
    split: float | str | None = declare.text(
        "0.5|estimated", "paired: the test gear's share of the fish.  [default: both]", only_for=["paired"]
    )
    hauls: HaulPooling | None = declare.choice(
        ["stacked", "raised"], "Fit every haul's rows, or their raised sum.  [default: stacked]"
    )
    power: str | None = declare.choice(
        ["equal", "estimated", "mesh"],
        "Relative fishing power. two-mesh: estimated or equal [default: both]. "
        "gillnet: equal or mesh [default: equal].",
        only_for=_MESH_DESIGNS,
    )
    meshes: Sequence[float] | None = declare.numbers(
        "M1,M2,...", "Mesh sizes, in column order.", only_for=_MESH_DESIGNS
    )
    min_count: int | None = declare.whole(0, None, "Leave out classes with fewer fish.")
    bin_width: float | None = declare.real(
        "H", "Class width when a row is one fish.  [default: 1]", only_for=_MESH_DESIGNS
    )
    mesh_size: Sequence[str | float] | float = declare.texts(
        "SIZE",
        "The codend's, such as 155mm, for the selection factor; or one for each group.",
        only_for=["covered", "paired"],
    )
    bootstrap: int = declare.replicates("Bootstrap replicates, for intervals and bands.")
    legacy_input: bool = declare.legacy_input()


def _preparation(request: FitRequest, reading: Reading) -> Preparation:
    hauls, is_alternate = request.hauls, reading.catch.is_trawl and reading.rows.sums_hauls
    if hauls is None and (reading.catch.hauls is not None or is_alternate):
        hauls = "raised" if reading.rows.sums_hauls else "stacked"
    meshes = list(reading.catch.meshes) if request.meshes else None
    return Preparation(hauls, request.min_count, reading.rows.bin_width, meshes)


@subcommand("ttrawl", FitRequest)
def fit(request: FitRequest) -> Report:
    """Fit selection curves to a covered-codend, paired-gear, two-mesh or gillnet trial."""
    wanted = CatchRequest(
        request.design,
        request.meshes,
        request.bin_width,
        request.fractions,
        request.by,
        request.effort,
        split_is_estimated=request.split == "estimated",
        legacy_input=request.legacy_input,
    )
    reading = read_catch(request.file, wanted, request.table)
    design = reading.catch.design
    request.require_case(design, f"the design of {reading.name} is {design}")
    choices = model_choices(design, request.curve, request.split, request.power)
    sizes, doubts = mesh_sizes(Texts().read(request.mesh_size), reading)
    with Progress("ttrawl: replicate") as progress:
        resampling = Resampling(request.bootstrap, request.seed, progress)
        plan = Plan(
            _preparation(request, reading),
            choices,
            resampling,
            request.at,
            request.mls,
            sizes,
            reading.rows.shared_control,
        )
        try:
            trial = fit_trial(split_groups(reading.catch, reading.rows.groups), plan)
        except InputError as error:
            raise InputError(f"{reading.name}: " + message_of(error)) from None
    return Report(
        page=partial(summary.page, reading.name, trial, reading.names),
        document=partial(data.document, trial),
        rows=partial(data.class_rows, trial, reading.rows.haul_goes_last),
        draw=partial(plot.draw, trial=trial, names=reading.names),
        warnings=[*doubts, *trial.warnings],
        accounts=[reading.account],
    )
