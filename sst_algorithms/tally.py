"""How many pixels or targets failed each test, by region (asked for in Walton 1987, appendix B.B.5)."""

from collections.abc import Iterable
from enum import IntFlag

import numpy as np

from sst_algorithms.arrays import BLOCK_VALUES, Array
from sst_algorithms.flags import REJECTING_FLAGS, Quality, TargetTest
from sst_algorithms.replay import TargetRetrieval
from sst_algorithms.retrieval import on_swath
from sst_algorithms.swath import Retrieval, Screened

REGION_DEG = 30
REGION_ROWS, REGION_COLUMNS = 180 // REGION_DEG, 360 // REGION_DEG
REGIONS = REGION_ROWS * REGION_COLUMNS
ACCEPTED = 1 << max(*REJECTING_FLAGS, *TargetTest).bit_length()
OUTCOME_BITS = ACCEPTED.bit_length()


def region_name(region: int) -> str:
    """As in '30S-0 150W-120W'."""

    def edges(first: int, signs: str) -> str:
        return "-".join(f"{abs(x)}{signs[x > 0] if x % 180 else ''}" for x in (first, first + REGION_DEG))

    row, column = divmod(region, REGION_COLUMNS)
    return f"{edges(row * REGION_DEG - 90, 'SN')} {edges(column * REGION_DEG - 180, 'WE')}"


def _regions(lat_deg: Array, lon_deg: Array) -> Array:
    row = ((lat_deg + 90) / REGION_DEG).clip(0, REGION_ROWS - 1).astype(np.int32)
    return row * REGION_COLUMNS + ((lon_deg + 180) / REGION_DEG).clip(0, REGION_COLUMNS - 1).astype(np.int32)


def _by_region(
    lat_deg: Array, lon_deg: Array, accepted: Array, failures: Array, tests: Iterable[IntFlag]
) -> dict[str, dict[str, int]]:
    """One count of each region's every combination of failures serves for all the tests."""

    def keys(lat_deg: Array, lon_deg: Array, accepted: Array, failures: Array) -> list[Array]:
        outcome = failures.astype(np.int32) * ~accepted | accepted * np.int32(ACCEPTED)
        own = (_regions(lat_deg, lon_deg) << OUTCOME_BITS | outcome).ravel()
        starts = np.flatnonzero(np.append(True, own[1:] != own[:-1]))  # neighbours are mostly alike
        distinct, place = np.unique(own[starts], return_inverse=True)
        return [distinct, np.bincount(place, np.diff(starts, append=len(own)))]

    blocks = range(0, len(accepted), size := max(BLOCK_VALUES // max(accepted[:1].size, 1), 1))
    parts = [keys(*(each[start : start + size] for each in (lat_deg, lon_deg, accepted, failures))) for start in blocks]
    if not parts:
        return {}
    found, totals = map(np.concatenate, zip(*parts, strict=True))
    columns = {"tested": found >= 0, "accepted": found & ACCEPTED != 0}
    columns |= {str(test.name).lower(): found & int(test) != 0 for test in tests}
    counts = {name: np.bincount(found >> OUTCOME_BITS, totals * own, REGIONS) for name, own in columns.items()}
    return {
        region_name(int(place)): {name: int(each[place]) for name, each in counts.items() if each[place]}
        for place in np.flatnonzero(counts["tested"])
    }


def tally(screened: Screened, retrieval: Retrieval) -> tuple[dict[int, int], dict[str, dict[str, int]]]:
    """Pixels at each quality level, and each region's counts. A rejection counts under every test that it failed."""
    quality = on_swath(screened.quality, retrieval, retrieval.quality)
    by_quality = {int(level): int(np.count_nonzero(quality == int(level))) for level in Quality}
    if isinstance(retrieval, TargetRetrieval):
        places = screened.lat_deg.take(retrieval.index), screened.lon_deg.take(retrieval.index)
        return by_quality, _by_region(*places, retrieval.failures == 0, retrieval.failures, TargetTest)
    accepted, flags = quality >= int(Quality.WORST_QUALITY), on_swath(screened.flags, retrieval, retrieval.flags)
    return by_quality, _by_region(
        screened.lat_deg, screened.lon_deg, accepted, flags & int(REJECTING_FLAGS), REJECTING_FLAGS
    )
