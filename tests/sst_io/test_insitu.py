"""In situ readers. The values expected of real files were read off their text."""

import gzip

import numpy as np
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st

from config.errors import InputError
from config.settings import default_settings
from sst_algorithms.reports import ReportFlag
from sst_io.insitu.common import common_columns
from sst_io.insitu.recognise import read_reports
from sst_io.store import open_store
from sst_io.tables import csv_text
from tasks.insitu import read_source
from tests.support.real import real

CSV = b"time,lat,lon,sst,platform_id,platform_type\n1984-04-15T11:00Z,-30,230,21.5,B1,drifting buoy\n"
ROW = ("1984-04-15T11:00:00Z", -30, -130, 21.5, "B1", "drifter")


def first_row(reports):
    return tuple(values[0] for values in common_columns(reports).values())[:6]


def real_file(pattern):
    (path,) = real("insitu").glob(pattern)
    return path


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize(
    ("pattern", "count", "first"),
    [
        ("drifter/*", 1631, ("2021-06-21T18:00:00Z", 44.399, -58.113, 10.684, "300234063700990")),
        ("imma/*d703*", 4, ("1979-09-01T00:00:00Z", 33.48, -77.58, 28.3, "93761")),
        ("ndbc/*drift*", 1084, ("2018-08-01T14:00:00Z", 37.24, 126.02, 22.1)),
    ],
)
def test_real_files_are_known_by_content(pattern, count, first, pack):
    reports = read_reports("anything", pack(real_file(pattern).read_bytes()))
    assert len(reports.sst_k) == count
    assert first_row(reports)[: len(first)] == pytest.approx(first)


def test_real_imma_has_platform_types_and_says_when_the_hour_is_missing():
    drifters, ships, old = (
        read_reports("x", real_file(pattern).read_bytes()) for pattern in ("imma/*d714*", "imma/*d892*", "imma/*.gz")
    )
    assert first_row(drifters)[1:] == pytest.approx((87.56, -41.76, 4.5, "25595", "drifter"))
    assert first_row(ships)[1:] == pytest.approx((71.3, 28.6, 4.1, "UANB", "ship"))
    assert old.flags.tolist() == [ReportFlag.NO_HOUR] * 53


@pytest.mark.parametrize(
    "table",
    [
        "id,lat,lon,files\n42040,29.2,-88.2,*\n",
        "# STATION_ID | OWNER | LOCATION\n#\n42040|N|29.200 N 88.200 W (29&#176;12'0\" N)\n",
    ],
)
@pytest.mark.parametrize(("year", "count", "time"), [(1995, 648, "12-04T22"), (2007, 8616, "01-01T00")])
def test_real_moorings_are_placed_by_a_station_table(tmp_path, table, year, count, time):
    (tmp_path / f"42040h{year}.txt").write_bytes(real_file(f"ndbc/*{year}*").read_bytes())
    unplaced, _ = read_source([str(tmp_path)], default_settings())
    assert np.isnan(unplaced.lat_deg).sum() == count
    (tmp_path / "stations").write_text(table)
    reports, rejected = read_source([str(tmp_path)], default_settings())
    assert (len(reports.sst_k), rejected) == (count, [])
    assert first_row(reports)[0].startswith(f"{year}-{time}")
    assert first_row(reports)[1:] == pytest.approx((29.2, -88.2, 21.5, "42040", "moored"))


@pytest.mark.parametrize(
    "text",
    [
        "YY MM DD hh WD WTMP DEWP\n84 04 15 11 10 21.5 999.0\n84 04 15 12 10 999.0 999.0\n",
        "YYYY MM DD hh WD WTMP\n1984 04 15 11 10 21.5\n1984 04 15 12 10 99.0\n",
        "YYYY MM DD hh mm WD WTMP\n1984 04 15 11 00 10 21.5\n",
        "#YY MM DD hh mm WDIR WTMP\n#yr mo dy hr mn degT degC\n1984 04 15 11 00 MM 21.5\n1984 04 15 12 00 MM MM\n",
    ],
)
def test_each_ndbc_header_style(text):
    columns = common_columns(read_reports("x", text.encode()))
    assert (columns["time"].tolist(), columns["sst"].tolist()) == ([ROW[0]], [21.5])


def test_iquam_as_others_describe_it(tmp_path):
    values = {"year": 1984, "month": 4, "day": 15, "hour": 11, "minute": 0, "lat": -30.0, "lon": 230.0, "sst": 294.65}
    columns = {name: [value] * 2 for name, value in values.items()}
    columns |= {"platform_id": np.array([b"B1", b"SHIP"]), "platform_type": [2, 1], "quality_level": [5, 1]}
    xr.Dataset({name: ("n", column) for name, column in columns.items()}).to_netcdf(tmp_path / "iquam")
    reports = read_reports("iquam", (tmp_path / "iquam").read_bytes())
    assert first_row(reports) == pytest.approx(ROW)
    assert (reports.platform_type[1], reports.flags.tolist()) == ("ship", [0, ReportFlag.PRODUCER])


def test_a_prefix_is_read_past_its_bad_files(s3):
    for key, data in {"a/b": gzip.compress(CSV), "empty": b"", "page": b"<html>Not found</html>"}.items():
        open_store(s3).create(key, data)
    reports, rejected = read_source([s3], default_settings())
    assert first_row(reports) == pytest.approx(ROW)
    assert [(entry.key, entry.reason[:8]) for entry in rejected] == [
        (f"{s3}/empty", "the file"),
        (f"{s3}/page", "not IMMA"),
    ]


def test_a_name_that_a_spreadsheet_would_run_stays_text():
    table = csv_text(common_columns(read_reports("x", CSV.replace(b"B1", b"=1+1"))))
    assert ",'=1+1," in table
    assert read_reports("x", table.encode()).platform_id[0] == "=1+1"


@given(st.sampled_from([CSV * 3, b"YY MM DD hh WTMP\n84 04 15 11 21.5\n"]), st.integers(0, 200), st.binary(max_size=9))
def test_damage_gives_reports_or_our_own_error(data, at, junk):
    try:
        reports = read_reports("x", data[: at % len(data)] + junk + data[at % len(data) + 2 :])
    except InputError as error:
        assert error.name == "x"
    else:
        assert np.isfinite(reports.sst_k).all()
