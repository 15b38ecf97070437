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
# Radians times the tangent of latitude. Below it a parabola follows a great circle to a tenth of a mask cell.
SHORT_PATH = 0.15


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
def _land_in_box(totals: Array, south: float, north: float, west: float, east: float) -> bool:
    """`totals` is the mask's `land_totals`. The box may run over the date line."""
    rows, columns = totals.shape[0] - 1, totals.shape[1] - 1
    per_degree = rows / 180
    low, high = max(int((south + 90) * per_degree), 0), min(int((north + 90) * per_degree) + 1, rows)
    left, right = math.floor((west + 180) * per_degree), math.floor((east + 180) * per_degree) + 1
    found = 0
    if left < 0 or right > columns:
        found = (right // columns - left // columns) * (totals[high, columns] - totals[low, columns])
        left, right = left % columns, right % columns
    return bool(found + totals[high, right] - totals[low, right] - totals[high, left] + totals[low, left] > 0)


@njit(cache=True, nogil=True)
def _land_near_path(totals: Array, lat: float, lon: float, end: Array, bulge_deg: float) -> bool:
    """Whether there is land in a box that holds the great circle to `end`. Most paths need no closer look."""
    east_deg = end[1] - lon
    east_deg -= 360 * round(east_deg / 360)
    south, north = min(lat, end[0]) - bulge_deg, max(lat, end[0]) + bulge_deg
    return bool(_land_in_box(totals, south, north, lon + min(east_deg, 0), lon + max(east_deg, 0)))


@njit(cache=True, nogil=True)
def _place_on_path(start: Array, end: Array, share: float) -> tuple[float, float]:
    """Latitude and longitude, in radians, part of the way along a great circle."""
    x = start[0] + share * (end[0] - start[0])
    y = start[1] + share * (end[1] - start[1])
    z = start[2] + share * (end[2] - start[2])
    return math.atan2(z, math.sqrt(x * x + y * y)), math.atan2(y, x)


@njit(cache=True, nogil=True)
def _is_land(cells: Array, lat_rad: float, lon_rad: float) -> bool:
    rows = cells.shape[0]
    row, column = (
        min(int(lat_rad * (rows / math.pi) + rows / 2), rows - 1),
        math.floor(lon_rad * (rows / math.pi)) + rows,
    )
    if not 0 <= column < 2 * rows:
        column %= 2 * rows
    return bool(cells[row, column >> 2] >> 2 * (column & 3) & 3 == LAND)


@njit(cache=True, nogil=True)
def _crosses_land(cells: Array, start: Array, end: Array, distance_rad: float) -> bool:
    """Walk the great circle in steps of one mask cell's height."""
    steps = int(distance_rad * cells.shape[0] / math.pi) + 1
    for step in range(1, steps):
        lat_rad, lon_rad = _place_on_path(start, end, step / steps)
        if _is_land(cells, lat_rad, lon_rad):
            return True
    return False


@njit(cache=True, nogil=True)
def _crosses_land_nearby(
    cells: Array, lat: float, lon: float, end: Array, distance_rad: float, sine: float, cosine: float
) -> bool:
    """The same walk along the parabola that a short great circle makes in latitude and longitude.

    The sine and cosine are of the starting latitude.
    """
    north, east = math.radians(end[0] - lat), math.radians(end[1] - lon - 360 * round((end[1] - lon) / 360))
    sine, cosine = sine + cosine * north / 2, cosine - sine * north / 2  # half way
    bow_north, bow_east = sine * cosine * east**2 / 2, -sine / cosine * north * east
    lat_rad, lon_rad = math.radians(lat), math.radians(lon)
    steps = int(distance_rad * cells.shape[0] / math.pi) + 1
    stride = 1 / steps
    for step in range(1, steps):
        share = step * stride
        if _is_land(
            cells,
            lat_rad + share * (north + (1 - share) * bow_north),
            lon_rad + share * (east + (1 - share) * bow_east),
        ):
            return True
    return False


@njit(cache=True, nogil=True)
def _sum_circles(
    points: Array, point_vectors: Array, keys: Array, vectors: Array, values: Array, cells: Array, totals: Array
) -> Array:
    sums = np.zeros((len(points), 4))
    for point in range(len(points)):
        lat, lon, radius_rad = points[point, 0], points[point, 1], points[point, 2]
        here = point_vectors[point]
        half_height = math.degrees(radius_rad)
        half_width = 180.0
        if abs(lat) + half_height < 90:
            half_width = math.degrees(math.asin(math.sin(radius_rad) / math.cos(math.radians(lat))))
        coastal = _land_in_box(totals, lat - half_height, lat + half_height, lon - half_width, lon + half_width)
        # A great circle of length d leaves the latitudes of its ends by at most d^2 tan(latitude) / 8.
        slope = math.tan(math.radians(min(abs(lat) + half_height, 90.0)))
        bulge_deg = min(half_height * radius_rad * slope / 8, half_height)
        cos_radius, cos_lat = math.cos(radius_rad), math.cos(math.radians(lat))
        short = radius_rad * max(slope, 3) < SHORT_PATH
        first_band = max(int((lat - half_height + 90) / BAND_DEG), 0)
        for band in range(first_band, int((lat + half_height + 90) / BAND_DEG) + 1):
            for turn in (-360.0, 0.0, 360.0):
                west = max(lon + 180 - half_width + turn, 0.0)
                east = min(lon + 180 + half_width + turn, 360.0)
                if west >= east:
                    continue
                beyond = band * BAND_STRIDE + east
                for i in range(np.searchsorted(keys, band * BAND_STRIDE + west), len(keys)):
                    if keys[i] >= beyond:
                        break
                    cosine = here[0] * vectors[i, 0] + here[1] * vectors[i, 1] + here[2] * vectors[i, 2]
                    if cosine <= cos_radius:
                        continue
                    drop = max(1 - cosine, 0.0)
                    distance2 = drop * (2 + drop * (1 / 3 + drop * 4 / 45))  # the series of acos squared
                    if coastal and _land_near_path(totals, lat, lon, values[i, 4:], bulge_deg):
                        distance = math.sqrt(distance2)
                        if short:
                            if _crosses_land_nearby(cells, lat, lon, values[i, 4:], distance, here[2], cos_lat):
                                continue
                        elif _crosses_land(cells, here, vectors[i], distance):
                            continue
                    weight = values[i, 0] * (radius_rad**2 - distance2) / (radius_rad**2 + distance2)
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
    values = seen.fullness, seen.reliability_per_k2, seen.sst_k, seen.count, seen.lat_deg, seen.lon_deg
    sums = _sum_circles(
        np.column_stack([lat_deg, lon_deg, radius_km / EARTH_RADIUS_KM]).astype(np.float64, order="C"),
        unit_vectors(lat_deg, lon_deg).T.astype(np.float64, order="C"),
        keys[order],
        unit_vectors(seen.lat_deg[order], seen.lon_deg[order]).T.astype(np.float64, order="C"),
        np.column_stack(values).astype(np.float64, copy=False).take(order, axis=0),
        land.packed,
        land.land_totals,
    )
    return CircleSums(*sums.T)
