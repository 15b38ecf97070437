"""Images as HDF5 stores them under its shuffle and deflate filters.

ISA-L writes the same zlib format several times as fast as HDF5 does, so any netCDF reader opens the result.
"""

from collections.abc import Iterator
from itertools import product

import numpy as np
from isal import isal_zlib

from sst_algorithms.arrays import Array

CHUNK_VALUES = 1 << 17  # so that a chunk stays in the processor's cache
LEVEL = 2
Chunk = tuple[tuple[int, ...], bytes]  # where it starts, and its bytes


def chunk_shape(shape: tuple[int, ...]) -> tuple[int, ...]:
    """Whole rows of one image."""
    *outer, rows, columns = shape
    return *(1 for _ in outer), max(min(rows, CHUNK_VALUES // columns), 1), columns


def _shuffled(values: Array) -> Array:
    """All the first bytes of the values, then all the second."""
    words = values.reshape(-1).view(f"<u{values.itemsize}")
    planes = np.empty((values.itemsize, len(words)), np.uint8)
    for place, plane in enumerate(planes):
        np.copyto(plane, words >> 8 * place if place else words, casting="unsafe")
    return planes


def deflated(values: Array, dtype: str) -> Iterator[Chunk]:
    rows = chunk_shape(values.shape)[-2]
    for *outer, start in product(*map(range, values.shape[:-2]), range(0, values.shape[-2], rows)):
        chunk = np.ascontiguousarray(values[tuple(outer)][start : start + rows], dtype)
        if len(chunk) < rows:  # the last is stored at full size too
            chunk = np.pad(chunk, ((0, rows - len(chunk)), (0, 0)))
        yield (*outer, start, 0), isal_zlib.compress(_shuffled(chunk).data, LEVEL)
