"""Each form of Level 1b, against pygac where it reads the form, and against its packed twin where it does not."""

import bz2
import gzip
import io
import tarfile
from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest
from pygac.calibration.noaa import calibrate as pygac_calibrate
from pygac.gac_klm import GACKLMReader
from pygac.gac_pod import GACPODReader
from pygac.lac_klm import LACKLMReader
from pygac.lac_pod import LACPODReader

from config.errors import InputError
from config.settings import default_settings
from sst_io.level1.recognise import read_level1
from tasks.calibrate import calibrate
from tests.support.level1b import distance_km
from tests.support.orders import KLM, Order
from tests.support.products import retrieved

ONBOARD, AS_FILED = default_settings(), default_settings(calibration="file")
FAMILIES = [("NOAA-7", "GAC"), ("NOAA-14", "LAC"), ("NOAA-19", "GAC"), ("Metop-B", "FRAC")]


def calibrated(data, settings=ONBOARD):
    return calibrate(read_level1("orbit", data), settings, with_3a=True)


@pytest.mark.parametrize(
    "order",
    [
        *(Order(satellite) for satellite in KLM),
        *(Order("NOAA-19", kind) for kind in ("LAC", "HRPT")),
        Order("Metop-A", "FRAC"),
        *(Order("NOAA-14", kind) for kind in ("LAC", "HRPT")),
        *(
            Order("NOAA-11", start=datetime(*day)) for day in [(1990, 4, 15), (1993, 4, 15), (1994, 12, 1)]
        ),  # header eras
    ],
    ids=lambda order: order.name[4:21],
)
def test_pygac_reads_and_calibrates_it_as_we_do(order, tmp_path):
    order = replace(order, lines=60)  # under 52, pygac does not average the four thermometers
    order.counts += np.arange(order.pixels)[:, None] * [700, 700, 300, 400, 400] // order.pixels  # through both gains
    (path := tmp_path / order.name).write_bytes(order.to_bytes())
    readers = ((LACPODReader, GACPODReader), (LACKLMReader, GACKLMReader))
    theirs = readers[order.is_klm][order.kind == "GAC"](adjust_clock_drift=False)
    theirs.read(str(path))
    file = read_level1("renamed", path.read_bytes())
    result = calibrate(file, ONBOARD)
    ours, channels = result.swath, pygac_calibrate(theirs.create_counts_dataset())["channels"].values
    assert (file.platform, result.method, result.notes) == (order.satellite, "onboard", [])
    np.testing.assert_array_equal(file.counts(), order.counts)
    np.testing.assert_array_equal(ours.time_ms, theirs.get_times().astype("M8[ms]").astype(np.int64))
    np.testing.assert_allclose(np.stack([ours.t3_k, ours.t4_k, ours.t5_k], -1), channels[..., -3:], atol=0.05)
    channels[..., :2] /= theirs.get_sun_earth_distance_correction()
    # pygac rounds its slopes to three places.
    np.testing.assert_allclose(
        np.stack([ours.albedo1_percent, ours.albedo2_percent], -1), channels[..., :2], rtol=0.012
    )
    lon, lat = theirs.get_lonlat()
    assert np.median(distance_km(lat, lon, ours.lat_deg, ours.lon_deg)) < 0.1


@pytest.mark.parametrize(("kind", "samples"), [("GAC", 5 * np.arange(409) + 1.5), ("LAC", np.arange(2048))])
def test_a_klm_pixel_lies_at_the_middle_of_its_samples(kind, samples):
    order = Order("NOAA-18", kind)
    swath = calibrated(order.to_bytes()).swath
    assert distance_km(swath.lat_deg, swath.lon_deg, *order.positions(samples)).max() < 0.1
    zenith = np.degrees(np.arcsin(7221 / 6371 * np.sin(np.radians(np.abs(samples - 1023.5) * 55.37 / 1023.5))))
    np.testing.assert_allclose(swath.satellite_zenith_deg[0], zenith, atol=0.02)


