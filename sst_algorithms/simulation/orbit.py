"""A circular sun-synchronous orbit over a spherical Earth, and the spots that its scanner sees."""

from dataclasses import dataclass

import numpy as np

from sst_algorithms.arrays import EARTH_RADIUS_KM, MS_PER_DAY, Array
from sst_algorithms.geometry import GAC_SCAN_ANGLE_RAD, central_angle_rad, latitude_longitude, sun_vectors

ALTITUDE_KM = 854.0
INCLINATION_RAD = np.radians(98.9)
PERIOD_MS = 6_120_000  # 102 minutes, by Kepler's law at that altitude


@dataclass(frozen=True)
class Track:
    """Cosines are of the satellite zenith, the solar zenith and the angle between satellite and sun."""

    time_ms: Array
    lat_deg: Array
    lon_deg: Array
    cos_view: Array
    cos_sun: Array
    cos_between: Array


def fly(time_ms: Array, ascending_node_hours: float) -> Track:
    """The node stays at one local solar time, so its longitude follows the clock."""
    node = np.radians(15 * ascending_node_hours - 360 * (time_ms % MS_PER_DAY) / MS_PER_DAY)
    along = 2 * np.pi * (time_ms % PERIOD_MS) / PERIOD_MS
    to_node = np.stack([np.cos(node), np.sin(node), 0 * node])
    sin_i, cos_i = np.sin(INCLINATION_RAD), np.cos(INCLINATION_RAD)
    normal = np.stack([sin_i * np.sin(node), -sin_i * np.cos(node), cos_i + 0 * node])
    nadir = np.cos(along) * to_node + np.sin(along) * np.cross(normal, to_node, axis=0)
    nadir, normal, sun = (vectors.astype(np.float32)[:, :, None] for vectors in (nadir, normal, sun_vectors(time_ms)))

    # The scan runs from the right of the track to its left.
    central = central_angle_rad(GAC_SCAN_ANGLE_RAD, ALTITUDE_KM).astype(np.float32)
    spot = np.cos(central) * nadir + np.sin(central) * normal
    view = nadir * (1 + ALTITUDE_KM / EARTH_RADIUS_KM) - spot
    view /= np.sqrt((view * view).sum(axis=0))
    cosines = ((a * b).sum(axis=0).clip(-1, 1) for a, b in ((view, spot), (sun, spot), (view, sun)))
    return Track(time_ms, *latitude_longitude(spot), *cosines)
