"""`status`, `verify`, `prune`, `explain`, a dry run and `open_fields`, on one small archive."""

import json
import os
import shutil
import subprocess
import sys
from datetime import date, datetime

import numpy as np
import pytest
import xarray as xr

from config.errors import ArchiveError
from config.settings import default_settings
from flows.daily import run_day
from sst_io.archive import Archive
from sst_io.fields import open_fields
from sst_io.owners import this_process
from tasks.explain import explain
from tasks.prune import unfinished_files
from tasks.verify import verify
from tests.support.command import asked, sstflow
from tests.support.level1b import Pass, distance_km

SEA_K = 1.0170 * 293 + 0.9694 * 1.5 - 276.58 + 273.15  # NOAA-7's triple window


@pytest.fixture(scope="module")
def made(prefect, tmp_path_factory):
    """The 14th has two versions. The 15th, which has no orbit, continues the first; the 16th is missing."""
    folder = tmp_path_factory.mktemp("upkeep")
    settings = default_settings(source=folder / "in", archive=folder / "out", calibration="file")
    Pass(datetime(1984, 4, 14, 11), lines=120).write(folder / "in" / "early")
    Pass(datetime(1984, 4, 17, 11), lon=-100.0).write(folder / "in" / "far")
    for day in (14, 15, 17):
        run_day(date(1984, 4, day), settings)
    Pass(datetime(1984, 4, 14, 13), lines=120, t3=294.5, t4=294.0, t5=293.0).write(folder / "in" / "late")
    run_day(date(1984, 4, 14), settings)
    return folder


@pytest.fixture
def work(made, tmp_path):
    shutil.copytree(made / "out", tmp_path / "out")
    return tmp_path


