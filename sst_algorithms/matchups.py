"""Clear pixels paired with in situ reports.

The pixels are the candidates: those that passed the tests that use no equation and no first guess. So a bias of
today's coefficients, however large, cannot keep out the matchups that would show it.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from sst_algorithms.arrays import MS_PER_HOUR, Array, box_reduce, check_positive
from sst_algorithms.equations import Predictors
from sst_algorithms.geometry import distance_km, places_km, slant_of
from sst_algorithms.reports import ANONYMOUS, Reports
from sst_algorithms.surface import cell_values
from sst_algorithms.swath import Candidates, Screened, take

NEIGHBOURS = 64
ARRAY_REACH = 5  # an 11 x 11 array


@dataclass(frozen=True)
class MatchupLimits:
    """Explained, with their sources, in the recipe."""

    method: Literal["nearest", "warmest_3x3"]
    hours: float
    distance_km: float
    array_range_k: float
    late_days: int
    least_buoy_share: float

    def __post_init__(self) -> None:
        check_positive(self, "hours", "distance_km")
        if self.distance_km > 100 or self.hours > 24:
            raise ValueError("the window is at most 100 km and 24 hours")


@dataclass(frozen=True)
class Matchups:
    """All that a refit needs. Unknown numbers are NaN; so `night` is 1, 0 or NaN."""

    time_ms: Array
    satellite: Array
    lat_deg: Array
    lon_deg: Array
    t3_k: Array
    t4_k: Array
    t5_k: Array
    satellite_zenith_deg: Array
    solar_zenith_deg: Array
    night: Array
    first_guess_k: Array
    climatology_k: Array
    retrieved_sst_k: Array
    quality_level: Array
    l2p_flags: Array
    h5_k: Array
    h7_k: Array
    h8_k: Array
    h10_k: Array
    h11_k: Array
    insitu_time_ms: Array
    insitu_lat_deg: Array
    insitu_lon_deg: Array
    insitu_sst_k: Array
    platform_id: Array
    platform_type: Array
    insitu_flags: Array

    @property
    def predictors(self) -> Predictors:
        slant = slant_of(self.satellite_zenith_deg)
        dual_k, split_k = self.t3_k - self.t4_k, self.t4_k - self.t5_k
        return Predictors(self.t4_k, dual_k, split_k, slant, self.first_guess_k, self.lat_deg, self.lon_deg)


def _near_reports(pixels: Candidates, reports: Reports) -> Array:
    """A quick first cut: the pixels within a whole-degree cell of a report's cell."""
    cells = np.zeros((180, 362), bool)
    cells[(reports.lat_deg + 90).astype(int).clip(0, 179), (reports.lon_deg + 180).astype(int) % 360 + 1] = True
    cells[:, 0], cells[:, -1] = cells[:, -2], cells[:, 1]
    return cell_values(np.ascontiguousarray(box_reduce(cells, np.logical_or)[:, 1:-1]), pixels.lat_deg, pixels.lon_deg)


def _warmest_array(
    swath: Screened, pixels: Candidates, start: int, lat_deg: float, lon_deg: float, range_k: float
) -> tuple[int, float]:
    """Walton 1988, section 6: the 3 x 3 round the warmest sample of the 11 x 11 on the buoy, and its mean T4.

    NaN unless all nine are clear and uniform. The candidates must be in order of index.
    """
    lines, width = swath.quality.shape

    def around(index: int, reach: int) -> Array:
        line, pixel = (middle + np.arange(-reach, reach + 1) for middle in divmod(index, width))
        return (line[(line >= 0) & (line < lines), None] * width + pixel[(pixel >= 0) & (pixel < width)]).ravel()

    def clear(indices: Array) -> Array:
        rows = np.searchsorted(pixels.index, indices).clip(max=len(pixels.index) - 1)
        return rows[pixels.index[rows] == indices]

    nearby = around(pixels.index[start], 3 * ARRAY_REACH)
    on_buoy = nearby[distance_km(swath.lat_deg.take(nearby), swath.lon_deg.take(nearby), lat_deg, lon_deg).argmin()]
    if not len(array := clear(around(on_buoy, ARRAY_REACH))):
        return start, np.nan
    warmest = array[pixels.t4_k[array].argmax()]
    nine_k = pixels.t4_k[clear(around(pixels.index[warmest], 1))]
    return warmest, nine_k.mean() if len(nine_k) == 9 and np.ptp(nine_k) <= range_k else np.nan


def pair(
    swath: Screened, pixels: Candidates, usable: Array, reports: Reports, limits: MatchupLimits
) -> tuple[Array, Array, Array]:
    """Rows of the reports and of their pixels, and the T4 of each pair. A platform gives one: its best in time."""
    from scipy.spatial import KDTree

    window_ms = limits.hours * MS_PER_HOUR
    timely = (reports.time_ms >= swath.time_ms[0] - window_ms) & (reports.time_ms <= swath.time_ms[-1] + window_ms)
    rows = np.flatnonzero(timely & np.isfinite(reports.lat_deg + reports.lon_deg))
    chosen = take(reports, rows)
    near = np.flatnonzero(usable & _near_reports(pixels, chosen))
    if not len(near):
        return near, near, pixels.t4_k[near]
    away_km, found = KDTree(places_km(pixels.lat_deg[near], pixels.lon_deg[near]), balanced_tree=False).query(
        places_km(chosen.lat_deg, chosen.lon_deg), k=NEIGHBOURS, distance_upper_bound=limits.distance_km
    )
    found = near[found.clip(max=len(near) - 1)]
    away_km[np.abs(pixels.time_ms[found] - chosen.time_ms[:, None]) > window_ms] = np.inf
    # The best quality first: the nearest clear pixel to a buoy under cloud is at the cloud's edge.
    best = (away_km - 1000.0 * pixels.best_quality[found]).argmin(axis=1)
    hit = np.flatnonzero(np.isfinite(away_km.min(axis=1)))
    rows, found = rows[hit], found[hit, best[hit]]

    names = reports.platform_id[rows]
    platform = np.where(np.isin(names, ANONYMOUS), -1 - rows, np.unique(names, return_inverse=True)[1])
    order = np.lexsort((np.abs(pixels.time_ms[found] - reports.time_ms[rows]), reports.flags[rows] != 0, platform))
    once = np.sort(order[np.unique(platform[order], return_index=True)[1]])
    rows, found = rows[once], found[once]
    t4_k = pixels.t4_k[found]
    if limits.method == "warmest_3x3":
        for n, row in enumerate(rows):
            place = reports.lat_deg[row], reports.lon_deg[row]
            found[n], t4_k[n] = _warmest_array(swath, pixels, found[n], *place, limits.array_range_k)
    return rows[np.isfinite(t4_k)], found[np.isfinite(t4_k)], t4_k[np.isfinite(t4_k)]
