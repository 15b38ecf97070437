"""Only the damaged lines are lost, and they are reported."""

import gzip
import tracemalloc
import zlib
from datetime import date

import netCDF4
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from config.documents import DATA_DIR
from config.errors import InputError
from config.settings import default_settings
from sst_io.grids import read_sst_grid
from sst_io.insitu.recognise import read_reports
from sst_io.level1.recognise import declared_span, read_level1
from sst_io.store import open_store
from tasks.calibrate import calibrate
from tasks.fetch import fetch, survey
from tasks.sources import Sources
from tests.support.damage import DAMAGE
from tests.support.orders import Order
from tests.support.real import NOAA_6, real

ONBOARD, AS_FILED = default_settings(), default_settings(calibration="file")


def calibrated(data, settings=ONBOARD):
    return calibrate(read_level1("orbit", data), settings)


@pytest.mark.parametrize("form", [("NOAA-7", "GAC"), ("NOAA-19", "GAC"), ("NOAA-14", "HRPT")], ids=" ".join)
@pytest.mark.parametrize("kind", DAMAGE)
def test_only_the_damaged_lines_are_lost(form, kind):
    spoil, lost, note = DAMAGE[kind]
    result, clean = calibrated(spoil(Order(*form))), calibrated(Order(*form).to_bytes()).swath
    kept, expected = np.isfinite(result.swath.t4_k).all(axis=1), np.delete(np.arange(40), lost)
    np.testing.assert_array_equal(result.swath.time_ms[kept], clean.time_ms[expected])
    np.testing.assert_array_equal(result.swath.lat_deg[kept], clean.lat_deg[expected])
    np.testing.assert_allclose(
        result.swath.t4_k[kept], clean.t4_k[expected], atol=0.03 * kind.startswith("therm") + 1e-3
    )
    assert note in "; ".join(result.notes) if note else result.notes == []


@pytest.mark.parametrize("satellite", ["NOAA-7", "NOAA-19"])
@pytest.mark.parametrize(("channel", "stays"), [(3, "t5_k"), (5, "t3_k")])
def test_a_channel_without_blackbody_counts_goes_and_the_others_stay(satellite, channel, stays):
    order = Order(satellite)
    clean = calibrated(order.to_bytes()).swath
    order.telemetry[:, 19 + channel : 52 : 3] = 0
    result = calibrated(order.to_bytes())
    assert np.isnan(getattr(result.swath, f"t{channel}_k")).all()
    assert result.notes == [f"40 lines without calibrated values in channel {channel}"]
    np.testing.assert_array_equal(
        [result.swath.t4_k, getattr(result.swath, stays)], [clean.t4_k, getattr(clean, stays)]
    )


def test_calibration_is_not_stretched_over_a_long_gap():
    order = Order(lines=400)
    order.telemetry[50:] = 0
    assert "50 lines without calibrated values in channel 4" in calibrated(order.to_bytes()).notes


def test_klm_counts_never_pass_as_temperatures():
    header, rows = Order("NOAA-19").parts()
    rows[5] = rows[5][:228] + bytes(72) + rows[5][300:]
    result = calibrated(header + b"".join(rows), AS_FILED)
    assert np.isnan(result.swath.t4_k).any(axis=1).tolist() == [line == 5 for line in range(40)]


@pytest.mark.parametrize("code", [bytes(6), b"\xfe\x01" + bytes(4)], ids=["impossible", "another year"])
def test_a_header_with_wrong_times_is_still_found_on_its_day(tmp_path, code):
    data = Order().to_bytes()
    (tmp_path / "orbit").write_bytes(data[:2] + code + data[8:10] + code + data[16:])
    day, places = date(1984, 4, 15), default_settings(source=tmp_path)
    assert [entry.lines for entry in survey(day, Sources(day, day, places, keep=False).orbits(day), places).inputs] == [
        40
    ]


@pytest.mark.parametrize("read", [read_level1, read_reports])
def test_a_gzip_bomb_is_refused_within_bounded_memory(read):
    packer = zlib.compressobj(wbits=31)
    bomb = (packer.compress(Order().to_bytes() + bytes(1 << 25)) + packer.flush()) * 300  # 10 GB
    tracemalloc.start()
    with pytest.raises(InputError, match="limit of 100 times"):
        read("bomb", bomb)
    peak_bytes = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak_bytes < 400e6


def test_a_file_over_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "huge").open("wb") as file:
        file.write(Order().to_bytes())
        file.truncate(50 << 30)  # sparse
    with pytest.raises(InputError, match="51,200 MB are over the limit of 2,048 MB"):
        fetch(open_store(str(tmp_path)), "huge")


SAMPLES = [
    *(
        Order(satellite, kind, bits, lines=8).to_bytes()
        for satellite in ("NOAA-14", "NOAA-19")
        for kind, bits in [("GAC", 10), ("GAC", 8), ("LAC", 16)]
    ),
    gzip.compress(Order("Metop-A", lines=8).to_bytes(), mtime=0),
]


@settings(max_examples=200)
@given(st.sampled_from(range(len(SAMPLES))), st.integers(0, 10**6), st.sampled_from([1, 30, 3000]), st.booleans())
def test_mutated_bytes_give_believable_lines_or_our_own_error(sample, seed, spoilt, as_filed):
    rng, data = np.random.default_rng(seed), np.frombuffer(SAMPLES[sample], np.uint8).copy()
    data[rng.integers(0, len(data), spoilt)] = rng.integers(0, 256, spoilt)
    data[rng.integers(0, min(320, len(data)), 3)] = rng.choice([0, 1, 255, rng.integers(256)], 3)
    data = data[: rng.integers(0, 3 * len(data))].tobytes()
    try:
        declared_span("orbit", data)
        swath = calibrated(data, AS_FILED if as_filed else ONBOARD).swath
    except InputError:
        return
    assert (np.diff(swath.time_ms) > 0).all()
    assert not ((swath.t4_k < 170) | (swath.t4_k > 350)).any()


@settings(max_examples=30)
@given(st.integers(0, 10**6), st.sampled_from([600, 20_000, 10**9]))
@pytest.mark.parametrize(
    ("path", "read"),
    [
        (lambda: real(NOAA_6), lambda data: calibrated(data).swath.t4_k),
        (lambda: DATA_DIR / "climatology.nc", lambda data: read_sst_grid("orbit", data).values),
    ],
    ids=["Level 1c", "grid"],
)
def test_mutated_netcdf_gives_values_or_our_own_error(path, read, seed, within_bytes):
    rng, data = np.random.default_rng(seed), np.frombuffer(path().read_bytes(), np.uint8).copy()
    data[rng.integers(0, min(within_bytes, len(data)), 3)] = rng.integers(0, 256, 3)
    try:
        assert read(data.tobytes()).size
    except InputError as error:
        assert error.name == "orbit"


def test_a_small_netcdf_file_that_declares_a_vast_grid_is_refused(tmp_path):
    with netCDF4.Dataset(tmp_path / "vast.nc", "w") as dataset:
        for name in ("lat", "lon"):
            dataset.createDimension(name, 200_000)
            dataset.createVariable(name, "f4", name, chunksizes=[100])
        dataset.createVariable("sst", "f4", ("lat", "lon"), chunksizes=[100, 100])
    with pytest.raises(InputError, match="sst is over the limit"):
        read_sst_grid("vast", (tmp_path / "vast.nc").read_bytes())
