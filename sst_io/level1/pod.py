"""Read POD GAC Level 1b, TIROS-N to NOAA-14, in its packed form."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from config.errors import InputError
from config.satellites import identify_spacecraft
from sst_algorithms.arrays import Array
from sst_algorithms.flags import LineFlag, has_flag, set_flag
from sst_algorithms.geometry import GAC_PIXELS, GAC_TIE_PIXELS, plausible_scan
from sst_algorithms.spans import Span
from sst_io.level1 import hirs_format
from sst_io.level1 import pod_format as pod
from sst_io.level1.lines import LONGEST_FILE_MS, Level1, placeable_lines
from sst_io.times import moment

LAST_SPACECRAFT_ID = 8


@dataclass(frozen=True)
class Header:
    offset: int
    spacecraft_id: int
    data_type: int
    lines: int
    span: Span | None  # None if its times cannot be believed

    def is_simulated(self, data: bytes) -> bool:
        return data.startswith(pod.SIMULATED_MARK, self.offset + pod.SIMULATED_MARK_AT)


@dataclass(frozen=True)
class PodFile(Level1):
    """Channels are numbered from 1. Telemetry is NaN on lines that are marked bad."""

    records: Array

    def counts(self, rows: Array | slice = slice(None)) -> Array:
        """(line, pixel, channel - 1)"""
        return pod.unpack_words(self.records["video"][rows])[:, : 5 * GAC_PIXELS].reshape(-1, GAC_PIXELS, 5)

    def tie_points_deg(self) -> tuple[Array, Array]:
        return _tie_points_deg(self.records)

    def coefficients(self, channel: int) -> tuple[Array, Array]:
        """Slope and intercept of each line; NaN where the slope is absent or has the wrong sign."""
        slope, intercept = self.records["coefficients"][:, channel - 1].T
        sound = (slope > 0 if channel <= 2 else slope < 0) & (intercept != 0 if channel > 2 else True)
        return np.where(sound, slope / pod.SLOPE_SCALE, np.nan), intercept / pod.INTERCEPT_SCALE

    @cached_property
    def _telemetry(self) -> Array:
        bad = has_flag(self.line_flags, LineFlag.MARKED_BAD)
        return np.where(bad[:, None], np.nan, pod.unpack_words(self.records["telemetry"]))

    def thermometer_counts(self) -> Array:
        return self._telemetry[:, pod.THERMOMETER_WORDS]

    def blackbody_counts(self, channel: int) -> Array:
        return self._telemetry[:, pod.BLACKBODY_WORDS][:, channel - 3 :: 3]

    def space_counts(self, channel: int) -> Array:
        return self._telemetry[:, pod.SPACE_WORDS][:, channel - 1 :: 5]


def _tie_points_deg(records: Array) -> tuple[Array, Array]:
    degrees = records["ties"].astype(np.float32) / pod.TIE_STEPS_PER_DEGREE
    return degrees[..., 0], degrees[..., 1]


def find_header(head: bytes) -> Header | None:
    """The data set header, at the start or after an archive header, told by its codes and times."""
    for offset in (0, pod.ARCHIVE_HEADER_BYTES):
        if len(head) < offset + pod.HEADER.itemsize:
            break
        header = np.frombuffer(head, pod.HEADER, 1, offset)[0]
        (start, end), possible = pod.decode_times(np.stack([header["start"], header["end"]]))
        spacecraft_id, data_type = int(header["spacecraft_id"]), int(header["data_type"]) >> 4
        if 1 <= spacecraft_id <= LAST_SPACECRAFT_ID and data_type in pod.DATA_TYPES and possible.any():
            span = (int(start), int(end)) if possible.all() and 0 <= end - start < LONGEST_FILE_MS else None
            return Header(offset, spacecraft_id, data_type, int(header["lines"]), span)
    return None


def check_readable(name: str, head: bytes, header: Header) -> None:
    if header.data_type not in (pod.GAC_DATA_TYPE, hirs_format.POD_DATA_TYPE):
        raise InputError(
            name, f"POD {pod.DATA_TYPES[header.data_type]} Level 1b is not read; only AVHRR GAC and HIRS are"
        )
    if header.offset and (bits := head[pod.ARCHIVE_WORD_SIZE]) in (b"08", b"16"):
        raise InputError(name, f"the unpacked {int(bits)}-bit form is not read; order the packed form")


def read_pod(name: str, data: bytes, header: Header) -> PodFile:
    first = header.offset + pod.HEADER_BYTES
    count = (len(data) - first) // pod.RECORD_BYTES
    if count < 1:
        raise InputError(name, "the file ends before its first scan line")
    notes = [f"cut short: {count:,} of {header.lines:,} lines"] if count < header.lines else []
    if count == header.lines + 1 and count % 2 == 0:
        count -= 1  # padding that fills the last block
    records = np.frombuffer(data, pod.RECORD, count, first)

    def marked(flags: pod.LineQuality) -> Array:
        return (records["quality"] & np.uint32(flags)) != 0

    time_ms, possible = pod.decode_times(records["time"])
    located = (records["tie_count"] == len(GAC_TIE_PIXELS)) & plausible_scan(*_tie_points_deg(records))
    rows, line_notes = placeable_lines(
        name,
        time_ms,
        timed=possible & ~marked(pod.LineQuality.TIME_ERROR),
        located=located & ~marked(pod.LineQuality.NO_LOCATION),
        bad=marked(pod.UNUSABLE),
    )
    flags = np.zeros(count, np.int8)
    set_flag(flags, LineFlag.MARKED_BAD, marked(pod.UNUSABLE))
    set_flag(flags, LineFlag.SUNLIT_BLACKBODY, marked(pod.LineQuality.SUNLIT_BLACKBODY_3))
    satellite = identify_spacecraft(header.spacecraft_id, moment(time_ms[rows[0]]).date())
    if satellite is None:
        raise InputError(name, f"unknown spacecraft id {header.spacecraft_id}")
    return PodFile(
        name=name,
        satellite=satellite,
        simulated=header.is_simulated(data),
        time_ms=time_ms[rows],
        line_flags=flags[rows],
        notes=(*notes, *line_notes),
        records=records if np.array_equal(rows, np.arange(count)) else records[rows],
    )
