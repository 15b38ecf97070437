import json
from datetime import datetime

import xarray as xr

from tests.support.command import sstflow
from tests.support.hirs import Sounding
from tests.support.level1b import Pass

PURGE = """
id: bad-hour
effective: 1984-04-15T10:30:00Z
until: 1984-04-15 12:00:00
kind: purge
title: "\\e[31m[red]Bad gain"
source: the shift log
"""


def events(*arguments, cwd, **more):
    return sstflow("events", *arguments, cwd=cwd, **more)


def test_list_show_at_and_diff(tmp_path):
    listed = json.loads(events("list", "--kind", "purge", "--to", "1981-09-28", "--json", cwd=tmp_path).stdout)
    assert [event["id"] for event in listed["events"]] == ["1981-08-24-purge", "1981-09-17-purge", "1981-09-28-purge"]
    assert "-0.19640E-02" in events("show", "1980-01-25-noaa-6-coefficients", cwd=tmp_path).stdout
    assert "try 1981-09-17-purge" in events("show", "1981-09-17", cwd=tmp_path, expect=2).stderr
    assert "No SST: purge" in events("at", "1981-09-17T12:00", cwd=tmp_path).stdout
    state = json.loads(events("at", "1982-10-01", "--json", cwd=tmp_path).stdout)
    assert state["settings"]["operation.equations.day_split"]["event"] == "1982-02-23-linear-day"
    assert "1982-09-14-analysis-parameters" in state["not_replayed"]
    assert not {"1978-12-04-avhrr-hirs", "1980-12-31-wrong-date", "1981-08-24-purge"} & set(state["not_replayed"])
    changed = json.loads(events("diff", "1980-04-28", "1980-05-01", "--json", cwd=tmp_path).stdout)["settings"]
    assert {key: (sides["from"]["value"], sides["to"]["value"]) for key, sides in changed.items()} == {
        "operation.space_variance_counts2": (1, 2),
        "operation.sounder.least_lapse_k": (17, 15),
    }


def test_add_says_what_is_stale_and_who_said_so(prefect, tmp_path):
    Pass().write(tmp_path / "in" / "orbit")
    sstflow("run", "--source", "in", "--archive", "out", "--date", "1984-04-15", cwd=tmp_path)
    (tmp_path / "purge.yaml").write_text(PURGE)
    add = ("add", "purge.yaml", "--archive", "out", "--author", "night shift")
    assert "run 1984-04-15 to 1984-04-15 again" in events(*add, cwd=tmp_path).stdout
    assert "purge.yaml: id: bad-hour is taken" in events(*add, cwd=tmp_path, expect=2).stderr
    assert "author: night shift" in events("show", "bad-hour", "--archive", "out", cwd=tmp_path).stdout
    assert r"\x1b[31m[red]Bad gain" in events("list", "--archive", "out", cwd=tmp_path).stdout
    assert "bad-hour" not in events("list", "--archive", "out", "--as-of", "2000-01-01", cwd=tmp_path).stdout
    flags = ("add", "--archive", "out", "--effective", "1984-04-16", "--title", "Tighter")
    assert "no day" in events(*flags, "--kind", "threshold", "--set", "screening.t4_range_k=0.8", cwd=tmp_path).stdout
    assert "screening.t4_range_k = 0.8" in events("at", "1984-04-16", "--archive", "out", cwd=tmp_path).stdout
    assert "kind: Field required" in events(*flags, cwd=tmp_path, expect=2).stderr
    assert "no archive here" in events("list", "--archive", "typo", cwd=tmp_path, expect=1).stderr


def test_retrieve_and_calibrate_take_hirs(tmp_path):
    scene = Pass(datetime(1980, 6, 1, 9), "NOAA-6", lat=-20.0)
    scene.write(tmp_path / "orbit"), Sounding(scene).write(tmp_path / "sounder")
    for files in (("orbit", "--hirs", "sounder"), ("orbit", "sounder")):
        done = sstflow("retrieve", *files, "-o", "l2p", "--recipe", "historical", "--json", cwd=tmp_path)
        assert json.loads(done.stdout)["files"][0]["retrievals"] > 40
    assert "gives no SST by itself" in sstflow("retrieve", "sounder", "-o", "l2p", cwd=tmp_path, expect=1).stderr
    sstflow("calibrate", "sounder", "-o", "l1c", cwd=tmp_path)
    assert abs(xr.load_dataset(*(tmp_path / "l1c").iterdir()).brightness_temperature_channel_8 - 292).max() < 0.01


def test_a_file_across_a_change_gives_one_product_for_each_side(tmp_path):
    Pass(datetime(1981, 11, 16, 23, 59, 49), lon=0.0, lines=44).write(tmp_path / "orbit")
    done = sstflow("retrieve", "orbit", "-o", "l2p", "--recipe", "historical", "--json", cwd=tmp_path)
    assert [(file["lines"], file["retrievals"] > 0) for file in json.loads(done.stdout)["files"]] == [
        (22, False),
        (22, True),
    ]
