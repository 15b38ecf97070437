from datetime import date

import numpy as np
import pytest
import xarray as xr

from config.errors import InputError
from sst_algorithms.surface import INLAND_SEA, LAND, SEA
from sst_io.grids import read_climatology, read_first_guess
from sst_io.land import land_mask
from tests.support.real import real


def test_the_packaged_climatology_is_near_ersst():
    ersst = xr.load_dataset(real("ersst/NOAA_NCDC_ERSST_v3b_SST-1981.nc")).sst.sel(lat=slice(-50, 50))
    for month in (2, 8):
        ours = read_climatology(None).on(date(1981, month, 15)).sample(ersst.lat.values[:, None], ersst.lon.values)
        assert np.sqrt(np.nanmean((ours - 273.15 - ersst.values[month - 1]) ** 2)) < 0.8


def test_the_real_packed_climatology_is_not_hidden_by_its_valid_range():
    path = real("climatology/sst.ltm.1971-2000.nc")
    theirs = xr.load_dataset(path, decode_times=False).sst.sel(lat=-30.5, lon=230.5).values[6]
    ours = read_climatology(str(path)).on(date(1981, 7, 16)).sample(np.array([-30.5]), np.array([-129.5]))
    assert ours.item() == pytest.approx(theirs + 273.15, abs=0.01)


@pytest.mark.parametrize("offset", [0, 273.15])
@pytest.mark.parametrize("lon", [np.arange(0, 360, 5.0), np.arange(-180, 181, 5.0)], ids=["0..360", "-180..180"])
@pytest.mark.parametrize("lat", [np.arange(-90, 91, 5.0), np.arange(90, -91, -5.0)], ids=["north", "south"])
def test_a_grid_is_read_in_any_order_range_and_unit(tmp_path, lat, lon, offset):
    sst = offset + 15 + lat / 10 + np.sin(np.radians(lon))[:, None]
    xr.Dataset({"sst": (("lon", "lat"), sst)}, {"lat": lat, "lon": lon}).to_netcdf(tmp_path / "guess.nc")
    found = read_first_guess(str(tmp_path / "guess.nc")).sample(np.array([40.0]), np.array([-90.0]))
    assert found.item() == pytest.approx(291.15, abs=1e-3)


@pytest.mark.parametrize(("months", "value", "reason"), [(3, 20, "12 months"), (12, 70, "not sea temperatures")])
def test_a_file_that_is_no_climatology_is_refused(tmp_path, months, value, reason):
    sst = (("time", "lat", "lon"), np.full((months, 2, 2), float(value)))
    xr.Dataset({"sst": sst}, {"lat": [0, 1], "lon": [0, 1]}).to_netcdf(tmp_path / "mine.nc")
    with pytest.raises(InputError, match=f"mine.nc.*{reason}"):
        read_climatology(str(tmp_path / "mine.nc"))


@pytest.mark.parametrize(
    ("lat", "lon", "kind"),
    [(0, -30, SEA), (43, 34, SEA), (20, 10, LAND), (-85, 180, LAND), (42, 50.5, INLAND_SEA), (46.45, 6.55, LAND)],
    ids=["Atlantic", "Black Sea", "Sahara", "Antarctica", "Caspian", "Lake Geneva"],
)
def test_land_mask(lat, lon, kind):
    assert land_mask().at(np.array([lat]), np.array([lon])).item() == kind
