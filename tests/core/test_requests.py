"""One declaration serves the shell and Python. The subcommand here is a toy, which averages a list."""

import dataclasses
import inspect
import json
import pickle
import re
import sys
from dataclasses import KW_ONLY, dataclass
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

import fishcore
from fishcore.advice import command, in_python, joined, option, remedy
from fishcore.command import options
from fishcore.command.console import run_command
from fishcore.command.exact import exact_command
from fishcore.errors import InputError
from fishcore.reports.page import Heading, Items, Page, Table
from fishcore.reports.result import Report
from fishcore.requests import declare
from fishcore.requests.request import TableRequest, make_request
from fishcore.requests.subcommand import subcommand


@dataclass(frozen=True)
class MeanRequest(TableRequest):
    file: str = declare.source("Not read.")
    _: KW_ONLY
    catches: list[float] | None = declare.numbers("C1,C2", "To average.", most=4)
    years: int | None = declare.whole(1, 9, "Unused.", needs="catches")
    design: str = declare.choice(["covered", "paired"], "Unused.", "covered")
    split: float | None = declare.real("P", "Unused.", only_for=["paired"])
    weighted: bool | None = declare.flag("Unused.", opposite="--unweighted")
    seed: int = declare.seed()


def draw(figure, values):
    figure.add_subplot().plot(values)


@subcommand("toy", MeanRequest)
def mean(request):
    """Average the catches."""
    request.require_case(request.design, f"this is {request.design}")
    values = request.catches or (0.0,)
    table = Table(["catch"], [[f"{value:g}"] for value in values], labels=0, notes=["A note."])
    blocks = [Heading("Parts"), table, "", Table(["empty"], []), Items("Also", ["one"])]
    return Report(
        page=partial(Page, "Mean", [f"The mean is {np.mean(values):g}."], ["It is a toy."], blocks),
        document=partial(dict, mean=np.mean(values), spread=np.nan),
        rows=partial(list, [["catch", "note"], *([value, None] for value in values)]),
        draw=partial(draw, values=values),
        warnings=[] if request.catches else ["nothing to average; try " + remedy("--catches", "1,3")],
        accounts=[],
        other_tables={"draws": partial(list, [["draw"], [7]])},
    )


@pytest.fixture
def toy(run, monkeypatch):
    group = options.program_group("toy", ["mean"])(lambda context: None)
    modules = {
        "toy.__main__": SimpleNamespace(main=lambda: run_command("toy", lambda: options.invoke(group))),
        "toy._commands.mean": SimpleNamespace(command=exact_command(mean, "Help.", {"draws": "Draws."})),
    }
    for name, module in modules.items():
        monkeypatch.setitem(sys.modules, name, module)
    return partial(run, "toy", "mean", "a.csv")


def test_both_faces_give_the_same_result(toy):
    result = pickle.loads(pickle.dumps(mean(Path("a.csv"), catches=np.array([10, 30]), seed=7)))
    assert toy("--catches", "10,30", "--seed", 7).text == result.summary() + "\n"
    assert toy("--catches", "10,30", "--seed", 7, "--json").json == result.to_dict()
    assert result.to_dict() == {
        "mean": 20,
        "spread": None,
        "inputs": [],
        "warnings": [],
        "run": {"seed": 7, "version": fishcore.__version__, "numpy": np.__version__},
    }
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.warnings = []


def test_a_summary_gives_the_answer_then_doubts_then_tables():
    lines = [line.strip() for line in mean("a.csv", catches=[10, 30]).summary().splitlines() if line]
    assert lines[:3] == ["Mean", "The mean is 20.", "It is a toy."]
    assert lines[3:] == ["== Parts", "catch", "-------", "10", "30", "A note.", "Also", "one"]


def test_only_the_warnings_attribute_speaks_python(toy, follow):
    result = mean("a.csv")
    assert result.warnings == ["nothing to average; try catches='1,3'"]
    assert result.to_dict()["warnings"] == ['nothing to average; try --catches "1,3"']
    assert result.warnings[0] in repr(result) and "The mean is 0." in result._repr_html_()
    assert follow("toy", "mean", "a.csv", "--json", says="nothing to average").json["mean"] == 2


def test_tables_and_plots(toy, tmp_path):
    assert toy("--catches", "1", "--draws", "d.csv").status == 0
    assert (tmp_path / "d.csv").read_text().split() == ["draw", "7"]
    assert "need different files" in toy("--csv", "d.csv", "--draws", "d.csv").err
    result = mean("a.csv", catches=[1, 3])
    figure = result.plot()
    assert figure.axes[0].lines[0].get_ydata().tolist() == [1, 3]
    assert figure._repr_png_().startswith(b"\x89PNG")
    pytest.importorskip("pandas")
    assert result.to_frame()["catch"].tolist() == [1, 3] and result.to_frame()["note"].isna().all()
    assert result.to_frame("draws")["draw"].tolist() == [7]


