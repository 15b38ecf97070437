"""From a Level 1 file to a calibrated, located swath."""

from dataclasses import dataclass

import numpy as np

from config.errors import InputError
from config.rules import Dated
from config.satellites import instrument
from config.settings import Settings
from sst_algorithms import calibration, geometry
from sst_algorithms.arrays import Array, by_blocks
from sst_algorithms.flags import LineFlag, has_flag, set_flag
from sst_algorithms.swath import Swath
from sst_algorithms.targets import Signal
from sst_io.level1.lines import count_note
from sst_io.level1.pod import PodFile
from sst_io.level1.recognise import Imager
from sst_io.times import moment

COUNT_K = 0.12  # ours; about one count at sea temperatures
# For each channel: the slope and intercept of every scan line, and the thermal channel that they are for.
Lines = dict[int, tuple[Array, Array, calibration.ThermalChannel | None]]


@dataclass(frozen=True)
class Calibrated:
    swath: Swath
    method: str
    notes: list[str]


def _line_numbers(time_ms: Array) -> Array:
    return np.rint((time_ms - time_ms[0]) / geometry.GAC_LINE_MS).astype(np.int64)


def _file_lines(file: PodFile) -> Lines:
    thermal = {n: (*file.coefficients(n), file.satellite.file_channel(n)) for n in file.satellite.thermal_channels}
    return {1: (*file.coefficients(1), None), 2: (*file.coefficients(2), None), **thermal}


def _onboard_lines(file: PodFile, pygac_name: str) -> Lines | None:
    """None if the telemetry cannot calibrate channel 4."""
    avhrr, line = instrument(pygac_name), _line_numbers(file.time_ms)
    years = file.satellite.years_in_orbit(moment(file.time_ms[0]).date())
    blackbody_k = calibration.blackbody_temperature_k(
        line, file.thermometer_counts(), avhrr.thermometers, calibration.GAC_THERMOMETER_ORDER
    )
    lines: Lines = {}
    for n, solar in avhrr.solar.items():
        gain, offset = solar.line(years)
        lines[n] = (np.full(len(line), gain), np.full(len(line), offset), None)
    for n in file.satellite.thermal_channels:
        warm, cold = (calibration.view_counts(line, view) for view in (file.blackbody_counts(n), file.space_counts(n)))
        lines[n] = (*calibration.two_point_line(blackbody_k, warm, cold, avhrr.thermal[n]), avhrr.thermal[n])
    return None if np.isnan(lines[4][0]).all() else lines


def _choose_lines(file: PodFile, settings: Dated | Settings) -> tuple[Lines, str, list[str]]:
    satellite, notes = file.satellite, []
    if (settings.calibration or satellite.calibration) == "onboard":
        if satellite.pygac_name is None:
            notes.append(f"no on-board calibration constants for {satellite.name}: the file's coefficients are used")
        elif lines := _onboard_lines(file, satellite.pygac_name):
            return lines, "onboard", notes
        else:
            notes.append("no usable thermometer, blackbody or space counts: the file's coefficients are used")
    return _file_lines(file), "file", notes


def _apply(file: PodFile, lines: Lines) -> dict[int, Array]:
    def calibrated(rows: Array) -> list[Array]:
        counts = file.counts(rows)
        return [
            calibration.brightness_temperature_k(counts[..., n - 1], slope[rows], intercept[rows], thermal)
            if thermal
            else calibration.scale_counts(counts[..., n - 1], slope[rows], intercept[rows])
            for n, (slope, intercept, thermal) in lines.items()
        ]

    return dict(zip(lines, by_blocks(calibrated, np.arange(len(file.time_ms))), strict=True))


def _correct_nonlinearity(
    file: PodFile, channels: dict[int, Array], tables: dict[int, calibration.CorrectionTable]
) -> list[str]:
    """In place. The blackbody's temperature comes from its counts, as NOAA's did (POD guide E, 1989-11-28)."""
    notes, line = [], _line_numbers(file.time_ms)
    for n in sorted(tables.keys() & channels.keys()):
        counts = calibration.view_counts(line, file.blackbody_counts(n))[:, None]
        blackbody_k = calibration.brightness_temperature_k(
            counts, *file.coefficients(n), file.satellite.file_channel(n)
        )[:, 0]
        if np.isnan(blackbody_k).all() and len(tables[n].blackbody_k) > 1:
            notes.append(f"no blackbody counts in channel {n}: the middle of its non-linearity table is used")
        blackbody_k[np.isnan(blackbody_k)] = np.median(tables[n].blackbody_k)
        channels[n] += tables[n].correction_k(channels[n], blackbody_k)
    return notes


def signal_of(file: Imager) -> Signal:
    if isinstance(file, PodFile):
        counts3, counts4 = by_blocks(
            lambda rows: list(np.moveaxis(file.counts(rows)[..., 2:4], -1, 0)), np.arange(len(file.time_ms))
        )
        return Signal(counts3, counts4, file.space_counts(4).var(axis=1, ddof=1))
    t4_k = file.channels[4]
    return Signal(file.channels.get(3, t4_k) / COUNT_K, t4_k / COUNT_K, np.zeros(len(t4_k)))


def calibrate(file: Imager, settings: Dated | Settings) -> Calibrated:
    flags = file.line_flags.copy()
    operation = settings.operation if isinstance(settings, Dated) else None
    bad = has_flag(flags, LineFlag.MARKED_BAD)
    if isinstance(file, PodFile):
        lines, method, notes = _choose_lines(file, settings)
        channels = _apply(file, lines)
        if operation and operation.nonlinearity and method == "file":
            notes += _correct_nonlinearity(file, channels, operation.nonlinearity)
            method = "file, with non-linearity tables"
        lat_deg, lon_deg = by_blocks(geometry.interpolate_positions, *file.tie_points_deg())
        noise = calibration.space_noise_counts(_line_numbers(file.time_ms), file.space_counts(3))
        if (noisy := noise > settings.screening.channel_3_noise_counts).any():
            set_flag(flags, LineFlag.NOISY_CHANNEL_3, noisy)
            notes += count_note(int(noisy.sum()), f"without channel 3: noise of up to {noise.max():.0f} counts")
    else:
        channels, method, lat_deg, lon_deg = dict(file.channels), file.calibration, file.lat_deg, file.lon_deg
        notes = ["Level 1c has no space view, so channel 3 is not checked for noise"]
        if operation:
            notes.append(f"Level 1c lacks NOAA's calibration and counts: its own is used, and a count is {COUNT_K} K")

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
    angles = by_blocks(geometry.view_angles_deg, file.time_ms, lat_deg, lon_deg)
    swath = Swath(file.time_ms, flags, lat_deg, lon_deg, *angles, *(channels.get(n, absent) for n in range(1, 6)))
    return Calibrated(swath, method, [*file.notes, *notes])
