"""The intervals and p-values of `ttrawl fit`, against scipy and closed forms. All data are synthetic."""

import numpy as np
import pytest
from scipy import special, stats

import ttrawl
from tests import oracles
from tests.random_inputs import TRIAL_LENGTHS, covered_hauls, logistic, paired_catch
from tests.support import FIXTURES, csv_rows
from tests.ttrawl.statistics.by_hand import LOG_9, Z, l50_and_sr, limits, logistic_regression, share_at

LENGTH, CODEND, COVER, HAUL = covered_hauls(np.random.default_rng(3), 4)
SIDES = np.array([-1, 1])


def fitted(table, **options):
    return ttrawl.run.fit(table, curve="logit", **options).to_dict()


def test_l50_has_a_plain_interval_and_sr_one_on_the_log_scale():
    values = ttrawl.fit_covered(LENGTH, CODEND, COVER).values
    (l50, sr), errors = l50_and_sr(LENGTH, CODEND, COVER)
    assert limits(values, "l50") == pytest.approx(l50 + SIDES * Z * errors[0])
    assert limits(values, "sr") == pytest.approx(np.exp(np.log(sr) + SIDES * Z * errors[1] / sr))


def test_by_haul_sr_takes_students_t_on_the_log_scale():
    values = ttrawl.fit_covered(LENGTH, CODEND, COVER, haul=HAUL).values
    reach = stats.t.ppf(0.975, 3) * values["haul_se_sr"] / values["sr"]
    assert limits(values, "sr", "haul_") == pytest.approx(values["sr"] * np.exp(SIDES * reach))


def test_the_deviance_is_judged_by_chi_square():
    codend, cover = (each[HAUL == 0] for each in (CODEND, COVER))
    kept = share_at(logistic_regression(TRIAL_LENGTHS, codend, cover)[0], TRIAL_LENGTHS)
    fish = codend + cover
    deviance = 2 * special.rel_entr([codend, cover], [fish * kept, fish * (1 - kept)]).sum()
    right = stats.chi2.sf(deviance, np.count_nonzero(fish) - 2)
    assert ttrawl.fit_covered(TRIAL_LENGTHS, codend, cover).values["p_value"] == pytest.approx(right)


def test_the_split_has_an_interval_on_the_logit_scale_and_a_test_on_one_df():
    lengths, test, control, truth = paired_catch(np.random.default_rng(0))
    values = ttrawl.fit_paired(lengths, test, control).values
    free, _, _, split = oracles.trawl_maximum(truth, lengths, test, control, True)
    reach = Z * values["se_split"] / (split * (1 - split))
    right = special.expit(special.logit(split) + SIDES * reach)
    assert limits(values, "split") == pytest.approx(right, rel=1e-5)
    even = ttrawl.fit_paired(lengths, test, control, split=0.5).values["loglik"]
    assert values["split_test_p_value"] == pytest.approx(stats.chi2.sf(2 * (free - even), 1), rel=1e-4)


def test_full_contact_is_tested_by_half_a_chi_square():
    rows = csv_rows(FIXTURES / "gear" / "con_syn_full_contact.csv")
    length, codend, cover = (
        np.array([float(row[each]) for row in rows]) for each in ("length", "codend", "cover")
    )
    kept = share_at(logistic_regression(length, codend, cover)[0], length)
    gain = -161.659707 - stats.binom.logpmf(codend, codend + cover, kept).sum()  # the first is from R
    values = ttrawl.fit_covered(length, codend, cover, curve="contact").values
    assert values["contact_test_p_value"] == pytest.approx(stats.chi2.sf(2 * gain, 1) / 2, rel=1e-4)


def test_a_flat_curve_is_told_with_the_slopes_p_value():
    codend, cover = np.array([[5, 3, 6, 4, 7, 6], [50, 52, 47, 51, 49, 48]])
    (_, slope), covariance = logistic_regression(np.arange(20, 26), codend, cover)
    p_value = 2 * stats.norm.sf(slope / covariance[1, 1] ** 0.5)
    assert f"p = {p_value:.2g})" in ttrawl.fit_covered(range(20, 26), codend, cover).warnings[0]


def test_the_selection_factor_has_l50s_interval_over_the_mesh_size():
    (fit,) = fitted({"length": LENGTH, "codend": CODEND, "cover": COVER}, mesh_size=9)["fits"]
    (l50, _), (error, _) = l50_and_sr(LENGTH, CODEND, COVER)
    assert limits(fit["values"], "selection_factor") == pytest.approx((l50 + SIDES * Z * error) / 9)


def two_gears():
    """Gear a has 4 hauls, and gear b 9 that catch more."""
    length, codend, cover, haul = covered_hauls(np.random.default_rng(4), 9)
    columns = zip(
        (LENGTH, CODEND, COVER, HAUL, ["a"] * len(HAUL)),
        (length + 2, 3 * codend, 3 * cover, haul, ["b"] * len(haul)),
    )
    return dict(zip(("length", "codend", "cover", "haul", "gear"), map(np.concatenate, columns)))


