"""Who may import whom, and what a bare run loads."""

import ast
import collections
import graphlib
import importlib
import subprocess
import sys

import pytest

from tests.support import ENVIRONMENT, ROOT, case_files, write_files

PROGRAMS = ["ttrawl", "hisea", "prodfit"]
DEPENDENCIES = {"numpy", "click", "tabulate", "matplotlib", "openpyxl", "pandas", "sklearn"}
POSIX_ONLY = {"fcntl", "resource", "termios", "pwd", "grp", "pty", "tty", "posix"}
FOLDERS = {"fishcore": ROOT / "common" / "fishcore", **{program: ROOT / program for program in PROGRAMS}}
# Within a package, a part may import only those after it.
PROGRAM_ORDER = [
    "__main__",
    "__init__",
    "_commands",
    "_api",
    "run",
    "_reports",
    "_tables",
    "_models",
    "_legacy",
]
CORE_ORDER = [
    "__init__",
    "lazy",
    "command",
    "archive",
    "requests",
    "reports",
    "tables",
    "solvers",
    "routines",
    "fortran",
    "files",
    "extras",
    "advice",
    "shell",
    "arrays",
    "errors",
    "limits",
]
# What each part may not touch, beyond that order. Computing code opens no files and prints nothing.
OUTSIDE = (
    *(f"fishcore.{part}" for part in ("command", "archive", "requests", "reports", "tables")),
    *("click", "tabulate", "matplotlib", "openpyxl", "pandas"),
)
FORBIDDEN = {
    "_models": (*OUTSIDE, "fishcore.files", *(f"{program}._legacy" for program in PROGRAMS)),
    "_legacy": (*OUTSIDE, "fishcore.solvers", "fishcore.files.output"),
    "solvers": (*OUTSIDE, "fishcore.files"),
    "routines": (*OUTSIDE, "fishcore.files"),
}
MOST_MODULES_IN_A_FOLDER = 14


def modules(package):
    """Each module's dotted name, with its file."""
    folder = FOLDERS[package]
    return {
        ".".join([package, *path.relative_to(folder).with_suffix("").parts]): path
        for path in folder.rglob("*.py")
    }


def imports(path):
    """Every dotted name that a file imports, inside its functions too."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def all_imports(package):
    return [(module, name) for module, path in modules(package).items() for name in imports(path)]


@pytest.mark.parametrize("package", FOLDERS)
def test_a_package_imports_only_itself_the_core_and_its_dependencies(package):
    allowed = {package, "fishcore"} | DEPENDENCIES | (sys.stdlib_module_names - POSIX_ONLY)
    assert {name.split(".")[0] for _, name in all_imports(package)} <= allowed


@pytest.mark.parametrize("package", FOLDERS)
def test_imports_run_only_down_the_order(package):
    order = CORE_ORDER if package == "fishcore" else PROGRAM_ORDER
    upward = [
        (module, name)
        for module, name in all_imports(package)
        if name.startswith(package + ".") and not name.endswith("__version__")
        if order.index(name.split(".")[1]) < order.index(module.split(".")[1])
    ]
    assert upward == []


@pytest.mark.parametrize("package", FOLDERS)
def test_computing_code_keeps_away_from_the_outside(package):
    pairs = all_imports(package)
    assert [(m, name) for m, name in pairs if name.startswith(FORBIDDEN.get(m.split(".")[1], ()))] == []


@pytest.mark.parametrize("package", FOLDERS)
def test_no_modules_form_a_cycle(package):
    known = modules(package)
    graph = {
        module: {each for name in imports(path) for each in (name, name.rpartition(".")[0]) if each in known}
        for module, path in known.items()
    }
    assert set(graphlib.TopologicalSorter(graph).static_order()) == set(known)


@pytest.mark.parametrize("package", FOLDERS)
def test_no_folder_grows_flat(package):
    sizes = collections.Counter(path.parent for path in modules(package).values() if path.stem != "__init__")
    assert [folder for folder, size in sizes.items() if size > MOST_MODULES_IN_A_FOLDER] == []


@pytest.mark.parametrize("program", PROGRAMS)
def test_a_users_own_common_module_does_no_harm(tmp_path, program):
    write_files(tmp_path, {"common.py": "raise SystemExit('the wrong common was imported')"})
    code = f"from {program} import *; print(Fit.__name__)"
    result = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, env=ENVIRONMENT, capture_output=True)
    assert result.stdout.strip() == b"Fit", result.stderr


@pytest.mark.parametrize("case", ["ttrawl/plaice-published", "ttrawl/divergence", "prodfit/bigeye-published"])
def test_a_bare_run_imports_neither_numpy_nor_click(tmp_path, case):
    files = case_files(case)
    result = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", case.split("/")[0]],
        cwd=write_files(tmp_path, files),
        input=files.get("answers", b""),
        env=ENVIRONMENT,
        capture_output=True,
    )
    assert b".run._legacy_check" in result.stderr
    assert b"numpy" not in result.stderr and b"click" not in result.stderr


@pytest.mark.parametrize("program", PROGRAMS)
def test_public_names_are_documented(program):
    package = importlib.import_module(program)
    manual = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    for name in package.__all__:
        assert getattr(package, name).__doc__
        assert f"{program}.{name}" in manual


@pytest.mark.parametrize("program", PROGRAMS)
def test_help_and_version(run, program):
    assert all(word in run(program, "--help").out for word in ("example", "verify", "fit"))
    assert run(program, "--version").out.split() == [program, importlib.import_module(program).__version__]
