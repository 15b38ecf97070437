"""From made bytes to soundings, by the commands and by the weekly flow."""

import json
import logging
import shutil
from datetime import date, timedelta
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from typer.testing import CliRunner

from config.errors import SettingsError
from config.settings import default_settings
from sst_cli.app import app
from sst_io.archive import Archive
from tests.support.level1b import Pass
from tests.support.soundings import (
    DAY,
    HIRS_K,
    LAYER_COLUMNS,
    MSU_K,
    ascent,
    hours,
    made_collocations,
    tovs_pass,
    write_fortnight,
    write_pass,
)

FILES = ("--source", "tovs", "--sst", "climatology")


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL", "CRITICAL")
    # A command changes these for good, and other tests listen to the log.
    log = logging.getLogger("sstflow")
    monkeypatch.setattr(log, "propagate", log.propagate)
    monkeypatch.setattr(log, "level", log.level)


def soundings(*arguments, expect=0):
    done = CliRunner().invoke(app, ["soundings", *map(str, arguments)], catch_exceptions=False)
    assert done.exit_code == expect, done.output
    return json.loads(done.stdout) if "--json" in arguments else done.output


def sloping(lat, lon):
    return np.add(MSU_K, 0.5 * (lat - 45))


def test_collocate(tmp_path):
    tovs = tmp_path / "tovs"
    write_pass(tovs, tovs_pass(hours(3) - timedelta(seconds=128)), sloping)
    shutil.copy(next(tovs.glob("msu*")), tovs / "msu again")
    write_pass(tovs, tovs_pass(hours(6)), lambda lat, lon: (239, 250, 227, 217))  # rain
    write_pass(tovs, tovs_pass(hours(9), lon=-100), lambda lat, lon: (260, 250, 227, 217), window_k=270)
    write_pass(tovs, tovs_pass(hours(10), lon=-138))  # the ship is off its western edge
    write_pass(tovs, tovs_pass(hours(24) - timedelta(seconds=100)), window_k=283)  # clear, over midnight
    write_pass(tovs, tovs_pass(hours(40)))  # after the last ascent
    Pass(DAY, "TIROS-N").write(tovs / "avhrr")
    (tovs / "notes.txt").write_text("no orbit")
    stations = {"ZZV0000PAPA": (45, -150), "=SM00072662": (44, -101)}
    text = [ascent(name, hours(h), *at, 250.05 + h / 3) for name, at in stations.items() for h in (0, 12, 24, 36)]
    (tmp_path / "igra.txt").write_text("".join(text))

    told = soundings("collocate", *FILES, "--radiosondes", "igra.txt", "--json")
    assert told["lost"] == {"rain": 1, "a quadrant is empty": 1, "no usable radiosonde before and after": 1}
    assert list(told["left_out"]) == [str(tovs / "notes.txt")]
    table = pd.read_csv("collocations.csv")
    assert table.station.tolist() == ["ZZV0000PAPA", "'=SM00072662", "ZZV0000PAPA"]
    assert (table.site.tolist(), table.clearness.tolist()) == (["ship", "continent", "ship"], [100, 300, 300])
    ship = table.iloc[0]
    assert ship.time == "1979-12-01T03:00:00Z" and 281 < ship.sst_k < 286 and np.isnan(table.sst_k[1])
    assert [ship[f"msu{n}_k"] for n in (1, 2, 3, 4)] == pytest.approx(MSU_K, abs=0.1)
    assert [ship[f"hirs{n}_k"] for n in HIRS_K] == pytest.approx(list(HIRS_K.values()), abs=0.05)
    assert ship[LAYER_COLUMNS].tolist() == pytest.approx([251.05] * 7, abs=0.01)
    assert "too few collocations (3," in soundings("fit", "collocations.csv", expect=1)


def test_fit_and_retrieve(tmp_path):
    frame = made_collocations(rows=900)
    frame.loc[0, "msu2_k"] = -999
    frame.to_csv("made.csv", index=False)
    said = soundings("fit", "made.csv", "made.csv")
    for words in ("SIMULATED", "cloudy, continental base", "899 repeated", "1 with a missing or impossible predictor"):
        assert words in said

    def scene(lat, lon):  # 3 K warmer than the made winter, darker towards the limb as there, with rain in the north
        central = np.arcsin(np.cos(np.radians(lat)) * abs(np.sin(np.radians(lon + 150))))
        zenith = central + np.arctan2(np.sin(central), 7221 / 6371 - np.cos(central))
        return 245 if lat > 50 else 222, 253 + 20 * np.log(np.cos(zenith)), 227, 217

    write_pass(tmp_path / "tovs", tovs_pass(hours(3)), scene)
    write_pass(tmp_path / "tovs", tovs_pass(hours(9), lon=-100))
    (day,) = soundings("retrieve", *FILES, "--coefficients", "soundings.json", "-o", "out", "--json")["days"]
    table = pd.read_csv(day["output"])
    assert day["lost"]["rain or ice"] >= 18 and day["lost"]["land"] > 80 and day["simulated"]
    assert len(table) == day["soundings"] > 70 and table.lat.max() <= 50 and table.within_base.all()
    np.testing.assert_allclose(table.tv_700_500_k, 260, atol=0.6)
    np.testing.assert_allclose(table.tv_1000_850_k, 280 + 0.7 * (table.sst_k - 283), atol=0.8)
    np.testing.assert_allclose(table.height_500_m - table.height_700_m, 9.849 * table.tv_700_500_k, atol=0.3)


