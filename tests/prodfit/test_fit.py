"""`prodfit fit` and its Python interface, against scipy and closed forms."""

import numpy as np
import pytest
from scipy import integrate, optimize, stats

import prodfit
from tests import oracles
from tests.support import FIXTURES, ROOT, csv_rows

BIGEYE = ROOT / "prodfit/_data/bigeye.csv"
YEAR, CATCH, EFFORT = np.loadtxt(BIGEYE, delimiter=",", skiprows=1).T


def table(**columns):
    return "\n".join([",".join(columns), *(",".join(map(str, row)) for row in zip(*columns.values()))])


@pytest.mark.parametrize("source", [[BIGEYE, "--year-classes", 6], [ROOT / "prodfit/_data/PRODFIPC.PAR"]])
@pytest.mark.parametrize(
    ("m", "expected"),
    [
        ("1.001", [1.001, 1.611254, 89.04382, 150.1472, 0.4889931]),
        ("estimated", [1.291820, 1.563449, 87.75487, 134.9743, 0.4868370]),
    ],
)
def test_bigeye(run, source, m, expected):
    (fit,) = run("prodfit", "fit", *source, "--m", m, "--json").json["fits"]
    assert [fit["values"][name] for name in ("m", "umax", "msy", "fopt", "ssq")] == pytest.approx(
        expected, rel=1e-6
    )


@pytest.mark.parametrize("weighted", [True, False])
@pytest.mark.parametrize("m", [0.5, 1, 2, 3, None])
@pytest.mark.parametrize("seed", range(3))
def test_optimum_and_errors_are_scipys(seed, m, weighted):
    rng = np.random.default_rng(seed)
    effort = rng.uniform(20, 135, 40)
    cpue = oracles.production_cpue(effort, 500, 100, m or 1.5) * rng.lognormal(0, 0.04, 40)
    values = prodfit.fit(effort=effort, cpue=cpue, m=m or "estimated", weighted=weighted).values
    names = ["msy", "fopt", "m"][: 2 + (m is None)]
    estimates, errors, ssq = oracles.production_optimum(
        effort, cpue, weighted, m, [500, 100, 1.5][: len(names)]
    )
    assert [values[name] for name in (*names, "ssq")] == pytest.approx([*estimates, ssq], rel=1e-6)
    assert [values[f"se_{name}"] for name in names] == pytest.approx(errors, rel=1e-4)


@pytest.mark.parametrize("m", [2, None])
def test_intervals_use_students_t_and_the_log_scale(m):
    effort = np.linspace(20, 135, 8)  # so few that t is far from 1.96
    cpue = oracles.production_cpue(effort, 500, 100, 2) * np.random.default_rng(1).lognormal(0, 0.02, 8)
    values = prodfit.fit(effort=effort, cpue=cpue, m=m or "estimated").values
    free = 2 + (m is None)

    def limits(parameters, predicted, start):
        """Each parameter with t times its SE, by scipy's fit of the curve as written in terms of them."""
        found, covariance = optimize.curve_fit(lambda _, *x: cpue / predicted(*x), effort, np.ones(8), start)
        return dict(zip(parameters, zip(found, stats.t.ppf(0.975, 8 - free) * np.sqrt(np.diag(covariance)))))

    def curve(msy, fopt, shape=m):
        return oracles.production_cpue(effort, msy, fopt, shape)

    forms = {
        "msy": (curve, 500),
        "uopt": (lambda uopt, fopt, shape=m: curve(uopt * fopt, fopt, shape), 5),
        "umax": (
            lambda umax, fopt, shape=m: curve(umax * shape ** (1 / (1 - shape)) * fopt, fopt, shape),
            10,
        ),
    }
    for first, (predicted, start) in forms.items():
        for name, (value, reach) in limits(
            [first, "fopt", "m"][:free], predicted, [start, 100, 2][:free]
        ).items():
            signs = np.array([-1, 1])
            right = value + signs * reach if name == "m" else value * np.exp(signs * reach / value)
            assert [values[f"lower_{name}"], values[f"upper_{name}"]] == pytest.approx(right, rel=1e-4), name


