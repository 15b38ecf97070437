"""The flows that `sstflow serve` offers. Their parameters are the forms in the Prefect UI.

No parameter is a place. Source, archive and all other settings come from the process that serves them.
"""

import logging
import os
import re
from datetime import UTC, date, datetime, timedelta
from typing import Annotated

from prefect import flow, runtime
from pydantic import Field

from config.errors import SettingsError
from config.settings import Settings
from flows import rerun as reruns
from flows import soundings
from flows import weekly as refits
from flows.artifacts import publish_preview, publish_summary
from flows.day import mending
from flows.monthly import monthly
from flows.production import produce
from flows.reprocess import run_days
from flows.run import open_run
from sst_io.times import days_from
from tasks.outcome import RangeResult
from tasks.preview import preview
from tasks.refit import week_start

SETTINGS_VARIABLE = "SERVED_SSTFLOW_SETTINGS"
FIRST_POSSIBLE_DAY = date(1978, 10, 13)  # the launch of TIROS-N
# Typed, since the UI's calendar turns one month at a time, and in the browser's time zone.
Day = Annotated[str, Field(pattern=r"^\d{4}-\d\d-\d\d$")]
MonthOrEmpty = Annotated[str, Field(pattern=r"^(\d{4}-\d\d)?$")]
DayOrEmpty = Annotated[str, Field(pattern=r"^(\d{4}-\d\d-\d\d)?$")]


def _settings() -> Settings:
    if SETTINGS_VARIABLE not in os.environ:
        raise SettingsError("this flow runs only under sstflow serve")
    logging.getLogger("sstflow").setLevel(logging.INFO)
    return Settings.model_validate_json(os.environ[SETTINGS_VARIABLE])


def _checked(first_day: object, last_day: object = None) -> tuple[date, date]:
    try:
        first, last = (date.fromisoformat(str(day).strip()) for day in (first_day, last_day or first_day))
    except ValueError as error:
        raise SettingsError(f"days are written YYYY-MM-DD: {error}") from None
    if not FIRST_POSSIBLE_DAY <= first <= last <= datetime.now(UTC).date():
        raise SettingsError(f"{first} to {last}: the days must be in order, from {FIRST_POSSIBLE_DAY} to today")
    return first, last


def _scheduled_day() -> date:
    """Not today: a run that starts late, even after midnight, is still that of its own day."""
    # A plain date: Prefect gives pendulum's, whose arithmetic differs.
    return date.fromordinal(runtime.flow_run.scheduled_start_time.astimezone(UTC).toordinal())


def _day_due() -> object:
    return runtime.flow_run.parameters.get("day") or _scheduled_day() - timedelta(days=_settings().service.lag_days)


def _week_due() -> object:
    return runtime.flow_run.parameters.get("day") or _scheduled_day()


def _month_due() -> object:
    return runtime.flow_run.parameters.get("month") or f"{_scheduled_day().replace(day=1) - timedelta(days=1):%Y-%m}"


def _days_named() -> str:
    first, last = (runtime.flow_run.parameters.get(key) for key in ("first_day", "last_day"))
    return f"{first} to {last}" if last and last != first else str(first)


@flow(name="sstflow-daily", flow_run_name=lambda: f"daily {_day_due()}", persist_result=False)
def daily(day: DayOrEmpty = "") -> None:
    """Make a day, after any that were missed and any recent ones whose orbits came late.

    Args:
        day: The UTC day, as YYYY-MM-DD. Left empty, it follows from the run's scheduled time.
    """
    produce(_checked(_day_due())[0], _settings())


