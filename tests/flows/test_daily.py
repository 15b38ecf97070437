from dataclasses import replace
from datetime import datetime, timedelta

import httpx
import numpy as np
import pytest
import xarray as xr

from config.errors import StoreError
from sst_io.store import open_store
from tests.support.level1b import Pass
from tests.support.products import flagged, opened, product

SEA_K = 1.0170 * 293 + 0.9694 * 1.5 - 276.58 + 273.15  # NOAA-7's triple window on the default pass
PLACE = {"lat": -30, "lon": -130}


def test_a_day_goes_from_bytes_to_field_past_bad_files(run, source, archive, prefect):
    Pass(lines=80).write(source / "deep" / "orbit")
    Pass(datetime(1984, 4, 15, 3), quality=dict.fromkeys(range(24), 1 << 31)).write(source / "fatal")
    Pass(datetime(1984, 5, 1)).write(source / "later")
    (source / "notes.txt").write_text("not an orbit")
    result = run()
    assert {entry.key: entry.reason[:12] for entry in result.manifest.rejected} == {
        "notes.txt": "not Level 1b",
        "fatal": "all its line",
    }
    swath, cells, field = (product(archive, result.manifest, level) for level in ("L2P", "L3C", "L4"))
    assert result.manifest.counts.retrievals == swath.sea_surface_temperature.count() > 30_000
    np.testing.assert_allclose(cells.sea_surface_temperature.sel(PLACE, method="nearest"), SEA_K, atol=0.01)
    assert field.analysed_sst.sel(PLACE) == pytest.approx(SEA_K, abs=0.1)
    assert (field.age.sel(PLACE), field.age.sel(lat=0, lon=-30)) == (0, 1)
    assert field.analysed_sst.shape == (181, 360)
    latest = httpx.post(f"{prefect}/flow_runs/filter", json={"sort": "START_TIME_DESC", "limit": 1}).json()[0]
    assert (latest["name"], latest["state_type"]) == ("daily 1984-04-15", "COMPLETED")


def test_the_first_field_is_the_climatology_and_an_empty_day_says_so(run, source, archive, tmp_path):
    lat, lon = np.arange(-90, 91, 30.0), np.arange(0, 360, 30.0)
    sst = (("time", "lat", "lon"), np.broadcast_to(15 + lat[:, None] / 10, (12, 7, 12)))
    xr.Dataset({"sst": sst}, {"lat": lat, "lon": lon}).to_netcdf(tmp_path / "mine.nc")
    field = product(archive, run(climatology=str(tmp_path / "mine.nc")).manifest, "L4")
    assert field.analysed_sst.sel(PLACE) == pytest.approx(285.15, abs=0.002)
    assert "no usable input for this day" in field.comment
    assert flagged(field, "land", "mask")[110, 190]


def test_the_field_is_carried_unchanged_over_empty_and_missing_days(run, source, archive):
    Pass(lines=80).write(source / "orbit")
    first, _, last = (product(archive, run(day).manifest, "L4") for day in (15, 16, 25))
    np.testing.assert_array_equal(last.analysed_sst, first.analysed_sst)
    assert last.age.sel(PLACE) == 10
    assert "previous field is 9 days old" in last.comment
    assert flagged(last, "sea_ice", "mask")[-1].all()


