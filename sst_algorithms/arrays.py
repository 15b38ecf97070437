"""Array helpers and constants that the algorithms share."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Table = tuple[tuple[float, float], ...]

ZERO_CELSIUS_K = 273.15
EARTH_RADIUS_KM = 6371.0
KM_PER_DEGREE = EARTH_RADIUS_KM * np.pi / 180
MS_PER_HOUR, MS_PER_DAY = 3_600_000, 86_400_000
# Lines worked on at once: few enough to stay in the processor's cache.
BLOCK_LINES = 192


def look_up(table: Table, x: Array) -> Array:
    """Interpolate linearly in a table of (x, y) rows, holding the end values."""
    xs, ys = zip(*table, strict=True)
    return np.interp(x, xs, ys).astype(np.float32)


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
    padded = np.pad(image, 1, mode="edge")
    rows = operation(padded[:-2], padded[1:-1])
    operation(rows, padded[2:], out=rows)
    result = operation(rows[:, :-2], rows[:, 1:-1])
    return operation(result, rows[:, 2:], out=result)


def box_range(image: Array) -> Array:
    """Largest minus smallest value of each 3 x 3 neighbourhood, ignoring NaN."""
    return box_reduce(image, np.fmax) - box_reduce(image, np.fmin)


def box_mean(image: Array) -> Array:
    """Mean of each 3 x 3 neighbourhood; the pixel itself where a neighbour is NaN."""
    mean = box_reduce(image, np.add) / 9
    np.copyto(mean, image, where=np.isnan(mean))
    return mean


def wrap_longitude(lon_deg: Array) -> Array:
    return (lon_deg + 180) % 360 - 180
