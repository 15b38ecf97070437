"""Land, sea and inland seas."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sst_algorithms.arrays import Array

# A lake too small to be kept counts as land.
SEA, LAND, INLAND_SEA = 0, 1, 2
BLOCK_CELLS, ANY_LAND = 4, 0b01010101


def _cell_numbers(shape: tuple[int, ...], lat_deg: Array, lon_deg: Array) -> Array:
    rows, columns = shape
    row = ((lat_deg + 90) * (rows / 180)).clip(0, rows - 1).astype(np.int32)
    column = ((lon_deg + 180) * (columns / 360)).astype(np.int32)
    if column.size and (column.min() < 0 or column.max() >= columns):
        column %= columns
    row *= columns
    row += column
    return row


def cell_values(cells: Array, lat_deg: Array, lon_deg: Array) -> Array:
    """Look positions up in a global raster that runs south to north and east from 180W."""
    return cells.ravel().take(_cell_numbers(cells.shape, lat_deg, lon_deg))


def any_between(cells: Array, south_deg: float, north_deg: float) -> bool:
    """Whether such a raster has a true cell at those latitudes."""
    first, last = (int((lat + 90) * len(cells) / 180) for lat in (south_deg, north_deg))
    return bool(cells[max(first - 1, 0) : last + 2].any())


def cell_centres(spacing_deg: float) -> tuple[Array, Array]:
    """Latitudes and longitudes of such a raster."""
    rows = round(180 / spacing_deg)
    return (np.arange(rows) + 0.5) * spacing_deg - 90, (np.arange(2 * rows) + 0.5) * spacing_deg - 180


def pack_codes(codes: Array) -> Array:
    """Four cells of a row to a byte, the first in its lowest two bits. One product moves all four into place."""
    return (codes.view("<u4") * np.uint32(0x01041040) >> 24).astype(np.uint8)


@dataclass(frozen=True, eq=False)
class LandMask:
    packed: Array  # a global raster of codes, from `pack_codes`

    def at(self, lat_deg: Array, lon_deg: Array) -> Array:
        rows, bytes_a_row = self.packed.shape
        cells = _cell_numbers((rows, bytes_a_row * BLOCK_CELLS), lat_deg, lon_deg)
        return self.packed.ravel().take(cells >> 2) >> (cells.astype(np.uint8) & 3) * 2 & 3

    def thinned(self, blocks: int) -> Array:
        """For maps: whether the first cell of every so many blocks is land."""
        return self.packed[:: blocks * BLOCK_CELLS, ::blocks] & 3 == LAND

    @cached_property
    def land_blocks(self) -> Array:
        """A coarser raster, true where any of 4 x 4 cells is land. Elsewhere there is room for a GAC pixel."""
        strips = self.packed.reshape(-1, BLOCK_CELLS, self.packed.shape[1])
        return np.bitwise_or.reduce(strips, axis=1) & ANY_LAND != 0

    @cached_property
    def land_totals(self) -> Array:
        """How many of `land_blocks` lie south and west of each corner, so that four look-ups count any box."""
        totals = np.pad(self.land_blocks, ((1, 0), (1, 0))).cumsum(axis=1, dtype=np.int32)
        return np.cumsum(totals, axis=0, out=totals)
