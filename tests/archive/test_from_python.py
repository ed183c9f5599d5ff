"""The legacy runs, `batch`, `verify` and `example` as functions of each program's `run`."""

import os
import pickle
import subprocess
import sys

import pytest

import hisea
import prodfit
import ttrawl
from tests.archive.trees import BIGEYE, CYBER, PC, PLAICE, expected, job, undated
from tests.support import ENVIRONMENT, case_files, read_files, write_files


@pytest.mark.parametrize(
    ("function", "words", "case"),
    [
        (prodfit.run.legacy, "prodfit", BIGEYE),
        (ttrawl.run.legacy, "ttrawl --answers answers", PLAICE),
        (ttrawl.run.legacy, "ttrawl --answers answers", "ttrawl/divergence"),
        (hisea.run.legacy, "hisea", PC),
        (hisea.run.legacy, "hisea", CYBER),
        (hisea.run.analysis, "hisea analysis", "hisea1988/appendix2-chinook"),
        (hisea.run.random, "hisea random", "hisea1988/simulation-2"),
    ],
)
def test_a_legacy_run_is_the_commands(run, tmp_path, capsysbinary, function, words, case):
    folder = job(tmp_path / "python", case)
    result = pickle.loads(pickle.dumps(function(folder)))
    assert capsysbinary.readouterr() == (b"", b"")
    command = run(*words.split(), "-C", job(tmp_path / "shell", case))
    assert (result.status, result.summary()) == (command.status, command.out)
    assert read_files(folder) == read_files(tmp_path / "shell")
    assert {*map(os.path.basename, result.outputs)} == read_files(folder).keys() - case_files(case).keys()
    assert len(result.warnings + result.errors) == len(command.err.splitlines())
    with pytest.raises(AttributeError):
        result.outputs = ()


def test_warnings_name_calls_that_give_the_right_value(run, tmp_path):
    job(tmp_path, BIGEYE)
    result = prodfit.run.legacy(".")
    call = result.warnings[0].split("Run: ")[1]
    assert call == "prodfit.run.fit('PRODFIPC.PAR', m=1.001)"
    assert eval(call).to_dict()["fits"][0]["values"]["msy"] == pytest.approx(89.04382)
    assert result.to_dict()["warnings"][0].endswith("prodfit fit PRODFIPC.PAR --m 1.001")
    assert result.warnings[0] in repr(result)


def test_keywords_name_the_files(run, tmp_path):
    write_files(tmp_path, {"a.par": case_files(BIGEYE)["PRODFIPC.PAR"]})
    prodfit.run.legacy(input="a.par", output=tmp_path / "a.txt")
    ttrawl.run.legacy(job(job(tmp_path, PLAICE), PC), params="p", rprobs="r")
    hisea.run.legacy(job(tmp_path, CYBER), edition=1988, output="h")
    written = undated(read_files(tmp_path))
    wanted = undated(expected(BIGEYE) | expected(PLAICE) | expected(CYBER))
    assert [written[name] for name in ("a.txt", "p", "r", "h")] == [*wanted.values()]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: prodfit.run.legacy("absent"), "absent: no such folder"),
        (lambda: hisea.run.legacy(edition="mac"), "'pc' or '1988'"),
        (lambda: prodfit.run.batch("kept"), r"overwrite=True.*prodfit.run.verify\('kept'\)"),
        (lambda: prodfit.run.batch("kept", jobs=0), "jobs must be"),
        (lambda: prodfit.run.batch(), "name a folder"),
        (lambda: prodfit.run.verify([]), "empty"),
        (lambda: ttrawl.run.verify(answers="four"), "answers= needs a folder"),
    ],
)
def test_errors_are_in_pythons_terms(run, tmp_path, call, words):
    job(tmp_path / "kept", BIGEYE, kept=True)
    with pytest.raises(ValueError, match=words):
        call()


@pytest.mark.parametrize(("name", "options"), [("verify", {}), ("batch", {"overwrite": True})])
def test_an_archives_result_is_the_commands(run, tmp_path, capsysbinary, name, options):
    job(tmp_path / "a/planned", BIGEYE)
    job(tmp_path / "b", BIGEYE, kept=True)
    result = pickle.loads(pickle.dumps(getattr(prodfit.run, name)(["a", "b"], jobs=1, **options)))
    assert capsysbinary.readouterr() == (b"", b"")
    words = ["prodfit", name, "a", "b", "--jobs", "1", *(f"--{each}" for each in options)]
    assert (run(*words).out, run(*words, "--json").json) == (result.summary() + "\n", result.to_dict())
    assert len(result.warnings) == len(run(*words).err.splitlines()) > 0
    assert prodfit.run.legacy("b").status == 0  # what was read earlier is no input of this run
    pytest.importorskip("pandas")
    assert result.to_frame()["verdict"].tolist() == [each.verdict for each in result.jobs]


def test_the_paper_and_the_example(run):
    assert prodfit.run.verify().summary() + "\n" == run("prodfit", "verify").out
    assert ttrawl.run.example("new").summary() + "\n" == run("ttrawl", "example", "new").out


def test_a_script_needs_no_main_guard(tmp_path):
    for name in "ab":
        job(tmp_path / name, BIGEYE)
    write_files(tmp_path, {"mine.py": "import prodfit\nprint(prodfit.run.batch('.', jobs=2).counts)\n"})
    done = subprocess.run([sys.executable, "mine.py"], cwd=tmp_path, env=ENVIRONMENT, capture_output=True)
    assert (done.stdout.strip(), done.stderr) == (b"{'finished': 2}", b"")
