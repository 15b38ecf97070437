"""Radiative transfer through three layers of air, two of cloud, and off a rough sea.

It knows nothing of the SST equations. The constants of channels 4 and 5 are set so that its deficits are near those
of Minnett (1990), table 4, for NOAA-9. They serve for every satellite: it is no reference model.
"""

from dataclasses import dataclass

import numpy as np

from sst_algorithms.arrays import Array
from sst_algorithms.calibration import Band
from sst_algorithms.simulation.orbit import Track
from sst_algorithms.simulation.weather import Weather


@dataclass(frozen=True)
class Optics:
    dry_depth: float
    lines_per_cm: float
    continuum_per_cm2: float
    sea_reflectivity: float
    sea_reflectivity_at_60_deg: float
    low_cloud_emissivity: float
    ice_depth_ratio: float
    sun_radiance: float = 0.0  # of a white surface under the sun at the zenith


OPTICS = {
    3: Optics(0.05, 0.030, 0.001, 0.024, 0.063, 0.82, 0.75, sun_radiance=4.4),
    4: Optics(0.015, 0.035, 0.020, 0.008, 0.033, 0.99, 1.0),
    5: Optics(0.010, 0.050, 0.030, 0.013, 0.046, 0.995, 1.18),
}
# From the sea up: kelvin below the surface air, and shares of the dry gases, the vapour and its continuum.
LAYERS = ((4, 0.16, 0.50, 0.72), (14, 0.22, 0.35, 0.24), (36, 0.62, 0.15, 0.04))
LOW_CLOUD_BELOW_AIR_K = 6
HIGH_CLOUD_BELOW_AIR_K = 52
FRESNEL = 0.021
# Channel: optical depth of air and haze times its backscatter, and the reflectance of sea and of land.
SOLAR = {1: (0.075, 0.008, 0.12), 2: (0.035, 0.002, 0.25)}
LOW_CLOUD_REFLECTANCE, ICE_REFLECTANCE = 0.55, 0.6


def glint_reflectance(track: Track, wind_m_s: Array) -> Array:
    """Mirror facets with Gaussian slopes whose variance grows with the wind (Cox and Munk's model)."""
    cos_sun = np.maximum(track.cos_sun, 0.05)
    cos2_tilt = np.clip((track.cos_view + cos_sun) ** 2 / (2 + 2 * track.cos_between + 1e-6), 0.05, 1)
    variance = 0.003 + 0.00512 * wind_m_s
    facets = np.exp(-np.minimum((1 / cos2_tilt - 1) / variance, 30)) / variance
    return FRESNEL * facets / (4 * track.cos_view * cos_sun * cos2_tilt**2)


def thermal_radiance(channel: int, band: Band, track: Track, surface_k: Array, weather: Weather, glint: Array) -> Array:
    optics, secant, vapour = OPTICS[channel], 1 / track.cos_view, weather.vapour_cm
    layers = []
    for below_k, dry, lines, continuum in LAYERS:
        depth = dry * optics.dry_depth + vapour * (
            lines * optics.lines_per_cm + continuum * optics.continuum_per_cm2 * vapour
        )
        passed = np.exp(-depth * secant)
        layers.append((passed, (1 - passed) * band.radiance(weather.air_k - below_k)))
    sky = np.zeros_like(secant)
    for passed, emitted in reversed(layers):
        sky = sky * passed + emitted

    sun = optics.sun_radiance * 0.8 * np.maximum(track.cos_sun, 0)
    rise = optics.sea_reflectivity_at_60_deg - optics.sea_reflectivity
    reflectivity = optics.sea_reflectivity + rise * (secant - 1) ** 1.5
    upward = (1 - reflectivity) * band.radiance(surface_k) + reflectivity * sky + sun * glint
    upward = upward * layers[0][0] + layers[0][1]
    emissivity = optics.low_cloud_emissivity
    cloud = emissivity * band.radiance(weather.air_k - LOW_CLOUD_BELOW_AIR_K) + (1 - emissivity) * (sun + sky / 2)
    upward += weather.low_cloud * (cloud - upward)
    for passed, emitted in layers[1:]:
        upward = upward * passed + emitted
    through = np.exp(-np.minimum(weather.high_cloud_depth * optics.ice_depth_ratio * secant, 30))
    return upward * through + (1 - through) * (band.radiance(weather.air_k - HIGH_CLOUD_BELOW_AIR_K) + 0.02 * sun)


def albedo_percent(channel: int, track: Track, land: Array, ice: Array, weather: Weather, glint: Array) -> Array:
    scattering, sea, ground = SOLAR[channel]
    surface = np.where(land, ground, np.where(ice, ICE_REFLECTANCE, sea + 0.9 * glint))
    surface += weather.low_cloud * (LOW_CLOUD_REFLECTANCE - surface)
    veil = weather.high_cloud_depth / (weather.high_cloud_depth + 3.5)
    daylight = np.maximum(track.cos_sun, 0)
    haze = scattering / (4 * track.cos_view) * np.minimum(8 * daylight, 1)
    return 100 * ((surface + veil * (0.9 - surface)) * daylight + haze)
