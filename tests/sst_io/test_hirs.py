import gzip
from contextlib import suppress
from datetime import date, datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from config.errors import InputError
from sst_algorithms.surface import SEA
from sst_io.grids import read_climatology
from sst_io.land import land_mask
from sst_io.level1.recognise import read_level1
from tests.support.hirs import CLEAR_K, Sounding
from tests.support.level1b import Pass
from tests.support.real import NOAA_15_HIRS, real

PASS = Pass(datetime(1980, 4, 15, 11), "NOAA-6", lines=100)


def assert_clear(data, lines=8):
    found_k = read_level1("sounder", data).spots.temperature_k
    assert found_k.shape == (lines, 56, 19)
    for channel, kelvin in CLEAR_K.items():
        np.testing.assert_allclose(found_k[..., channel - 1], kelvin, atol=0.005)


@pytest.mark.parametrize("satellite", ["TIROS-N", "NOAA-6", "NOAA-7"])
@pytest.mark.parametrize("twos_complement", [False, True])
@pytest.mark.parametrize("record_bytes", [4256, 4253])
def test_either_length_and_coding_with_the_channel_1_overflow(satellite, twos_complement, record_bytes):
    under = Pass(datetime(1981, 7, 15), satellite, lines=100)
    assert_clear(Sounding(under, record_bytes=record_bytes, twos_complement=twos_complement).to_bytes())


@pytest.mark.parametrize("evidence", [{"views": {0: 1}, "check_word": False}, {}, {"check_word": False}], ids=str)
@pytest.mark.parametrize(("twos_complement", "scene", "space"), [(True, 900, 3000), (False, -3000, -900)])
def test_the_coding_is_found_when_no_word_shows_its_sign(twos_complement, scene, space, evidence):
    under = Pass(datetime(1979, 7, 15), "TIROS-N", lines=100)
    sounding = Sounding(under, twos_complement=twos_complement, scene_counts=scene, space_counts=space, **evidence)
    data = bytearray(sounding.to_bytes().replace(b"\x10\x00\x10\x00", bytes(4)))
    if not twos_complement:  # the unused channels' zeros would show a sign
        words = np.frombuffer(data, ">u2").reshape(-1, 2128)[1:, 482 : 482 + 56 * 22]
        words[words == 0x1000] = 0
    assert_clear(bytes(data), lines=8 - len(sounding.views))


def test_calibration_lines_and_flagged_lines_are_skipped():
    data = Sounding(PASS, views={2: 1, 3: 2, 4: 3}, quality={6: 1 << 31}).to_bytes()
    assert_clear(data, lines=4)
    assert read_level1("sounder", data).notes == ("1 line dropped for its flags, time or position",)


def test_gzip_an_archive_header_and_a_cut():
    data = Sounding(PASS).to_bytes()
    assert_clear(gzip.compress(b" " * 122 + data))
    assert read_level1("sounder", data[:-5000]).notes == ("cut short: 6 of 8 lines",)
    with pytest.raises(InputError, match="no packed records"):
        read_level1("sounder", data[:5000])


@given(st.integers(0, 10**6), st.sampled_from([30, 3000, 30000]))
def test_random_damage_is_refused_or_believable(seed, spoilt_bytes):
    rng, data = np.random.default_rng(seed), np.frombuffer(Sounding(PASS).to_bytes(), np.uint8).copy()
    data[rng.integers(0, len(data), spoilt_bytes)] = rng.integers(0, 256, spoilt_bytes)
    with suppress(InputError):
        spots = read_level1("sounder", data.tobytes()).spots
        assert (np.diff(spots.time_ms) > 0).all()
        assert not ((spots.temperature_k < 170) | (spots.temperature_k > 350)).any()


def test_the_real_hirs_3_orbit():
    file = read_level1("sounder", real(NOAA_15_HIRS).read_bytes())
    spots, window_k = file.spots, file.spots.temperature_k[..., 7]
    assert (file.platform, str(spots.time_ms[0].astype("M8[ms]"))[:13]) == ("NOAA-15", "2003-04-05T11")
    np.testing.assert_allclose(np.nanpercentile(window_k, [1, 99]), [210, 299], atol=3)
    # Over the sea, the warmest spots are clear, and so a few kelvin below the water.
    tropical_sea = (land_mask().at(spots.lat_deg, spots.lon_deg) == SEA) & (np.abs(spots.lat_deg) < 40)
    deficit_k = read_climatology(None).on(date(2003, 4, 5)).sample(spots.lat_deg, spots.lon_deg) - window_k
    assert 1 < np.nanpercentile(deficit_k[tropical_sea], 10) < 5
    # NOAA-7's discriminant, on an instrument twenty years younger, still puts those near 1.
    clear = spots.temperature_k[:, 24:32][(tropical_sea & (deficit_k < 4))[:, 24:32]]
    h5, h7, h8, h10, h11 = np.nanmedian(clear, axis=0)[[4, 6, 7, 9, 10]]
    assert 15 < h8 - h7 < 25
    assert -0.00557 * (h8 + 3 - 290) + 0.0228 * (h8 - h5) + 0.00213 * (h10 - h11) == pytest.approx(1.05, abs=0.15)
