from datetime import datetime

import numpy as np
import pytest
import xarray as xr
from hypothesis import example, given
from hypothesis import strategies as st
from pyorbital.astronomy import sun_zenith_angle

from sst_algorithms import geometry
from tests.support.level1b import ZENITH_RAD, Pass, distance_km
from tests.support.real import NOAA_6, real


@given(st.floats(-90, 90), st.floats(-180, 180))
@example(0, 180)
@example(90, 0)
@example(-89.9, -179.9)
def test_positions_are_within_a_tenth_of_a_pixel_anywhere(lat, lon):
    true_lat, true_lon = Pass(lat=lat, lon=lon).positions()
    found = geometry.latitude_longitude(geometry.interpolate_vectors(true_lat[:, 4::8], true_lon[:, 4::8]))
    assert distance_km(*found, true_lat, true_lon).max() < 0.4
    assert np.abs(found[1]).max() <= 180


@given(st.datetimes(datetime(1978, 10, 1), datetime(2030, 1, 1)), st.floats(-89, 89), st.floats(-180, 180))
def test_zenith_angles(when, lat, lon):
    lats, lons = Pass(lat=lat, lon=lon, lines=1).positions()
    time_ms = np.array([when], "M8[ms]").astype(np.int64)
    satellite, solar, _ = geometry.view_angles_deg(time_ms, geometry.unit_vectors(lats, lons))
    np.testing.assert_allclose(solar, sun_zenith_angle(when, lons, lats), atol=0.05)
    np.testing.assert_allclose(satellite[0], np.degrees(np.abs(ZENITH_RAD)), atol=0.01)


def test_angles_agree_with_those_that_eumetsat_computed_from_the_orbit():
    file = xr.load_dataset(real(NOAA_6))
    time_ms = file.acq_time.values.astype("M8[ms]").astype(np.int64)
    satellite, solar, glint = geometry.view_angles_deg(
        time_ms, geometry.unit_vectors(file.latitude.values, file.longitude.values)
    )
    view, sun = np.radians(file.sensor_zenith_angle.values), np.radians(file.solar_zenith_angle.values)
    between = np.radians(file.sensor_azimuth_angle.values - file.solar_azimuth_angle.values)
    mirrored = np.degrees(np.arccos(np.cos(view) * np.cos(sun) - np.sin(view) * np.sin(sun) * np.cos(between)))
    np.testing.assert_allclose(solar, np.degrees(sun), atol=0.05)
    np.testing.assert_allclose(satellite, np.degrees(view), atol=1)
    np.testing.assert_allclose(glint, mirrored, atol=1)


def test_glint_lies_on_the_sunward_side_of_nadir():
    # An equinox afternoon on the equator: the sun stands 30 degrees to the west.
    lats, lons = Pass(lat=0, lon=0, lines=1).positions()
    time_ms = np.array(["1984-03-20T14:07"], "M8[ms]").astype(np.int64)
    satellite, solar, glint = (
        angle[0] for angle in geometry.view_angles_deg(time_ms, geometry.unit_vectors(lats, lons))
    )
    brightest = glint.argmin()
    assert glint[brightest] < 0.5
    assert lons[0, brightest] < 0
    assert satellite[brightest] == pytest.approx(solar[brightest], abs=0.5)
