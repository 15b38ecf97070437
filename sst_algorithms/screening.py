"""The half of cloud screening that needs no history: from a calibrated swath to its candidate pixels."""

from dataclasses import dataclass

import numpy as np

from sst_algorithms import cloud_tests
from sst_algorithms.arrays import (
    BLOCK_LINES,
    Array,
    Table,
    box_mean,
    box_range,
    box_reduce,
    check_positive,
    check_table,
)
from sst_algorithms.flags import (
    CLOUD_FLAGS,
    SPOILT_CHANNEL_3,
    LineFlag,
    PixelFlag,
    Quality,
    cap_quality,
    has_flag,
    set_flag,
)
from sst_algorithms.geometry import slant_of
from sst_algorithms.surface import INLAND_SEA, LAND, SEA, LandMask, cell_values
from sst_algorithms.swath import Candidates, Screened, Swath, joined, screened_lines, take

# A pixel's quality depends on its neighbours' isolation, that on tests two lines further, and those on one more.
HALO_LINES = 4


@dataclass(frozen=True)
class ScreeningLimits:
    """Explained, with their sources, in the recipe."""

    day_solar_zenith_deg: float
    night_solar_zenith_deg: float
    channel_3_noise_counts: float
    t4_limits_k: tuple[float, float]
    t4_range_k: float
    least_clear_neighbours: int
    albedo_range_percent: float
    albedo_range_per_glint: float
    reflectance_surface_percent: float
    reflectance_path_percent: float
    glint_peak_percent: float
    glint_width_deg: float
    glint_flag_deg: float
    split_cirrus_k: Table
    split_cirrus_per_slant_k: float
    split_least_k: float
    dual_cirrus_k: Table
    dual_cirrus_per_slant_k: float
    low_stratus_k: float
    low_stratus_per_slant_k: float
    ice_climatology_k: float
    best_t4_range_k: float
    best_zenith_deg: float
    acceptable_zenith_deg: float

    def __post_init__(self) -> None:
        check_table("split_cirrus_k", self.split_cirrus_k)
        check_table("dual_cirrus_k", self.dual_cirrus_k)
        check_positive(self, "glint_width_deg", "t4_range_k", "albedo_range_percent", "channel_3_noise_counts")
        if self.day_solar_zenith_deg > self.night_solar_zenith_deg:
            raise ValueError("day_solar_zenith_deg must not be above night_solar_zenith_deg")


@dataclass(frozen=True)
class _Scene:
    """What the tests look at. Each measure is NaN where light or noise make it meaningless."""

    slant: Array
    night: Array
    t4_range_k: Array
    t4_minus_t5_k: Array
    t3_minus_t4_k: Array  # night and twilight
    albedo2_percent: Array  # day and twilight


def _scene(swath: Swath, limits: ScreeningLimits) -> _Scene:
    night = swath.solar_zenith_deg >= limits.night_solar_zenith_deg
    spoilt = has_flag(swath.line_flags, SPOILT_CHANNEL_3)
    no_channel_3 = (swath.solar_zenith_deg < limits.day_solar_zenith_deg) | spoilt[:, None]
    nan = np.float32(np.nan)
    return _Scene(
        slant=slant_of(swath.satellite_zenith_deg),
        night=night,
        t4_range_k=box_range(swath.t4_k),
        t4_minus_t5_k=box_mean(swath.t4_k - swath.t5_k),
        t3_minus_t4_k=box_mean(np.where(no_channel_3, nan, swath.t3_k - swath.t4_k)),
        albedo2_percent=np.where(night, nan, swath.albedo2_percent),
    )


def _cloud_flags(swath: Swath, scene: _Scene, limits: ScreeningLimits) -> Array:
    glint = cloud_tests.glint_allowance_percent(
        swath.glint_deg, peak_percent=limits.glint_peak_percent, width_deg=limits.glint_width_deg
    )
    failures = [
        (PixelFlag.GROSS_TEMPERATURE, cloud_tests.gross_temperature(swath.t4_k, limits_k=limits.t4_limits_k)),
        (PixelFlag.UNIFORMITY, cloud_tests.uniformity(scene.t4_range_k, limit=limits.t4_range_k)),
        (
            PixelFlag.UNIFORMITY,
            cloud_tests.uniformity(
                box_range(scene.albedo2_percent),
                limit=limits.albedo_range_percent + limits.albedo_range_per_glint * glint,
            ),
        ),
        (
            PixelFlag.REFLECTANCE,
            cloud_tests.reflectance(
                scene.albedo2_percent,
                np.cos(np.radians(swath.solar_zenith_deg)),
                scene.slant,
                glint,
                surface_percent=limits.reflectance_surface_percent,
                path_percent=limits.reflectance_path_percent,
            ),
        ),
        (
            PixelFlag.CIRRUS,
            cloud_tests.split_window_cirrus(
                scene.t4_minus_t5_k,
                swath.t4_k,
                scene.slant,
                limits_k=limits.split_cirrus_k,
                per_slant_k=limits.split_cirrus_per_slant_k,
                least_k=limits.split_least_k,
            ),
        ),
        (
            PixelFlag.CIRRUS,
            scene.night
            & cloud_tests.cirrus(
                scene.t3_minus_t4_k,
                swath.t4_k,
                scene.slant,
                limits_k=limits.dual_cirrus_k,
                per_slant_k=limits.dual_cirrus_per_slant_k,
            ),
        ),
        (
            PixelFlag.LOW_STRATUS,
            cloud_tests.low_stratus(
                scene.t3_minus_t4_k,
                scene.slant,
                limit_k=limits.low_stratus_k,
                per_slant_k=limits.low_stratus_per_slant_k,
            ),
        ),
    ]
    flags = np.zeros(swath.t4_k.shape, np.int16)
    for flag, failed in failures:
        set_flag(flags, flag, failed)
    return flags


