"""Read the in situ source and check its reports."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import date, timedelta
from functools import lru_cache

import numpy as np

from config.errors import InputError
from config.settings import DateOrder, Settings
from config.text import decode
from sst_algorithms.arrays import MS_PER_DAY, MS_PER_HOUR
from sst_algorithms.reports import Reports, check_reports, in_order
from sst_algorithms.swath import joined, take
from sst_io.catalogue import ALWAYS, Period
from sst_io.grids import read_climatology
from sst_io.insitu.common import no_reports
from sst_io.insitu.ndbc import Station, read_stations
from sst_io.insitu.recognise import read_reports
from sst_io.land import land_mask
from sst_io.manifest import Rejection
from sst_io.packing import content_of, head_of
from sst_io.store import Store, list_source, open_store, read_file, read_whole, valid_text
from sst_io.times import midnight_ms, moment

HEAD_BYTES, LARGE_BYTES = 1 << 16, 1 << 22
ANYWHERE = Station("any", 0, 0, files="*")  # for a file that is read only for its times


def _stations(name: str, data: bytes) -> list[Station] | None:
    return read_stations(name, decode(content_of(name, data)))


def _is_station_table(store: Store, key: str) -> bool:
    with suppress(InputError):  # it is told of when it is read for reports
        return bool(_stations(key, head_of(key, store.read(key, HEAD_BYTES), HEAD_BYTES)))
    return False


def insitu_period(store: Store, key: str, date_order: DateOrder | None) -> Period:
    """A station table is wanted on every day."""
    if _is_station_table(store, key):
        return ALWAYS
    time_ms = read_reports(valid_text(store.url(key)), read_whole(store, key), [ANYWHERE], date_order).time_ms
    time_ms = time_ms[np.isfinite(time_ms)]
    return (float(time_ms.min()), float(time_ms.max())) if len(time_ms) else ALWAYS[::-1]


@lru_cache(maxsize=2)
def _read_large(name: str, data: bytes, stations: tuple[Station, ...], date_order: DateOrder | None) -> Reports:
    """A month's file serves thirty days in a row."""
    return read_reports(name, data, stations, date_order)


def read_source(urls: Sequence[str], settings: Settings) -> tuple[Reports, list[Rejection]]:
    """All the reports in files, folders or prefixes."""
    return read_files([list_source(url) for url in urls], settings, ALWAYS)


def read_files(
    places: Sequence[tuple[str, list[str]]], settings: Settings, span_ms: Period
) -> tuple[Reports, list[Rejection]]:
    """The reports of a span, unchecked, from keys in stores. A station table among them is used too."""
    stations: list[Station] = []
    if settings.stations and not (stations := _stations(settings.stations, read_file(settings.stations)) or []):
        raise InputError(settings.stations, "not a station table: it needs columns id, lat and lon")
    files, parts, rejected = [], [no_reports()], []
    for store_url, keys in places:
        store = open_store(store_url)
        for key in keys:
            if _is_station_table(store, key):
                stations += _stations(key, read_whole(store, key)) or []
            else:
                files.append((store, key))
    for store, key in files:
        try:
            read = _read_large if len(data := read_whole(store, key)) > LARGE_BYTES else read_reports
            reports = read(valid_text(store.url(key)), data, tuple(stations), settings.date_order)
            parts.append(take(reports, (reports.time_ms >= span_ms[0]) & (reports.time_ms < span_ms[1])))
        except InputError as error:
            rejected.append(Rejection(key=valid_text(store.url(key)), reason=error.reason))
    return in_order(joined(parts)), rejected


def checked(reports: Reports, settings: Settings) -> Reports:
    climatology, normal_k = read_climatology(settings.climatology), np.full(len(reports.time_ms), np.nan)
    days = np.where(np.isfinite(reports.lat_deg), reports.time_ms // MS_PER_DAY, np.nan)
    for day in np.unique(days[np.isfinite(days)]):
        own = days == day
        normal_k[own] = climatology.on(moment(day * MS_PER_DAY).date()).sample(
            reports.lat_deg[own], reports.lon_deg[own]
        )
    return check_reports(reports, normal_k, land_mask(), settings.quality_control)


def span_for(first: date, last: date, settings: Settings) -> tuple[float, float]:
    """All that the days are checked and matched with. Nothing later: a day must not depend on what came after it."""
    start = first - timedelta(days=settings.quality_control.history_days)
    return midnight_ms(start), midnight_ms(last) + MS_PER_DAY + settings.matchups.hours * MS_PER_HOUR