@pytest.mark.parametrize("last_term", [10, 100], ids=["early versions", "later"])
def test_the_klm_guides_example_of_the_files_own_coefficients(last_term):
    order = Order("NOAA-16")
    order.counts[..., 3], order.counts[..., 1] = 410, np.where(np.arange(409) < 200, 240, 600)
    header, rows = order.parts()
    data = header + b"".join(row[:260] + last_term.to_bytes(4) + row[264:] for row in rows)
    c = order.constants["channel_4"]
    effective_k = (
        1.4387752 * c["centroid_wavenumber"] / np.log(1 + 1.1910427e-5 * c["centroid_wavenumber"] ** 3 / 88.873)
    )
    swath = calibrated(data, AS_FILED).swath
    np.testing.assert_allclose(
        swath.t4_k, (effective_k - c["to_eff_blackbody_intercept"]) / c["to_eff_blackbody_slope"], atol=0.005
    )
    assert swath.albedo2_percent[0, [0, -1]] == pytest.approx([0.05 * 240 - 2, 0.15 * 600 - 52])


def test_channel_3_is_3a_or_3b_line_by_line():
    order = Order("NOAA-17", switch=dict.fromkeys(range(20), 1) | {20: 2})
    order.telemetry[:21, 22:52:3] = order.telemetry[:21, 54:102:5] = 41  # 3a sees both views dark
    result, steady = calibrated(order.to_bytes()), calibrated(Order("NOAA-17").to_bytes()).swath
    assert result.notes == ["1 line dropped for the change between channels 3a and 3b"]
    assert np.isfinite(result.albedo3a_percent[:, 0]).tolist() == [True] * 20 + [False] * 19
    assert np.isnan(result.swath.t3_k[:20]).all()
    np.testing.assert_allclose(result.swath.t3_k[20:], steady.t3_k[21:], atol=1e-4)
    np.testing.assert_allclose(result.swath.t4_k, np.delete(steady.t4_k, 20, 0), atol=1e-4)


@pytest.mark.parametrize(("satellite", "kind"), FAMILIES)
@pytest.mark.parametrize(("bits", "within_k"), [(16, 0), (8, 0.2)])
@pytest.mark.parametrize("with_archive_header", [True, False])
def test_an_unpacked_order_gives_what_the_packed_one_does(satellite, kind, bits, within_k, with_archive_header):
    order = Order(satellite, kind, bits)
    result = calibrated(order.archive_header() * with_archive_header + order.to_bytes())
    np.testing.assert_allclose(
        result.swath.t4_k, calibrated(Order(satellite, kind).to_bytes()).swath.t4_k, atol=within_k
    )
    assert [note[:12] for note in result.notes] == ["8-bit counts"] * (bits == 8)


def test_an_order_of_two_channels():
    order = Order(bits=16)
    header, rows = order.parts()
    rows = [row[:448] + line[:, 3:].astype(">u2").tobytes() for row, line in zip(rows, order.counts, strict=True)]
    data = header[: 2 * 2084] + b"".join(rows)
    result = calibrated(order.archive_header(channels="NNNYY") + data)
    np.testing.assert_array_equal(result.swath.t5_k, calibrated(Order().to_bytes()).swath.t5_k)
    assert np.isnan([result.swath.t3_k, result.swath.albedo2_percent]).all()
    with pytest.raises(InputError, match="ordered with channels 1, 2; SST needs 4"):
        calibrated(order.archive_header(channels="YYNNN") + data)


DELIVERIES = {
    "gzip in two members": lambda o, h, rows: gzip.compress(h) + gzip.compress(b"".join(rows)) + bytes(50),
    "ASCII archive header": lambda o, h, rows: o.archive_header() + h + b"".join(rows),
    "EBCDIC archive header": lambda o, h, rows: o.archive_header("cp500") + h + b"".join(rows),
    "no name": lambda o, h, rows: (
        h.replace(o.name.encode(), bytes(42)).replace(o.name.encode("cp500"), bytes(42)) + b"".join(rows)
    ),
    "odd padding after the header": lambda o, h, rows: h + bytes(1001) + b"".join(rows),
    "a blank record after the header": lambda o, h, rows: h + b" " * len(rows[0]) + b"".join(rows),
    "one header record, not padded": lambda o, h, rows: h[: len(rows[0])] + b"".join(rows),
    "zeros after the last line": lambda o, h, rows: h + b"".join(rows) + bytes(40_000),
    "an old line after the last": lambda o, h, rows: h + b"".join(rows) + rows[3],
}


