"""Helpers that the tests share."""

import csv
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
FIXTURES = ROOT / "fixtures"
SOURCE_PATH = os.pathsep.join([str(ROOT), str(ROOT / "common")])
ENVIRONMENT = {**os.environ, "SOURCE_DATE_EPOCH": "558201830", "PYTHONPATH": SOURCE_PATH}


# Made absolute now, since on Windows a test's own folder may be on another drive.
OUTSIDE = {
    variable: Path(os.path.abspath(os.environ[variable]))
    for variable in ("FISHERIES_REFERENCE", "FISHERIES_PUBLIC")
    if os.environ.get(variable)
}


def outside_folder(variable):
    """A folder that is not part of the project; the test skips without it."""
    if variable not in OUTSIDE:
        pytest.skip(f"{variable} is not set")
    return OUTSIDE[variable]


def write_files(folder, files):
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def read_files(folder):
    return {path.name: path.read_bytes() for path in sorted(folder.iterdir()) if path.is_file()}


def run_process(program, *arguments, folder, stdin="", **options):
    """One of our commands as a process of its own."""
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "timeout": 120, **options}
    command = [sys.executable, "-m", program, *map(str, arguments)]
    return subprocess.run(command, cwd=folder, input=stdin.encode(), env=ENVIRONMENT, **options)


def case_files(case):
    """A regression case's inputs, by name."""
    return {name: data for name, data in read_files(FIXTURES / case).items() if name != "cmd"}


def printed_commands(messages):
    """The commands that warnings tell the user to run, as lists of words."""
    return [shlex.split(command) for command in re.findall(r"Run: (.*)", messages)]


def csv_rows(path):
    with open(path, newline="", encoding="utf-8-sig") as stream:
        return list(csv.DictReader(stream))