def test_an_extreme_m_is_reported_as_unidentified():
    effort = np.arange(10.0, 100, 10)
    fit = prodfit.fit(effort=effort, cpue=(1 + effort) ** -0.5)  # this would need m = -1
    assert fit.values["m"] == 0 and "m is not identified" in fit.warnings[0]


def test_m_0_is_a_hyperbola():
    effort = np.arange(10.0, 100, 10)
    fit = prodfit.fit(effort=effort, cpue=1 / (0.5 + 0.01 * effort), m=0)
    assert (fit.values["umax"], fit.values["msy"]) == pytest.approx((2, 100))
    assert np.isnan(fit.values["fopt"]) and "never peaks" in fit.warnings[0]


@pytest.mark.parametrize(("mass", "days"), [(1e9, 1), (1, 1e7), (1e-6, 1e-9)])
def test_units_do_not_matter(mass, days):
    values = prodfit.fit(CATCH * mass, EFFORT * days, year_classes=6).values
    assert [values["msy"] / mass, values["fopt"] / days] == pytest.approx([87.75487, 134.9743], rel=1e-6)


def test_average_effort_by_hand():
    averages = prodfit.average_effort([6, 12, 18, 30, 60], [1, 3, 3, 2, 2], year=[1, 2, 3, 5, 6])
    assert averages == pytest.approx([6, np.nan, 14, np.nan, 50], nan_ok=True)


@pytest.mark.parametrize("m", [1, 2, 0.5])
def test_catchability_is_foxs_integral_with_its_sign(m):
    fit = prodfit.fit(CATCH, EFFORT, m=m, year_classes=6)
    umax, fopt = fit.values["umax"], fit.values["fopt"]

    def sustaining_effort(u):
        return fopt * (np.log(umax / u) if m == 1 else m / (m - 1) * (1 - (u / umax) ** (m - 1)))

    checked = []
    for before, after, effort, q in zip(
        fit.cpue, fit.cpue[1:], (EFFORT[1:] + EFFORT[:-1]) / 2, fit.catchability
    ):
        if (sustaining_effort(before) - effort) * (sustaining_effort(after) - effort) > 0:
            integral = integrate.quad(
                lambda u, f=effort: 1 / (u * (sustaining_effort(u) - f)), before, after
            )[0]
            assert q == pytest.approx(integral, rel=1e-6)
            checked.append(q)
    assert min(checked) < 0 < max(checked)


def test_catchability_is_summed_up_over_successive_years():
    kept = YEAR != 1980
    values = prodfit.fit(CATCH[kept], EFFORT[kept], year=YEAR[kept], m=2).values
    assert values["q_years"] == [year for year in range(1961, 1996) if year not in (1979, 1980)]
    assert (values["q_mean"], values["se_q_mean"]) == pytest.approx(
        (np.mean(values["q"]), stats.sem(values["q"]))
    )
    assert values["q_negative"] == sum(q < 0 for q in values["q"])


def test_unweighted_residuals_are_a_regression_s():
    line = stats.linregress(EFFORT, CATCH / EFFORT)
    fit = prodfit.fit(CATCH, EFFORT, m=2, weighted=False)
    assert fit.residuals == pytest.approx(CATCH / EFFORT - line.intercept - line.slope * EFFORT, abs=1e-7)


@pytest.mark.parametrize(("noise", "is_said"), [(0.03, False), (0.12, True)])
def test_m_is_unidentified_only_if_both_usual_shapes_fit(noise, is_said):
    effort = np.linspace(20, 135, 12)
    cpue = oracles.production_cpue(effort, 500, 100, 2) * (1 + noise * (-1) ** np.arange(12))
    fit = prodfit.fit(effort=effort, cpue=cpue)
    assert fit.values["upper_m"] > 2 and (fit.values["lower_m"] < 1) == is_said
    assert any("m is not identified" in each for each in fit.warnings) == is_said


@pytest.mark.parametrize(("noise", "is_said"), [(0.04, False), (0.09, True)])
def test_msy_is_unidentified_if_its_limits_differ_threefold(noise, is_said):
    effort = np.linspace(10, 50, 8)
    fit = prodfit.fit(effort=effort, cpue=(1 - effort / 200) * (1 + noise * (-1) ** np.arange(8)), m=2)
    ratio = fit.values["upper_msy"] / fit.values["lower_msy"]
    assert 1.5 < ratio < 4 and (ratio > 3) == is_said
    assert any("MSY is not identified" in each for each in fit.warnings) == is_said


