from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize_scalar

from config.settings import default_settings
from sst_algorithms import forms
from sst_algorithms.equations import Equation
from sst_algorithms.flags import Algorithm
from sst_algorithms.refit import refit, weighted
from sst_algorithms.regression import robust_fit, screening_order
from tests.support.matchups import GAMMA, as_matchups, errors_k, scenes

DAY = Algorithm.SPLIT_WINDOW_DAY
EXACT = Equation({"t4": 1.0, "split": GAMMA, "slant": 0.6}, 0.0, "kelvin")
WRONG = replace(EXACT, constant=1.0)


def judged(frame, old=WRONG, kind=DAY, new_since=None, **changes):
    since_ms = pd.Timestamp(new_since).timestamp() * 1000 if new_since else -np.inf
    return refit(kind, as_matchups(frame), old, default_settings(refit=changes).refit, since_ms)


def sample_of(frame):
    return forms.Sample(as_matchups(frame), frame.sst.to_numpy() + 273.15, np.ones(len(frame)))


@given(st.integers(0, 10**6), st.floats(0, 0.25), st.floats(3, 50))
def test_gross_errors_have_no_say(seed, share, size):
    rng = np.random.default_rng(seed)
    x = rng.uniform(-1, 1, 400)
    y = 2 + 3 * x + rng.normal(0, 0.1, 400) + size * (rng.random(400) < share)
    assert robust_fit(np.column_stack([x * 0 + 1, x]), y, np.ones(400))[0] == pytest.approx([2, 3], abs=0.05)


def test_screening_takes_the_strongest_predictor_first_and_a_near_copy_late():
    a, b, c, noise = np.random.default_rng(0).normal(size=(4, 500))
    columns = {"copy": a + 0.3 * noise, "weak": c, "strong": a, "middling": b}
    assert screening_order(columns, [], 5 * a + 2 * b + c, np.ones(500)) == ["strong", "middling", "weak", "copy"]


def test_mcsst_finds_the_known_inverse_past_bad_buoys_and_cloud():
    frame = scenes()
    frame.loc[::30, "sst"] += 4
    frame.loc[::22, ["t3", "t4", "t5"]] -= 2.5
    verdict = judged(frame, form="mcsst")
    assert verdict.adopted
    assert np.abs(errors_k(verdict.candidate)).max() < 0.1
    assert verdict.in_use.bias_k == pytest.approx(1, abs=0.03)
    figures = verdict.candidate.statistics
    assert (figures.fitted, figures.held_out, figures.sensitivity) == (420, 180, 1)
    assert figures.sd_k == pytest.approx(0.1, abs=0.02)


@pytest.mark.parametrize("form", ["mcsst", "nlsst", "cpsst"])
@pytest.mark.parametrize("kind", [DAY, Algorithm.TRIPLE_WINDOW, Algorithm.DUAL_WINDOW])
def test_each_form_fits_each_window(form, kind):
    errors = errors_k(judged(scenes(), None, kind, form=form).candidate)
    assert abs(errors.mean()) < 0.05
    assert errors.std() < (0.3 if form == "cpsst" else 0.05)


def test_nlsst_learns_a_gamma_that_grows_with_the_sst():
    frame = scenes(noise_k=0.01)
    frame["t5"] = frame.t4 - (frame.t4 - frame.t5) * GAMMA / (1.5 + 0.06 * (frame.first_guess - 273.15).clip(upper=28))
    linear, nonlinear = (judged(frame, None, form=form).candidate for form in ("mcsst", "nlsst"))
    assert nonlinear.terms["split_guess"] == pytest.approx(0.06, abs=0.01)
    assert nonlinear.statistics.sd_k < linear.statistics.sd_k


