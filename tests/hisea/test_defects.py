"""Each defect and stop of HISEA's two editions, with its trigger."""

import subprocess

import numpy as np
import pytest

from tests.random_inputs import fish_lines, stock_samples
from tests.support import ENVIRONMENT, case_files, outside_folder, printed_commands, write_files

NAMES = {"1988": ("TAPE8", "TAPE7", "TAPE9"), "pc": ("hisea.ctl", "hisea.std", "hisea.mix")}


def job(standards, mixture=(1, 2), function="ANALYSIS", rest="", edition="1988"):
    standards = [np.reshape(each, (len(each), -1)) for each in standards]
    names = " ".join(f"'S{index}'" for index in range(len(standards)))
    lines = ["'TITLE'", function and f"'{function}'", f"{len(standards)} {names}", str(standards[0].shape[1])]
    control = "\n".join([*filter(None, lines), *rest.split("|"), ""])
    mixed = fish_lines([np.reshape(mixture, (len(mixture), -1))], digits=9)
    return dict(zip(NAMES[edition], (control, fish_lines(standards, digits=9), mixed)))


def simulation(size, shares, runs=5):
    return f"'STD' 'N'|{' 9' * len(shares.split())}|'MIX' 'Y'|123456|{runs}|{size} {shares}"


def changed(files, name, old, new):
    assert old in files[name]
    return files | {name: files[name].replace(old, new, 1)}


TWO, THREE = [(1, 2, 3, 4), (4, 5, 6, 8)], [(1, 2, 3), (5, 6, 7), (9, 10, 11)]
SLOW = [range(1, 41), range(3, 43)], [*range(1, 42), 1]
SUMS = [
    [(a + s, b, a + s + b) for a, b in [(1.1, 2.3), (2.7, 1.2), (3.3, 3.1), (0.4, 2.9), (2.2, 0.7)]]
    for s in (0, 1.3)
]
SIMULATED = job(TWO, function="SIMULATION", rest=simulation(20, ".5 .5"))
BOOTSTRAPPED = job(TWO, function="BOOTSTRAP", rest="'STD' 'Y'|40 40|'MIX' 'Y'|123456|5")

# name: (files, subcommand, exit status, text in the listing, text on stderr)
TRIGGERS = {
    "iteration limit": (job(*SLOW), [], 0, ".7778", "listed as 0.7778 0.2222 but should be 0.9762 0.0238"),
    "overflow": (job([(1, 2, 3), (41, 42, 43)], (2, 42)), [], 0, "NaN", "should be 0.5000 0.5000"),
    "false cautions": (job([(1, 2, 3), (11, 12, 13)], (2, 12)), [], 0, "CAUTION", ""),
    "empty class": (
        job([(1, 2, 3), (5, 6, 7)], (1, 2, 3), ""),
        ["analysis"],
        0,
        "NaN",
        "should be 1.0000 0.0000",
    ),
    "empty mixture": (
        job(TWO, function="") | {"TAPE9": ""},
        ["analysis"],
        0,
        "NaN",
        "TAPE9 is missing or holds no",
    ),
    "collinear": (job(SUMS, SUMS[0][:3] + SUMS[1][:2]), [], None, "", "variable 3 is a linear combination"),
    "negative variance": (job([(0.1, 0.1, 0.1), (1, 2, 3)]), [], 0, "NaN", "NaN"),
    "short composition": (
        job(THREE, function="SIMULATION", rest=simulation(2000, ".3331 .3331 .3331")),
        [],
        0,
        "MEAN SQUARED ERRORS",
        "sums to less than 1",
    ),
    "negative mean": (job([(-1, -2, -3), (1, 2, 3)]), [], 0, "**********", ""),
    "1401 standards": (
        job([range(700), range(701)]),
        [],
        1,
        "MIXTURE SAMPLE IS TOO LARGE",
        "TAPE7, line 1402",
    ),
    "one mixed fish": (job(TWO, [1]), [], 1, "ONLY ONE FISH IN S0", "TAPE9, line 1"),
    "no mixture": (job(TWO) | {"TAPE9": ""}, [], 1, "1 STOCK GROUPS SPECIFIED", "TAPE9"),
    "constant": (job([(1, 1, 1), (2, 2, 2)]), [], 1, "COVARIANCE MATRIX IS SINGULAR", "TAPE7"),
    "same stocks": (job([(1, 2, 3), (1, 2, 3)]), [], 1, "CLASSIFICATION MATRIX IS SINGULAR", "TAPE7"),
    "same stocks, appendix 2": (
        job([(1, 2, 3), (1, 2, 3)], function=""),
        ["analysis"],
        1,
        "SINGULAR",
        "TAPE7",
    ),
    "function": (job(TWO, function="analysis"), [], 1, "MUST SPECIFY", "TAPE8, line 2"),
    "one stock": (job(TWO[:1]), [], 1, "STOCKS IS OUT OF BOUNDS", "TAPE8, line 3"),
    "variables": (
        changed(job(TWO), "TAPE8", "\n1\n", "\n17\n"),
        [],
        1,
        "VARIABLES IS OUT OF",
        "TAPE8, line 4",
    ),
    "STD line": (changed(SIMULATED, "TAPE8", "'N'", "'n'"), [], 1, "INVALID INPUT ON  STD", "TAPE8, line 5"),
    "MIX line": (
        changed(SIMULATED, "TAPE8", "'MIX'", "'MAX'"),
        [],
        1,
        "INVALID INPUT ON  MIX",
        "TAPE8, line 7",
    ),
    "not simulated": (changed(SIMULATED, "TAPE8", "'Y'", "'N'"), [], 1, "MUST GENERATE", "TAPE8, line 7"),
    "resampled size": (changed(BOOTSTRAPPED, "TAPE8", "40 40", "40 0"), [], 1, "IS NOT", "TAPE8, line 6"),
    "runs": (changed(SIMULATED, "TAPE8", "\n5\n", "\n1001\n"), [], 1, "OUT OF BOUNDS", "TAPE8, line 9"),
    "size": (changed(SIMULATED, "TAPE8", "20 ", "0 "), [], 1, "IS INVALID", "TAPE8, line 10"),
    "negative share": (changed(SIMULATED, "TAPE8", ".5 .5", "-.5 1.5"), [], 1, "NEGATIVE", "TAPE8, line 10"),
    "total": (changed(SIMULATED, "TAPE8", ".5 .5", ".5 .1"), [], 1, "<>1.000", "TAPE8, line 10"),
}


