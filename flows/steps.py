"""Stretches of work that several flows share."""

from collections.abc import Sequence
from typing import TypeVar

from prefect.futures import PrefectFuture, wait

from config.settings import Settings
from sst_io.manifest import Manifest, Rejection
from tasks import prefect_tasks as step
from tasks.fetch import Survey
from tasks.match import DayReports
from tasks.plan import Plan
from tasks.progress import counted
from tasks.screen import Orbit

R = TypeVar("R")


def results(futures: Sequence[PrefectFuture[R]], stage: str) -> list[R]:
    """Every result is asked for, since Prefect lets a flow succeed over a failed task that nobody awaited."""
    try:
        return list(counted((future.result() for future in futures), stage, len(futures)))
    finally:
        wait(list(futures))  # no task may outlive its scratch folder


def screen_and_retrieve(
    found: Survey, plan: Plan, settings: Settings, scratch: str
) -> tuple[list[Orbit], list[Rejection]]:
    day, pieces = plan.date, plan.schedule.pieces
    futures = [step.screen_orbit.submit(found.store_url, piece, day, settings, scratch) for piece in pieces]
    outcomes = results(futures, f"{day} calibrating and screening")
    orbits = [outcome for outcome in outcomes if isinstance(outcome, Orbit)]
    # The chain starts here: this and the analysis need yesterday's field.
    results([step.retrieve_orbit.submit(orbit, plan, settings, scratch) for orbit in orbits], f"{day} retrieving")
    return orbits, [outcome for outcome in outcomes if isinstance(outcome, Rejection)]


def match(
    orbits: list[Orbit], manifest: Manifest, reports: DayReports, plan: Plan, settings: Settings, scratch: str
) -> None:
    results(
        [step.match_orbit.submit(orbit, reports, plan, settings, scratch) for orbit in orbits], f"{plan.date} matching"
    )
    step.archive_matchups(orbits, manifest, reports, settings, scratch)