@flow(name="sstflow-weekly-coefficients", flow_run_name=lambda: f"coefficients {_week_due()}", persist_result=False)
def weekly_coefficients(day: DayOrEmpty = "") -> None:
    """Refit the coefficients for a week, from the matchups before its Monday.

    Args:
        day: Any day of the week, as YYYY-MM-DD. Left empty, it is that of the run's scheduled time.
    """
    settings, monday = _settings(), week_start(_checked(_week_due())[0])
    title, outcome = f"coefficients {monday}", RangeResult()
    with open_run(title, monday, monday, settings) as run:
        if not settings.refits:
            outcome.notes.append("No refit is made: it needs in situ reports, the modern recipe and no fixed set.")
        else:
            verdicts = mending(run, monday, lambda: refits.refit(run, monday))[0]
            outcome.notes += [f"{each.satellite}: {line}" for each in verdicts for line in each.summary.split(" | ")]
            outcome.notes += ["The week before has no orbit in the archive."] * (not verdicts)
        publish_summary(run, title, outcome)


@flow(name="sstflow-weekly-soundings", flow_run_name=lambda: f"soundings {_week_due()}", persist_result=False)
def weekly_soundings(day: DayOrEmpty = "") -> None:
    """Collocate MSU and HIRS with the radiosondes before a week's Monday, and fit the soundings' equations.

    Args:
        day: Any day of the week, as YYYY-MM-DD. Left empty, it is that of the run's scheduled time.
    """
    soundings.weekly(week_start(_checked(_week_due())[0]), _settings())


@flow(name="sstflow-monthly-validation", flow_run_name=lambda: f"validation {_month_due()}", persist_result=False)
def monthly_validation(month: MonthOrEmpty = "") -> None:
    """Compare a month with the in situ reports and the configured data sets, and archive its report and mean field.

    Args:
        month: As YYYY-MM. Left empty, it is the month before the run's scheduled time.
    """
    monthly(_checked(f"{_month_due()}-01")[0], _settings())


@flow(name="sstflow-reprocess", flow_run_name=lambda: f"reprocess {_days_named()}", persist_result=False)
def reprocess(first_day: Day, last_day: Day, dry_run: bool = False) -> None:
    """Bring a range of days up to date. Unchanged days are skipped, so the same run again resumes it.

    Args:
        first_day: The first UTC day, as YYYY-MM-DD.
        last_day: The last one, which is included.
        dry_run: Only say which days would run, and why.
    """
    settings, (first, last) = _settings(), _checked(first_day, last_day)
    title = f"reprocess {first} to {last}"
    if dry_run:
        publish_preview(title, preview(first, last, settings))
        return
    with open_run(title, first, last, settings) as run:
        publish_summary(run, title, run_days(run, days_from(first, last)))


@flow(name="sstflow-rerun", flow_run_name=lambda: f"rerun {_days_named()}", persist_result=False)
def rerun(
    first_day: Day,
    reason: str,
    last_day: DayOrEmpty = "",
    exclude_orbits: str = "",
    coefficients: str = "",
    satellite: str = "",
    carry_forward: bool = True,
    operator: str = "",
    undo: str = "",
) -> None:
    """Run days again with a change. It is recorded in the event log, and the earlier versions stay.

    Args:
        first_day: The first UTC day, as YYYY-MM-DD.
        reason: Why. It goes into the event log.
        last_day: The last day, included. Left empty, only the first is run.
        exclude_orbits: Names of Level 1 files to leave out, with commas between. A unique part of a name will do.
        coefficients: The name of a packaged or fitted set to use on these days.
        satellite: The one satellite that the set is for. Left empty: a fitted set's own, or else all.
        carry_forward: Also make all later days again, since each continues the field of the one before.
        operator: Your name, for the log.
        undo: The id of an earlier rerun, whose changes this one withdraws.
    """
    request = reruns.Request(
        *_checked(first_day, last_day),
        reason=reason,
        author=operator.strip() or "an operator",
        origin=str(runtime.flow_run.id),
        exclude_orbits=tuple(re.split(r"[,\n]", exclude_orbits)),
        coefficients=coefficients.strip() or None,
        satellite=satellite.strip() or None,
        carry_forward=carry_forward,
        undo=undo.strip() or None,
    )
    reruns.rerun(request, _settings())
