"""`example`, and `verify` against the papers and against archives."""

import os
import re
import shutil

import pytest

from tests.support import FIXTURES, ROOT, case_files, read_files, write_files

PROGRAMS = ["ttrawl", "hisea", "prodfit"]


@pytest.mark.parametrize(("program", "count"), [("ttrawl", 240), ("prodfit", 628), ("hisea", 85)])
def test_published_numbers_match(run, tmp_path, program, count):
    result = run(program, "verify")
    assert (result.status, result.err) == (0, "")
    assert f"{count} of {count} published numbers match" in result.out
    assert ("synthetic" in result.out) == (program == "hisea")
    assert not read_files(tmp_path)


@pytest.mark.parametrize(
    ("program", "name", "right", "wrong"),
    [
        ("ttrawl", "published-params.txt", "0.365266E+00", "0.365267E+00"),
        ("prodfit", "published-listing.txt", ".495075E+00", ".495076E+00"),
        ("hisea", "published-simulation-1.txt", "147.54", "147.55"),
        ("hisea", "published-simulation-1.txt", ".6532", ".7532"),
    ],
)
def test_a_published_number_that_differs_is_shown(run, tmp_path, monkeypatch, program, name, right, wrong):
    paper = shutil.copytree(ROOT / program / "_data", tmp_path / "_data") / name
    assert right in paper.read_text()
    paper.write_text(paper.read_text().replace(right, wrong))
    monkeypatch.setattr(f"{program}.__path__", [str(tmp_path), str(ROOT / program)])
    result = run(program, "verify")
    assert result.status == 1
    assert wrong in result.out


@pytest.mark.parametrize("program", PROGRAMS)
def test_example_runs_as_it_says(run, monkeypatch, program):
    steps = run(program, "example", "new folder").out.split("To run it:")[1].strip().splitlines()
    assert steps[0] == 'cd "new folder"'
    monkeypatch.chdir("new folder")
    for step in steps[1:]:
        assert run(*step.split()).status == 0


def test_example_overwrites_nothing(run, tmp_path):
    result = run("prodfit", "example", files={"bigeye.csv": "mine"})
    assert result.status == 2
    assert read_files(tmp_path) == {"bigeye.csv": b"mine"}


def archive(tmp_path, case, edit=lambda data: data):
    kept = {name: edit(data) for name, data in read_files(FIXTURES / case / "expected").items()}
    return write_files(tmp_path / "archive", case_files(case) | kept)


@pytest.mark.parametrize(
    "case",
    ["ttrawl/plaice-published", "prodfit/several-data-sets", "hiseapc/bootstrap-both"]
    + [f"hisea1988/{name}" for name in ("analysis", "appendix2-chinook", "simulation-2")],
)
@pytest.mark.parametrize(
    ("edit", "verdict"),
    [
        (lambda data: data.replace(b"\n", b"\r\n"), "identical"),
        (lambda data: data.replace(b"   ", b"  "), "the same numbers in other spacing"),
    ],
)
def test_archive_is_confirmed_and_left_alone(run, tmp_path, case, edit, verdict):
    folder = archive(tmp_path, case, edit)
    before = read_files(folder), os.stat(folder).st_mtime_ns
    program = next(each for each in PROGRAMS if case.startswith(each))
    result = run(program, "verify", "archive", *["--answers", "answers"] * (program == "ttrawl"))
    assert result.status == 0
    assert result.out.startswith(f"archive: {verdict}")
    assert (read_files(folder), os.stat(folder).st_mtime_ns) == before


def test_a_difference_is_shown_with_its_line(run, tmp_path):
    folder = archive(tmp_path, "hisea1988/simulation-1", lambda data: data.replace(b".6636", b".6637"))
    line = next(n for n, text in enumerate((folder / "stdout").read_text().split("\n"), 1) if ".6637" in text)
    result = run("hisea", "verify", "archive", FIXTURES / "hisea1988/analysis")
    assert result.status == 1
    assert f"line {line}: kept .6637, rerun .6636" in result.out
    assert "analysis: identical" in result.out


def test_a_folder_without_outputs_is_not_called_identical(run, tmp_path):
    write_files(tmp_path / "archive", case_files("prodfit/bigeye-published"))
    result = run("prodfit", "verify", "archive")
    assert (result.status, result.out) == (2, "")
    assert "no output of an earlier run" in result.err


@pytest.mark.parametrize(
    ("case", "now", "then", "why"),
    [
        ("tie-rounds-up", b"0.0313", b"0.0312", "the tie .03125"),
        ("tie-rounds-up", b"0.0312", b"0.0313", "the tie .03125"),
        ("vanishing-estimate", b"********", b"  0.0000", "version 1.0"),
        ("constant-covariance-1", b"0.000000    0.000000", b"0.000000   -0.000001", "version 1.0"),
    ],
)
def test_a_known_last_digit_is_accepted_and_explained(run, tmp_path, case, now, then, why):
    folder = archive(tmp_path, f"hiseapc/{case}", lambda data: data.replace(now, then, 1))
    result = run("hisea", "verify", folder)
    assert result.status == 0 and why in result.out


def test_a_number_that_only_looks_like_the_tie_is_not_excused(run, tmp_path):
    folder = archive(tmp_path, "hiseapc/tie-rounds-up", lambda data: data.replace(b"0.0260", b"0.0312"))
    assert run("hisea", "verify", folder).status == 1


@pytest.mark.parametrize(("residual", "status"), [("0.133091E-04", 0), ("0.133190E-04", 1)])
def test_the_residual_that_hangs_on_a_last_bit(run, tmp_path, monkeypatch, residual, status):
    from ttrawl._legacy import listing

    def other_library(*arguments, real=listing.retention_listing):
        return re.sub(r"0\.13309\dE-04", residual, real(*arguments))

    monkeypatch.setattr(listing, "retention_listing", other_library)
    result = run("ttrawl", "verify")
    assert result.status == status and "239 of 240" in result.out and "0.133090E-04" in result.out
    assert run("ttrawl", "verify", archive(tmp_path, "ttrawl/plaice-published")).status == status


def test_verify_expands_wildcards_but_prefers_a_name_as_typed(run, tmp_path):
    for name in ("run1", "run2", "run[1]"):
        archive(tmp_path, "prodfit/bigeye-published").rename(tmp_path / name)
    assert run("prodfit", "verify", "run?").out.count(": identical") == 2
    assert run("prodfit", "verify", "run[1]").out.startswith("run[1]: identical")
