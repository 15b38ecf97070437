"""Land, sea and inland seas."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sst_algorithms.arrays import Array

# A lake too small to be kept counts as land.
SEA, LAND, INLAND_SEA = 0, 1, 2
BLOCK_CELLS = 4


def cell_values(cells: Array, lat_deg: Array, lon_deg: Array) -> Array:
    """Look positions up in a global raster that runs south to north and east from 180W."""
    rows, columns = cells.shape
    row = ((lat_deg + 90) * (rows / 180)).astype(np.int32).clip(0, rows - 1)
    column = ((lon_deg + 180) * (columns / 360)).astype(np.int32)
    if column.size and (column.min() < 0 or column.max() >= columns):
        column %= columns
    row *= columns
    row += column
    return cells.ravel().take(row)


def cell_centres(spacing_deg: float) -> tuple[Array, Array]:
    """Latitudes and longitudes of such a raster."""
    rows = round(180 / spacing_deg)
    return (np.arange(rows) + 0.5) * spacing_deg - 90, (np.arange(2 * rows) + 0.5) * spacing_deg - 180


@dataclass(frozen=True, eq=False)
class LandMask:
    cells: Array  # uint8 codes

    def at(self, lat_deg: Array, lon_deg: Array) -> Array:
        return cell_values(self.cells, lat_deg, lon_deg)

    @cached_property
    def land_blocks(self) -> Array:
        """A coarser raster, true where any of 4 x 4 cells is land. Elsewhere there is room for a GAC pixel."""
        rows, columns = self.cells.shape
        strips = np.bitwise_or.reduce(self.cells.reshape(rows // BLOCK_CELLS, BLOCK_CELLS, columns), axis=1)
        return (strips & LAND).view(np.uint32) != 0
