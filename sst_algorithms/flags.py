"""The flags and codes that products carry. Their numbers are part of the file formats."""

from enum import IntEnum, IntFlag

import numpy as np

from sst_algorithms.arrays import Array


class PixelFlag(IntFlag):
    """`l2p_flags`. GHRSST fixes bits 0 to 5."""

    MICROWAVE = 1 << 0
    LAND = 1 << 1
    ICE = 1 << 2
    LAKE = 1 << 3
    RIVER = 1 << 4
    GROSS_TEMPERATURE = 1 << 6
    UNIFORMITY = 1 << 7
    REFLECTANCE = 1 << 8
    CIRRUS = 1 << 9
    LOW_STRATUS = 1 << 10
    AGREEMENT = 1 << 11
    REFERENCE = 1 << 12
    NEAR_LAND = 1 << 13
    SUN_GLINT = 1 << 14


CLOUD_FLAGS = (
    PixelFlag.GROSS_TEMPERATURE
    | PixelFlag.UNIFORMITY
    | PixelFlag.REFLECTANCE
    | PixelFlag.CIRRUS
    | PixelFlag.LOW_STRATUS
    | PixelFlag.AGREEMENT
    | PixelFlag.REFERENCE
)
REJECTING_FLAGS = PixelFlag.LAND | PixelFlag.NEAR_LAND | PixelFlag.ICE | CLOUD_FLAGS


class LineFlag(IntFlag):
    """`line_flags`: what is wrong with, or lacking in, a whole scan line."""

    MARKED_BAD = 1 << 0
    NO_CALIBRATION = 1 << 1
    NOISY_CHANNEL_3 = 1 << 2
    SUNLIT_BLACKBODY = 1 << 3
    SCAN_MOTOR_NOISE = 1 << 4
    CHANNEL_3A = 1 << 5
    EIGHT_BIT = 1 << 6


SPOILT_CHANNEL_3 = LineFlag.NOISY_CHANNEL_3 | LineFlag.SUNLIT_BLACKBODY


class TargetTest(IntFlag):
    """`target_flags`: the tests of NOAA's operation."""

    NEAR_LAND = 1 << 0
    ZENITH = 1 << 1
    SPACE_NOISE = 1 << 2
    GROSS_TEMPERATURE = 1 << 3
    CLEAR_SAMPLES = 1 << 4
    NO_SOUNDER = 1 << 5
    WINDOW_DIFFERENCE = 1 << 6
    LAPSE_RATE = 1 << 7
    DISCRIMINANT = 1 << 8
    CORRECTION_LIMIT = 1 << 9
    NEIGHBOURS = 1 << 10
    TWILIGHT = 1 << 11
    NO_EQUATION = 1 << 12
    REFLECTANCE = 1 << 13
    VISIBLE_UNIFORMITY = 1 << 14
    THERMAL_UNIFORMITY = 1 << 15
    CHANNEL_3_UNIFORMITY = 1 << 16
    CIRRUS = 1 << 17
    LOW_STRATUS = 1 << 18
    INTERCOMPARISON = 1 << 19
    CLIMATOLOGY = 1 << 20
    OUTLIER = 1 << 21


# Each cloud test shows in `l2p_flags` under the nearest of its bits.
PIXEL_FLAG_OF = {
    TargetTest.NEAR_LAND: PixelFlag.NEAR_LAND,
    TargetTest.GROSS_TEMPERATURE: PixelFlag.GROSS_TEMPERATURE,
    TargetTest.CLEAR_SAMPLES | TargetTest.WINDOW_DIFFERENCE | TargetTest.VISIBLE_UNIFORMITY: PixelFlag.UNIFORMITY,
    TargetTest.THERMAL_UNIFORMITY | TargetTest.CHANNEL_3_UNIFORMITY: PixelFlag.UNIFORMITY,
    TargetTest.REFLECTANCE | TargetTest.TWILIGHT: PixelFlag.REFLECTANCE,
    TargetTest.CIRRUS: PixelFlag.CIRRUS,
    TargetTest.LOW_STRATUS | TargetTest.LAPSE_RATE | TargetTest.DISCRIMINANT: PixelFlag.LOW_STRATUS,
    TargetTest.INTERCOMPARISON: PixelFlag.AGREEMENT,
    TargetTest.NEIGHBOURS | TargetTest.CLIMATOLOGY | TargetTest.OUTLIER: PixelFlag.REFERENCE,
}


class ObservationType(IntEnum):
    """NOAA's own codes."""

    NONE = 0
    AVHRR_AND_HIRS = 129
    AVHRR_ONLY = 130
    MULTICHANNEL_DAY = 151
    MULTICHANNEL_NIGHT = 152


class Quality(IntEnum):
    NO_DATA = 0
    BAD_DATA = 1
    WORST_QUALITY = 2
    LOW_QUALITY = 3
    ACCEPTABLE_QUALITY = 4
    BEST_QUALITY = 5


class Algorithm(IntEnum):
    NONE = 0
    SPLIT_WINDOW_DAY = 1
    SPLIT_WINDOW_NIGHT = 2
    TRIPLE_WINDOW = 3
    DUAL_WINDOW = 4
    SINGLE_CHANNEL = 5
    SOUNDER_CORRECTED = 6


class Origin(IntEnum):
    """Where a value of the field comes from."""

    LAND = 0
    CLIMATOLOGY = 1
    CARRIED_FORWARD = 2
    UPDATED = 3


def set_flag(flags: Array, flag: IntFlag, where: Array) -> None:
    flags |= where * flags.dtype.type(flag)


def has_flag(flags: Array, flag: IntFlag) -> Array:
    return (flags & flags.dtype.type(flag)) != 0


def cap_quality(quality: Array, level: Quality, where: Array) -> None:
    # Arithmetic, because NumPy's masked loops are slow.
    np.minimum(quality, where * np.int8(level - Quality.BEST_QUALITY) + np.int8(Quality.BEST_QUALITY), out=quality)
