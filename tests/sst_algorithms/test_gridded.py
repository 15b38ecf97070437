from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import RegularGridInterpolator

from sst_algorithms.gridded import Gridded, Layers, on_day

LAT, LON = np.arange(-90, 91, 10.0), np.arange(0, 360, 10.0)
VALUES = np.random.default_rng(0).normal(size=(19, 36))


@given(st.floats(-90, 90), st.floats(-180, 180))
def test_sampling_agrees_with_scipy_round_the_globe(lat, lon):
    reference = RegularGridInterpolator((LAT, np.append(LON, 360)), np.hstack([VALUES, VALUES[:, :1]]))
    found = Gridded(LAT, LON, VALUES).sample(np.array([lat]), np.array([lon]))
    assert found.item() == pytest.approx(reference((lat, lon % 360)), abs=1e-4)


def test_a_region_gives_way_to_the_next_layer_outside_it():
    region = Gridded(np.array([0.0, 1]), np.array([179.0, 180, 181]), np.array([[5, 5, np.nan], [5, 5, 5]]))
    layers = Layers([region, Gridded(LAT, LON, np.full_like(VALUES, 9))])
    np.testing.assert_allclose(layers.sample(np.array([0.5, 0.5, 30]), np.array([-179.5, -170, 180])), [5, 9, 9])


@pytest.mark.parametrize(
    ("day", "expected"), [(date(1981, 1, 16), 1), (date(1981, 7, 16), 7), (date(1981, 12, 31), 12 - 11 * 15 / 31)]
)
def test_monthly_means_stand_at_mid_month(day, expected):
    monthly = Gridded(LAT, LON, np.arange(1.0, 13)[:, None, None] * np.ones_like(VALUES))
    np.testing.assert_allclose(on_day(monthly, day).values, expected)