@pytest.mark.parametrize(("satellite", "kind"), FAMILIES)
@pytest.mark.parametrize("delivery", DELIVERIES)
def test_the_same_temperatures_however_it_is_delivered(satellite, kind, delivery):
    order = Order(satellite, kind)
    result, clean = calibrated(DELIVERIES[delivery](order, *order.parts())), calibrated(order.to_bytes()).swath
    assert result.notes == []
    for name in ("time_ms", "lat_deg", "t3_k", "t4_k", "t5_k"):
        np.testing.assert_array_equal(getattr(result.swath, name), getattr(clean, name))


@pytest.mark.parametrize("name", ["1234567890.NSS.GHRR.TN.D80003.S1147.E1332.B0630506.GC", "orbit.nc", "ü x.gz"])
def test_the_same_sst_under_any_name(tmp_path, name):
    (clean := tmp_path / "clean").write_bytes(Order("NOAA-15").to_bytes())
    (renamed := tmp_path / name).write_bytes(gzip.compress(clean.read_bytes()))
    assert retrieved(renamed).sea_surface_temperature.equals(retrieved(clean).sea_surface_temperature)


def test_a_satellite_without_equations_borrows_and_says_so_at_full_resolution(tmp_path):
    order = Order("Metop-C", "FRAC")
    (path := tmp_path / "orbit").write_bytes(order.to_bytes())
    swath, bt = retrieved(path), calibrated(order.to_bytes()).swath
    assert "Metop-C borrows the split window day equation of Metop-B" in swath.comment
    assert (swath.sizes["ni"], swath.instrument) == (2048, "AVHRR_LAC")
    expected_k = 1.0148 * bt.t4_k[4, 1023] + 1.7483 * (bt.t4_k - bt.t5_k)[4, 1023] - 276.842 + 273.15
    assert float(swath.sea_surface_temperature[4, 1023]) == pytest.approx(expected_k, abs=0.02)


def tar_of(data):
    with tarfile.open(fileobj=(buffer := io.BytesIO()), mode="w") as tar:
        tar.addfile(tarfile.TarInfo("orbit"), io.BytesIO(data))
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("data", "named"),
    [
        (
            b"\x01\x00\x00\x02\x00\x00\x0c\xeb"
            + bytes(12)
            + b"PRODUCT_NAME                  = AVHR_xxx_1B_M01".ljust(3287),
            "EPS native",
        ),
        (b"IUSX01 EUMP 010000\r\r\nBUFR\x00\x10\x00\x04" + bytes(4000), "BUFR"),
        (b"\xef\xbb\xbf\n<html><body>403</body></html>", "web page"),
        (gzip.compress(b""), "empty"),
        (bz2.compress(b"orbit"), "bzip2"),
        (gzip.compress(tar_of(b"")), "tar"),
        (Order("NOAA-19").to_bytes()[:76] + b"\x00\x0c" + Order("NOAA-19").to_bytes()[78:], "KLM MHS"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_we_do_not_read_is_refused_by_name(data, named):
    with pytest.raises(InputError, match=f"^orbit: .*{named}"):
        read_level1("orbit", data)


def test_the_historical_recipe_replays_klm_gac_and_refuses_full_resolution(tmp_path):
    for kind in ("GAC", "LAC"):
        (tmp_path / kind).write_bytes(Order("NOAA-16", kind).to_bytes())
    assert retrieved(tmp_path / "GAC", recipe="historical").sea_surface_temperature.count() > 10
    with pytest.raises(InputError, match="used GAC alone"):
        retrieved(tmp_path / "LAC", recipe="historical")
