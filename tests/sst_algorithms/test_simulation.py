"""The simulator against published figures and another reader. It is no proof of the product's accuracy."""

from datetime import date
from functools import cache

import numpy as np
import pytest
from pygac.calibration.noaa import calibrate as pygac_calibrate
from pygac.gac_pod import GACPODReader

from config.satellites import instrument, satellites
from config.settings import default_settings
from sst_algorithms.simulation.orbit import PERIOD_MS, Track, fly
from sst_algorithms.simulation.radiance import thermal_radiance
from sst_algorithms.simulation.weather import Weather
from sst_io.grids import read_climatology
from sst_io.level1.recognise import read_level1
from sst_io.times import midnight_ms
from tasks.calibrate import calibrate
from tasks.simulate import Simulation, make_world, simulate_orbit
from tests.support.level1b import distance_km
from tests.support.products import flagged, retrieved

DAYS = {"TIROS-N": date(1979, 4, 9), "NOAA-9": date(1985, 4, 9), "NOAA-14": date(1995, 4, 9)}


@cache
def simulated(satellite, lines=300, seed=0):
    day = DAYS[satellite]
    world = make_world(read_climatology(None).on(day), day, seed)
    files, truth = simulate_orbit(Simulation(satellites()[satellite], seed, hirs=False), world, midnight_ms(day), lines)
    return *files.popitem(), truth


@pytest.mark.parametrize(
    ("sst_k", "vapour_cm", "channel", "deficits_k"),
    [
        (276.15, 0.8, 4, [-1.085, -1.446, -2.145, -3.027]),
        (276.15, 0.8, 5, [-1.450, -1.921, -2.791, -3.933]),
        (283.67, 1.3, 4, [-1.575, -2.027, -2.717, -3.483]),
        (283.67, 1.3, 5, [-2.183, -2.744, -3.531, -4.399]),
    ],
)
def test_deficits_are_near_minnetts_table_4(sst_k, vapour_cm, channel, deficits_k):
    zero, band = np.zeros(4), instrument("noaa9").thermal[channel].band
    track = Track(zero, zero, zero, 1 / np.array([1, 1.33, 1.67, 2]), zero - 1, zero)
    weather = Weather(zero + sst_k - 1, zero + vapour_cm, zero + 7, zero, zero)
    found_k = band.temperature_k(thermal_radiance(channel, band, track, zero + sst_k, weather, zero))
    np.testing.assert_allclose(found_k - sst_k, deficits_k, atol=0.3)


def test_the_orbit_is_sun_synchronous():
    time_ms = PERIOD_MS * np.arange(100_000, 105_000, 499)
    track = fly(time_ms, ascending_node_hours=14.5)
    np.testing.assert_allclose(track.lat_deg[:, 204], 0, atol=0.01)
    np.testing.assert_allclose((time_ms / 3.6e6 + track.lon_deg[:, 204] / 15) % 24, 14.5, atol=0.01)


@pytest.mark.parametrize("satellite", DAYS)
def test_pygac_reads_it_and_calibrates_it_as_we_do(satellite, tmp_path):
    name, data, _ = simulated(satellite)
    (tmp_path / name).write_bytes(data)
    theirs, file = GACPODReader(adjust_clock_drift=False), read_level1(name, data)
    theirs.read(str(tmp_path / name))
    ours = calibrate(file, default_settings(calibration="onboard")).swath
    lon, lat = theirs.get_lonlat()
    channels = pygac_calibrate(theirs.create_counts_dataset())["channels"].values
    assert theirs.spacecraft_name == satellites()[satellite].pygac_name
    np.testing.assert_array_equal(theirs.get_counts(), file.counts())
    np.testing.assert_array_equal(theirs.get_times().astype("M8[ms]").astype(np.int64), ours.time_ms)
    assert distance_km(lat, lon, ours.lat_deg, ours.lon_deg)[:, 4:405].max() < 1.5  # tie points are rounded to 0.9 km
    warm = ours.t4_k > 270
    for number in file.satellite.thermal_channels:
        np.testing.assert_allclose(getattr(ours, f"t{number}_k")[warm], channels[..., number - 1][warm], atol=0.06)
    np.testing.assert_allclose(ours.albedo2_percent.clip(0), np.nan_to_num(channels[..., 1]), rtol=0.02, atol=0.1)


def test_the_seed_decides_the_bytes():
    assert simulated.__wrapped__("NOAA-14")[1] == simulated("NOAA-14")[1] != simulated("NOAA-14", seed=1)[1]


def test_a_whole_orbit_is_retrieved_near_its_truth(tmp_path):
    name, data, truth = simulated.__wrapped__("NOAA-9", lines=12240, seed=7)
    (tmp_path / name).write_bytes(data)
    swath = retrieved(tmp_path / name)
    error_k, best = swath.sea_surface_temperature.values - truth.sst_k, swath.quality_level.values == 5
    assert swath.simulated == "true"
    assert "SIMULATED" in swath.title
    assert np.sqrt(np.mean(error_k[best] ** 2)) < 0.8  # the equations were fitted to the real air, not to this
    leaked = (swath.quality_level.values >= 3) & ~truth.clear
    assert leaked.sum() < 0.1 * (~truth.clear & np.isfinite(truth.sst_k)).sum()
    assert error_k[leaked].mean() > -1.5  # only thin cloud gets through
    assert (swath.quality_level.values >= 2)[truth.clear & (truth.sst_k > 275)].mean() > 0.8
    for meaning in ("gross_temperature", "uniformity", "reflectance", "cirrus", "low_stratus", "sun_glint", "ice"):
        assert flagged(swath, meaning).sum() > 1000
