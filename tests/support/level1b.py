"""POD GAC bytes built from the guide's byte offsets, sharing no code with the product."""

import struct
from dataclasses import dataclass, field
from datetime import datetime, timedelta

import numpy as np

# Spacecraft id, and the central wavenumbers of POD guide 1.4.
SATELLITES = {
    "TIROS-N": (1, {3: 2638.05, 4: 912.01}),
    "NOAA-6": (2, {3: 2658.05, 4: 912.14}),
    "NOAA-7": (4, {3: 2671.9, 4: 927.22, 5: 840.872}),
    "NOAA-9": (7, {3: 2678.11, 4: 929.46, 5: 845.19}),
    "NOAA-11": (1, {3: 2670.96, 4: 927.75, 5: 842.14}),
    "NOAA-12": (5, {3: 2639.61, 4: 921.0291, 5: 837.3641}),
    "NOAA-14": (3, {3: 2645.899, 4: 929.3323, 5: 835.1647}),
}
HEADER_BYTES, RECORD_BYTES = 6440, 3220
NADIR = 204
SCAN_RAD = np.radians((np.arange(409) - NADIR) * 0.2705)
ZENITH_RAD = np.arcsin((6371 + 850) / 6371 * np.sin(SCAN_RAD))
LINE_RAD = 3.27 / 6371
SPACE_COUNTS, SCENE_COUNTS = 990, 400


def planck(wavenumber, kelvin):
    return 1.1910659e-5 * wavenumber**3 / np.expm1(1.438833 * wavenumber / np.asarray(kelvin, float))


def time_code(when):
    ms = (when - when.replace(hour=0, minute=0, second=0, microsecond=0)) // timedelta(milliseconds=1)
    return struct.pack(">HI", (when.year % 100) << 9 | when.timetuple().tm_yday, ms)


def ten_bit(words):
    words = np.append(words, np.zeros(-len(words) % 3)).astype(np.int64).reshape(-1, 3)
    return (words @ [1 << 20, 1 << 10, 1]).astype(">u4").tobytes()


def distance_km(lat1, lon1, lat2, lon2):
    lat1, lon1, lat2, lon2 = (np.radians(np.asarray(x, float)) for x in (lat1, lon1, lat2, lon2))
    haversine = np.sin((lat2 - lat1) / 2) ** 2 + np.cos(lat1) * np.cos(lat2) * np.sin((lon2 - lon1) / 2) ** 2
    return 2 * 6371 * np.arcsin(np.sqrt(haversine))


@dataclass
class Pass:
    """A northbound pass whose middle line has its nadir at (lat, lon). By default, a clear Pacific night.

    Temperatures are numbers or (line, pixel) arrays; their median is met exactly, the rest to one count. There are
    no thermometer words, so it has the file's calibration only.
    """

    start: datetime = datetime(1984, 4, 15, 11, 0)
    satellite: str = "NOAA-7"
    lat: float = -30.0
    lon: float = -130.0
    lines: int = 24
    t3: object = 293.5
    t4: object = 293.0
    t5: object = 292.0
    albedo: object = 0.0
    channel_3_noise: float = 0.0
    channel_4_space: tuple = (SPACE_COUNTS,) * 10
    blackbody_k: float | None = None
    quality: dict = field(default_factory=dict)

    def positions(self):
        along = np.radians(self.lat) + (np.arange(self.lines)[:, None] - self.lines // 2) * LINE_RAD
        west = ZENITH_RAD - SCAN_RAD
        x, y, z = np.cos(west) * np.cos(along), -np.sin(west) + 0 * along, np.cos(west) * np.sin(along)
        return np.degrees(np.arcsin(z)), (self.lon + np.degrees(np.arctan2(y, x)) + 180) % 360 - 180

    def _channels(self):
        wavenumbers, shape = SATELLITES[self.satellite][1], (self.lines, 409)
        albedo = np.broadcast_to(self.albedo, shape)
        channels = [(np.rint(albedo / 0.1 + 40), 0.1, -4.0)] * 2
        for number, kelvin in ((3, self.t3), (4, self.t4), (5, self.t5)):
            radiance = planck(wavenumbers.get(number, wavenumbers[4]), np.broadcast_to(kelvin, shape))
            slope = np.median(radiance) / (SCENE_COUNTS - SPACE_COUNTS)
            channels.append((np.rint(SPACE_COUNTS + radiance / slope).clip(1, 1022), slope, -slope * SPACE_COUNTS))
        return channels

    def _blackbody_counts(self, channels):
        wavenumbers = SATELLITES[self.satellite][1].values()
        return [
            round(SPACE_COUNTS + planck(nu, self.blackbody_k) / line[1])
            for nu, line in zip(wavenumbers, channels[2:], strict=True)
        ]

    def to_bytes(self):
        channels, rng = self._channels(), np.random.default_rng(0)
        coefficients = b"".join(struct.pack(">ii", round(m * 2**30), round(b * 2**22)) for _, m, b in channels)
        video = np.stack([counts for counts, _, _ in channels], axis=-1)
        ties = np.rint(np.stack(self.positions(), axis=-1)[:, 4::8] * 128).astype(">i2")
        times = [time_code(self.start + timedelta(seconds=line / 2)) for line in range(self.lines)]
        header = bytes([SATELLITES[self.satellite][0], 0x20]) + times[0] + struct.pack(">H", self.lines) + times[-1]
        records = [header.ljust(HEADER_BYTES, b"\0")]
        for line in range(self.lines):
            telemetry = np.zeros(103)
            telemetry[52:102] = [40, 40, SPACE_COUNTS, SPACE_COUNTS, SPACE_COUNTS] * 10
            telemetry[54:102:5] = np.rint(rng.normal(SPACE_COUNTS, self.channel_3_noise, 10)).clip(0, 1023)
            telemetry[55:102:5] = self.channel_4_space
            if self.blackbody_k:
                telemetry[22:52] = self._blackbody_counts(channels) * 10
            record = struct.pack(">H", line + 1) + times[line] + struct.pack(">I", self.quality.get(line, 0))
            record += coefficients + bytes([51]) + bytes(51) + ties[line].tobytes()
            records.append((record + ten_bit(telemetry) + ten_bit(video[line].ravel())).ljust(RECORD_BYTES, b"\0"))
        return b"".join(records)

    def write(self, path):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(self.to_bytes())
        return path


def patched(data, line, offset, new):
    """The file with some bytes of one scan line replaced."""
    at = HEADER_BYTES + line * RECORD_BYTES + offset
    return data[:at] + new + data[at + len(new) :]
