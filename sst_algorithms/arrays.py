"""Array helpers and constants that the algorithms share."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Table = tuple[tuple[float, float], ...]

ZERO_CELSIUS_K = 273.15
EARTH_RADIUS_KM = 6371.0
KM_PER_DEGREE = EARTH_RADIUS_KM * np.pi / 180
GRAVITY_M_PER_S2 = 9.80665
SCALE_HEIGHT_M_PER_K = 287.05 / GRAVITY_M_PER_S2  # dry air's gas constant over gravity
WATER_TO_AIR = 0.622  # by molecular weight
MS_PER_HOUR, MS_PER_DAY = 3_600_000, 86_400_000
# Lines, or single values, worked on at once: few enough to stay in the processor's cache.
BLOCK_LINES, BLOCK_VALUES = 192, 1 << 16


def look_up(table: Table, x: Array) -> Array:
    """Interpolate linearly in a table of (x, y) rows, holding the end values."""
    # A sum of ramps, since np.interp works in double precision and takes several times as long.
    x = x.astype(np.float32, copy=False)
    total = x * 0 + table[0][1]
    for (x0, y0), (x1, y1) in pairwise(table):
        ramp = x.clip(x0, x1)
        ramp -= x0
        ramp *= (y1 - y0) / (x1 - x0)
        total += ramp
    return total


def check_table(name: str, table: Table) -> None:
    if not table or (np.diff([row[0] for row in table]) <= 0).any():
        raise ValueError(f"{name} needs rows whose first values increase")


def check_positive(owner: object, *names: str) -> None:
    for name in names:
        if not np.all(np.asarray(getattr(owner, name)) > 0):
            raise ValueError(f"{name} must be above 0")


def by_blocks(work: Callable[..., Sequence[Array]], *arrays: Array) -> list[Array]:
    """The results of `work(*arrays)`, for work that treats each line apart, with no large temporary arrays."""
    lines, results = len(arrays[0]), list[Array]()
    for start in range(0, lines, BLOCK_LINES):
        block = slice(start, start + BLOCK_LINES)
        parts = work(*(array[block] for array in arrays))
        results = results or [np.empty((lines, *part.shape[1:]), part.dtype) for part in parts]
        for result, part in zip(results, parts, strict=True):
            result[block] = part
    return results


def box_reduce(image: Array, operation: np.ufunc) -> Array:
    """Combine each pixel's 3 x 3 neighbourhood, repeating the edge pixels."""
    padded = np.concatenate([image[:1], image, image[-1:]])
    rows = operation(padded[:-2], padded[1:-1])
    operation(rows, padded[2:], out=rows)
    # Along the flattened image, which is one long run of memory. That joins the lines' ends, so those are redone.
    result = np.empty_like(rows)
    flat, inner = rows.ravel(), result.ravel()[1:-1]
    operation(operation(flat[:-2], flat[1:-1], out=inner), flat[2:], out=inner)
    for edge, beside in ((0, 1), (-1, -2)):
        result[:, edge] = operation(operation(rows[:, edge], rows[:, edge]), rows[:, beside])
    return result


def box_range(image: Array) -> Array:
    """Largest minus smallest value of each 3 x 3 neighbourhood, ignoring NaN."""
    return box_reduce(image, np.fmax) - box_reduce(image, np.fmin)


def box_mean(image: Array) -> Array:
    """Mean of each 3 x 3 neighbourhood; the pixel itself where a neighbour is NaN."""
    mean = box_reduce(image, np.add) / 9
    if (missing := np.isnan(mean)).any():
        np.copyto(mean, image, where=missing)
    return mean


def wrap_longitude(lon_deg: Array) -> Array:
    return (lon_deg + 180) % 360 - 180
