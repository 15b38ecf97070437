"""Tell Level 1 formats apart by their content."""

import re
from datetime import UTC, datetime

from config.errors import InputError
from sst_algorithms.spans import Span
from sst_io import netcdf
from sst_io.level1.avhrr import KlmFile, PodFile, read_avhrr
from sst_io.level1.fdr import FdrFile, read_fdr
from sst_io.level1.headers import AVHRR_KINDS, Header, find_header
from sst_io.level1.hirs import HirsFile, read_hirs2, read_hirs3
from sst_io.level1.msu import MsuFile, read_msu
from sst_io.level1.records import SEARCHED_BYTES, find_layout
from sst_io.packing import content_of, head_of, other_packing

Imager = PodFile | KlmFile | FdrFile
Level1File = Imager | HirsFile

HEAD_BYTES = SEARCHED_BYTES
TOVS_KINDS = ("HIRS", "MSU")
NEVER: Span = (1 << 53, -(1 << 53))  # it overlaps no period, and widens none
FDR_NAME = re.compile(r"AVHRR-GAC_FDR_1C_\w{3}_(\d{8}T\d{6})Z_(\d{8}T\d{6})Z")
# Searched for in the first 200 bytes.
REFUSED = {
    rb"(?i)\A(\xef\xbb\xbf)?\s*<(!doctype html|html|head|\?xml)": "a web page (HTML or XML); a failed download?",
    rb"PRODUCT_NAME *=": "EPS native format, which is not read; order Metop as NOAA Level 1b",
    rb"BUFR": "BUFR, which is not read",
    rb"\AGRIB": "GRIB, not Level 1b",
    rb"\A\x0e\x03\x13\x01": "HDF4, which is not read",
    rb"\A(\x02\x84\x01\x6f\x03\x5c|\x84\x02\x6f\x01\x5c\x03)": "raw HRPT frames, which are not read",
    rb"(?s)\A.{72}[\x01-\x17]\x00..[\x01-\x03]\x00": "Level 1b in AAPP's little-endian form, which is not read",
}


def _header(name: str, head: bytes, *, with_msu: bool = False) -> Header | None:
    """None for netCDF. What we do not read is refused, by name if we know it."""
    if head.startswith(netcdf.SIGNATURES):
        return None
    if reason := other_packing(head):
        raise InputError(name, reason)
    header = find_header(head)
    if header is None and (untimed := find_header(head, timed=False)) and len(find_layout(head, untimed)[1]):
        header = untimed
    if header is None:
        known = (reason for mark, reason in REFUSED.items() if re.search(mark, head[:200]))
        unknown = "not Level 1b: it has no POD or KLM header and is not netCDF"
        raise InputError(name, next(known, unknown) if head else "the file is empty")
    if (header.family, header.kind) == ("POD", "MSU"):
        if not with_msu:
            raise InputError(name, "POD MSU Level 1b is not read for SST; it is for `sstflow soundings`")
    elif header.kind not in (*AVHRR_KINDS, "HIRS"):
        raise InputError(name, f"{header.family} {header.kind} Level 1b is not read; only AVHRR and HIRS are")
    return header


def declared_span(name: str, head: bytes) -> Span | None:
    """The times that a file claims, from its first bytes; None if it must be read to know."""
    if header := _header(name, head := head_of(name, head, HEAD_BYTES), with_msu=True):
        if header.kind == "MSU":  # no fault, and of no use to any day's SST
            return NEVER
        if header.span is None or header.kind == "HIRS":
            return header.span
        time_ms = find_layout(head, header)[1]  # the header is believed if the first lines agree
        return header.span if len(time_ms) and (abs(time_ms - header.span[0]) < 60_000).all() else None
    # The head of a netCDF file tells nothing, so EUMETSAT's own name is believed.
    if stamps := FDR_NAME.search(name.rpartition("/")[2]):
        try:
            start, end = (datetime.fromisoformat(text).replace(tzinfo=UTC) for text in stamps.groups())
        except ValueError:
            return None
        return int(start.timestamp() * 1000), int(end.timestamp() * 1000)
    return None


def is_sounder(name: str, head: bytes) -> bool:
    """What is no Level 1 file at all is refused."""
    header = _header(name, head_of(name, head, HEAD_BYTES))
    return header is not None and header.kind == "HIRS"


def read_level1(name: str, data: bytes) -> Level1File:
    header, data = _header(name, head_of(name, data, HEAD_BYTES)), content_of(name, data)
    if header is None:
        return read_fdr(name, data)
    if header.kind == "HIRS":
        return read_hirs3(name, data, header.offset) if header.family == "KLM" else read_hirs2(name, data, header)
    return read_avhrr(name, data, header)


def tovs_header(name: str, head: bytes) -> Header | None:
    """None for AVHRR and netCDF. What is no Level 1 file at all is refused."""
    header = _header(name, head_of(name, head, HEAD_BYTES), with_msu=True)
    return header if header and header.kind in TOVS_KINDS else None


def read_tovs(name: str, data: bytes) -> HirsFile | MsuFile:
    if (header := tovs_header(name, data)) is None:
        raise InputError(name, "neither HIRS nor MSU Level 1b")
    if header.kind == "MSU":
        return read_msu(name, content_of(name, data), header)
    file = read_level1(name, data)
    assert isinstance(file, HirsFile)
    return file
