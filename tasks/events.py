"""Questions put to the event log, and additions to it."""

from datetime import date, datetime
from typing import Any

from config.coefficients import CoefficientSet
from config.documents import validate
from config.errors import ArchiveError, SettingsError
from config.event_log import EventLog
from config.events import Event, leaves
from config.rules import dated, rules_at
from config.settings import Settings, default_settings
from sst_io.archive import Archive
from sst_io.manifest import Manifest, Record
from tasks.schedule import schedule_day


class Setting(Record):
    value: Any
    event: str


class State(Record):
    """What the log has in force at an instant. `not_replayed` is by event id."""

    time: datetime
    recipe: str
    log_version: str
    satellite: str | None
    withheld: str | None
    settings: dict[str, Setting]
    not_replayed: dict[str, str]


def _still_bears(event: Event, when: datetime, shaping: set[str]) -> bool:
    """A remark on lost hours ends with them; one on a change, when nothing of that change is left."""
    if event.until:
        return when < event.until
    return event.id in shaping or not event.changes


def state_at(log: EventLog, when: datetime, satellite: str | None, settings: Settings) -> State:
    """For a satellite; by default the latest of those that are operational."""
    operational = dated(log.fold(settings.recipe, None, when), settings).satellites
    satellite = satellite or (operational[-1] if operational else None)
    fold, paths = log.fold(settings.recipe, satellite, when), None
    rules = rules_at(log, satellite, when, settings, None) if satellite else None
    if rules and rules.operation:
        paths = {path for path, _ in leaves(rules.deciding())}
    shown = {
        path: setting
        for path, setting in sorted(fold.settings.items())
        if path[0] != "operation" or (paths is not None and path in paths)
    }
    shaping = {event.id for _, event in shown.values()}
    begun = [e for e in log.standing(settings.recipe) if e.effective <= when and e.satellite in (None, satellite)]
    return State(
        time=when,
        recipe=settings.recipe,
        log_version=log.version,
        satellite=satellite,
        withheld=rules.withheld if rules else None,
        settings={".".join(path): Setting(value=value, event=event.id) for path, (value, event) in shown.items()},
        not_replayed={e.id: e.not_replayed for e in begun if e.not_replayed and _still_bears(e, when, shaping)},
    )


def differences(before: State, after: State) -> dict[str, tuple[Setting | None, Setting | None]]:
    pairs = {
        key: (before.settings.get(key), after.settings.get(key)) for key in sorted({*before.settings, *after.settings})
    }
    return {key: (old, new) for key, (old, new) in pairs.items() if (old and old.value) != (new and new.value)}


def recorded_schedule(archive: Archive, manifest: Manifest, log: EventLog) -> dict[str, Any]:
    """What a log would decide for an archived day, with that day's own files and settings."""
    recorded = manifest.decided_by
    try:
        settings = default_settings(**recorded["settings"])
        chosen = recorded["coefficients"] and validate(CoefficientSet, recorded["coefficients"], "coefficients")
    except (KeyError, SettingsError) as error:
        raise ArchiveError(f"{archive.store.url()}: the manifest of {manifest.date} is damaged") from error
    return schedule_day(manifest.date, manifest.offered, log, settings, chosen).deciding()


def stale_days(archive: Archive, log: EventLog) -> tuple[list[date], list[date]]:
    """The days whose rules the log's last event changed, and the other days that continue the field of one of them."""
    event, before = log.own[-1], EventLog(log.own[:-1])
    involved = [event, *([log.find(event.supersedes)] if event.supersedes else [])]
    if not (starts := [each.effective.date() for each in involved if each.has_effect]):
        return [], []
    changed: list[date] = []
    following = []
    for manifest in archive.manifests(since=min(starts)):
        now, then = (recorded_schedule(archive, manifest, each) for each in (log, before))
        if now != then and manifest.differences(now):
            changed.append(manifest.date)
        elif changed:
            following.append(manifest.date)
    return changed, following
