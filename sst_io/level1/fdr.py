"""Read EUMETSAT's AVHRR GAC Level 1c netCDF (the Fundamental Data Record). It is calibrated already."""

import math
from dataclasses import dataclass

import netCDF4
import numpy as np

from config.errors import InputError
from config.satellites import find_satellite
from sst_algorithms.arrays import Array
from sst_algorithms.flags import LineFlag, set_flag
from sst_algorithms.geometry import GAC, GAC_NADIR_PIXEL, GAC_PIXELS, GAC_TIE_PIXELS, plausible_scan
from sst_io.level1.lines import Level1, placeable_lines
from sst_io.netcdf import open_bytes, unpack

REQUIRED = ("acq_time", "latitude", "longitude", "brightness_temperature_channel_4", "qual_flags")
CHANNEL_NAMES = {n: f"{'reflectance' if n <= 2 else 'brightness_temperature'}_channel_{n}" for n in range(1, 6)}
# Columns of qual_flags, by place: the file labels two of them alike.
FATAL, NO_CALIBRATION, NO_LOCATION, SUNLIT_BLACKBODY_3 = 1, 2, 3, 4
LATEST_MS = 4e12
MOST_LINES = 65_535  # as in Level 1b


@dataclass(frozen=True)
class FdrFile(Level1):
    lat_deg: Array
    lon_deg: Array
    channels: dict[int, Array]
    calibration: str


def _times_ms(variable: netCDF4.Variable) -> Array:
    origin, next_step = np.asarray(netCDF4.num2date([0, 1], variable.units, only_use_cftime_datetimes=False), "M8[ms]")
    step_ms = (next_step - origin).astype(np.int64)
    return origin.astype(np.int64) + unpack(variable, np.float64) * step_ms


def _file_verdict(dataset: netCDF4.Dataset) -> list[str]:
    flag = dataset.variables.get("global_quality_flag")
    if flag is None or flag[...] == 0:
        return []
    meanings = dict(zip(flag.flag_values, flag.flag_meanings.split(), strict=False))
    return [f"its producer marks the file as {meanings.get(int(flag[...]), 'doubtful')}"]


def read_fdr(name: str, data: bytes) -> FdrFile:
    with open_bytes(name, data) as dataset:
        if missing := [key for key in REQUIRED if key not in dataset.variables]:
            raise InputError(name, f"netCDF, but not EUMETSAT's AVHRR GAC Level 1c: it has no {missing[0]}")
        try:
            satellite = find_satellite(str(getattr(dataset, "platform", "")).rpartition(">")[2].strip())
        except ValueError as error:
            raise InputError(name, str(error)) from None
        if any(math.prod(variable.shape) > MOST_LINES * GAC_PIXELS for variable in dataset.variables.values()):
            raise InputError(name, f"its images are over the limit of {MOST_LINES:,} GAC lines")
        times = _times_ms(dataset["acq_time"])
        lat_deg, lon_deg = unpack(dataset["latitude"]), unpack(dataset["longitude"])
        names = CHANNEL_NAMES | ({3: f"{CHANNEL_NAMES[3]}b"} if satellite.family == "KLM" else {})
        channels = {
            number: unpack(dataset[key])
            for number, key in names.items()
            if key in dataset.variables and number in (1, 2, *satellite.thermal_channels)
        }
        if any(image.shape != (len(times), GAC_PIXELS) for image in (lat_deg, lon_deg, *channels.values())):
            raise InputError(name, f"its images are not {len(times)} whole GAC lines of {GAC_PIXELS} pixels")
        marks = np.asarray(dataset["qual_flags"][:]).reshape(len(times), -1) > 0
        bad, sunlit = marks[:, FATAL] | marks[:, NO_CALIBRATION], marks[:, SUNLIT_BLACKBODY_3]
        located = ~marks[:, NO_LOCATION] & ((np.abs(lat_deg) <= 90) & (np.abs(lon_deg) <= 180.001)).all(axis=1)
        calibration = f"as in Level 1c ({getattr(dataset, 'version_calib_coeffs', 'version not given')})"
        notes = _file_verdict(dataset)
    timed = (times > 0) & (times < LATEST_MS)
    time_ms = np.rint(np.where(timed, times, 0)).astype(np.int64)
    located &= plausible_scan(lat_deg[:, GAC_TIE_PIXELS], lon_deg[:, GAC_TIE_PIXELS])
    nadir_deg = np.column_stack([lat_deg[:, GAC_NADIR_PIXEL], lon_deg[:, GAC_NADIR_PIXEL]])
    rows, line_notes = placeable_lines(name, time_ms, timed, located, bad, nadir_deg, GAC)
    flags = np.zeros(len(time_ms), np.int8)
    set_flag(flags, LineFlag.MARKED_BAD, bad)
    set_flag(flags, LineFlag.SUNLIT_BLACKBODY, sunlit)
    if satellite.family == "KLM":
        set_flag(flags, LineFlag.CHANNEL_3A, np.isnan(channels.get(3, lat_deg * np.nan)).all(axis=1) & ~bad)
    return FdrFile(
        name=name,
        satellite=satellite,
        simulated=False,
        scan=GAC,
        time_ms=time_ms[rows],
        line_flags=flags[rows],
        notes=(*notes, *line_notes),
        lat_deg=lat_deg[rows],
        lon_deg=lon_deg[rows].clip(-180, 180),
        channels={number: image[rows] for number, image in channels.items()},
        calibration=calibration,
    )
