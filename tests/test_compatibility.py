"""A script written against a release keeps working.

`fixtures/released/PROGRAM.json` was recorded from release 1.0.0, and a folder beside it holds what each
later release added: commands, options, optional arguments, keys and trailing columns. Nothing in those
files is ever changed or removed to make a test pass. The tables in `fixtures/released/inputs` are
synthetic.
"""

import csv
import importlib
import json

import pytest

from tests import surface
from tests.support import FIXTURES, case_files, read_files

PROGRAMS = ["ttrawl", "hisea", "prodfit"]
# Without a bootstrap the intervals leave out the baseline, and are too narrow. `--bootstrap 0` gives them.
CORRECTED = {"hisea fit": ["--bootstrap: default"]}


def released(part):
    """A test case for each entry in this part of every program's record."""
    return [
        pytest.param(program, name, record, id=f"{program}: {name}")
        for program in PROGRAMS
        for path in sorted((FIXTURES / "released").rglob(f"{program}.json"))
        for name, record in json.loads(path.read_bytes()).get(part, {}).items()
    ]


def parameter_breaks(old, new):
    """What a command's argument or option no longer does."""
    breaks = [key for key in ("values", "default") if new[key] != old[key]]
    if new["required"] and not old["required"]:
        breaks.append("required")
    if old["repeats"] and not new["repeats"]:
        breaks.append("repeats")
    if not set(old.get("opposites", [])) <= set(new.get("opposites", [])):
        breaks.append("opposites")
    if "choices" in new:
        if "choices" not in old or not set(old["choices"]) <= set(new["choices"]):
            breaks.append("choices")
        elif old["any_case"] and not new["any_case"]:
            breaks.append("any_case")
    if new.get("least") is not None and (old.get("least") is None or new["least"] > old["least"]):
        breaks.append("least")
    if new.get("most") is not None and (old.get("most") is None or new["most"] < old["most"]):
        breaks.append("most")
    return breaks


def command_breaks(old, new):
    breaks = []
    for part in ("arguments", "options"):
        before, now = (
            dict(enumerate(each[part])) if part == "arguments" else each[part] for each in (old, new)
        )
        for name, parameter in before.items():
            faults = parameter_breaks(parameter, now[name]) if name in now else ["gone"]
            breaks += [f"{name}: {fault}" for fault in faults]
        breaks += [
            f"{name}: new and required" for name in now if name not in before and now[name]["required"]
        ]
    return breaks


def signature_breaks(old, new):
    """Old arguments keep their names, order, kinds and defaults, and new ones are optional."""
    old_names = [name for name, *_ in old]
    breaks = []
    if [argument for argument in new if argument[0] in old_names] != old:
        breaks.append(f"{old} became {new}")
    for position, (name, kind, *default) in enumerate(new):
        if name in old_names or kind.startswith("var_"):
            continue
        if not default:
            breaks.append(f"{name} is new and required")
        if position < len(old) and old[position][1] != "keyword_only":
            breaks.append(f"{name} takes the place of {old_names[position]}")
    return breaks


@pytest.mark.parametrize(("program", "name", "old"), released("commands"))
def test_commands_keep_their_arguments_and_options(program, name, old):
    is_from_before = "--unsampled" not in old["options"]  # that came with the correction
    corrected = CORRECTED.get(name, []) if is_from_before else []
    assert command_breaks(old, surface.commands(program)[name]) == corrected


@pytest.mark.parametrize(("program", "name", "old"), released("python"))
def test_python_names_keep_their_arguments_fields_and_methods(program, name, old):
    new = surface.python_names(program)[name]
    if old["arguments"] is not None:
        assert signature_breaks(old["arguments"], new["arguments"]) == []
    if "fields" in old:
        assert new["fields"][: len(old["fields"])] == old["fields"]
        for method, arguments in old["methods"].items():
            assert signature_breaks(arguments, new["methods"][method]) == []


@pytest.mark.parametrize("program", PROGRAMS)
def test_packages_keep_their_version(program):
    assert importlib.import_module(program).__version__.split(".")[0].isdigit()


@pytest.mark.parametrize(("program", "command", "old"), released("results"))
def test_results_keep_their_defaults_json_keys_and_csv_columns(run, tmp_path, program, command, old):
    inputs = read_files(FIXTURES / "selectivity") | read_files(FIXTURES / "released" / "inputs")
    assert run(program, "example", "example").status == 0
    document = run(program, *command.split(), "--json", "--csv", "rows.csv", files=inputs).json
    assert set(old["json"]) - set(surface.json_keys(document)) == set()
    for settings in old["settings"]:
        assert any(settings.items() <= new.items() for new in surface.settings(document)), settings
    with open(tmp_path / "rows.csv", newline="", encoding="utf-8-sig") as stream:
        header = next(csv.reader(stream))
    assert header[: len(old["csv"])] == old["csv"]


@pytest.mark.parametrize(("program", "name", "old"), released("statuses"))
def test_exit_statuses(run, program, name, old):
    """Each record names a command, and the case or the example that it runs beside."""
    files = case_files(old["case"]) if "case" in old else read_files(FIXTURES / "released" / "inputs")
    if old.get("example"):
        assert run(program, "example").status == 0
    files |= old.get("files", {})
    result = run(program, *old["arguments"].split(), files=files, stdin=files.get("answers", b""))
    assert result.status == old["status"], result.err


@pytest.mark.parametrize("program", PROGRAMS)
def test_an_interrupt_exits_with_130(run, monkeypatch, program):
    def interrupt(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr("click.Group.invoke", interrupt)
    assert run(program, "example").status == 130


@pytest.mark.parametrize(
    ("function", "is_compatible"),
    [
        (lambda a, b=1, *, c=2: None, True),
        (lambda a, b=1, new=0, *, newer=0, c=2: None, True),
        (lambda a, new=0, b=1, *, c=2: None, False),
        (lambda a, b=1, *, c=2, new: None, False),
        (lambda a, b=1, *, c=3: None, False),
        (lambda a, *, b=1, c=2: None, False),
        (lambda renamed, b=1, *, c=2: None, False),
        (lambda a, b=1: None, False),
    ],
)
def test_the_check_of_signatures_allows_only_additions(function, is_compatible):
    old = surface.signature(lambda a, b=1, *, c=2: None)
    assert (signature_breaks(old, surface.signature(function)) == []) == is_compatible


OPTION = {"values": 1, "required": False, "repeats": True, "default": "a", "choices": ["a"], "any_case": True}


@pytest.mark.parametrize(
    ("options", "breaks"),
    [
        ({"--old": OPTION | {"choices": ["b", "a"]}, "--new": OPTION}, []),
        ({"--renamed": OPTION}, ["--old: gone"]),
        ({"--old": OPTION | {"default": "b"}}, ["--old: default"]),
        ({"--old": OPTION | {"choices": ["b"]}}, ["--old: choices"]),
        ({"--old": OPTION | {"values": 0, "repeats": False}}, ["--old: values", "--old: repeats"]),
        ({"--old": OPTION | {"most": 9}}, ["--old: most"]),
        ({"--old": OPTION, "--new": OPTION | {"required": True}}, ["--new: new and required"]),
    ],
)
def test_the_check_of_options_allows_only_additions(options, breaks):
    old = {"arguments": [], "options": {"--old": OPTION}}
    assert command_breaks(old, {"arguments": [], "options": options}) == breaks
