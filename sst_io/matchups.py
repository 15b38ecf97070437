"""Matchup tables: the archive's, and users' own. docs/coefficients.md gives the columns."""

import gzip
import re
import zlib
from datetime import date

import numpy as np

from config.errors import ArchiveError, InputError
from config.settings import DateOrder
from config.text import decode
from sst_algorithms.arrays import ZERO_CELSIUS_K, Array, wrap_longitude
from sst_algorithms.matchups import Matchups
from sst_algorithms.swath import arrays_of, take
from sst_io import tables
from sst_io.archive import Archive
from sst_io.insitu import common
from sst_io.packing import content_of

KEY = re.compile(r"matchups/\d{4}/\d\d/\d\d/m(\d{4})-([0-9a-f]{16})\.csv\.gz")
SPELLINGS = {
    "lat_deg": tables.LATITUDE,
    "lon_deg": tables.LONGITUDE,
    "t3_k": ("t3", "t37", "t3_7", "bt3", "bt37", "ch3", "t3b"),
    "t4_k": ("t4", "t11", "bt4", "bt11", "ch4"),
    "t5_k": ("t5", "t12", "bt5", "bt12", "ch5"),
    "satellite_zenith_deg": ("satellite_zenith", "satellite_zenith_angle", "sat_zenith", "satzen", "zenith", "vza"),
    "solar_zenith_deg": ("solar_zenith", "solar_zenith_angle", "sun_zenith", "solzen"),
    "first_guess_k": ("first_guess", "guess", "field"),
    "insitu_sst_k": ("buoy_sst", "sst_insitu", "buoy", *common.SST),
}


def matchups_csv(matchups: Matchups) -> bytes:
    columns = {}
    for name, values in arrays_of(matchups).items():
        if name.endswith("time_ms"):
            columns[name.removesuffix("_ms")] = tables.iso_times(values)
        elif name == "insitu_sst_k":
            columns["insitu_sst_c"] = (values - ZERO_CELSIUS_K).round(3)
        else:
            columns[name] = values
    return tables.csv_text(columns).encode()


def read_matchups(name: str, data: bytes, date_order: DateOrder | None = None) -> Matchups:
    table = tables.read_table(name, decode(content_of(name, data)), ("t4_k", *SPELLINGS["t4_k"]))
    if table is None:
        raise InputError(name, "not a matchup table: it has no column t4")
    return matchups_in(table, date_order)[0]


def zeniths_deg(table: tables.Table) -> Array:
    names = SPELLINGS["satellite_zenith_deg"]
    if not table.has(*names):
        common.log.warning("%s: it has no satellite_zenith, so all rows are taken to be at nadir", table.name)
        return np.zeros(table.rows)
    angles_deg = table.numbers(*names)
    return np.where(np.abs(angles_deg) < 90, angles_deg, np.nan)


def matchups_in(table: tables.Table, date_order: DateOrder | None) -> tuple[Matchups, Array]:
    """The matchups, and which of the table's rows they are.

    A column that is absent is NaN. Without times the rows count as in order; without angles, as at nadir.
    """
    name, columns = table.name, {}
    for key in Matchups.__dataclass_fields__:
        names = (key, *SPELLINGS.get(key, ()))
        if key in ("satellite", "platform_id", "platform_type"):
            columns[key] = table.text(key)
        elif key == "satellite_zenith_deg":
            columns[key] = zeniths_deg(table)
        else:
            columns[key] = table.kelvin(*names) if key.endswith("_k") else table.numbers(*names)
    columns["lon_deg"] = wrap_longitude(table.longitudes(*tables.LONGITUDE))
    timed, sun_deg = table.has_times, columns["solar_zenith_deg"]
    columns["time_ms"] = table.times_ms(tables.TIME, date_order) if timed else np.arange(table.rows, dtype=float)
    columns["insitu_time_ms"] = (
        table.times_ms(["insitu_time"], date_order) if table.has("insitu_time") else columns["time_ms"]
    )
    columns["platform_type"] = common.platform_types(columns["platform_type"])
    columns["insitu_flags"] = np.nan_to_num(columns["insitu_flags"])
    said = np.char.lower(table.text("night", "day_night", "period"))
    by_sun = np.where(np.isnan(sun_deg), np.nan, sun_deg >= 90)
    columns["night"] = np.select(
        [
            np.isin(said, ("1", "1.0", "1,0", "true", "yes", "night", "n")),
            np.isin(said, ("0", "0.0", "0,0", "false", "no", "day", "d")),
        ],
        [1, 0],
        by_sun,
    )
    if not (rows := np.isfinite(columns["t4_k"] + columns["time_ms"])).all():  # such as a row of totals
        common.log.warning("%s: %d of its rows have no readable t4 or time and are left out", name, (~rows).sum())
    return take(Matchups(**columns), rows), rows


def no_matchups() -> Matchups:
    return read_matchups("", b"t4,satellite_zenith\n")


def current_key(archive: Archive, day: date) -> str | None:
    return max(filter(KEY.fullmatch, archive.store.list_keys(f"matchups/{day:%Y/%m/%d}")), default=None)


def is_current(archive: Archive, day: date, fingerprint: str) -> bool:
    return (current_key(archive, day) or "").endswith(f"-{fingerprint[:16]}.csv.gz")


def load_matchups(archive: Archive, key: str) -> Matchups:
    try:
        # Strictly: a stream that was cut short must not pass for a day with fewer matchups.
        return read_matchups(archive.store.url(key), gzip.decompress(archive.store.read(key)))
    except (InputError, OSError, EOFError, zlib.error) as error:
        raise ArchiveError(f"{archive.store.url(key)}: damaged ({error}); delete it and run that day again") from error


def store_matchups(archive: Archive, day: date, fingerprint: str, matchups: Matchups) -> str:
    last = KEY.fullmatch(current_key(archive, day) or "")
    key = f"matchups/{day:%Y/%m/%d}/m{int(last[1]) + 1 if last else 1:04d}-{fingerprint[:16]}.csv.gz"
    archive.store.create(key, gzip.compress(matchups_csv(matchups), mtime=0))
    return key
