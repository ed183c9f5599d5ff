"""Each defect of PRODFIT, with its trigger. Right answers are scipy's on the same objective."""

import pytest

from tests.support import case_files

BIGEYE = case_files("prodfit/bigeye-published")["PRODFIPC.PAR"].decode().splitlines()
ROWS = BIGEYE[10:46]


def data_set(rows=ROWS, limits=".25", m="1.0", fixed=1, start=None):
    options = [f"{len(rows):3d}", "0", "1" if start else "0", "5", "2", limits, m, str(fixed), "1"]
    return "\n".join(
        ["BIGEYE", *options, *rows, *(["".join(f"{v:13.6E}" for v in start)] if start else []), ""]
    )


@pytest.fixture
def legacy(run, tmp_path):
    def command(text):
        result = run("prodfit", files={"PRODFIPC.PAR": text})
        path = tmp_path / "PRODFIPC.LIS"
        return result, path.read_text() if path.exists() else None

    return command


@pytest.mark.parametrize(
    ("text", "status", "listed", "said", "msy"),
    [
        (data_set(), 0, ".935341E+02", "MSY 89.0438, optimum effort 150.147", 89.04382),
        (data_set(fixed=0, start=[1.45, -0.006, 2, 0]), 0, ".128354E+01", "m 1.29182", 87.75487),
        (data_set(limits=".01"), 0, ".905277E+02", "stopped at its limits", 89.04382),
        (data_set(start=[0.998, 3e-5, 0.995, 1e10]), 1, "INCOMPATIBLE", "incompatible", None),
        (data_set(start=[1.45, -0.006, 1, 1e10]), 0, "NaN", "MSY 89.0511", 89.0511),
        (data_set(m=".5"), 1, "INCOMPATIBLE", "incompatible", None),
    ],
    ids=["m = 1.001", "unset XMO", "limits", "m = .995", "m = 1", "m = .5"],
)
def test_wrong_fit_is_kept_and_the_named_command_corrects_it(legacy, follow, text, status, listed, said, msy):
    result, listing = legacy(text)
    assert result.status == status and listed in listing and said in result.err
    exact = follow("prodfit", says="least-squares", choose="prodfit fit", then=["--json"])
    found = exact.json["fits"][0]["values"]["msy"]
    assert f"MSY {found:.6g}" in result.err
    assert msy is None or found == pytest.approx(msy, rel=1e-6)


def test_the_stocks_msy_comes_from_assess_on_the_same_data_set(follow, run):
    files = {"PRODFIPC.PAR": data_set(ROWS[:20], m="2.0") + data_set(), "alone.par": data_set()}
    second = follow("prodfit", says="set 2.* is wrong", choose="assess", then=["--json"], files=files)
    alone = run("prodfit", "assess", "alone.par", "--json")
    assert second.json["fits"][0]["values"] == alone.json["fits"][0]["values"]


@pytest.mark.parametrize(
    ("text", "listed", "said"),
    [
        (data_set(start=[1.5, -0.0065, 2.12, 1e10]), "NaN", "catch and CPUE are 0 there"),
        (data_set(m="2.0"), "-84.19", "catch and CPUE are 0 there"),
        (data_set(), "Q =   .57", "16 of 35 yearly catchabilities are negative"),
        (
            data_set() + data_set([row[:14] + "    1." for row in ROWS[-2:]]),
            "Infinity",
            "no degrees of freedom",
        ),
        (data_set(ROWS[:21], fixed=0), "NaN", "do not identify"),
    ],
    ids=["NaN curve", "negative curve", "signs of q", "no df", "negative variances"],
)
def test_wrong_detail_is_kept_and_reported(legacy, text, listed, said):
    result, listing = legacy(text)
    assert result.status == 0 and listed in listing
    assert said in result.err


def test_a_good_fit_is_not_called_wrong(legacy):
    assert "is wrong" not in legacy(data_set(fixed=0))[0].err


def fitted_part(listing):
    return listing[listing.index("STARTING VALUES") :].split("CATCHABILITY")[0][:1500]


def test_last_year_without_catch_is_dropped(legacy):
    result, listing = legacy(data_set([*ROWS, "97   0.0 100.0    6."]))
    assert result.status == 0 and "line 47: the last year has no catch" in result.err
    assert fitted_part(listing) == fitted_part(legacy(data_set())[1])


def test_effort_below_10_still_has_a_curve_and_later_sets_run(legacy):
    small = [f"{row[:8]}{float(row[8:14]) / 100:6.3f}{row[14:]}" for row in ROWS]
    result, listing = legacy(data_set(small, m="2.0") + data_set())
    assert result.status == 0 and "fractional steps" in result.err
    assert ".935341E+02" in listing and "NaN" not in listing


def test_blank_year_classes(legacy):
    result, _ = legacy(data_set([row[:14] for row in ROWS]))
    assert result.status == 1 and "line 11: the number of year classes is blank" in result.err


def test_more_than_100_years(legacy):
    rows = [row[:14] + "    1." for row in ROWS[:34]]
    result, listing = legacy(data_set(rows * 3, m="2.0"))
    assert result.status == 0 and "is wrong" not in result.err and "NaN" not in listing


def test_fixed_column_error_shows_the_layout_and_keeps_the_listing(legacy):
    _, earlier = legacy(data_set())
    result, listing = legacy(data_set([ROWS[0], "62  2x.1  18.9    6.", *ROWS[2:]]))
    assert (result.status, listing) == (2, earlier)
    assert "PRODFIPC.PAR, line 12" in result.err
    assert "expected: ..CCCCCCEEEEEEYYYYYYYYYY\n  found:    62  2x.1  18.9    6." in result.err


def test_no_input_points_to_the_example(run):
    result = run("prodfit")
    assert result.status == 2 and all(word in result.err for word in ("PRODFIPC.PAR", "example", "--help"))
