"""Every design and curve against maxima computed in R, through the command."""

import json

import pytest

from tests.support import FIXTURES, outside_folder

SELECTIVITY = FIXTURES / "selectivity"
CASES = json.loads((SELECTIVITY / "expected.json").read_text())


def arguments(case):
    words = ["--design", case["design"], "--curve", case["curve"], "--json"]
    for name, value in case["options"].items():
        if name == "columns":
            words += [word for pair in value.items() for word in ("--column", "=".join(pair))]
        else:
            words += ["--" + name.replace("_", "-"), ",".join(map(str, value)) if name == "meshes" else value]
    return words


def tolerance(name, expected):
    if name in ("df", "classes", "fish", "holt_classes"):
        return {"abs": 0}
    if name in ("loglik", "deviance", "aic", "residuals"):
        return {"abs": 1e-4}
    if "se_" in name or name == "cov_l50_sr":
        return {"rel": 1e-3}
    return {"rel": 1e-4} if name in ("a", "b") else {"rel": 1e-5, "abs": 1e-4 * expected.get(f"se_{name}", 0)}


def check(run, folder, case):
    (fit,) = run("ttrawl", "fit", folder / case["file"], *arguments(case)).json["fits"]
    for name, value in case["values"].items():
        assert fit["values"][name] == pytest.approx(value, **tolerance(name, case["values"])), (
            name,
            arguments(case),
        )


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['file']}-{case['curve']}")
def test_fit_matches_r(run, case):
    check(run, SELECTIVITY, case)


def test_published_data_match_r(run):
    folder = outside_folder("FISHERIES_PUBLIC") / "select"
    cases = json.loads((folder / "expected.json").read_text())
    assert cases
    for case in cases:
        check(run, folder, case)


def test_bootstrap_of_school_prawns_agrees_with_select(run):
    path = outside_folder("FISHERIES_PUBLIC") / "select" / "LgSq.csv"
    result = run(
        "ttrawl", "fit", path, "--curve", "logit", "--hauls", "raised", "--bootstrap", 1000, "--json"
    )
    values = result.json["fits"][0]["values"]
    # Each side has a Monte Carlo error of about 3%.
    assert (values["boot_se_l50"], values["boot_se_sr"]) == pytest.approx((0.43, 0.34), rel=0.12)
