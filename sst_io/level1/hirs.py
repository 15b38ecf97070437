"""Read and calibrate HIRS/2 and HIRS/3 Level 1b. The HIRS/2 reader has never met a real file."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from config.errors import InputError
from config.satellites import identify_spacecraft
from config.sounders import Hirs, sounders
from sst_algorithms.arrays import Array
from sst_algorithms.calibration import KLM_PLANCK, Band
from sst_algorithms.sounder import Spots
from sst_io.level1 import hirs_format as layout
from sst_io.level1 import klm_format, pod_format
from sst_io.level1.headers import Header
from sst_io.level1.lines import LONGEST_FILE_MS, count_note
from sst_io.times import moment

WINDOW_PLACE = layout.CHANNEL_ORDER.index(8)
# Words of the other encoding's kind are noise while they are rarer than this.
STRAY_SHARE = 0.01


@dataclass(frozen=True)
class HirsFile:
    """Earth views only, in order of time. `instrument` is HIRS/2 or HIRS/3."""

    name: str
    platform: str
    instrument: str
    simulated: bool
    spots: Spots
    notes: tuple[str, ...]

    @property
    def time_ms(self) -> Array:
        return self.spots.time_ms


def earth_lines(
    name: str, time_ms: Array, earth: Array, sound: Array, positions: Array, instrument: str = "HIRS"
) -> tuple[Array, list[str]]:
    located = (np.abs(positions) <= [90, 180]).all(axis=(1, 2)) & positions.any(axis=(1, 2))
    rows = np.flatnonzero(earth & sound & located)
    if not len(rows):
        raise InputError(name, f"none of its {len(time_ms)} {instrument} lines is a sound view of the Earth")
    rows = rows[np.abs(time_ms[rows] - np.sort(time_ms[rows])[len(rows) // 2]) < LONGEST_FILE_MS]
    rows = rows[np.unique(time_ms[rows], return_index=True)[1]]
    return rows, count_note(int(earth.sum()) - len(rows), "dropped for its flags, time or position")


def _polynomial(counts: Array, coefficients: Array) -> Array:
    """`counts` is (line, spot, channel); `coefficients` is (line, channel, order), highest order first."""
    second, first, constant = np.moveaxis(coefficients, -1, 0)[:, :, None, :]
    return constant + counts * (first + counts * second)


def _spots(name: str, time_ms: Array, positions: Array, radiance: Array, bands: Sequence[Band]) -> Spots:
    places = zip(bands, layout.THERMAL_PLACES, strict=True)
    temperature_k = np.stack([band.temperature_k(radiance[..., place]) for band, place in places], axis=-1)
    if np.isnan(temperature_k).all():
        raise InputError(name, "none of its HIRS counts calibrates to a believable temperature")
    return Spots(time_ms, positions[..., 0], positions[..., 1], temperature_k.astype(np.float32))


def pod_records(data: bytes, header: Header, layouts: Sequence[np.dtype]) -> Array | None:
    """Split at the record length at which most time codes decode."""
    best, most = None, 0
    for record in layouts:
        size = record.itemsize
        if (count := (len(data) - header.offset) // size - 1) > 0:
            records = np.frombuffer(data, record, count, header.offset + size)
            time_ms, possible = pod_format.decode_times(records["time"])
            if header.span:
                possible &= np.abs(time_ms - header.span[0]) < LONGEST_FILE_MS
            if possible.sum() > most:
                best, most = records, possible.sum()
    return best


def _pod_coefficients(records: Array, hirs: Hirs) -> Array:
    """The automatic set, or the manual one where that is absent; NaN where both are."""
    chosen = np.where(records["automatic"][..., 1:2] != 0, records["automatic"], records["manual"]) / layout.POD_SCALES
    for channel, (if_small, otherwise) in hirs.overflows.items():
        intercept = chosen[:, layout.CHANNEL_ORDER.index(channel), 2]
        intercept += np.copysign(np.where(np.abs(intercept) < layout.OVERFLOW_LIMIT, if_small, otherwise), intercept)
    chosen[chosen[..., 1] == 0] = np.nan
    return chosen


def _counts(words: Array, *, sign_and_magnitude: bool) -> Array:
    magnitude = (words & layout.MAGNITUDE).astype(float)
    counts = np.where(words & layout.SIGN_BIT, magnitude, -magnitude) if sign_and_magnitude else words.astype(np.int16)
    return np.where((words == layout.FILL) | (np.abs(counts) > layout.MAGNITUDE), np.nan, counts)


def _in_sign_and_magnitude(records: Array, view: Array, coefficients: Array, window: Band) -> bool:
    """The guide and the readers of real files disagree on how words are coded, so the file decides."""
    words = records["frames"][:, : layout.SPOTS, 2:]
    high_bits = words >> 12
    signed, flagged = (high_bits == 0xF).mean(), (high_bits == 1).mean()
    if max(signed, flagged) > STRAY_SHARE:
        return bool(flagged > signed)
    # No word shows its sign. Only one reading should make space cold, or failing that the Earth believable.
    radiances = [
        _polynomial(_counts(words, sign_and_magnitude=way), coefficients)[..., WINDOW_PLACE] for way in (False, True)
    ]
    if np.isfinite(radiances[0][view == layout.SPACE]).any():
        as_plain, as_flagged = (np.nanmedian(np.abs(radiance[view == layout.SPACE])) for radiance in radiances)
        return bool(as_flagged < as_plain)
    check = np.median(records["frames"][:, layout.CHECK_FRAME, 2 + layout.CHECK_PLACE])
    if check in (layout.CHECK_VALUE, layout.CHECK_VALUE | layout.SIGN_BIT):
        return bool(check != layout.CHECK_VALUE)
    as_plain, as_flagged = ((np.abs(window.temperature_k(radiance) - 285) < 25).sum() for radiance in radiances)
    return bool(as_flagged >= as_plain)


def read_hirs2(name: str, data: bytes, header: Header) -> HirsFile:
    records = pod_records(data, header, [layout.pod_record(size) for size in layout.POD_RECORD_BYTES])
    if records is None:
        raise InputError(name, "HIRS/2, but with no packed records of 4256 or 4253 bytes")
    time_ms, possible = pod_format.decode_times(records["time"])
    view, positions = (
        records["quality"] >> layout.VIEW_SHIFT & 3,
        records["positions"] / pod_format.TIE_STEPS_PER_DEGREE,
    )
    sound = possible & (records["quality"] & np.uint32(layout.POD_UNUSABLE) == 0)
    rows, notes = earth_lines(name, time_ms, view == layout.EARTH, sound, positions)
    satellite = identify_spacecraft(header.spacecraft_id, moment(time_ms[rows[0]]).date(), "POD")
    if satellite is None:
        raise InputError(name, f"unknown spacecraft id {header.spacecraft_id}")
    hirs = sounders()[satellite.name]
    coefficients, bands = _pod_coefficients(records, hirs), hirs.thermal_bands
    coding = _in_sign_and_magnitude(records, view, coefficients, bands[7])
    counts = _counts(records["frames"][rows, : layout.SPOTS, 2:], sign_and_magnitude=coding)
    counts[records["frame_quality"][rows, : layout.SPOTS] & layout.FRAME_UNUSABLE != 0] = np.nan
    normalisation = records["normalisation"][rows, :, ::-1] / layout.POD_SCALES
    normalisation[normalisation[..., 1] == 0] = 0, 1, 0
    radiance = _polynomial(_polynomial(counts, normalisation), coefficients[rows])
    if len(records) < header.lines:
        notes.append(f"cut short: {len(records):,} of {header.lines:,} lines")
    spots = _spots(name, time_ms[rows], positions[rows], radiance, bands)
    return HirsFile(name, satellite.name, "HIRS/2", header.is_simulated(data), spots, tuple(notes))


def read_hirs3(name: str, data: bytes, offset: int) -> HirsFile:
    """`offset` is where the header record starts."""
    if (count := (len(data) - offset) // layout.KLM_RECORD_BYTES - 1) < 1:
        raise InputError(name, "the file ends before its first scan line")
    header = np.frombuffer(data, layout.KLM_HEADER, 1, offset)[0]
    platform = next((key for key, hirs in sounders().items() if hirs.klm_id == header["spacecraft_id"]), None)
    if platform is None:
        raise InputError(name, "of KLM sounders only HIRS/3 is read (NOAA-15 to 17)")
    if not (header["bands"][:, [0, 2]] > 0).all():
        raise InputError(name, "its header lacks the channels' wavenumbers")
    records = np.frombuffer(data, layout.KLM_RECORD, count, offset + layout.KLM_RECORD_BYTES)
    time_ms, sound = klm_format.decode_times(records)
    sound &= records["quality"] & np.uint32(layout.KLM_UNUSABLE) == 0
    positions = records["positions"] / 1e4
    rows, notes = earth_lines(name, time_ms, records["view"] == layout.EARTH, sound, positions)
    words = records["frames"][rows, : layout.SPOTS, 2:22]
    counts = np.where((words == 0) | (words >= 2 * layout.SIGN_BIT), np.nan, words.astype(float) - layout.SIGN_BIT)
    bands = [
        Band(wavenumber / (1e6 if channel <= 12 else 1e5), b / 1e6, c / 1e6, KLM_PLANCK)
        for channel, (wavenumber, b, c) in enumerate(header["bands"].tolist(), start=1)
    ]
    radiance = _polynomial(counts, records["coefficients"][rows] / layout.KLM_SCALES)
    return HirsFile(
        name, platform, "HIRS/3", False, _spots(name, time_ms[rows], positions[rows], radiance, bands), tuple(notes)
    )
