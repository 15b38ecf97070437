"""NDBC's text files, in each style of header, and the station table that places those without a position."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatch

import numpy as np
import pandas as pd

from config.errors import InputError
from sst_algorithms.arrays import Array
from sst_algorithms.reports import DRIFTER, MOORED, Reports
from sst_io import tables
from sst_io.dates import calendar_ms
from sst_io.insitu.common import PLATFORM_ID, log, make_reports, stem

HEADER = re.compile(r"\s*#?\s*YY(YY)?\s+MM\s+DD\s+hh")
LOCATION = re.compile(r"(\d+(?:\.\d+)?) ([NS]) (\d+(?:\.\d+)?) ([EW])")
SIGNS = {"N": 1, "E": 1, "S": -1, "W": -1}


@dataclass(frozen=True)
class Station:
    """It owns the files that `files` matches, and those whose name or folder starts with its id."""

    id: str
    lat_deg: float
    lon_deg: float
    files: str = ""

    def owns(self, name: str) -> bool:
        parts = name.lower().split("/")[-2:]
        by_id = any(re.match(rf"{re.escape(self.id.lower())}(?!\d)", part) for part in parts)
        return by_id or bool(self.files and fnmatch(parts[-1], self.files.lower()))


def read_stations(name: str, text: str) -> list[Station] | None:
    """NDBC's station_table.txt, or CSV with id, lat, lon and perhaps files. None if it is neither."""
    table = tables.read_table(name, text, PLATFORM_ID, (*tables.LATITUDE, "location"))
    if table is None or table.has(*tables.TIME, "year"):
        return None
    lat, lon = table.numbers(*tables.LATITUDE), table.longitudes(*tables.LONGITUDE)
    for row, location in enumerate(table.text("location")):
        if place := LOCATION.match(location):
            lat[row], lon[row] = float(place[1]) * SIGNS[place[2]], float(place[3]) * SIGNS[place[4]]
    rows = zip(
        table.text(*PLATFORM_ID).tolist(), lat.tolist(), lon.tolist(), table.text("files", "file").tolist(), strict=True
    )
    return [Station(*row) for row in rows if row[0] and np.isfinite(row[1] + row[2])]


def read_ndbc(name: str, text: str, stations: Sequence[Station]) -> Reports:
    header, *body = text.strip().splitlines()
    headings = header.lstrip("# ").split()
    if not (temperature := next((h for h in ("WTMP", "OTMP") if h in headings), None)):
        raise InputError(name, "an NDBC file, but with no water temperature (WTMP)")
    # Some years gain a column part way through, so rows differ in length.
    rows = [line.split() for line in body if line.lstrip()[:1].isdigit()]

    def number(heading: str) -> Array:
        place = headings.index(heading) if heading in headings else None
        cells = ["0" if place is None else row[place] if place < len(row) else "" for row in rows]
        return pd.to_numeric(pd.Series(cells, dtype=str), errors="coerce").to_numpy(float)

    year, (hour, minute) = number(headings[0]), np.divmod(number("hhmm"), 100)
    year = np.where(year < 100, year + 1900, year)
    time_ms = calendar_ms(year, number("MM"), number("DD"), hour + number("hh"), minute + number("mm"))
    sst_k, station = tables.as_kelvin(number(temperature)), next((s for s in stations if s.owns(name)), None)
    if "LAT" in headings and "LON" in headings:
        return make_reports(name, time_ms, (number("LAT"), number("LON")), sst_k, (stem(name), DRIFTER))
    if station is None:
        log.warning("%s: no position in it and no station for it; name one in a --stations table", name)
        station = Station(stem(name), np.nan, np.nan)
    return make_reports(name, time_ms, (station.lat_deg, station.lon_deg), sst_k, (station.id, MOORED))
