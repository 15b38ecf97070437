"""L3C: one satellite's observations of a day or a night, on a grid."""

from datetime import date

import numpy as np

from sst_algorithms.arrays import MS_PER_DAY, Array
from sst_algorithms.collation import Cells
from sst_algorithms.surface import cell_centres
from sst_io import netcdf
from sst_io.ghrsst import variables
from sst_io.ghrsst.metadata import Provenance, file_name, global_attributes, product_string
from sst_io.ghrsst.variables import GRID, described
from sst_io.times import midnight_ms, noon_ms


def l3c_file(cells: Cells, day: date, period: str, spacing_deg: float, made: Provenance) -> tuple[str, bytes]:
    """The file's name and content. `period` is 'day' or 'night', and `cells` are those of that period."""
    lat_deg, lon_deg = cell_centres(spacing_deg)

    def raster(values: Array, empty: float = np.nan, dtype: type = np.float32) -> Array:
        image: Array = np.full(len(lat_deg) * len(lon_deg), empty, dtype)
        image[cells.raster_index] = values
        return image

    spread_k = np.sqrt(np.maximum(cells.sst_squared_k2 - cells.sst_k**2, 0))
    contents = {
        **variables.daily_grid(day, lat_deg, lon_deg),
        # Half a day of seconds does not fit 16 bits.
        "sst_dtime": variables.time_offset(GRID, raster((cells.time_ms - noon_ms(day)) / 1000), 2),
        **variables.observation_variables(
            GRID,
            cells.raster_index,
            sst_k=cells.sst_k,
            departure_k=cells.departure_k,
            bias_k=cells.sses_bias_k,
            uncertainty_k=cells.sses_sd_k,
            quality=raster(cells.quality, 0, np.int8),
            flags=raster(cells.flags, 0, np.int16),
        ),
        "or_number_of_pixels": netcdf.Variable(
            GRID,
            "i2",
            raster(np.minimum(cells.count, np.iinfo(np.int16).max), 0, np.int16),
            described(
                GRID, "pixels averaged", "auxiliaryInformation", standard_name="number_of_observations", units="1"
            ),
        ),
        "sst_standard_deviation": netcdf.packed(
            GRID,
            "i2",
            raster(spread_k),
            0.01,
            0,
            **described(
                GRID,
                "standard deviation of the pixels averaged",
                "qualityInformation",
                standard_name="sea_surface_subskin_temperature",
                cell_methods="area: standard_deviation",
                units="K",
            ),
        ),
    }
    product = product_string(made.platforms[0])
    attributes = global_attributes(
        made,
        level="L3C",
        product=product,
        title=f"{made.platforms[0]} AVHRR GAC gridded sea surface temperature, by {period}",
        summary="Mean of the pixels of each cell's highest quality level in one UTC day. Twilight counts as day.",
        span_ms=(midnight_ms(day), midnight_ms(day) + MS_PER_DAY),
        contents=contents,
        resolution_deg=spacing_deg,
    )
    name = file_name(noon_ms(day), "L3C", "SSTsubskin", product, period, made)
    return name, netcdf.to_bytes(variables.grid_sizes(lat_deg, lon_deg), contents, attributes)
