from collections import Counter
from datetime import date, datetime, timedelta

from hypothesis import given
from hypothesis import strategies as st

from config.settings import default_settings
from tasks import fetch
from tasks.sources import Sources
from tests.support.level1b import Pass

DAY, MIDNIGHT = date(1984, 4, 15), datetime(1984, 4, 15)
MIDNIGHT_MS = (MIDNIGHT - datetime(1970, 1, 1)) // timedelta(milliseconds=1)


def survey(day, settings):
    return fetch.survey(day, Sources(day, day, settings, keep=False).orbits(day), settings)


def lines_of(entry):
    return [(ms - MIDNIGHT_MS) // 500 for first, last in entry.spans_ms for ms in range(first, last + 1, 500)]


@given(st.lists(st.tuples(st.integers(-20, 30), st.integers(2, 25)), min_size=1, max_size=4))
def test_each_line_of_the_day_counts_once_however_files_overlap(tmp_path_factory, files):
    source = tmp_path_factory.mktemp("source")
    for number, (first, lines) in enumerate(files):
        Pass(MIDNIGHT + timedelta(seconds=first / 2), lines=lines).write(source / str(number))
    found = survey(DAY, default_settings(source=source))
    expected = {line for first, lines in files for line in range(max(first, 0), first + lines)}
    assert Counter(line for entry in found.inputs for line in lines_of(entry)) == Counter(expected)
    assert len(found.inputs) + len(found.rejected) + found.files_passed_over == len(files)


def test_a_line_that_one_station_lost_comes_from_the_other(tmp_path):
    Pass(MIDNIGHT, quality={3: 1 << 31}).write(tmp_path / "long")
    Pass(MIDNIGHT, lines=10).write(tmp_path / "short")
    shares = {entry.key: lines_of(entry) for entry in survey(DAY, default_settings(source=tmp_path)).inputs}
    assert shares == {"long": [0, 1, 2, *range(4, 24)], "short": [3]}


def test_satellites_do_not_share_lines_and_can_be_chosen(tmp_path):
    for satellite in ("NOAA-6", "NOAA-7"):
        Pass(satellite=satellite).write(tmp_path / satellite)
    assert [entry.lines for entry in survey(DAY, default_settings(source=tmp_path)).inputs] == [24, 24]
    assert [e.key for e in survey(DAY, default_settings(source=tmp_path, satellites="noaa7")).inputs] == ["NOAA-7"]
