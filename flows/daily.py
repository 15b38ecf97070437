"""One day: Level 1 and in situ reports in; L2P, L3C, the field and matchups out."""

import datetime
import tempfile
from collections.abc import Iterator

from prefect import flow
from prefect.task_runners import ThreadPoolTaskRunner

from config.settings import Settings
from flows import steps
from flows.weekly import weekly
from sst_io.manifest import Manifest, Record, Rejection
from tasks import prefect_tasks as step
from tasks.match import BuoySummary, is_matched
from tasks.plan import Plan, check_archive, open_archive
from tasks.refit import Refit, refit_is_due
from tasks.screen import Orbit


class DayResult(Record):
    """`rejected` is of this run: the manifest of an unchanged day has that of the run that made it."""

    manifest: Manifest
    unchanged: bool
    rejected: list[Rejection]
    files_passed_over: int
    stale_days: list[datetime.date]
    buoys: BuoySummary | None
    refits: list[Refit]


def _make(orbits: list[Orbit], rejected: list[Rejection], plan: Plan, settings: Settings, scratch: str) -> Manifest:
    day = plan.date
    plan = step.claim_version(plan, settings)
    steps.results([step.analyse_day.submit(orbits, plan, settings, scratch)], f"{day} analysing")
    futures = [step.archive_orbit.submit(orbit, plan, settings, scratch) for orbit in orbits]
    swaths = steps.results(futures, f"{day} writing L2P")
    inputs = [swath.input for swath in swaths]
    gridded = []
    for satellite in sorted({entry.satellite for entry in inputs}):
        gridded += step.archive_cells([e for e in inputs if e.satellite == satellite], plan, settings, scratch)
    field = step.archive_field(inputs, plan, settings, scratch)
    return step.commit_day(swaths, gridded, field, rejected, plan, settings)


def _bounded(settings: Settings) -> ThreadPoolTaskRunner:
    return ThreadPoolTaskRunner(max_workers=settings.worker_count())


@flow(name="sstflow-daily", flow_run_name="daily {day}", persist_result=False)
def daily(day: datetime.date, settings: Settings) -> DayResult:
    check_archive(settings)
    refits = weekly.with_options(task_runner=_bounded(settings))(day, settings) if refit_is_due(day, settings) else []
    found = step.survey(day, settings)
    plan = step.plan_day(day, found, settings)
    manifest, rejected = plan.current if plan.up_to_date else None, found.rejected + plan.schedule.withheld
    with tempfile.TemporaryDirectory(prefix="sstflow-") as scratch:
        reports = None
        if settings.makes_matchups:
            (reports,), unread = step.gather_reports([day], settings, scratch)
            rejected += unread
        if manifest is None or (reports and not is_matched(manifest, reports, settings)):
            orbits, failed = steps.screen_and_retrieve(found, plan, settings, scratch)
            rejected += failed
            manifest = manifest or _make(orbits, rejected, plan, settings, scratch)
            if reports:
                steps.match(orbits, manifest, reports, plan, settings, scratch)
    return DayResult(
        manifest=manifest,
        unchanged=plan.up_to_date,
        rejected=rejected,
        files_passed_over=found.files_passed_over,
        stale_days=open_archive(settings).stale_after(manifest),
        buoys=step.summarise_buoys(reports, settings) if reports else None,
        refits=refits,
    )


def run_day(day: datetime.date, settings: Settings) -> DayResult:
    """Run the daily flow with a bounded number of threads."""
    return daily.with_options(task_runner=_bounded(settings))(day, settings)


def run_range(first: datetime.date, last: datetime.date, settings: Settings) -> Iterator[DayResult]:
    """Each day in turn, both ends included. It is the daily flow, so the values are those of days run one by one."""
    return (run_day(first + datetime.timedelta(days=n), settings) for n in range((last - first).days + 1))
