"""From a Level 1 file to a calibrated, located swath."""

from dataclasses import dataclass

import numpy as np

from config.errors import InputError
from config.satellites import instrument
from config.settings import Settings
from sst_algorithms import calibration, geometry
from sst_algorithms.arrays import Array
from sst_algorithms.flags import LineFlag, has_flag, set_flag
from sst_algorithms.swath import Swath
from sst_io.level1.fdr import FdrFile
from sst_io.level1.lines import count_note
from sst_io.level1.pod import PodFile
from sst_io.times import moment


@dataclass(frozen=True)
class Calibrated:
    swath: Swath
    method: str
    notes: list[str]


def _line_numbers(time_ms: Array) -> Array:
    return np.rint((time_ms - time_ms[0]) / geometry.GAC_LINE_MS).astype(np.int64)


def _with_file_coefficients(file: PodFile, counts: Array) -> dict[int, Array]:
    channels = {n: calibration.scale_counts(counts[..., n - 1], *file.coefficients(n)) for n in (1, 2)}
    for n in file.satellite.thermal_channels:
        channel = file.satellite.file_channel(n)
        channels[n] = calibration.brightness_temperature_k(counts[..., n - 1], *file.coefficients(n), channel)
    return channels


def _with_onboard_views(file: PodFile, counts: Array, pygac_name: str) -> dict[int, Array] | None:
    """None if the telemetry cannot calibrate channel 4."""
    avhrr, line = instrument(pygac_name), _line_numbers(file.time_ms)
    blackbody_k = calibration.blackbody_temperature_k(
        line, file.thermometer_counts(), avhrr.thermometers, calibration.GAC_THERMOMETER_ORDER
    )
    channels = {}
    for n in file.satellite.thermal_channels:
        warm, cold = (calibration.view_counts(line, view) for view in (file.blackbody_counts(n), file.space_counts(n)))
        slope, intercept = calibration.two_point_line(blackbody_k, warm, cold, avhrr.thermal[n])
        if n == 4 and np.isnan(slope).all():
            return None
        channels[n] = calibration.brightness_temperature_k(counts[..., n - 1], slope, intercept, avhrr.thermal[n])
    years = file.satellite.years_in_orbit(moment(file.time_ms[0]).date())
    for n, channel in avhrr.solar.items():
        gain, offset = channel.line(years)
        channels[n] = counts[..., n - 1] * np.float32(gain) + np.float32(offset)
    return channels


def _pod_channels(file: PodFile, settings: Settings) -> tuple[dict[int, Array], str, list[str]]:
    satellite, counts, notes = file.satellite, file.counts(), []
    if (settings.calibration or satellite.calibration) == "onboard":
        if satellite.pygac_name is None:
            notes.append(f"no on-board calibration constants for {satellite.name}: the file's coefficients are used")
        elif channels := _with_onboard_views(file, counts, satellite.pygac_name):
            return channels, "onboard", notes
        else:
            notes.append("no usable thermometer, blackbody or space counts: the file's coefficients are used")
    return _with_file_coefficients(file, counts), "file", notes


def calibrate(file: PodFile | FdrFile, settings: Settings) -> Calibrated:
    flags = file.line_flags.copy()
    bad = has_flag(flags, LineFlag.MARKED_BAD)
    if isinstance(file, PodFile):
        channels, method, notes = _pod_channels(file, settings)
        lat_deg, lon_deg = geometry.interpolate_positions(*file.tie_points_deg())
        noise = calibration.space_noise_counts(_line_numbers(file.time_ms), file.space_counts(3))
        if (noisy := noise > settings.screening.channel_3_noise_counts).any():
            set_flag(flags, LineFlag.NOISY_CHANNEL_3, noisy)
            notes += count_note(int(noisy.sum()), f"without channel 3: noise of up to {noise.max():.0f} counts")
    else:
        channels, method, lat_deg, lon_deg = dict(file.channels), file.calibration, file.lat_deg, file.lon_deg
        notes = ["Level 1c has no space view, so channel 3 is not checked for noise"]

    absent = np.broadcast_to(np.float32(np.nan), lat_deg.shape)
    for image in channels.values():
        image[bad] = np.nan
    for n in file.satellite.thermal_channels:
        lost = np.isnan(channels.get(n, absent)).all(axis=1) & ~bad
        notes += count_note(int(lost.sum()), f"without calibrated values in channel {n}")
        if n == 4:
            set_flag(flags, LineFlag.NO_CALIBRATION, lost)
            if (lost | bad).all():
                raise InputError(file.name, "no line is usable: each is marked bad or lacks calibration in channel 4")
    notes += count_note(int(has_flag(flags, LineFlag.SUNLIT_BLACKBODY).sum()), "without channel 3: sunlit blackbody")
    angles = geometry.view_angles_deg(file.time_ms, lat_deg, lon_deg)
    swath = Swath(file.time_ms, flags, lat_deg, lon_deg, *angles, *(channels.get(n, absent) for n in range(1, 6)))
    return Calibrated(swath, method, [*file.notes, *notes])
