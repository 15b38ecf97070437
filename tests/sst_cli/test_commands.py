import json
import os

import numpy as np
import pytest
import xarray as xr
from matplotlib.image import imread

from tests.support.command import sstflow
from tests.support.level1b import NADIR, Pass
from tests.support.products import opened

RUN = ("run", "--source", "in", "--archive", "out", "--date", "1984-04-15")


@pytest.fixture(autouse=True)
def orbit(tmp_path):
    return Pass().write(tmp_path / "in" / "orbit")


def test_run_prints_a_summary_and_then_finds_nothing_to_do(prefect, tmp_path):
    (tmp_path / "in" / "\x1b[31m[bold]odd{name}").write_text("junk")
    done = sstflow(*RUN, cwd=tmp_path)
    for text in ("1 used, 1 left out", r"\x1b[31m[bold]odd{name}: not Level 1b", "retrievals", "rejections", "out/l4"):
        assert text in done.stdout
    assert "calibrating and screening: 1 of 1" in done.stderr
    again = json.loads(sstflow(*RUN, "--json", cwd=tmp_path).stdout)
    assert again["unchanged"]
    assert [(tmp_path / path).is_file() for path in again["products"]] == [True] * 3


def test_a_file_name_that_is_not_utf_8_does_not_stop_the_day(prefect, tmp_path):
    name = os.fsdecode(b"in/orbite \xe9t\xe9")
    Pass(satellite="NOAA-6").write(tmp_path / name)
    assert r"orbite \xe9t\xe9: its name is not valid UTF-8" in sstflow(*RUN, cwd=tmp_path).stdout
    assert "wrote" in sstflow("retrieve", name, "-o", "l2p", cwd=tmp_path).stdout


def test_a_failure_inside_the_flow_is_one_line(prefect, tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / "l2p").write_text("in the way")
    done = sstflow(*RUN, cwd=tmp_path, expect=1)
    assert done.stderr.splitlines()[-1].startswith(f"error: {tmp_path}/out/l2p/")
    assert done.stdout == ""


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        (("run", "--source", "in", "--date", "1984-04-15"), 2, "no archive"),
        ((*RUN[:-1], "15/04/1984"), 2, "--date"),
        ((*RUN, "--coefficients", "nonsense"), 2, "neither a file nor one of"),
        ((*RUN, "--climatology", "in/orbit"), 1, "in/orbit: not a netCDF file"),
        (("run", "--source", "nowhere", *RUN[3:]), 1, "nowhere: no such file or folder"),
        (("simulate", "-o", "out", "--satellite", "NOAA-7", "--date", "1979-01-01"), 2, "launched on 1981-06-23"),
    ],
)
def test_a_mistake_is_told_before_anything_is_written(tmp_path, arguments, code, message):
    assert message in sstflow(*arguments, cwd=tmp_path, expect=code).stderr
    assert not (tmp_path / "out").exists()


def test_retrieve_goes_on_past_a_bad_file_and_never_imports_prefect(tmp_path):
    environment = {**os.environ, "PYTHONPROFILEIMPORTTIME": "1"}
    done = sstflow("retrieve", "absent", "in/orbit", "-o", "l2p", "--json", cwd=tmp_path, expect=1, env=environment)
    result = json.loads(done.stdout)
    assert result["rejected"] == [{"input": "absent", "reason": "no such file"}]
    assert result["files"][0]["retrievals"] == opened(tmp_path / result["files"][0]["output"]).dt_analysis.count()
    assert "numpy" in done.stderr
    assert "prefect" not in done.stderr


def test_retrieve_takes_a_first_guess_and_a_users_coefficients(tmp_path):
    guess = xr.Dataset({"sst": (("lat", "lon"), np.full((2, 2), 21.0))}, {"lat": [-40, -20], "lon": [200, 260]})
    guess.to_netcdf(tmp_path / "guess.nc")
    equation = "split_window_night: {terms: {t4: 1, split: 2}, constant: 0.25, result: kelvin, source: mine}"
    (tmp_path / "mine.yaml").write_text(equation)
    sstflow(
        "retrieve", "in/orbit", "-o", "l2p", "--first-guess", "guess.nc", "--coefficients", "mine.yaml", cwd=tmp_path
    )
    pixel = opened(*(tmp_path / "l2p").iterdir()).isel(nj=12, ni=NADIR)
    assert pixel.sea_surface_temperature == pytest.approx(295.25, abs=0.011)
    assert pixel.dt_analysis == pytest.approx(1.1, abs=0.051)


def test_calibrate_writes_temperatures_and_angles(tmp_path):
    sstflow("calibrate", "in/orbit", "-o", "l1c", cwd=tmp_path)
    pixel = xr.load_dataset(*(tmp_path / "l1c").iterdir()).isel(nj=12, ni=NADIR)
    found = [pixel[f"brightness_temperature_channel_{n}"] for n in (3, 4, 5)] + [pixel.satellite_zenith_angle]
    np.testing.assert_allclose([*found, pixel.lat, pixel.lon], [293.5, 293, 292, 0, -30, -130], atol=0.011)
    assert pixel.time == np.datetime64("1984-04-15T11:00:06")


def test_simulate_writes_orbits_and_their_truth(tmp_path):
    done = sstflow("simulate", "-o", "sim", "--days", 2, "--orbits", 2, "--lines", 20, "--json", cwd=tmp_path)
    sizes = [(tmp_path / path).stat().st_size for path in json.loads(done.stdout)["files"]]
    assert sizes == [22 * 3220, 3 * 4256] * 4
    assert len(list((tmp_path / "sim" / "truth").iterdir())) == 2


def test_demo_prints_the_error_of_its_field_and_draws_it(prefect, tmp_path):
    environment = {**os.environ, "SSTFLOW_ARCHIVE": "precious"}
    done = sstflow("demo", "--days", 1, "--orbits", 2, "--json", cwd=tmp_path, env=environment)
    result = json.loads(done.stdout)
    field, truth = opened(tmp_path / result["days"][0]["products"][-1]), opened(*(tmp_path / "demo/truth").iterdir())
    error_k = (field.analysed_sst - truth.sst.interp(lat=field.lat, lon=field.lon)).where(field["count"] > 0)
    rms_k = float((error_k**2).weighted(np.cos(np.radians(field.lat))).mean() ** 0.5)
    assert result["rms_k"] == pytest.approx(rms_k, abs=0.03)
    assert rms_k < 1.2
    assert all("SIMULATED" in path for path in result["days"][0]["products"])
    assert imread(tmp_path / result["picture"]).std() > 0.1
    assert "SIMULATED data</b>" in (tmp_path / result["page"]).read_text()
    assert not (tmp_path / "precious").exists()
