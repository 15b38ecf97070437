"""Find the scan line records of AVHRR Level 1b, whatever its word size and padding.

Archive headers are often absent or wrong, so the lines decide: the right record length and start are those at which
time codes follow each other by one line.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from config.errors import InputError
from sst_algorithms import geometry
from sst_algorithms.arrays import Array
from sst_algorithms.geometry import Scan
from sst_io.level1 import klm_format as klm
from sst_io.level1 import pod_format as pod
from sst_io.level1.headers import ALL_CHANNELS, Header
from sst_io.level1.lines import LONGEST_FILE_MS, fields_at

SEARCHED_BYTES = 1 << 17
TIME_AT, JITTER_MS = 2, 30
HEADER_FIELDS_BYTES = 424


@dataclass(frozen=True)
class Layout:
    word_bits: int
    channels: tuple[int, ...]
    record_bytes: int
    first: int  # where a record first could start


def scan_of(header: Header) -> Scan:
    if header.kind != "GAC":
        return geometry.FULL_RESOLUTION
    return geometry.KLM_GAC if header.family == "KLM" else geometry.GAC


def _video(header: Header, word_bits: int, channels: int) -> np.dtype:
    words = scan_of(header).pixels * channels
    return np.dtype((">u4", -(-words // 3)) if word_bits == 10 else (f">u{word_bits // 8}", words))


def _layouts(header: Header) -> Iterator[Layout]:
    """What the archive header says comes first. Only it can tell of a choice of channels."""
    pixels, ordered = (
        scan_of(header).pixels,
        (header.word_bits, header.channels if header.word_bits != 10 else ALL_CHANNELS),
    )
    others = [(bits, channels) for channels in (ALL_CHANNELS, header.channels) for bits in (16, 8)]
    for bits, channels in dict.fromkeys([ordered, (10, ALL_CHANNELS), *others]):
        if bits == 10:
            size = (klm if header.family == "KLM" else pod).PACKED_BYTES[pixels]
        elif header.family == "KLM":
            size = klm.UNPACKED_BYTES[pixels, bits][len(channels) - 1]
        else:  # to a whole number of 32-bit words
            size = pod.VIDEO_AT + -(-_video(header, bits, len(channels)).itemsize // 4) * 4
        yield Layout(bits, channels, size, header.offset + size)


def times_of(header: Header, codes: Array) -> tuple[Array, Array]:
    return (klm if header.family == "KLM" else pod).decode_times(codes)


def find_layout(data: bytes, header: Header) -> tuple[Layout, Array]:
    """The layout, and the times of those lines in the file's head that bear it out."""
    code, start = klm.TIME if header.family == "KLM" else pod.TIME, header.offset + HEADER_FIELDS_BYTES
    layouts, count = list(_layouts(header)), min(len(data), SEARCHED_BYTES) - start - TIME_AT - code.itemsize + 1
    best, times = layouts[0], np.empty(0, np.int64)
    if count < 1:
        return best, times
    # As if a record started at every byte.
    time_ms, possible = times_of(header, np.ndarray(count, code, data, start + TIME_AT, (1,)))
    for layout in layouts:
        size = layout.record_bytes
        in_step = np.abs(time_ms[size:] - time_ms[:-size] - scan_of(header).line_ms) <= JITTER_MS
        places = np.flatnonzero(in_step & possible[size:] & possible[:-size])
        votes = np.bincount(places % size, minlength=size)
        usual = (layout.first - start) % size
        phase = usual if votes[usual] == votes.max() else int(votes.argmax())
        if votes[phase] > len(times):
            best, times = replace(layout, first=start + phase), time_ms[places[places % size == phase]]
    return best, times


def _without_padding(records: Array, header: Header, *, after_a_block: bool) -> Array:
    """Padding can be zeros, blanks, or what was left in a buffer."""
    time_ms, timed = times_of(header, records["time"])
    if not timed.any():
        return records[int(after_a_block) :]
    timed &= np.abs(time_ms - np.sort(time_ms[timed])[timed.sum() // 2]) < LONGEST_FILE_MS
    first, end = 0, len(records)
    # POD GAC goes two records to a block, and the one beside the header is padding unless it is the first line.
    if after_a_block and not (header.span and time_ms[0] == header.span[0] and (time_ms[1:2] > time_ms[0]).all()):
        first = 1
    first += max(min(int(timed[first:].argmax()) if timed[first:].any() else 0, end - first - header.lines), 0)
    # Past the header's count, records are kept for as long as they bring a time that the file does not have yet.
    counted = slice(first, first + header.lines)
    beyond = np.arange(counted.stop, end)
    new = beyond[timed[beyond] & ~np.isin(time_ms[beyond], time_ms[counted])]
    return records[first : new[-1] + 1 if len(new) else counted.stop]


def read_records(name: str, data: bytes, header: Header) -> tuple[Array, Layout, list[str]]:
    layout, is_klm = find_layout(data, header)[0], header.family == "KLM"
    if 4 not in layout.channels:
        raise InputError(name, f"it was ordered with channels {', '.join(map(str, layout.channels))}; SST needs 4")
    video = fields_at(video=((klm if is_klm else pod).VIDEO_AT, _video(header, layout.word_bits, len(layout.channels))))
    fields: Any = {key: (klm.LINE_FIELDS if is_klm else pod.LINE_FIELDS)[key] + video[key] for key in video}
    dtype = np.dtype(fields | {"itemsize": layout.record_bytes})
    records = np.frombuffer(
        data, dtype, max(len(data) - layout.first, 0) // dtype.itemsize, min(layout.first, len(data))
    )
    block = not is_klm and header.kind == "GAC" and layout.first < header.offset + 2 * layout.record_bytes
    if not len(records := _without_padding(records, header, after_a_block=block)):
        raise InputError(name, "the file ends before its first scan line")
    notes = [f"cut short: {len(records):,} of {header.lines:,} lines"] if len(records) < header.lines else []
    if layout.word_bits == 8:
        notes.append("8-bit counts: temperatures come in steps of about 0.5 K, and the quality level is 4 at most")
    if absent := sorted(set(ALL_CHANNELS) - set(layout.channels)):
        notes.append(f"it was ordered without channel {' and '.join(map(str, absent))}")
    return records, layout, notes
