"""How many pixels or targets failed each test, by region (asked for in Walton 1987, appendix B.B.5)."""

from collections.abc import Iterable
from enum import IntFlag

import numpy as np

from sst_algorithms.arrays import Array
from sst_algorithms.flags import REJECTING_FLAGS, Quality, TargetTest
from sst_algorithms.replay import TargetRetrieval
from sst_algorithms.retrieval import on_swath
from sst_algorithms.swath import Retrieval, Screened

REGION_DEG = 30
REGION_ROWS, REGION_COLUMNS = 180 // REGION_DEG, 360 // REGION_DEG
REGIONS = REGION_ROWS * REGION_COLUMNS


def region_name(region: int) -> str:
    """As in '30S-0 150W-120W'."""

    def edges(first: int, signs: str) -> str:
        return "-".join(f"{abs(x)}{signs[x > 0] if x % 180 else ''}" for x in (first, first + REGION_DEG))

    row, column = divmod(region, REGION_COLUMNS)
    return f"{edges(row * REGION_DEG - 90, 'SN')} {edges(column * REGION_DEG - 180, 'WE')}"


def _regions(lat_deg: Array, lon_deg: Array) -> Array:
    row = ((lat_deg + 90) / REGION_DEG).astype(np.uint8).clip(max=REGION_ROWS - 1)
    return row * REGION_COLUMNS + ((lon_deg + 180) / REGION_DEG).astype(np.uint8).clip(max=REGION_COLUMNS - 1)


def _by_region(region: Array, accepted: Array, failures: Array, tests: Iterable[IntFlag]) -> dict[str, dict[str, int]]:
    columns = {
        "tested": np.bincount(region, minlength=REGIONS),
        "accepted": np.bincount(region[accepted], minlength=REGIONS),
    }
    region, failures = region[~accepted], failures[~accepted]
    for test in tests:
        columns[str(test.name).lower()] = np.bincount(region[failures & int(test) != 0], minlength=REGIONS)
    return {
        region_name(int(place)): {name: int(counts[place]) for name, counts in columns.items() if counts[place]}
        for place in np.flatnonzero(columns["tested"])
    }


def tally(screened: Screened, retrieval: Retrieval) -> tuple[dict[int, int], dict[str, dict[str, int]]]:
    """Pixels at each quality level, and each region's counts. A rejection counts under every test that it failed."""
    quality = on_swath(screened.quality, retrieval, retrieval.quality)
    by_quality = {int(level): int(np.count_nonzero(quality == level)) for level in Quality}
    if isinstance(retrieval, TargetRetrieval):
        region = _regions(screened.lat_deg.take(retrieval.index), screened.lon_deg.take(retrieval.index))
        return by_quality, _by_region(region, retrieval.failures == 0, retrieval.failures, TargetTest)
    region, flags = _regions(screened.lat_deg, screened.lon_deg), on_swath(screened.flags, retrieval, retrieval.flags)
    return by_quality, _by_region(
        region.ravel(), quality.ravel() >= Quality.WORST_QUALITY, flags.ravel(), REJECTING_FLAGS
    )
