import gzip
import shutil
from datetime import datetime

import netCDF4
import numpy as np
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st
from pygac.calibration.noaa import calibrate as pygac_calibrate
from pygac.gac_pod import GACPODReader

from config.errors import InputError
from config.settings import default_settings
from sst_io.level1.recognise import read_level1
from tasks.calibrate import calibrate
from tests.support.level1b import HEADER_BYTES, RECORD_BYTES, Pass, distance_km, patched, time_code
from tests.support.real import NOAA_6, TIROS_N, real

CLEAN = Pass().to_bytes()
AS_FILED = default_settings(calibration="file")


def calibrated(data, settings=AS_FILED):
    return calibrate(read_level1("orbit", data), settings)


def test_counts_times_and_positions_of_the_real_file_agree_with_pygac():
    theirs, file = GACPODReader(adjust_clock_drift=False), read_level1("renamed", real(TIROS_N).read_bytes())
    theirs.read(str(real(TIROS_N)))
    ours = calibrate(file, default_settings(calibration="onboard")).swath
    np.testing.assert_array_equal(file.counts(), theirs.get_counts())
    np.testing.assert_array_equal(ours.time_ms, theirs.get_times().astype("M8[ms]").astype(np.int64))
    lon, lat = theirs.get_lonlat()
    apart_km = distance_km(lat, lon, ours.lat_deg, ours.lon_deg)
    assert apart_km[:, 4:405].max() < 0.5
    assert apart_km.max() < 2.5  # past the last tie point both extrapolate, and a pixel is 20 km wide
    np.testing.assert_allclose(ours.t4_k, pygac_calibrate(theirs.create_counts_dataset())["channels"][..., 3], atol=0.2)


def test_the_real_tiros_n_file_gets_its_own_coefficients_and_says_what_is_wrong():
    result = calibrated(real(TIROS_N).read_bytes(), default_settings())
    assert result.method == "file"
    assert np.nanmax(result.swath.t4_k) == pytest.approx(276.25, abs=0.02)
    assert np.isnan(result.swath.t5_k).all()
    assert "cut short: 16 of" in result.notes[0]
    assert "16 lines without channel 3: noise" in result.notes[1]


def test_level_1c_is_read_as_xarray_reads_it():
    theirs, ours = xr.load_dataset(real(NOAA_6)), calibrated(real(NOAA_6).read_bytes()).swath
    np.testing.assert_allclose(ours.t4_k, theirs.brightness_temperature_channel_4, atol=1e-3)
    np.testing.assert_allclose(ours.t3_k, theirs.brightness_temperature_channel_3, atol=1e-3)
    np.testing.assert_allclose(ours.lon_deg, theirs.longitude, atol=1e-4)
    np.testing.assert_allclose(ours.time_ms, theirs.acq_time.values.astype("M8[ms]").astype(np.int64), atol=1, rtol=0)


def test_level_1c_line_flags_are_honoured(tmp_path):
    path = shutil.copyfile(real(NOAA_6), tmp_path / "flagged.nc")
    with netCDF4.Dataset(path, "a") as dataset:
        dataset["qual_flags"][2, 1] = dataset["qual_flags"][8, 3] = 1
    swath = calibrated(path.read_bytes()).swath
    assert np.isnan(swath.t4_k).all(axis=1).tolist() == [line == 2 for line in range(10)]


@pytest.mark.parametrize(
    ("satellite", "year"), [("TIROS-N", 1979), ("NOAA-6", 1981), ("NOAA-9", 1987), ("NOAA-11", 1990), ("NOAA-12", 2001)]
)
def test_a_built_scene_comes_back(satellite, year):
    scene = Pass(datetime(year, 12, 31, 23, 59, 55), satellite, albedo=12.3)
    file = read_level1("any name", scene.to_bytes())
    swath = calibrate(file, AS_FILED).swath
    assert file.satellite.name == satellite
    assert str(swath.time_ms[-1].astype("M8[ms]")) == f"{year + 1}-01-01T00:00:06.500"
    np.testing.assert_allclose([swath.t3_k - 293.5, swath.t4_k - 293, swath.albedo2_percent - 12.3], 0, atol=0.005)
    assert distance_km(swath.lat_deg, swath.lon_deg, *scene.positions()).max() < 2


