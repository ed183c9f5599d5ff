"""Every legacy case, byte for byte against what the Fortran or the PC edition wrote."""

import os
import re

import pytest

from hisea._legacy.speed import blocks
from tests.support import FIXTURES, case_files, outside_folder, read_files

CASES = sorted(path.parent.relative_to(FIXTURES).as_posix() for path in FIXTURES.glob("*/*/cmd"))


def comparable(data):
    return re.sub(rb"(EXECUTION DATE: )[A-Z][a-z]{2} [^\r\n]*", rb"\1", data).split(b"\n")


def with_line_ends(data, ending=os.linesep):
    return re.sub(rb"\r?\n", ending.encode(), data)


def check_case(run, folder, case, saved=lambda data: data):
    command, _, answers = (FIXTURES / case / "cmd").read_text().partition("<")
    files = {name: saved(data) for name, data in case_files(case).items()}
    result = run(*command.split(), files=files, stdin=files.get(answers.strip(), b""))
    assert result.status == int(bool(re.search("/stop-|divergence|incompatible", case))), result.err
    written = {**read_files(folder), "stdout": result.raw}
    expected = read_files(FIXTURES / case / "expected")
    assert expected
    for name, data in expected.items():
        assert comparable(written[name]) == comparable(with_line_ends(data)), name


@pytest.fixture(autouse=True)
def dated_like_the_cases(run, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")


@pytest.mark.parametrize("case", CASES)
def test_case(run, tmp_path, case):
    check_case(run, tmp_path, case)


@pytest.mark.parametrize("case", [case for case in CASES if not case.startswith("bench")])
def test_case_saved_on_windows(run, tmp_path, case):
    check_case(run, tmp_path, case, saved=lambda data: with_line_ends(data, "\r\n"))


@pytest.mark.parametrize("cells", [1, 30_000])
@pytest.mark.parametrize("case", ["hisea1988/bootstrap-both", "hiseapc/single-precision-bootstrap-both"])
def test_block_size_changes_nothing(run, tmp_path, monkeypatch, case, cells):
    monkeypatch.setattr(blocks, "BLOCK_CELLS", cells)
    check_case(run, tmp_path, case)


def test_a_real_users_run_of_the_pc_edition(run, tmp_path):
    kept = read_files(outside_folder("FISHERIES_PUBLIC") / "rhisea")
    result = run("hisea", files={name: kept[name] for name in ("hisea.ctl", "hisea.std", "hisea.mix")})
    assert (result.status, result.err) == (0, "")
    written = read_files(tmp_path)
    assert comparable(written["hisea.out"]) == comparable(with_line_ends(kept["hisea50.out"]))
    for unit in range(11, 16):
        assert comparable(written[f"fort.{unit}"]) == comparable(with_line_ends(kept[f"fort.{unit}"]))
