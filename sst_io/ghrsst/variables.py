"""Variables that several product levels share."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from enum import IntEnum, IntFlag

import numpy as np

from sst_algorithms.arrays import MS_PER_DAY, ZERO_CELSIUS_K, Array
from sst_algorithms.flags import LineFlag, PixelFlag, Quality
from sst_io.netcdf import Variable, packed, spread
from sst_io.times import midnight_ms, noon_ms

GHRSST_EPOCH_S = 347_155_200
SWATH = ("time", "nj", "ni")
GRID = ("time", "lat", "lon")
# Tie points come in steps of 1/128 degree. Rounding to a quarter of that halves the file.
POSITION_STEPS_PER_DEGREE = 512
# The nearest CF standard names; ACDD wants one on every variable.
TIME_DIFFERENCE, SST_DIFFERENCE = "time_sample_difference_due_to_collocation", "sea_water_temperature_difference"
LATITUDE = {"long_name": "latitude", "standard_name": "latitude", "units": "degrees_north"}
LONGITUDE = {"long_name": "longitude", "standard_name": "longitude", "units": "degrees_east"}


def described(dimensions: tuple[str, ...], long_name: str, content: str, **more: object) -> dict[str, object]:
    on_swath = {"coordinates": "lon lat"} if "ni" in dimensions else {}
    return {"long_name": long_name, "coverage_content_type": content, **on_swath, **more}


def time_axis(time_ms: int) -> Variable:
    attributes = {
        "long_name": "reference time of the file",
        "standard_name": "time",
        "axis": "T",
        "units": "seconds since 1981-01-01 00:00:00",
        "calendar": "standard",
        "coverage_content_type": "coordinate",
    }
    return Variable(("time",), "f8", np.array([time_ms // 1000 - GHRSST_EPOCH_S]), attributes)


def surface_depth() -> Variable:
    meaning = {"long_name": "nominal depth", "standard_name": "depth", "units": "m", "positive": "down"}
    return Variable((), "f4", np.zeros(()), {**meaning, "coverage_content_type": "coordinate"})


def daily_grid(day: date, lat_deg: Array, lon_deg: Array) -> dict[str, Variable]:
    """The coordinates of a product that stands at noon for a whole UTC day."""
    noon = time_axis(noon_ms(day))
    bounds_s = np.array([midnight_ms(day), midnight_ms(day) + MS_PER_DAY]) // 1000 - GHRSST_EPOCH_S
    return {
        "time": replace(noon, attributes={**noon.attributes, "bounds": "time_bounds"}),
        "time_bounds": Variable(("time", "nv"), "f8", bounds_s),
        "depth": surface_depth(),
        **grid_axes(lat_deg, lon_deg),
    }


def grid_sizes(lat_deg: Array, lon_deg: Array) -> dict[str, int]:
    return {"time": 1, "lat": len(lat_deg), "lon": len(lon_deg), "nv": 2}


def swath_positions(lat_deg: Array, lon_deg: Array) -> dict[str, Variable]:
    def rounded(degrees: Array) -> Array:
        steps = degrees * POSITION_STEPS_PER_DEGREE
        return np.multiply(np.rint(steps, out=steps), 1 / POSITION_STEPS_PER_DEGREE, out=steps)

    return {
        name: Variable(SWATH[1:], "f4", rounded(values), {**meaning, "coverage_content_type": "coordinate"})
        for name, values, meaning in (("lat", lat_deg, LATITUDE), ("lon", lon_deg, LONGITUDE))
    }


def grid_axes(lat_deg: Array, lon_deg: Array) -> dict[str, Variable]:
    return {
        name: Variable((name,), "f4", values, {**meaning, "axis": axis, "coverage_content_type": "coordinate"})
        for name, values, meaning, axis in (("lat", lat_deg, LATITUDE, "Y"), ("lon", lon_deg, LONGITUDE, "X"))
    }


def coded(
    dimensions: tuple[str, ...], values: Array, codes: Iterable[IntEnum | IntFlag], long_name: str, comment: str
) -> Variable:
    """Integers whose values, or bits, are named by an enumeration."""
    members = list(codes)
    numbers = "flag_masks" if isinstance(members[0], IntFlag) else "flag_values"
    attributes = described(
        dimensions,
        long_name,
        "qualityInformation",
        flag_meanings=" ".join(str(member.name).lower() for member in members),
        comment=comment,
        **{numbers: np.array(members, values.dtype)},
    )
    return Variable(dimensions, values.dtype.str[1:], values, attributes)


def line_flags(values: Array) -> Variable:
    comment = "Lines marked bad or without calibration have no data. So have those with scan-motor noise."
    return coded(("nj",), values, LineFlag, "scan line flags", comment)


def no_ice_fraction(dimensions: tuple[str, ...]) -> Variable:
    attributes = described(
        dimensions,
        "sea ice fraction",
        "auxiliaryInformation",
        standard_name="sea_ice_area_fraction",
        units="1",
        comment="Empty: no ice analysis is used. Likely ice is flagged instead.",
    )
    return packed(dimensions, "i1", None, 0.01, 0, **attributes)


def time_offset(dimensions: tuple[str, ...], seconds: Array, step_s: float) -> Variable:
    attributes = described(
        dimensions, "time after the reference time", "referenceInformation", standard_name=TIME_DIFFERENCE, units="s"
    )
    return packed(dimensions, "i2", seconds, step_s, 0, **attributes)


def observation_variables(
    dimensions: tuple[str, ...],
    index: Array,
    *,
    sst_k: Array,
    departure_k: Array,
    bias_k: Array,
    uncertainty_k: Array,
    quality: Array,
    flags: Array,
) -> dict[str, Variable]:
    """The core of L2P and L3C. `quality` and `flags` are images; the rest are of the pixels at `index`."""

    def kelvin(dtype: str, values: Array, scale: float, offset: float, /, **more: str) -> Variable:
        own = packed(dimensions, dtype, values, scale, offset, **described(dimensions, units="K", **more))
        return spread(own, index, quality.shape)

    return {
        "sea_surface_temperature": kelvin(
            "i2",
            sst_k,
            0.01,
            ZERO_CELSIUS_K,
            long_name="sea surface subskin temperature",
            content="physicalMeasurement",
            standard_name="sea_surface_subskin_temperature",
            comment="From regression equations, with no skin offset. Given at quality levels 2 to 5 only.",
        ),
        "sses_bias": kelvin(
            "i1",
            bias_k,
            0.02,
            0,
            long_name="SSES bias",
            standard_name=SST_DIFFERENCE,
            content="qualityInformation",
            comment="On held-out matchups, where the coefficients attribute has statistics; else assumed 0.",
        ),
        "sses_standard_deviation": kelvin(
            "i1",
            uncertainty_k,
            0.02,
            2,
            long_name="SSES standard deviation",
            content="qualityInformation",
            standard_name="sea_surface_subskin_temperature standard_error",
            comment="On held-out matchups, for an equation that has statistics; else assumed for each quality level.",
        ),
        "dt_analysis": kelvin(
            "i1",
            departure_k,
            0.1,
            0,
            long_name="SST minus the first guess",
            standard_name=SST_DIFFERENCE,
            content="auxiliaryInformation",
        ),
        "wind_speed": packed(
            dimensions,
            "i1",
            None,
            0.2,
            25,
            **described(
                dimensions,
                "10 m wind speed",
                "auxiliaryInformation",
                standard_name="wind_speed",
                units="m s-1",
                comment="Empty: no wind data are used.",
            ),
        ),
        "sea_ice_fraction": no_ice_fraction(dimensions),
        "l2p_flags": coded(
            dimensions,
            flags,
            PixelFlag,
            "L2P flags",
            "Bits 6 to 12 are the cloud tests that failed. Agreement and reference are tried only on pixels that pass "
            "the others, and reference alone can leave a pixel at level 2. Ice means likely ice.",
        ),
        "quality_level": coded(
            dimensions,
            quality,
            Quality,
            "quality level",
            "0 land or no data; 1 cloud, ice or coast; 2 colder than the first guess allows, or swath edge with no "
            "zenith term; 3 single channel, swath edge or near ice; 4 a lesser doubt; 5 none. "
            "In the historical recipe: 0 no target; 1 rejected; 3 type 130; 5 other types.",
        ),
    }