def test_a_difference_adds_the_two_variances():
    table = two_gears()
    (first, first_errors), (later, later_errors) = (
        l50_and_sr(*(table[name][table["gear"] == gear] for name in ("length", "codend", "cover")))
        for gear in "ab"
    )
    values = fitted(table, by="gear", ignore="haul")["differences"][0]["values"]
    right = later - first + np.outer(SIDES * Z, np.hypot(first_errors, later_errors))
    assert np.transpose([limits(values, "delta_l50"), limits(values, "delta_sr")]) == pytest.approx(right)


def test_by_haul_a_difference_takes_welchs_df_rounded_down():
    document = fitted(two_gears(), by="gear")
    first, later = (fit["values"] for fit in document["fits"])
    variances = np.array([first["haul_se_l50"], later["haul_se_l50"]]) ** 2
    df = variances.sum() ** 2 / (variances**2 / [3, 8]).sum()
    right = stats.t.interval(0.95, int(df), later["l50"] - first["l50"], variances.sum() ** 0.5)
    assert limits(document["differences"][0]["values"], "delta_l50", "haul_") == pytest.approx(right)


def test_alternate_hauls_are_centred_within_each_gear():
    length, codend, cover, haul = covered_hauls(np.random.default_rng(5), 8)
    is_test = haul % 2
    test, control = codend * is_test, (codend + cover) * (1 - is_test)
    values = ttrawl.fit_paired(
        length, test, control, split=0.5, haul=haul, hauls="raised", q_test=is_test, q_control=1 - is_test
    ).values

    def logliks(l50, sr):
        kept = logistic(length, l50, sr)
        return np.bincount(haul, test * np.log(kept) - (test + control) * np.log1p(kept))

    def slopes(function):
        return lambda *point: np.array(
            [(function(*(point + step)) - function(*(point - step))) / 2e-3 for step in 1e-3 * np.eye(2)]
        )

    scores = slopes(logliks)(values["l50"], values["sr"])
    bread = np.linalg.inv(slopes(slopes(logliks))(values["l50"], values["sr"]).sum(axis=-1))
    meat = 4 * (np.cov(scores[:, ::2]) + np.cov(scores[:, 1::2]))
    error = np.sqrt((bread @ meat @ bread)[0, 0])
    right = stats.t.interval(0.95, 8 - 2, values["l50"], error)
    assert limits(values, "l50", "haul_") == pytest.approx(right, rel=1e-5)


@pytest.mark.parametrize("has_hauls", [False, True])
def test_the_plotted_band_at_l50_is_as_wide_as_l50s_interval(has_hauls):
    fit = ttrawl.fit_covered(LENGTH, CODEND, COVER, haul=HAUL if has_hauls else None)
    l50, sr = fit.values["l50"], fit.values["sr"]
    width = np.ptp(limits(fit.values, "l50", "haul_" * has_hauls))
    band = special.logit(fit._fitted.band([l50]))
    assert np.ptp(band) == pytest.approx(width * LOG_9 / sr, rel=0.06)  # the band is from 2,000 draws


def test_overdispersion_is_pearsons_chi_square_over_its_df():
    rng, lengths = np.random.default_rng(6), np.arange(24.0, 37)
    codend = rng.binomial(400, special.expit((lengths - 30) / 3 + rng.normal(0, 0.4, 13)))
    kept = share_at(logistic_regression(lengths, codend, 400 - codend)[0], lengths)
    dispersion = ((codend - 400 * kept) ** 2 / (400 * kept * (1 - kept))).sum() / (13 - 2)
    (fit,) = fitted({"length": lengths, "codend": codend, "cover": 400 - codend})["fits"]
    right = 4 - 2 * stats.binom.logpmf(codend, 400, kept).sum() / dispersion
    assert fit["values"]["qaic"] == pytest.approx(right)


def test_the_gang_weights_each_mesh_by_its_effort():
    length, *counts = np.loadtxt(FIXTURES / "gear" / "gil_syn_effort.csv", delimiter=",", skiprows=1).T
    meshes, effort = np.array([50, 60, 70, 85]), [1, 1, 2, 3]
    values = ttrawl.fit_gillnet(length, np.transpose(counts), meshes, curve="normal", effort=effort).values
    k, s = 0.512078372, 0.0692666885  # from R

    def gang(lengths):
        return np.exp(-0.5 * ((np.divide.outer(lengths, meshes) - k) / s) ** 2) @ effort

    caught = np.array(values["gang_lengths"])
    right = gang(caught) / gang(np.linspace(caught[0], caught[-1], 5000)).max()
    assert values["gang_selectivity"] == pytest.approx(right, rel=1e-4)


def test_the_gang_weights_each_mesh_by_its_fishing_power():
    length, meshes = np.arange(15.0, 60), np.array([50, 70, 95])
    by_mesh = np.exp(-0.5 * ((np.divide.outer(length, meshes) - 0.5) / 0.07) ** 2) * meshes
    values = ttrawl.fit_gillnet(length, 1000 * by_mesh, meshes, curve="normal", power="mesh").values
    assert values["gang_selectivity"] == pytest.approx(by_mesh.sum(1) / by_mesh.sum(1).max(), rel=2e-3)
