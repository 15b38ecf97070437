"""One day: Level 1 and in situ reports in; L2P, L3C, the field and matchups out."""

import logging
from collections.abc import Callable
from datetime import date
from typing import Any, TypeVar

from config.errors import ArchiveError, DamagedDayError
from flows import weekly
from flows.ahead import Prepared, lost_inputs, prepare
from flows.orbits import match, screen_and_retrieve
from flows.run import Run
from sst_io.manifest import Manifest, Rejection
from tasks.analyse import analyse_day
from tasks.archive import archive_cells, archive_field, archive_orbit, commit_day
from tasks.match import is_matched, summarise_buoys
from tasks.outcome import DayResult
from tasks.plan import Plan, claim_version, plan_day
from tasks.refit import refit_is_due
from tasks.screen import Orbit

R = TypeVar("R")
log = logging.getLogger("sstflow")


def _archive(run: Run, orbits: list[Orbit], rejected: list[Rejection], plan: Plan, folder: str) -> Manifest:
    day, plan = plan.date, run.patiently(claim_version, plan, run.settings)
    shared = plan, run.settings, run.scratch.url(folder)
    analysis: Any = run.submit(f"analyse {day}", analyse_day, orbits, *shared)
    writes = [run.submit(f"write L2P of {orbit.input.key}", archive_orbit, orbit, *shared) for orbit in orbits]
    swaths = run.results([analysis, *writes], f"{day} analysing and writing L2P")[1:]
    inputs = [swath.input for swath in swaths]
    grids: list[Any] = [
        run.submit(f"write L3C of {name}", archive_cells, [e for e in inputs if e.satellite == name], *shared)
        for name in sorted({entry.satellite for entry in inputs})
    ]
    *gridded, field = run.results([*grids, run.submit(f"write L4 of {day}", archive_field, inputs, *shared)])
    run.patiently(run.lock.check)
    outputs = [output for own in gridded for output in own]
    return run.do(f"commit {day}", commit_day, swaths, outputs, field, rejected, plan, run.settings, here=True)


def _make(run: Run, prepared: Prepared, *, in_subflow: bool, thorough: bool) -> DayResult:
    day, reports, settings = prepared.day, prepared.reports, run.settings
    plan = run.patiently(plan_day, day, prepared.found, settings, thorough=thorough)
    rejected = prepared.found.rejected + plan.schedule.withheld + prepared.unread
    manifest = plan.current if plan.up_to_date else None

    def work() -> Manifest:
        orbits, failed = screen_and_retrieve(run, prepared, plan)
        rejected.extend(failed)
        made = manifest or _archive(run, orbits, rejected, plan, prepared.folder)
        if reports:
            match(run, orbits, made, reports, plan, prepared.folder)
        return made

    if manifest is None or (reports and not run.patiently(is_matched, manifest, reports, settings)):
        if plan.previous:
            run.patiently(run.archive.read_field, plan.previous)  # if it is lost, mend it before the work
        manifest = run.as_flow("day", f"day {day}", work) if in_subflow else work()
    run.clear_scratch(prepared.folder)
    return DayResult(
        manifest=manifest,
        unchanged=plan.up_to_date,
        rejected=rejected,
        files_passed_over=prepared.found.files_passed_over,
        buoys=run.patiently(summarise_buoys, reports, settings) if reports else None,
    )


def mending(run: Run, day: date, work: Callable[[], R]) -> tuple[R, list[date]]:
    """Do work that needs the days before `day`, first rebuilding any of them that it finds damaged."""
    damaged: list[DamagedDayError] = []
    rebuilt: list[date] = []
    while True:
        try:
            if not damaged:
                return work(), rebuilt
            prepared = prepare(run, damaged[-1].day)
            if lost_inputs(run, prepared.found, prepared.day):
                remedy = "restore the file, or put the orbits back"
                raise ArchiveError(f"{damaged[-1]}. The orbits of {prepared.day} have left the source; {remedy}")
            _make(run, prepared, in_subflow=True, thorough=False)
            rebuilt.append(damaged.pop().day)
        except DamagedDayError as error:
            if error.day >= (damaged[-1].day if damaged else day) or error.day in rebuilt:
                raise
            log.warning("%s; rebuilding %s", error, error.day)
            damaged.append(error)
            run.stopping.clear()


def advance(run: Run, prepared: Prepared, *, in_subflow: bool = True, thorough: bool = False) -> DayResult:
    """Bring a day up to date, refitting first if its week has turned."""
    day = prepared.day
    due = run.patiently(refit_is_due, day, run.settings)
    refits, rebuilt = mending(run, day, lambda: weekly.refit(run, day)) if due else ([], [])
    result, more = mending(run, day, lambda: _make(run, prepared, in_subflow=in_subflow, thorough=thorough))
    return result.model_copy(update={"refits": refits, "rebuilt_days": rebuilt + more})
