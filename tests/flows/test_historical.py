from datetime import date, datetime, timedelta

import numpy as np
import pytest

from config.errors import ArchiveError
from config.satellites import satellites
from config.settings import default_settings
from sst_io.archive import Archive
from sst_io.events import append_event
from sst_io.grids import read_climatology
from tasks.events import stale_days
from tasks.simulate import Simulation, simulate_days
from tests.support.conformance import findings
from tests.support.hirs import Sounding
from tests.support.level1b import Pass
from tests.support.products import opened, product
from tests.support.real import real


def test_a_simulated_range_changes_method_on_1981_11_17_by_itself(run, source, archive):
    first_day = date(1981, 11, 15)
    simulate_days(
        Simulation(satellites()["NOAA-7"]),
        read_climatology(None),
        source,
        first_day=first_day,
        days=4,
        orbits=1,
        lines=3000,
    )
    kinds = []
    for day in (first_day + timedelta(days=n) for n in range(4)):
        manifest = run(day, source=source / "level1b", recipe="historical").manifest
        swath, truth = product(archive, manifest, "L2P"), opened(source / f"truth/{day:%Y%m%d}-true-sst-SIMULATED.nc")
        kept = swath.stack(target=("nj", "ni"), create_index=False).dropna("target", subset=["sea_surface_temperature"])
        error_k = kept.sea_surface_temperature - truth.sst.sel(lat=kept.lat, lon=kept.lon, method="nearest")
        assert kept.sizes["target"] > 100
        assert np.median(np.abs(error_k[kept.satellite_zenith_angle < 25])) < 2
        kinds.append(
            (
                set(kept.observation_type.values) <= {151, 152},
                len(manifest.sounders),
                "1981-11-17-multichannel" in swath.events,
            )
        )
    assert kinds == [(False, 1, False)] * 2 + [(True, 0, True)] * 2


def test_a_day_of_1980_with_its_sounder_its_regions_and_its_log(run, source, archive):
    scene = Pass(datetime(1980, 6, 1, 9), "NOAA-6", lat=-20.0, lon=-135.0, lines=44)
    cloudy = Pass(datetime(1980, 6, 1, 15), "NOAA-6", lat=-45.0, lon=135.0, lines=22)
    for name, made in {"a": scene, "b": Sounding(scene), "c": cloudy, "d": Sounding(cloudy, {7: 280.0})}.items():
        made.write(source / name)
    Pass(datetime(1980, 6, 1, 12), "TIROS-N").write(source / "retired")
    manifest = run(date(1980, 6, 1), recipe="historical").manifest
    assert [entry.key for entry in manifest.sounders] == ["b", "d"]
    assert "TIROS-N is not operational" in manifest.rejected[0].reason
    regions = manifest.counts.by_region
    assert regions["30S-0 150W-120W"]["tested"] == 4 * 37
    assert "lapse_rate" not in regions["30S-0 150W-120W"]
    assert regions["60S-30S 120E-150E"]["lapse_rate"] > 60
    assert sum(region.get("accepted", 0) for region in regions.values()) == manifest.counts.retrievals > 80
    for output in manifest.outputs:
        dataset = opened(archive / output.key)
        assert dataset.event_log_version == manifest.event_log_version
        assert {"1980-01-29-noaa-6-attenuation", "1980-04-30-lapse-limit"} <= set(dataset.events.split())
        assert "tiros-n-coefficients" not in dataset.events
    assert findings(archive / manifest.outputs[0].key) == {}
    assert product(archive, manifest, "L4").lat.values[[0, -1]].tolist() == [-70, 70]
    with pytest.raises(ArchiveError, match="its recipe is historical"):
        run(date(1980, 6, 2))


