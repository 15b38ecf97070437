"""Tell Level 1 formats apart by their content."""

import re
import zlib
from datetime import UTC, datetime

from config.errors import InputError
from sst_algorithms.spans import Span
from sst_io import netcdf
from sst_io.level1 import hirs_format
from sst_io.level1.fdr import FdrFile, read_fdr
from sst_io.level1.hirs import HirsFile, read_hirs2, read_hirs3
from sst_io.level1.pod import Header, PodFile, check_readable, find_header, read_pod

Imager = PodFile | FdrFile
Level1File = Imager | HirsFile

HEAD_BYTES = 4096
# Ten times the largest real GAC file.
LARGEST_BYTES = 1 << 30
GZIP_SIGNATURE = b"\x1f\x8b"
KLM_NAME = re.compile(rb"[A-Z]{3}\.([A-Z]{4})\.(N[K-P]|M[1-3])\.D\d{5}\.S\d{4}")
KLM_NAME_AT = 22
FDR_NAME = re.compile(r"AVHRR-GAC_FDR_1C_\w{3}_(\d{8}T\d{6})Z_(\d{8}T\d{6})Z")


def unzip(name: str, data: bytes, limit: int) -> bytes:
    """At most `limit` bytes of the content. A stream that is cut short gives what it has."""
    if not data.startswith(GZIP_SIGNATURE):
        return data
    content = b""
    try:
        while data.startswith(GZIP_SIGNATURE) and len(content) < limit:
            stream = zlib.decompressobj(wbits=31)
            content += stream.decompress(data, limit - len(content))
            data = stream.unused_data
    except zlib.error as error:
        raise InputError(name, f"damaged gzip stream ({error})") from error
    return content


def _hirs3_offset(head: bytes) -> int | None:
    """Where the header record of a KLM HIRS file starts."""
    if (klm := KLM_NAME.search(head[:1024])) is None or klm[1] != b"HIRX":
        return None
    return 0 if klm.start() == KLM_NAME_AT else hirs_format.KLM_ARCHIVE_HEADER_BYTES


def _pod_header(name: str, head: bytes) -> Header | None:
    """The header of a POD file; None for netCDF and HIRS/3. Anything else is refused, by name if we know it."""
    if head.startswith(netcdf.SIGNATURES) or _hirs3_offset(head) is not None:
        return None
    if klm := KLM_NAME.search(head[:1024]):
        raise InputError(name, f"KLM Level 1b ({klm[1].decode()}, NOAA-15 or later) is not read, but for HIRS/3")
    if header := find_header(head):
        check_readable(name, head, header)
        return header
    if not head:
        raise InputError(name, "the file is empty")
    if head.lstrip()[:14].lower().startswith((b"<!doctype html", b"<html", b"<?xml")):
        raise InputError(name, "a web page, not Level 1b; probably a failed download")
    raise InputError(name, "not Level 1b: it has no POD header and is not netCDF")


def declared_span(name: str, head: bytes) -> Span | None:
    """The times that a file claims, from its first bytes; None if it must be read to know."""
    if header := _pod_header(name, unzip(name, head, HEAD_BYTES)):
        return header.span
    # The head of a netCDF file tells nothing, so EUMETSAT's own name is believed.
    if stamps := FDR_NAME.search(name.rpartition("/")[2]):
        try:
            start, end = (datetime.fromisoformat(text).replace(tzinfo=UTC) for text in stamps.groups())
        except ValueError:
            return None
        return int(start.timestamp() * 1000), int(end.timestamp() * 1000)
    return None


def is_sounder(name: str, head: bytes) -> bool:
    header = _pod_header(name, head := unzip(name, head, HEAD_BYTES))
    return header.data_type == hirs_format.POD_DATA_TYPE if header else _hirs3_offset(head) is not None


def read_level1(name: str, data: bytes) -> Level1File:
    data = unzip(name, data, LARGEST_BYTES)
    if len(data) >= LARGEST_BYTES:
        raise InputError(name, f"larger than the limit of {LARGEST_BYTES >> 20} MB")
    if header := _pod_header(name, data[:HEAD_BYTES]):
        return (read_hirs2 if header.data_type == hirs_format.POD_DATA_TYPE else read_pod)(name, data, header)
    return (
        read_fdr(name, data) if data.startswith(netcdf.SIGNATURES) else read_hirs3(name, data, _hirs3_offset(data) or 0)
    )