@pytest.mark.parametrize("trigger", TRIGGERS)
def test_1988_keeps_the_listing_and_says_what_is_wrong(run, trigger):
    files, arguments, status, listed, said = TRIGGERS[trigger]
    result = run("hisea", *arguments, files=files)
    assert result.status == status or (status is None and result.status < 2)
    assert listed in result.out
    assert said in result.err and bool(said) == bool(result.err)
    for command in printed_commands(result.err):
        assert run(*command).status == 0


@pytest.mark.parametrize("trigger", TRIGGERS)
def test_1988_trigger_has_the_references_bytes(run, tmp_path, trigger):
    files, arguments, *_ = TRIGGERS[trigger]
    reference = [outside_folder("FISHERIES_REFERENCE") / "hisea", *arguments]
    expected = subprocess.run(
        reference, cwd=write_files(tmp_path, files), env=ENVIRONMENT, capture_output=True
    )
    assert run("hisea", *arguments).raw.split(b"\n") == expected.stdout.split(b"\n")


@pytest.mark.parametrize("edition", NAMES)
def test_the_named_command_gives_the_right_shares(follow, edition):
    exact = follow("hisea", says="are wrong", then=["--json"], files=job(*SLOW, edition=edition))
    estimates = exact.json["mixtures"][0]["estimates"]
    found = [estimates[name]["S0"] for name in ("millar_constrained", "maximum_likelihood")]
    assert found == pytest.approx([0.9762, 0.9581], abs=5e-5)


def test_an_error_in_the_fourth_decimal_is_not_material(run):
    result = run("hisea", "analysis", files=case_files("hisea1988/appendix2-absent-stock"))
    assert ".6258" in result.out and result.err == ""


def test_a_bootstrap_counts_its_runs_at_the_limit_in_one_line(run, follow):
    files = job(*SLOW, "BOOTSTRAP", "'STD' 'N'|1 1|'MIX' 'Y'|123456|20")
    result = run("hisea", files=files)
    assert "of 20 runs stopped at the iteration limit" in result.err and result.err.count("\n") == 1
    assert follow("hisea", says="iteration limit").status == 0


def raw_means(listing):
    return [
        float(line.split()[1]) for line in listing.split("MEANS")[1].splitlines() if line.startswith(" S")
    ][:3]


@pytest.mark.parametrize("edition", NAMES)
@pytest.mark.parametrize(
    ("size", "shares"), [(2500, ".2 .3 .5"), (2000, ".5 .4995 0"), (100_000, ".2 .3 .5")]
)
def test_simulations_that_crashed_the_originals(run, tmp_path, edition, size, shares):
    files = job(THREE, function="SIMULATION", rest=simulation(size, shares), edition=edition)
    assert run("hisea", "--output", "listing", files=files).status == 0
    assert raw_means((tmp_path / "listing").read_text()) == pytest.approx(
        [*map(float, shares.split())], abs=0.02
    )


@pytest.fixture
def pc(run, tmp_path):
    def command(files):
        result = run("hisea", files=files)
        return result, (tmp_path / "hisea.out").read_text() if result.status < 2 else None

    return command


