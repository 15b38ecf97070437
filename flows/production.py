"""The scheduled run: its own day, the days that were missed, and recent days whose orbits came late."""

from datetime import date, timedelta

from prefect.events import emit_event

from config.errors import ArchiveError, StoreError
from config.settings import Settings
from flows.ahead import find_files, lost_inputs
from flows.artifacts import publish_summary
from flows.reprocess import run_days
from flows.run import Run, open_run, patiently
from sst_io.archive import Archive
from sst_io.times import days_from
from tasks.outcome import RangeResult
from tasks.plan import open_archive

FIELD_MADE, FIELD_STALE = "sstflow.field.made", "sstflow.field.stale"
FIELD_RESOURCE = "sstflow.field"


def first_day_due(archive: Archive, day: date, settings: Settings) -> date:
    """Never before the archive's first day, and so a new archive starts with the day itself."""
    service = settings.service
    if (latest := archive.day_before(day)) is None:
        return day
    if (day - latest).days > service.catch_up_days:
        remedy = "reprocess the gap, or raise service.catch_up_days"
        raise ArchiveError(f"{archive.store.url()}: its last day before {day} is {latest}; {remedy}")
    recent = max(day - timedelta(days=service.late_days), next(archive.days())[0])
    return min(latest + timedelta(days=1), recent)


def _days_unobserved(archive: Archive, day: date, most: int) -> int:
    for count in range(most):
        if (manifest := archive.current(day - timedelta(days=count))) is None or manifest.field_points_updated:
            return count
    return most


def _announce(run: Run, day: date, outcome: RangeResult) -> None:
    """Events for Prefect's automations."""
    resource, limit = {"prefect.resource.id": FIELD_RESOURCE}, run.settings.service.stale_after_days
    emit_event(FIELD_MADE, resource, payload={"date": str(day)})
    if run.patiently(_days_unobserved, run.archive, day, limit) == limit:
        message = f"The field of {day} is stale: it has had no observation for {limit} days or more."
        outcome.notes.append(message)
        emit_event(FIELD_STALE, resource, payload={"date": str(day), "message": message})


def produce(day: date, settings: Settings) -> RangeResult:
    """Inside a flow."""
    title = f"daily {day}"
    first = patiently(settings, lambda: first_day_due(open_archive(settings), day, settings))
    with open_run(title, first, day, settings) as run:
        if not run.patiently(run.sources.orbits, day).total and run.patiently(run.sources.level1.recalled):
            raise StoreError(f"{settings.source}: it had files and now has none; is it mounted?")
        days = days_from(first, day)
        rolled_off = [other for other in days if lost_inputs(run, find_files(run, other), other)]
        outcome = run_days(run, [other for other in days if other not in rolled_off])
        outcome.notes += [f"{other} stays as it is: some of its orbits have left the source." for other in rolled_off]
        _announce(run, day, outcome)
        return publish_summary(run, title, outcome)
