"""Observations matched point by point: the paper's spot comparisons, and Walton's daily check against ships."""

import numpy as np
from scipy.ndimage import maximum_filter
from scipy.spatial import KDTree

from sst_algorithms.arrays import EARTH_RADIUS_KM, MS_PER_HOUR, Array
from sst_algorithms.geometry import places_km
from sst_algorithms.swath import take
from sst_algorithms.validation.cells import Points

LEAST_CUBE_KM = 100.0


def _near_any(places: Array, targets: Array, reach_km: float) -> Array:
    """A quick first cut, which loses none that are in reach: those in a cube beside a target's."""
    side_km = max(reach_km, LEAST_CUBE_KM)
    cubes = np.zeros((int(2 * EARTH_RADIUS_KM / side_km) + 2,) * 3, bool)
    cubes[tuple(((targets + EARTH_RADIUS_KM) / side_km).astype(np.intp).T)] = True
    return maximum_filter(cubes, 3)[tuple(((places + EARTH_RADIUS_KM) / side_km).astype(np.intp).T)]


class SpotMatcher:
    """For each reference point, the nearest of all the observations offered within its time window."""

    def __init__(self, references: Points, hours: Array, reach_km: float) -> None:
        self.references, self.window_ms, self.reach_km = references, hours * MS_PER_HOUR, reach_km
        self.places = places_km(references.lat_deg, references.lon_deg)
        self.distance_km, self.matched_k = np.full(len(hours), np.inf), np.full(len(hours), np.nan)

    def _timely(self, first_ms: float, last_ms: float) -> Array:
        time_ms = self.references.time_ms
        return np.flatnonzero((time_ms + self.window_ms >= first_ms) & (time_ms - self.window_ms <= last_ms))

    def offer(self, points: Points) -> None:
        if not len(points.time_ms) or not len(rows := self._timely(points.time_ms.min(), points.time_ms.max())):
            return
        places = places_km(points.lat_deg, points.lon_deg)
        near = np.flatnonzero(_near_any(places, self.places[rows], self.reach_km))
        # An hour at a time, so that the nearest in space is hardly ever one that is outside the window.
        near = near[np.argsort(hour := points.time_ms[near] // MS_PER_HOUR, kind="stable")]
        for own in np.split(near, np.flatnonzero(np.diff(np.sort(hour))) + 1) if len(near) else ():
            rows = self._timely(points.time_ms[own].min(), points.time_ms[own].max())
            km, found = KDTree(places[own], balanced_tree=False).query(
                self.places[rows], distance_upper_bound=self.reach_km
            )
            found = own[found.clip(max=len(own) - 1)]
            timely = np.abs(points.time_ms[found] - self.references.time_ms[rows]) <= self.window_ms[rows]
            better = timely & (km < self.distance_km[rows])
            self.distance_km[rows[better]], self.matched_k[rows[better]] = km[better], points.sst_k[found[better]]


def all_pairs_k(satellite: Points, ships: Points, reach_km: float) -> Array:
    """Satellite minus ship, for every pair within reach (Walton 1987, appendix B.C)."""
    trees = (KDTree(places_km(each.lat_deg, each.lon_deg), balanced_tree=False) for each in (satellite, ships))
    pairs = KDTree.sparse_distance_matrix(*trees, reach_km, output_type="ndarray")
    return take(satellite, pairs["i"]).sst_k - take(ships, pairs["j"]).sst_k
