"""Retrievals gathered into small cells: the L3C product, and the observations of the analysis."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sst_algorithms.arrays import Array
from sst_algorithms.flags import Quality
from sst_algorithms.swath import Candidates, Retrieval, joined, take


@dataclass(frozen=True)
class Cells:
    """One entry for each cell that has data, by day and by night. All but the first four fields are means."""

    key: Array  # twice the cell's index in a global raster, plus 1 at night
    quality: Array
    count: Array
    flags: Array
    sst_k: Array
    sst_squared_k2: Array
    departure_k: Array
    sses_bias_k: Array
    sses_sd_k: Array
    time_ms: Array
    lat_deg: Array
    lon_deg: Array

    @property
    def night(self) -> Array:
        return self.key % 2 == 1

    @property
    def raster_index(self) -> Array:
        return self.key // 2


MEANS = ("sst_k", "sst_squared_k2", "departure_k", "sses_bias_k", "sses_sd_k", "time_ms", "lat_deg", "lon_deg")


def _best_of_each(cells: Cells) -> Cells:
    """Average the entries of each cell's highest quality level, as GDS 2.1 asks."""
    best = np.zeros(cells.key.max(initial=0) + 1, np.int8)
    np.maximum.at(best, cells.key, cells.quality)
    keys = np.flatnonzero(best)
    cells = take(cells, cells.quality == best[cells.key])
    slot = (np.cumsum(best > 0) - 1)[cells.key]
    count = np.bincount(slot, cells.count, len(keys))
    flags = np.zeros(len(keys), np.int16)
    np.bitwise_or.at(flags, slot, cells.flags)
    means = {name: np.bincount(slot, getattr(cells, name) * cells.count, len(keys)) / count for name in MEANS}
    return Cells(key=keys, quality=best[keys], count=count, flags=flags, **means)


def cell_keys(lat_deg: Array, lon_deg: Array, night: Array, spacing_deg: float) -> Array:
    rows = round(180 / spacing_deg)
    row = ((lat_deg + 90) / spacing_deg).astype(np.int64).clip(0, rows - 1)
    column = ((lon_deg + 180) / spacing_deg).astype(np.int64).clip(0, 2 * rows - 1)
    return (row * 2 * rows + column) * 2 + night


def collate(pixels: Candidates, retrieval: Retrieval, spacing_deg: float) -> Cells:
    accepted = np.flatnonzero(retrieval.quality >= Quality.WORST_QUALITY)
    lat_deg, lon_deg = pixels.lat_deg[accepted], pixels.lon_deg[accepted]
    sst_k = retrieval.sst_k[accepted].astype(np.float64)
    return _best_of_each(
        Cells(
            key=cell_keys(lat_deg, lon_deg, pixels.night[accepted], spacing_deg),
            quality=retrieval.quality[accepted],
            count=np.ones(len(accepted)),
            flags=retrieval.flags[accepted],
            sst_k=sst_k,
            sst_squared_k2=sst_k**2,
            departure_k=retrieval.departure_k[accepted],
            sses_bias_k=retrieval.sses_bias_k[accepted],
            sses_sd_k=retrieval.sses_sd_k[accepted],
            time_ms=pixels.time_ms[accepted],
            lat_deg=lat_deg,
            lon_deg=lon_deg,
        )
    )


def merge(tables: Sequence[Cells]) -> Cells:
    """The cells of several orbits as one table."""
    return _best_of_each(joined(tables))