def _screen_block(
    swath: Swath, land: LandMask, likely_ice: Array, limits: ScreeningLimits
) -> tuple[Array, Array, Candidates]:
    scene = _scene(swath, limits)
    surface = land.at(swath.lat_deg, swath.lon_deg)
    on_land = surface == LAND
    seen = np.isfinite(swath.t4_k) & ~on_land
    flags = _cloud_flags(swath, scene, limits) * seen
    passed = seen & (flags == 0)
    isolated = cloud_tests.isolation(flags != 0, least_clear_neighbours=limits.least_clear_neighbours)
    set_flag(flags, PixelFlag.UNIFORMITY, passed & isolated)
    near_cloud = box_reduce(flags != 0, np.logical_or)
    set_flag(flags, PixelFlag.LAND, on_land)
    set_flag(flags, PixelFlag.NEAR_LAND, box_reduce(on_land, np.logical_or) & ~on_land)
    set_flag(flags, PixelFlag.LAKE, surface == INLAND_SEA)
    set_flag(flags, PixelFlag.ICE, (surface == SEA) & cell_values(likely_ice, swath.lat_deg, swath.lon_deg))
    glint = ~scene.night & (swath.glint_deg < limits.glint_flag_deg)
    set_flag(flags, PixelFlag.SUN_GLINT, glint)

    by_reflectance = (swath.solar_zenith_deg < limits.day_solar_zenith_deg) & np.isfinite(scene.albedo2_percent)
    t3_minus_t4_k = np.where(scene.night, scene.t3_minus_t4_k, np.float32(np.nan))
    low_cloud_excluded = (by_reflectance & ~glint) | np.isfinite(t3_minus_t4_k)
    zenith = swath.satellite_zenith_deg
    best = np.full(flags.shape, Quality.BEST_QUALITY, np.int8)
    doubts = near_cloud | ~low_cloud_excluded | (scene.t4_range_k > limits.best_t4_range_k)
    doubts |= has_flag(swath.line_flags, LineFlag.EIGHT_BIT)[:, None]
    cap_quality(best, Quality.ACCEPTABLE_QUALITY, doubts | (zenith > limits.best_zenith_deg))
    cap_quality(best, Quality.LOW_QUALITY, (zenith > limits.acceptable_zenith_deg) | has_flag(flags, PixelFlag.ICE))

    index = np.flatnonzero(seen & ~has_flag(flags, CLOUD_FLAGS | PixelFlag.NEAR_LAND))
    candidates = Candidates(
        index=index.astype(np.int32),
        time_ms=swath.time_ms[index // flags.shape[1]],
        lat_deg=swath.lat_deg.take(index),
        lon_deg=swath.lon_deg.take(index),
        t4_k=swath.t4_k.take(index),
        t3_minus_t4_k=t3_minus_t4_k.take(index),
        t4_minus_t5_k=scene.t4_minus_t5_k.take(index),
        slant=scene.slant.take(index),
        night=scene.night.take(index),
        flags=flags.take(index),
        best_quality=best.take(index),
        low_cloud_excluded=low_cloud_excluded.take(index),
    )
    return flags, seen.astype(np.int8), candidates


def screen(
    swath: Swath, wanted: Array, land: LandMask, likely_ice: Array, limits: ScreeningLimits
) -> tuple[Screened, Candidates]:
    """Screen the lines that `wanted` marks. The others still serve as neighbours, so a cut leaves no seam.

    `likely_ice` is a global raster of booleans.
    """
    lines, width = swath.t4_k.shape
    place = np.cumsum(wanted) - 1
    flags, quality, tables = [], [], []
    for start in range(0, lines, BLOCK_LINES):
        own = start + np.flatnonzero(wanted[start : start + BLOCK_LINES])
        if not len(own):
            continue
        first = max(own[0] - HALO_LINES, 0)
        block = take(swath, slice(first, own[-1] + 1 + HALO_LINES))
        block_flags, block_quality, table = _screen_block(block, land, likely_ice, limits)
        flags.append(block_flags[own - first])
        quality.append(block_quality[own - first])
        table = take(table, np.isin(table.index // width + first, own))
        table.index[:] = place[table.index // width + first] * width + table.index % width
        tables.append(table)
    return screened_lines(swath, wanted, np.concatenate(flags), np.concatenate(quality)), joined(tables)
