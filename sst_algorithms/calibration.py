"""Counts to brightness temperature and albedo. Radiances are in mW / (m2 sr cm-1)."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from sst_algorithms.arrays import Array, check_table

Quadratic = tuple[float, float, float]

# Level 1b coefficients were made with the POD guide's constants (3.3.1), today's with the KLM guide's (7.1.2.4).
POD_PLANCK = (1.1910659e-5, 1.438833)
KLM_PLANCK = (1.1910427e-5, 1.4387752)
BELIEVABLE_K = (170.0, 350.0)
SMOOTHING_LINES = 51
# A thermometer reading under this is the marker line between cycles.
MARKER_COUNTS = 50
# The cycle is marker, 1, 2, 3, 4 on full-resolution lines. GAC keeps every third, so it sees marker, 3, 1, 4, 2.
THERMOMETER_ORDER, GAC_THERMOMETER_ORDER = (1, 2, 3, 4), (3, 1, 4, 2)
# The rest are ours. The thermometers agree within about 1 K; the blackbody is hundreds of counts from space.
THERMOMETERS_AGREE_K, LEAST_VIEW_SPAN_COUNTS = 3.0, 50
# A line takes its calibration from views no further away than this.
BRIDGED_LINES = 300
# Scan-motor noise: T4 - T5 jumps by so much from pixel to pixel, on such a share of a line. No cloud does that.
MOTOR_JUMP_K, MOTOR_SHARE = 4.0, 0.1


def planck_radiance(
    wavenumber_per_cm: Array | float, temperature_k: Array, constants: tuple[float, float] = KLM_PLANCK
) -> Array:
    c1, c2 = constants
    return c1 * wavenumber_per_cm**3 / np.expm1(c2 * wavenumber_per_cm / temperature_k)


@dataclass(frozen=True)
class Band:
    """A thermal channel as one wavenumber and an effective temperature, offset + slope * T."""

    wavenumber_per_cm: float
    offset_k: float = 0.0
    slope: float = 1.0
    planck: tuple[float, float] = KLM_PLANCK

    def radiance(self, temperature_k: Array) -> Array:
        return planck_radiance(self.wavenumber_per_cm, self.offset_k + self.slope * temperature_k, self.planck)

    def temperature_k(self, radiance: Array) -> Array:
        """The inverse of `radiance`; NaN outside what an Earth scene can be."""
        c1, c2 = self.planck
        nu = self.wavenumber_per_cm
        with np.errstate(divide="ignore", invalid="ignore"):
            kelvin = c1 * nu**3 / radiance
            kelvin += 1
            np.divide(c2 * nu / self.slope, np.log(kelvin, out=kelvin), out=kelvin)
        kelvin -= self.offset_k / self.slope
        if (wild := (kelvin < BELIEVABLE_K[0]) | (kelvin > BELIEVABLE_K[1])).any():
            kelvin[wild] = np.nan
        return kelvin


@dataclass(frozen=True)
class ThermalChannel:
    """What turns a channel's linear radiance N into temperature. The correction added to N is b0 + b1 N + b2 N^2."""

    band: Band
    space_radiance: float = 0.0
    nonlinearity: Quadratic = (0.0, 0.0, 0.0)


def scale_counts(counts: Array, slope: Array, intercept: Array) -> Array:
    """slope * counts + intercept with one pair a line (POD guide 3.3.1-1 and 3.3.2-1)."""
    scaled = counts * slope.astype(np.float32)[:, None]
    scaled += intercept.astype(np.float32)[:, None]
    return scaled


def brightness_temperature_k(
    counts: Array, slope: Array, intercept: Array, channel: ThermalChannel, curve: Array | None = None
) -> Array:
    """Calibrate a thermal channel (KLM guide 7.1.2.4, steps 3 and 4). Counts of 0 and 1023 are saturated: NaN.

    `curve` is each line's coefficient of the count squared, as KLM files have it (7.1.2.3).
    """
    radiance = scale_counts(counts, slope, intercept)
    if curve is not None:
        radiance += curve.astype(np.float32)[:, None] * np.square(counts, dtype=np.float32)
    b0, b1, b2 = channel.nonlinearity
    if any(channel.nonlinearity):
        radiance *= 1 + b1 + b2 * radiance
        radiance += b0
    if (saturated := (counts == 0) | (counts == 1023)).any():
        radiance[saturated] = np.nan
    return channel.band.temperature_k(radiance)


def two_point_line(
    blackbody_k: Array, blackbody_counts: Array, space_counts: Array, channel: ThermalChannel
) -> tuple[Array, Array]:
    """Slope and intercept of the line through the views of space and of the blackbody."""
    with np.errstate(divide="ignore", invalid="ignore"):
        slope = (channel.band.radiance(blackbody_k) - channel.space_radiance) / (blackbody_counts - space_counts)
    slope[~(space_counts - blackbody_counts >= LEAST_VIEW_SPAN_COUNTS)] = np.nan
    return slope, channel.space_radiance - slope * space_counts


