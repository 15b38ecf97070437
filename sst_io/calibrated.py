"""The file that `sstflow calibrate` writes. Channels have the names of EUMETSAT's Level 1c."""

import numpy as np

from sst_algorithms.arrays import ZERO_CELSIUS_K, Array
from sst_algorithms.sounder import Spots
from sst_algorithms.swath import Swath
from sst_io import netcdf
from sst_io.ghrsst import variables
from sst_io.ghrsst.l2p import SENSORS
from sst_io.ghrsst.metadata import Provenance, global_attributes, product_string
from sst_io.level1.fdr import CHANNEL_NAMES
from sst_io.times import moment

IMAGE = ("nj", "ni")
HIRS_RESOLUTION_DEG = 0.16


def _image(values: Array, offset: float, long_name: str, **more: str) -> netcdf.Variable:
    attributes = variables.described(IMAGE, long_name, "physicalMeasurement", **more)
    return netcdf.packed(IMAGE, "i2", values, 0.01, offset, **attributes)


def _located(lines: Swath | Spots) -> dict[str, netcdf.Variable]:
    time = {"long_name": "time of the scan line", "standard_name": "time", "units": "milliseconds since 1970-01-01"}
    return {
        "time": netcdf.Variable(("nj",), "f8", lines.time_ms, time),
        **variables.swath_positions(lines.lat_deg, lines.lon_deg),
    }


def _temperature(number: int, values_k: Array) -> netcdf.Variable:
    long_name = f"channel {number} brightness temperature"
    return _image(values_k, ZERO_CELSIUS_K, long_name, standard_name="toa_brightness_temperature", units="K")


def _file(
    lines: Swath | Spots, contents: dict[str, netcdf.Variable], input_sha256: str, made: Provenance
) -> tuple[str, bytes]:
    sensor, resolution_deg = ("HIRS", HIRS_RESOLUTION_DEG) if isinstance(lines, Spots) else SENSORS[lines.t4_k.shape[1]]
    product = product_string(made.platforms[0], sensor)
    attributes = global_attributes(
        made,
        level="L1C",
        product=product,
        title=f"{made.platforms[0]} {sensor.replace('_', ' ')} calibrated channels",
        summary="Calibrated and located scan lines.",
        span_ms=(int(lines.time_ms[0]), int(lines.time_ms[-1])),
        contents=contents,
        resolution_deg=resolution_deg,
    )
    attributes["instrument"] = made.details.get("instrument", sensor)
    del attributes["gds_version_id"]
    name = f"{moment(lines.time_ms[0]):%Y%m%d%H%M%S}-L1C-{product}-{input_sha256[:8]}{'_SIMULATED' * made.simulated}.nc"
    return name, netcdf.to_bytes(dict(zip(IMAGE, np.shape(lines.lat_deg), strict=True)), contents, attributes)


def sounder_file(spots: Spots, input_sha256: str, made: Provenance) -> tuple[str, bytes]:
    """The file's name and content."""
    channels = enumerate(np.moveaxis(spots.temperature_k, -1, 0), start=1)
    contents = {f"brightness_temperature_channel_{n}": _temperature(n, values) for n, values in channels}
    return _file(spots, _located(spots) | contents, input_sha256, made)


def calibrated_file(
    swath: Swath, albedo3a_percent: Array | None, thermal: tuple[int, ...], input_sha256: str, made: Provenance
) -> tuple[str, bytes]:
    """The file's name and content."""
    contents = {**_located(swath), "line_flags": variables.line_flags(swath.line_flags)}
    for channel, values in (("1", swath.albedo1_percent), ("2", swath.albedo2_percent), ("3a", albedo3a_percent)):
        if values is not None:
            meaning = {"units": "%", "comment": "Not divided by the cosine of the solar zenith."}
            contents[f"reflectance_channel_{channel}"] = _image(values, 0, f"channel {channel} albedo", **meaning)
    for number, values in zip(thermal, (swath.t3_k, swath.t4_k, swath.t5_k), strict=False):
        contents[CHANNEL_NAMES[number]] = _temperature(number, values)
    for name, values, standard_name in (
        ("satellite_zenith_angle", swath.satellite_zenith_deg, "sensor_zenith_angle"),
        ("solar_zenith_angle", swath.solar_zenith_deg, "solar_zenith_angle"),
        ("glint_angle", swath.glint_deg, "sunglint_angle"),
    ):
        contents[name] = _image(values, 0, name.replace("_", " "), standard_name=standard_name, units="degree")
    return _file(swath, contents, input_sha256, made)
