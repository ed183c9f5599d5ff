"""`example`, and `verify` against the papers and against archives."""

import os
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
