"""The inner loop of the analysis: weighted sums of the observations in each grid point's circle."""

import math
from dataclasses import dataclass

import numpy as np
from numba import njit

from sst_algorithms.arrays import EARTH_RADIUS_KM, Array
from sst_algorithms.geometry import unit_vectors
from sst_algorithms.surface import LAND, LandMask

# Observations are sorted into latitude bands this high, then by longitude.
BAND_DEG = 0.25
BAND_STRIDE = 1000.0


@dataclass(frozen=True)
class Observations:
    lat_deg: Array
    lon_deg: Array
    sst_k: Array
    reliability_per_k2: Array
    fullness: Array  # 0 to 1: a cell of a pixel or two counts for less
    count: Array


@dataclass(frozen=True)
class CircleSums:
    """With w the weight for distance times fullness, and r the reliability."""

    w: Array
    wr: Array
    wr_sst: Array
    count: Array


@njit(cache=True, nogil=True)
def _land_in_box(blocks: Array, lat: float, lon: float, half_height: float, half_width: float) -> bool:
    rows, columns = blocks.shape
    per_degree = rows / 180
    first_column = math.floor((lon - half_width + 180) * per_degree)
    last_column = math.floor((lon + half_width + 180) * per_degree)
    first_row = max(int((lat - half_height + 90) * per_degree), 0)
    for row in range(first_row, min(int((lat + half_height + 90) * per_degree) + 1, rows)):
        for column in range(first_column, last_column + 1):
            if blocks[row, column % columns]:
                return True
    return False


@njit(cache=True, nogil=True)
def _crosses_land(cells: Array, start: Array, end: Array, distance_rad: float) -> bool:
    """Walk the great circle in steps of one mask cell's height."""
    rows, columns = cells.shape[0], 4 * cells.shape[1]
    steps = int(distance_rad * rows / math.pi) + 1
    for step in range(1, steps):
        share = step / steps
        x = start[0] + share * (end[0] - start[0])
        y = start[1] + share * (end[1] - start[1])
        z = start[2] + share * (end[2] - start[2])
        row = min(int((math.atan2(z, math.sqrt(x * x + y * y)) / math.pi + 0.5) * rows), rows - 1)
        column = int((math.atan2(y, x) / (2 * math.pi) + 0.5) * columns) % columns
        if cells[row, column >> 2] >> 2 * (column & 3) & 3 == LAND:
            return True
    return False


@njit(cache=True, nogil=True)
def _sum_circles(
    points: Array, point_vectors: Array, keys: Array, vectors: Array, values: Array, cells: Array, blocks: Array
) -> Array:
    sums = np.zeros((len(points), 4))
    for point in range(len(points)):
        lat, lon, radius_rad = points[point, 0], points[point, 1], points[point, 2]
        here = point_vectors[point]
        half_height = math.degrees(radius_rad)
        half_width = 180.0
        if abs(lat) + half_height < 90:
            half_width = math.degrees(math.asin(math.sin(radius_rad) / math.cos(math.radians(lat))))
        coastal = _land_in_box(blocks, lat, lon, half_height, half_width)
        cos_radius = math.cos(radius_rad)
        first_band = max(int((lat - half_height + 90) / BAND_DEG), 0)
        for band in range(first_band, int((lat + half_height + 90) / BAND_DEG) + 1):
            for turn in (-360.0, 0.0, 360.0):
                west = max(lon + 180 - half_width + turn, 0.0)
                east = min(lon + 180 + half_width + turn, 360.0)
                if west >= east:
                    continue
                first = np.searchsorted(keys, band * BAND_STRIDE + west)
                for i in range(first, np.searchsorted(keys, band * BAND_STRIDE + east)):
                    cosine = here[0] * vectors[i, 0] + here[1] * vectors[i, 1] + here[2] * vectors[i, 2]
                    if cosine <= cos_radius:
                        continue
                    distance = math.acos(min(cosine, 1.0))
                    if coastal and _crosses_land(cells, here, vectors[i], distance):
                        continue
                    weight = values[i, 0] * (radius_rad**2 - distance**2) / (radius_rad**2 + distance**2)
                    sums[point, 0] += weight
                    sums[point, 1] += weight * values[i, 1]
                    sums[point, 2] += weight * values[i, 1] * values[i, 2]
                    sums[point, 3] += values[i, 3]
    return sums


def sum_circles(lat_deg: Array, lon_deg: Array, radius_km: Array, seen: Observations, land: LandMask) -> CircleSums:
    """Sum, for each point, the observations within its radius R that a great circle reaches over water alone.

    At distance d the weight is (R^2 - d^2) / (R^2 + d^2).
    """
    keys = np.floor((seen.lat_deg + 90) / BAND_DEG) * BAND_STRIDE + (seen.lon_deg + 180) % 360
    order = np.argsort(keys, kind="stable")
    sums = _sum_circles(
        np.column_stack([lat_deg, lon_deg, radius_km / EARTH_RADIUS_KM]).astype(np.float64, order="C"),
        unit_vectors(lat_deg, lon_deg).T.astype(np.float64, order="C"),
        keys[order],
        unit_vectors(seen.lat_deg[order], seen.lon_deg[order]).T.astype(np.float64, order="C"),
        np.column_stack([seen.fullness, seen.reliability_per_k2, seen.sst_k, seen.count]).astype(np.float64)[order],
        land.packed,
        land.land_blocks,
    )
    return CircleSums(*sums.T)
