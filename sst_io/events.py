"""An archive's own events: numbered files that are only ever added."""

import json
import re
from datetime import UTC, datetime
from typing import Any

from config.documents import validate
from config.errors import ArchiveError, SettingsError
from config.event_log import EventLog
from config.events import Event
from config.rules import check_addition
from config.settings import Settings
from sst_io.archive import Archive
from sst_io.manifest import FORMAT_VERSION

EVENT_KEY = re.compile(r"events/\d{6}\.json")
# A run asks for the log several times a day, and 40 years have thousands of refits.
_last_read: dict[str, dict[tuple[int, str | None], Event]] = {}


def _key(number: int) -> str:
    return f"events/{number:06d}.json"


def _read(archive: Archive, number: int) -> Event:
    try:
        return validate(Event, archive.read_json(_key(number)).get("event", {}), archive.store.url(_key(number)))
    except SettingsError as error:
        raise ArchiveError(f"{error} (a damaged event)") from None


def read_log(archive: Archive) -> EventLog:
    stamps = {entry.key: entry.stamp for entry in archive.store.entries("events") if EVENT_KEY.fullmatch(entry.key)}
    known = _last_read.get(archive.store.url(), {})
    # By number, not by the listing: so a lost file is an error, and not an event that silently stops applying.
    marks = [(number, stamps.get(_key(number))) for number in range(1, int(max(stamps, default=_key(0))[7:13]) + 1)]
    events = {mark: known.get(mark) or _read(archive, mark[0]) for mark in marks}
    _last_read.clear()
    _last_read[archive.store.url()] = events
    return EventLog(tuple(events.values()))


def append_event(
    archive: Archive, document: dict[str, Any], origin: str, settings: Settings, *, unless_there: bool = False
) -> tuple[Event, EventLog]:
    """Add an event at the next number. A writer that loses the race checks again, against the winner's event too.

    With `unless_there`, an event of the same id and title is taken to be this one, added by a twin run.
    """
    if "recorded" in document:
        raise SettingsError(f"{origin}: recorded: the archive sets it")
    log = read_log(archive)
    while True:
        # Never before the last, whatever this machine's clock says: then every past state of the log is a prefix.
        recorded = max([datetime.now(UTC), *(event.recorded for event in log.own[-1:] if event.recorded)])
        event = validate(Event, {**document, "recorded": recorded}, origin)
        if unless_there and (twins := [e for e in log.own if (e.id, e.title) == (event.id, event.title)]):
            return twins[0], log
        if event.author is None:
            raise SettingsError(f"{origin}: author: Field required")
        try:
            check_addition(log, event, settings)
        except SettingsError as error:
            raise SettingsError(f"{origin}: {error}") from None
        stored = json.dumps({"format_version": FORMAT_VERSION, "event": event.document()}, indent=1)
        if archive.store.create(_key(len(log.own) + 1), stored.encode()):
            return event, EventLog((*log.own, event))
        log = EventLog((*log.own, _read(archive, len(log.own) + 1)))
