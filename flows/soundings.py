"""The week's soundings fit. It only adds to soundings/, so it takes no lock."""

import logging
from datetime import date

from prefect.artifacts import create_markdown_artifact

from config.errors import SettingsError
from config.settings import Settings
from flows.run import patiently
from tasks.soundings.report import fit_heading, fit_tables
from tasks.soundings.weekly import update_week
from tasks.summary import markdown_table

log = logging.getLogger("sstflow")


def weekly(monday: date, settings: Settings) -> None:
    """Inside a flow."""
    if settings.soundings.radiosondes is None:
        raise SettingsError("the soundings are off: set soundings.radiosondes")
    week = patiently(settings, lambda: update_week(monday, settings))
    notes = week.remarks.notes + (week.fit.notes if week.fit else [])
    for url, reason in week.remarks.left_out.items():
        log.warning("left out %s: %s", url, reason)
    parts = [f"## Soundings for the week of {monday}"]
    if week.fit:
        parts += [fit_heading(week.fit), *(markdown_table(*table) for table in fit_tables(week.fit))]
    parts += [
        markdown_table("Written", ["file"], [[url] for url in week.written]),
        markdown_table("Notes", ["note"], [[note] for note in notes]),
        markdown_table("Left out", ["file", "reason"], week.remarks.left_out.items()),
    ]
    create_markdown_artifact("\n\n".join(parts), "sstflow-soundings", f"soundings {monday}")
