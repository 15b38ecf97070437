"""A box is an MSU spot with the HIRS spots around it: one set of predictors, and a class of sky and surface."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from sst_algorithms.arrays import Array, check_positive
from sst_algorithms.geometry import NOMINAL_ALTITUDE_KM, central_angle_rad, places_km
from sst_algorithms.sounder import SPOT_REACH_MS, Spots
from sst_algorithms.surface import LAND, LandMask
from sst_algorithms.swath import joined, take

# The channels that peak in the stratosphere, above the clouds; then the window, which only finds the clouds.
HIRS_CHANNELS = (1, 2, 3, 17, 8)
# Level 1b is not corrected to nadir, as Phillips's temperatures were. A slant path lifts each channel's peak by a
# height in proportion to the logarithm of the secant, so that is a term of every equation.
SLANT = "log_secant"
PREDICTORS = ("sst", "msu1", "msu2", "msu3", "msu4", "hirs1", "hirs2", "hirs3", "hirs17", SLANT)
SST, MSU1, MSU2 = range(3)
CLOUDY, PARTLY_CLOUDY, CLEAR = 100, 200, 300
MSU_SCAN_RAD = np.radians(9.47 * np.arange(-5, 6))
MSU_ZENITH_RAD = np.abs(MSU_SCAN_RAD + central_angle_rad(MSU_SCAN_RAD, NOMINAL_ALTITUDE_KM))
SAME_LINE_MS = 1000

Sampler = Callable[[Array, Array], Array]


@dataclass(frozen=True)
class BoxLimits:
    """Explained in soundings.yaml."""

    zenith_deg: float
    reach_km: float
    least_hirs_spots: int
    pure_share: float
    sea_clear_k: float
    land_clear_k: float

    def __post_init__(self) -> None:
        check_positive(self, "zenith_deg", "reach_km", "least_hirs_spots")
        if not 0.5 < self.pure_share <= 1:
            raise ValueError("pure_share must be above 0.5 and at most 1")


@dataclass(frozen=True)
class Boxes:
    """In order of time. `predictors` is (box, PREDICTORS), in K but for the slant; the SST is NaN over land."""

    time_ms: Array
    lat_deg: Array
    lon_deg: Array
    sea: Array
    clearness: Array
    predictors: Array


def each_line_once(parts: Sequence[Spots]) -> Spots:
    """Successive orbits overlap."""
    spots = joined(parts)
    order = np.argsort(spots.time_ms, kind="stable")
    return take(spots, order[np.insert(np.diff(spots.time_ms[order]) > SAME_LINE_MS, 0, True)])


def _whole(spots: Spots, wanted: Array | bool = True) -> tuple[Spots, Array]:
    """The spots that have all their channels, in a row, and the place of each in its line."""
    line, spot = np.nonzero(np.isfinite(spots.temperature_k).all(axis=-1) & wanted)
    at = line, spot
    return Spots(spots.time_ms[line], spots.lat_deg[at], spots.lon_deg[at], spots.temperature_k[at]), spot


def make_boxes(msu: Spots, hirs: Spots, sst_k: Sampler, land: LandMask, limits: BoxLimits) -> Boxes:
    """`hirs` has HIRS_CHANNELS. Boxes that straddle a coast are left out, and so are those at sea with no SST."""
    from scipy.spatial import KDTree

    def events(spots: Spots) -> Array:
        when = spots.time_ms * (limits.reach_km / SPOT_REACH_MS)
        return np.column_stack([places_km(spots.lat_deg, spots.lon_deg), when])

    (msu, place), hirs = _whole(msu, np.degrees(MSU_ZENITH_RAD) <= limits.zenith_deg), _whole(hirs)[0]
    size = len(place)
    owner = KDTree(events(msu)).query(events(hirs), distance_upper_bound=limits.reach_km)[1]
    hirs, owner = take(hirs, owner < size), owner[owner < size]
    count = np.bincount(owner, minlength=size)

    def mean(values: Array) -> Array:
        return np.bincount(owner, values, size) / np.maximum(count, 1)

    sea_share = mean(land.at(hirs.lat_deg, hirs.lon_deg) != LAND)
    sea, ashore = sea_share >= limits.pure_share, 1 - sea_share >= limits.pure_share
    surface_k = np.where(sea, sst_k(msu.lat_deg, msu.lon_deg), np.nan)
    least_clear_k = np.where(sea, surface_k + limits.sea_clear_k, msu.temperature_k[:, 0] + limits.land_clear_k)
    clear_share = mean(hirs.temperature_k[:, -1] > least_clear_k[owner])
    pure = [clear_share >= limits.pure_share, 1 - clear_share >= limits.pure_share]
    stratosphere_k = map(mean, hirs.temperature_k[:, :-1].T)
    predictors = np.column_stack(
        [surface_k, msu.temperature_k, *stratosphere_k, -np.log(np.cos(MSU_ZENITH_RAD[place]))]
    )
    boxes = Boxes(
        msu.time_ms, msu.lat_deg, msu.lon_deg, sea, np.select(pure, [CLEAR, CLOUDY], PARTLY_CLOUDY), predictors
    )
    return take(boxes, (count >= limits.least_hirs_spots) & (ashore | np.isfinite(surface_k)))


def is_raining(predictors: Array, below_k: float) -> Array:
    """Only at sea: land is as warm in MSU 1 as rain is."""
    return predictors[..., MSU2] - predictors[..., MSU1] < below_k