PC = job(TWO, (1, 2, 7), edition="pc")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("/EOF", "Fraser"),
        ("/EOF", "Two"),
        ("8\n/EOF\n/EOF\n", "8\n"),
        ("8\n/EOF\n/EOF\n", "8\nEND\n"),
        ("1\n", "x\n1\n"),
    ],
)
def test_pc_reads_what_the_user_meant(pc, old, new):
    assert pc(changed(PC, "hisea.std", old, new))[1] == pc(PC)[1] is not None


def test_pc_na_splits_a_group_and_is_named(pc):
    result, listing = pc(changed(job([range(6), range(9)], edition="pc"), "hisea.std", "3\n", "NA\n"))
    assert result.status == 1 and "2 STOCK GROUPS SPECIFIED BUT  3 FOUND???" in listing
    assert "hisea.std, line 4, column 1: 'NA' is not a number" in result.err
    assert "finished" not in result.out


@pytest.mark.parametrize(
    ("row", "status", "said"),
    [("2.7\n", 0, "line 2: this row has 1 of 2 values"), ("2.7,,1\n", 2, "line 2, column 5")],
)
def test_pc_short_row_and_empty_field(pc, row, status, said):
    files = job([np.array(each)[:, :2] for each in SUMS], [(1, 2), (3, 3)], edition="pc")
    result, _ = pc(changed(files, "hisea.std", "2.7 1.2\n", row))
    assert result.status == status and f"hisea.std, {said}" in result.err


@pytest.mark.parametrize("offset", [3e3, 1e4, 1e6])
def test_pc_large_means_give_the_right_shares_or_name_them(pc, run, offset):
    rng = np.random.default_rng(4)
    standards, mixture = [rng.normal(mean, 1, 80) for mean in (0, 1.5)], rng.normal(0.5, 1.2, 100)
    run("hisea", files=job(standards, mixture, edition="pc"))
    right = run("hisea", "fit", "hisea.std", "hisea.mix", "--json").json["mixtures"][0]["estimates"]
    right = right["maximum_likelihood"]["S0"]
    result, listing = pc(job([each + offset for each in standards], mixture + offset, edition="pc"))
    listed = float(next(line for line in listing.splitlines() if line.startswith(" S0")).split()[-1])
    assert result.status == 0
    assert abs(listed - right) <= 0.005 or f"should be {right:.3f}" in result.err


def test_pc_constant_variable(pc):
    standards = [[(value, 0.1) for value in stock] for stock in TWO]
    result, _ = pc(job(standards, [(1, 0.1), (7, 0.1)], edition="pc"))
    assert result.status < 2 and "variable 2" in result.err and "constant" in result.err


def test_pc_console_text(pc):
    files = job(TWO, (1, 2, 7), "BOOTSTRAP", "'STD' 'N'|4 4|'MIX' 'Y'|12|4", "pc")
    assert pc(files)[0].out.splitlines() == [
        "HISEA running: Output is being written to hisea.out",
        "",
        " SEED VALUE           12 IS TOO SMALL (LESS THAN 1000)",
        " SEED SET TO        12345",
        " PROGRESS %",
        *("  25%", "  50%", "  75%", " 100%", ""),
        *("HISEA finished: Output is in text file hisea.out", ""),
        "Bootstrap/simulation estimates are in text files ",
        *(" hisea1.txt (Raw)", " hisea2.txt (Cook & Lord)", " hisea3.txt (Cook constrained)"),
        *(" hisea4.txt (Millar constrained)", " hisea5.txt (ML)", ""),
    ]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("'SIM", "'sim", " LINE 2 OF CONTROL FILE MUST SPECIFY  ANALYSIS BOOTSTRAP OR SIMULATION"),
        ("\n1\n", "\n51\n", " NUMBER OF VARIABLES IS OUT OF BOUNDS,  1 - 50"),
        ("'STD'", "'X'", " INVALID INPUT ON  STD LINE OF CONTROL FILE - CONSULT PROGRAM DOCUMENTATION"),
        ("\n5\n", "\n0\n", " NUMBER OF RESAMPLES REQUESTED IS OUT OF BOUNDS:MUST BE BETWEEN 1 AND 1000000"),
        (".5 .5", ".5 .1", " TOTAL CONTRIBUTION IS   0.6000000    <>1.000??????"),
    ],
)
def test_pc_stops(pc, old, new, message):
    result, _ = pc(changed(dict(zip(NAMES["pc"], SIMULATED.values())), "hisea.ctl", old, new))
    assert (result.status, result.out.splitlines()[-1]) == (1, message)
    assert "hisea.ctl, line" in result.err


def test_pc_takes_10000_fish(pc):
    standards, mixture = stock_samples(np.random.default_rng(5), 3, 2)
    result, listing = pc(job(standards, np.resize(mixture, (10_000, 2)), edition="pc"))
    assert result.status == 0 and "HAS 10000 FISH" in listing


def test_both_editions_present(run):
    assert "--edition" in run("hisea", files=PC | job(TWO)).err
    assert "MEAN AND STANDARD DEVIATION TABLE" in run("hisea", "--edition", "1988").out
