"""The layout of KLM AVHRR Level 1b, in the fields that all its versions share. The offsets agree with pygac's."""

from enum import IntFlag

import numpy as np

from sst_algorithms.arrays import MS_PER_DAY, Array
from sst_io.level1.lines import fields_at

METOP_IDS = (11, 12, 13)
SPACECRAFT_IDS = (2, 4, 6, 7, 8, *METOP_IDS)
DATA_TYPES = {
    1: "LAC", 2: "GAC", 3: "HRPT", 4: "TIP", 5: "HIRS", 6: "MSU", 7: "SSU", 8: "DCS", 9: "SEM", 10: "AMSU-A",
    11: "AMSU-B", 12: "MHS", 13: "FRAC",
}  # fmt: skip
EARLY_FRAC_TYPE = 4
FIRST_YEAR, LAST_YEAR = 1998, 2099
TIE_STEPS_PER_DEGREE = 10_000
VIDEO_AT = 1264
# By pixels a line: the packed record; and unpacked ones by word size, for one to five channels (as in GDAL's driver).
PACKED_BYTES = {409: 4608, 2048: 15872}
UNPACKED_BYTES = {
    (409, 8): (1952, 2360, 2768, 3176, 3584),
    (409, 16): (2360, 3176, 3992, 4816, 5632),
    (2048, 8): (4096, 6144, 8192, 10240, 12288),
    (2048, 16): (6144, 10240, 14336, 18432, 22528),
}
CHANNEL_3B, CHANNEL_3A = 0, 1  # any other is the change between them
SOLAR_SCALES = np.array([1e7, 1e6, 1e7, 1e6])
THERMAL_SCALE = 1e6
WAVENUMBER_SCALES, BAND_SCALES = {3: 1e2, 4: 1e3, 5: 1e3}, (1e5, 1e6)


_HEADER_TIME = np.dtype([("year", ">u2"), ("day", ">u2"), ("ms", ">u4")])
TIME = np.dtype([("year", ">u2"), ("day", ">u2"), ("drift", ">i2"), ("ms", ">u4")])
HEADER = np.dtype(
    fields_at(
        site=(0, "S3"),
        spacecraft_id=(72, ">u2"),
        data_type=(76, ">u2"),
        start=(84, _HEADER_TIME),
        end=(96, _HEADER_TIME),
        lines=(128, ">u2"),
        bands=(280, (">i4", (3, 3))),  # wavenumber and two constants
    )
)
LINE_FIELDS = fields_at(
    time=(2, TIME),
    switches=(12, ">u2"),
    quality=(24, ">u4"),
    solar=(48, (">i4", (3, 3, 5))),  # channel; operational, test or prelaunch; two lines and where they meet
    thermal=(228, (">i4", (3, 2, 3))),  # channel; operational or test; power of the count
    ties=(640, (">i4", (51, 2))),
    telemetry=(1056, (">u2", 103)),
)


class LineQuality(IntFlag):
    FATAL = 1 << 31
    TIME_ERROR = 1 << 30
    NO_CALIBRATION = 1 << 28
    NO_LOCATION = 1 << 27
    BIT_SYNC_LOST = 1 << 24
    BIT_SLIPPAGE = 1 << 20
    SUNLIT_BLACKBODY_3 = 1 << 6
    PSEUDO_NOISE = 1 << 0


UNUSABLE = (
    LineQuality.FATAL
    | LineQuality.NO_CALIBRATION
    | LineQuality.PSEUDO_NOISE
    | LineQuality.BIT_SYNC_LOST
    | LineQuality.BIT_SLIPPAGE
)


def decode_times(code: Array) -> tuple[Array, Array]:
    """Ms since 1970 from records with a year, day and ms; and whether each is a possible time."""
    year, day, ms = (code[key].astype(np.int64) for key in ("year", "day", "ms"))
    first_day, next_first_day = ((year + n - 1970).astype("M8[Y]").astype("M8[D]").astype(np.int64) for n in (0, 1))
    possible = (year >= FIRST_YEAR) & (year <= LAST_YEAR) & (day >= 1) & (day <= next_first_day - first_day)
    return (first_day + day - 1) * MS_PER_DAY + ms, possible & (ms >= 0) & (ms < MS_PER_DAY)
