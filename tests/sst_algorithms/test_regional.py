"""Expected values are Minnett's (1990), or worked by hand."""

import numpy as np
import pytest

from config.coefficients import load_coefficients
from config.errors import SettingsError
from sst_algorithms.clear_sky import Profile, Response, Spectra, brightness_k, emissivity, on_heights
from sst_algorithms.equations import Predictors
from sst_algorithms.regional import Scenes, error_of, fit_nodes
from tests.support.level1b import planck

SECANTS = (1.0, 1.33, 1.67, 2.0)
# Table 4: the sea, then channels 4 and 5 at each secant.
MEANS_C = {
    "february": (3.0, (1.915, 1.554, 0.855, -0.027), (1.550, 1.079, 0.209, -0.933)),
    "july": (10.516, (8.941, 8.489, 7.799, 7.033), (8.333, 7.772, 6.985, 6.117)),
}
TABLE_11_K = {"february": (0.076, 0.109, 0.137, 0.142), "july": (0.170, 0.223, 0.265, 0.290)}


def sst_c(name, t4_c, t5_c, secant):
    t4_c, t5_c, secant = np.broadcast_arrays(*np.atleast_1d(t4_c, t5_c, secant))
    scene = Predictors(t4_c + 273.15, t4_c * np.nan, t4_c - t5_c, secant - 1.0, t4_c * np.nan)
    return load_coefficients(name).split_window_day.sst_k(scene) - 273.15


@pytest.mark.parametrize("month", MEANS_C)
def test_table_5_on_table_4_misses_by_table_11(month):
    sea_c, t4_c, t5_c = MEANS_C[month]
    np.testing.assert_allclose(sea_c - sst_c(f"gin-sea-{month}", t4_c, t5_c, SECANTS), TABLE_11_K[month], atol=0.02)


def test_between_nodes_it_is_linear_in_the_secant_and_past_the_last_there_is_nothing():
    halfway = (0.264 + 0.547) / 2 + 8 * (3.110 + 3.268) / 2 - 7 * (2.105 + 2.257) / 2
    np.testing.assert_allclose(sst_c("gin-sea-july", 8.0, 7.0, [1.5, 2.01]), [halfway, np.nan], atol=1e-3)


def test_the_global_sets_are_those_of_table_6():
    assert sst_c("minnett-1990-mcsst", 8.0, 7.0, 2.5) == pytest.approx(-0.609 + 3.6125 * 8 - 2.5779 * 7, abs=1e-3)
    expected = [-0.528 + 3.7958 * 8 - 2.8032 * 7, -0.993 + 4.299 * 8 - 3.2978 * 7, -1.22 + 4.7108 * 8 - 3.6895 * 7]
    np.testing.assert_allclose(sst_c("minnett-1990-ral", 8.0, 7.0, [1, 1.5, 2]), expected, atol=1e-3)


def test_nodes_out_of_order_are_refused(tmp_path):
    part = "terms: {t4: 3, t5: -2}, constant: 0"
    nodes = f"[{{secant: 2, {part}}}, {{secant: 1.5, {part}}}]"
    (tmp_path / "set.yaml").write_text(f"split_window_day: {{{part}, result: kelvin, nodes: {nodes}}}")
    with pytest.raises(SettingsError, match=r"set\.yaml.*increase"):
        load_coefficients(str(tmp_path / "set.yaml"))


def test_expected_noise_gives_the_fit_and_the_scatter_of_drawn_noise():
    random = np.random.default_rng(1)
    sea_c, deficit_k = random.uniform(0, 12, 200_000), random.uniform(0.5, 2, 200_000)
    t4_c, t5_c = sea_c - deficit_k, sea_c - 1.4 * deficit_k
    design = np.column_stack([sea_c * 0 + 1, *(np.array([t4_c, t5_c]) + random.normal(0, 0.12, (2, 200_000)))])
    drawn = np.linalg.lstsq(design, sea_c)[0]
    scenes = Scenes(sea_c * 0 + 1, sea_c + 273.15, t4_c + 273.15, t5_c + 273.15, sea_c * np.nan)
    fitted = fit_nodes(scenes, 0.12)
    np.testing.assert_allclose([fitted.constant, fitted.terms["t4"], fitted.terms["t5"]], drawn, atol=0.02)
    assert error_of(fitted, scenes, 0.12, 1).sd_k == pytest.approx((design @ drawn - sea_c).std(), abs=0.005)


def test_emissivity_alone_costs_channel_4_what_table_9_says():
    nu, ends = np.arange(800.0, 1000), (0.99, 0.96)
    vacuum, response = Spectra(nu, nu * 0 + 1, nu * 0, nu * 0), Response(np.array([885.0, 970]), np.ones(2))
    seen_k = [brightness_k(vacuum, response, np.array([276.15]), emissivity(s, *ends))[0] for s in (1, 2)]
    np.testing.assert_allclose(276.15 - np.array(seen_k), [0.57, 2.29], atol=0.03)
    assert 0.984 < emissivity(1.33, *ends) < 0.989  # a straight line would give 0.980


def test_a_sea_under_a_black_sky_of_its_own_temperature_looks_black():
    nu = np.arange(800.0, 1000)
    spectra = Spectra(nu, nu * 0 + 0.6, 0.4 * planck(nu, 285), planck(nu, 285))
    assert brightness_k(spectra, Response(nu, nu * 0 + 1), np.array([285.0]), 0.9) == pytest.approx(285, abs=0.02)


def test_heights_are_those_of_the_us_standard_atmosphere():
    km = np.arange(12.0)
    kelvin = 288.15 - 6.5 * km
    profile = Profile("", None, 0, 0, 1013.25 * (kelvin / 288.15) ** 5.25588, kelvin, km * 0 + 1e-6)
    hpa, at_k, _ = on_heights(profile, np.array([5.0, 20]))
    np.testing.assert_allclose([*hpa, *at_k], [540.2, 54.75, 255.65, 216.65], rtol=1e-3)
