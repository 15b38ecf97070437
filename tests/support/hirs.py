"""HIRS/2 bytes built from the guide's byte offsets, sharing no code with the product."""

import struct
from dataclasses import dataclass, field
from datetime import timedelta

import numpy as np

from tests.support.level1b import SATELLITES, Pass, planck, time_code

ORDER = (1, 17, 2, 3, 13, 4, 18, 11, 19, 7, 8, 20, 10, 14, 6, 5, 15, 12, 16, 9)
# Wavenumber, b and c of POD guide 1.4.
BANDS = {
    "TIROS-N": {1: (668.00, 0.047, 0.99986), 5: (716.05, 0.010, 0.99993), 7: (748.27, -0.101, 1.00015),
                8: (897.71, -0.252, 1.00013), 10: (1217.10, -0.132, 0.99908), 11: (1363.69, 0.136, 0.99982)},
    "NOAA-6": {1: (668.02, 0.025, 0.99992), 5: (717.43, -0.035, 1.00000), 7: (748.48, -0.101, 1.00012),
               8: (900.64, 0.185, 0.99961), 10: (1217.77, -0.205, 0.99877), 11: (1368.05, 0.073, 0.99966)},
    "NOAA-7": {1: (667.92, -0.010, 1.00001), 5: (717.05, -0.009, 0.99995), 7: (749.20, -0.054, 1.00003),
               8: (898.94, 0.332, 0.99942), 10: (1224.89, 0.469, 0.99994), 11: (1363.85, 0.114, 0.99983)},
    "NOAA-11": {7: (749.48, 0.032, 0.99988), 8: (900.51, 0.077, 0.99988), 5: (716.83, 0.014, 0.99991),
                10: (795.69, -0.001, 0.99994), 11: (1361.10, 0.074, 0.99972)},
}  # fmt: skip
CLEAR_K = {1: 225.0, 5: 244.0, 7: 272.0, 8: 292.0, 10: 284.0, 11: 262.0}


@dataclass
class Sounding:
    """Uniform HIRS/2 lines under a pass. `views` gives lines that look at space (1) or a target (2, 3)."""

    under: Pass
    changes_k: dict = field(default_factory=dict)
    record_bytes: int = 4256
    twos_complement: bool = False
    scene_counts: int = -700
    space_counts: int = 1500
    check_word: bool = True
    views: dict = field(default_factory=dict)
    quality: dict = field(default_factory=dict)

    def _word(self, count):
        return count & 0xFFFF if self.twos_complement else abs(count) | (count >= 0) << 12

    def _channels(self):
        """Coefficients and scene count of each channel, in the order of the record."""
        for channel in ORDER:
            if channel not in BANDS[self.under.satellite]:
                yield bytes(12), 0
                continue
            nu, b, c = BANDS[self.under.satellite][channel]
            radiance = planck(nu, b + c * (CLEAR_K | self.changes_k)[channel])
            count, slope = self.scene_counts, radiance / (self.scene_counts - self.space_counts)
            intercept = -slope * self.space_counts
            if channel == 1 and self.under.satellite != "TIROS-N":
                count, intercept = 1100, radiance + 0.5 * 1100
                slope, intercept = -0.5, intercept - 512  # the overflow
            yield struct.pack(">iii", 0, round(slope * 2**30), round(intercept * 2**22)), count

    def to_bytes(self):
        channels, (lat, lon) = list(self._channels()), self.under.positions()
        pixels = np.rint(204 + np.linspace(-49.5, 49.5, 56) / 0.2705).astype(int)
        lines = range(int(self.under.lines / 12.8) + 1)
        times = [time_code(self.under.start + timedelta(seconds=6.4 * line)) for line in lines]
        header = bytes([SATELLITES[self.under.satellite][0], 0x51]) + times[0] + struct.pack(">H", len(lines))
        records = [header + times[-1]]
        for line in lines:
            row, view = min(round(line * 12.8), self.under.lines - 1), self.views.get(line, 0)
            words = [self._word(self.space_counts if view == 1 else count) for _, count in channels]
            frames = (bytes(4) + struct.pack(">20H", *words)) * 56 + bytes(7 * 44 + 10)
            frames += struct.pack(">H", self._word(3875) * self.check_word)
            record = (
                struct.pack(">H", line + 1) + times[line] + struct.pack(">I", view << 24 | self.quality.get(line, 0))
            )
            record += bytes(244) + b"".join(c for c, _ in channels) + struct.pack(">iii", 0, 2**30, 0) * 20 + bytes(4)
            records.append(
                record + np.rint(np.c_[lat[row, pixels], lon[row, pixels]] * 128).astype(">i2").tobytes() + frames
            )
        return b"".join(record.ljust(self.record_bytes, b"\0") for record in records)

    def write(self, path):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(self.to_bytes())
        return path