def test_cpsst_has_single_channel_fits_and_the_offset_that_a_search_finds():
    """Walton 1988, appendix B: the offset minimises the misfit multiplied through by gamma's denominator."""
    frame = scenes(4000, noise_k=0)
    sst_k, t4, t5 = frame.sst.to_numpy() + 273.15, frame.t4.to_numpy(), frame.t5.to_numpy()
    x, deficit_4 = (np.polyval(np.polyfit(t, sst_k - t, 1), t) for t in (t5, t4))
    (product,) = next(forms.cpsst(DAY, sample_of(frame))).cross_products
    fitted_x = product.gamma.numerator.value(as_matchups(frame).predictors)
    assert np.abs(fitted_x - x).mean() < 0.15  # a robust fit against a plain one, of deficits up to 6 K
    y = product.gamma.denominator.value(as_matchups(frame).predictors) - product.offset_k
    assert np.abs(y - (x - deficit_4)).mean() < 0.1
    searched = minimize_scalar(lambda k: (((sst_k - t5) * (y + k) - fitted_x * (t4 - t5 + k)) ** 2).sum()).x
    assert product.offset_k == pytest.approx(searched, abs=0.03)


def test_the_attenuation_equation_and_the_discriminant_are_recovered():
    frame, rng = scenes(noise_k=0), np.random.default_rng(1)
    slant = 1 / np.cos(np.radians(frame.satellite_zenith)) - 1
    frame["h11"], frame["h5"] = rng.normal(260, 5, len(frame)), rng.normal(250, 3, len(frame))
    frame["t4"] = frame.sst + 273.15 - (-20 + 0.08 * frame.first_guess + slant - 0.03 * (frame.first_guess - frame.h11))
    found = forms.fit_attenuation(sample_of(frame), with_sounder=True)
    assert (found.field, found.slant, found.field_minus_h11) == pytest.approx((0.08, 1, -0.03), abs=1e-3)

    frame["climatology"], frame["h10"] = frame.first_guess, frame.h11 + rng.uniform(10, 25, len(frame))
    rest = 1 + 0.01 * (frame.climatology - forms.MEAN_SST_K) - 0.1 * slant - 0.02 * (frame.h10 - frame.h11)
    frame["h8"] = frame.h5 + rest / 0.025
    found = forms.fit_discriminant(as_matchups(frame), np.ones(len(frame)))
    assert (found.h8_minus_h5, found.h10_minus_h11) == pytest.approx((0.025, 0.02), abs=1e-5)


def test_a_crowded_region_does_not_rule():
    crowd = scenes(6000, seed=1).assign(lat=35.0, lon=-75.0)
    crowd["sst"] += 0.3
    assert abs(errors_k(judged(pd.concat([scenes(), crowd])).candidate).mean()) < 0.05


def test_ships_count_only_where_buoys_are_few():
    frame = scenes(12).assign(lat=[5] * 8 + [45] * 4, lon=5, platform_type=["drifter"] * 6 + ["ship"] * 5 + ["moored"])
    sample = weighted(as_matchups(frame), default_settings().refit)
    assert sample.matchups.lat_deg[sample.matchups.platform_type == "ship"].tolist() == [45] * 3
    assert sample.weights[-2] / sample.weights[-1] == pytest.approx(0.1)


@pytest.mark.parametrize(
    ("strata", "column", "shape"),
    [
        ({"belts_deg": [-40, 0, 40]}, "lat", lambda lat: np.interp(lat, [-40, 0, 40], [0.6, 0, -0.3])),
        ({"zenith_nodes_deg": [0, 25, 50]}, "satellite_zenith", lambda z: np.interp(z, [0, 25, 50], [0, 0.8, 0])),
        ({"regions": {"pacific": [-90, 90, 150, -150]}}, "lon", lambda lon: 0.4 * (np.abs(lon) > 147.5)),
    ],
)
def test_strata_learn_a_local_error_and_leave_no_seam(strata, column, shape):
    frame, fresh = scenes(6000), scenes(seed=99, noise_k=0)
    for each in (frame, fresh):
        each["sst"] += shape(each[column])
    plain, stratified = (judged(frame, form="mcsst", **changes).candidate for changes in ({}, strata))
    assert errors_k(stratified, fresh).std() < 0.7 * errors_k(plain, fresh).std()
    path = fresh.iloc[[0] * 4000].assign(**{column: np.linspace(*fresh[column].agg(["min", "max"]), 4000)})
    assert np.abs(np.diff(errors_k(stratified, path))).max() < 0.02


