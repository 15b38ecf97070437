"""Tables and YAML as people save them."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from config.errors import InputError, SettingsError
from config.events import Event
from config.settings import load_settings
from sst_io.insitu.ndbc import read_stations
from sst_io.insitu.recognise import read_reports
from sst_io.matchups import read_matchups
from tests.support.command import sstflow

HEADER, ROW = "time,lat,lon,sst\n", "1982-04-03T14:30:00Z,-30.5,-130.25,21.5\n"
TIME_MS = float(np.datetime64("1982-04-03T14:30", "ms").astype(np.int64))


def the_report(data, **options):
    reports = read_reports("table", data if isinstance(data, bytes) else data.encode(), **options)
    return [
        values.item() for values in (reports.time_ms, reports.lat_deg, reports.lon_deg, reports.sst_k, reports.flags)
    ]


EXPECTED = pytest.approx([TIME_MS, -30.5, -130.25, 294.65, 0], abs=1e-6)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(encoding):
    assert the_report(("time,lat,lon,SST (°C)\r\n" + ROW).encode(encoding)) == EXPECTED


@pytest.mark.parametrize(
    "text",
    [
        "sep=;\ntime;lat;lon;sst\n1982-04-03 14:30;-30,5;-130,25;21,5",
        'time,lat,lon,sst\r"1982-04-03 14:30", "-30,5","-130,25","21,5"\r,,,\r',
        "time\tlat\tlon\tsst\n1982-04-03 14:30\t\u221230.5\t229.75\t294.65",
        "# time  lat  lon  sst\n 1982-04-03T14:30  -30.5  -130.25  21.5",
        "Cruise 7, leg 2\n\n" + HEADER + "UTC,degrees_north,degrees_east,K\n1982-04-03T14:30,-30.5,-130.25,294.65",
        "Date Time (UTC)|Latitude_deg_N|LONGITUDE [°E]|SeaSurfaceTemperature\n1982-04-03T14:30|-30.5|-130.25|21.5",
        "Date,Time,Lat,Long,Water Temp (°F)\n1982-04-03,2:30 PM,30.5°S,130.25 W,70.7",
        "date,time,lat,lon (degrees west),sst\n19820403,1430,-30.5,130.25,21.5",
        HEADER + "1982-04-03T14:30,(30.5),130.25-,\uff12\uff11.\uff15",
        "date,hour,minute,lat,lon,sst\n1982-04-03,14,30,-30.5,-130.25,21.5",
        "Year,Month,Day,Hour,Min,lat,lon,sst\n82,4,3,14,30,-30.5,-130.25,21.5",
        HEADER + ROW + HEADER + "".join(ROW.replace("21.5", mark) for mark in ("MM", "99.0", "999", "-999", "", "NaN")),
    ],
    ids=range(12),
)
def test_separators_titles_spellings_units_and_missing_marks(text):
    assert the_report(text) == EXPECTED


@pytest.mark.parametrize(
    "time",
    [
        "1982-04-03T16:30:00+02:00", "1982-04-03 09:30 -0500", "1982/4/3 14:30 UTC", "1982-04-03 2:30:00 pm",
        "198204031430",
        "19820403T143000Z", "03.04.1982 14:30", "3 Apr 1982 14:30", "03-APR-82 14:30", '"April 3, 1982 2:30 PM"',
        '"Sat, 03 Apr 1982 14:30:00 GMT"', "30044.6041667", "386692200",
    ],
)  # fmt: skip
def test_spellings_of_a_time(time):
    assert the_report(f"{HEADER}{time},-30.5,-130.25,21.5") == EXPECTED


def test_an_ambiguous_date_names_the_option_that_settles_it(tmp_path):
    (tmp_path / "table").write_text(text := f"{HEADER}03/04/1982 14:30,-30.5,-130.25,21.5\n")
    assert "'03/04/1982 14:30'; give --date-order" in sstflow("insitu", "table", cwd=tmp_path, expect=1).stderr
    assert "1982-03-04T14:30" in sstflow("insitu", "table", "--date-order", "mdy", cwd=tmp_path).stdout
    assert the_report(text, date_order="dmy") == EXPECTED
    assert the_report(text + "13/04/1982 14:30,0,0,MM") == EXPECTED


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (HEADER + "1982-04-03T14:30,-30,5,-130,25,21,5", "more cells than its header"),
        (HEADER + "teatime,0,0,20", "none of its times can be read"),
        (HEADER + "13/04/1982,0,0,20\n04/13/1982,0,0,20", "day first and others the month"),
        ("time (days since 1950-01-01),lat,lon,sst\n30044,0,0,20", "its times are counted"),
        ("PK\x03\x04", "spreadsheet"),
    ],
    ids=range(5),
)
def test_what_would_be_misread_is_refused(text, reason):
    with pytest.raises(InputError, match=f"^table: .*{reason}"):
        the_report(text)


@pytest.mark.parametrize("mark", ["#N/A", "#DIV/0!"])
def test_a_spreadsheets_error_mark_does_not_make_its_row_a_comment(mark):
    assert the_report(f"wind,{HEADER}# a comment\n{mark},{ROW}") == EXPECTED


def test_a_bare_date_is_flagged_as_having_no_hour():
    assert the_report(HEADER + "1982-04-03,0,0,20")[-1] == 2
    assert the_report(HEADER + "1982-04-03T00:00,0,0,20")[-1] == 0


def test_a_matchup_table_from_a_spreadsheet():
    text = "Matchups\nDate;T11 (°C);T12 (°C);Sat Zenith;Solar Zenith;Lon;Buoy SST (K)\n"
    text += "3.4.1982;20,5;19;10;-999;350;295,5\nTotal;20,5;19;10;;;295,5\n"
    m = read_matchups("table", text.encode("cp1252"))
    assert np.ravel([m.t4_k, m.t5_k, m.lon_deg, m.insitu_sst_k, m.night]) == pytest.approx(
        [293.65, 292.15, -10, 295.5, np.nan], nan_ok=True
    )


YAML = "# Größe\nscreening:\n  t4_range_k: 0.9\nworkers: 3\n"


@pytest.mark.parametrize(
    "data",
    [
        YAML.encode("utf-16"),
        YAML.encode("cp1252"),
        YAML.replace("  ", "\t").encode("utf-8-sig"),
        YAML.replace(" ", "\xa0").encode(),
    ],
    ids=range(4),
)
def test_settings_as_editors_save_them(tmp_path, data):
    (tmp_path / "s.yaml").write_bytes(data)
    found = load_settings(tmp_path / "s.yaml")
    assert (found.screening.t4_range_k, found.workers) == (0.9, 3)


@pytest.mark.parametrize(
    "time", ["1982/04/03 14:30 UTC", "03.04.1982 14:30", "3 April 1982 14:30", "1982-04-03T16:30+02"]
)
def test_an_events_time_as_people_write_it(time):
    assert Event(id="a", effective=time, kind="Note", title="t", source="s").effective.timestamp() * 1000 == TIME_MS


def test_a_keyword_in_capitals_and_a_section_left_empty(tmp_path):
    (tmp_path / "s.yaml").write_text("recipe: Historical\nscreening:\n#  t4_range_k: 0.9\n")
    assert load_settings(tmp_path / "s.yaml").grid.north_deg == 70


LAUGHS = "a0: &a0 [x, x]\n" + "".join(f"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n" for n in range(1, 60))


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("t4_range_k: 0.9", "did you mean screening.t4_range_k"),
        ("Workers: 2", "did you mean workers"),
        ("l3_spacing_deg: 0,5", "with a point"),
        ("workers: 1\nworkers: 2", "workers is given twice, again on line 2"),
        ("a: " + "[" * 100_000, "limit of 30 levels"),
        (LAUGHS, "limit of 50,000 values"),
        ("a: &a [*a]", "part of itself"),
        ("#" * (2 << 20), "limit of 1 MB"),
    ],
    ids=range(8),
)
def test_a_settings_file_is_refused_with_the_cause(tmp_path, text, reason):
    (tmp_path / "s.yaml").write_text(text)
    with pytest.raises(SettingsError, match=f"s.yaml.*{reason}"):
        load_settings(tmp_path / "s.yaml")


def test_a_misspelt_variable_is_an_error_too(monkeypatch):
    monkeypatch.setenv("SSTFLOW_ARCHIV", "out")
    with pytest.raises(SettingsError, match="did you mean SSTFLOW_ARCHIVE"):
        load_settings()


PIECES = st.text(" \t\n,;|:#-+.eE/\"'[]{}&*!%0123456789TZ\0é", max_size=8)
TEXTS = {
    "reports": "Date,Time,lat,lon,sst\n3 Apr 1982,14:30,-30.5,-130.25,21.5\n" + "1982-04-03,01:00,1,2,3\n",
    "matchups": "time,t4,t5,sst,night\n1982-04-03T14:30Z,290,289,20,1\n13/04/82 3:00,291,290,21,0\n",
    "stations": "# STATION_ID | LOCATION\n42040|29.207 N 88.237 W\n",
    "settings": "grid: &g {name: A, spacing_deg: 2}\nscreening:\n  t4_limits_k: [268, 310]\nsatellites: [NOAA-7]\n",
}


@settings(max_examples=200)
@given(st.sampled_from(list(TEXTS)), st.lists(st.tuples(st.integers(0, 95), st.integers(0, 4), PIECES), max_size=4))
def test_mutated_text_gives_a_result_or_our_own_error(tmp_path_factory, kind, edits):
    text = TEXTS[kind]
    for at, removed, piece in edits:
        text = text[:at] + piece + text[at + removed :]
    try:
        if kind == "settings":
            (path := tmp_path_factory.getbasetemp() / "mutated.yaml").write_text(text)
            assert load_settings(path).grid.spacing_deg > 0
        elif kind == "stations":
            assert all(np.isfinite(station.lat_deg) for station in read_stations("table", text) or [])
        else:
            table = (read_reports if kind == "reports" else read_matchups)("table", text.encode())
            assert not (np.abs(table.time_ms) > 1.2e13).any()
    except (InputError, SettingsError) as error:
        assert "table" in str(error) or "mutated.yaml" in str(error)
