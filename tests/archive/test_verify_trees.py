"""`verify` on whole archives: verdicts, counts, warnings, JSON and the report."""

import json

import pytest

from tests.archive.trees import BIGEYE, COD, CYBER, PC, PLAICE, expected, job, tree, verdicts
from tests.support import write_files


def edited(path, edit):
    path.write_bytes(b"".join(edit(path.read_bytes().splitlines(keepends=True))))


@pytest.mark.parametrize(
    "roots",
    [["archive"], ["archive/**"], ["archive/1997", "archive/1998", "archive/notes", "archive/notes/read me"]],
)
def test_a_tree_is_walked_and_counted(run, tmp_path, roots):
    for year in ("1998", "1997"):
        job(tmp_path / "archive" / year / "cod", BIGEYE, kept=True)
    job(tmp_path / "archive/1998/planned", BIGEYE)
    write_files(tmp_path / "archive/notes", {"read me": "no job"})
    before = tree(tmp_path)
    result = run("prodfit", "verify", *roots, "--jobs", "1")
    count = (
        "3 jobs: 2 identical, 0 different, 0 could not run, 1 never run; 2 hold an answer that we warn of."
    )
    assert (result.status, result.out.splitlines()[-1], tree(tmp_path)) == (0, count, before)


def test_json_has_every_job_in_path_order(run, tmp_path):
    edited(job(tmp_path / "a/3", BIGEYE, kept=True) / "PRODFIPC.LIS", lambda lines: lines[:-1])
    write_files(job(tmp_path / "a/2", BIGEYE, kept=True), {"PRODFIPC.PAR": "title\nmany\n"})
    job(tmp_path / "a/1", BIGEYE, kept=True)
    job(tmp_path / "a/4", BIGEYE)
    result = run("prodfit", "verify", "a", "--json", "--jobs", "2")
    document = json.loads(result.raw)
    assert result.status == 2
    assert verdicts(document) == [
        ("a/1", "identical"),
        ("a/2", "could not run"),
        ("a/3", "different"),
        ("a/4", "never run"),
    ]
    assert (
        "MSY 89.0438" in document["jobs"][0]["warnings"][0]
        and "PRODFIPC.PAR, line" in document["jobs"][1]["errors"][0]
    )


def test_nothing_to_check_is_an_error(run, tmp_path):
    job(tmp_path / "a/planned", BIGEYE)
    job(tmp_path / "good", BIGEYE, kept=True)
    write_files(tmp_path / "empty", {})
    write_files(tmp_path / "orphan", expected(BIGEYE))
    for roots in (["a"], ["empty"], ["good", "absent"], ["good", "a/planned"], ["good", "orphan"]):
        assert run("prodfit", "verify", *roots, "--jobs", "1").status == 2, roots


def test_outputs_without_answers_are_not_passed_over_in_silence(run, tmp_path):
    job(tmp_path / "a/good", PLAICE, kept=True)
    (job(tmp_path / "a/typed", PLAICE, kept=True) / "answers").rename(tmp_path / "four")
    result = run("ttrawl", "verify", "a")
    assert result.status == 0 and "typed was passed over" in result.err and "--answers" in result.err
    assert run("ttrawl", "verify", "a", "--answers", "four").out.count(": identical") == 2
    assert run("ttrawl", "verify", "--answers", "four").status == 2


def test_warnings_are_shown_and_fail_a_strict_check(run, tmp_path):
    write_files(tmp_path / "run", {"PRODFIPC.PAR": COD})
    (warning,) = run("prodfit", "-C", "run").err.splitlines()
    result = run("prodfit", "verify", "run")
    assert result.status == 0 and warning.split(".PAR: ")[1] in result.err
    assert result.out.endswith("1 holds an answer that we warn of.\n")
    strict = run("prodfit", "verify", "run", "--strict", "-q")
    assert (strict.status, strict.err) == (1, "")


def test_a_kept_stop_is_identical_and_is_warned_of(run, tmp_path):
    job(tmp_path / "a", "ttrawl/divergence", kept=True)
    result = run("ttrawl", "verify", "a")
    assert result.status == 0 and "a: identical" in result.out and "diverge" in result.err


def test_a_lost_line_is_reported_once(run, tmp_path):
    edited(job(tmp_path / "run", BIGEYE, kept=True) / "PRODFIPC.LIS", lambda lines: lines[:19] + lines[20:])
    result = run("prodfit", "verify", "run")
    _, difference, _ = result.out.splitlines()
    assert result.status == 1
    assert (
        difference == "  PRODFIPC.LIS, line 20 of the rerun is missing: '.558000E+02 .449000E+02 .600000E+01'"
    )


@pytest.mark.parametrize(
    ("program", "case", "lost"), [("ttrawl", PLAICE, "rprobs.out"), ("hisea", PC, "fort.12")]
)
def test_an_output_that_was_not_kept_is_named(run, tmp_path, program, case, lost):
    folder = job(tmp_path / "a", case, kept=True)
    (folder / lost).unlink()
    result = run(program, "verify", "a", "--json")
    assert (verdicts(result.json), result.json["jobs"][0]["absent"]) == ([("a", "partial")], [lost])
    strict = run(program, "verify", "a", "--strict")
    assert strict.status == 1 and f"not kept, so not compared: {lost}" in strict.out
    edited(folder / min(expected(case).keys() - {lost}), lambda lines: [*lines, b"1"])
    assert run(program, "verify", "a").out.startswith("a: different")


def test_any_par_is_paired_with_the_lis_of_its_name(run, tmp_path):
    folder = write_files(job(tmp_path / "run", BIGEYE, kept=True), {"COD97.PAR": COD})
    assert run("prodfit", "-C", folder, "--input", "COD97.PAR").status == 0
    lines = run("prodfit", "verify", "run", "--jobs", "1").out.splitlines()
    assert lines[:2] == ["run: identical (COD97.LIS)", "run: identical (PRODFIPC.LIS)"]


def test_one_of_several_1988_listings_must_be_chosen(run, tmp_path):
    listing = expected(CYBER)["hisea.lst"]
    write_files(job(tmp_path / "a", CYBER), {"new": listing, "old": listing + b"1"})
    assert "--listing FILE" in run("hisea", "verify", "a").err
    assert [
        run("hisea", "verify", "a", "--listing", name).status for name in ("new", "old", "x", "../a/new")
    ] == [0, 1, 2, 0]


def test_the_report_has_the_count_the_differences_and_the_warnings(run, tmp_path):
    edited(
        job(tmp_path / "a/cod & hake", BIGEYE, kept=True) / "PRODFIPC.LIS", lambda lines: [b"<b>\n", *lines]
    )
    result = run("prodfit", "verify", "a", "--report", "check.html")
    page = (tmp_path / "check.html").read_text("utf-8")
    assert result.status == 1 and result.out.splitlines()[-1] in page
    assert all(text in page for text in ("cod &amp; hake", "&lt;b&gt;", "MSY 89.0438", "prodfit verify a"))
    assert "<b>" not in page
    assert run("prodfit", "verify", "a", "--report", "a/PRODFIPC.LIS").status == 2


def test_the_published_check_has_json_and_a_report(run, tmp_path):
    (check,) = run("prodfit", "verify", "--json", "--report", "paper.html").json["checks"]
    assert (check["agreed"], check["total"]) == (628, 628)
    assert "628 of 628 published numbers match" in (tmp_path / "paper.html").read_text("utf-8")
