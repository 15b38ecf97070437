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
    """`line_flags`: what is wrong with a whole scan line."""

    MARKED_BAD = 1 << 0
    NO_CALIBRATION = 1 << 1
    NOISY_CHANNEL_3 = 1 << 2
    SUNLIT_BLACKBODY = 1 << 3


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
    np.minimum(quality, np.int8(level), out=quality, where=where)
