"""The served flows, run here as the runner would run them."""

import base64
import re
import shutil
from datetime import UTC, date, datetime

import httpx
import numpy as np
import pytest
from prefect.client.orchestration import get_client
from prefect.flow_engine import run_flow
from prefect.states import Scheduled

from config.errors import ArchiveError, SettingsError, StoreError
from config.settings import default_settings
from flows import deployments
from sst_io.archive import Archive
from sst_io.events import read_log
from sst_io.fields import open_fields
from tasks.status import status_of
from tests.support.buoyed import scene, write_buoys
from tests.support.level1b import Pass


@pytest.fixture(autouse=True)
def serve(prefect, source, archive, monkeypatch):
    def serve(**changes):
        settings = default_settings(source=source, archive=archive, calibration="file", workers=1, **changes)
        monkeypatch.setenv(deployments.SETTINGS_VARIABLE, settings.model_dump_json())

    serve()
    return serve


def scheduled(flow, when):
    """Start now a run that was due at another time. Gives its name."""
    with get_client(sync_client=True) as client:
        flow_run = client.create_flow_run(flow, state=Scheduled(scheduled_time=when.replace(tzinfo=UTC)))
        run_flow(flow, flow_run, parameters={})
        return client.read_flow_run(flow_run.id).name


def versions(archive):
    return {day.day: version for day, version in Archive(str(archive)).days()}


def artifact(prefect, key="sstflow-summary"):
    return httpx.get(f"{prefect}/artifacts/{key}/latest").json()["data"]


def orbit(source, day, hour=11, name=None, **more):
    return Pass(datetime(1984, 4, day, hour), **more).write(source / (name or f"D{day}.S{hour}"))


def test_the_schedule_takes_its_day_from_its_time_catches_up_and_redoes_late_days(source, archive, prefect):
    orbit(source, 12), orbit(source, 13), orbit(source, 15)
    # Due a minute before midnight and started long after it.
    assert scheduled(deployments.daily, datetime(1984, 4, 13, 23, 59)) == "daily 1984-04-12"
    scheduled(deployments.daily, datetime(1984, 4, 16, 3))
    assert versions(archive) == {12: 1, 13: 1, 14: 1, 15: 1}
    assert "no usable input for this day: the field is carried forward" in artifact(prefect)
    orbit(source, 15, 13, lon=-150.0)
    (source / "D13.S11").unlink()
    scheduled(deployments.daily, datetime(1984, 4, 17, 3))
    assert versions(archive) == {12: 1, 13: 1, 14: 1, 15: 2, 16: 1}
    assert "1984-04-13 stays as it is" in artifact(prefect)
    assert "stale" not in artifact(prefect)
    deployments.daily("1984-04-17")
    assert "The field of 1984-04-17 is stale" in artifact(prefect)
    with pytest.raises(ArchiveError, match="reprocess the gap"):
        deployments.daily("1990-01-01")


def test_a_source_that_is_gone_is_a_failure_and_not_an_empty_day(source, archive):
    orbit(source, 15)
    deployments.daily("1984-04-15")
    shutil.rmtree(source)
    with pytest.raises(StoreError, match="no such file or folder"):
        deployments.daily("1984-04-16")
    source.mkdir()
    with pytest.raises(StoreError, match="is it mounted"):
        deployments.daily("1984-04-16")
    assert versions(archive) == {15: 1}


