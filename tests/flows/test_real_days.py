from datetime import date

import numpy as np
import xarray as xr

from sst_io.level1.recognise import read_level1
from tests.support.level1b import distance_km
from tests.support.products import product
from tests.support.real import NOAA_6, TIROS_N, real


def test_tiros_n_sees_the_barents_sea(run, archive):
    manifest = run(date(1980, 1, 3), source=real("level1"), calibration=None).manifest
    swath, field = product(archive, manifest, "L2P"), product(archive, manifest, "L4")
    sst_k = swath.sea_surface_temperature.values
    kept = np.isfinite(sst_k)
    lat, lon = (xr.DataArray(swath[name].values[kept]) for name in ("lat", "lon"))
    ersst = xr.load_dataset(real("ersst/NOAA_NCDC_ERSST_v3b_SST-1980.nc")).sst[0]
    departure_k = sst_k[kept] - 273.15 - ersst.interp(lat=lat, lon=lon).values
    assert kept.sum() > 500
    assert abs(np.nanmedian(departure_k)) < 1.5
    # Open sea only: the Kola coast is south of 69.8 N here.
    assert (lat > 69.8).all()
    assert ((lon > 28) & (lon < 45)).all()

    # Channel 3 is too noisy for the product to use, but its mean over many pixels still shows low cloud.
    file = read_level1("orbit", real(TIROS_N).read_bytes())
    radiance = {n: file.counts()[..., n - 1] * file.coefficients(n)[0][0] + file.coefficients(n)[1][0] for n in (3, 4)}

    def t3_minus_t4_k(where):
        t3, t4 = (file.satellite.file_channel(n).band.temperature_k(radiance[n][where].mean()[None]) for n in (3, 4))
        return (t3 - t4).item()

    stratus = np.s_[:, 38:53]
    assert t3_minus_t4_k(stratus) < -2
    assert not kept[stratus].any()
    assert t3_minus_t4_k(kept & (sst_k < np.percentile(sst_k[kept], 25))) > -0.7

    rows, columns = np.nonzero(field["count"].values > 0)
    assert field.age.sel(lat=71, lon=35) == 0
    to_pixels_km = distance_km(field.lat.values[rows, None], field.lon.values[columns, None], lat, lon)
    assert to_pixels_km.min(axis=1).max() < 2 * 111  # the radius, and half a cell


def test_none_of_the_noaa_6_cloud_is_taken_for_sea(run, archive):
    manifest = run(date(1981, 3, 30), source=real("level1"), calibration=None).manifest
    swath = product(archive, manifest, "L2P")
    assert [entry.key for entry in manifest.inputs] == [real(NOAA_6).name]
    assert (swath.quality_level == 1).sum() > 4000
    assert swath.sea_surface_temperature.count() == manifest.field_points_updated == 0
