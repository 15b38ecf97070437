"""The analysed field and its grid."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from sst_algorithms.arrays import KM_PER_DEGREE, Array, Table, check_positive, check_table, wrap_longitude
from sst_algorithms.gridded import circles_the_globe
from sst_algorithms.surface import INLAND_SEA, LandMask, cell_values

FINEST_SPACING_DEG = 0.1


@dataclass(frozen=True)
class GridSpec:
    """Points every `spacing_deg` from the south-west corner. An east below the west crosses the date line."""

    name: str
    spacing_deg: float
    south_deg: float
    north_deg: float
    west_deg: float
    east_deg: float

    def __post_init__(self) -> None:
        if not (self.name.isascii() and self.name.replace("_", "").isalnum()):
            raise ValueError("name goes into file names: use letters, digits and _")
        if not FINEST_SPACING_DEG <= self.spacing_deg <= 10:
            raise ValueError(f"spacing_deg must be from {FINEST_SPACING_DEG} to 10")
        if not -90 <= self.south_deg < self.north_deg <= 90:
            raise ValueError("south_deg must be below north_deg, both from -90 to 90")
        if not (-180 <= self.west_deg <= 180 and -180 <= self.east_deg <= 180) or self.west_deg == self.east_deg:
            raise ValueError("west_deg and east_deg must differ and be from -180 to 180")
        if min(len(self.lat_deg), len(self.lon_deg)) < 2:
            raise ValueError("the region must be at least one spacing wide and high")

    def _axis(self, first: float, span: float) -> Array:
        return first + self.spacing_deg * np.arange(int(span / self.spacing_deg + 1e-6) + 1)

    @property
    def lat_deg(self) -> Array:
        return self._axis(self.south_deg, self.north_deg - self.south_deg)

    @property
    def lon_deg(self) -> Array:
        span = (self.east_deg - self.west_deg) % 360 or 360
        return self._axis(self.west_deg, min(span, 360 - self.spacing_deg))


@dataclass(frozen=True)
class AnalysisLimits:
    """Explained, with their sources, in the recipe."""

    radius_spacings: Table
    full_cell_pixels: float
    shared_error_fraction: float
    drift_k2_per_day: float
    disagreement_share: float
    climatology_error_k: float
    inland_climatology_error_k: float
    largest_error_k: float
    trusted_age_days: int
    night_reliability: float

    def __post_init__(self) -> None:
        check_table("radius_spacings", self.radius_spacings)
        check_positive(self, "full_cell_pixels", "drift_k2_per_day", "climatology_error_k", "largest_error_k")
        check_positive(self, "inland_climatology_error_k", "night_reliability")
        if not all(0 < radius <= 10 for _, radius in self.radius_spacings):
            raise ValueError("the radii in radius_spacings must be above 0 and at most 10")
        if not 0 < self.shared_error_fraction <= 1:
            raise ValueError("shared_error_fraction must be above 0 and at most 1")

    def error_of_climatology_k(self, inland: Array) -> Array:
        return np.where(inland, self.inland_climatology_error_k, self.climatology_error_k).astype(np.float32)


@dataclass(frozen=True)
class Field:
    """Images are (lat, lon). Those of floats are NaN on land."""

    lat_deg: Array
    lon_deg: Array
    sst_k: Array
    error_k: Array
    reliability_per_k2: Array
    gradient_k_per_100km: Array
    count: Array
    age_days: Array
    origin: Array
    inland: Array


@dataclass(frozen=True)
class Anchors:
    """The spot in open water that stands for each grid point; NaN for a point with none in its cell."""

    lat_deg: Array
    lon_deg: Array
    inland: Array


@lru_cache(maxsize=2)
def find_anchors(grid: GridSpec, land: LandMask) -> Anchors:
    """Move each point on or near land to the nearest open water in its own cell, so that bays have a point."""
    lat, lon = np.meshgrid(grid.lat_deg, wrap_longitude(grid.lon_deg), indexing="ij")
    blocks = land.land_blocks
    step_deg = 180 / blocks.shape[0]
    ashore = np.flatnonzero(cell_values(blocks, lat, lon))
    # Block centres around the corner of a block nearest to the point.
    centre_lat, centre_lon = (np.rint(axis.flat[ashore] / step_deg) * step_deg for axis in (lat, lon))
    reach = max(round(grid.spacing_deg / 2 / step_deg), 1)
    offsets = (np.arange(-reach, reach) + 0.5) * step_deg
    nearest = np.full(len(ashore), np.inf)
    lat.flat[ashore] = lon.flat[ashore] = np.nan
    narrowing = np.cos(np.radians(centre_lat))
    for north in offsets:
        for east in offsets:
            distance = np.hypot(north, east * narrowing)
            there = np.clip(centre_lat + north, -90, 90), wrap_longitude(centre_lon + east)
            better = (distance < nearest) & ~cell_values(blocks, *there)
            nearest[better] = distance[better]
            lat.flat[ashore[better]], lon.flat[ashore[better]] = there[0][better], there[1][better]
    inland = np.isfinite(lat) & (land.at(np.nan_to_num(lat), np.nan_to_num(lon)) == INLAND_SEA)
    return Anchors(lat, lon, inland)


def _mean_slope(before: Array, here: Array, after: Array) -> Array:
    """Mean absolute difference to the two neighbours, of those that are sea."""
    differences = np.abs(np.stack([before, after]) - here)
    return np.nansum(differences, axis=0) / np.maximum(np.isfinite(differences).sum(axis=0), 1)


def gradient_k_per_100km(lat_deg: Array, lon_deg: Array, sst_k: Array) -> Array:
    """Size of the gradient from the differences in all four directions (after POD guide 5.2.1.3)."""
    padded = np.pad(sst_k, 1, constant_values=np.nan)
    if circles_the_globe(lon_deg):
        padded[1:-1, 0], padded[1:-1, -1] = sst_k[:, -1], sst_k[:, 0]
    step_100km = (lat_deg[1] - lat_deg[0]) * KM_PER_DEGREE / 100
    north = _mean_slope(padded[:-2, 1:-1], sst_k, padded[2:, 1:-1]) / step_100km
    # Near a pole the columns all but coincide, and their differences are noise.
    narrowing = np.maximum(np.cos(np.radians(lat_deg)), 0.1)[:, None]
    east = _mean_slope(padded[1:-1, :-2], sst_k, padded[1:-1, 2:]) / (step_100km * narrowing)
    return np.where(np.isnan(sst_k), np.nan, np.hypot(north, east))
