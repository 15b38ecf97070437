import gzip
from datetime import date, datetime

import numpy as np
import pytest

from config.errors import InputError
from config.settings import default_settings
from sst_io.level1.recognise import read_tovs
from tasks.fetch import survey
from tasks.sources import Sources
from tests.support.level1b import Pass
from tests.support.soundings import MSU_K, msu_bytes, tovs_pass

UNDER = tovs_pass(datetime(1979, 12, 1, 3))


@pytest.mark.parametrize("size", [437, 440, 280])
@pytest.mark.parametrize("saved", [bytes, gzip.compress, lambda data: b" " * 122 + data])
def test_counts_become_the_temperatures_that_were_put_in(size, saved):
    file = read_tovs("msu", saved(msu_bytes(UNDER, lambda lat, lon: np.add(MSU_K, lat - 45), size)))
    spots = file.spots
    assert (file.platform, file.notes, spots.lat_deg.shape) == ("TIROS-N", (), (11, 11))
    assert np.diff(spots.time_ms).tolist() == [25_600] * 10
    assert (spots.lat_deg[5, 5], spots.lon_deg[5, 5]) == pytest.approx((44.88, -150), abs=0.01)
    np.testing.assert_allclose(spots.temperature_k, np.add(MSU_K, spots.lat_deg[..., None] - 45), atol=0.06)


def test_flags_fill_and_a_cut_file():
    data = bytearray(msu_bytes(UNDER, quality={3: 1 << 31, 4: 1 << 23, 5: 1 << 30}))  # a gap before does no harm
    data[437 + 384 + 2] = 1 << 6
    data[2 * 437 + 166 : 2 * 437 + 168] = b"\x7f\xff"
    file = read_tovs("msu", bytes(data[:-100]))
    assert file.notes == ("2 lines dropped for its flags, time or position", "cut short: 10 of 11 lines")
    missing = np.argwhere(np.isnan(file.spots.temperature_k)).tolist()
    assert missing == [[0, 2, 0], [0, 2, 1], [0, 2, 2], [0, 2, 3], [1, 0, 0]]


def test_a_dead_channel_and_a_choice_of_channels_are_named():
    data = np.frombuffer(msu_bytes(UNDER), np.uint8).reshape(-1, 437).copy()
    with pytest.raises(InputError, match=r"msu: .*order all four channels"):
        read_tovs("msu", data[:, :228].tobytes())
    data[1:, 32:40] = 0
    with pytest.raises(InputError, match="msu: no count of MSU channel 3 "):
        read_tovs("msu", data.tobytes())


def test_a_daily_run_passes_over_msu_and_over_the_soundings_settings(tmp_path):
    day, orbit = date(1984, 4, 15), Pass(lines=520)
    orbit.write(tmp_path / "orbit")
    (tmp_path / "msu").write_bytes(msu_bytes(orbit))
    settings = default_settings(source=tmp_path, soundings={"radiosondes": "igra", "fit": {"period_days": 7}})
    found = survey(day, Sources(day, day, settings, keep=False).orbits(day), settings)
    assert ([entry.key for entry in found.inputs], found.rejected, found.files_passed_over) == (["orbit"], [], 1)
    assert settings.deciding() == default_settings().deciding()
