"""Pair a day's clear pixels with its in situ reports, and say how they compare."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np

from config.settings import Settings
from sst_algorithms.arrays import MS_PER_DAY, MS_PER_HOUR, Array
from sst_algorithms.flags import PixelFlag, Quality, has_flag
from sst_algorithms.geometry import zenith_of
from sst_algorithms.matchups import Matchups, pair
from sst_algorithms.regression import centre_and_spread
from sst_algorithms.reports import BUOYS, Reports
from sst_algorithms.sounder import Soundings
from sst_algorithms.swath import Candidates, Retrieval, Screened, arrays_of, joined, take
from sst_algorithms.targets import Targets
from sst_io import matchups as stored
from sst_io.catalogue import Listing
from sst_io.grids import read_climatology
from sst_io.insitu.common import common_columns
from sst_io.manifest import Manifest, Record, Rejection, fingerprint_of
from sst_io.scratch import Scratch
from sst_io.store import open_store, sha256, valid_text
from sst_io.tables import csv_text
from sst_io.times import midnight_ms
from tasks.insitu import checked, read_files, span_for
from tasks.plan import Plan, open_archive
from tasks.retrieve import first_guess_of, load_retrieval
from tasks.screen import Orbit

# With a field as truth no report is needed, so an even sample of each orbit's pixels is stored too.
SAMPLED_PIXELS = 300
USUAL_OVER_DAYS = 7


class DayReports(Record):
    """The checked reports are in that scratch folder, under the day."""

    scratch_url: str
    date: date
    checksum: str
    reports: int
    flagged: int
    buoys: int
    usual_buoys: float


class BuoySummary(Record):
    """Retrievals of quality level 3 and up, minus unflagged buoys: the median, and a robust standard deviation."""

    reports: int
    flagged: int
    buoys: int
    matchups: int
    compared: int
    bias_k: float | None
    scatter_k: float | None
    table: str
    warnings: list[str]


def _buoys_on(reports: Reports, day: date) -> int:
    own = (reports.time_ms // MS_PER_DAY == midnight_ms(day) // MS_PER_DAY) & np.isin(reports.platform_type, BUOYS)
    return len(np.unique(reports.platform_id[own & (reports.flags == 0)]))


def gather_reports(
    days: list[date], listing: Listing | None, settings: Settings, scratch_url: str
) -> tuple[list[DayReports], list[Rejection]]:
    places, faulty = [], []
    if listing:
        places, store = (
            [(listing.store_url, [f.key for f in listing.files if not f.fault])],
            open_store(listing.store_url),
        )
        faulty = [Rejection(key=valid_text(store.url(f.key)), reason=f.fault) for f in listing.files if f.fault]
    everything, rejected = read_files(places, settings, span_for(min(days), max(days), settings))
    results = []
    for day in days:
        start_ms, end_ms = span_for(day, day, settings)
        reports = checked(take(everything, (everything.time_ms >= start_ms) & (everything.time_ms < end_ms)), settings)
        near = take(reports, reports.time_ms >= midnight_ms(day) - settings.matchups.hours * MS_PER_HOUR)
        Scratch(scratch_url).save(str(day), near)
        own = near.flags[near.time_ms // MS_PER_DAY == midnight_ms(day) // MS_PER_DAY]
        before = [_buoys_on(reports, day - timedelta(days=n + 1)) for n in range(settings.quality_control.history_days)]
        results.append(
            DayReports(
                scratch_url=scratch_url,
                date=day,
                checksum=sha256(csv_text(common_columns(near)).encode()),
                reports=len(own),
                flagged=np.count_nonzero(own),
                buoys=_buoys_on(reports, day),
                usual_buoys=np.median([count for count in before if count][:USUAL_OVER_DAYS] or [0]),
            )
        )
    return results, faulty + rejected


def _fingerprint(manifest: Manifest, reports: DayReports, settings: Settings) -> str:
    how = settings.model_dump(
        mode="json", include={"matchups": {"method", "hours", "distance_km", "array_range_k"}, "refit": {"truth"}}
    )
    return fingerprint_of({"day": manifest.fingerprint, "reports": reports.checksum, **how})


def is_matched(manifest: Manifest, reports: DayReports, settings: Settings) -> bool:
    return stored.is_current(open_archive(settings), manifest.date, _fingerprint(manifest, reports, settings))


def match_orbit(orbit: Orbit, day: DayReports, plan: Plan, settings: Settings, scratch_url: str) -> None:
    """Leaves the orbit's matchups in scratch."""
    scratch, key, limits = Scratch(scratch_url), orbit.scratch_key, settings.matchups
    swath, reports = scratch.load(key, Screened), Scratch(day.scratch_url).load(str(day.date), Reports)
    pixels = scratch.load(key, Targets if orbit.rules.operation else Candidates)
    usable = ~has_flag(pixels.flags, PixelFlag.ICE)
    if isinstance(pixels, Targets):
        usable, limits = pixels.failures == 0, replace(limits, method="nearest")
    rows, found, t4_k = pair(swath, pixels, usable, reports, limits)
    report = arrays_of(take(reports, rows))
    if settings.refit.truth != "insitu":
        sample = np.flatnonzero(usable)[:: max(usable.sum() // SAMPLED_PIXELS, 1)]
        found, t4_k = np.append(found, sample), np.append(t4_k, pixels.t4_k[sample])
        report = {
            name: np.append(v, np.full(len(sample), "" if v.dtype.kind == "U" else np.nan))
            for name, v in report.items()
        }
    own = take(pixels, found)
    retrieval: Retrieval = take(load_retrieval(scratch, orbit), found)
    sounded: dict[str, Array] = {name: np.full(len(found), np.nan) for name in Soundings.__dataclass_fields__}
    if orbit.sounders:
        sounded = arrays_of(take(scratch.load(key, Soundings), found))
    sounded["climatology_k"] = read_climatology(settings.climatology).on(plan.date).sample(own.lat_deg, own.lon_deg)
    guess = first_guess_of(plan, orbit.rules, settings).at(
        own.lat_deg, own.lon_deg, has_flag(own.flags, PixelFlag.LAKE)
    )
    matchups = Matchups(
        time_ms=own.time_ms,
        satellite=np.full(len(found), orbit.input.satellite),
        lat_deg=own.lat_deg,
        lon_deg=own.lon_deg,
        t3_k=t4_k + own.t3_minus_t4_k,
        t4_k=t4_k,
        t5_k=t4_k - own.t4_minus_t5_k,
        satellite_zenith_deg=zenith_of(own.slant),
        solar_zenith_deg=swath.solar_zenith_deg.take(own.index),
        night=own.night.astype(int),
        first_guess_k=guess.sst_k,
        retrieved_sst_k=retrieval.sst_k,
        quality_level=retrieval.quality,
        l2p_flags=retrieval.flags,
        **sounded,
        **{name if name.startswith("platform") else f"insitu_{name}": values for name, values in report.items()},
    )
    scratch.save(key, matchups)


def archive_matchups(
    orbits: list[Orbit], manifest: Manifest, reports: DayReports, settings: Settings, scratch_url: str
) -> None:
    parts = [Scratch(scratch_url).load(orbit.scratch_key, Matchups) for orbit in orbits] or [stored.no_matchups()]
    stored.store_matchups(
        open_archive(settings), manifest.date, _fingerprint(manifest, reports, settings), joined(parts)
    )


def comparable(m: Matchups) -> Array:
    sound = np.isin(m.platform_type, BUOYS) & (m.insitu_flags == 0) & (m.quality_level >= Quality.LOW_QUALITY)
    return sound & np.isfinite(m.retrieved_sst_k + m.insitu_sst_k)


def summarise_buoys(reports: DayReports, settings: Settings) -> BuoySummary:
    archive = open_archive(settings)
    key = stored.current_key(archive, reports.date)
    m = stored.load_matchups(archive, key) if key else stored.no_matchups()
    errors_k = (m.retrieved_sst_k - m.insitu_sst_k)[comparable(m)]
    bias_k, scatter_k = centre_and_spread(errors_k) if len(errors_k) else (None, None)
    warnings = []
    if reports.buoys < settings.matchups.least_buoy_share * reports.usual_buoys:
        warnings.append(f"the number of buoys has dropped to {reports.buoys}, from about {reports.usual_buoys:.0f}")
    elif not reports.reports and settings.insitu:
        warnings.append("there is no in situ report for this day")
    if settings.coefficients:
        warnings.append("no refit is made while the run names its own coefficients")
    return BuoySummary(
        **reports.model_dump(include={"reports", "flagged", "buoys"}),
        matchups=np.isfinite(m.insitu_sst_k).sum(),
        compared=len(errors_k),
        bias_k=bias_k,
        scatter_k=scatter_k,
        table=archive.store.url(key) if key else "",
        warnings=warnings,
    )
