"""`validate` on made data sets, on real files, and on an archive."""

import json
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from config.errors import InputError
from config.settings import default_settings
from flows.daily import run_day
from sst_io.fields import open_fields
from tasks.report import archive_mean, month_files, month_of, study
from tests.support.buoyed import scene, write_buoys
from tests.support.command import asked, sstflow
from tests.support.real import real

CLIMATOLOGY = "climatology/sst.ltm.1971-2000.nc"
VIIRS = "ghrsst/SS_VIIRS_NPP-NAVO-L2P-v3.0.nc"
L4 = "ghrsst/20050101120000-NCEI-L4_GHRSST-SSTblend-AVHRR_OI-GLOB-v02.0-fv02.0.nc"
LAT, LON = np.arange(-59.0, 60, 2), np.arange(181.0, 270, 2)


def studied(month, climatology=None, level="L2P", archive=None, insitu=None, **datasets):
    named = {"datasets": {name: str(path) for name, path in datasets.items()}}
    settings = default_settings(climatology=climatology, archive=archive, insitu=insitu, validation=named)
    return study(*month_of(date.fromisoformat(f"{month}-01")), level, settings)


def flat_climatology(path):
    """20 C in March, and 3 K more each month."""
    months = 20 + 3 * (np.arange(12) - 2.0).clip(-2, 3)
    xr.DataArray(
        months[:, None, None] + np.zeros((2, 2)), {"month": range(12), "lat": [-90, 90], "lon": [0, 180]}, name="sst"
    ).to_netcdf(path)
    return path


def grid(values, time, name="sst"):
    return xr.Dataset(
        {name: (("time", "lat", "lon"), np.array(values))}, {"time": pd.to_datetime(time), "lat": LAT, "lon": LON}
    )


def test_three_made_data_sets_get_their_errors_back_and_names_stay_text(tmp_path):
    rng, (lat, lon) = np.random.default_rng(3), np.meshgrid(LAT, LON, indexing="ij")
    truth_c = 20 + np.sin(lat / 7) * np.cos(lon / 9)
    fine, middling, coarse = (truth_c + rng.normal(0, error_k, lat.shape) for error_k in (0.3, 0.6, 1.0))
    grid([fine + 9, fine], ["1982-02-15", "1982-03-15"]).to_netcdf(tmp_path / "monthly.nc")
    grid([middling + 273.15], ["1982-03-16T12:00"], "analysed_sst").transpose("time", "lon", "lat").to_netcdf(
        tmp_path / "l4.nc"
    )
    pd.DataFrame({"time": "1982-03-16T12:00", "lat": lat.ravel(), "lon": lon.ravel(), "sst": coarse.ravel()}).to_csv(
        tmp_path / "points.csv"
    )
    names = {"fine": "monthly.nc", "@<b>middling</b>": "l4.nc", "coarse": "points.csv"}
    flags = [f"--dataset={name}={path}" for name, path in names.items()]
    result = asked(
        "validate",
        "--month",
        "1982-03",
        *flags,
        "--climatology",
        flat_climatology(tmp_path / "c.nc"),
        "-o",
        "out",
        cwd=tmp_path,
    )
    assert result["error_partition"] == pytest.approx(dict(zip(names, (0.3, 0.6, 1.0), strict=True)), abs=0.05)
    assert result["climatology_error_k"] == pytest.approx(0.5, abs=0.05)

    page, pairs = (tmp_path / "out/report.html").read_text(), pd.read_csv(tmp_path / "out/pairs.csv")
    assert ("<b>middling" in page, "&lt;b&gt;middling" in page, "SIMULATED" in page) == (False, True, False)
    row = pairs.query("region == 'global' and first == 'fine' and second != 'climatology'").squeeze()
    assert (row.second, row.sd_k) == (
        "'@<b>middling</b>",
        pytest.approx((middling - fine)[np.abs(lat) <= 55].std(), abs=1e-3),
    )
    cells = xr.load_dataset(tmp_path / "out/cells.nc").sel(dataset=b"fine", lat=LAT, lon=LON - 360)
    np.testing.assert_allclose(cells.anomaly, fine - 20, atol=1e-4)
    assert json.loads((tmp_path / "out/validation.json").read_text())["pairs"] == result["pairs"]


