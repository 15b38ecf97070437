"""From a Level 1 file to a calibrated, located swath."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from config.errors import InputError
from config.rules import Dated
from config.settings import Settings
from sst_algorithms import calibration, geometry
from sst_algorithms.arrays import Array, by_blocks
from sst_algorithms.flags import LineFlag, has_flag, set_flag
from sst_algorithms.swath import Swath
from sst_algorithms.targets import Signal
from sst_io.level1.avhrr import Level1b, PodFile
from sst_io.level1.fdr import FdrFile
from sst_io.level1.lines import count_note
from sst_io.level1.recognise import Imager
from tasks.transfer import CHANNEL_3A, Transfer, choose_transfers, line_numbers

COUNT_K = 0.12  # ours; about one count at sea temperatures


@dataclass(frozen=True)
class Calibrated:
    swath: Swath
    method: str
    notes: list[str]
    albedo3a_percent: Array | None = None


def _apply(file: Level1b, transfers: dict[int, Transfer]) -> dict[int, Array]:
    places = {key: 3 if key == CHANNEL_3A else key for key in transfers}
    places = {key: number for key, number in places.items() if number in file.layout.channels}

    def calibrated(rows: Array) -> list[Array]:
        counts = file.counts(rows)
        return [transfers[key](counts[..., number - 1], rows) for key, number in places.items()]

    return dict(zip(places, by_blocks(calibrated, np.arange(len(file.time_ms))), strict=True))


def _correct_nonlinearity(
    file: PodFile, channels: dict[int, Array], tables: dict[int, calibration.CorrectionTable]
) -> list[str]:
    """In place. The blackbody's temperature comes from its counts, as NOAA's did (POD guide E, 1989-11-28)."""
    notes, line = [], line_numbers(file)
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
    if isinstance(file, Level1b):
        counts3, counts4 = by_blocks(
            lambda rows: list(np.moveaxis(file.counts(rows)[..., 2:4], -1, 0)), np.arange(len(file.time_ms))
        )
        return Signal(counts3, counts4, file.space_counts(4).var(axis=1, ddof=1))
    t4_k = file.channels[4]
    return Signal(file.channels.get(3, t4_k) / COUNT_K, t4_k / COUNT_K, np.zeros(len(t4_k)))


def _lose_lines(file: Imager, channels: dict[int, Array], flags: Array) -> list[str]:
    """Blank, flag and count what cannot be used, in place."""
    bad, on_3a, notes = has_flag(flags, LineFlag.MARKED_BAD), has_flag(flags, LineFlag.CHANNEL_3A), []
    if 5 in channels:
        (noisy,) = by_blocks(lambda *pair: [calibration.scan_motor_noise(*pair)], channels[4], channels[5])
        set_flag(flags, LineFlag.SCAN_MOTOR_NOISE, noisy := noisy & ~bad)
        notes, bad = count_note(int(noisy.sum()), "lost to scan-motor noise"), bad | noisy
    for key, image in channels.items():
        image[bad | {3: on_3a, CHANNEL_3A: ~on_3a}.get(key, False)] = np.nan
    for n in file.satellite.thermal_channels:
        lost = ~bad & ~(on_3a & (n == 3)) & (np.isnan(channels[n]).all(axis=1) if n in channels else True)
        notes += count_note(int(lost.sum()), f"without calibrated values in channel {n}")
        if n == 4:
            set_flag(flags, LineFlag.NO_CALIBRATION, lost)
            if (lost | bad).all():
                causes = "each is marked bad, has scan-motor noise or lacks calibration in channel 4"
                raise InputError(file.name, f"no line is usable: {causes}")
    sunlit = has_flag(flags, LineFlag.SUNLIT_BLACKBODY) & ~on_3a
    return notes + count_note(int(sunlit.sum()), "without channel 3: sunlit blackbody")


def calibrate(file: Imager, settings: Dated | Settings, *, with_3a: bool = False) -> Calibrated:
    """SST has no use for channel 3a."""
    flags, scan = file.line_flags.copy(), file.scan
    operation = settings.operation if isinstance(settings, Dated) else None
    if isinstance(file, FdrFile):
        channels, method, lat_deg, lon_deg = dict(file.channels), file.calibration, file.lat_deg, file.lon_deg
        notes = ["Level 1c has no space view, so channel 3 is not checked for noise"]
        if operation:
            notes.append(f"Level 1c lacks NOAA's calibration and counts: its own is used, and a count is {COUNT_K} K")
    else:
        transfers, method, notes = choose_transfers(file, settings.calibration)
        channels = _apply(file, {key: each for key, each in transfers.items() if with_3a or key != CHANNEL_3A})
        if operation and operation.nonlinearity and method == "file" and isinstance(file, PodFile):
            notes += _correct_nonlinearity(file, channels, operation.nonlinearity)
            method = "file, with non-linearity tables"
        ties_deg = np.moveaxis(file.ties_deg, -1, 0)
        lat_deg, lon_deg = by_blocks(partial(geometry.interpolate_positions, scan=scan), *ties_deg)
        noise = calibration.space_noise_counts(line_numbers(file), file.space_counts(3))
        if (noisy := (noise > settings.screening.channel_3_noise_counts) & ~has_flag(flags, LineFlag.CHANNEL_3A)).any():
            set_flag(flags, LineFlag.NOISY_CHANNEL_3, noisy)
            notes += count_note(int(noisy.sum()), f"without channel 3: noise of up to {noise[noisy].max():.0f} counts")
    notes += _lose_lines(file, channels, flags)
    absent = np.broadcast_to(np.float32(np.nan), lat_deg.shape)
    angles = by_blocks(partial(geometry.view_angles_deg, scan=scan), file.time_ms, lat_deg, lon_deg)
    swath = Swath(file.time_ms, flags, lat_deg, lon_deg, *angles, *(channels.get(n, absent) for n in range(1, 6)))
    return Calibrated(swath, method, [*file.notes, *notes], channels.get(CHANNEL_3A))
