"""The half of cloud screening that needs no history: from a calibrated swath to its candidate pixels."""

from collections.abc import Callable, Iterator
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
from sst_algorithms.geometry import RADIANS_PER_DEGREE, slant_of
from sst_algorithms.surface import INLAND_SEA, LAND, SEA, LandMask, any_between, cell_values
from sst_algorithms.swath import Candidates, Screened, Swath, arrays_of, joined, screened_lines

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


def _without(unwanted: Array, image: Array) -> Array:
    if unwanted.all():
        return np.full_like(image, np.nan)
    return np.where(unwanted, np.float32(np.nan), image) if unwanted.any() else image


def _scene(swath: Swath, limits: ScreeningLimits) -> _Scene:
    night = swath.solar_zenith_deg >= limits.night_solar_zenith_deg
    spoilt = has_flag(swath.line_flags, SPOILT_CHANNEL_3)
    no_channel_3 = (swath.solar_zenith_deg < limits.day_solar_zenith_deg) | spoilt[:, None]
    t3_minus_t4_k = _without(no_channel_3, swath.t3_k - swath.t4_k)
    return _Scene(
        slant=slant_of(swath.satellite_zenith_deg),
        night=night,
        t4_range_k=box_range(swath.t4_k),
        t4_minus_t5_k=box_mean(swath.t4_k - swath.t5_k),
        t3_minus_t4_k=t3_minus_t4_k if no_channel_3.all() else box_mean(t3_minus_t4_k),
        albedo2_percent=_without(night, swath.albedo2_percent),
    )


def _sunlit_failures(swath: Swath, scene: _Scene, limits: ScreeningLimits) -> Iterator[tuple[PixelFlag, Array]]:
    glint = cloud_tests.glint_allowance_percent(
        swath.glint_deg, peak_percent=limits.glint_peak_percent, width_deg=limits.glint_width_deg
    )
    largest_range = limits.albedo_range_percent + limits.albedo_range_per_glint * glint
    yield PixelFlag.UNIFORMITY, cloud_tests.uniformity(box_range(scene.albedo2_percent), limit=largest_range)
    bright = cloud_tests.reflectance(
        scene.albedo2_percent,
        np.cos(swath.solar_zenith_deg * RADIANS_PER_DEGREE),
        scene.slant,
        glint,
        surface_percent=limits.reflectance_surface_percent,
        path_percent=limits.reflectance_path_percent,
    )
    yield PixelFlag.REFLECTANCE, bright


def _channel_3_failures(swath: Swath, scene: _Scene, limits: ScreeningLimits) -> Iterator[tuple[PixelFlag, Array]]:
    difference_k, slant = scene.t3_minus_t4_k, scene.slant
    thin = cloud_tests.cirrus(
        difference_k, swath.t4_k, slant, limits_k=limits.dual_cirrus_k, per_slant_k=limits.dual_cirrus_per_slant_k
    )
    yield PixelFlag.CIRRUS, scene.night & thin
    low = cloud_tests.low_stratus(
        difference_k, slant, limit_k=limits.low_stratus_k, per_slant_k=limits.low_stratus_per_slant_k
    )
    yield PixelFlag.LOW_STRATUS, low


def _failures(swath: Swath, scene: _Scene, limits: ScreeningLimits) -> Iterator[tuple[PixelFlag, Array]]:
    yield PixelFlag.GROSS_TEMPERATURE, cloud_tests.gross_temperature(swath.t4_k, limits_k=limits.t4_limits_k)
    yield PixelFlag.UNIFORMITY, cloud_tests.uniformity(scene.t4_range_k, limit=limits.t4_range_k)
    thin = cloud_tests.split_window_cirrus(
        scene.t4_minus_t5_k,
        swath.t4_k,
        scene.slant,
        limits_k=limits.split_cirrus_k,
        per_slant_k=limits.split_cirrus_per_slant_k,
        least_k=limits.split_least_k,
    )
    yield PixelFlag.CIRRUS, thin
    # Most blocks are all day or all night, and a test passes whatever has no value.
    if not np.isnan(scene.albedo2_percent).all():
        yield from _sunlit_failures(swath, scene, limits)
    if not np.isnan(scene.t3_minus_t4_k).all():
        yield from _channel_3_failures(swath, scene, limits)


