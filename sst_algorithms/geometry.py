"""Positions and angles of a swath, from its own Earth locations. No orbit model is needed."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from sst_algorithms.arrays import EARTH_RADIUS_KM, MS_PER_DAY, Array


@dataclass(frozen=True)
class Scan:
    """How pixels lie along a line. Places are in pixels, from 0."""

    pixels: int
    line_ms: float
    samples_a_pixel: int
    nadir: float
    first_tie: float

    @property
    def is_full(self) -> bool:
        return self.samples_a_pixel == 1

    @property
    def tie_pixels(self) -> Array:
        return self.first_tie + np.arange(51) * (40 // self.samples_a_pixel)

    def angle_rad(self, places: Array | None = None) -> Array:
        """2048 samples span 55.37 degrees each side of nadir."""
        places = np.arange(self.pixels) if places is None else places
        return np.radians((places - self.nadir) * self.samples_a_pixel * 55.37 / 1023.5)


GAC_PIXELS, GAC_NADIR_PIXEL, GAC_LINE_MS = 409, 204, 500
GAC = Scan(GAC_PIXELS, GAC_LINE_MS, 5, GAC_NADIR_PIXEL, 4)
# A pixel is the mean of four samples, and the position is that of the fifth, which is skipped (KLM guide 2.4.4).
KLM_GAC = Scan(GAC_PIXELS, GAC_LINE_MS, 5, 204.4, 4.5)
FULL_RESOLUTION = Scan(2048, 1000 / 6, 1, 1023.5, 24)
GAC_TIE_PIXELS, GAC_SCAN_ANGLE_RAD = GAC.tie_pixels, GAC.angle_rad()
NOMINAL_ALTITUDE_KM = 850.0
J2000_MS = 946_728_000_000
# Multiplying by these is much faster than np.degrees and np.radians.
DEGREES_PER_RADIAN, RADIANS_PER_DEGREE = 180 / np.pi, np.pi / 180


def unit_vectors(lat_deg: Array, lon_deg: Array) -> Array:
    """Earth-fixed x, y, z along a new first axis."""
    lat, lon = lat_deg / DEGREES_PER_RADIAN, lon_deg / DEGREES_PER_RADIAN
    cos_lat = np.cos(lat)
    return np.stack([cos_lat * np.cos(lon), cos_lat * np.sin(lon), np.sin(lat)])


def _dot(first: Array, second: Array) -> Array:
    total = first[0] * second[0]
    total += first[1] * second[1]
    total += first[2] * second[2]
    return total


def latitude_longitude(vectors: Array) -> tuple[Array, Array]:
    """Degrees of vectors of any length."""
    x, y, z = vectors
    lat = np.arctan2(z, np.sqrt(x * x + y * y)) * DEGREES_PER_RADIAN
    # Rounding in single precision can step just over the limits.
    return lat.clip(-90, 90), (np.arctan2(y, x) * DEGREES_PER_RADIAN).clip(-180, 180)


def places_km(lat_deg: Array, lon_deg: Array) -> Array:
    """A row of x, y, z for each position, as search trees want them."""
    return unit_vectors(lat_deg.astype(np.float64), lon_deg.astype(np.float64)).T * EARTH_RADIUS_KM


def distance_km(lat_deg: Array, lon_deg: Array, other_lat_deg: Array | float, other_lon_deg: Array | float) -> Array:
    chord_km = np.linalg.norm(
        places_km(lat_deg, lon_deg) - places_km(np.asarray(other_lat_deg), np.asarray(other_lon_deg)), axis=-1
    )
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(chord_km / 2 / EARTH_RADIUS_KM, 1))


def central_angle_rad(scan_angle_rad: Array, altitude_km: float) -> Array:
    """Angle at the Earth's centre between nadir and the spot seen at a scan angle."""
    return np.arcsin((1 + altitude_km / EARTH_RADIUS_KM) * np.sin(scan_angle_rad)) - scan_angle_rad


@cache
def _between_ties(scan: Scan) -> tuple[Array, Array]:
    """How many pixels each pair of tie points serves, and each pixel's share of the second."""
    ground = central_angle_rad(scan.angle_rad(), NOMINAL_ALTITUDE_KM)
    ties = central_angle_rad(scan.angle_rad(scan.tie_pixels), NOMINAL_ALTITUDE_KM)
    left = np.clip(np.searchsorted(ties, ground) - 1, 0, len(ties) - 2)
    return np.bincount(left), ((ground - ties[left]) / (ties[left + 1] - ties[left])).astype(np.float32)


