"""Radiosondes in the sounding data format of IGRA 2, as text, gzip or zip."""

import io
import re
import zipfile
import zlib
from collections import Counter
from dataclasses import dataclass
from datetime import date

import numpy as np

from config.errors import InputError
from config.text import decode
from sst_algorithms.arrays import MS_PER_DAY, MS_PER_HOUR, ZERO_CELSIUS_K, Array
from sst_io.packing import ANY_RATIO_BYTES, LARGEST_RATIO, content_of, other_packing
from sst_io.store import LARGEST_BYTES
from sst_io.times import midnight_ms

HEADER = re.compile(
    r"#(?P<station>\S{11}) (?P<year>\d{4}) (?P<month>\d\d) (?P<day>\d\d) (?P<hour>\d\d) (?P<release>[ \d]{3}\d)"
    r" (?P<levels>[ \d]{3}\d) .{8} .{8} (?P<lat>[ \d-]{7}) (?P<lon>[ \d-]{8})",
    re.ASCII,
)
# Pressure, height, temperature, relative humidity and dewpoint depression. Quality flags lie between them.
COLUMNS = (slice(9, 15), slice(16, 21), slice(22, 27), slice(28, 33), slice(34, 39))
COUNTS_A_UNIT = (100, 1, 10, 10, 10)
MISSING, REMOVED, UNKNOWN_HOUR = -9999, -8888, 99
SURFACE_TYPE, ZIP_SIGNATURE = "1", b"PK\x03\x04"


class NotIgraError(InputError):
    """The file is of another kind, as against damaged."""


@dataclass(frozen=True)
class Radiosonde:
    """One ascent, from the ground up. Missing values are NaN, and levels that have no pressure are left out."""

    station: str
    time_ms: int  # the nominal hour, which is about the middle of the ascent; failing that, the release
    lat_deg: float
    lon_deg: float
    pressure_hpa: Array
    height_m: Array  # geopotential
    temperature_k: Array
    relative_humidity_percent: Array
    dewpoint_k: Array
    surface: int | None  # the index of the surface level

    @property
    def surface_pressure_hpa(self) -> float:
        return np.nan if self.surface is None else float(self.pressure_hpa[self.surface])

    @property
    def vapour_pressure_hpa(self) -> Array:
        """From the dewpoint, or else from the relative humidity."""
        relative = saturation_hpa(self.temperature_k) * self.relative_humidity_percent / 100
        return np.where(np.isfinite(self.dewpoint_k), saturation_hpa(self.dewpoint_k), relative)


def saturation_hpa(temperature_k: Array) -> Array:
    """Over water, as radiosondes report it (Bolton 1980)."""
    celsius = temperature_k - ZERO_CELSIUS_K
    return 6.112 * np.exp(17.67 * celsius / (celsius + 243.5))


def _unzipped(name: str, data: bytes) -> list[bytes]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as packed:
            limit = min(max(ANY_RATIO_BYTES, LARGEST_RATIO * len(data)), LARGEST_BYTES)
            if sum(member.file_size for member in packed.infolist()) > limit:
                raise InputError(name, f"it unpacks to more than the limit of {limit >> 20:,} MB")
            return [packed.read(member) for member in packed.infolist()]
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError) as error:
        raise InputError(name, f"damaged or encrypted zip file ({error})") from error


def _time_ms(header: re.Match[str]) -> int:
    day = date(int(header["year"]), int(header["month"]), int(header["day"]))
    hour, minute = int(header["hour"]), 0
    if hour == UNKNOWN_HOUR:
        hour, minute = divmod(int(header["release"]), 100)
    if (since_ms := hour * MS_PER_HOUR + (minute if minute < 60 else 0) * 60_000) >= MS_PER_DAY:
        raise ValueError("no hour")
    return midnight_ms(day) + since_ms


def _ascent(header: re.Match[str], time_ms: int, lines: list[str]) -> Radiosonde:
    lat_deg, lon_deg = int(header["lat"]) / 1e4, int(header["lon"]) / 1e4
    if abs(lat_deg) > 90 or abs(lon_deg) > 180 or any(len(line) < COLUMNS[-1].stop for line in lines):
        raise ValueError("no position, or a line is cut")
    counts = np.array([[int(line[column]) for column in COLUMNS] for line in lines], float).reshape(-1, len(COLUMNS))
    values = np.where(np.isin(counts, (MISSING, REMOVED)), np.nan, counts / COUNTS_A_UNIT)
    rows = np.flatnonzero(values[:, 0] > 0)
    rows = rows[np.argsort(-values[rows, 0], kind="stable")]
    pressure_hpa, height_m, celsius, relative, depression_k = values[rows].T
    surface = next((place for place, row in enumerate(rows) if lines[row][1] == SURFACE_TYPE), None)
    kelvin = celsius + ZERO_CELSIUS_K
    levels = pressure_hpa, height_m, kelvin, relative, kelvin - depression_k
    return Radiosonde(header["station"], time_ms, lat_deg, lon_deg, *levels, surface)


def _texts(name: str, data: bytes) -> list[str]:
    parts = _unzipped(name, data) if data.startswith(ZIP_SIGNATURE) else [content_of(name, data)]
    if texts := [text for text in (decode(part).lstrip() for part in parts) if HEADER.match(text)]:
        return texts
    unknown = "not IGRA 2 sounding data: it does not start with a header such as #USM00070026 2010 06 01 00"
    raise NotIgraError(name, (parts and other_packing(parts[0])) or (unknown if data else "the file is empty"))


def read_igra(
    name: str, data: bytes, span_ms: tuple[float, float] = (-np.inf, np.inf)
) -> tuple[list[Radiosonde], list[str]]:
    """The ascents from the first time of a span up to the second, and notes on those that are damaged."""
    ascents, lost = [], Counter[str]()
    for text in _texts(name, data):
        for block in re.finditer(r"#[^#]*", text):
            try:
                if (header := HEADER.match(block[0])) is None:
                    raise ValueError("no header")
                if span_ms[0] <= (time_ms := _time_ms(header)) < span_ms[1]:
                    lines = [line for line in block[0].split("\n")[1:] if line.strip()]
                    if len(lines) == int(header["levels"]):
                        ascents.append(_ascent(header, time_ms, lines))
                    else:
                        lost["not as many levels as the header says"] += 1
            except ValueError:
                lost["a damaged line, or no time or position"] += 1
    return ascents, [f"{count:,} of its ascents left out: {reason}" for reason, count in lost.items()]
