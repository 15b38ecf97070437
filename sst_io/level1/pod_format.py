"""The layout of POD AVHRR Level 1b (POD guide 2.0.4, 3.1.2, 3.2.2 and appendices K and L)."""

from enum import IntFlag

import numpy as np

from sst_algorithms.arrays import MS_PER_DAY, Array
from sst_io.level1.lines import fields_at

RECORD_BYTES = 3220
# Records go two to a block. The one beside the header is padding, though it can look like a scan line.
HEADER_BYTES = 2 * RECORD_BYTES
PACKED_BYTES = {409: RECORD_BYTES, 2048: 14800}  # by pixels a line
SPACECRAFT_IDS = range(1, 9)
GAC_DATA_TYPE = 2
DATA_TYPES = {1: "LAC", 2: "GAC", 3: "HRPT", 4: "TIP", 5: "HIRS", 6: "MSU", 7: "SSU", 8: "DCS", 9: "SEM"}
SLOPE_SCALE, INTERCEPT_SCALE = 2**30, 2**22
TIE_STEPS_PER_DEGREE = 128
FIRST_YEAR = 1978
# Our simulator signs its files in the header's spare bytes.
SIMULATED_MARK, SIMULATED_MARK_AT = b"SIMULATED BY SSTFLOW", 3000

# The fields that all three header eras share.
HEADER = np.dtype(
    [
        ("spacecraft_id", "u1"),
        ("data_type", "u1"),
        ("start", ">u2", 3),
        ("lines", ">u2"),
        ("end", ">u2", 3),
        ("block_id", "S7"),
        ("status", "V17"),
        ("name", "S44"),
    ]
)
RECORD = np.dtype(
    [
        ("line", ">u2"),
        ("time", ">u2", 3),
        ("quality", ">u4"),
        ("coefficients", ">i4", (5, 2)),
        ("tie_count", "u1"),
        ("solar_zenith", "u1", 51),
        ("ties", ">i2", (51, 2)),
        ("telemetry", ">u4", 35),
        ("video", ">u4", 682),
        ("spare", "V44"),
    ]
)
TIME, VIDEO_AT = RECORD["time"], 448
# Those before the video are the same in every form.
LINE_FIELDS = fields_at(**{name: (at, kind) for name, (kind, at, *_) in (RECORD.fields or {}).items() if at < VIDEO_AT})
# Ten-bit words of the telemetry (table 3.1.2.1-4).
THERMOMETER_WORDS, BLACKBODY_WORDS, SPACE_WORDS = slice(17, 20), slice(22, 52), slice(52, 102)


class LineQuality(IntFlag):
    """Table 3.1.2.1-2."""

    FATAL = 1 << 31
    TIME_ERROR = 1 << 30
    DATA_GAP = 1 << 29
    JITTER = 1 << 28
    NO_CALIBRATION = 1 << 27
    NO_LOCATION = 1 << 26
    DESCENDING = 1 << 25
    PSEUDO_NOISE = 1 << 24
    BIT_SYNC_LOST = 1 << 23
    SYNC_ERROR = 1 << 22
    FRAME_SYNC_LOST_BEFORE = 1 << 21
    FLYWHEELING = 1 << 20
    BIT_SLIPPAGE = 1 << 19
    SUNLIT_BLACKBODY_3 = 1 << 18


# The rest tell of an earlier frame, of the sync words or of other instruments' data.
UNUSABLE = (
    LineQuality.FATAL
    | LineQuality.NO_CALIBRATION
    | LineQuality.PSEUDO_NOISE
    | LineQuality.BIT_SYNC_LOST
    | LineQuality.BIT_SLIPPAGE
)


def unpack_words(packed: Array) -> Array:
    """Three ten-bit words from each 32 bits, line by line."""
    native = packed.astype(np.uint32)
    words = np.empty((*packed.shape, 3), np.uint16)
    for place in range(3):
        words[..., place] = (native >> (20 - 10 * place)) & 1023
    return words.reshape(len(packed), -1)


def unpack_channels(video: Array, pixels: int) -> Array:
    """(channel, line, pixel) as floats, each channel in one run of memory."""
    native, counts = video.astype(np.int32), np.empty((5, len(video), pixels), np.float32)
    for channel, image in enumerate(counts):
        word, place = np.divmod(np.arange(channel, 5 * pixels, 5, dtype=np.int32), 3)
        own = native.take(word, axis=1, mode="clip")
        own >>= 20 - 10 * place
        np.bitwise_and(own, 1023, out=image, casting="unsafe")
    return counts


def pack_words(words: Array) -> Array:
    triples = np.pad(words, ((0, 0), (0, -words.shape[1] % 3))).astype(np.uint32).reshape(len(words), -1, 3)
    return triples[..., 0] << 20 | triples[..., 1] << 10 | triples[..., 2]


def decode_times(code: Array) -> tuple[Array, Array]:
    """Ms since 1970 from time codes, and whether each is a possible time."""
    words = code.astype(np.int64)
    short_year, day, ms = words[..., 0] >> 9, words[..., 0] & 511, (words[..., 1] & 2047) << 16 | words[..., 2]
    years = ((short_year - FIRST_YEAR) % 100 + FIRST_YEAR - 1970).astype("datetime64[Y]")
    first_day, next_first_day = ((years + step).astype("datetime64[D]").astype(np.int64) for step in (0, 1))
    possible = (day >= 1) & (day <= next_first_day - first_day) & (ms < MS_PER_DAY)
    return (first_day + day - 1) * MS_PER_DAY + ms, possible


def encode_times(time_ms: Array) -> Array:
    days, ms = np.divmod(time_ms, MS_PER_DAY)
    years = days.astype("datetime64[D]").astype("datetime64[Y]")
    day = days - years.astype("datetime64[D]").astype(np.int64) + 1
    return np.stack([(years.astype(np.int64) + 1970) % 100 << 9 | day, ms >> 16, ms & 0xFFFF], axis=-1)
