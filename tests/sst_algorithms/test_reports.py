"""Quality control of in situ reports."""

from datetime import datetime, timedelta

import numpy as np
import pytest

from config.settings import default_settings
from sst_algorithms.reports import ReportFlag, check_reports
from sst_io.insitu.recognise import read_reports
from sst_io.land import land_mask

NORMAL_C = 20.0


def track(name="A", lat=-30.0, lon=-130.0, sst=NORMAL_C, kind="drifter", count=9):
    return [[datetime(1984, 4, 15) + timedelta(hours=3 * n), lat, lon + n / 50, sst, name, kind] for n in range(count)]


def flags_of(rows):
    text = "\n".join(["time,lat,lon,sst,id,type", *(",".join(map(str, row)) for row in rows)])
    reports = read_reports("table", text.encode())
    checked = check_reports(
        reports, np.full(len(rows), NORMAL_C + 273.15), land_mask(), default_settings().quality_control
    )
    assert np.array_equal(checked.sst_k, reports.sst_k)
    return [ReportFlag(int(flags)) for flags in checked.flags]


@pytest.mark.parametrize("place", [0, 4, 8])
@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({3: 45.0}, ReportFlag.RANGE | ReportFlag.CLIMATOLOGY),
        ({1: 48.0, 2: 10.0}, ReportFlag.LAND),
        ({1: 30.0}, ReportFlag.TRACK),
        ({3: 23.0}, ReportFlag.SPIKE),
        ({3: 26.0}, ReportFlag.SPIKE | ReportFlag.CLIMATOLOGY),
        ({1: 999}, ReportFlag.NO_POSITION),
    ],
)
def test_only_the_faulty_report_is_flagged(place, changes, expected):
    rows = track()
    for column, value in changes.items():
        rows[place][column] = value
    assert flags_of(rows) == [expected if n == place else 0 for n in range(9)]


def test_one_of_two_copies_stays_sound_even_under_another_name():
    rows = track()
    assert flags_of([*rows, rows[2], [*rows[5][:4], "SHIP", "ship"]]).count(ReportFlag.DUPLICATE) == 2


def test_a_front_is_no_spike_and_ships_may_share_a_call_sign():
    front = track(sst=18.0)
    for n, row in enumerate(front):
        row[3] += 2.2 * min(max(n - 3, 0), 2)
    assert not any(flags_of(front + track("SHIP", lat=10.0, kind="ship") + track("SHIP", lat=-10.0, kind="ship")))


def test_a_platform_that_is_steadily_off_is_flagged_but_a_shared_anomaly_is_not():
    others = [row for n in range(5) for row in track(f"B{n}", lat=-31.0 - n)]
    assert flags_of(track(sst=23.5) + others) == [ReportFlag.PLATFORM] * 9 + [0] * 45
    assert not any(flags_of(track(sst=23.5) + [[*row[:3], 23.4, *row[4:]] for row in others]))
