"""Map each pass's boxes to the stations, and the radiosondes to its time (Phillips 1981, section 2)."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from sst_algorithms.arrays import EARTH_RADIUS_KM, MS_PER_HOUR, Array, check_positive, wrap_longitude
from sst_algorithms.geometry import distance_km, latitude_longitude, places_km, unit_vectors
from sst_algorithms.regression import least_squares
from sst_algorithms.sounder import SPOT_REACH_MS
from sst_algorithms.soundings.boxes import PREDICTORS, SST, Boxes, Sampler, is_raining
from sst_algorithms.soundings.layers import LAYERS
from sst_algorithms.surface import LAND, LandMask
from sst_algorithms.swath import take

SHIP, ISLAND, CONTINENT = SITES = ("ship", "island", "continent")


@dataclass(frozen=True)
class CollocationLimits:
    """Explained, with their sources, in soundings.yaml."""

    radius_km: float
    ascents_apart_hours: float
    rain_below_k: float
    ascents_apart_km: float
    maritime_land_share: float
    continental_land_share: float

    def __post_init__(self) -> None:
        check_positive(self, "radius_km", "ascents_apart_hours", "ascents_apart_km")
        if self.radius_km > 2000:
            raise ValueError("radius_km must be at most 2000")
        if not 0 <= self.maritime_land_share < self.continental_land_share <= 1:
            raise ValueError("maritime_land_share must be below continental_land_share, both from 0 to 1")


@dataclass(frozen=True)
class Station:
    """Its ascents in order of time, each with its position. `layers_k` is (ascent, LAYERS)."""

    name: str
    is_ship: bool
    time_ms: Array
    lat_deg: Array
    lon_deg: Array
    layers_k: Array


@dataclass(frozen=True)
class Collocations:
    """`predictors` is (row, PREDICTORS), and `layers_k`, the radiosondes', is (row, LAYERS)."""

    time_ms: Array
    satellite: Array
    station: Array
    site: Array
    lat_deg: Array
    lon_deg: Array
    clearness: Array
    simulated: Array
    predictors: Array
    layers_k: Array


def collocations_of(rows: Sequence[tuple[object, ...]]) -> Collocations:
    """From rows of values in the order of the fields."""
    kinds = (np.int64, str, str, str, float, float, float, bool, float, float)
    *flat, predictors, layers_k = (np.array([row[n] for row in rows], kind) for n, kind in enumerate(kinds))
    columns = [*flat, predictors.reshape(-1, len(PREDICTORS)), layers_k.reshape(-1, len(LAYERS))]
    return Collocations(*columns)


def _frame(lat_deg: float, lon_deg: float) -> Array:
    """Unit vectors east, north and up, as rows."""
    return unit_vectors(np.array([0, lat_deg + 90, lat_deg]), np.array([lon_deg + 90, lon_deg, lon_deg])).T


def site_of(lat_deg: float, lon_deg: float, is_ship: bool, land: LandMask, limits: CollocationLimits) -> str | None:
    """None for a coast, which is neither maritime nor continental."""
    east, north = np.meshgrid(*[np.linspace(-1, 1, 25)] * 2)
    inside, reach = np.hypot(east, north) <= 1, limits.radius_km / EARTH_RADIUS_KM
    around = np.column_stack([east[inside] * reach, north[inside] * reach, np.ones(inside.sum())])
    share = (land.at(*latitude_longitude((around @ _frame(lat_deg, lon_deg)).T)) == LAND).mean()
    if share <= limits.maritime_land_share:
        return SHIP if is_ship else ISLAND
    return CONTINENT if share >= limits.continental_land_share and not is_ship else None


def map_to_station(boxes: Boxes, lat_deg: float, lon_deg: float, radius_km: float) -> tuple[Array, float] | None:
    """The predictors and the clearness there; None unless each quadrant has a box within the radius.

    The paper does not say how. We fit a plane with Cressman's weights, so that lopsided cover brings no bias.
    """
    share = (distance_km(boxes.lat_deg, boxes.lon_deg, lat_deg, lon_deg) / radius_km) ** 2
    boxes, weights = take(boxes, share < 1), ((1 - share) / (1 + share))[share < 1]
    east, north, _ = _frame(lat_deg, lon_deg) @ unit_vectors(boxes.lat_deg, boxes.lon_deg)
    if len(np.unique(2 * (east >= 0) + (north >= 0))) < 4:
        return None
    design = np.column_stack([np.ones(len(east)), east, north])
    mapped = [least_squares(design, v, weights)[0] if np.isfinite(v).all() else np.nan for v in boxes.predictors.T]
    # Rounded, so that boxes of one class give exactly its number.
    return np.array(mapped), round(float(np.average(boxes.clearness, weights=weights)), 3)


