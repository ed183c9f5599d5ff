"""Each defect of TTRAWL, with its trigger. Right answers are the published or R maxima."""

import pytest

from tests.support import ROOT, case_files, printed_commands
from tests.ttrawl.test_reference_fits import CASES

PLAICE = (ROOT / "ttrawl/_data/p88155.data").read_text()
EVEN_SPLIT, ESTIMATED_SPLIT = (
    f"L50 {case['values']['l50']:.6g}"
    for case in CASES
    if (case["file"], case["curve"]) == ("plaice.csv", "logit")
)


@pytest.fixture
def legacy(run, tmp_path):
    def command(answers, data=PLAICE, *options, name="p"):
        result = run("ttrawl", *options, files={"p": data}, stdin=f"{name}\n{answers}\n".replace("|", "\n"))
        written = (tmp_path / "params.out", tmp_path / "rprobs.out")
        return result, "".join(path.read_text() for path in written if path.exists())

    return command


def test_sound_run_is_silent_and_keeps_the_harmless_defects(legacy):
    result, listing = legacy("30 35|1e-7 100|3", PLAICE, "--strict")
    assert (result.status, result.err) == (0, "")
    # THREEP's wrong factors, the short count, and MXINT's single precision.
    assert all(text in listing for text in ("  59 ", "-0.996696E+01", "0.403593E+01", "0.195978E+01"))


@pytest.mark.parametrize(
    ("answers", "listed", "said"),
    [
        ("37 48|1e-3 100|2", "0.221941E+00", [ESTIMATED_SPLIT]),
        ("42 46|1e-7 100|1", "-0.137521E+00", [EVEN_SPLIT]),
        ("20 26|1e-7 100|1", "NaN", ["could not be inverted", "NaN", EVEN_SPLIT]),
        ("30 35|1e-7 0|3", "reached", ["iteration limit", EVEN_SPLIT, ESTIMATED_SPLIT]),
        ("30 35|1 100|3", "-1", [EVEN_SPLIT, ESTIMATED_SPLIT]),
    ],
)
def test_wrong_answer_is_kept_and_the_named_command_corrects_it(legacy, run, answers, listed, said):
    result, listing = legacy(answers)
    assert result.status == 0 and listed in listing
    assert all(words in result.err for words in said), result.err
    values = run(*printed_commands(result.err)[-1], "--json").json["fits"][0]["values"]
    assert f"L50 {values['l50']:.6g}" == said[-1]


def test_quiet_and_strict(legacy):
    plain, listing = legacy("42 46|1e-7 100|1")
    quiet, strict = (legacy("42 46|1e-7 100|1", PLAICE, option) for option in ("--quiet", "--strict"))
    assert (quiet[0].status, quiet[0].err, quiet[1]) == (0, "", listing)
    assert (strict[0].status, strict[0].err, strict[1]) == (1, plain.err, listing)


def test_split_outside_its_range(run):
    result = run("ttrawl", "--answers", "answers", files=case_files("ttrawl/false-convergence-nan"))
    assert result.status == 0
    assert "518.862, is outside 0 to 1" in result.err and "NaN" in result.err


def test_divergence_fails_and_leaves_no_stale_result(legacy):
    legacy("30 35|1e-7 100|3")
    result, listing = legacy("35 35|1e-7 100|3")
    assert (result.status, listing) == (1, "")
    assert "solution diverges" in result.out
    assert "line 2" in result.err and "are equal" in result.err and EVEN_SPLIT in result.err


@pytest.mark.parametrize(("guesses", "says"), [("35 35", "diverged"), ("42 46", "is wrong")])
def test_the_advice_leads_to_the_published_fit(follow, guesses, says):
    answers = f"p\n{guesses}\n1e-7 100\n1\n"
    exact = follow("ttrawl", says=says, then=["--json"], files={"p": PLAICE}, stdin=answers)
    assert f"L50 {exact.json['fits'][0]['values']['l50']:.6g}" == EVEN_SPLIT


def test_model_1_still_lacks_its_closing_line(legacy):
    assert ["finished" in legacy(f"30 35|1e-7 100|{model}")[0].out for model in (1, 2)] == [False, True]


@pytest.mark.parametrize("data", ["30 1 3\n40 3 4\n", PLAICE + "2000 0 0\n"], ids=["square root", "overflow"])
def test_nan_is_reported(legacy, data):
    result, listing = legacy("30 35|1e-7 100|1", data)
    assert result.status == 0 and "NaN" in listing and "NaN" in result.err


def test_more_than_100_rows(legacy):
    result, listing = legacy("30 35|1e-7 100|1", PLAICE * 3)
    assert (result.status, result.err) == (0, "")
    assert "0.365266E+00" in listing and "NaN" not in listing


@pytest.mark.parametrize(
    ("data", "said"),
    [
        ("40 58\n" + PLAICE, "p, line 1: this row has 2 of 3 values, so it takes 1 from line 2"),
        (PLAICE + "78 1\n", "p, line 35: this row has 2 values instead of 3"),
        (PLAICE + "40 -5 64\n", "p, line 35: a catch is negative"),
    ],
)
def test_unchecked_rows_are_named(legacy, data, said):
    assert said in legacy("30 35|1e-7 100|1", data)[0].err


def test_unquoted_path(legacy):
    assert legacy("30 35|1e-7 100|3", name="./p")[1] == legacy("30 35|1e-7 100|3")[1] != ""


def test_unreadable_row_leaves_earlier_outputs(legacy):
    _, earlier = legacy("30 35|1e-7 100|3")
    result, listing = legacy("30 35|1e-7 100|1", "30 1 3\n32 x 4\n40 3 4\n")
    assert (result.status, listing) == (2, earlier)
    assert "p, line 2, column 4: 'x' is not a number" in result.err
