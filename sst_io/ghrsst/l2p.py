"""L2P: SST on the swath."""

import numpy as np

from sst_algorithms.arrays import Array
from sst_algorithms.flags import Algorithm, ObservationType, TargetTest
from sst_algorithms.replay import TargetRetrieval
from sst_algorithms.retrieval import on_swath
from sst_algorithms.swath import Retrieval, Screened
from sst_io import netcdf
from sst_io.ghrsst import variables
from sst_io.ghrsst.metadata import Provenance, file_name, global_attributes, product_string
from sst_io.ghrsst.variables import SWATH, described

# By pixels a line: GHRSST's name for the sensor, and the resolution in degrees.
SENSORS = {409: ("AVHRR_GAC", 0.04), 2048: ("AVHRR_LAC", 0.01)}


def _zenith_angles(swath: Screened) -> dict[str, netcdf.Variable]:
    def angle(values: Array, offset: int, long_name: str, standard_name: str) -> netcdf.Variable:
        meaning = described(SWATH, long_name, "auxiliaryInformation", standard_name=standard_name)
        packing = {"scale_factor": np.float32(1), "add_offset": np.float32(offset), "_FillValue": -128}
        stored = (values - np.uint8(offset)).view(np.int8)
        return netcdf.Variable(SWATH, "i1", stored, {**meaning, "units": "angular_degree", **packing})

    return {
        "satellite_zenith_angle": angle(swath.satellite_zenith_deg, 0, "satellite zenith angle", "sensor_zenith_angle"),
        "solar_zenith_angle": angle(swath.solar_zenith_deg, 90, "solar zenith angle", "solar_zenith_angle"),
    }


def _target_variables(shape: tuple[int, ...], targets: TargetRetrieval) -> dict[str, netcdf.Variable]:
    def image(values: Array) -> Array:
        return on_swath(np.zeros(shape, values.dtype), targets, values)

    comment = "Given at the centre pixel of each target. Other pixels have no data."
    return {
        "observation_type": variables.coded(
            SWATH, image(targets.observation_type), ObservationType, "NOAA's observation type", comment
        ),
        "target_flags": variables.coded(
            SWATH, image(targets.failures), TargetTest, "tests that the target failed", comment
        ),
    }


def l2p_file(swath: Screened, retrieval: Retrieval, input_sha256: str, made: Provenance) -> tuple[str, bytes]:
    """The file's name and content."""
    lines, width = shape = swath.quality.shape
    start_ms, end_ms = int(swath.time_ms[0]), int(swath.time_ms[-1])
    quality = on_swath(swath.quality, retrieval, retrieval.quality)
    offset = variables.time_offset(SWATH, swath.time_ms / 1000 - start_ms // 1000, 1)
    assert offset.values is not None
    contents = {
        "time": variables.time_axis(start_ms),
        "depth": variables.surface_depth(),
        **variables.swath_positions(swath.lat_deg, swath.lon_deg),
        "sst_dtime": netcdf.Variable(
            SWATH, offset.dtype, np.broadcast_to(offset.values[:, None], shape), offset.attributes
        ),
        **variables.observation_variables(
            SWATH,
            retrieval.index.astype(np.intp),
            sst_k=retrieval.sst_k,
            departure_k=retrieval.departure_k,
            bias_k=retrieval.sses_bias_k,
            uncertainty_k=retrieval.sses_sd_k,
            quality=quality,
            flags=on_swath(swath.flags, retrieval, retrieval.flags),
        ),
        **_zenith_angles(swath),
        "algorithm": variables.coded(
            SWATH,
            on_swath(np.zeros(shape, np.int8), retrieval, retrieval.algorithm),
            Algorithm,
            "equation used",
            "The global attribute coefficients holds the equations.",
        ),
        "line_flags": variables.line_flags(swath.line_flags),
    }
    if isinstance(retrieval, TargetRetrieval):
        contents |= _target_variables(shape, retrieval)
    sensor, resolution_deg = SENSORS[width]
    product = product_string(made.platforms[0], sensor)
    attributes = global_attributes(
        made,
        level="L2P",
        product=product,
        title=f"{made.platforms[0]} {sensor.replace('_', ' ')} swath sea surface temperature",
        summary="Sea surface temperature of each clear pixel, with a quality level and the result of each cloud test.",
        span_ms=(start_ms, end_ms),
        contents=contents,
        resolution_deg=resolution_deg,
    ) | {"instrument": sensor}
    name = file_name(start_ms, "L2P", "SSTsubskin", product, input_sha256[:8], made)
    return name, netcdf.to_bytes({"time": 1, "nj": lines, "ni": width}, contents, attributes)
