"""Manifests, fingerprints and file versions."""

import hashlib
import json
from datetime import date, datetime

import pytest

from config.errors import ArchiveError, StoreError
from tests.support.level1b import Pass


@pytest.fixture(autouse=True)
def orbit(source):
    return Pass().write(source / "orbit")


def snapshot(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file() and "catalogue" not in path.parts}


def test_the_manifest_lists_true_checksums(run, orbit, archive):
    run()
    manifest = json.loads((archive / "days/1984/04/15/v0001.json").read_text())
    assert manifest["format_version"] == 1
    assert manifest["inputs"][0]["sha256"] == hashlib.sha256(orbit.read_bytes()).hexdigest()
    listed = {archive / output["key"]: output["sha256"] for output in manifest["outputs"]}
    assert listed == {path: hashlib.sha256(path.read_bytes()).hexdigest() for path in archive.rglob("*.nc")}


def test_the_same_fingerprint_means_no_work(run, orbit, source, archive):
    run()
    before = snapshot(archive)
    orbit.rename(source / "renamed")
    (source / "junk").write_text("junk")
    again = run(workers=1)
    assert again.unchanged
    assert [entry.key for entry in again.rejected] == ["junk"]
    assert snapshot(archive) == before


def test_a_late_orbit_gives_the_next_version_and_makes_later_days_stale(run, source, archive):
    run(15), run(16), run(17)
    before = snapshot(archive)
    Pass(datetime(1984, 4, 15, 13), lon=-150.0).write(source / "late")
    redone = run(15)
    assert all(output.key.endswith("-fv01.1.nc") for output in redone.manifest.outputs)
    assert redone.stale_days == [date(1984, 4, 16), date(1984, 4, 17)]
    assert before.items() <= snapshot(archive).items()
    assert run(16).manifest.previous.version == 2
    assert run(15).stale_days == []


def test_settings_and_coefficients_are_in_the_fingerprint(run):
    changes = [{}, {"screening": {"t4_range_k": 0.9}}, {"coefficients": "noaa-9"}, {}]
    manifests = [run(**change).manifest for change in changes]
    assert [manifest.version for manifest in manifests] == [1, 2, 3, 4]
    assert manifests[3].fingerprint == manifests[0].fingerprint


def test_a_run_that_fails_leaves_no_day_and_is_resumed(run, archive):
    archive.mkdir()
    (archive / "l4").write_text("a file where a folder must go")
    with pytest.raises(StoreError, match="cannot be written"):
        run()
    assert not list(archive.glob("days/**/*.json"))
    (archive / "l4").unlink()
    manifest = run().manifest
    assert manifest.version == 1
    assert len(list(archive.rglob("*.nc"))) == len(manifest.outputs) == 3


def test_an_archive_refuses_another_grid_and_a_newer_format(run, archive):
    run()
    with pytest.raises(ArchiveError, match="its grid is"):
        run(grid={"spacing_deg": 2})
    (archive / "archive.json").write_text('{"format_version": 99}')
    with pytest.raises(ArchiveError, match="needs a newer sstflow"):
        run()
