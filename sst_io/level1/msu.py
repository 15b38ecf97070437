"""Read and calibrate MSU Level 1b (POD guide 4.3.2.1 and 4.5). This reader has never met a real file."""

from dataclasses import dataclass

import numpy as np

from config.errors import InputError
from config.satellites import identify_spacecraft
from config.sounders import msu_bands
from sst_algorithms.sounder import Spots
from sst_io.level1 import pod_format
from sst_io.level1.headers import Header
from sst_io.level1.hirs import earth_lines, pod_records
from sst_io.level1.lines import fields_at
from sst_io.times import moment

SPOTS, CHANNELS = 11, 4
FILL, COUNT_BITS = 0x7FFF, 0x0FFF
NORMALISATION_SCALES = 2.0 ** np.array([22, 30, 44, 56])
# Fatal, dwell, time error, no location, not calibrated, scan disabled, scan sequence, mirror sequence.
UNUSABLE = sum(1 << bit for bit in (31, 28, 27, 25, 23, 20, 19, 18))
SPOT_UNUSABLE = 0b11111110


def _record(size: int, words_a_spot: int, quality_at: int) -> np.dtype:
    fields = fields_at(
        time=(2, (">u2", 3)),
        quality=(8, ">u4"),
        coefficients=(16, (">i4", (CHANNELS, 2))),
        normalisation=(48, (">i4", (CHANNELS, 4))),
        positions=(116, (">i2", (SPOTS, 2))),
        words=(160, (">u2", (SPOTS, words_a_spot))),
        spot_quality=(quality_at, ("u1", SPOTS)),
    )
    return np.dtype(fields | {"itemsize": size})


# Packed; packed as early files may be, since HIRS records were 3 bytes longer then; unpacked.
RECORDS = (_record(437, 8, 384), _record(440, 8, 384), _record(280, CHANNELS, 264))
PACKED_CHANNELS = slice(3, 7)


@dataclass(frozen=True)
class MsuFile:
    """Earth views in order of time, with channels 1 to 4."""

    name: str
    platform: str
    spots: Spots
    notes: tuple[str, ...]


def read_msu(name: str, data: bytes, header: Header) -> MsuFile:
    records = pod_records(data, header, RECORDS)
    # One time code can decode by chance at a wrong record length.
    if records is None or (len(records) > 2 and pod_format.decode_times(records["time"])[1].sum() < 2):
        raise InputError(name, "MSU, but with no records of 437, 440 or 280 bytes; order all four channels")
    time_ms, possible = pod_format.decode_times(records["time"])
    positions = records["positions"] / pod_format.TIE_STEPS_PER_DEGREE
    sound = possible & (records["quality"] & np.uint32(UNUSABLE) == 0)
    rows, notes = earth_lines(name, time_ms, np.ones(len(records), bool), sound, positions, "MSU")
    if len(records) < header.lines:
        notes.append(f"cut short: {len(records):,} of {header.lines:,} lines")
    satellite = identify_spacecraft(header.spacecraft_id, moment(time_ms[rows[0]]).date(), "POD")
    if satellite is None:
        raise InputError(name, f"unknown spacecraft id {header.spacecraft_id}")
    records = records[rows]
    words = records["words"] if records["words"].shape[-1] == CHANNELS else records["words"][..., PACKED_CHANNELS]
    unusable = (words == FILL) | (records["spot_quality"] & SPOT_UNUSABLE != 0)[..., None]
    counts = np.where(unusable, np.nan, words & COUNT_BITS)
    cubic = records["normalisation"] / NORMALISATION_SCALES
    cubic[~cubic.any(axis=-1)] = 0, 1, 0, 0  # not computed
    counts = (cubic[:, None] * counts[..., None] ** np.arange(4)).sum(axis=-1)
    slope, intercept = np.moveaxis(records["coefficients"][:, None], -1, 0)
    radiance = intercept / pod_format.INTERCEPT_SCALE + counts * np.where(slope, slope, np.nan) / pod_format.SLOPE_SCALE
    kelvin = np.stack([band.temperature_k(radiance[..., n]) for n, band in enumerate(msu_bands(satellite.name))], -1)
    if dead := [str(n + 1) for n in np.flatnonzero(np.isnan(kelvin).all(axis=(0, 1)))]:
        raise InputError(name, f"no count of MSU channel {', '.join(dead)} calibrates to a believable temperature")
    spots = Spots(time_ms[rows], positions[rows, :, 0], positions[rows, :, 1], kelvin.astype(np.float32))
    return MsuFile(name, satellite.name, spots, tuple(notes))
