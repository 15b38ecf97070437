"""Raw anomalies gathered into 2-degree cells, centred on odd degrees (the paper's section 3)."""

from dataclasses import dataclass

import numpy as np

from sst_algorithms.arrays import Array, check_positive

CELL_DEG = 2
LAT_DEG, LON_DEG = np.arange(-89.0, 90, CELL_DEG), np.arange(-179.0, 180, CELL_DEG)
SHAPE = len(LAT_DEG), len(LON_DEG)
# The first and last bin hold all that lies beyond.
HISTOGRAM_STEP_K = 0.25
HISTOGRAM_K = np.arange(-32, 33) * HISTOGRAM_STEP_K
Box = tuple[float, float, float, float]


@dataclass(frozen=True)
class ValidationLimits:
    """Explained, with their sources, in the recipe."""

    largest_anomaly_k: float
    least_ship_reports: int
    least_common_cells: int
    least_quality: int
    quality_control: bool
    regions: dict[str, Box]
    bands: dict[str, Box]
    spot_windows: dict[str, tuple[float, tuple[float, ...]]]
    ship_check_km: float
    ship_check_days: int
    ship_check_anomaly_k: float
    datasets: dict[str, str]

    def __post_init__(self) -> None:
        check_positive(self, "largest_anomaly_k", "ship_check_km", "ship_check_days")
        if self.least_common_cells < 3:
            raise ValueError("least_common_cells must be 3 or more")
        if any(south >= north or west == east for south, north, west, east in (self.regions | self.bands).values()):
            raise ValueError("each region is south, north, west, east")
        if not all(hours > 0 and km and 0 < min(km) <= max(km) <= 500 for hours, km in self.spot_windows.values()):
            raise ValueError("each of spot_windows is hours, and a list of distances up to 500 km")


@dataclass(frozen=True)
class Points:
    """Observations of any kind. In a finished batch, `sst_k` is the raw anomaly."""

    time_ms: Array
    lat_deg: Array
    lon_deg: Array
    sst_k: Array


def in_box(box: Box, lat_deg: Array = LAT_DEG[:, None], lon_deg: Array = LON_DEG) -> Array:
    """By default, of the cells' centres."""
    south, north, west, east = box
    return (lat_deg >= south) & (lat_deg <= north) & ((lon_deg - west) % 360 <= ((east - west) % 360 or 360))


class CellSums:
    """Takes any number of observations in the same memory."""

    def __init__(self, largest_anomaly_k: float) -> None:
        self.largest_anomaly_k = largest_anomaly_k
        self.count, self.ships = np.zeros((2, *SHAPE), np.int64)
        self.sum_k, self.squares_k2 = np.zeros((2, *SHAPE))
        self.least_k, self.most_k = np.full(SHAPE, np.inf), np.full(SHAPE, -np.inf)
        self.histogram = np.zeros((*SHAPE, len(HISTOGRAM_K)), np.int64)  # before the cut

    def add(self, anomalies: Points, is_ship: Array | None = None) -> None:
        row = np.floor((anomalies.lat_deg + 90) / CELL_DEG).astype(np.intp).clip(0, SHAPE[0] - 1)
        cell = row * SHAPE[1] + np.floor((anomalies.lon_deg + 180) / CELL_DEG).astype(np.intp) % SHAPE[1]
        kelvin = anomalies.sst_k.astype(np.float64)
        step = np.rint((kelvin - HISTOGRAM_K[0]) / HISTOGRAM_STEP_K).clip(0, len(HISTOGRAM_K) - 1).astype(np.intp)
        np.add.at(self.histogram.reshape(-1), cell * len(HISTOGRAM_K) + step, 1)
        kept = np.abs(kelvin) <= self.largest_anomaly_k
        if is_ship is not None:
            np.add.at(self.ships.reshape(-1), cell[kept & is_ship], 1)
        cell, kelvin = cell[kept], kelvin[kept]
        for total, weights in ((self.count, None), (self.sum_k, kelvin), (self.squares_k2, kelvin**2)):
            total += np.bincount(cell, weights, total.size).reshape(SHAPE)
        np.minimum.at(self.least_k.reshape(-1), cell, kelvin)
        np.maximum.at(self.most_k.reshape(-1), cell, kelvin)

    def mean_k(self, least_ship_reports: int = 0) -> Array:
        """NaN where a cell is empty, or has nothing but too few ships."""
        enough = (self.count > self.ships) | (self.count >= max(least_ship_reports, 1))
        return np.where(enough, self.sum_k / np.maximum(self.count, 1), np.nan)

    def spread_k(self) -> Array:
        """About the cell's mean, divided by n (equation 2)."""
        return np.sqrt(np.maximum(self.squares_k2 / np.maximum(self.count, 1) - self.mean_k() ** 2, 0))

    def raw_moments(self, cells: Array) -> tuple[int, float, float]:
        """Count, mean and standard deviation of the raw anomalies in some cells (equations 1 and 2)."""
        if not (count := int(self.count[cells].sum())):
            return 0, np.nan, np.nan
        mean_k = self.sum_k[cells].sum() / count
        return count, mean_k, np.sqrt(max(self.squares_k2[cells].sum() / count - mean_k**2, 0))
