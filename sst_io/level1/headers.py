"""The data set header of Level 1b, told by its codes and times. Its name is not needed, and may be absent."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from sst_algorithms.spans import Span
from sst_io.level1 import klm_format as klm
from sst_io.level1 import pod_format as pod
from sst_io.level1.lines import LONGEST_FILE_MS

# None, POD's (guide 2.1.1) or KLM's. Each is met before files of the other family too.
ARCHIVE_HEADER_BYTES = (0, 122, 512)
CHANNELS_AT, WORD_SIZE = 97, slice(117, 119)
SELECTED = (1, ord("Y"), "Y".encode("cp500")[0])
ALL_CHANNELS = (1, 2, 3, 4, 5)
AVHRR_KINDS = ("GAC", "LAC", "HRPT", "FRAC")


@dataclass(frozen=True)
class Header:
    family: Literal["POD", "KLM"]
    offset: int
    spacecraft_id: int
    kind: str  # GAC, LAC, HRPT, FRAC, or another instrument
    lines: int
    span: Span | None  # None if its times cannot be believed
    word_bits: int  # these two are as the archive header has them
    channels: tuple[int, ...]

    def is_simulated(self, data: bytes) -> bool:
        return data.startswith(pod.SIMULATED_MARK, self.offset + pod.SIMULATED_MARK_AT)


def _order(archive_header: bytes) -> tuple[int, tuple[int, ...]]:
    """The word size and channels that were ordered. The text is ASCII or EBCDIC."""
    sizes = {text.encode(code): int(text) for text in ("08", "16") for code in ("ascii", "cp500")}
    chosen = tuple(n for n, mark in enumerate(archive_header[CHANNELS_AT : CHANNELS_AT + 5], 1) if mark in SELECTED)
    return sizes.get(archive_header[WORD_SIZE], 10), chosen or ALL_CHANNELS


def _span(times_ms: np.ndarray, possible: np.ndarray) -> Span | None:
    start, end = times_ms.tolist()
    return (start, end) if possible.all() and 0 <= end - start < LONGEST_FILE_MS else None


def _klm(head: bytes, offset: int) -> Header | None:
    header = np.frombuffer(head, klm.HEADER, 1, offset)[0]
    times, possible = klm.decode_times(np.array([header["start"], header["end"]]))
    spacecraft_id, code = int(header["spacecraft_id"]), int(header["data_type"])
    if spacecraft_id not in klm.SPACECRAFT_IDS or code not in klm.DATA_TYPES:
        return None
    if not (possible.any() or header["site"].isupper()):
        return None
    kind = "FRAC" if code == klm.EARLY_FRAC_TYPE and spacecraft_id in klm.METOP_IDS else klm.DATA_TYPES[code]
    return Header(
        "KLM", offset, spacecraft_id, kind, int(header["lines"]), _span(times, possible), *_order(head[:offset])
    )


def _pod(head: bytes, offset: int, *, timed: bool) -> Header | None:
    header = np.frombuffer(head, pod.HEADER, 1, offset)[0]
    times, possible = pod.decode_times(np.stack([header["start"], header["end"]]))
    spacecraft_id, kind = int(header["spacecraft_id"]), pod.DATA_TYPES.get(int(header["data_type"]) >> 4)
    if spacecraft_id not in pod.SPACECRAFT_IDS or kind is None or (timed and not possible.any()):
        return None
    return Header(
        "POD", offset, spacecraft_id, kind, int(header["lines"]), _span(times, possible), *_order(head[:offset])
    )


def find_header(head: bytes, *, timed: bool = True) -> Header | None:
    """Without `timed`, a POD header is taken on its two codes alone, which proves little."""
    offsets = [offset for offset in ARCHIVE_HEADER_BYTES if len(head) >= offset + klm.HEADER.itemsize]
    found = [_klm(head, offset) for offset in offsets] + [_pod(head, offset, timed=timed) for offset in offsets]
    return next(filter(None, found), None)
