"""Read back the retrievals of one of our L2P files."""

from dataclasses import dataclass

import numpy as np

from sst_algorithms.arrays import EARTH_RADIUS_KM, KM_PER_DEGREE, Array
from sst_algorithms.flags import Quality
from sst_algorithms.geometry import unit_vectors
from sst_io import netcdf


@dataclass(frozen=True)
class SwathPixels:
    lat_deg: Array
    lon_deg: Array
    sst_k: Array
    quality: Array
    solar_zenith_deg: Array
    satellite_zenith_deg: Array
    algorithm: Array
    made: dict[str, str]  # the file's global attributes


def read_pixels_near(name: str, data: bytes, lat_deg: float, lon_deg: float, reach_km: float) -> SwathPixels:
    with netcdf.open_bytes(name, data) as dataset:
        lat, lon = (netcdf.unpack(dataset[key]).ravel() for key in ("lat", "lon"))
        near = np.flatnonzero(np.abs(lat - lat_deg) <= reach_km / KM_PER_DEGREE)
        here = unit_vectors(np.array([lat_deg]), np.array([lon_deg]))[:, 0]
        near = near[here @ unit_vectors(lat[near], lon[near]) >= np.cos(reach_km / EARTH_RADIUS_KM)]

        def column(key: str) -> Array:
            return netcdf.unpack(dataset[key]).ravel()[near] if len(near) else np.empty(0)

        near = near[column("quality_level") >= Quality.WORST_QUALITY]
        return SwathPixels(
            lat_deg=lat[near],
            lon_deg=lon[near],
            sst_k=column("sea_surface_temperature"),
            quality=column("quality_level").astype(np.int8),
            solar_zenith_deg=column("solar_zenith_angle"),
            satellite_zenith_deg=column("satellite_zenith_angle"),
            algorithm=column("algorithm").astype(int),
            made={key: str(dataset.getncattr(key)) for key in dataset.ncattrs()},
        )
