from datetime import date, datetime, timedelta

from tests.support.damage import DAMAGE
from tests.support.orders import Order


def test_a_day_with_one_of_each_damaged_file_completes_and_gives_each_a_verdict(run, source):
    start = datetime(1999, 4, 15, 9)
    for number, (kind, (spoil, _, _)) in enumerate(DAMAGE.items()):
        order = Order(("NOAA-14", "NOAA-15")[number % 2], start=start + timedelta(minutes=5 * number))
        (source / kind).write_bytes(spoil(order))
    lac = Order("NOAA-14", "LAC", start=start + timedelta(hours=2))
    files = {"LAC": lac.to_bytes(), "LAC from another station": lac.archive_header() + lac.to_bytes()[:-20000]}
    files |= {"empty": b"", "page": b"<html>", "BUFR": b"BUFR" + bytes(600), "header only": lac.parts()[0]}
    for name, data in files.items():
        (source / name).write_bytes(data)

    manifest = run(date(1999, 4, 15), calibration=None).manifest
    used = {entry.key: entry for entry in manifest.inputs}
    assert set(used) == {*DAMAGE, "LAC"}
    assert {entry.key for entry in manifest.rejected} == set(files) - {"LAC"}
    for kind, (_, lost, note) in DAMAGE.items():
        assert note in "; ".join(used[kind].notes) if note else used[kind].notes == []
        assert used[kind].lines == 40 - len(lost) * (kind != "scan-motor noise")  # those stay, at quality level 0
    assert (used["LAC"].lines, manifest.field_points_updated > 100) == (40, True)


def test_full_resolution_lines_count_once_across_new_year_and_overlaps(run, source):
    for name, seconds in (("first", -4), ("second", -1)):
        order = Order("NOAA-15", "HRPT", start=datetime(2000, 1, 1) + timedelta(seconds=seconds))
        (source / name).write_bytes(order.to_bytes())
    days = [run(day, calibration=None).manifest for day in (date(1999, 12, 31), date(2000, 1, 1))]
    assert [sum(day.counts.pixels_by_quality.values()) // 2048 for day in days] == [24, 34]
