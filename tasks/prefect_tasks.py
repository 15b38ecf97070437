"""The steps as Prefect tasks. Only flows import this module."""

from collections.abc import Callable
from typing import ParamSpec, TypeVar

from prefect import Task
from prefect.cache_policies import NO_CACHE

from tasks import analyse, archive, fetch, match, plan, refit, retrieve, screen

P = ParamSpec("P")
R = TypeVar("R")


def _task(step: Callable[P, R], run_name: str) -> Task[P, R]:
    # The archive's fingerprints decide what is redone. Prefect's cache could only return something stale.
    return Task(step, task_run_name=run_name, cache_policy=NO_CACHE, persist_result=False)


survey = _task(fetch.survey, "find the files of {day}")
plan_day = _task(plan.plan_day, "plan {day}")
screen_orbit = _task(screen.screen_orbit, "calibrate and screen {piece.input.key}")
claim_version = _task(plan.claim_version, "claim a version of {plan.date}")
retrieve_orbit = _task(retrieve.retrieve_orbit, "retrieve {orbit.input.key}")
analyse_day = _task(analyse.analyse_day, "analyse {plan.date}")
archive_orbit = _task(archive.archive_orbit, "write L2P of {orbit.input.key}")
archive_cells = _task(archive.archive_cells, "write L3C of {plan.date}")
archive_field = _task(archive.archive_field, "write L4 of {plan.date}")
commit_day = _task(archive.commit_day, "commit {plan.date}")
gather_reports = _task(match.gather_reports, "read and check in situ reports")
match_orbit = _task(match.match_orbit, "match {orbit.input.key}")
archive_matchups = _task(match.archive_matchups, "write matchups of {manifest.date}")
summarise_buoys = _task(match.summarise_buoys, "compare {reports.date} with buoys")
refit_week = _task(refit.refit_week, "refit for {monday}")