def test_the_summary_opens_with_the_answer_in_the_user_s_units():
    result = prodfit.run.fit({"Year": YEAR, "Catch (kt)": CATCH, "Effort (days)": EFFORT}, year_classes=6)
    answer = " ".join(result.summary().split("\n\n")[1].split())
    assert "MSY is 89.1 kt (76.3 to 104), taken at an effort of 150 days, with m = 1 (Fox)" in answer
    assert "Effort was averaged over 6 year classes." in result.to_html()
    assert [axes.get_ylabel() for axes in result.plot().axes[:2]] == ["Yield (kt)", "CPUE (kt / days)"]


def test_the_summary_says_next_what_is_in_doubt():
    years, effort = np.arange(2001, 2009), np.linspace(10, 45, 8)
    light = {"year": years, "effort": effort, "cpue": (1 - effort / 200) * (1 + 0.01 * (-1) ** years)}
    assert "Other shapes fit about as well" in prodfit.run.fit(light).summary()
    rising = prodfit.run.fit(light | {"cpue": 1 + effort / 100}).summary()
    assert rising.split("\n\n")[1].startswith("These data give no MSY")


def test_comparison_summary_csv_and_plot(run, tmp_path):
    arguments = "prodfit", "fit", BIGEYE, "--year-classes", 6
    assert [fit["options"]["m"] for fit in run(*arguments, "--json").json["fits"]] == [0, 1, 2, "estimated"]
    result = run(*arguments, "--csv", "out.csv", "--plot", "out.svg")
    assert (
        "tend to overestimate MSY for a declining stock" in result.out and "m is not identified" in result.err
    )
    residuals = [float(row["residual_m_estimated"] or 0) for row in csv_rows("out.csv")]
    assert len(residuals) == 36 and np.square(residuals).sum() == pytest.approx(0.4868370)
    assert "Equilibrium yield" in (tmp_path / "out.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (table(year=YEAR[::-1], effort=EFFORT[::-1], catch=CATCH[::-1]), ["--year-classes", 6]),
        (table(Year=YEAR, catch_t=CATCH, CPUE=CATCH / EFFORT, year_classes=[6] * 36), []),
        (
            table(an=YEAR, catch=CATCH, effort=EFFORT, ages=[6] * 36),
            ["--column", "year=an", "--year-classes", "ages"],
        ),
    ],
)
def test_other_tables(run, text, options):
    (fit,) = run("prodfit", "fit", "-", "--m", "1.001", "--json", *options, stdin=text).json["fits"]
    assert fit["values"]["msy"] == pytest.approx(89.04382)


def test_a_gap_is_reported_and_not_averaged_over(run):
    kept = YEAR != 1980
    text = table(year=YEAR[kept], catch=CATCH[kept], effort=EFFORT[kept])
    result = run("prodfit", "fit", "-", "--m", 2, "--year-classes", 3, "--json", stdin=text)
    assert "1 gap: 1980" in result.err and "over a gap: 1981, 1982" in result.err
    assert result.json["fits"][0]["values"]["years"] == 36 - 2 - 3


def test_a_duplicate_year_is_an_error(run):
    result = run(
        "prodfit", "fit", "t.csv", files={"t.csv": table(year=[1, 2, 2, 3], catch=CATCH, effort=EFFORT)}
    )
    assert result.status == 2 and "t.csv, line 4: year 2 is a duplicate of line 3" in result.err


@pytest.mark.parametrize(
    ("cpue", "said"),
    [
        ([1, 1.1, 1.15, 1.3, 1.32], "CPUE does not fall"),
        ([1, 0.99, 0.975, 0.97, 0.955], "beyond the average effort"),
    ],
)
def test_doubtful_msy(cpue, said):
    assert any(said in each for each in prodfit.fit(effort=[10, 20, 30, 40, 50], cpue=cpue, m=2).warnings)


@pytest.mark.parametrize("path", sorted(FIXTURES.glob("prodfit/*/*.PAR")), ids=lambda path: path.parent.name)
def test_every_legacy_file_can_be_fitted(run, path):
    assert run("prodfit", "fit", path, "--m", 2, "--json").json["fits"][0]["has_optimum"]
