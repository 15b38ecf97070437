"""One simulated stretch of orbit, from the ocean to the counts."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sst_algorithms.arrays import BLOCK_LINES, Array
from sst_algorithms.calibration import Band
from sst_algorithms.gridded import Gridded
from sst_algorithms.simulation import radiance
from sst_algorithms.simulation.hirs import sound
from sst_algorithms.simulation.instrument import Radiometer, Recording, record
from sst_algorithms.simulation.ocean import FREEZING_K
from sst_algorithms.simulation.orbit import Track, fly
from sst_algorithms.simulation.weather import Climate, make_weather
from sst_algorithms.sounder import Spots
from sst_algorithms.surface import LAND, LandMask, cell_values
from sst_algorithms.swath import joined, take

ICE_SURFACE_BELOW_FREEZING_K = 9
LAND_NIGHT_K, LAND_NOON_K = -4, 16  # against the sea of the same place


@dataclass(frozen=True)
class Truth:
    sst_k: Array  # NaN on land and ice
    clear: Array


def observe(
    time_ms: Array,
    ascending_node_hours: float,
    ocean: Gridded,
    normal_sst_k: Array,
    land: LandMask,
    climate: Climate,
    radiometer: Radiometer,
    seed: int,
    sounder_bands: Sequence[Band] = (),
) -> tuple[Track, Recording, Spots | None, Truth]:
    """`normal_sst_k` is the climatology as a global raster: the air follows it, not the true SST."""
    rng = np.random.default_rng([seed, 1, int(time_ms[0])])
    blocks = [slice(start, start + BLOCK_LINES) for start in range(0, len(time_ms), BLOCK_LINES)]
    track = joined([fly(time_ms[block], ascending_node_hours) for block in blocks])
    weather = make_weather(rng, cell_values(normal_sst_k, track.lat_deg, track.lon_deg), climate)
    sst_k = ocean.sample(track.lat_deg, track.lon_deg)
    on_land = land.at(track.lat_deg, track.lon_deg) == LAND
    ice = ~on_land & (sst_k < FREEZING_K + 0.02)
    land_k = LAND_NIGHT_K + (LAND_NOON_K - LAND_NIGHT_K) * np.maximum(track.cos_sun, 0)
    surface_k = sst_k + on_land * land_k - ice * np.float32(ICE_SURFACE_BELOW_FREEZING_K)

    recordings = []
    for block in blocks:
        part, sky = take(track, block), take(weather, block)
        glint = radiance.glint_reflectance(part, sky.wind_m_s) * ~(on_land[block] | ice[block])
        scene = {n: radiance.albedo_percent(n, part, on_land[block], ice[block], sky, glint) for n in (1, 2)}
        for number, channel in radiometer.thermal.items():
            scene[number] = radiance.thermal_radiance(number, channel.band, part, surface_k[block], sky, glint)
        recordings.append(record(rng, part.time_ms, scene, radiometer))
    sst_k[on_land | ice] = np.nan
    clear = (weather.low_cloud == 0) & (weather.high_cloud_depth == 0)
    spots = sound(rng, track, surface_k, weather, sounder_bands) if sounder_bands else None
    return track, joined(recordings), spots, Truth(sst_k, clear)