@pytest.mark.parametrize("dressed", [gzip.compress(CLEAN), b" " * 122 + CLEAN, CLEAN + bytes(100)], ids=range(3))
def test_gzip_an_archive_header_and_padding_change_nothing(dressed):
    np.testing.assert_array_equal(calibrated(dressed).swath.t4_k, calibrated(CLEAN).swath.t4_k)


@pytest.mark.parametrize("bit", [31, 27, 24, 23, 19])
def test_a_line_marked_bad_has_no_data(bit):
    result = calibrated(Pass(quality={5: 1 << bit}).to_bytes())
    assert np.isnan(result.swath.t4_k).any(axis=1).tolist() == [line == 5 for line in range(24)]
    assert result.notes == ["1 line marked bad by the file's quality flags"]


@pytest.mark.parametrize(
    ("data", "note"),
    [
        (Pass(quality={0: 1 << 30}).to_bytes(), "wrong time"),
        (Pass(quality={5: 1 << 26}).to_bytes(), "position"),
        (patched(CLEAN, 0, 2, time_code(datetime(1999, 1, 1))), "wrong time"),
        (patched(CLEAN, 5, 104, bytes(204)), "position"),
        (patched(CLEAN, 5, 2, time_code(datetime(1984, 4, 15, 11))), "repeats"),
        (CLEAN[:-100], "cut short: 23 of 24"),
    ],
    ids=["time flag", "location flag", "wild year", "zero positions", "repeat", "cut"],
)
def test_only_the_damaged_line_is_lost(data, note):
    result = calibrated(data)
    assert np.isfinite(result.swath.t4_k).all(axis=1).sum() == 23
    assert note in "".join(result.notes)


def test_counts_never_pass_as_temperatures():
    result = calibrated(patched(CLEAN, 5, 12, bytes(40)))
    assert np.isnan(result.swath.t4_k[5]).all()
    assert "1 line without calibrated values in channel 4" in result.notes


def test_without_telemetry_the_fallback_is_declared():
    result = calibrated(CLEAN, default_settings(calibration="onboard"))
    assert result.method == "file"
    assert "the file's coefficients are used" in result.notes[0]


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (b"", "empty"),
        (b"<!DOCTYPE html><title>404</title>", "web page"),
        (b"some notes\n" * 900, "not Level 1b"),
        (b"\x89HDF\r\n\x1a\n" + bytes(900), "damaged or unexpected netCDF"),
        (b"\x1f\x8b" + bytes(900), "damaged gzip"),
        (CLEAN[:1] + b"\x60" + CLEAN[2:], "POD MSU Level 1b is not read"),
        (CLEAN[:HEADER_BYTES], "ends before its first scan line"),
        (CLEAN[:HEADER_BYTES] + bytes(24 * RECORD_BYTES), "none of its 24 lines"),
        (Pass(quality=dict.fromkeys(range(24), 1 << 31)).to_bytes(), "no line is usable"),
    ],
    ids=range(9),
)
def test_a_refusal_names_the_file_and_the_cause(data, reason):
    with pytest.raises(InputError, match=f"^orbit: .*{reason}"):
        calibrated(data)


@settings(max_examples=150)
@given(st.integers(0, 10**6), st.sampled_from([1, 30, 3000, 30000]), st.sampled_from(["file", "onboard"]))
def test_random_damage_is_refused_or_gives_ordered_believable_lines(seed, spoilt_bytes, method):
    rng, data = np.random.default_rng(seed), np.frombuffer(CLEAN, np.uint8).copy()
    data[rng.integers(0, len(data), spoilt_bytes)] = rng.integers(0, 256, spoilt_bytes)
    data[rng.integers(0, 40)] = rng.integers(0, 256)
    try:
        swath = calibrated(data[: rng.integers(0, 2 * len(data))].tobytes(), default_settings(calibration=method)).swath
    except InputError:
        return
    assert (np.diff(swath.time_ms) > 0).all()
    assert (np.abs(swath.lat_deg) <= 90).all()
    assert not ((swath.t4_k < 170) | (swath.t4_k > 350)).any()
