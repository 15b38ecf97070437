"""The week's coefficients, from the matchups of the days before it."""

import datetime
import logging
import tempfile

from prefect import flow

from config.settings import Settings
from flows import steps
from tasks import prefect_tasks as step
from tasks.match import DayReports, is_matched
from tasks.plan import open_archive
from tasks.refit import Refit, late_days, week_start

log = logging.getLogger("sstflow")


def _pick_up(reports: DayReports, settings: Settings) -> None:
    """Match a day again if its reports have changed. Its products stay as they are."""
    manifest = open_archive(settings).current(reports.date)
    if manifest is None or is_matched(manifest, reports, settings):
        return
    found = step.survey(reports.date, settings)
    if not {entry.sha256 for entry in manifest.inputs} <= {entry.sha256 for entry in found.inputs}:
        log.warning(
            "%s: its reports have changed, but its orbits have left the source; its matchups stay", reports.date
        )
        return
    with tempfile.TemporaryDirectory(prefix="sstflow-") as scratch:
        plan = step.plan_day(reports.date, found, settings)
        orbits, _ = steps.screen_and_retrieve(found, plan, settings, scratch)
        steps.match(orbits, manifest, reports, plan, settings, scratch)


@flow(name="sstflow-weekly-coefficients", flow_run_name="coefficients for the week of {day}", persist_result=False)
def weekly(day: datetime.date, settings: Settings) -> list[Refit]:
    monday = week_start(day)
    if days := late_days(monday, settings):
        with tempfile.TemporaryDirectory(prefix="sstflow-") as scratch:
            for reports in step.gather_reports(days, settings, scratch)[0]:
                # Reports that have left a rolling feed are not late ones: the matchups that were made stay.
                if reports.reports or not settings.insitu:
                    _pick_up(reports, settings)
    return step.refit_week(monday, settings)
