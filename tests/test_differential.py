"""Random inputs give the same bytes here and in the reference commands.

FISHERIES_REFERENCE names their folder, and FISHERIES_INPUTS sets the number of inputs a program.
"""

import os
import subprocess

import numpy as np
import pytest

from tests import random_inputs
from tests.support import ENVIRONMENT, outside_folder, read_files, run_process, write_files


@pytest.mark.parametrize("seed", range(int(os.environ.get("FISHERIES_INPUTS", "25"))))
@pytest.mark.parametrize("program", ["ttrawl", "prodfit", "hisea"])
def test_same_bytes_as_the_reference(program, seed, tmp_path):
    reference = outside_folder("FISHERIES_REFERENCE") / program
    arguments, files, stdin = getattr(random_inputs, f"{program}_input")(np.random.default_rng(seed))
    theirs, ours = (write_files(tmp_path / name, files) for name in ("theirs", "ours"))
    expected = subprocess.run(
        [reference, *arguments],
        cwd=theirs,
        input=stdin.encode(),
        env=ENVIRONMENT,
        capture_output=True,
        check=True,
    )
    result = run_process(program, *arguments, folder=ours, stdin=stdin)
    assert result.returncode in (0, 1), result.stderr
    assert b"Traceback" not in result.stderr
    assert result.stdout.splitlines(keepends=True) == expected.stdout.splitlines(keepends=True)
    assert read_files(ours) == read_files(theirs)
