"""The only place that opens netCDF. The library crashes under threads, so one lock is held from open to close."""

import io
import math
import tempfile
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import h5py
import netCDF4
import numpy as np

from config.errors import InputError, StoreError
from sst_algorithms.arrays import Array
from sst_io.chunks import chunk_shape, deflated
from sst_io.owners import temporary_folder
from sst_io.store import valid_text

SIGNATURES = (b"\x89HDF\r\n\x1a\n", b"CDF\x01", b"CDF\x02", b"CDF\x05")
MOST_VALUES = 400_000_000  # a small file can declare any size; twelve months at 0.05 degree are 311 million
_lock = threading.RLock()


def _read_attributes(data: bytes) -> None:
    """netCDF-C crashes on closing a file in which it failed to read an attribute. So h5py tries first."""
    with h5py.File(io.BytesIO(data)) as file:

        def read(_name: str, item: Any) -> None:
            for name in item.attrs:
                if name not in ("DIMENSION_LIST", "REFERENCE_LIST"):  # slow, and not read as attributes
                    item.attrs[name]

        read("/", file)
        file.visititems(read)


@contextmanager
def open_bytes(name: str, data: bytes) -> Iterator[netCDF4.Dataset]:
    """Open for reading, with masking and scaling off. The library's errors become InputError."""
    if not data.startswith(SIGNATURES):
        raise InputError(name, "not a netCDF file")
    with _lock:
        try:
            if data.startswith(SIGNATURES[0]):
                _read_attributes(data)
            # The name is a label only: a real one could be taken for a web address.
            with netCDF4.Dataset("memory.nc", memory=data) as dataset:
                dataset.set_auto_maskandscale(False)
                yield dataset
        except (OSError, RuntimeError, AttributeError, LookupError, TypeError, ValueError, OverflowError) as error:
            raise InputError(
                name, f"damaged or unexpected netCDF ({getattr(error, 'strerror', None) or error})"
            ) from error


def unpack(variable: netCDF4.Variable, dtype: type = np.float32, index: Any = ...) -> Array:
    """Values in their units, NaN where missing. `valid_range` is ignored: files give it packed or not at whim."""
    if index is ... and math.prod(variable.shape) > MOST_VALUES:
        raise ValueError(f"{variable.name} is over the limit of {MOST_VALUES:,} values")
    raw = np.asarray(variable[index])
    values: Array = raw.astype(dtype)
    values *= dtype(getattr(variable, "scale_factor", 1))
    values += dtype(getattr(variable, "add_offset", 0))
    fill = getattr(variable, "_FillValue", netCDF4.default_fillvals[raw.dtype.str[1:]])
    for mark in (fill, *np.ravel(getattr(variable, "missing_value", []))):
        values[raw == mark] = np.nan
    return values


@dataclass(frozen=True)
class Variable:
    """Values as stored. None leaves the variable empty, which takes no space."""

    dimensions: tuple[str, ...]
    dtype: str
    values: Array | None
    attributes: Mapping[str, Any] = field(default_factory=dict)


def packed(
    dimensions: tuple[str, ...], dtype: str, values: Array | None, scale: float, offset: float, /, **attributes: Any
) -> Variable:
    """Floats as scaled integers. NaN becomes the fill value; values beyond the type's range stop at its ends."""
    limits = np.iinfo(dtype)
    if values is not None:
        counts = values - offset
        counts /= scale
        np.rint(counts, out=counts)
        np.clip(counts, limits.min + 1, limits.max, out=counts)
        counts[np.isnan(counts)] = limits.min
        values = counts.astype(dtype)
    packing = {"scale_factor": np.float32(scale), "add_offset": np.float32(offset)}
    return Variable(dimensions, dtype, values, {**attributes, **packing, "_FillValue": limits.min})


def spread(variable: Variable, index: Array, shape: tuple[int, ...]) -> Variable:
    """From the values of some pixels, an image that is empty elsewhere. Packing only those is far less work."""
    if variable.values is None:
        return variable
    image = np.full(shape, variable.attributes.get("_FillValue", 0), variable.dtype)
    image.ravel()[index] = variable.values
    return replace(variable, values=image)


def _storable(value: Any) -> Any:
    return valid_text(value) if isinstance(value, str) else value


def to_bytes(sizes: Mapping[str, int], variables: Mapping[str, Variable], attributes: Mapping[str, Any]) -> bytes:
    """netCDF4 lays the file out. Images are compressed outside the lock, and h5py puts them in."""
    shapes = {name: tuple(sizes[dimension] for dimension in each.dimensions) for name, each in variables.items()}
    images = {
        name: list(deflated(np.reshape(each.values, shapes[name]), each.dtype))
        for name, each in variables.items()
        if _is_image(each) and each.values is not None
    }
    try:
        with temporary_folder() as folder, _lock:
            path = Path(folder, "product.nc")
            with netCDF4.Dataset(path, "w", format="NETCDF4_CLASSIC") as dataset:
                dataset.setncatts({key: _storable(value) for key, value in attributes.items()})
                for name, size in sizes.items():
                    # CF wants time before nj and ni only if it is the record dimension.
                    dataset.createDimension(name, None if name == "time" else size)
                for name, variable in variables.items():
                    _define(dataset, name, variable, shapes[name])
            content = io.BytesIO(path.read_bytes())
            with h5py.File(content, "r+") as file:
                for name, chunks in images.items():
                    (stored := file[name]).resize(shapes[name])
                    for start, data in chunks:
                        stored.id.write_direct_chunk(start, data)
        return content.getvalue()
    except (OSError, RuntimeError) as error:
        raise StoreError(f"cannot write a netCDF file in {tempfile.gettempdir()} (is it full?): {error}") from error


def _is_image(variable: Variable) -> bool:
    return len(variable.dimensions) > 1 and variable.dtype != "S1"


def _define(dataset: netCDF4.Dataset, name: str, variable: Variable, shape: tuple[int, ...]) -> None:
    attributes = dict(variable.attributes)
    storage: dict[str, Any] = {"fill_value": attributes.pop("_FillValue", None)}
    if _is_image(variable):
        storage |= {"compression": "zlib", "complevel": 1, "shuffle": True, "chunksizes": chunk_shape(shape)}
    stored = dataset.createVariable(name, variable.dtype, variable.dimensions, **storage)
    stored.set_auto_maskandscale(False)
    stored.setncatts(attributes)
    if variable.values is not None and not _is_image(variable):
        stored[tuple(slice(size) for size in shape)] = np.reshape(variable.values, shape)
