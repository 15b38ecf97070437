"""An archive's fields for analysis in Python."""

from datetime import date
from pathlib import Path

import dask.array
import numpy as np
import xarray as xr
from dask.delayed import delayed

from config.errors import ArchiveError
from sst_io import netcdf
from sst_io.archive import Archive
from sst_io.manifest import Output, file_version
from sst_io.store import absolute

SHARED_ATTRIBUTES = ("title", "summary", "institution", "license")


def _load(url: str, output: Output) -> xr.Dataset:
    with netcdf.open_bytes(output.key, Archive(url).read_output(output)) as dataset:
        opened = xr.open_dataset(xr.backends.NetCDF4DataStore(dataset), decode_timedelta=False).load()
    opened.set_close(None)
    return opened


def _values(day: xr.Dataset, name: str) -> np.ndarray:
    return day[name].to_numpy()


def open_fields(archive: str | Path, first: date | str | None = None, last: date | str | None = None) -> xr.Dataset:
    """The current field of each archived day from `first` to `last`, both included; by default all.

    A day's file is read, and its checksum checked, when its values are used. `time` has no entry for a missing day.
    """
    url = absolute(str(archive))
    start, end = (date.fromisoformat(str(day)[:10]) for day in (first or date.min, last or date.max))
    stored = Archive(url)
    recipe = stored.existing_recipe()
    rows = [(m.date, m.field, file_version(m.version), m.simulated) for m in stored.manifests(start, end)]
    if not rows:
        raise ArchiveError(f"{url}: it has no day from {first or 'its start'} to {last or 'its end'}")
    days, outputs, versions, simulated = zip(*rows, strict=True)
    sample, loads = _load(url, outputs[0]), [delayed(_load)(url, output) for output in outputs]
    variables = {}
    for name, like in sample.data_vars.items():
        if like.dims == ("time", "lat", "lon"):
            parts = [dask.array.from_delayed(delayed(_values)(load, name), like.shape, like.dtype) for load in loads]
            variables[name] = (like.dims, dask.array.concatenate(parts), like.attrs)
    coordinates = {
        "time": np.array(days, "datetime64[ns]") + np.timedelta64(12, "h"),
        "lat": sample.lat,
        "lon": sample.lon,
        "file_version": ("time", list(versions)),
        "simulated": ("time", list(simulated)),
    }
    return xr.Dataset(
        variables, coordinates, {"recipe": recipe, **{key: sample.attrs[key] for key in SHARED_ATTRIBUTES}}
    )
