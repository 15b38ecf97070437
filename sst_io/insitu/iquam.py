"""NOAA's iQuam netCDF. This reader has never met a real file."""

import netCDF4
import numpy as np

from config.errors import InputError
from sst_algorithms.arrays import Array
from sst_algorithms.flags import Quality
from sst_algorithms.reports import ReportFlag, Reports
from sst_io.dates import calendar_ms
from sst_io.insitu.common import make_reports, platform_types
from sst_io.netcdf import open_bytes, unpack
from sst_io.tables import as_kelvin

CLOCK = ("year", "month", "day", "hour", "minute")
REQUIRED = (*CLOCK, "lat", "lon", "sst")


def _names(variable: netCDF4.Variable) -> Array:
    variable.set_auto_chartostring(False)
    values = np.asarray(variable[...])
    if values.ndim == 2:
        values = np.ascontiguousarray(values).view(f"S{values.shape[1]}")[:, 0]
    return np.char.strip(np.char.decode(values, "latin-1") if values.dtype.kind == "S" else values.astype(str))


def read_iquam(name: str, data: bytes) -> Reports:
    with open_bytes(name, data) as dataset:
        if missing := [key for key in REQUIRED if key not in dataset.variables]:
            raise InputError(name, f"netCDF, but not iQuam: it has no {missing[0]}")

        def numbers(key: str, absent: float = np.nan) -> Array:
            return (
                unpack(dataset[key], np.float64) if key in dataset.variables else np.full(dataset["sst"].shape, absent)
            )

        codes = np.nan_to_num(numbers("platform_type")).astype(int)
        names = _names(dataset["platform_id"]) if "platform_id" in dataset.variables else ""
        return make_reports(
            name,
            calendar_ms(*map(numbers, CLOCK)),
            (numbers("lat"), numbers("lon")),
            as_kelvin(numbers("sst")),
            (names, platform_types(np.where(codes, codes.astype(str), ""))),
            ~(numbers("quality_level", Quality.BEST_QUALITY) >= Quality.LOW_QUALITY) * ReportFlag.PRODUCER,
        )
