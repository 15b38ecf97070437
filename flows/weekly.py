"""The week's coefficients, from the matchups of the days before it."""

import logging
from datetime import date

from flows.ahead import Prepared, check_reports, find_files
from flows.orbits import match, screen_and_retrieve
from flows.run import Run
from tasks.match import DayReports, is_matched
from tasks.plan import plan_day
from tasks.refit import Refit, late_days, refit_week, week_start

log = logging.getLogger("sstflow")
FOLDER = "refit"  # in scratch


def _pick_up(run: Run, reports: DayReports) -> None:
    """Match a day again if its reports have changed. Its products stay as they are."""
    day, manifest = reports.date, run.patiently(run.archive.current, reports.date)
    if manifest is None or run.patiently(is_matched, manifest, reports, run.settings):
        return
    prepared = Prepared(day, f"{FOLDER}/late", find_files(run, day), reports, [])
    if prepared.found.lacks(manifest):
        log.warning("%s: its reports have changed, but its orbits have left the source; its matchups stay", day)
        return
    plan = run.patiently(plan_day, day, prepared.found, run.settings)
    match(run, screen_and_retrieve(run, prepared, plan)[0], manifest, reports, plan, prepared.folder)
    run.clear_scratch(prepared.folder)


def refit(run: Run, day: date) -> list[Refit]:
    """For the week that holds a day."""
    monday = week_start(day)

    def body() -> list[Refit]:
        if days := run.patiently(late_days, monday, run.settings):
            for reports in check_reports(run, days, FOLDER)[0]:
                # Reports that have left a rolling feed are not late ones: the matchups that were made stay.
                if reports.reports or not run.settings.insitu:
                    _pick_up(run, reports)
            run.clear_scratch(FOLDER)
        run.patiently(run.lock.check)
        return run.do(f"refit for {monday}", refit_week, monday, run.settings, here=True)

    return run.as_flow("refit", f"coefficients for the week of {monday}", body)
