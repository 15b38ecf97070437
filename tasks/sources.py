"""A run's view of its two sources: Level 1 files and in situ reports."""

from datetime import date, timedelta
from functools import partial

from config.settings import Settings, required
from sst_io.catalogue import Catalogue, Listing
from sst_io.store import open_store
from tasks.fetch import level1_period, period_for
from tasks.insitu import insitu_period, span_for


def insitu_catalogue(first: date, last: date, settings: Settings, *, keep: bool) -> Catalogue | None:
    if not settings.insitu:
        return None
    archive, order = open_store(settings.archive) if settings.archive else None, settings.date_order
    date_file, period = partial(insitu_period, date_order=order), span_for(first, last, settings)
    return Catalogue(settings.insitu, f"in situ {order}", date_file, period, archive, keep=keep)


class Sources:
    """Each is listed once for the run's days. With `keep`, what is learnt of new files is cached in the archive."""

    def __init__(self, first: date, last: date, settings: Settings, *, keep: bool) -> None:
        archive = open_store(settings.archive) if settings.archive else None
        # A refit looks back for late reports.
        first -= timedelta(days=(first.weekday() + settings.matchups.late_days) * settings.refits)
        self.settings = settings
        self.level1 = Catalogue(
            required(settings, "source"), "level 1", level1_period, period_for(first, last), archive, keep=keep
        )
        self.insitu = insitu_catalogue(first, last, settings, keep=keep)

    def orbits(self, day: date) -> Listing:
        return self.level1.near(*period_for(day, day))

    def reports(self, days: list[date]) -> Listing | None:
        return self.insitu.near(*span_for(min(days), max(days), self.settings)) if self.insitu else None
