"""The radiometer: radiances to noisy counts, with the views of space and of the blackbody."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from sst_algorithms.arrays import Array
from sst_algorithms.calibration import ThermalChannel
from sst_algorithms.geometry import GAC_LINE_MS
from sst_algorithms.simulation.orbit import PERIOD_MS

SPACE_COUNTS = 990.0
WARMEST_K = np.array([322.0])  # seen at 20 counts
NOISE_COUNTS = {1: 0.3, 2: 0.3, 3: 1.2, 4: 0.55, 5: 0.65}
THERMOMETER_OFFSETS_K = np.array([0, 0.15, -0.25, 0.2, -0.1])


@dataclass(frozen=True)
class Recording:
    """Last axes are channels: 1 to 5, or 3 to 5 for the blackbody."""

    earth: Array
    space: Array
    blackbody: Array
    thermometers: Array
    coefficients: Array  # (line, channel, slope and intercept)


@dataclass(frozen=True)
class Radiometer:
    thermal: Mapping[int, ThermalChannel]
    file_channels: Mapping[int, ThermalChannel]
    solar_lines: Mapping[int, tuple[float, float]]
    thermometers: Array
    channel_3_noise_counts: float = NOISE_COUNTS[3]


def _uncorrected(radiance: Array, channel: ThermalChannel) -> Array:
    """The linear radiance that the channel's correction turns into this one."""
    b0, b1, b2 = channel.nonlinearity
    return 2 * (radiance - b0) / (1 + b1 + np.sqrt((1 + b1) ** 2 + 4 * b2 * (radiance - b0)))


def _thermometer_counts(time_ms: Array, blackbody_k: Array, polynomials: Array) -> Array:
    # Three scans go by for each GAC line, and each scan reads the next of marker, 1, 2, 3, 4.
    number = time_ms // GAC_LINE_MS * 3 % 5
    counts, scale = np.zeros(len(time_ms)), np.arange(1024)
    for n, polynomial in enumerate(polynomials, start=1):
        kelvin = np.polynomial.polynomial.polyval(scale, polynomial)
        counts[number == n] = np.interp(blackbody_k[number == n] + THERMOMETER_OFFSETS_K[n], kelvin, scale)
    return np.rint(counts)[:, None].repeat(3, axis=1)


def record(rng: np.random.Generator, time_ms: Array, scene: Mapping[int, Array], radiometer: Radiometer) -> Recording:
    """`scene` has per cent albedo for channels 1 and 2, and radiance for the others."""
    lines = len(time_ms)
    noise = {**NOISE_COUNTS, 3: radiometer.channel_3_noise_counts}
    earth, space = np.empty((*scene[4].shape, 5), np.uint16), np.empty((lines, 10, 5), np.uint16)
    blackbody, coefficients = np.empty((lines, 10, 3), np.uint16), np.empty((lines, 5, 2))
    blackbody_k = 288 + 0.8 * np.sin(2 * np.pi * (time_ms % PERIOD_MS) / PERIOD_MS)

    def digitise(channel: int, counts: Array) -> Array:
        return np.rint(counts + noise[channel] * rng.standard_normal(counts.shape, np.float32)).clip(0, 1023)

    for number, (slope, intercept) in radiometer.solar_lines.items():
        earth[..., number - 1] = digitise(number, (scene[number] - intercept) / slope)
        space[..., number - 1] = digitise(number, np.full((lines, 10), -intercept / slope))
        coefficients[:, number - 1] = slope, intercept
    for number, channel in radiometer.thermal.items():
        gain = float((channel.band.radiance(WARMEST_K)[0] - channel.space_radiance) / (20 - SPACE_COUNTS))
        linear = _uncorrected(scene[number], channel)
        earth[..., number - 1] = digitise(number, SPACE_COUNTS + (linear - channel.space_radiance) / gain)
        space[..., number - 1] = digitise(number, np.full((lines, 10), SPACE_COUNTS))
        warm = SPACE_COUNTS + (channel.band.radiance(blackbody_k) - channel.space_radiance) / gain
        blackbody[..., number - 3] = digitise(number, warm[:, None].repeat(10, axis=1))
        # What the ground system appends: a straight line, through a negative radiance of space only where the
        # user is to add a correction.
        assumed = radiometer.file_channels[number]
        cold = channel.space_radiance if any(assumed.nonlinearity) else 0.0
        file_slope = (assumed.band.radiance(blackbody_k) - cold) / (warm - SPACE_COUNTS)
        coefficients[:, number - 1] = np.column_stack([file_slope, cold - file_slope * SPACE_COUNTS])
    if 5 not in radiometer.thermal:
        for words in (earth, space, blackbody):
            words[..., -1] = words[..., -2]
        coefficients[:, 4] = coefficients[:, 3]
    thermometers = _thermometer_counts(time_ms, blackbody_k, radiometer.thermometers)
    return Recording(earth, space, blackbody, thermometers, coefficients)
