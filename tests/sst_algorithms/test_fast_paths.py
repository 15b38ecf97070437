"""Each fast path beside a plain statement of its formula, in double precision."""

import netCDF4
import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from numpy.lib.stride_tricks import sliding_window_view

from sst_algorithms import screening
from sst_algorithms.arrays import box_mean, box_range, look_up
from sst_algorithms.calibration import Band, ThermalChannel, brightness_temperature_k
from sst_algorithms.search_circle import Observations, sum_circles
from sst_algorithms.surface import LAND, LandMask, pack_codes
from sst_io.land import land_mask
from sst_io.level1.pod_format import unpack_channels
from sst_io.netcdf import Variable, to_bytes
from tests.support.level1b import Pass, distance_km
from tests.support.products import retrieved

SEEDS = st.integers(0, 999)


@pytest.mark.parametrize(
    ("wavenumber", "slope", "intercept"), [(2670, -0.0016, 1.58), (929, -0.17, 168), (840, -0.19, 187)]
)
def test_every_count_gets_plancks_temperature(wavenumber, slope, intercept):
    band = Band(wavenumber, offset_k=0.5, slope=0.9986)
    b0, b1, b2 = nonlinearity = (5.24, -0.1136, 0.0006) if wavenumber < 1000 else (0, 0, 0)
    counts, (c1, c2) = np.arange(1, 950), band.planck
    linear = slope * counts + intercept
    effective_k = c2 * wavenumber / np.log(1 + c1 * wavenumber**3 / (linear + b0 + b1 * linear + b2 * linear**2))
    line = counts[None].astype(np.float32), np.array([slope]), np.array([intercept])
    fast_k = brightness_temperature_k(*line, ThermalChannel(band, nonlinearity=nonlinearity))[0]
    assert fast_k == pytest.approx((effective_k - 0.5) / 0.9986, abs=0.001)


@given(SEEDS)
def test_counts_are_the_ten_bit_fields_in_order(seed):
    words = np.random.default_rng(seed).integers(0, 1 << 32, (2, 682)).astype(">u4")
    plain = [[int(word) >> shift & 1023 for word in line for shift in (20, 10, 0)] for line in words]
    assert (unpack_channels(words, 409) == np.array(plain)[:, :2045].reshape(2, 409, 5).transpose(2, 0, 1)).all()


@given(SEEDS, st.integers(1, 6))
def test_tables_are_interpolated_linearly(seed, rows):
    rng = np.random.default_rng(seed)
    knots, values, x = 270 + rng.uniform(0.5, 8, rows).cumsum(), rng.uniform(-9, 9, rows), rng.uniform(260, 320, 200)
    assert look_up(tuple(zip(knots, values, strict=True)), x) == pytest.approx(np.interp(x, knots, values), abs=0.002)


@given(SEEDS, st.integers(1, 9), st.integers(3, 9))
def test_neighbourhoods_are_the_nine_pixels(seed, lines, pixels):
    image = np.random.default_rng(seed).uniform(200, 310, (lines, pixels)).astype(np.float32)
    nine = sliding_window_view(np.pad(image.astype(float), 1, mode="edge"), (3, 3))
    assert box_mean(image) == pytest.approx(nine.mean(axis=(2, 3)), abs=0.001)
    assert box_range(image) == pytest.approx(np.ptp(nine, axis=(2, 3)), abs=0.001)


@given(SEEDS)
def test_a_packed_mask_gives_each_cell_back(seed):
    codes = np.random.default_rng(seed).integers(0, 3, (36, 72), dtype=np.uint8)
    lat, lon = np.meshgrid(np.arange(-87.5, 90, 5), np.arange(-177.5, 180, 5), indexing="ij")
    assert (LandMask(pack_codes(codes)).at(lat, lon) == codes).all()


def over_water(lat, lon, lats, lons):
    """Walk each great circle in steps of one mask cell."""

    def vector(lat, lon):
        lat, lon = np.radians(lat), np.radians(lon)
        return np.array([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])

    for there in zip(lats, lons, strict=True):
        steps = int(np.degrees(distance_km(lat, lon, *there) / 6371) * 48) + 1
        share = np.arange(1, steps)[:, None] / steps
        x, y, z = ((1 - share) * vector(lat, lon) + share * vector(*there)).T
        yield (land_mask().at(np.degrees(np.arctan2(z, np.hypot(x, y))), np.degrees(np.arctan2(y, x))) != LAND).all()


@pytest.mark.parametrize(
    ("lat", "lon", "radius_km"),
    [(8.5, -79.3, 170), (37, 25, 170), (-17, 179.9, 170), (70.3, -179.5, 170), (74.3, -95, 170), (81, 40, 400)],
)
def test_an_observation_counts_just_when_its_path_is_over_water(lat, lon, radius_km):
    rng, reach = np.random.default_rng(0), radius_km / 160
    lats = lat + rng.uniform(-reach, reach, 400)
    lons = (lon + rng.uniform(-reach, reach, 400) / np.cos(np.radians(lat)) + 180) % 360 - 180
    plain = np.fromiter(over_water(lat, lon, lats, lons), bool) & (distance_km(lat, lon, lats, lons) < radius_km)
    point = np.array([[lat], [lon], [radius_km]], float)
    fast = [
        sum_circles(*point, Observations(*np.array([[*there, 290, 1, 1, 1]]).T), land_mask()).count.item()
        for there in zip(lats, lons, strict=True)
    ]
    assert 0 < plain.sum() < 395
    assert (fast != plain).sum() <= 1  # one may graze a cell's corner


def test_blocks_of_lines_leave_no_seam(tmp_path, monkeypatch):
    rng = np.random.default_rng(0)
    cloud_k = 8.0 * (rng.random((60, 409)) < 0.02) + rng.normal(0, 0.05, (60, 409))
    path = Pass(lines=60, t3=293.5 - cloud_k, t4=293 - cloud_k, t5=292 - cloud_k).write(tmp_path / "orbit")
    whole = retrieved(path)
    monkeypatch.setattr(screening, "BLOCK_LINES", 7)
    assert 0.2 < (whole.quality_level >= 4).mean() < 0.95
    assert retrieved(path).equals(whole)


@given(SEEDS, st.sampled_from(["i1", "i2", "f4"]), st.integers(1, 700))
@example(0, "i2", 641)
def test_the_netcdf_library_reads_our_own_compression(seed, dtype, lines):
    image = np.random.default_rng(seed).uniform(-100, 100, (1, lines, 409)).astype(dtype)
    data = to_bytes({"time": 1, "nj": lines, "ni": 409}, {"image": Variable(("time", "nj", "ni"), dtype, image)}, {})
    with netCDF4.Dataset("memory", memory=data) as dataset:
        assert dataset["image"].filters()["zlib"]
        assert np.array_equal(dataset["image"][:], image)
