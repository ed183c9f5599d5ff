"""`batch`: which jobs it finds, what it writes, and what it says."""

import json
import os
import sys

import pytest

from tests.archive.trees import BIGEYE, COD, CYBER, PC, PLAICE, expected, job, tree, undated, verdicts
from tests.support import case_files, read_files, write_files

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs symbolic links and pipes")
ANSWERS = case_files(PLAICE)["answers"]
DATA = {name: data for name, data in case_files(PLAICE).items() if name != "answers"}


@pytest.mark.parametrize(
    ("program", "cases"),
    [
        ("prodfit", [BIGEYE, "prodfit/several-data-sets", "prodfit/bigeye-fixed-m0"]),
        ("ttrawl", [PLAICE, PLAICE, PLAICE]),
        ("hisea", [PC, CYBER, "hiseapc/bootstrap-both"]),
    ],
)
def test_workers_write_the_originals_bytes(run, tmp_path, program, cases):
    folders = [tmp_path / "a" / name for name in ("1997/cod", "1998/côte d'été", "1998/côte d'été/again")]
    for folder, case in zip(folders, cases):
        job(folder, case)
    result = run(program, "batch", "a", "--jobs", "2")
    assert result.status == 0, result.err
    assert result.out.startswith("3 jobs: 3 finished, 0 stopped early, 0 could not run;")
    for folder, case in zip(folders, cases):
        assert undated(read_files(folder)) == undated(case_files(case) | expected(case))
    assert run(program, "verify", "a", "--jobs", "1").out.count(": identical") == 3


@pytest.mark.parametrize(
    ("program", "case", "output"),
    [
        ("prodfit", BIGEYE, "prodfipc.lis"),
        ("ttrawl", PLAICE, "rprobs.out"),
        ("hisea", PC, "fort.13"),
        ("hisea", CYBER, "hisea.lst"),
    ],
)
def test_one_earlier_output_stops_everything(run, tmp_path, program, case, output):
    job(tmp_path / "a/first", case)
    write_files(job(tmp_path / "a/last", case), {output: "the only copy"})
    before = tree(tmp_path)
    result = run(program, "batch", "a")
    assert (result.status, result.out, tree(tmp_path)) == (2, "", before)
    assert all(words in result.err.lower() for words in ("1 of 2 jobs", output, "--overwrite", "verify a"))


def test_both_ways_past_earlier_outputs(follow, tmp_path):
    folder = write_files(job(tmp_path / "a", BIGEYE), {"PRODFIPC.LIS": "stale"})
    assert "a: different" in follow("prodfit", "batch", "a", says="nothing was run", choose="verify").out
    assert follow("prodfit", "batch", "a", says="nothing was run", choose="--overwrite").status == 0
    assert read_files(folder)["PRODFIPC.LIS"] == expected(BIGEYE)["PRODFIPC.LIS"]


def test_a_1988_listing_of_any_name_is_an_output_and_is_never_replaced(run, tmp_path):
    old = {"run1.txt": expected(CYBER)["hisea.lst"]}
    folder = write_files(job(tmp_path / "a", CYBER), old)
    assert run("hisea", "batch", "a").status == 2
    assert run("hisea", "batch", "a", "--overwrite").status == 0
    assert old.items() <= read_files(folder).items()
    assert run("hisea", "verify", "a").out.startswith("a: identical (hisea.lst, run1.txt)")


def test_hiseas_options_choose_the_edition_and_the_listing(run, tmp_path):
    folder = job(job(tmp_path / "a", CYBER), PC)
    assert run("hisea", "batch", "a", "--edition", "1988").status == 0
    assert run("hisea", "batch", "a", "--listing", "mine.txt").status == 0
    assert read_files(folder).keys() - case_files(CYBER).keys() - case_files(PC).keys() == {
        "hisea.lst",
        "mine.txt",
    }
    assert "so the PC edition ran" in run("hisea", "batch", "a").err
    assert run("hisea", "batch", "a", "--listing", "b.txt", "--edition", "pc").status == 2
    assert run("hisea", "batch", "a", "--listing", tmp_path / "one for all.txt").status == 2