def test_the_correction_comes_from_the_previous_field(run, source, archive):
    for day in (1, 2):
        scene = Pass(datetime(1980, 6, day, 9), "NOAA-6", lat=-20.0, lines=121)
        scene.write(source / f"avhrr-{day}"), Sounding(scene).write(source / f"hirs-{day}")
    field = product(archive, run(date(1980, 6, 1), recipe="historical").manifest, "L4").analysed_sst
    target = product(archive, run(date(1980, 6, 2), recipe="historical").manifest, "L2P").isel(nj=60, ni=204)
    field_k = float(field.interp(lat=target.lat, lon=target.lon))
    expected_k = 293 - 20.67618 + 0.06683129 * field_k + 0.1394463 * (field_k - 262)
    assert target.sea_surface_temperature == pytest.approx(expected_k, abs=0.015)


def test_the_real_tiros_n_lines_give_type_130(run, archive):
    manifest = run(date(1980, 1, 3), source=real("level1"), recipe="historical").manifest
    swath = product(archive, manifest, "L2P")
    assert set(np.unique(swath.observation_type)) == {0, 130}
    assert float(swath.sea_surface_temperature.median()) == pytest.approx(277, abs=1.5)


def night(**limits):
    return {"kind": "threshold", "changes": {"operation": {"multichannel": {"night": limits}}}}


def test_an_event_makes_stale_exactly_the_days_that_it_can_change(run, source, archive):
    for day in (15, 16, 18):
        Pass(datetime(1984, 4, day, 11)).write(source / str(day))
    settings, stored = default_settings(recipe="historical"), Archive(str(archive))
    for day in (15, 16, 17, 18):
        run(day, recipe="historical")

    def add(name, effective, **fields):
        event = {"id": name, "effective": f"1984-04-{effective}", "title": "t", "source": "s", "author": "a", **fields}
        changed, following = stale_days(stored, append_event(stored, event, name, settings)[1])
        return [day.day for day in changed], [day.day for day in following]

    harmless = [
        add("note", "01", kind="note"),
        add("other-satellite", "01", satellite="NOAA-9", **night(stratus_k=0.1)),
        add("same-value", "15T11:00:05", **night(stratus_k=0.7)),
        add("other-method", "01", kind="threshold", changes={"operation": {"sounder": {"least_lapse_k": 1}}}),
        add("other-recipe", "01", kind="threshold", changes={"screening": {"t4_range_k": 0.5}}),
        add("between-orbits", "16T12:00", until="1984-04-18T10:00", kind="purge"),
        add("later", "19", **night(stratus_k=0.1)),
    ]
    assert harmless == [([], [])] * 7
    assert all(run(day, recipe="historical").unchanged for day in (15, 18))

    assert add("mid-orbit", "16T11:00:06", until="1984-04-17", **night(zenith_deg=20)) == ([16], [17, 18])
    results = [run(day, recipe="historical") for day in (15, 16, 17, 18)]
    assert [result.unchanged for result in results] == [True, False, False, False]
    before, after = (opened(archive / output.key) for output in results[1].manifest.outputs[:2])
    assert ("mid-orbit" in before.events, "mid-orbit" in after.events, after.event_log_version[-2:]) == (
        False,
        True,
        "+8",
    )
    assert after.sea_surface_temperature.count() < before.sea_surface_temperature.count() / 2

    assert add("purge", "18", until="1984-04-19", kind="purge") == ([18], [])
    assert "purge in the event log" in product(archive, run(18, recipe="historical").manifest, "L4").comment
    assert add("unpurge", "18", kind="purge", supersedes="purge") == ([18], [])


def test_an_archives_events_govern_the_modern_recipe_too(run, source, archive):
    Pass().write(source / "orbit")
    event = {"id": "set", "effective": "1984-01-01", "kind": "coefficients", "title": "t", "source": "s", "author": "a"}
    append_event(
        Archive(str(archive)), event | {"changes": {"coefficients": "walton-1988-mcsst"}}, "set", default_settings()
    )
    swath = product(archive, run().manifest, "L2P")
    assert (swath.events, swath.sea_surface_temperature[12, 204]) == (
        "set",
        pytest.approx(293 + 0.943 * 1.5 + 0.61, abs=0.01),
    )
    assert product(archive, run(coefficients="noaa-7").manifest, "L2P").events == "none"
