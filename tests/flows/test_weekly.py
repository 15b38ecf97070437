"""Matchups and refits, from bytes. 16 April 1984 is a Monday."""

import json
import shutil
from datetime import date

import numpy as np
import pandas as pd
import pytest

from config.settings import default_settings
from flows.reprocess import run_range
from sst_io.archive import Archive
from sst_io.events import read_log
from tests.support.buoyed import TRUE_K, scene, write_buoys
from tests.support.command import sstflow
from tests.support.level1b import Pass
from tests.support.products import product, retrieved


@pytest.fixture
def insitu(tmp_path):
    (tmp_path / "insitu").mkdir()
    return tmp_path / "insitu"


@pytest.fixture
def days(source, insitu):
    def write(*numbers, **changes):
        for day in numbers:
            scene(day).write(source / str(day))
            write_buoys(insitu, day, **changes)

    return write


def bias_k(archive, result):
    return float(np.nanmedian(product(archive, result.manifest, "L2P").sea_surface_temperature - TRUE_K))


def test_a_refit_corrects_the_bias_fills_the_sses_and_can_be_rolled_back(run, days, insitu, source, archive):
    days(15, 16, 17)
    sunday = run(15, insitu=insitu)
    assert (sunday.buoys.compared, sunday.buoys.bias_k) == (100, pytest.approx(-1, abs=0.05))
    assert sunday.buoys.scatter_k == pytest.approx(0.1, abs=0.03)
    monday = run(16, insitu=insitu)
    assert bias_k(archive, monday) == pytest.approx(0, abs=0.05)
    assert monday.manifest.events == ("refit-1984-04-16-noaa-7",)
    swath = product(archive, monday.manifest, "L2P")
    assert swath.sses_standard_deviation.where(swath.quality_level == 5).max() == pytest.approx(0.1, abs=0.04)
    assert run(15, insitu=insitu).unchanged
    assert run(16, insitu=insitu).unchanged

    def coefficients(*arguments):
        return json.loads(sstflow("coefficients", *arguments, "--archive", archive, "--json", cwd=source).stdout)

    (use,) = coefficients("list")["uses"]
    assert coefficients("show", use["set"])["fit"]["last_day"] == "1984-04-15"
    compared = coefficients("compare", "noaa-7", use["set"], "--from", "1984-04-16")
    assert compared["statistics"]["triple_window"]["noaa-7"]["bias_k"] == pytest.approx(-1, abs=0.05)
    assert compared["not_independent"] == []
    early = sstflow(
        "coefficients", "pin", use["set"], "--from", "1984-04-15", "--archive", archive, cwd=source, expect=2
    )
    assert "only earlier data" in early.stderr
    assert coefficients("pin", "noaa-7", "--satellite", "NOAA-7")["stale_days"] == []
    assert bias_k(archive, run(17, insitu=insitu)) == pytest.approx(-1, abs=0.05)
    assert "it is pinned" in run(23, insitu=insitu).refits[0].summary


def test_a_range_gives_the_values_of_days_run_one_by_one_as_reports_come(run, days, insitu, source, archive, tmp_path):
    for day in (14, 15, 16, 17):
        days(day)
        last = run(day, insitu=insitu)
    settings = default_settings(source=source, insitu=insitu, archive=tmp_path / "range", calibration="file")
    ranged = run_range(date(1984, 4, 14), date(1984, 4, 17), settings)
    again = Archive(str(tmp_path / "range")).current(date(1984, 4, 17))
    assert (ranged.made, again.fingerprint) == (4, last.manifest.fingerprint)
    assert product(tmp_path / "range", again, "L4").equals(product(archive, last.manifest, "L4"))


def test_late_reports_are_picked_up_without_new_products(run, days, insitu, archive):
    days(15, 16, late_hours=9)
    assert run(15, insitu=insitu).buoys.matchups == 0
    write_buoys(insitu, 15)
    assert run(16, insitu=insitu).refits[0].adopted
    assert Archive(str(archive)).current(date(1984, 4, 15)).version == 1


@pytest.mark.parametrize("reports", [{"noise_k": 3}, {"count": 0}], ids=["garbage", "none"])
def test_a_week_of_garbage_or_of_no_reports_leaves_the_coefficients(run, days, insitu, archive, reports):
    days(15, 16, **reports)
    run(15, insitu=insitu)
    assert bias_k(archive, run(16, insitu=insitu)) == pytest.approx(-1, abs=0.05)
    (event,) = read_log(Archive(str(archive))).own
    assert (event.kind, event.title[:12]) == ("note", "noaa-7 stays")


def test_matchups_survive_coefficients_so_wrong_that_no_sst_does(run, days, insitu, source, tmp_path):
    days(15)
    (tmp_path / "wild.yaml").write_text("triple_window: {terms: {t4: 1, triple: 1}, constant: -15, result: kelvin}")
    result = run(15, insitu=insitu, coefficients=str(tmp_path / "wild.yaml"))
    assert (result.manifest.counts.retrievals, result.buoys.matchups) == (0, 100)
    assert "no refit" in result.buoys.warnings[0]
    shutil.rmtree(source)
    sstflow("coefficients", "fit", result.buoys.table, "-o", "mine.yaml", cwd=tmp_path)
    swath = retrieved(scene(16).write(source / "16"), coefficients=str(tmp_path / "mine.yaml"), calibration="file")
    assert np.nanmedian(swath.sea_surface_temperature - TRUE_K) == pytest.approx(0, abs=0.05)


def test_the_summary_warns_when_buoys_drop(run, days, insitu):
    days(13, 14)
    days(15, count=40)
    assert run(14, insitu=insitu).buoys.warnings == []
    assert run(15, insitu=insitu).buoys.warnings == ["the number of buoys has dropped to 40, from about 100"]


def test_waltons_array_is_the_warmest_uniform_one_near_the_buoy(run, source, insitu):
    t4_k = np.full((40, 409), 293.0)
    t4_k[22:27, 204:209] = 293.4
    t4_k[24, 206] = 293.53
    night = Pass(lines=40, t3=t4_k + 0.5, t4=t4_k, t5=t4_k - 1)
    night.write(source / "orbit")
    lat, lon = (values[20, 204] for values in night.positions())
    (insitu / "b").write_text(f"time,lat,lon,sst\n1984-04-15T12:00,{lat},{lon},21\n1984-04-15T12:00,-40,{lon},17\n")
    nearest, warmest = (
        pd.read_csv(run(15, insitu=insitu, matchups={"method": method}).buoys.table).squeeze()
        for method in ("nearest", "warmest_3x3")
    )
    assert (nearest.t4_k, nearest.insitu_sst_c, nearest.lat_deg) == pytest.approx((293, 21, lat), abs=0.02)
    assert warmest.t4_k == pytest.approx(293.42, abs=0.06)