def test_bad_jobs_stop_no_other_and_messages_keep_the_jobs_order(run, tmp_path):
    write_files(tmp_path / "a/1 slow", {"PRODFIPC.PAR": COD * 8})
    write_files(tmp_path / "a/2 unreadable", {"PRODFIPC.PAR": "title\nmany\n"})
    job(tmp_path / "a/3 stops", "prodfit/incompatible-start")
    job(tmp_path / "a/4 fine", BIGEYE)
    alone = run("prodfit", "batch", "a", "--jobs", "1")
    shared = run("prodfit", "batch", "a", "--jobs", "3", "--overwrite")
    assert shared == alone
    assert (shared.status, shared.out[:55]) == (2, "4 jobs: 2 finished, 1 stopped early, 1 could not run; 2")
    named = [line.split(": ", 2)[2].split(os.sep)[1] for line in shared.err.splitlines()]
    assert named == sorted(named) and len(set(named)) == 4


@pytest.mark.parametrize(
    ("case", "options", "status", "speaks"),
    [
        (BIGEYE, [], 0, True),
        (BIGEYE, ["-q", "--strict"], 1, False),
        ("prodfit/incompatible-start", ["-q"], 1, True),
    ],
)
def test_statuses(run, tmp_path, case, options, status, speaks):
    job(tmp_path / "a", case)
    result = run("prodfit", "batch", "a", *options)
    assert (result.status, bool(result.err)) == (status, speaks)


@pytest.mark.parametrize(
    ("root", "says"), [("absent", "no such folder"), (".", "found no job"), ("notes", "is a file")]
)
def test_no_job_is_an_error(run, root, says):
    result = run("prodfit", "batch", root, files={"notes": "text"})
    assert (result.status, result.out) == (2, "") and says in result.err


def test_a_fault_of_our_own_in_one_job_is_that_jobs_error(run, tmp_path, monkeypatch):
    job(tmp_path / "a", BIGEYE)
    monkeypatch.setattr("prodfit.run._legacy.listing", lambda _: 1 / 0)
    result = run("prodfit", "batch", "a")
    assert result.status == 2 and "PRODFIPC.PAR: prodfit met a fault of its own" in result.err


def test_own_answers_come_before_shared_ones(run, tmp_path):
    write_files(tmp_path, {"four.txt": ANSWERS})
    write_files(tmp_path / "a/shared", DATA)
    write_files(tmp_path / "a/own", DATA | {"four.txt": ANSWERS.rstrip()[:-1] + b"1\n"})
    write_files(tmp_path / "a/no data", {"notes": "none"})
    result = run("ttrawl", "batch", ".", "--answers", "four.txt", "--json", "--jobs", "1")
    assert verdicts(result.json) == [("a/own", "finished"), ("a/shared", "finished")]
    assert "passed over" not in result.err
    both = expected(PLAICE)["params.out"]
    assert (tmp_path / "a/shared/params.out").read_bytes() == both
    first = (tmp_path / "a/own/params.out").read_bytes()
    assert both.startswith(first) and first != both


def test_shared_answers_that_name_one_file_do_not_make_every_folder_a_job(run, tmp_path):
    (name,) = DATA
    folder = write_files(tmp_path / "a/data", DATA)
    write_files(tmp_path / "a/other", {})
    write_files(tmp_path, {"four": f"'{folder / name}'\n".encode() + ANSWERS.split(b"\n", 1)[1]})
    found = verdicts(run("ttrawl", "batch", "a", "--answers", "four", "--json").json)
    assert ("a/data", "finished") in found and ("a/other", "finished") not in found


def test_answers_without_their_data_are_passed_over_with_a_word(run, tmp_path):
    job(tmp_path / "a/good", PLAICE)
    write_files(tmp_path / "a/lost", {"answers": ANSWERS})
    result = run("ttrawl", "batch", "a")
    assert result.status == 0 and "lost was passed over" in result.err and "no data file" in result.err


