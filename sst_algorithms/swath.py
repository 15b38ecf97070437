"""A stretch of orbit at each stage of its way. Images are (line, pixel); times are ms since 1970, UTC."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any, TypeVar

import numpy as np

from sst_algorithms.arrays import Array
from sst_algorithms.equations import Predictors

Record = TypeVar("Record")


@dataclass(frozen=True)
class Swath:
    """Calibrated and located. A missing value is NaN, and so is all of channel 5 on a four-channel instrument."""

    time_ms: Array
    line_flags: Array
    lat_deg: Array
    lon_deg: Array
    satellite_zenith_deg: Array
    solar_zenith_deg: Array
    glint_deg: Array
    albedo1_percent: Array
    albedo2_percent: Array
    t3_k: Array
    t4_k: Array
    t5_k: Array


@dataclass(frozen=True)
class Screened:
    """All that an L2P file holds before any SST is known. `quality` is 0 or 1."""

    time_ms: Array
    line_flags: Array
    lat_deg: Array
    lon_deg: Array
    satellite_zenith_deg: Array
    solar_zenith_deg: Array
    flags: Array
    quality: Array


@dataclass(frozen=True)
class Candidates:
    """The pixels that passed every test that needs no history, one entry each.

    Channel differences are 3 x 3 means: the atmosphere varies slowly, and the equations amplify their noise.
    """

    index: Array  # into the flattened swath
    time_ms: Array
    lat_deg: Array
    lon_deg: Array
    t4_k: Array
    t3_minus_t4_k: Array  # NaN unless it is night and channel 3 is sound
    t4_minus_t5_k: Array
    slant: Array  # secant of the satellite zenith, minus 1
    night: Array
    flags: Array
    best_quality: Array
    low_cloud_excluded: Array  # a test that sees uniform low cloud was able to run

    def predictors(self, guess_k: Array) -> Predictors:
        return Predictors(
            self.t4_k, self.t3_minus_t4_k, self.t4_minus_t5_k, self.slant, guess_k, self.lat_deg, self.lon_deg
        )


@dataclass(frozen=True)
class Retrieval:
    """The outcome for each candidate. A rejected one has quality 1 and no SST."""

    index: Array
    sst_k: Array
    departure_k: Array  # from the first guess
    quality: Array
    flags: Array
    algorithm: Array
    sses_bias_k: Array
    sses_sd_k: Array


def _whole_degrees(angles_deg: Array) -> Array:
    return np.rint(angles_deg, out=np.empty(angles_deg.shape, np.uint8), casting="unsafe")


def screened_lines(swath: Swath, wanted: Array, flags: Array, quality: Array) -> Screened:
    """`flags` and `quality` are of the wanted lines alone."""
    rows = slice(None) if wanted.all() else wanted
    return Screened(
        time_ms=swath.time_ms[rows],
        line_flags=swath.line_flags[rows],
        lat_deg=swath.lat_deg[rows],
        lon_deg=swath.lon_deg[rows],
        satellite_zenith_deg=_whole_degrees(swath.satellite_zenith_deg[rows]),
        solar_zenith_deg=_whole_degrees(swath.solar_zenith_deg[rows]),
        flags=flags,
        quality=quality,
    )


def arrays_of(record: Any) -> dict[str, Array]:
    return {field.name: getattr(record, field.name) for field in fields(record)}


def joined(parts: Sequence[Record]) -> Record:
    """Records of one kind, end to end."""
    columns = {name: np.concatenate([getattr(part, name) for part in parts]) for name in arrays_of(parts[0])}
    return type(parts[0])(**columns)


def take(record: Record, rows: Array | slice) -> Record:
    """Some lines of a swath, or some entries of a table."""
    return type(record)(**{name: values[rows] for name, values in arrays_of(record).items()})
