"""Positions and angles of a swath, from its own Earth locations. No orbit model is needed."""

from dataclasses import dataclass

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
DEGREES_PER_RADIAN = 180 / np.pi


def unit_vectors(lat_deg: Array, lon_deg: Array) -> Array:
    """Earth-fixed x, y, z along a new first axis."""
    lat, lon = lat_deg / DEGREES_PER_RADIAN, lon_deg / DEGREES_PER_RADIAN
    cos_lat = np.cos(lat)
    return np.stack([cos_lat * np.cos(lon), cos_lat * np.sin(lon), np.sin(lat)])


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


def interpolate_positions(tie_lat_deg: Array, tie_lon_deg: Array, scan: Scan = GAC) -> tuple[Array, Array]:
    """Positions of all pixels from the 51 tie points of each line.

    Vectors make the date line and the poles ordinary places. They are interpolated in ground distance, not in
    pixel number, so a straight line is accurate even where pixels widen and past the outermost tie points.
    """
    ground = central_angle_rad(scan.angle_rad(), NOMINAL_ALTITUDE_KM)
    ties = central_angle_rad(scan.angle_rad(scan.tie_pixels), NOMINAL_ALTITUDE_KM)
    left = np.clip(np.searchsorted(ties, ground) - 1, 0, len(ties) - 2)
    share = ((ground - ties[left]) / (ties[left + 1] - ties[left])).astype(np.float32)
    vectors = unit_vectors(tie_lat_deg.astype(np.float32), tie_lon_deg.astype(np.float32))
    pixels = np.diff(vectors, axis=2).take(left, axis=2)
    pixels *= share
    pixels += vectors.take(left, axis=2)
    return latitude_longitude(pixels)


def plausible_scan(tie_lat_deg: Array, tie_lon_deg: Array, scan: Scan = GAC) -> Array:
    """True for lines whose tie points are spaced as a scan's are, to within a factor of 1.5."""
    expected = np.diff(central_angle_rad(scan.angle_rad(scan.tie_pixels), NOMINAL_ALTITUDE_KM))
    ratio = np.linalg.norm(np.diff(unit_vectors(tie_lat_deg, tie_lon_deg), axis=2), axis=0) / expected
    return ((ratio > 1 / 1.5) & (ratio < 1.5)).all(axis=1) & (np.abs(tie_lat_deg) <= 90).all(axis=1)


def slant_of(zenith_deg: Array | float) -> Array:
    """The secant of a zenith angle, minus 1."""
    return 1 / np.cos(np.radians(zenith_deg)) - 1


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


def view_angles_deg(time_ms: Array, lat_deg: Array, lon_deg: Array, scan: Scan = GAC) -> tuple[Array, Array, Array]:
    """Satellite zenith, solar zenith and glint angle of each pixel.

    The satellite zenith is the scan angle plus the central angle to the line's nadir, which holds at any altitude.
    The glint angle lies between the view and the sun's mirror image in a flat sea.
    """
    pixel = unit_vectors(lat_deg, lon_deg)
    left, share = int(scan.nadir), scan.nadir % 1
    nadir = (1 - share) * pixel[:, :, left] + share * pixel[:, :, left + 1]
    sun = sun_vectors(time_ms).astype(np.float32)
    cos_sun = np.einsum("ijk,ij->jk", pixel, sun)
    pixel -= nadir[:, :, None]
    central = 2 * np.arcsin(np.minimum(np.sqrt(np.einsum("ijk,ijk->jk", pixel, pixel)) / 2, 1))
    del pixel
    zenith = central + np.abs(scan.angle_rad()).astype(np.float32)
    # The sun's component along the ground, towards nadir.
    sun_to_nadir = ((nadir * sun).sum(axis=0)[:, None] - np.cos(central) * cos_sun) / np.maximum(np.sin(central), 1e-6)
    cos_glint = np.cos(zenith) * cos_sun - np.sin(zenith) * sun_to_nadir
    return (
        zenith * DEGREES_PER_RADIAN,
        np.arccos(cos_sun.clip(-1, 1)) * DEGREES_PER_RADIAN,
        np.arccos(cos_glint.clip(-1, 1)) * DEGREES_PER_RADIAN,
    )
