from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from config.settings import default_settings
from sst_algorithms.analysis import analyse, initial_field
from sst_algorithms.field import GridSpec, find_anchors, gradient_k_per_100km
from sst_algorithms.flags import Origin
from sst_algorithms.gridded import Gridded, Layers
from sst_algorithms.search_circle import Observations, sum_circles
from sst_algorithms.surface import LandMask
from sst_io.land import land_mask
from tests.support.level1b import distance_km

LIMITS, GLOBE = default_settings().analysis, default_settings().grid
ALL_SEA = LandMask(np.zeros((180, 90), np.uint8))


@cache
def start(grid=GLOBE):
    """A field of 290 K, and its anchors."""
    flat = Gridded(np.array([-90.0, 90]), np.array([0.0, 180]), np.full((2, 2), 290.0))
    anchors = find_anchors(grid, land_mask())
    return initial_field(grid, anchors, Layers([flat]), LIMITS), anchors


def seen(lat, lon, sst_k, reliability=6.25):
    columns = np.broadcast_arrays(np.atleast_1d(lat), lon, sst_k, reliability, 1, 10)
    return Observations(*(column.astype(float) for column in columns))


def updated(observations, field=None, days=1, grid=GLOBE):
    first, anchors = start(grid)
    return analyse(field or first, days, observations, anchors, land_mask(), LIMITS)


def at(lat, lon):
    return lat + 90, lon + 180


@given(st.floats(-90, 90), st.floats(-180, 180), st.floats(50, 400), st.integers(0, 99))
@example(90, 0, 300, 0)
@example(-89, 100, 300, 0)
@example(10, -180, 300, 0)
@example(70, 179.9, 300, 0)
def test_circle_sums_equal_a_search_of_every_observation(lat, lon, radius_km, seed):
    rng = np.random.default_rng(seed)
    lats = (lat + rng.uniform(-4, 4, 600)).clip(-90, 90)
    lons = (lon + rng.uniform(-4, 4, 600) / max(np.cos(np.radians(lat)), 0.02) + 180) % 360 - 180
    sst_k, reliability = rng.uniform(280, 300, 600), rng.uniform(1, 6, 600)
    d = distance_km(lat, lon, lats, lons)
    weight = np.maximum(radius_km**2 - d**2, 0) / (radius_km**2 + d**2)
    sums = sum_circles(*np.array([[lat], [lon], [radius_km]]), seen(lats, lons, sst_k, reliability), ALL_SEA)
    assert sums.count.item() == 10 * (d < radius_km).sum()
    assert sums.wr_sst.item() == pytest.approx((weight * reliability * sst_k).sum(), rel=1e-6)


def test_one_observation_is_blended_by_reliability():
    field, before = updated(seen(-30, -130, 292)), 1 / (1.0**2 + 0.04)
    assert field.sst_k[at(-30, -130)] == pytest.approx((290 * before + 292 * 6.25) / (before + 6.25))
    agreeing = updated(seen(-30, -130, 290)).reliability_per_k2[at(-30, -130)]
    assert agreeing == pytest.approx(before + 6.25)
    assert before < field.reliability_per_k2[at(-30, -130)] < agreeing
    assert (field.count[at(-30, -130)], field.age_days[at(-30, -130)]) == (10, 0)
    assert field.error_k[at(-30, -130)] < 0.5


def test_nearer_and_more_reliable_observations_weigh_more():
    nearer = updated(seen([-30.1, -29.0], -130, [292, 288]))
    surer = updated(seen([-30.5, -29.5], -130, [292, 288], [6, 1]))
    assert min(nearer.sst_k[at(-30, -130)], surer.sst_k[at(-30, -130)]) > 290.5


def test_an_unobserved_point_keeps_its_value_while_its_age_and_error_grow():
    first = field = updated(seen(-30, -130, 294))
    for days in (1, 1, 60):
        field = updated(seen([], [], []), field, days)
    here = at(-30, -130)
    np.testing.assert_array_equal(field.sst_k, first.sst_k)
    assert (field.age_days[here], field.count[here], field.origin[here]) == (62, 0, Origin.CARRIED_FORWARD)
    assert field.error_k[here] > first.error_k[here]
    assert field.reliability_per_k2[here] < first.reliability_per_k2[here] / 10
    assert field.origin[at(0, -30)] == Origin.CLIMATOLOGY


def test_the_radius_shrinks_where_the_gradient_is_strong():
    flat, observation = start()[0], seen(-31.2, -130, 292)
    steep = replace(flat, gradient_k_per_100km=flat.gradient_k_per_100km + 3)
    assert updated(observation, flat).count[at(-30, -130)] == 10
    assert updated(observation, steep).count[at(-30, -130)] == 0
    assert updated(observation, steep).count[at(-31, -130)] == 10


def test_no_observation_crosses_panama():
    caribbean, pacific = at(10, -79), at(8, -79)
    assert distance_km(8.7, -79.5, 10, -79) < 1.5 * 111  # within the circle
    from_pacific, from_caribbean = updated(seen(8.7, -79.5, 295)), updated(seen(9.4, -80.3, 295))
    assert from_pacific.count[pacific] > 0
    assert from_pacific.sst_k[caribbean] == 290
    assert from_caribbean.count[at(10, -80)] > 0
    assert not from_caribbean.count[: at(9, 0)[0]].any()


@pytest.mark.parametrize(
    ("lat", "lon"),
    [
        (37.8, -76.15),
        (45.1, -65.6),
        (28.7, 33.0),
        (31.2, -114.3),
        (57.5, 23.6),
        (-34.2, 137.0),
        (42, 50.5),
        (47.6, -87),
    ],
    ids=["Chesapeake", "Fundy", "Suez", "California", "Riga", "Spencer", "Caspian", "Superior"],
)
def test_bays_and_inland_seas_are_updated(lat, lon):
    field = updated(seen(lat, lon, 292))
    assert field.origin[at(round(lat), round(lon))] == Origin.UPDATED


def test_land_has_no_value():
    field = updated(seen([], [], []))
    assert np.isnan([field.sst_k[at(20, 10)], field.error_k[at(-80, 0)]]).all()


def test_the_date_line_and_the_pole_are_no_edges():
    across = updated(seen(0, 179.5, 292)).sst_k
    assert across[at(0, 179)] == pytest.approx(across[at(0, -180)])
    assert across[at(0, -180)] > 291
    assert updated(seen(89.5, 40, 275)).count[-1].all()


def test_a_noaa_50_km_region_across_the_date_line():
    grid = GridSpec("NPAC", 0.5, south_deg=15, north_deg=63, west_deg=170, east_deg=-142)
    field = updated(seen(30, -170, 292), grid=grid)
    rows, columns = np.nonzero(field.count)
    assert field.sst_k.shape == (97, 97)  # POD guide 5.2.1
    assert (field.lat_deg[rows].mean(), field.lon_deg[columns].mean()) == (30, 190)
    assert np.ptp(field.lat_deg[rows]) == 1


def test_gradient_of_a_known_slope():
    lat, lon = np.arange(58.0, 63), np.arange(5.0)
    slope = gradient_k_per_100km(lat, lon, 280 + 3 * lat[:, None] + 2 * lon)
    assert slope[2, 2] == pytest.approx(np.hypot(3 / 1.112, 2 / 0.556), rel=1e-3)