def files(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_status_tells_done_missing_stale_and_degraded(made):
    status = asked("status", "--archive", "out", cwd=made)
    assert (status["done"], status["missing"], list(status["stale"])) == (
        3,
        ["1984-04-16"],
        ["1984-04-15", "1984-04-17"],
    )
    assert "carried forward" in status["degraded"]["1984-04-15"][0]
    assert "reprocess --from 1984-04-15 --to 1984-04-17" in sstflow("status", "--archive", "out", cwd=made).stdout
    assert "no archive here" in sstflow("status", "--archive", "nowhere", cwd=made, expect=1).stderr


def test_a_dry_run_says_which_days_and_why_and_writes_nothing(made):
    before = files(made)
    command = "reprocess --source in --archive out --from 1984-04-14 --to 1984-04-17 --dry-run --calibration file"
    assert [day["reasons"] for day in asked(*command.split(), cwd=made)["days"]] == [
        ["unchanged"],
        ["it does not continue the current field of the day before"],
        ["it is not in the archive"],
        ["the day before will change"],
    ]
    assert "14: would run: the settings have changed" in sstflow(*command.split()[:-2], cwd=made).stdout
    assert files(made) == before


def test_verify_fails_on_one_flipped_bit_and_repair_mends_it(made, work):
    assert asked("verify", "--archive", "out", cwd=work)["stale"] == ["1984-04-15", "1984-04-17"]
    swath = next((work / "out").glob("l2p/1984/04/14/*fv01.1.nc"))
    swath.write_bytes(swath.read_bytes()[:-1] + bytes([swath.read_bytes()[-1] ^ 1]))
    (damage,) = asked("verify", "--archive", "out", cwd=work, expect=1)["damage"]
    assert swath.name in damage["problem"]
    assert "older versions stay" in sstflow("prune", "--archive", "out", "--yes", cwd=work, expect=1).stderr
    command = "reprocess --archive out --from 1984-04-14 --to 1984-04-14 --calibration file --workers 1 --repair"
    assert asked(*command.split(), "--source", made / "in", cwd=work)["days"][0]["file_version"] == "01.2"
    assert asked("verify", "--archive", "out", cwd=work)["clean"]


def test_verify_finds_a_lost_link_and_an_edited_manifest(work):
    shutil.rmtree(work / "out/days/1984/04/15")
    manifest = json.loads((path := work / "out/days/1984/04/14/v0002.json").read_text())
    manifest["decided_by"]["settings"]["l3_spacing_deg"] = 1
    path.write_text(json.dumps(manifest))
    edited, broken = verify(Archive(str(work / "out")), date.min, date.max).damage
    assert "its fingerprint is not" in edited.problem
    assert (broken.date.day, "the chain is broken" in broken.problem) == (17, True)


def test_where_no_lock_is_taken_only_the_unfinished_files_of_dead_writers_are_spare(tmp_path):
    script = "import sys; from sst_io.owners import this_process; sys.stdout.write(this_process())"
    dead = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    names = {"events": dead, "reports": this_process(), "soundings/new": "far-1-1", "soundings/old": "far-1-1"}
    for folder, writer in names.items():
        (tmp_path / folder).mkdir(parents=True)
        (tmp_path / folder / f".{writer}-abc.partial").touch()
    os.utime(next((tmp_path / "soundings/old").iterdir()), (0, 0))
    spare = [entry.key.rpartition("/")[0] for entry in unfinished_files(Archive(str(tmp_path)))]
    assert spare == ["events", "soundings/old"]


def test_prune_asks_first_and_keeps_all_that_is_current_or_not_ours(work):
    out = work / "out"
    leftovers = {out / "l4/1984/.abc.partial", out / "l4/1984/19840420120000-X-L4_GHRSST-X-v02.1-fv01.0.nc"}
    for path in (*leftovers, out / "l4/1984/mine.nc"):
        path.write_text("x")
    before = set(files(out))
    sstflow("prune", "--archive", "out", cwd=work, input="n\n")
    sstflow("prune", "--archive", "out", cwd=work, input="", expect=2)
    assert set(files(out)) == before
    sstflow("prune", "--archive", "out", cwd=work, input="y\n")
    superseded = {path for path in before if path.match("19840414*fv01.0.nc") and "L4" not in path.name}
    assert len(superseded) == 2  # the first field stays, since a stale day continues it
    assert before - set(files(out)) == superseded | leftovers
    assert verify(Archive(str(out)), date.min, date.max).damage == []


def test_explain_gives_the_observations_orbits_and_equations_behind_a_value(made):
    found = asked("explain", "--archive", "out", "--date", "1984-04-14", "--lat", "-30.2", "--lon", "230", cwd=made)
    update = found["update"]
    assert (found["lat"], found["lon"], found["origin"]) == (-30, -130, "updated")
    assert update["observed_sst_k"] == pytest.approx(SEA_K + 1.017 / 2, abs=0.03)
    assert [orbit["input"] for orbit in update["orbits"]] == ["early", "late"]
    assert update["orbits"][0]["coefficients"]["triple_window"]["terms"]["t4"] == 1.017
    field = xr.load_dataset(made / found["l4"]).sel(lat=-30, lon=-130).squeeze()
    # L2P positions are rounded, so a cell of no weight on the circle's very edge can fall on its other side.
    assert sum(orbit["pixels"] for orbit in update["orbits"]) == pytest.approx(float(field["count"]), rel=0.03)
    cells = update["observations"]
    km = distance_km(-30, -130, [cell["lat"] for cell in cells], [cell["lon"] for cell in cells])
    weights = (update["radius_km"] ** 2 - km**2) / (update["radius_km"] ** 2 + km**2)
    assert [cell["weight"] for cell in cells] == pytest.approx(weights / weights.sum(), abs=2e-4)


def test_explain_follows_a_carried_value_back_to_the_version_that_it_came_from(made):
    archive = Archive(str(made / "out"))
    carried = explain(archive, date(1984, 4, 17), -30, -130)
    assert (carried.age_days, carried.update.date.day, carried.update.file_version) == (3, 14, "01.0")
    assert [orbit.input for orbit in carried.update.orbits] == ["early"]
    others = [explain(archive, date(1984, 4, 17), 0, lon) for lon in (20, -30)]
    assert [(each.origin, each.update) for each in others] == [("land", None), ("climatology", None)]


def test_one_call_opens_the_current_fields(made):
    fields = open_fields(made / "out", "1984-04-14", date(1984, 4, 16))
    assert fields.time.dt.day.values.tolist() == [14, 15]
    direct = xr.load_dataset(next((made / "out").glob("l4/1984/19840414*fv01.1.nc")))
    np.testing.assert_array_equal(fields.analysed_sst[:1], direct.analysed_sst)
    assert fields.time[0] == direct.time[0]
    with pytest.raises(ArchiveError, match="no day from 1990"):
        open_fields(made / "out", "1990-01-01")
