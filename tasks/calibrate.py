"""From a Level 1 file to a calibrated, located swath."""

from dataclasses import dataclass

import numpy as np

from config.errors import InputError
from config.rules import Dated
from config.settings import Settings
from sst_algorithms import calibration, geometry
from sst_algorithms.arrays import Array, by_blocks
from sst_algorithms.flags import LineFlag, has_flag, set_flag
from sst_algorithms.swath import Swath, arrays_of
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


class Calibrator:
    """Gives any stretch of a file's lines as a swath, so that a whole orbit need never be in memory.

    SST has no use for channels 1 and 3a, so they are left out unless `every_channel` is set.
    """

    def __init__(self, file: Imager, settings: Dated | Settings, *, every_channel: bool = False) -> None:
        self.file, self.flags = file, file.line_flags.copy()
        self.transfers: dict[int, Transfer] = {}
        self.corrections: dict[int, tuple[calibration.CorrectionTable, Array]] = {}
        # By line, of those that have been asked for.
        self.usable = np.zeros(len(file.time_ms), bool)
        self.lost = {n: np.zeros(len(file.time_ms), bool) for n in file.satellite.thermal_channels}
        operation = settings.operation if isinstance(settings, Dated) else None
        if isinstance(file, FdrFile):
            self.method, self._notes = (
                file.calibration,
                ["Level 1c has no space view, so channel 3 is not checked for noise"],
            )
            if operation:
                self._notes.append(
                    f"Level 1c lacks NOAA's calibration and counts: its own is used, and a count is {COUNT_K} K"
                )
            return
        transfers, self.method, self._notes = choose_transfers(file, settings.calibration)
        for key, transfer in transfers.items():
            if _counted_as(key) in file.layout.channels and (every_channel or key not in (1, CHANNEL_3A)):
                self.transfers[key] = transfer
        if operation and operation.nonlinearity and self.method == "file" and isinstance(file, PodFile):
            self._prepare_corrections(file, operation.nonlinearity)
        noise = calibration.space_noise_counts(line_numbers(file), file.space_counts(3))
        noisy = (noise > settings.screening.channel_3_noise_counts) & ~has_flag(self.flags, LineFlag.CHANNEL_3A)
        if noisy.any():
            set_flag(self.flags, LineFlag.NOISY_CHANNEL_3, noisy)
            self._notes += count_note(
                int(noisy.sum()), f"without channel 3: noise of up to {noise[noisy].max():.0f} counts"
            )

    def _prepare_corrections(self, file: PodFile, tables: dict[int, calibration.CorrectionTable]) -> None:
        """The blackbody's temperature comes from its counts, as NOAA's did (POD guide E, 1989-11-28)."""
        self.method = "file, with non-linearity tables"
        for n in sorted(tables.keys() & self.transfers.keys()):
            counts = calibration.view_counts(line_numbers(file), file.blackbody_counts(n))[:, None]
            blackbody_k = self.transfers[n](counts, slice(None))[:, 0]
            if np.isnan(blackbody_k).all() and len(tables[n].blackbody_k) > 1:
                self._notes.append(f"no blackbody counts in channel {n}: the middle of its non-linearity table is used")
            blackbody_k[np.isnan(blackbody_k)] = np.median(tables[n].blackbody_k)
            self.corrections[n] = tables[n], blackbody_k

    def channels(self, rows: slice) -> dict[int, Array]:
        """What cannot be used is NaN, and is flagged and counted."""
        if isinstance(self.file, FdrFile):
            channels = {n: image[rows].copy() for n, image in self.file.channels.items()}
        else:
            counts = self.file.counts(rows)
            channels = {key: each(counts[..., _counted_as(key) - 1], rows) for key, each in self.transfers.items()}
        for n, (table, blackbody_k) in self.corrections.items():
            channels[n] += table.correction_k(channels[n], blackbody_k[rows])
        flags = self.flags[rows]
        bad, on_3a = has_flag(flags, LineFlag.MARKED_BAD), has_flag(flags, LineFlag.CHANNEL_3A)
        if 5 in channels:
            set_flag(flags, LineFlag.SCAN_MOTOR_NOISE, calibration.scan_motor_noise(channels[4], channels[5]) & ~bad)
            bad |= has_flag(flags, LineFlag.SCAN_MOTOR_NOISE)
        for key, image in channels.items():
            image[bad | {3: on_3a, CHANNEL_3A: ~on_3a}.get(key, False)] = np.nan
        for n, lost in self.lost.items():
            lost[rows] = ~bad & ~(on_3a & (n == 3)) & (np.isnan(channels[n]).all(axis=1) if n in channels else True)
        set_flag(flags, LineFlag.NO_CALIBRATION, self.lost[4][rows])
        self.usable[rows] = ~bad & ~self.lost[4][rows]
        return channels

    def swath(self, rows: slice) -> Swath:
        file, channels = self.file, self.channels(rows)
        if isinstance(file, FdrFile):
            lat_deg, lon_deg = file.lat_deg[rows], file.lon_deg[rows]
            vectors = geometry.unit_vectors(lat_deg, lon_deg)
        else:
            vectors = geometry.interpolate_vectors(file.ties_deg[rows, :, 0], file.ties_deg[rows, :, 1], file.scan)
            lat_deg, lon_deg = geometry.latitude_longitude(vectors)
        angles = geometry.view_angles_deg(file.time_ms[rows], vectors, file.scan)
        absent = np.broadcast_to(np.float32(np.nan), lat_deg.shape)
        images = (channels.get(n, absent) for n in range(1, 6))
        return Swath(file.time_ms[rows], self.flags[rows], lat_deg, lon_deg, *angles, *images)

    def notes(self) -> list[str]:
        """Once the lines have been asked for. If none of them could be used, the file is refused."""
        if not self.usable.any():
            causes = "each is marked bad, has scan-motor noise or lacks calibration in channel 4"
            raise InputError(self.file.name, f"no line is usable: {causes}")
        sunlit = has_flag(self.flags, LineFlag.SUNLIT_BLACKBODY) & ~has_flag(self.flags, LineFlag.CHANNEL_3A)
        losses = [
            (has_flag(self.flags, LineFlag.SCAN_MOTOR_NOISE), "lost to scan-motor noise"),
            *((lost, f"without calibrated values in channel {n}") for n, lost in self.lost.items()),
            (sunlit, "without channel 3: sunlit blackbody"),
        ]
        return [
            *self.file.notes,
            *self._notes,
            *(note for own, why in losses for note in count_note(int(own.sum()), why)),
        ]