def test_which_par_files_are_jobs(run, tmp_path):
    files = dict.fromkeys(["COD.PAR", "COD.PAR.txt", "hake.par.txt", "._COD.PAR"], COD)
    folder = write_files(tmp_path / "a", files | {"ss.par": "# Number of parameters = 3\n"})
    assert run("prodfit", "batch", "a", "--jobs", "1").out.startswith("2 jobs: 2 finished")
    assert read_files(folder).keys() - files.keys() == {"ss.par", "COD.LIS", "hake.lis"}


def test_roots_that_overlap_give_each_job_once_in_path_order(run, tmp_path):
    for name in ("b", "a/y", "a/x"):
        job(tmp_path / name, BIGEYE)
    result = run("prodfit", "batch", "b", "a/y", "a", "./b", "--json", "--jobs", "1")
    assert [folder for folder, _ in verdicts(result.json)] == ["a/x", "a/y", "b"]


@posix_only
def test_links_and_pipes_do_no_harm(run, tmp_path):
    folder, outside = job(tmp_path / "a/job", BIGEYE), job(tmp_path / "outside", BIGEYE)
    for name, target in {"loop": "..", "self": "self", "away": outside}.items():
        (folder / name).symlink_to(target)
    os.mkfifo(folder / "PIPE.PAR")
    result = run("prodfit", "batch", "a")
    assert (result.status, result.out[:17]) == (0, "1 job: 1 finished")
    assert result.err.count("is a link") == 1 and "a/job/away is a link" in result.err
    assert read_files(outside) == case_files(BIGEYE)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such a name")
def test_a_name_in_an_old_code_page(run, tmp_path):
    for name in (b"a/b\xe6r", b"a/c"):
        job(tmp_path / os.fsdecode(name), BIGEYE)
    assert run("prodfit", "batch", "a").status == 0
    result = run("prodfit", "verify", "a", "--json", "--report", "r.html", "--jobs", "1")
    assert [verdict for _, verdict in verdicts(json.loads(result.raw))] == ["identical"] * 2


def test_an_unreadable_folder_is_named(run, tmp_path, monkeypatch):
    for name in ("a/locked", "a/open"):
        job(tmp_path / name, BIGEYE)
    real = os.listdir

    def refusing(path):
        if str(path).endswith("locked"):
            raise PermissionError(13, "Permission denied")
        return real(path)

    monkeypatch.setattr(os, "listdir", refusing)
    result = run("prodfit", "batch", "a")
    assert (result.status, result.out[:17]) == (0, "1 job: 1 finished")
    assert "locked was passed over, because it cannot be read" in result.err
    assert run("prodfit", "batch", "a/locked").status == 2


def test_only_a_terminal_gets_the_bar(run, tmp_path, monkeypatch):
    for name in "12":
        job(tmp_path / "a" / name, BIGEYE)
    assert run("prodfit", "batch", "a", "-q", "--jobs", "1").err == ""
    monkeypatch.setattr(type(sys.stderr), "isatty", lambda _: True)
    monkeypatch.setattr("fishcore.command.console._SECONDS_BETWEEN_UPDATES", 0)
    shown = run("prodfit", "batch", "a", "-q", "--jobs", "1", "--overwrite").err
    assert shown.startswith("\rprodfit: job 0 of 2 [....................]")  # the first job may be long
    assert "job 1 of 2 [##########..........]" in shown and shown.endswith(" \r")


def test_a_bare_warning_names_its_input_in_a_log_but_not_on_a_terminal(run, tmp_path, monkeypatch):
    path = os.path.join(os.getcwd(), "PRODFIPC.PAR")
    lines = run("prodfit", files={"PRODFIPC.PAR": COD}).err.splitlines()
    assert lines and all(line.startswith(f"prodfit: warning: {path}: ") for line in lines)
    stop = run("prodfit", files=case_files("prodfit/incompatible-start")).err
    assert stop.startswith(f"prodfit: error: {path}, line 1: ")
    monkeypatch.setattr(type(sys.stderr), "isatty", lambda _: True)
    assert "PRODFIPC" not in run("prodfit", files={"PRODFIPC.PAR": COD}).err.split("Run:")[0]
