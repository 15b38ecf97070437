"""The layouts of HIRS/2 (POD guide 4.1.2.1) and HIRS/3 Level 1b. Offsets are in bytes."""

import numpy as np

POD_DATA_TYPE = 5
SPOTS = 56
# Data and coefficients are in this order.
CHANNEL_ORDER = (1, 17, 2, 3, 13, 4, 18, 11, 19, 7, 8, 20, 10, 14, 6, 5, 15, 12, 16, 9)
THERMAL_PLACES = np.argsort(CHANNEL_ORDER)[:19]
POD_RECORD_BYTES = (4256, 4253)  # before 1995, and since
POD_SCALES = np.array([2.0**44, 2.0**30, 2.0**22])  # of orders 2, 1 and 0
OVERFLOW_LIMIT = 200
FILL, SIGN_BIT, MAGNITUDE = 0x7FFF, 0x1000, 0x0FFF
CHECK_FRAME, CHECK_PLACE, CHECK_VALUE = 63, 3, 3875
VIEW_SHIFT, EARTH, SPACE, COLD_TARGET, WARM_TARGET = 24, 0, 1, 2, 3
# Fatal, time error, dwell, mirror locked, filter sync, scan pattern, not calibrated, no location.
POD_UNUSABLE = sum(1 << bit for bit in (31, 30, 28, 23, 20, 19, 18, 17))
# Of a minor frame: time error, gap fill, dwell fill, DACS error, mirror locked, mirror position.
FRAME_UNUSABLE = 0b11111100
KLM_RECORD_BYTES = 4608

KLM_SCALES = np.array([1e12, 1e9, 1e6])
# Do not use, time error, no calibration, no location.
KLM_UNUSABLE = sum(1 << bit for bit in (31, 30, 28, 27))


def _record(size: int, **fields: tuple[int, object]) -> np.dtype:
    offsets, formats = zip(*fields.values(), strict=True)
    return np.dtype({"names": list(fields), "offsets": offsets, "formats": formats, "itemsize": size})


def pod_record(size: int) -> np.dtype:
    return _record(
        size,
        line=(0, ">u2"),
        time=(2, (">u2", 3)),
        quality=(8, ">u4"),
        manual=(16, (">i4", (20, 3))),
        automatic=(256, (">i4", (20, 3))),
        normalisation=(496, (">i4", (20, 3))),  # orders 0, 1, 2: the reverse of the others
        height_km=(736, ">u2"),
        positions=(740, (">i2", (SPOTS, 2))),
        frames=(964, (">u2", (64, 22))),  # two words of status, then the channels
        frame_quality=(3780, ("u1", 64)),
    )


KLM_HEADER = _record(KLM_RECORD_BYTES, spacecraft_id=(72, ">u2"), bands=(520, (">i4", (19, 3))))
KLM_RECORD = _record(
    KLM_RECORD_BYTES,
    year=(2, ">i2"),
    day=(4, ">i2"),
    ms=(8, ">i4"),
    view=(18, ">i2"),
    quality=(28, ">u4"),
    coefficients=(156, (">i4", (20, 3))),
    positions=(1000, (">i4", (SPOTS, 2))),
    frames=(1456, (">u2", (64, 24))),
)