def _counted_as(key: int) -> int:
    return 3 if key == CHANNEL_3A else key


def calibrate(file: Imager, settings: Dated | Settings, *, with_3a: bool = False) -> Calibrated:
    """The whole file."""
    calibrator, rows = Calibrator(file, settings, every_channel=True), np.arange(len(file.time_ms))
    swath = Swath(*by_blocks(lambda own: list(arrays_of(calibrator.swath(slice(own[0], own[-1] + 1))).values()), rows))
    albedo3a = None
    if with_3a and CHANNEL_3A in calibrator.transfers:
        (albedo3a,) = by_blocks(lambda own: [calibrator.channels(slice(own[0], own[-1] + 1))[CHANNEL_3A]], rows)
    return Calibrated(swath, calibrator.method, calibrator.notes(), albedo3a)


def signal_of(file: Imager) -> Signal:
    if isinstance(file, Level1b):
        rows = np.arange(len(file.time_ms))
        counts3, counts4 = by_blocks(lambda own: list(np.moveaxis(file.counts(own)[..., 2:4], -1, 0)), rows)
        return Signal(counts3, counts4, file.space_counts(4).astype(float).var(axis=1, ddof=1))
    t4_k = file.channels[4]
    return Signal(file.channels.get(3, t4_k) / COUNT_K, t4_k / COUNT_K, np.zeros(len(t4_k)))
