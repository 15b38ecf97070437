"""Decide whether a day needs work, from the fingerprint of all that would decide its values."""

import datetime
from typing import Any

from config.coefficients import CoefficientSet, load_coefficients
from config.errors import DamagedDayError
from config.satellites import constants_checksum
from config.settings import Settings, required
from sst_algorithms import ALGORITHM_VERSION
from sst_io.archive import Archive
from sst_io.events import read_log
from sst_io.grids import read_climatology
from sst_io.manifest import Input, Manifest, Previous, Record, fingerprint_of
from sst_io.store import locate_source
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
    notes: list[str]  # on how this version came about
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
        locate_source(url)
    open_archive(settings).check(settings.recipe, settings.deciding()["grid"])


def _current(archive: Archive, day: datetime.date) -> tuple[Manifest | None, list[str]]:
    try:
        return archive.current(day), []
    except DamagedDayError:
        return None, ["rebuilt: the manifest of the version before is damaged"]


def _chosen(settings: Settings) -> CoefficientSet | None:
    return load_coefficients(settings.coefficients) if settings.coefficients else None


def schedule_of(day: datetime.date, survey: Survey, settings: Settings) -> Schedule:
    return schedule_day(day, survey.inputs, read_log(open_archive(settings)), settings, _chosen(settings))


def deciding(day: datetime.date, schedule: Schedule, settings: Settings) -> dict[str, Any]:
    """All but the previous field."""
    chosen = _chosen(settings)
    return {
        "date": day.isoformat(),
        "algorithm_version": ALGORITHM_VERSION,
        "settings": settings.deciding(),
        "coefficients": chosen and chosen.model_dump(mode="json"),
        **schedule.deciding(),
        "climatology": read_climatology(settings.climatology).checksum,
        "satellite_constants": constants_checksum(),
    }


def needs_work(day: datetime.date, survey: Survey, settings: Settings) -> bool:
    """Whatever becomes of the days before it."""
    current = open_archive(settings).current(day)
    return current is None or bool(current.differences(deciding(day, schedule_of(day, survey, settings), settings)))


def plan_day(day: datetime.date, survey: Survey, settings: Settings, *, thorough: bool = False) -> Plan:
    """With `thorough`, a day is up to date only if every one of its files has its checksum."""
    archive, schedule = open_archive(settings), schedule_of(day, survey, settings)
    previous, (current, notes) = archive.before(day), _current(archive, day)
    used = [entry for piece in schedule.pieces for entry in (piece.input, *piece.sounders)]
    decided_by = deciding(day, schedule, settings) | {"previous": previous.fingerprint if previous else None}
    fingerprint = fingerprint_of(decided_by)
    whole = current is not None and archive.is_whole(current, thorough=thorough)
    if current and not whole:
        notes.append("rebuilt: a file of the version before is lost or damaged")
    if current and (gone := survey.lacks(current)):
        notes.append(f"of the files that the version before was made from, {len(gone)} are not offered now")
    return Plan(
        date=day,
        decided_by=decided_by,
        fingerprint=fingerprint,
        previous=previous,
        offered=survey.inputs,
        schedule=schedule,
        climatology=read_climatology(settings.climatology).name,
        # Once simulated data are in a field, they are in all that follow.
        simulated=any(entry.simulated for entry in used) or bool(previous and previous.simulated),
        current=current,
        up_to_date=whole and current is not None and current.fingerprint == fingerprint,
        notes=notes,
    )


def claim_version(plan: Plan, settings: Settings) -> Plan:
    archive = open_archive(settings)
    version = archive.claim(plan.date, plan.fingerprint, archive.version(plan.date))
    return plan.model_copy(update={"version": version})
