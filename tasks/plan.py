"""Decide whether a day needs work, from the fingerprint of all that would decide its values."""

import datetime
from typing import Any

from config.coefficients import load_coefficients
from config.satellites import constants_checksum
from config.settings import Settings, required
from sst_algorithms import ALGORITHM_VERSION
from sst_io.archive import Archive
from sst_io.events import read_log
from sst_io.grids import read_climatology
from sst_io.manifest import Input, Manifest, Previous, Record, fingerprint_of
from sst_io.store import list_source
from tasks.fetch import Survey
from tasks.schedule import Schedule, schedule_day


class Plan(Record):
    """A day's place in the chain. Later steps take history from here, so it cannot shift under a run."""

    date: datetime.date
    decided_by: dict[str, Any]
    fingerprint: str
    previous: Manifest | None
    offered: list[Input]
    schedule: Schedule
    climatology: str
    simulated: bool
    current: Manifest | None
    up_to_date: bool
    version: int = 0  # set once claimed

    @property
    def days_since_previous(self) -> int:
        return (self.date - self.previous.date).days if self.previous else 1

    @property
    def link(self) -> Previous | None:
        before = self.previous
        return Previous(date=before.date, version=before.version, fingerprint=before.fingerprint) if before else None


def open_archive(settings: Settings) -> Archive:
    return Archive(required(settings, "archive"))


def check_archive(settings: Settings) -> None:
    open_archive(settings).adopt(settings.recipe, settings.deciding()["grid"])


def check_inputs(settings: Settings) -> None:
    """Look for mistakes that would stop any day."""
    source, _ = required(settings, "source"), required(settings, "archive")
    if settings.coefficients:
        load_coefficients(settings.coefficients)
    read_climatology(settings.climatology)
    for url in filter(None, (source, settings.insitu, settings.stations)):
        list_source(url)
    check_archive(settings)


def plan_day(day: datetime.date, survey: Survey, settings: Settings) -> Plan:
    archive, climatology = open_archive(settings), read_climatology(settings.climatology)
    previous, current = archive.before(day), archive.current(day)
    chosen = load_coefficients(settings.coefficients) if settings.coefficients else None
    schedule = schedule_day(day, survey.inputs, read_log(archive), settings, chosen)
    used = [entry for piece in schedule.pieces for entry in (piece.input, *piece.sounders)]
    decided_by = {
        "date": day.isoformat(),
        "algorithm_version": ALGORITHM_VERSION,
        "settings": settings.deciding(),
        "coefficients": chosen and chosen.model_dump(mode="json"),
        **schedule.deciding(),
        "climatology": climatology.checksum,
        "satellite_constants": constants_checksum(),
        "previous": previous.fingerprint if previous else None,
    }
    fingerprint = fingerprint_of(decided_by)
    up_to_date = current is not None and current.fingerprint == fingerprint and archive.is_whole(current)
    if previous and not up_to_date:
        archive.read_field(previous)  # if it is lost, stop before the work, not after
    return Plan(
        date=day,
        decided_by=decided_by,
        fingerprint=fingerprint,
        previous=previous,
        offered=survey.inputs,
        schedule=schedule,
        climatology=climatology.name,
        # Once simulated data are in a field, they are in all that follow.
        simulated=any(entry.simulated for entry in used) or bool(previous and previous.simulated),
        current=current,
        up_to_date=up_to_date,
    )


def claim_version(plan: Plan, settings: Settings) -> Plan:
    version = open_archive(settings).claim(plan.date, plan.fingerprint, plan.current.version if plan.current else 0)
    return plan.model_copy(update={"version": version})