def _windows(values: Array, length: int) -> Array:
    return sliding_window_view(np.pad(values, length // 2, mode="reflect"), length)


def smooth_along_track(line: Array, values: Array, window: int = SMOOTHING_LINES) -> Array:
    """Running median of 5 (against spikes), then running mean, at every line. Short runs of NaN are bridged."""
    good = np.isfinite(values)
    if not good.any():
        return np.full(len(line), np.nan)
    despiked = np.sort(_windows(values[good].astype(float), 5), axis=1)[:, 2]
    in_reach = np.searchsorted(line[good], line + BRIDGED_LINES, "right") > np.searchsorted(
        line[good], line - BRIDGED_LINES
    )
    return np.where(in_reach, np.interp(line, line[good], _windows(despiked, window).mean(axis=1)), np.nan)


def view_counts(line: Array, samples: Array) -> Array:
    """Smoothed count of a calibration view from its ten samples a line. Zeros and full scale are missing words."""
    present = (samples > 0) & (samples < 1023)
    with np.errstate(invalid="ignore"):
        return smooth_along_track(line, np.where(present, samples, 0).sum(axis=1) / present.sum(axis=1))


def space_noise_counts(line: Array, samples: Array) -> Array:
    """Standard deviation of the space view about its smoothed value (the measure of Walton 1988, figure 7)."""
    squares = np.where(present := samples > 0, (samples - view_counts(line, samples)[:, None]) ** 2, 0)
    with np.errstate(invalid="ignore"):
        variance = squares.sum(axis=1) / present.sum(axis=1)
    return np.sqrt(smooth_along_track(line, variance))


def blackbody_temperature_k(
    line: Array, readings: Array, polynomials: Array, order: tuple[int, ...]
) -> tuple[Array, int]:
    """Mean of the thermometers (KLM guide 7.1.2.4, step 1), and how many work; NaN if their cycle cannot be found.

    `line` counts scan lines by time, so that gaps keep the cycle. `readings` has three a line, NaN on bad lines;
    `polynomials` has a row a thermometer; `order` names the thermometers as they follow the marker.
    """
    counts = np.median(readings, axis=1)
    marker = counts < MARKER_COUNTS
    if not marker.any():
        return np.full(len(line), np.nan), 0
    phase = (line - np.bincount(line[marker] % 5, minlength=5).argmax()) % 5
    thermometers = []
    for place, number in enumerate(order, start=1):
        own = (phase == place) & (counts >= MARKER_COUNTS)
        if own.any():
            kelvin = np.where(own, np.polynomial.polynomial.polyval(counts, polynomials[number - 1]), np.nan)
            thermometers.append(smooth_along_track(line, kelvin, window=SMOOTHING_LINES // 5 | 1))
    kelvin = np.reshape(thermometers, (-1, len(line)))
    # A dead one reads zero or sticks at some value, and may do so for a part of the orbit.
    middle_k = np.ma.median(np.ma.masked_invalid(kelvin), axis=0).filled(np.nan) if thermometers else np.nan
    sound = np.abs(kelvin - middle_k) <= THERMOMETERS_AGREE_K
    working = sound.sum(axis=0)
    with np.errstate(invalid="ignore"):
        return np.where(sound, kelvin, 0).sum(axis=0) / working, int(working.min(where=working > 0, initial=4))


def scan_motor_noise(t4_k: Array, t5_k: Array) -> Array:
    """True for each line that has it."""
    jumps = np.abs(np.diff(t4_k - t5_k, axis=1)) > MOTOR_JUMP_K
    return jumps.mean(axis=1) > MOTOR_SHARE if jumps.any() else jumps[:, 0]


@dataclass(frozen=True)
class CorrectionTable:
    """Kelvin to add for non-linearity. A row is a scene temperature, then a value for each blackbody temperature."""

    blackbody_k: tuple[float, ...]
    rows: tuple[tuple[float, ...], ...]

    def __post_init__(self) -> None:
        if not self.blackbody_k or any(len(row) != len(self.blackbody_k) + 1 for row in self.rows):
            raise ValueError("each row needs a scene temperature and one value for each of blackbody_k")
        check_table("rows", tuple((row[0], 0) for row in self.rows))
        check_table("blackbody_k", tuple((kelvin, 0) for kelvin in self.blackbody_k))

    def correction_k(self, scene_k: Array, blackbody_k: Array) -> Array:
        """Bilinear, holding the table's edges. `blackbody_k` has one value a line."""
        scenes_k, *columns = np.transpose(self.rows)
        total_k = np.zeros_like(scene_k)
        for column, alone in zip(columns, np.eye(len(columns)), strict=True):
            total_k += np.interp(blackbody_k, self.blackbody_k, alone)[:, None] * np.interp(scene_k, scenes_k, column)
        return total_k


@dataclass(frozen=True)
class SolarChannel:
    """A reflective channel whose sensitivity drifts after launch (Heidinger and others 2010, as kept by pygac)."""

    dark_counts: float
    drift: Quadratic
    switch_counts: float | None = None  # of a dual-gain channel, with the factors on its slope below and above it
    gains: tuple[float, float] = (1.0, 1.0)

    def lines(self, years_in_orbit: float) -> list[tuple[float, float]]:
        """Slope in per cent albedo a count, and intercept, for each gain."""
        s0, s1, s2 = self.drift
        low, high = (gain * s0 * (100 + s1 * years_in_orbit + s2 * years_in_orbit**2) / 100 for gain in self.gains)
        if self.switch_counts is None:
            return [(low, -low * self.dark_counts)]
        return [(low, -low * self.dark_counts), (high, (low - high) * self.switch_counts - low * self.dark_counts)]