def test_the_held_out_matchups_never_reach_the_fit():
    frame = scenes()
    frame.loc[frame.index[840:], "sst"] += 0.25
    verdict = judged(frame)
    assert abs(errors_k(verdict.candidate).mean()) < 0.03
    assert verdict.candidate.statistics.bias_k == pytest.approx(-0.25, abs=0.03)


@pytest.mark.parametrize(
    ("frame", "old", "reason"),
    [
        (scenes(), EXACT, "not better"),
        (scenes(60), WRONG, "too few"),
        (scenes().assign(sst=np.random.default_rng(0).uniform(0, 30, 1200)), WRONG, "too few|not believed"),
        (scenes(noise_k=1.5), WRONG, "not believed"),
        (scenes().assign(sst=lambda f: f.sst + 1.0 * (f.index >= 840)), WRONG, "does not hold"),
        (scenes().assign(sst=lambda f: f.sst - 4), WRONG, "operator's decision"),
    ],
)
def test_the_old_equation_stays_with_the_reason(frame, old, reason):
    verdict = judged(frame, old)
    assert not verdict.adopted
    assert any(words in verdict.reason for words in reason.split("|"))


def test_leaning_on_a_perfect_first_guess_does_not_win():
    frame = scenes().assign(first_guess=lambda f: f.sst + 273.15)
    frame["t4"] = frame.first_guess - np.random.default_rng(0).normal(2, 0.2, len(frame))
    frame["t4"] = 0.5 * frame.t4 + 140  # so the best fit takes half its answer from the first guess
    old = Equation({"t4": 2.0}, -276.5, "kelvin")
    verdict = judged(frame, old, Algorithm.SINGLE_CHANNEL)
    assert not verdict.adopted
    assert "leans on the first guess" in verdict.reason


def test_a_week_of_garbage_is_refused_and_does_not_spoil_the_next():
    garbage = scenes(seed=1, start="1985-04-08", noise_k=5)
    assert not judged(pd.concat([scenes(), garbage]), new_since="1985-04-08").adopted
    verdict = judged(pd.concat([garbage, scenes(start="1985-04-15")]), new_since="1985-04-15")
    assert verdict.adopted
    assert errors_k(verdict.candidate).std() < 0.05


def test_a_week_with_no_reports_has_nothing_to_judge_on():
    assert "0 to judge" in judged(scenes(), new_since="1985-04-08").reason


@pytest.mark.parametrize("truth", ["field", "climatology"])
def test_a_field_can_be_the_truth(truth):
    frame = scenes().assign(climatology=lambda f: f.first_guess, sst=np.nan)
    verdict = judged(frame, truth=truth, form="mcsst")
    assert verdict.adopted
    assert abs(errors_k(verdict.candidate).mean()) < 0.1


@pytest.mark.parametrize(("edge_rows", "edge_noise_k", "trusted"), [(0, 0, None), (60, 0, 60), (60, 1.5, None)])
def test_the_swaths_edge_is_trusted_only_where_matchups_bear_it_out(edge_rows, edge_noise_k, trusted):
    frame = scenes()
    edge = frame.index[::20][:edge_rows]
    before = 1 / np.cos(np.radians(frame.satellite_zenith[edge]))
    frame.loc[edge, "satellite_zenith"] = 65.0
    frame.loc[edge, "sst"] += 0.6 * (1 / np.cos(np.radians(65)) - before)
    frame.loc[edge, "sst"] += np.random.default_rng(0).normal(0, edge_noise_k, edge_rows)
    assert judged(frame, None).candidate.statistics.sound_beyond_deg == trusted
