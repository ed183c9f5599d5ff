"""Whatever goes wrong, earlier outputs stay as they were and the user gets one line."""

import builtins
import errno
import os
import signal
import subprocess
import sys

import pytest

from tests.support import ENVIRONMENT, case_files, read_files, run_process, write_files

RUNS = {
    "ttrawl": ("ttrawl/plaice-published", ["params.out", "rprobs.out"]),
    "prodfit": ("prodfit/bigeye-published", ["PRODFIPC.LIS"]),
    "hisea": ("hiseapc/bootstrap-both", ["hisea.out", "hisea5.txt"]),
}
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals and resource limits")
windows_only = pytest.mark.skipif(os.name != "nt", reason="needs the file system of Windows")


def folder_with_old_outputs(tmp_path, program):
    case, outputs = RUNS[program]
    files = case_files(case) | dict.fromkeys(outputs, b"earlier")
    write_files(tmp_path, files)
    return files


@pytest.mark.parametrize("program", RUNS)
@pytest.mark.parametrize("refused_mode", ["xb", "r+b"], ids=["read-only folder", "locked file"])
def test_refused_writes(run, tmp_path, monkeypatch, program, refused_mode):
    files = folder_with_old_outputs(tmp_path, program)
    real_open = builtins.open

    def refusing_open(path, mode="r", *arguments, **options):
        if mode == refused_mode and (mode == "xb" or str(path).endswith(RUNS[program][1][-1])):
            raise PermissionError(errno.EACCES, "Permission denied")
        return real_open(path, mode, *arguments, **options)

    monkeypatch.setattr(builtins, "open", refusing_open)
    result = run(program, stdin=files.get("answers", b""))
    assert result.status == 2
    assert result.err.startswith(f"{program}: error: cannot write") and result.err.count("\n") == 1
    assert read_files(tmp_path) == files


@posix_only
@pytest.mark.parametrize("program", RUNS)
def test_full_disk(tmp_path, program):
    import resource

    files = folder_with_old_outputs(tmp_path, program)
    result = run_process(
        program,
        folder=tmp_path,
        stdin=files.get("answers", b"").decode(),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500)),
    )
    assert result.returncode == 2
    assert b"cannot write" in result.stderr and result.stderr.count(b"\n") == 1
    assert read_files(tmp_path) == files


@posix_only
@pytest.mark.parametrize("command", ["hisea", "ttrawl", "prodfit verify"])
def test_closed_pipe(tmp_path, command):
    reading, writing = os.pipe()
    os.close(reading)
    folder = write_files(tmp_path, case_files("hisea1988/analysis"))
    result = run_process(*command.split(), folder=folder, stdout=writing)
    os.close(writing)
    assert result.returncode == 2
    assert result.stderr.decode().endswith("cannot write to standard output: the pipe was closed\n")
    assert result.stderr.count(b"\n") == 1


@posix_only
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP"])
def test_a_signal_in_a_long_run(tmp_path, name):
    number = getattr(signal, name)
    files = folder_with_old_outputs(tmp_path, "hisea")
    files["hisea.ctl"] = b"\n".join([*files["hisea.ctl"].splitlines()[:8], b"1000000\n"])
    with subprocess.Popen(
        [sys.executable, "-m", "hisea"],
        cwd=write_files(tmp_path, files),
        env=ENVIRONMENT,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
    ) as process:
        next(line for line in process.stdout if b"PROGRESS" in line)
        process.send_signal(number)
        _, errors = process.communicate(timeout=60)
    assert (process.returncode, errors.count(b"\n")) == (-number, 1)
    assert read_files(tmp_path) == files


def test_end_of_input_at_a_prompt(run, tmp_path):
    files = folder_with_old_outputs(tmp_path, "ttrawl")
    result = run("ttrawl", stdin=b"\n".join(files["answers"].splitlines()[:2]))
    assert result.status == 2
    assert (
        result.err
        == "ttrawl: error: standard input, line 3: the input ends before the convergence tolerance\n"
    )
    assert read_files(tmp_path) == files


def test_an_output_never_replaces_an_input(run, tmp_path):
    files = case_files("prodfit/bigeye-published")
    result = run("prodfit", "fit", "PRODFIPC.PAR", "--csv", "PRODFIPC.PAR", files=files)
    assert (result.status, read_files(tmp_path)) == (2, files)


