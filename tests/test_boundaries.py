"""Who may import whom, and what a bare run loads."""

import ast
import importlib
import subprocess
import sys

import pytest

from tests.support import ENVIRONMENT, ROOT, case_files, write_files

PROGRAMS = ["ttrawl", "hisea", "prodfit"]
DEPENDENCIES = {"numpy", "click", "tabulate", "matplotlib", "openpyxl"}
POSIX_ONLY = {"fcntl", "resource", "termios", "pwd", "grp", "pty", "tty", "posix"}


def imports(folder):
    for path in (ROOT / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield node.module


@pytest.mark.parametrize("package", ["common", *PROGRAMS])
def test_a_package_imports_only_itself_the_core_and_its_dependencies(package):
    allowed = {package, "common"} | DEPENDENCIES | (sys.stdlib_module_names - POSIX_ONLY)
    assert {name.split(".")[0] for name in imports(package)} <= allowed


def test_numerics_read_and_print_nothing():
    ours = {name for name in imports("common/numerics") if name.startswith("common")}
    assert all(name.startswith(("common.numerics", "common.fortran")) for name in ours), ours


@pytest.mark.parametrize("case", ["ttrawl/plaice-published", "ttrawl/divergence", "prodfit/bigeye-published"])
def test_a_bare_run_never_imports_numpy(tmp_path, case):
    files = case_files(case)
    result = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", case.split("/")[0]],
        cwd=write_files(tmp_path, files),
        input=files.get("answers", b""),
        env=ENVIRONMENT,
        capture_output=True,
    )
    assert b"._legacy.check" in result.stderr
    assert b"numpy" not in result.stderr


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
