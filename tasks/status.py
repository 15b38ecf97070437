"""The state of an archive's days, from their manifests alone."""

import datetime

from config.errors import DamagedDayError
from sst_io.archive import Archive
from sst_io.events import read_log
from sst_io.lock import holders
from sst_io.manifest import Manifest, Record
from sst_io.times import days_from
from tasks.events import recorded_schedule


class Status(Record):
    """`stale`, `degraded` and `damaged` give each day's reasons."""

    recipe: str
    first: datetime.date | None
    last: datetime.date | None
    last_observed: datetime.date | None
    simulated: bool
    log_version: str
    done: int
    missing: list[datetime.date]
    stale: dict[datetime.date, str]
    degraded: dict[datetime.date, list[str]]
    damaged: dict[datetime.date, str]
    writing: list[str]


def shortcomings(manifest: Manifest) -> list[str]:
    """Being the first day, or a rebuilt one, is none."""
    reasons = [note for note in manifest.notes if not note.startswith(("no earlier day", "rebuilt"))]
    lost = [entry for entry in manifest.rejected if not entry.reason.startswith("other files hold")]
    reasons += [f"files left out: {len(lost)}"] * bool(lost)
    impaired = sum(bool(entry.notes) for entry in manifest.inputs)
    return reasons + [f"input files with notes: {impaired}"] * bool(impaired)


def status_of(archive: Archive, first: datetime.date | None = None, last: datetime.date | None = None) -> Status:
    recipe, log = archive.existing_recipe(), read_log(archive)
    done, stale, degraded, damaged = [], {}, {}, {}
    last_observed, simulated = None, False
    before: tuple[datetime.date, str | None] | None = None
    # From the very start, since staleness comes down the chain.
    for day, version in archive.days(last=last or datetime.date.max):
        try:
            manifest = archive.manifest(day, version)
        except DamagedDayError as error:
            damaged[day], before = str(error), (day, None)
            continue
        link = manifest.previous and (manifest.previous.date, manifest.previous.fingerprint)
        if manifest.event_log_version != log.version and manifest.differences(
            recorded_schedule(archive, manifest, log)
        ):
            stale[day] = "the event log has changed its rules"
        elif link != before and not (before and before[0] in damaged):
            stale[day] = "it does not continue the current field of the day before"
        elif before and before[0] in stale:
            stale[day] = "it continues a stale field"
        if reasons := shortcomings(manifest):
            degraded[day] = reasons
        done.append(day)
        before, simulated = (day, manifest.fingerprint), simulated or manifest.simulated
        last_observed = day if manifest.field_points_updated else last_observed
    present = {*done, *damaged}
    first, last = first or min(present, default=None), last or max(present, default=None)
    wanted = days_from(first, last) if first and last else []
    return Status(
        recipe=recipe,
        first=first,
        last=last,
        last_observed=last_observed,
        simulated=simulated,
        log_version=log.version,
        done=len(set(done) & set(wanted)),
        missing=[day for day in wanted if day not in present],
        stale={day: stale[day] for day in wanted if day in stale},
        degraded={day: degraded[day] for day in wanted if day in degraded},
        damaged={day: damaged[day] for day in wanted if day in damaged},
        writing=holders(archive.store),
    )
