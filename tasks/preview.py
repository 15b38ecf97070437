"""Which days of a range would run, and why. Nothing is written to the archive."""

import datetime
from collections.abc import Iterator

from config.errors import DamagedDayError
from config.settings import Settings
from sst_io.events import read_log
from sst_io.manifest import Manifest, Record
from sst_io.owners import temporary_folder
from sst_io.times import days_from
from tasks.fetch import survey
from tasks.match import gather_reports, is_matched
from tasks.plan import deciding, open_archive, schedule_of
from tasks.refit import week_start, weeks_events
from tasks.sources import Sources

CHANGES = {
    "algorithm_version": "the algorithm's version has changed",
    "settings": "the settings have changed",
    "coefficients": "the coefficients have changed",
    "inputs": "its files, or the lines used of them, have changed",
    "rules": "the rules or coefficients in force have changed",
    "field": "the settings of the analysis have changed",
    "climatology": "the climatology has changed",
    "satellite_constants": "the satellites' constants have changed",
}


class Preview(Record):
    date: datetime.date
    would_run: bool
    reasons: list[str]


def _own_changes(manifest: Manifest, sources: Sources, settings: Settings) -> list[str]:
    day = manifest.date
    found = survey(day, sources.orbits(day), settings, set(read_log(open_archive(settings)).excluded(day)), keep=False)
    decided_by = deciding(day, schedule_of(day, found, settings), settings)
    keys = manifest.differences(decided_by)
    checksums = [{piece["sha256"] for piece in each["inputs"]} for each in (manifest.decided_by, decided_by)]
    if "inputs" in keys and "rules" in keys:  # each of the two holds something of the other
        keys.remove("rules" if checksums[0] != checksums[1] else "inputs")
    if "settings" in keys or "coefficients" in keys:
        keys = [key for key in keys if key not in ("rules", "field")]
    reasons = [CHANGES[key] for key in keys]
    return reasons + [f"{len(gone)} of its files are not offered now" for gone in [found.lacks(manifest)] if gone]


def _matchups_are_current(manifest: Manifest, sources: Sources, settings: Settings) -> bool:
    with temporary_folder() as scratch:
        (reports,), _ = gather_reports([manifest.date], sources.reports([manifest.date]), settings, scratch)
    return is_matched(manifest, reports, settings)


def preview(first: datetime.date, last: datetime.date, settings: Settings) -> Iterator[Preview]:
    archive, sources = open_archive(settings), Sources(first, last, settings, keep=False)
    chain_changes, rematched_in = False, None
    for day in days_from(first, last):
        try:
            manifest = archive.current(day)
            reasons = _own_changes(manifest, sources, settings) if manifest else ["it is not in the archive"]
            if manifest and not chain_changes:
                before = archive.before(day)
                if manifest.decided_by["previous"] != (before and before.fingerprint):
                    reasons.append("it does not continue the current field of the day before")
        except DamagedDayError as error:
            manifest, reasons = None, [f"the manifest of {error.day} is damaged"]
        reasons += ["the day before will change"] * (chain_changes and manifest is not None)
        chain_changes = bool(reasons)
        if manifest and not archive.is_whole(manifest):
            reasons.append("one of its files is lost or damaged")
        if manifest and settings.refits and not reasons and rematched_in and rematched_in < week_start(day):
            reasons.append("only if the new matchups change the refit")
        elif manifest and settings.refits and day.weekday() == 0 and manifest.previous and manifest.inputs:
            reasons += ["its week has had no refit"] * (not weeks_events(read_log(archive), day))
        if (
            manifest
            and not reasons
            and settings.makes_matchups
            and not _matchups_are_current(manifest, sources, settings)
        ):
            reasons, rematched_in = ["matchups only: its reports have changed"], rematched_in or week_start(day)
        yield Preview(date=day, would_run=bool(reasons), reasons=reasons or ["unchanged"])