def test_the_climatology_is_interpolated_in_time_but_not_for_a_monthly_mean(tmp_path):
    (tmp_path / "daily").mkdir()
    for day in ("1982-03-01T12:00", "1982-03-02T12:00", "1982-04-01T12:00"):
        grid([np.full((60, 45), 20.0)], [day]).to_netcdf(tmp_path / "daily" / day[:10])
    (tmp_path / "daily" / "cut").write_bytes((tmp_path / "daily" / day[:10]).read_bytes()[:500])
    found = studied(
        "1982-03", flat_climatology(tmp_path / "c.nc"), daily=tmp_path / "daily", lone=tmp_path / "daily/1982-03-01"
    )
    # Mid-February to mid-March is 29.5 days, and the two days are 15 and 14 days before its end.
    assert [each.mean_k for each in found.validation.datasets.values()] == pytest.approx([3 * 14.5 / 29.5, 0], abs=1e-3)
    assert "damaged" in found.validation.datasets["daily"].rejected[0].reason
    with pytest.raises(InputError, match="no usable observation from 1990-01-01"):
        studied("1990-01", daily=tmp_path / "daily")


@pytest.mark.parametrize(
    ("month", "mean_k", "sd_k"),
    [("1979-11", 0.09, 0.46), ("1981-12", 0.04, 0.44), ("1982-03", -0.06, 0.44), ("1982-07", -0.09, 0.48)],
)
def test_the_real_ersst_months_of_the_workshops(month, mean_k, sd_k):
    ersst = studied(month, real(CLIMATOLOGY), ersst=real("ersst")).validation.datasets["ersst"]
    assert (ersst.mean_k, ersst.sd_k) == pytest.approx((mean_k, sd_k), abs=0.05)


def test_the_real_l4_is_read_as_xarray_reads_it():
    theirs, normal = xr.load_dataset(real(L4)).squeeze(), xr.load_dataset(real(CLIMATOLOGY), decode_times=False).sst
    sst_k = theirs.analysed_sst.where(~(theirs.sea_ice_fraction > 0.15))
    found = studied("2005-01", real(CLIMATOLOGY), l4=real(L4))
    assert found.validation.datasets["l4"].observations == sst_k.count()
    cell_c = float(sst_k.sel(lat=slice(0, 2), lon=slice(20 - 160, 22 - 160)).mean()) - 273.15
    normal_c = float(normal.sel(lat=[0.5, 1.5], lon=[220.5, 221.5])[[0, -1]].mean())  # New Year lies between two months
    assert found.found.datasets["l4"].sums.mean_k()[45, 20] == pytest.approx(cell_c - normal_c, abs=0.03)


def test_the_real_viirs_swath_goes_through(tmp_path):
    theirs = xr.load_dataset(real(VIIRS), decode_timedelta=False)
    result = asked("validate", "--month", "2019-08", "--dataset", f"viirs={real(VIIRS)}", cwd=tmp_path)["datasets"][
        "viirs"
    ]
    assert result["observations"] == theirs.sea_surface_temperature.where(theirs.quality_level >= 4).count()
    assert "outside the global region" in result["notes"][0]
    assert (
        "expected NAME=PATH"
        in sstflow("validate", "--month", "2019-08", "--dataset", "x", cwd=tmp_path, expect=2).stderr
    )


@pytest.fixture(scope="module")
def archived(prefect, tmp_path_factory):
    """Sunday's buoys refit Monday. A ship lies under the swath two days before."""
    folder = tmp_path_factory.mktemp("validate")
    (folder / "insitu").mkdir()
    settings = default_settings(
        source=folder / "in", insitu=folder / "insitu", archive=folder / "out", calibration="file"
    )
    for day in (15, 16):
        scene(day).write(folder / "in" / str(day)), write_buoys(folder / "insitu", day)
        run_day(date(1984, 4, day), settings)
    (folder / "insitu/ship").write_text(
        f"time,lat,lon,sst,type\n{scene(15).start - timedelta(days=2)},-30,-130,21,ship\n"
    )
    return folder


def test_reports_that_fitted_the_coefficients_are_left_out(archived):
    done = studied("1984-04", archive=archived / "out", insitu=archived / "insitu")
    buoys = done.validation.datasets["buoys"]
    assert (buoys.used_in_fit, buoys.observations) == (100, 100)
    assert (
        done.validation.datasets["sstflow day"].observations,
        done.validation.datasets["sstflow night"].cells > 10,
    ) == (0, True)
    (spot,) = (
        s.figures
        for s in done.validation.spots
        if (s.region, s.first, s.second) == ("global", "buoys", "sstflow night")
    )
    assert (spot.count, spot.bias_k, spot.sd_k) == (100, pytest.approx(0, abs=0.05), pytest.approx(0.1, abs=0.03))

    (check,) = done.validation.ship_checks  # on Monday the ship is over three days old
    assert (check.date.day, check.bias_k) == (15, pytest.approx(1.0170 * 292.5 + 0.9694 * 1.5 - 276.58 - 21, abs=0.1))
    mean = xr.load_dataset(archive_mean(done, month_files(done)))
    np.testing.assert_allclose(mean.analysed_sst[0], open_fields(archived / "out").analysed_sst.mean("time"), atol=1e-4)
    assert mean.days_observed.sel(lat=-30, lon=-130) == 2
