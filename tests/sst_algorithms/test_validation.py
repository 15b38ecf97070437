import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sst_algorithms.validation.cells import LAT_DEG, LON_DEG, CellSums, Points, in_box
from sst_algorithms.validation.spots import SpotMatcher, all_pairs_k
from sst_algorithms.validation.statistics import compare, overall_error_k, share_of
from tests.support.level1b import distance_km

HOUR_MS = 3_600_000


def scattered(seed, count, lat=(-90, 90), lon=(-180, 360), hours=48):
    rng = np.random.default_rng(seed)
    return Points(
        rng.integers(0, hours, count) * float(HOUR_MS),
        rng.uniform(*lat, count),
        rng.uniform(*lon, count),
        rng.normal(0, 3, count),
    )


@given(st.integers(0, 10**6))
def test_cells_fed_in_batches_are_what_pandas_makes_of_the_whole(seed):
    batches, sums = [scattered(seed + n, 300, (-3, 3), (176, 184)) for n in range(3)], CellSums(5.75)
    for batch in batches:
        sums.add(batch)
    frame = pd.concat(pd.DataFrame(vars(batch)) for batch in batches).query("abs(sst_k) <= 5.75")
    cells = frame.groupby([frame.lat_deg // 2 * 2 + 1, (frame.lon_deg + 180) % 360 // 2 * 2 - 179]).sst_k
    expected = np.transpose([cells.count(), cells.mean(), cells.std(ddof=0), cells.min(), cells.max()])
    at = tuple(
        np.searchsorted(axis, cells.count().index.get_level_values(n)) for n, axis in enumerate((LAT_DEG, LON_DEG))
    )
    found = [each[at] for each in (sums.count, sums.mean_k(), sums.spread_k(), sums.least_k, sums.most_k)]
    np.testing.assert_allclose(np.transpose(found), expected, atol=1e-6)
    assert (sums.histogram.sum(), sums.count.sum()) == (900, len(frame))


@pytest.mark.parametrize(("ships", "buoys", "kept"), [(5, 0, False), (6, 0, True), (1, 1, True)])
def test_a_cell_needs_more_than_five_ships(ships, buoys, kept):
    sums = CellSums(5.75)
    sums.add(Points(*np.ones((4, ships + buoys))), np.arange(ships + buoys) < ships)
    assert np.isfinite(sums.mean_k(6)).any() == kept


def test_the_papers_regions():
    lat, lon = np.array([30, 30, 30, -30]), np.array([-179, -71, -69, 101])
    assert in_box((0, 55, 100, 290), lat, lon).tolist() == [True, True, False, False]
    assert in_box((0, 55, 290, 360), lat, lon).tolist() == [False, False, True, False]


def test_a_pair_is_the_second_minus_the_first():
    first, noise = scattered(1, 2000), scattered(2, 2000).sst_k
    second_k = np.where(np.arange(2000) < 20, np.nan, first.sst_k + 0.25 + noise / 6)
    second_k[-20:] += 10
    found, errors_k = compare(first.sst_k, second_k, first.lat_deg, first.lon_deg), (second_k - first.sst_k)[20:]
    expected = (
        1980,
        np.corrcoef(first.sst_k[20:], second_k[20:])[0, 1],
        errors_k.mean(),
        errors_k.std(),
        np.median(errors_k),
    )
    assert (found.count, found.correlation, found.bias_k, found.sd_k, found.median_k) == pytest.approx(expected)
    assert found.robust_sd_k == pytest.approx(0.5, abs=0.04)


def test_intervals_hold_the_truth_nineteen_times_in_twenty_though_neighbours_are_alike():
    lat, lon = (axis.ravel() for axis in np.meshgrid(np.arange(1, 40, 2), np.arange(1, 100, 2)))
    box, held = lat // 10 * 10 + lon // 10, 0
    for seed in range(100):
        low, high = compare(0.0 * lat, np.random.default_rng(seed).normal(size=40)[box], lat, lon).bias_interval_k
        held += low < 0 < high
    assert 88 <= held <= 99


def test_a_share_is_the_papers_equation_7_and_can_be_negative():
    places, (a, b, c) = scattered(0, 500), (scattered(seed, 500).sst_k + seed for seed in (1, 2, 3))
    d12, d13, d23 = (np.mean((x - y) ** 2) for x, y in ((a, b), (a, c), (b, c)))
    assert share_of(a, b, c, places.lat_deg, places.lon_deg).variance_k2 == pytest.approx((d12 + d13 - d23) / 2)
    between = share_of((b + c) / 2, b, c, places.lat_deg, places.lon_deg)
    assert between.variance_k2 == pytest.approx(-d23 / 4)
    assert np.isnan([between.rms_k, overall_error_k([between.variance_k2, 0.1])]).all()


def test_table_6_averages_to_its_printed_figure():
    assert overall_error_k(np.square([0.60, 0.62, 0.59])) == pytest.approx(0.60, abs=0.005)


@given(st.integers(0, 10**6), st.sampled_from([(-5, 5), (85, 90)]))
def test_spots_and_ship_pairs_are_those_of_a_search_through_all(seed, lat):
    ships, satellite = scattered(seed, 30, lat, (175, 185)), scattered(seed + 1, 400, lat, (175, 185))
    km = distance_km(ships.lat_deg[:, None], ships.lon_deg[:, None], satellite.lat_deg, satellite.lon_deg)
    differences_k = (satellite.sst_k - ships.sst_k[:, None])[km <= 100]
    np.testing.assert_allclose(np.sort(all_pairs_k(satellite, ships, 100)), np.sort(differences_k))
    km[np.abs(ships.time_ms[:, None] - satellite.time_ms) > 6 * HOUR_MS] = np.inf
    matcher = SpotMatcher(ships, np.full(30, 6), 100)
    matcher.offer(satellite)
    np.testing.assert_array_equal(
        matcher.matched_k, np.where(km.min(axis=1) < 100, satellite.sst_k[km.argmin(axis=1)], np.nan)
    )
