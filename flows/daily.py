"""One day: Level 1 in, L2P, L3C and the field out."""

import datetime
import tempfile
from collections.abc import Sequence
from typing import TypeVar

from prefect import flow
from prefect.futures import PrefectFuture, wait
from prefect.task_runners import ThreadPoolTaskRunner

from config.settings import Settings
from sst_io.manifest import Manifest, Record, Rejection
from tasks import prefect_tasks as step
from tasks.fetch import Survey
from tasks.plan import Plan, check_archive, open_archive
from tasks.progress import counted
from tasks.screen import Orbit

R = TypeVar("R")


class DayResult(Record):
    """`rejected` is of this run: the manifest of an unchanged day has that of the run that made it."""

    manifest: Manifest
    unchanged: bool
    rejected: list[Rejection]
    files_passed_over: int
    stale_days: list[datetime.date]


def _results(futures: Sequence[PrefectFuture[R]], stage: str) -> list[R]:
    """Every result is asked for, since Prefect lets a flow succeed over a failed task that nobody awaited."""
    try:
        return list(counted((future.result() for future in futures), stage, len(futures)))
    finally:
        wait(list(futures))  # no task may outlive its scratch folder


def _make(orbits: list[Orbit], rejected: list[Rejection], plan: Plan, settings: Settings, scratch: str) -> Manifest:
    day = plan.date
    plan = step.claim_version(plan, settings)
    # The chain: only these two need yesterday's field.
    _results([step.retrieve_orbit.submit(orbit, plan, settings, scratch) for orbit in orbits], f"{day} retrieving")
    _results([step.analyse_day.submit(orbits, plan, settings, scratch)], f"{day} analysing")

    swaths = _results(
        [step.archive_orbit.submit(orbit, plan, settings, scratch) for orbit in orbits], f"{day} writing L2P"
    )
    inputs = [swath.input for swath in swaths]
    gridded = []
    for satellite in sorted({entry.satellite for entry in inputs}):
        gridded += step.archive_cells([e for e in inputs if e.satellite == satellite], plan, settings, scratch)
    field = step.archive_field(inputs, plan, settings, scratch)
    return step.commit_day(swaths, gridded, field, rejected, plan, settings)


def _screen(found: Survey, plan: Plan, settings: Settings, scratch: str) -> list[Orbit | Rejection]:
    day, pieces = plan.date, plan.schedule.pieces
    futures = [step.screen_orbit.submit(found.store_url, piece, day, settings, scratch) for piece in pieces]
    return _results(futures, f"{day} calibrating and screening")


@flow(name="sstflow-daily", flow_run_name="daily {day}", persist_result=False)
def daily(day: datetime.date, settings: Settings) -> DayResult:
    check_archive(settings)
    found = step.survey(day, settings)
    plan = step.plan_day(day, found, settings)
    rejected = found.rejected + plan.schedule.withheld
    if plan.current and plan.up_to_date:
        manifest = plan.current
    else:
        with tempfile.TemporaryDirectory(prefix="sstflow-") as scratch:
            outcomes = _screen(found, plan, settings, scratch)
            rejected += [outcome for outcome in outcomes if isinstance(outcome, Rejection)]
            manifest = _make([o for o in outcomes if isinstance(o, Orbit)], rejected, plan, settings, scratch)
    return DayResult(
        manifest=manifest,
        unchanged=plan.up_to_date,
        rejected=rejected,
        files_passed_over=found.files_passed_over,
        stale_days=open_archive(settings).stale_after(manifest),
    )


def run_day(day: datetime.date, settings: Settings) -> DayResult:
    """Run the daily flow with a bounded number of threads."""
    runner: ThreadPoolTaskRunner = ThreadPoolTaskRunner(max_workers=settings.worker_count())
    return daily.with_options(task_runner=runner)(day, settings)
