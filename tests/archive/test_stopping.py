"""Signals and dying workers leave no process and no half-written job; linked outputs stay linked."""

import contextlib
import functools
import os
import signal
import subprocess
import sys
import time

import pytest

from fishcore.archive.attempts import run_in_place
from fishcore.archive.jobs import Job
from fishcore.archive.workers import in_order
from hisea.run._archive import HiseaArchive
from tests.archive.trees import BIGEYE, PC, PLAICE, expected, job, tree
from tests.support import ENVIRONMENT, case_files, read_files, write_files

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals")
BOOTSTRAP = case_files("hiseapc/bootstrap-both")
ENDLESS = BOOTSTRAP | {
    "hisea.ctl": b"\n".join([*BOOTSTRAP["hisea.ctl"].splitlines()[:8], b"1000000\n"]),
    "hisea.out": b"earlier",
}


def until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def until_begun(folders):
    until(lambda: all(any(folder.glob(".*.tmp")) for folder in folders))


@contextlib.contextmanager
def started(command, folder):
    """In a process group of its own, which is ended whatever the test finds."""
    with subprocess.Popen(
        command,
        cwd=folder,
        env=ENVIRONMENT,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            yield process
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


@posix_only
def test_ctrl_c_stops_a_shell_loop(tmp_path):
    loop = 'for job in 1 2; do "$0" -m hisea >screen; echo "job $job"; done'
    with started(["bash", "-c", loop, sys.executable], write_files(tmp_path, ENDLESS)) as shell:
        until_begun([tmp_path])
        os.killpg(shell.pid, signal.SIGINT)
        assert (shell.communicate(timeout=60)[0], shell.returncode) == (b"", -signal.SIGINT)


@posix_only
@pytest.mark.parametrize(("send", "name"), [("killpg", "SIGINT"), ("kill", "SIGTERM"), ("kill", "SIGKILL")])
def test_a_signal_to_a_batch(tmp_path, send, name):
    folders = [write_files(tmp_path / each, ENDLESS) for each in "abc"]
    before, number = tree(tmp_path), getattr(signal, name)
    with started(
        [sys.executable, "-m", "hisea", "batch", ".", "--overwrite", "--jobs", "2"], tmp_path
    ) as batch:
        until_begun(folders[:2])
        getattr(os, send)(batch.pid, number)
        _, errors = batch.communicate(timeout=60)
        assert batch.returncode == -number
        if name == "SIGKILL":  # the workers notice by themselves
            until(lambda: not any(tmp_path.rglob(".*.tmp")))
        else:
            assert errors.strip() == b"hisea: error: interrupted; no file was left half written"
            with pytest.raises(ProcessLookupError):
                os.killpg(batch.pid, 0)
        assert tree(tmp_path) == before


def test_workers_that_are_dismissed_in_mid_job_tidy_up(tmp_path):
    """This is what Ctrl-C leads to on every system."""
    quick, slow = job(tmp_path / "quick", PC), write_files(tmp_path / "slow", ENDLESS)
    jobs = [Job(str(folder), str(folder / "hisea.ctl")) for folder in (quick, slow)]
    work = functools.partial(run_in_place, HiseaArchive(None, None))
    with contextlib.closing(in_order(work, jobs, 2, lost=str)) as reports:
        assert next(reports).verdict == "finished"
        until_begun([slow])
    assert read_files(slow) == ENDLESS


def test_a_worker_that_dies_loses_only_its_own_task():
    tasks = ["1", "__import__('os')._exit(1)", "3", "__import__('os')._exit(1)", "5"]
    assert [*in_order(eval, tasks, 2, lost=lambda _: "lost")] == [1, "lost", 3, "lost", 5]


def test_a_signal_between_two_outputs_waits_for_the_second(run, tmp_path, monkeypatch):
    real_replace = os.replace

    def interrupted_replace(source, target):
        real_replace(source, target)
        signal.raise_signal(signal.SIGTERM)

    monkeypatch.setattr(os, "replace", interrupted_replace)
    monkeypatch.setattr("fishcore.files.interrupts.Interrupts.die_by_signal", lambda _: None)
    files = case_files(PLAICE) | dict.fromkeys(expected(PLAICE), b"earlier")
    assert run("ttrawl", "--answers", "answers", files=files).status == 130
    assert read_files(tmp_path) == files | expected(PLAICE)


@pytest.mark.parametrize("old", [b"short", b"long" * 100_000], ids=["short", "long"])
def test_a_linked_output_gets_the_new_listing_under_both_names(run, tmp_path, old):
    write_files(job(tmp_path, BIGEYE), {"PRODFIPC.LIS": old})
    os.link(tmp_path / "PRODFIPC.LIS", tmp_path / "report.lis")
    assert run("prodfit").status == 0
    listing = expected(BIGEYE)["PRODFIPC.LIS"]
    assert read_files(tmp_path) == case_files(BIGEYE) | {"PRODFIPC.LIS": listing, "report.lis": listing}


def test_a_linked_output_is_restored_if_the_other_cannot_be_written(run, tmp_path, monkeypatch):
    write_files(job(tmp_path, PLAICE), {"params.out": "earlier"})
    os.link(tmp_path / "params.out", tmp_path / "link")
    before = read_files(tmp_path)

    def refuse(*_):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr(os, "replace", refuse)
    assert (run("ttrawl", "--answers", "answers").status, read_files(tmp_path)) == (2, before)


@pytest.mark.skipif(os.name != "posix" or os.geteuid() != 0, reason="only root may give a file away")
def test_an_output_keeps_its_owner_and_group(run, tmp_path):
    listing = write_files(job(tmp_path, BIGEYE), {"PRODFIPC.LIS": "earlier"}) / "PRODFIPC.LIS"
    os.chown(listing, 1234, 5678)
    assert run("prodfit").status == 0
    assert (listing.stat().st_uid, listing.stat().st_gid) == (1234, 5678)
