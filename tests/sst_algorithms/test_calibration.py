import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from config.satellites import instrument, satellites
from sst_algorithms import calibration
from sst_algorithms.calibration import Band


@pytest.mark.parametrize(
    ("channel", "count", "slope", "intercept", "kelvin"),
    [(4, 513, -171966195, 667267071, 274.84), (3, 857, -1638538, 6365951, 273.94)],
)
def test_worked_example_of_pod_guide_3_3_1(channel, count, slope, intercept, kelvin):
    line = np.array([slope / 2**30]), np.array([intercept / 2**22])
    result = calibration.brightness_temperature_k(
        np.array([[count]]), *line, satellites()["TIROS-N"].file_channel(channel)
    )
    assert result.item() == pytest.approx(kelvin, abs=0.01)


@given(st.floats(180, 340), st.floats(800, 2700))
def test_temperature_inverts_radiance(kelvin, wavenumber):
    band = Band(wavenumber, offset_k=0.5, slope=0.998)
    assert band.temperature_k(band.radiance(np.array([kelvin]))).item() == pytest.approx(kelvin, abs=1e-6)


def test_saturated_counts_and_negative_radiances_are_missing():
    counts, channel = np.array([[0, 500, 1000, 1023]]), satellites()["NOAA-7"].file_channel(4)
    result = calibration.brightness_temperature_k(counts, np.array([-0.16]), np.array([158.0]), channel)
    assert np.isnan(result).tolist() == [[True, False, True, True]]


def test_a_scene_like_the_blackbody_has_its_temperature():
    channel = instrument("noaa14").thermal[4]
    line = calibration.two_point_line(np.array([288.0]), np.array([400.0]), np.array([990.0]), channel)
    assert calibration.brightness_temperature_k(np.array([[400]]), *line, channel).item() == pytest.approx(288, abs=0.2)


@pytest.mark.parametrize("first_scan", range(5))
def test_gac_thermometers_are_told_apart_across_a_gap(first_scan):
    # Each thermometer has its own gain, so any mix-up moves the mean.
    gains = np.array([0.02, 0.04, 0.08, 0.16])
    polynomials = np.column_stack([np.full(4, 276.0), gains])
    full_resolution = np.array([3, *(12 / gains)])[(first_scan + np.arange(600)) % 5]
    line = np.r_[0:83, 120:200]
    readings = full_resolution[::3][line, None].repeat(3, axis=1)
    result, _ = calibration.blackbody_temperature_k(line, readings, polynomials, calibration.GAC_THERMOMETER_ORDER)
    np.testing.assert_allclose(result, 288, atol=1e-6)


def test_spikes_and_missing_words_do_not_move_a_view():
    samples = np.full((100, 10), 990.0)
    samples[20], samples[50, :4], samples[70] = 300, 0, 0
    np.testing.assert_allclose(calibration.view_counts(np.arange(100), samples), 990)


@pytest.mark.parametrize("sigma", [1.0, 16.0])
def test_space_noise_is_the_standard_deviation(sigma):
    samples = np.random.default_rng(1).normal(950, sigma, (400, 10))
    assert np.median(calibration.space_noise_counts(np.arange(400), samples)) == pytest.approx(sigma, rel=0.08)