def at_time(station: Station, time_ms: float, limits: CollocationLimits) -> tuple[float, float, Array] | None:
    """Position and layers between two successive ascents; None if there are no such two."""
    after = max(int(np.searchsorted(station.time_ms, time_ms)), 1)
    if after >= len(station.time_ms) or time_ms < station.time_ms[0]:
        return None
    pair = slice(after - 1, after + 1)
    (start_ms, end_ms), lat, lon, layers = (
        each[pair] for each in (station.time_ms, station.lat_deg, station.lon_deg, station.layers_k)
    )
    moved_km = distance_km(lat[:1], lon[:1], lat[1], lon[1])[0]
    if end_ms - start_ms > limits.ascents_apart_hours * MS_PER_HOUR or moved_km > limits.ascents_apart_km:
        return None
    share = (time_ms - start_ms) / (end_ms - start_ms)
    lon_deg = wrap_longitude(lon[0] + share * wrap_longitude(lon[1] - lon[0]))
    return lat[0] + share * (lat[1] - lat[0]), float(lon_deg), layers[0] + share * (layers[1] - layers[0])


def _passes(boxes: Boxes, station: Station, places: Array, limits: CollocationLimits) -> Iterator[tuple[int, Boxes]]:
    """The time of nearest approach, and the boxes, of each pass near a station."""
    slack_ms = limits.ascents_apart_hours * MS_PER_HOUR
    current = (station.time_ms >= boxes.time_ms[0] - slack_ms) & (station.time_ms <= boxes.time_ms[-1] + slack_ms)
    if not current.any():
        return
    spots = np.unique(places_km(station.lat_deg[current], station.lon_deg[current]), axis=0)
    km = EARTH_RADIUS_KM * np.arccos((places @ spots.T / EARTH_RADIUS_KM**2).max(axis=1).clip(-1, 1))
    near = np.flatnonzero(km < limits.radius_km + limits.ascents_apart_km * (len(spots) > 1))
    for rows in np.split(near, np.flatnonzero(np.diff(boxes.time_ms[near]) > SPOT_REACH_MS) + 1):
        if len(rows):
            yield int(boxes.time_ms[rows[km[rows].argmin()]]), take(boxes, rows)


def collocate(
    boxes: Boxes,
    stations: Sequence[Station],
    span_ms: tuple[int, int],
    sst_k: Sampler,
    land: LandMask,
    limits: CollocationLimits,
    *,
    satellite: str,
    simulated: bool,
) -> tuple[Collocations, Counter[str]]:
    """The passes within a span, and how many were lost for each reason."""
    rows: list[tuple[object, ...]] = []
    lost, places = Counter[str](), places_km(boxes.lat_deg, boxes.lon_deg)
    for station in stations if len(places) else ():
        for time_ms, near in _passes(boxes, station, places, limits):
            if not span_ms[0] <= time_ms < span_ms[1]:
                continue
            if (ascent := at_time(station, time_ms, limits)) is None or np.isnan(ascent[2]).all():
                lost["no usable radiosonde before and after"] += 1
                continue
            lat, lon, layers_k = ascent
            if (site := site_of(lat, lon, station.is_ship, land, limits)) is None:
                lost["the station is on a coast"] += 1
                continue
            at_sea = site != CONTINENT
            if (mapped := map_to_station(take(near, near.sea == at_sea), lat, lon, limits.radius_km)) is None:
                lost["a quadrant is empty"] += 1
                continue
            predictors, clearness = mapped
            if at_sea and is_raining(predictors, limits.rain_below_k):
                lost["rain"] += 1
                continue
            # The plane smooths fronts away, so it serves only where the field has no value at the station.
            if at_sea and np.isfinite(own_k := sst_k(np.array([lat]), np.array([lon]))[0]):
                predictors[SST] = own_k
            rows.append((time_ms, satellite, station.name, site, lat, lon, clearness, simulated, predictors, layers_k))
    return collocations_of(rows), lost