def test_a_rerun_excludes_an_orbit_for_good_and_can_be_undone(run, source, archive, prefect):
    orbit(source, 15, name="wallops", t3=295.5, t4=295.0, t5=294.0)
    orbit(source, 15, name="gilmore", lines=20)
    orbit(source, 16)
    deployments.reprocess("1984-04-15", "1984-04-16")
    stored, before = Archive(str(archive)), open_fields(archive).load()
    reason = "Bad gain <img src=x> | [link](http://example.org)"
    deployments.rerun("1984-04-15", reason, exclude_orbits="wall", carry_forward=False, operator="night shift")
    (event,) = read_log(stored).own
    assert (event.kind, event.title, event.author) == ("rerun", reason, "night shift")
    manifest = stored.current(date(1984, 4, 15))
    assert ([(entry.key, entry.lines) for entry in manifest.inputs], manifest.events) == (
        [("gilmore", 20)],
        (event.id,),
    )
    assert list(status_of(stored).stale) == [date(1984, 4, 16)]
    assert len(list(archive.glob("l4/1984/19840415*"))) == 2

    summary = artifact(prefect)
    assert base64.b64decode(re.search(r"base64,([^)]+)\)", summary)[1]).startswith(b"\x89PNG")
    assert f"left out wallops: excluded in the event log &#40;{event.id}&#41;" in summary
    assert "Bad gain &#60;img src=x&#62; &#124; &#91;link&#93;&#40;http&#58;//example.org&#41;" in summary
    assert run(15).unchanged

    deployments.rerun("1984-04-15", "It was sound after all", undo=event.id)
    assert versions(archive) == {15: 3, 16: 1}
    np.testing.assert_array_equal(open_fields(archive).analysed_sst, before.analysed_sst)


def test_a_reruns_set_holds_for_its_days_and_is_carried_through_the_field(source, archive):
    orbit(source, 15), orbit(source, 16)
    deployments.reprocess("1984-04-15", "1984-04-16")
    deployments.rerun("1984-04-15", "Try another set", coefficients="NOAA-9")
    sets = [
        rules["coefficients"]["name"]
        for m in Archive(str(archive)).manifests()
        for rules in m.decided_by["rules"].values()
    ]
    assert (sets, versions(archive)) == (["noaa-9", "noaa-7"], {15: 2, 16: 2})


def test_a_form_names_things_and_never_places(source, archive, tmp_path):
    orbit(source, 15), orbit(source, 15, 13)
    outside = Pass().write(tmp_path / "outside")
    (tmp_path / "set.yaml").write_text("single_channel: {terms: {t4: 1}, constant: 0, result: kelvin}")
    for form, complaint in [
        ({"coefficients": str(tmp_path / "set.yaml")}, "no packaged or fitted set"),
        ({"exclude_orbits": str(outside)}, "no file of these days"),
        ({"exclude_orbits": "../outside"}, "no file of these days"),
        ({"exclude_orbits": "D15"}, "fits 2 files"),
        ({"last_day": "2999-01-01"}, "to today"),
        ({"last_day": "1984-04-31"}, "YYYY-MM-DD"),
        ({"reason": " "}, "say why"),
        ({"satellite": "Sputnik"}, "satellite"),
    ]:
        with pytest.raises(SettingsError, match=complaint):
            deployments.rerun(**{"first_day": "1984-04-15", "reason": "why", **form})
    assert (read_log(Archive(str(archive))).own, versions(archive)) == ((), {})


def test_the_weekly_and_monthly_deployments_take_their_period_from_their_time(
    serve, source, archive, tmp_path, prefect
):
    (insitu := tmp_path / "insitu").mkdir()
    scene(15).write(source / "15"), write_buoys(insitu, 15)
    serve(insitu=insitu)
    deployments.reprocess("1984-04-15", "1984-04-15", dry_run=True)
    assert "it is not in the archive" in artifact(prefect, "sstflow-dry-run")
    assert not archive.exists()
    deployments.daily("1984-04-15")
    assert re.search(r"\| 100 \| 0 \| 100 \| 100 \| -(0.9|1.0)\d \| 0.\d\d \|", artifact(prefect))
    scheduled(deployments.weekly_coefficients, datetime(1984, 4, 16, 5))
    assert [event.id for event in read_log(Archive(str(archive))).own] == ["refit-1984-04-16-noaa-7"]
    scheduled(deployments.monthly_validation, datetime(1984, 5, 5, 7))
    assert "Validation of 1984-04" in artifact(prefect, "sstflow-validation")
    assert [len(list(archive.glob(f"reports/1984/04/{name}"))) for name in ("monthly-mean-*.nc", "*/report.html")] == [
        1,
        1,
    ]
