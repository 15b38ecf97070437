"""The common table of in situ reports, and what all readers share."""

import logging

import numpy as np

from config.errors import InputError
from config.settings import DateOrder
from sst_algorithms.arrays import ZERO_CELSIUS_K, Array, wrap_longitude
from sst_algorithms.flags import Quality
from sst_algorithms.reports import ARGO, DRIFTER, MOORED, OTHER, SHIP, UNKNOWN, ReportFlag, Reports
from sst_io import tables

SST = (
    "sst", "insitu_sst", "sea_surface_temperature", "wtmp", "water_temperature", "water_temp",
    "sea_water_temperature", "sea_temperature", "sea_temp", "temp", "temperature",
)  # fmt: skip
PLATFORM_ID = (
    "platform_id", "id", "station", "station_id", "wmo", "wmo_id", "platform_code", "buoy_id", "call_sign", "platform",
)  # fmt: skip
# By a word in the name, or by iQuam's number.
TYPE_WORDS = {"ship": SHIP, "vos": SHIP, "drift": DRIFTER, "moor": MOORED, "argo": ARGO, "buoy": UNKNOWN}
TYPE_NAMES = {"": UNKNOWN, UNKNOWN: UNKNOWN, "1": SHIP, "2": DRIFTER, "3": MOORED, "4": MOORED, "5": ARGO, "6": DRIFTER}
log = logging.getLogger("sstflow")


def platform_types(names: Array) -> Array:
    distinct, place = np.unique(np.char.lower(names.astype(str)), return_inverse=True)
    kinds = [
        TYPE_NAMES.get(n) or next((kind for word, kind in TYPE_WORDS.items() if word in n), OTHER) for n in distinct
    ]
    return np.array(kinds, str)[place]


def make_reports(
    name: str,
    time_ms: Array,
    position_deg: tuple[Array | float, Array | float],
    sst_k: Array,
    platform: tuple[Array | str, Array | str],
    flags: Array | int = 0,
) -> Reports:
    """Rows with no SST are not reports of it. An impossible position becomes NaN."""
    if undated := np.count_nonzero(np.isfinite(sst_k) & ~np.isfinite(time_ms)):
        log.warning("%s: %d of its temperatures have no readable date and are left out", name, undated)
    rows = np.isfinite(sst_k + time_ms)
    lat, lon, ids, kinds, flags = (np.broadcast_to(v, rows.shape)[rows] for v in (*position_deg, *platform, flags))
    placed = (np.abs(lat) <= 90) & (lon >= -180) & (lon <= 360)
    lat, lon = np.where(placed, lat, np.nan), wrap_longitude(np.where(placed, lon, np.nan))
    return Reports(
        time_ms[rows].astype(np.int64),
        lat,
        lon,
        sst_k[rows],
        ids.astype(str),
        kinds.astype(str),
        flags.astype(np.int16),
    )


def no_reports() -> Reports:
    return make_reports("", np.empty(0), (0, 0), np.empty(0), ("", ""))


def stem(name: str) -> str:
    return name.rpartition("/")[2].partition(".")[0]


def read_csv(name: str, text: str, date_order: DateOrder | None) -> Reports | None:
    """ERDDAP's CSV, our own, or any with such columns. None if it has none."""
    table = tables.read_table(name, text, (*tables.TIME, "year"), tables.LATITUDE, tables.LONGITUDE, SST)
    if table is None:
        return None
    time_ms, sst_k = table.times_ms(tables.TIME, date_order), table.kelvin(*SST)
    if np.isfinite(sst_k).any() and np.isnan(time_ms).all():
        example = table.text(*tables.TIME, "year")[0]
        raise InputError(name, f"none of its times can be read, such as '{example}'; write them as 1982-04-03T12:00Z")
    return make_reports(
        name,
        time_ms,
        (table.numbers(*tables.LATITUDE), table.longitudes(*tables.LONGITUDE)),
        sst_k,
        (table.text(*PLATFORM_ID), platform_types(table.text("platform_type", "type"))),
        (table.numbers("quality", "quality_level") < Quality.LOW_QUALITY) * ReportFlag.PRODUCER
        | table.has_no_hours(time_ms) * ReportFlag.NO_HOUR,
    )


def common_columns(reports: Reports) -> dict[str, Array]:
    return {
        "time": tables.iso_times(reports.time_ms),
        "lat": reports.lat_deg.round(4),
        "lon": reports.lon_deg.round(4),
        "sst": (reports.sst_k - ZERO_CELSIUS_K).round(3),
        "platform_id": reports.platform_id,
        "platform_type": reports.platform_type,
        "quality": np.where(reports.flags == 0, Quality.BEST_QUALITY, Quality.BAD_DATA),
    }


def flag_names(flags: Array) -> Array:
    distinct, place = np.unique(flags, return_inverse=True)
    return np.array([" ".join(str(f.name).lower() for f in ReportFlag(int(value))) for value in distinct], str)[place]
