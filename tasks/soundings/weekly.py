"""A week's collocations and fit, kept in the archive."""

from dataclasses import dataclass, field
from datetime import date, timedelta

from config.errors import ArchiveError
from config.settings import Settings
from sst_algorithms.arrays import MS_PER_DAY
from sst_algorithms.swath import take
from sst_io.sounding_weeks import FITS, TABLES, add_version, current_keys
from sst_io.soundings import Fit, collocations_csv
from sst_io.store import open_store
from sst_io.times import midnight_ms
from tasks.plan import check_archive, open_archive
from tasks.refit import week_start
from tasks.soundings.collocate import collocate_days
from tasks.soundings.fit import TooFewError, fit_table, read_tables
from tasks.soundings.inputs import Inputs, Remarks

OPEN_WEEKS = 2  # these are collocated again, since radiosondes and orbits come late


@dataclass
class Week:
    remarks: Remarks = field(default_factory=Remarks)
    written: list[str] = field(default_factory=list)
    fit: Fit | None = None


def archived_fit(archive: str, day: date) -> str:
    """The address of the latest fit that was made for a day's week or an earlier one."""
    store = open_store(archive)
    if not (fits := {monday: key for monday, key in current_keys(store, FITS).items() if monday <= day}):
        raise ArchiveError(f"{archive}: it has no soundings fit from {day} or before; give --coefficients FILE")
    return store.url(fits[max(fits)])


def update_week(monday: date, settings: Settings) -> Week:
    """Collocate the weeks before a Monday that still need it, and fit on them all."""
    check_archive(settings)
    store, week = open_archive(settings).store, Week()
    mondays = [monday - timedelta(weeks=n) for n in range(settings.soundings.history_weeks, 0, -1)]
    tables = current_keys(store, TABLES)
    due = [each for each in mondays if each not in tables or each in mondays[-OPEN_WEEKS:]]
    inputs = Inputs(due[0], monday - timedelta(days=1), settings, week.remarks, keep=True)
    table, lost = collocate_days([day for day in inputs.days if week_start(day) in due], inputs)
    passed_over = "".join(f"; {count:,} passes lost: {reason}" for reason, count in lost.most_common())
    week.remarks.note(f"{len(table.time_ms):,} collocations made{passed_over}")
    for each in due:
        own = take(table, (table.time_ms - midnight_ms(each)) // (7 * MS_PER_DAY) == 0)
        # Orbits that have left a rolling source must not take their collocations with them.
        if len(own.time_ms) < (store.read(tables[each]).count(b"\n") - 1 if each in tables else 0):
            week.remarks.note(f"the week of {each} now gives fewer collocations, so the archived ones stay")
        elif len(own.time_ms):
            week.written += add_version(store, TABLES, each, collocations_csv(own))
    if not (urls := [store.url(key) for each, key in current_keys(store, TABLES).items() if each in mondays]):
        week.remarks.note(f"No fit is made: there is no collocation from {mondays[0]} on.")
        return week
    try:
        week.fit = fit_table(read_tables(urls, settings, week.remarks), settings)
        week.written += add_version(store, FITS, monday, week.fit.model_dump_json(indent=1).encode())
    except TooFewError as error:
        week.remarks.note(f"No fit is made: {error}.")
    return week
