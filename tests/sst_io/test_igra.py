import gzip
import io
import zipfile
from datetime import UTC, datetime

import numpy as np
import pytest

from config.errors import InputError
from sst_io.igra import NotIgraError, read_igra
from tests.support.real import real

TEXT = b"""\
#ZZV0000SHIP 1979 12 01 12 1115    4 ncdc6301 ncdc6301  500000 -1450000
10 -9999 100000   -20B-9999 -9999 -9999 -9999 -9999
21     0  99750B    0   200B-9999     0    20    51
10   518  85000  1383B  100A  500 -8888    64    21
30 10700  -9999 31896 -9999 -9999 -9999   100    51
#ZZV0000SHIP 1979 12 02 99 0530    1 ncdc6301 ncdc6301  500000 -1450000
10   518  85000  1383B-8888   500 -9999    64    21
"""


def ms(*parts):
    return datetime(*parts, tzinfo=UTC).timestamp() * 1000


def zipped(data):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as packed:
        packed.writestr("readme.txt", "not data")
        packed.writestr("data.txt", data)
    return buffer.getvalue()


def test_the_real_file_from_barrow():
    (first, second), notes = read_igra("igra2.zip", real("profiles/igra2.zip").read_bytes())
    assert notes == ["1 of its ascents left out: not as many levels as the header says"]  # it ends on a header
    assert (first.station, first.lat_deg, first.lon_deg) == ("USM00070026", 71.2889, -156.7833)
    assert (first.time_ms, second.time_ms) == (ms(2010, 6, 1), ms(2010, 6, 1, 12))
    assert (first.surface, first.surface_pressure_hpa) == (0, 1009.8)
    (at,) = np.flatnonzero(first.pressure_hpa == 500)
    found = first.height_m[at], first.temperature_k[at], first.relative_humidity_percent[at], first.dewpoint_k[at]
    assert found == pytest.approx((5420, 245.95, 61.4, 240.85))
    # The file gives humidity twice, and the two must agree.
    low = first.pressure_hpa >= 700
    saturated = 6.1078 * 10 ** (7.5 * (c := first.temperature_k[low] - 273.15) / (c + 237.3))  # Tetens
    assert 100 * first.vapour_pressure_hpa[low] / saturated == pytest.approx(
        first.relative_humidity_percent[low], abs=1
    )


@pytest.mark.parametrize("saved", [bytes, gzip.compress, zipped, lambda data: data.replace(b"\n", b"\r\n")])
def test_levels_missing_values_and_times(saved):
    (first, second), notes = read_igra("ship", saved(TEXT))
    assert not notes
    assert (first.time_ms, second.time_ms) == (ms(1979, 12, 1, 12), ms(1979, 12, 2, 5, 30))
    assert first.pressure_hpa.tolist() == [1000, 997.5, 850] and first.height_m.tolist() == [-20, 0, 1383]
    assert (first.surface, second.surface) == (1, None)
    # Saturation is 23.39 hPa at 20 C and 12.28 hPa at 10 C.
    assert first.vapour_pressure_hpa == pytest.approx([np.nan, 23.39, 6.14], abs=0.03, nan_ok=True)
    assert np.isnan(second.temperature_k).all()


def test_a_span_and_a_damaged_ascent():
    assert [a.time_ms for a in read_igra("ship", TEXT, (0, ms(1979, 12, 2)))[0]] == [ms(1979, 12, 1, 12)]
    ascents, notes = read_igra("ship", TEXT.replace(b"99750", b"99?50"))
    assert len(ascents) == 1 and "damaged line" in notes[0]


@pytest.mark.parametrize(
    ("data", "reason"),
    [(b"", "empty"), (b"# a,b\n1,2\n", "not IGRA 2"), (zipped(TEXT)[:90], "damaged or encrypted")],
    ids=["empty", "table", "cut zip"],  # a zip holds the time, and parallel runs must collect the same ids
)
def test_other_files_are_refused_by_name(data, reason):
    with pytest.raises(InputError, match=f"odd: .*{reason}") as refusal:
        read_igra("odd", data)
    assert isinstance(refusal.value, NotIgraError) == ("damaged" not in reason)
