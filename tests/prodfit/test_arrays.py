"""The array functions: labelled arguments, and the checks that they share with the commands."""

import pickle
import pydoc

import numpy as np
import pytest

import prodfit
from tests.prodfit.histories import history
from tests.support import FIXTURES

CLEAN, _ = history(np.random.default_rng(3))
YEAR, CATCH, CPUE = CLEAN.values()
SHUFFLED = np.random.default_rng(0).permutation(len(YEAR))


@pytest.fixture
def frame():
    return pytest.importorskip("pandas").DataFrame(CLEAN)


@pytest.fixture(scope="module")
def plain():
    return prodfit.fit_dynamic(CATCH, CPUE, year=YEAR)


def test_series_are_matched_by_label(frame, plain):
    mixed = frame.iloc[SHUFFLED]
    assert prodfit.fit_dynamic(frame.catch, mixed.cpue, year=mixed.year).values["msy"] == plain.values["msy"]
    right = prodfit.fit(CATCH, cpue=CPUE, m=2).values["msy"]
    assert prodfit.fit(frame.catch, cpue=mixed.cpue, m=2).values["msy"] == right


def test_labels_that_are_years_give_the_order(frame, plain):
    mixed = frame.set_index("year").iloc[SHUFFLED]
    fit = prodfit.fit_dynamic(mixed.catch, mixed[["cpue"]])
    assert (fit.values["msy"], fit.options["indices"]) == (plain.values["msy"], ["cpue"])
    assert fit.biomass_year.tolist() == [*YEAR, 2015] and len(fit.biomass) == len(fit.biomass_year)
    assert prodfit.fit_dynamic(CATCH, mixed.cpue, year=YEAR).values["msy"] == plain.values["msy"]
    effort = mixed.catch.loc[[1992, 1990, 1991]] * 0 + [30, 6, 12]
    assert prodfit.average_effort(effort, 2) == pytest.approx([24, np.nan, 10], nan_ok=True)


def test_a_survey_may_skip_years_and_follow_the_last_catch(frame):
    by_year = frame.set_index("year")
    fit = prodfit.fit_dynamic(by_year.catch.iloc[:-1], {"survey": by_year.cpue.iloc[::2]})
    table = {"year": YEAR, "catch": [*CATCH[:-1], None], "cpue": np.where(YEAR % 2, np.nan, CPUE)}
    assert fit.values["msy"] == prodfit.run.dynamic(table, m=2).to_dict()["fits"][0]["values"]["msy"]


def test_labels_that_do_not_match_are_refused(frame):
    by_year = frame.set_index("year")
    with pytest.raises(ValueError, match="labels of cpue do not match.*2014, 1990"):
        prodfit.fit(by_year.catch.iloc[:-1], cpue=by_year.cpue.iloc[1:])
    with pytest.raises(ValueError, match="do not match"):
        prodfit.fit_dynamic(frame.catch, frame.cpue.iloc[:10])  # which ten years?
    with pytest.raises(ValueError, match="do not match"):
        prodfit.fit_dynamic(frame.catch, by_year.cpue)
    with pytest.raises(ValueError, match="'year', which is no index"):
        prodfit.fit_dynamic(frame.catch, frame[["year", "cpue"]])


def test_fit_warns_as_the_command_does():
    path = FIXTURES / "dynamic" / "not-at-equilibrium.csv"
    table = np.genfromtxt(path, delimiter=",", names=True)
    rate = table.dtype.names[2]
    fit = prodfit.fit(table["catch"], **{rate: table[rate]}, m=2)
    too_high = prodfit.run.fit(path, m=2).warnings[-1].partition(". Run")[0]
    assert "likely too high" in too_high and fit.warnings[-1] == f"{too_high}. Use prodfit.run.assess"


def test_fit_dynamic_warns_as_the_command_does():
    assert "another scale" in prodfit.fit_dynamic(CATCH, np.c_[CPUE, 3 * CPUE]).warnings[0]
    effort = np.where(YEAR == 1993, 0, CATCH / CPUE)
    assert prodfit.fit_dynamic(CATCH, effort=effort).warnings[0].startswith("row 3: there is a catch but no")
    assert "--" not in prodfit.fit_dynamic(CATCH, np.ones(len(YEAR))).warnings[0]


def test_results_can_be_pickled(plain):
    fit = prodfit.fit(CATCH, cpue=CPUE)
    assert pickle.loads(pickle.dumps(fit)).equilibrium_yield(20) == fit.equilibrium_yield(20)
    assert pickle.loads(pickle.dumps(plain)).biomass.tolist() == plain.biomass.tolist()


@pytest.mark.parametrize("name", ["fit", "fit_dynamic", "average_effort", "Fit"])
def test_help_can_be_read(name):
    assert max(map(len, pydoc.render_doc(getattr(prodfit, name)).splitlines())) < 500
