"""The true SST of a simulated day, as a file."""

from datetime import date

from sst_algorithms.gridded import Gridded
from sst_io import netcdf
from sst_io.ghrsst import variables
from sst_io.times import noon_ms


def truth_name(day: date) -> str:
    return f"{day:%Y%m%d}-true-sst-SIMULATED.nc"


def truth_file(ocean: Gridded, day: date) -> bytes:
    meaning = {"long_name": "simulated true SST", "standard_name": "sea_surface_temperature", "units": "K"}
    contents = {
        "time": variables.time_axis(noon_ms(day)),
        **variables.grid_axes(ocean.lat_deg, ocean.lon_deg),
        "sst": netcdf.packed(variables.GRID, "i2", ocean.values, 0.001, 292, **meaning),
    }
    attributes = {
        "Conventions": "CF-1.8",
        "title": "SIMULATED true sea surface temperature",
        "comment": "The simulator interpolates it bilinearly. Land is not masked; sea ice lies where it is 271.35 K.",
    }
    return netcdf.to_bytes({"time": 1, "lat": len(ocean.lat_deg), "lon": len(ocean.lon_deg)}, contents, attributes)
