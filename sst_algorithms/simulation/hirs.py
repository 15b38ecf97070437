"""The sounder's view of a simulated scene, through a column of air with carbon dioxide and water vapour."""

from collections.abc import Sequence

import numpy as np

from sst_algorithms.arrays import Array
from sst_algorithms.calibration import Band
from sst_algorithms.geometry import GAC_LINE_MS, GAC_SCAN_ANGLE_RAD
from sst_algorithms.simulation import radiance
from sst_algorithms.simulation.orbit import Track
from sst_algorithms.simulation.weather import Weather
from sst_algorithms.sounder import Spots
from sst_algorithms.swath import arrays_of

LINE_MS = 6400
SCAN_ANGLE_RAD = np.radians(np.linspace(-49.5, 49.5, 56))
WINDOW_CHANNEL = 8
# Pressure, as a share of the surface's, where the dry gases reach an optical depth of 1. Channels 1 to 19.
DRY_LEVEL = (0.03, 0.06, 0.1, 0.3, 0.47, 0.7, 1.0, 8, 1.2, 4, 2, 2, 1.0, 0.7, 0.45, 0.25, 0.02, 8, 8)
# Optical depth of 1 cm of vapour. Channels 5 to 11 come within a few kelvin of clear sea in a real HIRS/3 orbit.
VAPOUR_DEPTH = (0, 0, 0, 0.3, 0.3, 0.25, 0.2, 0.1, 0.1, 0.25, 2, 40, 0.03, 0.03, 0, 0, 0, 0.01, 0.04)
PRESSURES = np.linspace(0, 1, 21)
HIGH_CLOUD_LEVEL, LOW_CLOUD_LEVEL = 7, 18
TROPOPAUSE_K, LAPSE_EXPONENT, NOISE_K = 212.0, 0.19, 0.1


def _column_radiance(channel: int, band: Band, secant: Array, surface_k: Array, weather: Weather) -> Array:
    pressure, middle = PRESSURES[:, None, None], (PRESSURES[1:] + PRESSURES[:-1])[:, None, None] / 2
    depth = (pressure / DRY_LEVEL[channel - 1]) ** 2 + VAPOUR_DEPTH[channel - 1] * weather.vapour_cm * pressure**4
    passed = np.exp(-np.minimum(depth * secant, 60))
    # Cloud blocks what is below it, and emits at the temperature of the air there.
    passed[HIGH_CLOUD_LEVEL:] *= np.exp(-weather.high_cloud_depth * secant)
    passed[LOW_CLOUD_LEVEL:] *= 1 - weather.low_cloud
    air = band.radiance(np.maximum(weather.air_k * middle**LAPSE_EXPONENT, TROPOPAUSE_K))
    return (air * -np.diff(passed, axis=0)).sum(axis=0) + passed[-1] * band.radiance(surface_k)


def sound(rng: np.random.Generator, track: Track, surface_k: Array, weather: Weather, bands: Sequence[Band]) -> Spots:
    """Each spot is centred on an AVHRR pixel, and sees the mean cloud of the 3 x 3 there."""
    time_ms = np.arange(track.time_ms[0], track.time_ms[-1] + 1, LINE_MS)
    line = (time_ms - time_ms[0])[:, None] // GAC_LINE_MS
    pixel = np.abs(GAC_SCAN_ANGLE_RAD[:, None] - SCAN_ANGLE_RAD).argmin(axis=0)
    around = [((line + d).clip(0, len(surface_k) - 1), pixel + a) for d in (-1, 0, 1) for a in (-1, 0, 1)]
    sky = Weather(**{key: np.mean([image[at] for at in around], axis=0) for key, image in arrays_of(weather).items()})
    view = Track(time_ms, *(image[line, pixel] for image in list(arrays_of(track).values())[1:]))
    ground_k = surface_k[line, pixel]
    temperatures_k = [
        band.temperature_k(
            # The window sees what the AVHRR's channel 4 does.
            radiance.thermal_radiance(4, band, view, ground_k, sky, 0 * ground_k)
            if channel == WINDOW_CHANNEL
            else _column_radiance(channel, band, 1 / view.cos_view, ground_k, sky)
        )
        for channel, band in enumerate(bands, start=1)
    ]
    stacked_k = np.stack(temperatures_k, axis=-1)
    return Spots(time_ms, view.lat_deg, view.lon_deg, stacked_k + rng.normal(0, NOISE_K, stacked_k.shape))