def _screen_block(
    swath: Swath, own: Array, land: LandMask, likely_ice: Array, limits: ScreeningLimits
) -> tuple[Array, Array, Candidates]:
    """The results are of the lines that `own` marks."""
    scene = _scene(swath, limits)
    surface = land.at(swath.lat_deg, swath.lon_deg)
    on_land = surface == LAND
    seen = np.isfinite(swath.t4_k) & ~on_land
    flags = np.zeros(seen.shape, np.int16)
    for flag, failed in _failures(swath, scene, limits):
        set_flag(flags, flag, failed & seen)
    passed = seen & (flags == 0)
    isolated = cloud_tests.isolation(flags != 0, least_clear_neighbours=limits.least_clear_neighbours)
    set_flag(flags, PixelFlag.UNIFORMITY, passed & isolated)
    near_cloud = box_reduce(flags != 0, np.logical_or)
    set_flag(flags, PixelFlag.LAND, on_land)
    set_flag(flags, PixelFlag.NEAR_LAND, box_reduce(on_land, np.logical_or) & ~on_land)
    set_flag(flags, PixelFlag.LAKE, surface == INLAND_SEA)
    if any_between(likely_ice, swath.lat_deg.min(), swath.lat_deg.max()):
        set_flag(flags, PixelFlag.ICE, (surface == SEA) & cell_values(likely_ice, swath.lat_deg, swath.lon_deg))
    glint = ~scene.night & (swath.glint_deg < limits.glint_flag_deg)
    set_flag(flags, PixelFlag.SUN_GLINT, glint)

    by_reflectance = (swath.solar_zenith_deg < limits.day_solar_zenith_deg) & np.isfinite(scene.albedo2_percent)
    t3_minus_t4_k = _without(~scene.night, scene.t3_minus_t4_k)
    low_cloud_excluded = (by_reflectance & ~glint) | np.isfinite(t3_minus_t4_k)
    zenith = swath.satellite_zenith_deg
    best = np.full(flags.shape, Quality.BEST_QUALITY, np.int8)
    doubts = near_cloud | ~low_cloud_excluded | (scene.t4_range_k > limits.best_t4_range_k)
    doubts |= has_flag(swath.line_flags, LineFlag.EIGHT_BIT)[:, None]
    cap_quality(best, Quality.ACCEPTABLE_QUALITY, doubts | (zenith > limits.best_zenith_deg))
    cap_quality(best, Quality.LOW_QUALITY, (zenith > limits.acceptable_zenith_deg) | has_flag(flags, PixelFlag.ICE))

    clear = seen & ~has_flag(flags, CLOUD_FLAGS | PixelFlag.NEAR_LAND) & own[:, None]
    index, a_line = np.flatnonzero(clear), np.count_nonzero(clear, axis=1)
    candidates = Candidates(
        index=(index - (np.cumsum(~own) * clear.shape[1]).repeat(a_line)).astype(np.int32),
        time_ms=swath.time_ms.repeat(a_line),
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
    return flags[own], seen[own].view(np.int8), candidates


def screen(
    swath_of: Callable[[slice], Swath], wanted: Array, land: LandMask, likely_ice: Array, limits: ScreeningLimits
) -> tuple[Screened, Candidates]:
    """Screen the lines that `wanted` marks. The others still serve as neighbours, so a cut leaves no seam.

    `likely_ice` is a global raster of booleans.
    """
    done, images, tables = 0, dict[str, Array](), []
    for start in range(0, len(wanted), BLOCK_LINES):
        rows = np.arange(max(start - HALO_LINES, 0), min(start + BLOCK_LINES + HALO_LINES, len(wanted)))
        if count := int((own := wanted[rows] & (rows >= start) & (rows < start + BLOCK_LINES)).sum()):
            block = swath_of(slice(rows[0], rows[-1] + 1))
            flags, quality, table = _screen_block(block, own, land, likely_ice, limits)
            for name, part in arrays_of(screened_lines(block, own, flags, quality)).items():
                if name not in images:
                    images[name] = np.empty((wanted.sum(), *part.shape[1:]), part.dtype)
                images[name][done : done + count] = part
            table.index[:] += done * flags.shape[1]
            tables.append(table)
            done += count
    return Screened(**images), joined(tables)