def test_a_failed_plot_leaves_no_csv(run, tmp_path):
    files = case_files("prodfit/bigeye-published")
    result = run("prodfit", "fit", "PRODFIPC.PAR", "--csv", "a.csv", "--plot", "absent/a.png", files=files)
    assert (result.status, read_files(tmp_path)) == (2, files)


def test_a_missing_extra_is_one_line(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    result = run(
        "prodfit", "fit", "PRODFIPC.PAR", "--plot", "a.png", files=case_files("prodfit/bigeye-published")
    )
    assert result.status == 2
    assert "[plot]" in result.err and result.err.count("\n") == 1


PLAICE = case_files("ttrawl/plaice-published")
BIGEYE = case_files("prodfit/bigeye-published")
FIT = ["prodfit", "fit", "PRODFIPC.PAR", "--m", "1", "-q"]


@pytest.mark.parametrize("program", ["ttrawl", "hisea"])
@pytest.mark.parametrize("failure", [PermissionError(errno.EACCES, "Permission denied"), KeyboardInterrupt()])
def test_a_move_that_fails_undoes_the_others(run, tmp_path, monkeypatch, program, failure):
    files = folder_with_old_outputs(tmp_path, program)
    real_replace = os.replace

    def refusing_replace(source, target):
        if target.endswith(RUNS[program][1][-1]):
            raise failure
        real_replace(source, target)

    monkeypatch.setattr(os, "replace", refusing_replace)
    assert run(program, stdin=files.get("answers", b"")).status in (2, 130)
    assert read_files(tmp_path) == files


@windows_only
def test_an_output_that_a_reader_holds_open(run, tmp_path):
    files = folder_with_old_outputs(tmp_path, "ttrawl")
    with open(tmp_path / "rprobs.out"):
        assert run("ttrawl", stdin=files["answers"]).status == 2
    assert read_files(tmp_path) == files


def test_a_control_file_found_by_default_is_an_input(run, tmp_path):
    files = case_files("hisea1988/analysis")
    result = run("hisea", "fit", "TAPE7", "TAPE9", "--csv", "TAPE8", files=files)
    assert (result.status, read_files(tmp_path)) == (2, files)
    assert "it is an input of this run" in result.err


def test_the_file_behind_standard_input_is_an_input(tmp_path):
    write_files(tmp_path, PLAICE)
    with open(tmp_path / "answers", "rb") as answers:
        command = [sys.executable, "-m", "ttrawl", "--params", "answers"]
        done = subprocess.run(command, cwd=tmp_path, env=ENVIRONMENT, stdin=answers, capture_output=True)
    assert (done.returncode, read_files(tmp_path)) == (2, PLAICE)


@pytest.mark.parametrize("second", ["./x.out", "sub/../x.out", pytest.param("X.OUT", marks=windows_only)])
def test_two_spellings_of_one_output(run, tmp_path, second):
    (tmp_path / "sub").mkdir()
    result = run("ttrawl", "--answers", "answers", "--params", "x.out", "--rprobs", second, files=PLAICE)
    assert (result.status, read_files(tmp_path)) == (2, PLAICE)


@pytest.mark.parametrize("link", [os.link, pytest.param(os.symlink, marks=posix_only)])
def test_two_links_to_one_output(run, tmp_path, link):
    write_files(tmp_path, PLAICE | {"params.out": "earlier"})
    link(tmp_path / "params.out", tmp_path / "rprobs.out")
    assert run("ttrawl", "--answers", "answers").status == 2
    assert (tmp_path / "params.out").read_text() == "earlier"


@posix_only
@pytest.mark.parametrize(("name", "status"), [("/dev/stdout", 0), ("/dev/fd/1", 0), ("log", 2)])
def test_a_log_that_output_is_appended_to(tmp_path, name, status):
    write_files(tmp_path, BIGEYE | {"log": "earlier\n"})
    with open(tmp_path / "log", "ab") as log:
        assert run_process(*FIT, "--csv", name, folder=tmp_path, stdout=log).returncode == status
    text = (tmp_path / "log").read_text()
    assert text == "earlier\n" if status else text.startswith("earlier\nyear,") and "MSY" in text


def test_names_are_taken_as_typed(run, tmp_path):
    files = {"a[1].par": BIGEYE["PRODFIPC.PAR"], "a1.par": "other", "out1.csv": "precious"}
    assert run("prodfit", "fit", "a[1].par", "--m", "2", "--csv", "out[1].csv", files=files).status == 0
    assert (tmp_path / "out1.csv").read_text() == "precious"
    assert (tmp_path / "out[1].csv").read_text().startswith("year,")
