"""NOAA's sampling of a swath, and its tests that need no history. A target's value stands at its centre pixel."""

from dataclasses import dataclass

import numpy as np

from sst_algorithms import cloud_tests
from sst_algorithms.arrays import KM_PER_DEGREE, Array
from sst_algorithms.flags import SPOILT_CHANNEL_3, PixelFlag, Quality, TargetTest, has_flag, set_flag
from sst_algorithms.geometry import GAC_LINE_MS, slant_of
from sst_algorithms.operation import Multichannel, Operation, Period, SounderMethod
from sst_algorithms.sounder import truncated_normal
from sst_algorithms.surface import INLAND_SEA, LAND, LandMask
from sst_algorithms.swath import Candidates, Screened, Swath, joined, screened_lines, take

LAND_PROBES = 48


@dataclass(frozen=True)
class Targets(Candidates):
    """Every target over water, the failed ones too."""

    failures: Array


@dataclass(frozen=True)
class Signal:
    """What NOAA tested in counts: images of channels 3 and 4, and each line's variance of channel 4's space view."""

    counts3: Array
    counts4: Array
    space_variance: Array


@dataclass(frozen=True)
class _Squares:
    """Squares of `size` pixels a side, by their first line and pixel."""

    line: Array
    pixel: Array
    size: int

    def centre(self, image: Array) -> Array:
        return image[self.line + self.size // 2, self.pixel + self.size // 2]

    def lines(self, values: Array) -> Array:
        return values[self.line[:, None] + np.arange(self.size)]

    def samples(self, image: Array) -> Array:
        down, across = np.divmod(np.arange(self.size**2), self.size)
        return image[self.line[:, None] + down, self.pixel[:, None] + across]

    def where(self, chosen: Array) -> "_Squares":
        return _Squares(self.line[chosen], self.pixel[chosen], self.size)


def _tiles(swath: Swath, size: int) -> _Squares:
    """Whole tiles, side by side from the start of each unbroken run of lines with data, and centred on the track."""
    usable = np.flatnonzero(np.isfinite(swath.t4_k).any(axis=1))
    runs = np.split(usable, np.flatnonzero(np.diff(swath.time_ms[usable]) > 1.5 * GAC_LINE_MS) + 1)
    lines = np.concatenate([run[: len(run) // size * size : size] for run in runs])
    width = swath.t4_k.shape[1]
    line, pixel = np.meshgrid(lines, np.arange(width % size // 2, width - size + 1, size), indexing="ij")
    return _Squares(line.ravel(), pixel.ravel(), size)


def _near_land(lat_deg: Array, lon_deg: Array, land: LandMask, distance_km: float) -> Array:
    """Probe along a spiral that covers the disc evenly, and round its rim. An islet can slip between the probes."""
    near, narrowing = np.zeros(len(lat_deg), bool), np.maximum(np.cos(np.radians(lat_deg)), 0.01)
    for probe in range(LAND_PROBES):
        reach_deg = distance_km / KM_PER_DEGREE * min(1.5 * (probe + 1) / LAND_PROBES, 1) ** 0.5
        north, east = reach_deg * np.cos(2.4 * probe), reach_deg * np.sin(2.4 * probe)
        near |= land.at(lat_deg + north, (lon_deg + east / narrowing + 180) % 360 - 180) == LAND
    return near


def _targets(
    swath: Swath, squares: _Squares, night: Array, temperatures_k: tuple[Array, Array, Array], failures: Array
) -> Targets:
    t3_k, t4_k, t5_k = temperatures_k
    middle, count = squares.size // 2, len(failures)
    return Targets(
        index=((squares.line + middle) * swath.t4_k.shape[1] + squares.pixel + middle).astype(np.int32),
        time_ms=swath.time_ms[squares.line + middle],
        lat_deg=squares.centre(swath.lat_deg),
        lon_deg=squares.centre(swath.lon_deg),
        t4_k=t4_k,
        t3_minus_t4_k=t3_k - t4_k,
        t4_minus_t5_k=t4_k - t5_k,
        slant=slant_of(squares.centre(swath.satellite_zenith_deg)),
        night=night,
        flags=np.zeros(count, np.int16),
        best_quality=np.full(count, Quality.BEST_QUALITY, np.int8),
        low_cloud_excluded=np.ones(count, bool),
        failures=failures,
    )


def _view_failures(swath: Swath, signal: Signal, squares: _Squares, zenith_deg: float, operation: Operation) -> Array:
    failures = np.zeros(len(squares.line), np.int32)
    noisy = squares.lines(signal.space_variance).mean(axis=1) > operation.space_variance_counts2
    set_flag(failures, TargetTest.SPACE_NOISE, noisy)
    set_flag(failures, TargetTest.ZENITH, squares.centre(swath.satellite_zenith_deg) > zenith_deg)
    return failures


def _sounder_targets(swath: Swath, signal: Signal, operation: Operation) -> Targets:
    method: SounderMethod = operation.sounder
    tiles = _tiles(swath, method.target_pixels)
    # A sample without a value counts as cloud.
    samples_k = np.nan_to_num(tiles.samples(swath.t4_k))
    clear_k, count = truncated_normal(samples_k, noise_k=method.noise_k, cut_sigmas=method.cut_sigmas)
    failures = _view_failures(swath, signal, tiles, method.zenith_deg, operation)
    set_flag(failures, TargetTest.CLEAR_SAMPLES, count < method.least_clear_samples)
    night = tiles.centre(swath.solar_zenith_deg) >= operation.multichannel.night_solar_zenith_deg
    unused = np.full(len(count), np.nan, np.float32)
    return _targets(swath, tiles, night, (unused, clear_k.astype(np.float32), unused), failures)


def _uniformity_failures(swath: Swath, signal: Signal, arrays: _Squares, period: Period, albedo: float | None) -> Array:
    failures = np.zeros(len(arrays.line), np.int32)
    for test, image, limit in (
        (TargetTest.THERMAL_UNIFORMITY, signal.counts4, period.t4_range_counts),
        (TargetTest.THERMAL_UNIFORMITY, swath.t4_k, period.t4_range_k),
        (TargetTest.CHANNEL_3_UNIFORMITY, signal.counts3, period.t3_range_counts),
        (TargetTest.VISIBLE_UNIFORMITY, swath.albedo2_percent, albedo),
    ):
        if limit is not None:
            set_flag(failures, test, cloud_tests.uniformity(np.ptp(arrays.samples(image), axis=1), limit=limit))
    return failures


def _warmest_uniform(
    swath: Swath, signal: Signal, tiles: _Squares, period: Period, albedo: float | None
) -> tuple[_Squares, Array]:
    """Each tile's warmest uniform unit array, or its warmest if none is uniform; and that one's failures."""
    size, count = period.array_pixels, len(tiles.line)
    line, pixel = tiles.line.copy(), tiles.pixel.copy()
    best, failures = np.full(count, -np.inf), np.zeros(count, np.int32)
    places = range(tiles.size - size + 1)
    # Of equals, the one nearest the middle stays.
    offsets = sorted(
        ((d, a) for d in places for a in places), key=lambda at: np.abs(np.subtract(at, places[-1] / 2)).sum()
    )
    for down, across in offsets:
        arrays = _Squares(tiles.line + down, tiles.pixel + across, size)
        failed = _uniformity_failures(swath, signal, arrays, period, albedo)
        merit = arrays.samples(swath.t4_k).mean(axis=1) + 1000.0 * (failed == 0)
        better = merit > best
        best[better], failures[better] = merit[better], failed[better]
        line[better], pixel[better] = arrays.line[better], arrays.pixel[better]
    return _Squares(line, pixel, size), failures


def _unit_arrays(swath: Swath, signal: Signal, tiles: _Squares, night: bool, operation: Operation) -> Targets:
    method: Multichannel = operation.multichannel
    period = method.night if night else method.day
    arrays, failures = _warmest_uniform(swath, signal, tiles, period, None if night else method.albedo_range_percent)
    t3_k, t4_k, t5_k, albedo = (
        arrays.samples(image).mean(axis=1) for image in (swath.t3_k, swath.t4_k, swath.t5_k, swath.albedo2_percent)
    )
    t3_k[has_flag(arrays.lines(swath.line_flags), SPOILT_CHANNEL_3).any(axis=1) | (not night)] = np.nan
    failures |= _view_failures(swath, signal, arrays, period.zenith_deg, operation)
    set_flag(failures, TargetTest.GROSS_TEMPERATURE, ~(t4_k >= period.least_t4_k))
    if period.most_split_k is not None:
        set_flag(failures, TargetTest.CIRRUS, t4_k - t5_k > period.most_split_k)
    if period.least_split_k is not None:
        set_flag(failures, TargetTest.CIRRUS, t4_k - t5_k < period.least_split_k)
    if period.stratus_k is not None:
        window_k = t4_k if period.stratus_channel == 4 else t5_k
        set_flag(failures, TargetTest.LOW_STRATUS, window_k - t3_k > period.stratus_k)
    sun_deg = tiles.centre(swath.solar_zenith_deg)
    if night:
        lit = (sun_deg <= method.night_solar_zenith_deg) & ~(albedo < method.twilight_albedo_percent)
        set_flag(failures, TargetTest.TWILIGHT, lit)
    else:
        bright = cloud_tests.reflectance(
            albedo,
            np.cos(np.radians(sun_deg)),
            slant_of(arrays.centre(swath.satellite_zenith_deg)),
            np.zeros_like(albedo),
            surface_percent=method.reflectance_surface_percent,
            path_percent=method.reflectance_path_percent,
        )
        set_flag(failures, TargetTest.REFLECTANCE, bright | np.isnan(albedo))
    return _targets(swath, arrays, np.full(len(failures), night), (t3_k, t4_k, t5_k), failures)


def _multichannel_targets(swath: Swath, signal: Signal, operation: Operation) -> Targets:
    tiles = _tiles(swath, operation.multichannel.spacing_pixels)
    by_day = tiles.centre(swath.solar_zenith_deg) < operation.multichannel.day_solar_zenith_deg
    return joined([_unit_arrays(swath, signal, tiles.where(by_day != n), n, operation) for n in (False, True)])


def sample_targets(
    swath: Swath, signal: Signal, wanted: Array, land: LandMask, operation: Operation
) -> tuple[Screened, Targets]:
    """The targets whose centres are on the lines that `wanted` marks. Other pixels have no data."""
    targets = (_sounder_targets if operation.method == "sounder" else _multichannel_targets)(swath, signal, operation)
    surface, width = land.at(swath.lat_deg, swath.lon_deg), swath.t4_k.shape[1]
    flags = np.zeros(surface.shape, np.int16)
    set_flag(flags, PixelFlag.LAND, surface == LAND)
    set_flag(flags, PixelFlag.LAKE, surface == INLAND_SEA)
    targets = take(targets, wanted[targets.index // width] & (surface.take(targets.index) != LAND))
    targets.flags[:] = flags.take(targets.index)
    near = _near_land(targets.lat_deg, targets.lon_deg, land, operation.land_distance_km)
    set_flag(targets.failures, TargetTest.NEAR_LAND, near)
    targets.index[:] = (np.cumsum(wanted) - 1)[targets.index // width] * width + targets.index % width
    return screened_lines(swath, wanted, flags[wanted], np.zeros_like(flags[wanted], np.int8)), targets