def test_the_sst_is_the_archives_field_while_that_is_fresh(tmp_path, monkeypatch):
    axes = {"lat_deg": np.array([30.0, 60]), "lon_deg": np.array([-170.0, -130])}
    field = SimpleNamespace(**axes, sst_k=np.array([[290.0, 290], [280, 280]]))
    Archive("archive").adopt("modern", {})
    monkeypatch.setattr(Archive, "before", lambda *_: SimpleNamespace(date=date(1979, 11, 28), simulated=True))
    monkeypatch.setattr(Archive, "read_field", lambda *_: field)
    for hour in (3, 27):
        write_pass(tmp_path / "tovs", tovs_pass(hours(hour)))
    (tmp_path / "igra").write_text("".join(ascent("ZZV0000PAPA", hours(h), 45, -150, 250) for h in (0, 12, 24, 36)))
    told = soundings("collocate", "--source", "tovs", "--archive", "archive", "--radiosondes", "igra", "--json")
    assert told["simulated"] and pd.read_csv("collocations.csv").sst_k.tolist() == [285]
    assert told["notes"] == [
        "1979-12-01: the SST is that of 1979-11-28",
        "1979-12-02: passed over, as the archive has no SST field for it",
    ]


def test_wrong_input_is_named(tmp_path):
    write_pass(tmp_path / "tovs", tovs_pass(hours(3)))
    made_collocations(rows=9).drop(columns="hirs17_k").to_csv("short.csv", index=False)
    for arguments, code, words in [
        (("fit", "short.csv"), 1, "short.csv: it lacks the columns hirs17_k"),
        (("collocate", "--source", "tovs"), 2, "no SST: give --archive"),
        (("collocate", *FILES), 2, "no radiosondes"),
        (("collocate", *FILES, "--radiosondes", "short.csv"), 1, "short.csv: not IGRA 2"),
        (("collocate", *FILES, "--from", "1980-01-01"), 1, "tovs: it has no MSU or HIRS"),
        (("retrieve", *FILES, "-o", "out", "--coefficients", "short.csv"), 1, "short.csv: not a file from"),
    ]:
        assert words in soundings(*arguments, expect=code)


def test_the_weekly_flow_is_served_only_with_radiosondes():
    from flows.serve import offered_deployments
    from flows.soundings import weekly

    off, on = (offered_deployments(default_settings(soundings={"radiosondes": url})) for url in (None, "igra"))
    assert set(on) - set(off) == {"weekly-soundings"} and on["weekly-soundings"][1][0].cron == "0 6 * * 1"
    with pytest.raises(SettingsError, match="are off"):
        weekly(date(1979, 12, 3), default_settings())


def test_a_week_is_archived_once_and_serves_the_next(tmp_path, monkeypatch):
    from flows import soundings as flow

    air_k, shown = write_fortnight(tmp_path), []
    monkeypatch.setattr(flow, "create_markdown_artifact", lambda text, *_: shown.append(text))
    own = {"radiosondes": "igra.txt", "sst": "climatology", "fit": {"period_days": 7, "least_collocations": 20}}
    settings = default_settings(source="tovs", archive="archive", soundings=own)
    for monday in (10, 17, 17):
        flow.weekly(date(1979, 12, monday), settings)
    next((tmp_path / "tovs").glob("msu.1205*")).unlink()
    flow.weekly(date(1979, 12, 17), settings)
    assert "No fit is made" in shown[0] and "cloudy, maritime base" in shown[1] and "archived ones stay" in shown[3]
    root = tmp_path / "archive" / "soundings"
    assert sorted(str(path.relative_to(root)) for path in root.rglob("v*")) == [
        "collocations/1979-12-03/v0001.csv",
        "collocations/1979-12-10/v0001.csv",
        "fits/1979-12-17/v0001.json",
    ]
    write_pass(tmp_path / "tovs", tovs_pass(hours(387)), lambda *_: (222, air_k(387), 227, 217))
    (day,) = soundings("retrieve", *FILES, "--archive", "archive", "--from", "1979-12-17", "-o", "out", "--json")[
        "days"
    ]
    np.testing.assert_allclose(pd.read_csv(day["output"])[LAYER_COLUMNS], air_k(387), atol=0.3)


def test_verify_and_prune_look_after_the_weeks_on_s3(tmp_path, monkeypatch, s3):
    from flows import soundings as flow

    def asked(*arguments, expect=0):
        done = CliRunner().invoke(app, [*arguments, "--archive", s3, "--json"], catch_exceptions=False)
        assert done.exit_code == expect, done.output
        return json.loads(done.stdout)

    write_fortnight(tmp_path)
    monkeypatch.setattr(flow, "create_markdown_artifact", lambda *_: None)
    own = {"radiosondes": "igra.txt", "sst": "climatology", "fit": {"period_days": 7, "least_collocations": 20}}
    settings, store = default_settings(source="tovs", archive=s3, soundings=own), Archive(s3).store
    late = next((tmp_path / "tovs").glob("msu.1212*")).rename(tmp_path / "late")
    flow.weekly(date(1979, 12, 17), settings)
    late.rename(tmp_path / "tovs" / "late")
    flow.weekly(date(1979, 12, 17), settings)
    assert asked("verify")["clean"]
    assert [file["key"] for file in asked("prune", "--yes")["files"]] == ["soundings/collocations/1979-12-10/v0001.csv"]
    first_week, _, _, fit = store.list_keys("soundings")
    for key in (first_week, fit):
        store.replace(key, store.read(key)[:-20])
    table_damage, fit_damage = (each["problem"] for each in asked("verify", expect=1)["damage"])
    assert f"{first_week}: it is cut short" in table_damage and "1979-12-17/v0002.json: not a file" in fit_damage
    assert asked("verify", "--from", "1979-12-10", "--to", "1979-12-16")["clean"]
