"""The accidents of Walton 1987, appendix A, and others of a backfill."""

import shutil
from datetime import date, datetime, timedelta

import numpy as np
import pytest

from config.errors import ArchiveError, BusyError, StoreError, TransientError
from config.settings import default_settings
from flows.reprocess import run_range
from flows.run import open_run
from sst_io.archive import Archive
from sst_io.events import append_event
from sst_io.fields import open_fields
from tasks.status import status_of
from tasks.verify import verify
from tests.support.level1b import HEADER_BYTES, RECORD_BYTES, Pass, time_code


def april(day):
    return date(1984, 4, day)


def night(day, hour=11, warmer_k=0.0, **more):
    return Pass(datetime(1984, 4, day, hour), t3=293.5 + warmer_k, t4=293 + warmer_k, t5=292 + warmer_k, **more)


@pytest.fixture
def reprocess(prefect, source, archive):
    def reprocess(first, last, **changes):
        settings = default_settings(
            **{"source": source, "archive": archive, "calibration": "file", "workers": 1, **changes}
        )
        return run_range(first, last, settings)

    return reprocess


def sst_k(archive, day):
    return open_fields(archive, day, day).analysed_sst.values


def damage_of(archive):
    return verify(Archive(str(archive)), date.min, date.max).damage


@pytest.mark.parametrize("accident", ["corrupt field", "all fields lost", "corrupt manifest"])
def test_a_lost_previous_field_is_rebuilt_and_never_restarted(run, source, archive, accident):
    night(14, warmer_k=1).write(source / "14")
    night(15, lon=-150.0).write(source / "15")
    run(14)
    field = run(15).manifest.field.key
    before_k = sst_k(archive, april(15))
    if accident == "all fields lost":
        shutil.rmtree(archive / "l4")
    else:
        (archive / (field if accident == "corrupt field" else "days/1984/04/15/v0001.json")).write_bytes(b"rot")
    assert damage_of(archive)
    result = run(16)
    assert result.rebuilt_days == [april(14), april(15)][accident != "all fields lost" :]
    np.testing.assert_array_equal(sst_k(archive, april(16)), before_k)  # it has no orbit of its own
    assert Archive(str(archive)).current(april(15)).notes[0].startswith("rebuilt")
    assert damage_of(archive) == []


def test_a_lost_field_whose_orbits_are_gone_stops_the_run(run, source, archive):
    orbit = night(15).write(source / "15")
    (archive / run(15).manifest.field.key).unlink()
    orbit.unlink()
    with pytest.raises(ArchiveError, match="orbits of 1984-04-15 have left the source"):
        run(16)
    assert Archive(str(archive)).last_day() == april(15)


def test_observations_dated_years_ahead_neither_enter_nor_freeze_the_field(reprocess, source, archive, tmp_path):
    data = bytearray(night(15).write(source / "15").read_bytes())
    at = HEADER_BYTES + 5 * RECORD_BYTES + 2
    data[at : at + 6] = time_code(datetime(1989, 4, 15, 11))
    (source / "15").write_bytes(data)
    Pass(datetime(1989, 4, 15, 11), t3=299.5, t4=299.0, t5=298.0).write(source / "ahead")
    night(16, warmer_k=0.5).write(source / "16")
    first, second = reprocess(april(15), april(16)).recent
    assert [(entry.key, entry.lines) for entry in first.manifest.inputs] == [("15", 23)]
    here = open_fields(archive).sel(lat=-30, lon=-130)
    assert here.age.values.tolist() == [0, 0]
    assert 0.2 < np.diff(here.analysed_sst.values)[0] < 1
    assert second.manifest.field_points_updated


def test_hours_of_bad_calibration_are_purged_afterwards(reprocess, source, archive, tmp_path):
    night(15, 9).write(source / "good")
    night(16).write(source / "next")
    reprocess(april(15), april(16), archive=tmp_path / "clean")
    night(15, 12, warmer_k=2).write(source / "bad")
    reprocess(april(15), april(16))
    assert np.nanmax(sst_k(archive, april(16)) - sst_k(tmp_path / "clean", april(16))) > 0.2
    purge = {"id": "gain", "kind": "purge", "effective": "1984-04-15T11:30", "until": "1984-04-15T15:00"}
    append_event(
        Archive(str(archive)), purge | dict.fromkeys(("title", "source", "author"), "x"), "test", default_settings()
    )
    assert list(status_of(Archive(str(archive))).stale) == [april(15), april(16)]
    assert reprocess(april(15), april(16)).made == 2
    np.testing.assert_array_equal(sst_k(archive, april(16)), sst_k(tmp_path / "clean", april(16)))
    assert status_of(Archive(str(archive))).stale == {}


def test_the_chain_and_an_orbit_cross_the_end_of_a_leap_year(reprocess, source, archive):
    Pass(datetime(1985, 1, 1) - timedelta(seconds=5), lon=20.0, lat=-45.0).write(source / "1984" / "366" / "orbit")
    reprocess(date(1984, 12, 31), date(1984, 12, 31))
    old, new = reprocess(date(1984, 12, 31), date(1985, 1, 1)).recent
    assert old.unchanged
    assert [day.manifest.inputs[0].lines for day in (old, new)] == [10, 14]
    assert new.manifest.previous.fingerprint == old.manifest.fingerprint
    assert new.manifest.field.key.startswith("l4/1985/19850101")


def test_a_second_run_stops_clearly_while_the_first_holds_the_archive(run, source, archive):
    with open_run("the first", april(15), april(15), default_settings(source=source, archive=archive)):
        with pytest.raises(BusyError, match=r"another run is writing to it \(the first, process \d+"):
            run(15, service={"lock_wait_s": 0})
        assert status_of(Archive(str(archive))).writing[0].startswith("the first")
    assert run(15).manifest.version == 1


@pytest.mark.parametrize(("fault", "attempts"), [(TransientError, 3), (StoreError, 1)])
def test_only_transient_faults_are_retried(prefect, source, archive, fault, attempts):
    calls = []

    def step():
        calls.append(1)
        raise fault("away")

    settings = default_settings(source=source, archive=archive, service={"retries": 2, "retry_delay_s": 0.01})
    with open_run("test", april(15), april(15), settings, processes=False) as run, pytest.raises(fault, match="away"):
        run.as_flow("test", "test", lambda: run.do("step", step))
    assert len(calls) == attempts


def test_scratch_holds_a_bounded_number_of_days(prefect, source, archive, tmp_path, monkeypatch):
    (scratch := tmp_path / "scratch").mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(scratch))
    for day in range(10, 15):
        night(day).write(source / str(day))
    held = []
    settings = default_settings(source=source, archive=archive, calibration="file", workers=1)
    run_range(april(10), april(14), settings, lambda _: held.append([path.name for path in scratch.glob("*/1984-*")]))
    assert held[:4] == [[f"1984-04-{day}"] for day in range(11, 15)]  # the next day alone, screened ahead
    assert list(scratch.iterdir()) == []
