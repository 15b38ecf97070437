"""L4: the analysed field. The file is also the whole state that the next day starts from."""

from datetime import date
from enum import IntFlag

import numpy as np

from sst_algorithms.arrays import MS_PER_DAY, Array
from sst_algorithms.field import Field, GridSpec
from sst_algorithms.flags import Origin, has_flag, set_flag
from sst_io import netcdf
from sst_io.ghrsst import variables
from sst_io.ghrsst.metadata import Provenance, file_name, global_attributes
from sst_io.ghrsst.variables import GRID, SST_DIFFERENCE, TIME_DIFFERENCE, described
from sst_io.times import midnight_ms, noon_ms

PRODUCT = "AVHRR_GAC_SEARCH_CIRCLE"
LARGEST_SHORT = np.iinfo(np.int16).max


class Mask(IntFlag):
    WATER = 1
    LAND = 2
    OPTIONAL_LAKE_SURFACE = 4
    SEA_ICE = 8


def _mask(field: Field, ice: Array) -> Array:
    mask = np.where(field.origin == Origin.LAND, Mask.LAND, Mask.WATER).astype(np.int8)
    set_flag(mask, Mask.OPTIONAL_LAKE_SURFACE, field.inland)
    set_flag(mask, Mask.SEA_ICE, ice)
    return mask


def _variables(field: Field, ice: Array) -> dict[str, netcdf.Variable]:
    def quality(long_name: str, units: str, **more: str) -> dict[str, object]:
        return described(GRID, long_name, "qualityInformation", units=units, **more)

    def short(values: Array, attributes: dict[str, object]) -> netcdf.Variable:
        stored = np.where(field.origin == Origin.LAND, -LARGEST_SHORT - 1, np.minimum(values, LARGEST_SHORT))
        return netcdf.Variable(GRID, "i2", stored, {**attributes, "_FillValue": -LARGEST_SHORT - 1})

    name = "sea_surface_temperature"
    sst = described(GRID, "analysed sea surface temperature", "physicalMeasurement", standard_name=name, units="K")
    sst["ancillary_variables"] = "analysis_error count age reliability origin"
    error = quality("estimated standard deviation of the error", "K", standard_name=f"{name} standard_error")
    count = quality("pixels in the search circle on this day", "1", standard_name="number_of_observations")
    age = quality("days since the last observation, or since the archive began", "day", standard_name=TIME_DIFFERENCE)
    reliability = quality("weight of the value; 1 stands for an error of 1 K", "1", standard_name="quality_flag")
    gradient = quality("SST gradient, as the change over 100 km", "K", standard_name=SST_DIFFERENCE)
    return {
        "analysed_sst": netcdf.packed(GRID, "i2", field.sst_k, 0.001, 292, **sst),
        "analysis_error": netcdf.packed(GRID, "i2", field.error_k, 0.001, 0, **error),
        "sea_ice_fraction": variables.no_ice_fraction(GRID),
        "sea_ice_fraction_error": netcdf.packed(
            GRID,
            "i1",
            None,
            0.01,
            0,
            **quality("sea ice fraction error", "1", standard_name="sea_ice_area_fraction standard_error"),
        ),
        "mask": variables.coded(
            GRID,
            _mask(field, ice),
            Mask,
            "land, sea, lake and ice mask",
            "Water is any cell with open water in it. Ice is likely ice, from the climatology.",
        ),
        "count": short(field.count, count),
        "age": short(field.age_days, age),
        "reliability": netcdf.Variable(
            GRID, "f4", field.reliability_per_k2, {**reliability, "_FillValue": np.float32(np.nan)}
        ),
        "gradient": netcdf.packed(GRID, "i2", field.gradient_k_per_100km, 0.002, 0, **gradient),
        "origin": variables.coded(
            GRID, field.origin, Origin, "origin of the value", "Climatology means that it was never observed."
        ),
    }


def l4_file(field: Field, ice: Array, day: date, grid: GridSpec, made: Provenance) -> tuple[str, bytes]:
    """The file's name and content."""
    contents = {**variables.daily_grid(day, field.lat_deg, field.lon_deg), **_variables(field, ice)}
    attributes = global_attributes(
        made,
        level="L4",
        product=PRODUCT,
        title="Daily analysed sea surface temperature from AVHRR GAC",
        summary="Search-circle analysis of day and night retrievals. A point with no observation keeps its value.",
        span_ms=(midnight_ms(day), midnight_ms(day) + MS_PER_DAY),
        contents=contents,
        resolution_deg=grid.spacing_deg,
    )
    name = file_name(noon_ms(day), "L4", "SSTblend", PRODUCT, grid.name, made)
    return name, netcdf.to_bytes(variables.grid_sizes(field.lat_deg, field.lon_deg), contents, attributes)


def read_field(name: str, data: bytes) -> Field:
    with netcdf.open_bytes(name, data) as dataset:

        def image(key: str) -> Array:
            return netcdf.unpack(dataset[key], np.float64)[0]

        return Field(
            lat_deg=netcdf.unpack(dataset["lat"], np.float64),
            lon_deg=netcdf.unpack(dataset["lon"], np.float64),
            sst_k=image("analysed_sst"),
            error_k=image("analysis_error"),
            reliability_per_k2=image("reliability"),
            gradient_k_per_100km=image("gradient"),
            count=np.nan_to_num(image("count")).astype(np.int32),
            age_days=np.nan_to_num(image("age")).astype(np.int32),
            origin=image("origin").astype(np.int8),
            inland=has_flag(image("mask").astype(np.int8), Mask.OPTIONAL_LAKE_SURFACE),
        )
