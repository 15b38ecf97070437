"""Gzip, and the limits that keep a wrong file from filling the memory. docs/formats.md states them."""

from isal import igzip_lib
from isal import isal_zlib as zlib

from config.errors import InputError
from sst_io.store import LARGEST_BYTES

GZIP_SIGNATURE = b"\x1f\x8b"
# Real input packs by 2 to 20 times. Small files may pack by any ratio.
LARGEST_RATIO, ANY_RATIO_BYTES = 100, 1 << 27
STEP_BYTES = 1 << 16
OTHER_PACKINGS = {
    b"BZh": "bzip2",
    b"\xfd7zXZ": "xz",
    b"\x28\xb5\x2f\xfd": "Zstandard",
    b"\x1f\x9d": "Unix compress",
    b"PK\x03\x04": "zip (or a spreadsheet)",
    b"\xd0\xcf\x11\xe0": "Excel's own format",
}
TAR_MARK, TAR_MARK_AT = b"ustar", 257


def _inflate(name: str, data: bytes, most_bytes: int, *, strict: bool) -> bytes:
    parts: list[bytes] = []
    size, stream = 0, zlib.decompressobj(wbits=31)
    try:
        for start in range(0, len(data), STEP_BYTES):
            rest = data[start : start + STEP_BYTES]
            while rest and size < most_bytes:
                if stream.eof:  # another member may follow; anything else is padding
                    if not rest.startswith(GZIP_SIGNATURE[: len(rest)]):
                        return b"".join(parts)
                    stream = zlib.decompressobj(wbits=31)
                parts.append(stream.decompress(rest, most_bytes - size))
                size, rest = size + len(parts[-1]), stream.unused_data
                if size > max(ANY_RATIO_BYTES, LARGEST_RATIO * (start + STEP_BYTES)):
                    raise InputError(name, f"it unpacks to more than the limit of {LARGEST_RATIO} times its size")
    except igzip_lib.IsalError as error:  # type: ignore[misc]
        raise InputError(name, f"damaged gzip stream ({error})") from error
    if strict and size >= most_bytes:
        raise InputError(name, f"it unpacks to more than the limit of {most_bytes >> 20:,} MB")
    return b"".join(parts)


def head_of(name: str, data: bytes, count: int) -> bytes:
    """The first bytes of the content."""
    return _inflate(name, data, count, strict=False) if data.startswith(GZIP_SIGNATURE) else data[:count]


def content_of(name: str, data: bytes) -> bytes:
    """A stream that is cut short gives what it has."""
    return _inflate(name, data, LARGEST_BYTES, strict=True) if data.startswith(GZIP_SIGNATURE) else data


def other_packing(head: bytes) -> str | None:
    """Why a file that is packed in some other way is refused."""
    kind = next((kind for mark, kind in OTHER_PACKINGS.items() if head.startswith(mark)), None)
    kind = kind or ("tar" if head.startswith(TAR_MARK, TAR_MARK_AT) else None)
    return kind and f"it is packed as {kind}, and only gzip is read; unpack it, or save it as CSV if it is a table"
