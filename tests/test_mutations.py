"""Damaged inputs and absurd arguments get an answer or a clear refusal, and never a traceback."""

import os
import random
import re

import numpy as np
import pytest

import hisea
import prodfit
import ttrawl
from tests.support import case_files, read_files

MUTANTS = int(os.environ.get("FISHERIES_MUTANTS", 12))
ODD_WORDS = b"0 -1 1e-320 1e-99 1e99 1e15 1e400 NaN inf x <0.1 ' \" , ; / 3* 1e \x00 \x1b[2J \xff\xfe".split(
    b" "
)
GILLNET = b"length,20,24,30\n18,30,5,1\n22,41,28,3\n26,12,44,17\n30,4,20,39\n34,1,6,25\n38,0,2,9\n"
TWO_MESH = b"length,20,24\n18,30,5\n22,41,28\n26,12,44\n30,4,20\n34,1,6\n"

# Each command, the example or case that supplies its files, and the files to damage.
RUNS = [
    ("ttrawl --answers answers.txt", "ttrawl", "answers.txt p88155.data"),
    ("ttrawl fit plaice.csv --curve logit", "ttrawl", "plaice.csv"),
    ("ttrawl fit gillnet.csv --curve normal", "ttrawl", "gillnet.csv"),
    ("ttrawl fit two.csv --curve normal", "ttrawl", "two.csv"),
    ("ttrawl fit codends.csv --by gear --curve logit --mls 28", "ttrawl", "codends.csv"),
    ("ttrawl compare twin-trawl.csv --bootstrap 20 --permutations 20", "ttrawl", "twin-trawl.csv"),
    ("prodfit", "prodfit", "PRODFIPC.PAR"),
    ("prodfit fit PRODFIPC.PAR --m 1", "prodfit", "PRODFIPC.PAR"),
    ("prodfit fit bigeye.csv --m 2", "prodfit", "bigeye.csv"),
    ("prodfit dynamic synthetic-stock.csv --m 2", "prodfit", "synthetic-stock.csv"),
    ("hisea", "hiseapc/analysis-two-stocks", "hisea.ctl hisea.std hisea.mix"),
    ("hisea", "hisea1988/analysis", "TAPE7 TAPE8 TAPE9"),
    ("hisea fit baseline.csv mixture.csv", "hisea", "baseline.csv mixture.csv"),
    ("hisea baseline baseline.csv --variables 2,3 --log all", "hisea", "baseline.csv"),
]


def mutated(data, draws):
    words = list(re.finditer(rb"[^\s,]+", data))
    word = draws.choice(words[: draws.choice([12, len(words)])])
    lines = data.splitlines(keepends=True)
    line = draws.randrange(len(lines))
    odd_word = data[: word.start()] + draws.choice(ODD_WORDS) + data[word.end() :]
    return draws.choice(
        [
            *[odd_word] * 5,
            data[: word.start()] + data[word.end() :],
            data[: draws.randrange(len(data))],
            b"".join(lines[:line] + lines[line + 1 :]),
            b"".join(lines[: line + 1] + lines[line:]),
        ]
    )


@pytest.mark.parametrize(("command", "source", "names"), RUNS, ids=[each[0] for each in RUNS])
def test_a_damaged_file(run, tmp_path, command, source, names):
    if "/" in source:
        files = case_files(source)
    else:
        run(source, "example")
        files = read_files(tmp_path) | {"gillnet.csv": GILLNET, "two.csv": TWO_MESH}
    draws = random.Random(command + source)
    for _ in range(MUTANTS):
        name = draws.choice(names.split())
        result = run(*command.split(), files=files | {name: mutated(files[name], draws)})
        assert result.status in (0, 1, 2)
        assert result.status == 0 or ": error: " in result.err
        assert "\x1b" not in result.err
        assert not list(tmp_path.glob(".*.tmp"))


def test_a_damaged_workbook(run, tmp_path):
    import openpyxl

    book = openpyxl.Workbook()
    for line in TWO_MESH.decode().split():
        book.active.append(line.split(","))
    book.save(tmp_path / "whole.xlsx")
    whole, draws = (tmp_path / "whole.xlsx").read_bytes(), random.Random(1)
    for _ in range(MUTANTS):
        data = bytearray(whole)
        data[draws.randrange(len(data))] ^= 1 << draws.randrange(8)
        result = run("ttrawl", "fit", "t.xlsx", "--curve", "normal", files={"t.xlsx": bytes(data)})
        assert result.status == 0 or (result.status == 2 and "t.xlsx" in result.err)


LENGTHS, RISING, FALLING = [20, 25, 30, 35, 40], [1, 8, 20, 30, 40], [40, 30, 20, 8, 1]
FISH = {"baseline": [[0.1], [0.4], [0.9], [2.0], [2.6], [3.1]], "stock": list("aaabbb")}
MESHES = {"length": LENGTHS, "counts": np.transpose([FALLING, RISING]), "meshes": [20, 24]}
CALLS = [
    (ttrawl.fit_paired, {"length": LENGTHS, "test": RISING, "control": [30] * 5}),
    (ttrawl.fit_covered, {"length": LENGTHS, "codend": RISING, "cover": FALLING}),
    (ttrawl.compare, {"length": LENGTHS, "test": RISING, "control": FALLING}),
    (ttrawl.fit_two_mesh, MESHES),
    (ttrawl.fit_gillnet, MESHES),
    (ttrawl.bin_lengths, {"length": LENGTHS, "mesh": [1, 1, 2, 2, 2], "bin_width": 2}),
    (prodfit.fit, {"catch": [19, 33, 40, 49, 50], "effort": [10, 20, 30, 40, 50], "m": 2}),
    (prodfit.fit_dynamic, {"catch": RISING, "index": FALLING}),
    (prodfit.average_effort, {"effort": RISING, "year_classes": 2}),
    (hisea.fit, FISH | {"mixture": [[0.3], [2.2]]}),
    (hisea.fit, FISH | {"mixture": [[0.3], [2.2]], "classifier": "predictive"}),
    (hisea.assess_baseline, FISH),
    (hisea.simulate, FISH | {"runs": 3, "size": 5}),
    (hisea.fit_likelihoods, {"mixture": [[0.9, 0.1], [0.2, 0.8]]}),
]
ABSURD = [
    None,
    "x",
    2,
    -1,
    1j,
    10**400,
    1e-320,
    np.nan,
    [],
    [[1], [1, 2]],
    {"a": None},
    object(),
    np.ones((2, 2, 2)),
]


@pytest.mark.parametrize(("function", "good"), CALLS, ids=[each.__name__ for each, _ in CALLS])
def test_python_raises_only_value_error(function, good):
    function(**good)
    refused = 0
    for name in {**good, **(function.__kwdefaults__ or {})}:
        for value in ABSURD:
            try:
                function(**good | {name: value})
            except ValueError as error:
                assert type(error).__name__ != "LinAlgError" and "domain" not in str(error), (name, value)
                refused += 1
    assert refused > len(ABSURD)


@pytest.mark.parametrize(("function", "good"), CALLS, ids=[each.__name__ for each, _ in CALLS])
def test_python_refuses_complex_and_masked_arrays(function, good):
    name, values = next(iter(good.items()))
    with pytest.raises(ValueError, match="complex"):
        function(**good | {name: np.array(values) + 1j})
    with pytest.raises(ValueError, match="masked"):
        function(**good | {name: np.ma.masked_equal(values, np.max(values))})
