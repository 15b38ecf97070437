"""From Level 1b bytes to the L2P file. Expected SSTs are worked from the printed equations."""

from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest

from tests.support.level1b import NADIR, ZENITH_RAD, Pass
from tests.support.products import flagged, retrieved

NIGHT = Pass()
DAY = replace(NIGHT, start=datetime(1984, 4, 15, 22), albedo=2.0, t3=300.0)
TWILIGHT = replace(NIGHT, start=datetime(1984, 4, 15, 15, 40), albedo=1.0, t3=295.0)
TESTS = ("gross_temperature", "uniformity", "reflectance", "cirrus", "low_stratus", "agreement", "reference")
CENTRE = (12, NADIR)


@pytest.fixture
def l2p(tmp_path):
    return lambda scene, **changes: retrieved(replace(scene, **changes).write(tmp_path / "orbit"), calibration="file")


def centre(swath):
    """SST in Celsius, quality level and the name of the equation."""
    pixel = swath.isel(nj=CENTRE[0], ni=CENTRE[1])
    equation = swath.algorithm.flag_meanings.split()[int(pixel.algorithm)]
    return float(pixel.sea_surface_temperature) - 273.15, int(pixel.quality_level), equation


def near(celsius):
    return pytest.approx(celsius, abs=0.015)


def failed(swath):
    return {name for name in TESTS if flagged(swath, name)[CENTRE]}


def test_night_has_the_triple_window(l2p):
    assert centre(l2p(NIGHT)) == (near(1.0170 * 293 + 0.9694 * 1.5 - 276.58), 5, "triple_window")


def test_day_and_twilight_have_the_split_window(l2p):
    sst_c = near(1.0346 * 293 + 2.5779 * 1.0 - 283.21)
    assert centre(l2p(DAY)) == (sst_c, 5, "split_window_day")
    twilight = l2p(TWILIGHT)
    assert 75 < twilight.solar_zenith_angle[CENTRE] < 90
    assert centre(twilight) == (sst_c, 4, "split_window_day")


def test_the_zenith_term_follows_the_scan(l2p):
    swath = l2p(NIGHT, satellite="NOAA-12", start=datetime(1995, 4, 15, 11)).isel(nj=12)
    expected = 1.000281 * 293 + 0.911173 * 1.5 + 1.710028 * (1 / np.cos(ZENITH_RAD) - 1) - 271.971
    np.testing.assert_allclose(swath.sea_surface_temperature[20:-20] - 273.15, expected[20:-20], atol=0.015)


def test_quality_falls_towards_the_edge_and_faster_with_no_zenith_term(l2p):
    pixels = [NADIR, 50, 30, 17]  # 0, 49, 56 and 61 degrees
    with_term = l2p(NIGHT, satellite="NOAA-11", start=datetime(1990, 4, 15, 11))
    assert with_term.quality_level[12, pixels].values.tolist() == [5, 5, 4, 3]
    assert l2p(NIGHT).quality_level[12, pixels].values.tolist() == [5, 4, 2, 2]


def test_noisy_channel_3_is_left_out_and_declared(l2p):
    swath = l2p(NIGHT, channel_3_noise=16, t3=285.0)
    assert centre(swath) == (near(3.6139 * 293 - 2.5789 * 292 - 283.18), 4, "split_window_night")
    assert flagged(swath, "noisy_channel_3", "line_flags").all()
    assert "without channel 3" in swath.comment
    assert centre(l2p(NIGHT, channel_3_noise=1.4))[2] == "triple_window"


def test_a_sunlit_blackbody_costs_channel_3_only(l2p):
    assert centre(l2p(NIGHT, quality={12: 1 << 18}))[2] == "split_window_night"


def test_four_channels_have_the_dual_window_at_night_and_never_channel_5(l2p):
    swath = l2p(NIGHT, satellite="NOAA-6")
    assert centre(swath) == (near(1.5258 * 293.5 - 0.5118 * 293 - 275.3739), 4, "dual_window")
    assert "borrows the dual window equation of NOAA-9" in swath.comment
    assert l2p(NIGHT, satellite="NOAA-6", t5=250.0).sea_surface_temperature.equals(swath.sea_surface_temperature)