def interpolate_vectors(tie_lat_deg: Array, tie_lon_deg: Array, scan: Scan = GAC) -> Array:
    """Unit vectors of all pixels from the 51 tie points of each line.

    Vectors make the date line and the poles ordinary places. They are interpolated in ground distance, not in
    pixel number, so a straight line is accurate even where pixels widen and past the outermost tie points.
    """
    served, share = _between_ties(scan)
    ties = unit_vectors(tie_lat_deg.astype(np.float32), tie_lon_deg.astype(np.float32))
    pixels = np.diff(ties, axis=2).repeat(served, axis=2)
    pixels *= share
    pixels += ties[..., :-1].repeat(served, axis=2)
    pixels *= 1.5 - 0.5 * _dot(pixels, pixels)  # one over the root of a square so near to 1
    return pixels


def plausible_scan(tie_lat_deg: Array, tie_lon_deg: Array, scan: Scan = GAC) -> Array:
    """True for lines whose tie points are spaced as a scan's are, to within a factor of 1.5."""
    expected = np.diff(central_angle_rad(scan.angle_rad(scan.tie_pixels), NOMINAL_ALTITUDE_KM))
    ratio = np.linalg.norm(np.diff(unit_vectors(tie_lat_deg, tie_lon_deg), axis=2), axis=0) / expected
    return ((ratio > 1 / 1.5) & (ratio < 1.5)).all(axis=1) & (np.abs(tie_lat_deg) <= 90).all(axis=1)


def slant_of(zenith_deg: Array | float) -> Array:
    """The secant of a zenith angle, minus 1."""
    return 1 / np.cos(zenith_deg * RADIANS_PER_DEGREE) - 1


def zenith_of(slant: Array) -> Array:
    return np.degrees(np.arccos(1 / (1 + np.maximum(slant, 0))))


def sun_vectors(time_ms: Array) -> Array:
    """Earth-fixed direction of the sun, to about 0.01 degree, from its mean longitude and anomaly."""
    days = (time_ms - J2000_MS) / MS_PER_DAY
    anomaly = np.radians(357.528 + 0.9856003 * days)
    ecliptic = np.radians(280.460 + 0.9856474 * days + 1.915 * np.sin(anomaly) + 0.020 * np.sin(2 * anomaly))
    obliquity = np.radians(23.439 - 4e-7 * days)
    right_ascension = np.degrees(np.arctan2(np.cos(obliquity) * np.sin(ecliptic), np.cos(ecliptic)))
    declination = np.degrees(np.arcsin(np.sin(obliquity) * np.sin(ecliptic)))
    sidereal = 280.46061837 + 360.98564736629 * days
    return unit_vectors(declination, (right_ascension - sidereal) % 360)


def view_angles_deg(time_ms: Array, pixel: Array, scan: Scan = GAC) -> tuple[Array, Array, Array]:
    """Satellite zenith, solar zenith and glint angle of each pixel, from its unit vector.

    The satellite zenith is the scan angle plus the central angle to the line's nadir, which holds at any altitude.
    The glint angle lies between the view and the sun's mirror image in a flat sea.
    """
    left, share = int(scan.nadir), scan.nadir % 1
    nadir = (1 - share) * pixel[:, :, left] + share * pixel[:, :, left + 1]
    sun = sun_vectors(time_ms).astype(np.float32)
    cos_sun = _dot(pixel, sun[..., None])
    from_nadir = pixel - nadir[:, :, None]
    half_chord = (np.sqrt(_dot(from_nadir, from_nadir)) * 0.5).clip(5e-7, 0.99)
    cos_central, sin_central = 1 - 2 * half_chord**2, 2 * half_chord * np.sqrt(1 - half_chord**2)
    central = 2 * np.arcsin(half_chord)
    scan_rad = np.abs(scan.angle_rad()).astype(np.float32)
    zenith = central + scan_rad
    # The sun's component along the ground, towards nadir.
    sun_to_nadir = ((nadir * sun).sum(axis=0)[:, None] - cos_central * cos_sun) / sin_central
    cos_scan, sin_scan = np.cos(scan_rad), np.sin(scan_rad)
    cos_zenith, sin_zenith = (
        cos_central * cos_scan - sin_central * sin_scan,
        sin_central * cos_scan + cos_central * sin_scan,
    )
    cos_glint = cos_zenith * cos_sun - sin_zenith * sun_to_nadir
    return (
        zenith * DEGREES_PER_RADIAN,
        np.arccos(cos_sun.clip(-1, 1)) * DEGREES_PER_RADIAN,
        np.arccos(cos_glint.clip(-1, 1)) * DEGREES_PER_RADIAN,
    )