@pytest.mark.parametrize(
    ("wrong_k", "scene"),
    [
        (4, Pass(lines=200)),
        (-4, Pass(lines=200)),
        (4, Pass(lines=200, channel_3_noise=16)),
        (4, Pass(datetime(1984, 4, 15, 22), "NOAA-6", lines=200, albedo=2.0)),
    ],
    ids=["too warm", "too cold", "too warm, blind to low cloud", "too warm, single channel"],
)
def test_a_confident_field_that_is_4_k_wrong_recovers_within_a_week(run, source, archive, wrong_k, scene):
    """Two days make the field sure of one sea; then the sea is 4 K away from it."""
    for day in range(9):
        shift = wrong_k * (day < 2) - wrong_k / 2
        start = scene.start + timedelta(days=day)
        replace(scene, start=start, t3=293.5 + shift, t4=293 + shift, t5=292 + shift).write(source / str(day))
    manifests = [run(15 + day).manifest for day in range(9)]
    box = {"lat": slice(-31, -29), "lon": slice(-132, -128)}
    before, after = (product(archive, manifests[day], "L4").analysed_sst.sel(box) for day in (1, 8))
    t4_k = 293 - wrong_k / 2
    true_k = {
        "NOAA-6": (t4_k - 31.55946) / (1 - 0.1177870),  # where type 130 agrees with its own first guess
        "NOAA-7": 3.6139 * t4_k - 2.5789 * (t4_k - 1) - 10.03 if scene.channel_3_noise else SEA_K - 1.017 * wrong_k / 2,
    }[scene.satellite]
    assert np.abs(before - true_k).min() > 3.9
    assert np.abs(after - true_k).max() < 0.5


def test_one_day_of_uniform_cloud_does_not_spoil_a_good_field(run, source, archive):
    Pass(lines=200).write(source / "clear")
    Pass(datetime(1984, 4, 16, 11), lines=200, t4=289.0, t5=288.0, channel_3_noise=16).write(source / "stratus")
    run(15)
    assert product(archive, run(16).manifest, "L4").analysed_sst.sel(PLACE) == pytest.approx(SEA_K, abs=0.1)


def test_an_orbit_across_midnight_is_split_without_a_seam(run, source, archive):
    cloud = 30.0 * (np.random.default_rng(0).random((40, 409)) < 0.02)
    scene = Pass(datetime(1984, 4, 15, 23, 59, 50), lon=0.0, lines=40, t3=291.5 - cloud, t4=291 - cloud, t5=290 - cloud)
    scene.write(source / "across")
    replace(scene, start=datetime(1984, 4, 17, 1)).write(source / "whole")
    first, second, whole = (product(archive, run(day).manifest, "L2P") for day in (15, 16, 17))
    assert (first.sizes["nj"], second.sizes["nj"]) == (20, 20)
    assert second.time == np.datetime64("1984-04-16")
    np.testing.assert_array_equal(
        np.vstack([flagged(first, "uniformity"), flagged(second, "uniformity")]), flagged(whole, "uniformity")
    )


def test_a_regional_field_is_the_same_code(run, source, archive):
    Pass(lat=25.0, lon=-70.0, start=datetime(1984, 4, 15, 7), lines=80).write(source / "orbit")
    grid = {"name": "ATL", "spacing_deg": 0.5, "south_deg": 5, "north_deg": 53, "west_deg": -100, "east_deg": -52}
    run(15, grid=grid)
    field = product(archive, run(16, grid=grid).manifest, "L4")
    assert field.analysed_sst.shape == (97, 97)
    assert field.analysed_sst.sel(lat=25.5, lon=-70.5) == pytest.approx(SEA_K, abs=0.15)


def test_s3_gives_the_same_archive_as_a_folder(run, source, archive, s3, tmp_path):
    data = Pass(lines=80).write(source / "orbit").read_bytes()
    open_store(s3).create("in/orbit", data)
    remote = {"source": f"{s3}/in", "archive": f"{s3}/out"}
    for day in (15, 16):
        here, there = run(day).manifest, run(day, **remote).manifest
    assert there.fingerprint == here.fingerprint
    in_bucket, in_folder = (open_store(url).list_keys() for url in (f"{s3}/out", str(archive)))
    assert {key for key in set(in_bucket) ^ set(in_folder) if not key.startswith("catalogue/")} == set()
    (tmp_path / "l4.nc").write_bytes(open_store(f"{s3}/out").read(there.field.key))
    assert opened(tmp_path / "l4.nc").equals(product(archive, here, "L4"))
    assert run(15, **remote).unchanged


def test_a_missing_source_is_a_failure_not_an_empty_day(run, archive, tmp_path):
    with pytest.raises(StoreError, match="nowhere"):
        run(source=tmp_path / "nowhere")
    assert not (archive / "days").exists()
