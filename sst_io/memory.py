"""Keep freed memory for the next orbit."""

import ctypes
import sys
from contextlib import suppress

M_TRIM_THRESHOLD, M_MMAP_THRESHOLD = -1, -3
KEPT_BYTES, LARGEST_FROM_HEAP_BYTES = 1 << 29, 1 << 25


def reuse_memory() -> None:
    """glibc would hand each image back to the kernel, and take a tenth of the time to fault the next one in."""
    if sys.platform == "linux":
        with suppress(AttributeError):  # another C library
            ctypes.CDLL(None).mallopt(M_TRIM_THRESHOLD, KEPT_BYTES)
            ctypes.CDLL(None).mallopt(M_MMAP_THRESHOLD, LARGEST_FROM_HEAP_BYTES)
