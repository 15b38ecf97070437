"""Sets of scan lines as spans of time, so that each line counts once however orbits overlap."""

from collections.abc import Sequence

import numpy as np

from sst_algorithms.arrays import Array

Span = tuple[int, int]  # times of the first and last line, ms since 1970


def spans_of(time_ms: Array, line_ms: float) -> list[Span]:
    """The unbroken runs of increasing line times."""
    runs = np.split(time_ms, np.flatnonzero(np.diff(time_ms) > 1.5 * line_ms) + 1)
    return [(int(run[0]), int(run[-1])) for run in runs if len(run)]


def within(time_ms: Array, spans: Sequence[Span], line_ms: float) -> Array:
    """True for lines in a span, or within half a line of one: two stations may stamp a line differently."""
    inside = np.zeros(len(time_ms), bool)
    for first, last in spans:
        inside |= (time_ms >= first - line_ms / 2) & (time_ms < last + line_ms / 2)
    return inside


def line_times(spans: Sequence[Span], line_ms: float) -> Array:
    """The inverse of `spans_of`, for evenly spaced lines."""
    runs = [np.linspace(first, last, round((last - first) / line_ms) + 1) for first, last in spans]
    return np.rint(np.concatenate([np.empty(0), *runs])).astype(np.int64)