@pytest.mark.parametrize("name", ["a.svg", "a.pdf", "a.png", "a.html"])
def test_the_same_run_gives_the_same_bytes(toy, tmp_path, monkeypatch, name):
    made = []
    for epoch in ("0", "1000000000"):
        monkeypatch.setenv("SOURCE_DATE_EPOCH", epoch)
        assert toy("--report" if name.endswith("html") else "--plot", name).status == 0
        made.append((tmp_path / name).read_bytes())
    assert made[0] == made[1]


def test_repeated_lists_add_up(toy):
    result = toy("--catches", "10", "--catches=20,60", "--json", "--strict")
    assert result.json["mean"] == 30


@pytest.mark.parametrize(
    "words", ["--seed 1 --seed=2", "--weighted --unweighted", "--csv a.out --csv b.out"], ids=str
)
def test_another_option_repeated_with_another_value_gets_a_warning(toy, words):
    result = toy("--catches", 1, *words.split(), "--json", "--strict")
    (warning,) = json.loads(result.raw)["warnings"]
    assert result.status == 1 and warning.startswith(words.split()[0]) and "takes one value" in warning
    assert toy("--catches", 1, "--seed", 2, "--seed", 2, "--strict").status == 0


def test_a_legacy_run_warns_of_a_repeated_option_too(run):
    run("prodfit", "example")
    words = ["--output", "a.lis", "--output", "b.lis"]
    assert "only 'b.lis' was used" in run("prodfit", *words).err
    assert run("prodfit", *words, "--quiet").err == ""


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("120,000", "120000"),
        ("2,050", "2050"),
        ("60,000,90,000", "60000"),
        ("1,200,000", "1200000"),
        ("5,2,050.5", "2050.5"),
        ("120 000", "120000"),
    ],
)
def test_a_comma_for_thousands_is_refused_with_how_to_type_it(toy, typed, meant):
    result = toy("--catches", typed)
    assert result.status == 2 and f"type {meant} in place" in result.err
    with pytest.raises(ValueError, match=f"^catches=: .*type {meant} in place"):
        mean("a.csv", catches=typed)


@pytest.mark.parametrize("typed", ["100,200", "0,100", "60,0", "0.5,0.050", "20,500", "1.0,500", "60, 90"])
def test_an_ordinary_list_passes_in_silence(toy, typed):
    assert toy("--catches", typed, "--strict").status == 0


def test_a_list_that_is_more_likely_one_number_gets_a_warning(toy):
    assert "type 1500 if you meant one" in toy("--catches", "1,500").err


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"years": 3}, "does nothing without"),
        ({"years": 10, "catches": 1}, "1<=x<=9|from 1 to 9"),
        ({"years": 2.5, "catches": 1}, "not a valid integer|whole number"),
        ({"catches": "1,2,3,4,5"}, "at most 4"),
        ({"catches": -1}, "negative"),
        ({"catches": "nan"}, "not a number"),
        ({"design": "twin"}, "is not one of"),
        ({"split": 0.5}, "only for paired data, and this is covered"),
        ({"split": 0, "design": "paired"}, "above 0"),
    ],
)
def test_both_faces_refuse_the_same_values(toy, keywords, cause):
    with pytest.raises(ValueError, match=cause) as refusal:
        mean("a.csv", **keywords)
    assert "--" not in str(refusal.value)
    result = toy(*(f"--{name}={value}" for name, value in keywords.items()))
    assert result.status == 2 and re.search(cause, result.err) and next(iter(keywords)) in result.err


def test_python_refuses_what_only_passes_for_a_value():
    for keywords in ({"weighted": "no"}, {"seed": True}, {"design": ["covered"]}, {"catches": [[1, 2]]}):
        with pytest.raises(InputError):
            mean("a.csv", **keywords)
    with pytest.raises(TypeError, match="catchs"):
        mean("a.csv", catchs=1)


def test_help_shows_the_keywords_and_their_defaults():
    assert str(inspect.signature(mean)).startswith("(file, *, catches=None, years=None, design='covered'")
    assert "design: 'covered' or 'paired'. Unused." in mean.__doc__


def test_a_request_can_be_typed_again():
    given = {"file": {"a": [1]}, "catches": [1.5, 2], "weighted": False, "where": {"year": 2020}}
    words = make_request(MeanRequest, given).words()
    assert words == ["<file>", "--catches", "1.5,2", "--unweighted", "--where", "year=2020"]
    call = "toy.run.mean(file, catches='1.5,2', weighted=False, where='year=2020')"
    assert in_python(command(["toy", "mean", *words])) == call


def test_advice_survives_joining_and_pickling():
    both = remedy("--column", "test=2", "--column", "control=1", "--legacy-input", "--missing", "-999")
    message = pickle.loads(pickle.dumps("a.csv: " + joined(", or ", [both, option("--by")])))
    assert message == "a.csv: --column test=2 --column control=1 --legacy-input --missing -999, or --by"
    keywords = "column=['test=2', 'control=1'], legacy_input=True, missing=-999"
    assert in_python(message) == f"a.csv: {keywords}, or by="
