"""Every subcommand gives the same result to the shell and to Python."""

import ast
import csv
import importlib
import inspect
import math
import pickle
import re
import subprocess
import sys

import pytest

from fishcore.advice import in_python
from tests import surface
from tests.exact_jobs import JOBS, PROGRAMS, each_job
from tests.following import FLAG, SOURCE_FOLDERS, message_behind
from tests.support import ENVIRONMENT, ROOT

DELIVERY = {"--json", "--csv", "--plot", "--report", "--draws", "--quiet", "--strict", "--help"}


def subcommands(program):
    return {name.split()[1]: each for name, each in surface.commands(program).items() if " " in name}


@pytest.mark.parametrize("program", PROGRAMS)
def test_each_subcommand_has_a_function_and_each_exact_one_a_job(program):
    run = importlib.import_module(program).run
    assert {name for name in run.__all__ if name.islower()} == {"legacy", *subcommands(program)}
    exact = {name for name, each in subcommands(program).items() if "--csv" in each["options"]}
    assert {job.name for job in JOBS if job.program == program} == exact


@each_job
def test_keywords_are_the_options_with_the_same_defaults(job):
    options = subcommands(job.program)[job.name]["options"]
    flags = {flag for flag in options if flag.startswith("--")} - DELIVERY - {"--sizes"}
    parameters = inspect.signature(job.function).parameters.values()
    keywords = {each.name: each.default for each in parameters if each.kind is each.KEYWORD_ONLY}
    assert {name: None if default == () else default for name, default in keywords.items()} == {
        flag[2:].replace("-", "_"): options[flag]["default"] for flag in flags
    }


def same_cell(text, value):
    if isinstance(value, str):
        return text == value
    return math.isnan(value) if text == "" else float(text) == pytest.approx(value, rel=1e-11)


@each_job
def test_both_ways_give_the_same_json_text_warnings_and_rows(run, job, tmp_path, capsysbinary):
    run(job.program, "example")
    result = pickle.loads(pickle.dumps(job.function(*job.sources, **job.keywords)))
    assert capsysbinary.readouterr() == (b"", b"")

    assert run(*job.words, "--json").json == result.to_dict()
    assert set(result.to_dict()["run"]) == {"seed", "version", "numpy"}
    shell = run(*job.words, "--csv", "rows.csv")
    assert shell.text == result.summary() + "\n"
    assert [in_python(message_behind(line)) for line in shell.err.splitlines() if FLAG.search(line)] == [
        ours for ours, theirs in zip(result.warnings, result.to_dict()["warnings"]) if FLAG.search(theirs)
    ]
    assert shell.err.splitlines() == [f"{job.program}: warning: {w}" for w in result.to_dict()["warnings"]]

    pytest.importorskip("pandas")
    frame = result.to_frame()
    with open(tmp_path / "rows.csv", newline="", encoding="utf-8-sig") as stream:
        header, *rows = csv.reader(stream)
    assert header == list(frame.columns) and len(rows) == len(frame) > 0
    assert all(same_cell(*pair) for row, ours in zip(rows, frame.values.tolist()) for pair in zip(row, ours))


@each_job
def test_a_data_frame_gives_what_its_file_gives(run, job):
    pandas = pytest.importorskip("pandas")
    run(job.program, "example")
    frames = [pandas.read_csv(name, comment="#") for name in job.sources]
    found, expected = (job.function(*each, **job.keywords).to_dict() for each in (frames, job.sources))
    assert len(found.pop("warnings")) == len(expected.pop("warnings"))
    assert [each["columns"] for each in found.pop("inputs")] == [e["columns"] for e in expected.pop("inputs")]
    assert found == expected


@pytest.mark.parametrize(
    "command",
    [
        "ttrawl fit plaice.csv",
        "ttrawl compare twin-trawl.csv",
        "ttrawl hauls codends.csv --covariates gear",
        "hisea fit baseline.csv mixture.csv",
        "prodfit assess synthetic-stock.csv",
    ],
)
def test_a_first_example_opens_with_its_answer_and_warns_of_nothing(run, command):
    run(command.split()[0], "example")
    shell = run(*command.split())
    _title, answer, *_ = shell.text.split("\n\n")
    assert (shell.status, shell.err) == (0, "")
    assert re.search(r"\d%? to \d", " ".join(answer.split())) and answer.endswith(".")


@pytest.mark.parametrize("program", PROGRAMS)
def test_run_needs_only_a_plain_import_and_no_pandas(program):
    code = f"import sys, {program}; {program}.run.fit; print('pandas' in sys.modules, 'click' in sys.modules)"
    done = subprocess.run([sys.executable, "-c", code], env=ENVIRONMENT, capture_output=True, text=True)
    assert done.stdout.split() == ["False", "False"], done.stderr


def flags_in_prose(path):
    """The lines where a string names a flag within a sentence, and is no docstring or help text."""
    tree = ast.parse(path.read_text(encoding="utf-8"))
    is_help = ("declare.", "click.", "exact_command")
    spared = {
        id(inner)
        for node in ast.walk(tree)
        if (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant))
        or (isinstance(node, ast.Call) and ast.unparse(node.func).startswith(is_help))
        or (isinstance(node, ast.Assign) and "HELP" in ast.unparse(node.targets[0]))
        for inner in ast.walk(node)
    }
    return [
        f"{path.relative_to(ROOT)}:{node.lineno}"
        for node in ast.walk(tree)
        if isinstance(node, ast.Constant) and isinstance(node.value, str) and id(node) not in spared
        if FLAG.search(node.value) and not FLAG.fullmatch(node.value)
    ]


def test_messages_name_options_only_as_advice():
    paths = [path for folder in SOURCE_FOLDERS for path in (ROOT / folder).rglob("*.py")]
    messages = [path for path in paths if path.name != "_example.py"]  # that lists commands, for a shell
    assert [place for path in messages for place in flags_in_prose(path)] == []