@pytest.mark.parametrize("scene", [DAY, replace(NIGHT, channel_3_noise=16)], ids=["day", "noisy night"])
def test_four_channels_otherwise_have_the_type_130_correction(l2p, scene):
    swath = l2p(scene, satellite="NOAA-6", t5=250.0)
    guess_k = float((swath.sea_surface_temperature - swath.dt_analysis)[CENTRE])
    assert centre(swath) == (near(293 - 31.55946 + 0.1177870 * guess_k - 273.15), 3, "single_channel")


CHEQUER = np.indices((24, 409)).sum(axis=0) % 2


@pytest.mark.parametrize(
    ("scene", "changes", "test"),
    [
        (NIGHT, {"t3": 250.5, "t4": 250.0, "t5": 249.5}, "gross_temperature"),
        (NIGHT, {"t3": 293.5 - 2 * CHEQUER, "t4": 293.0 - 2 * CHEQUER, "t5": 292.0 - 2 * CHEQUER}, "uniformity"),
        (DAY, {"albedo": 1.0 + 2 * CHEQUER}, "uniformity"),
        (DAY, {"albedo": 30.0}, "reflectance"),
        (TWILIGHT, {"albedo": 4.0}, "reflectance"),
        (DAY, {"t4": 288.0, "t5": 284.0}, "cirrus"),
        (NIGHT, {"satellite": "NOAA-6", "t3": 293.0, "t4": 288.0}, "cirrus"),
        (NIGHT, {"t3": 291.0}, "low_stratus"),
        (TWILIGHT, {"t3": 291.0}, "low_stratus"),
        (NIGHT, {"t3": 295.8, "t5": 292.9}, "agreement"),
        (NIGHT, {"t3": 281.5, "t4": 281.0, "t5": 280.0}, "reference"),
        (NIGHT, {"t4": 289.0, "t5": 288.0, "channel_3_noise": 16}, "reference"),
    ],
)
def test_each_cloud_is_caught_by_its_own_test(l2p, scene, changes, test):
    swath = l2p(scene, **changes)
    assert failed(swath) == {test}
    assert swath.quality_level[CENTRE] == 1
    assert np.isnan(swath.sea_surface_temperature[CENTRE])


def test_cold_water_that_is_shown_clear_is_demoted_not_rejected(l2p):
    swath = l2p(NIGHT, t3=289.0, t4=288.5, t5=287.5)
    assert (centre(swath)[1], failed(swath)) == (2, {"reference"})


def test_glint_is_not_taken_for_cloud(l2p):
    swath = l2p(DAY, start=datetime(1984, 3, 20, 20, 47), lat=0.0, albedo=15.0, t4=296.0, t5=294.5)
    assert flagged(swath, "sun_glint")[CENTRE]
    assert centre(swath)[1] == 4
    assert flagged(swath, "reflectance")[12, 0]


def test_a_hole_in_cloud_is_rejected_and_a_cloud_edge_is_doubted(l2p):
    cloud = np.zeros((24, 409))
    cloud[:, 150:260] = 30
    cloud[11:14, NADIR - 1 : NADIR + 2] = 0
    swath = l2p(NIGHT, t3=293.5 - cloud, t4=293 - cloud, t5=292 - cloud)
    assert failed(swath) == {"uniformity"}
    assert swath.quality_level[12, 146:151].values.tolist() == [5, 5, 4, 1, 1]


def test_land_and_coast_have_no_sst_but_an_inland_sea_has(l2p):
    swath = l2p(NIGHT, start=datetime(1984, 6, 15, 23), lat=42.0, lon=50.5)
    land, coast = flagged(swath, "land"), flagged(swath, "near_land")
    assert land.mean() > 0.5
    assert coast.any()
    assert (swath.quality_level.values[land] == 0).all()
    assert np.isnan(swath.sea_surface_temperature.values[land | coast]).all()
    assert flagged(swath, "lake")[CENTRE]
    assert centre(swath)[1] == 5


def test_where_ice_is_likely_only_water_well_above_freezing_is_kept(l2p):
    arctic = replace(NIGHT, start=datetime(1984, 1, 15, 11), lat=85.0, lon=180.0)
    frozen, open_water = l2p(arctic, t3=271.6, t4=271.5, t5=271.2), l2p(arctic, t3=272.7, t4=273.0, t5=272.7)
    assert (flagged(frozen, "ice")[CENTRE], centre(frozen)[1]) == (True, 1)
    assert (flagged(open_water, "ice")[CENTRE], centre(open_water)[1]) == (False, 3)
