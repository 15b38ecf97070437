"""The event log: NOAA's record, then an archive's own events. The settings of an instant are their fold."""

import difflib
import hashlib
from dataclasses import dataclass
from datetime import date, datetime
from functools import cache, cached_property
from typing import Any

from config.documents import DATA_DIR, load_yaml, validate
from config.errors import SettingsError
from config.events import Event, KeyPath, leaves


@dataclass(frozen=True)
class Fold:
    """Each setting that events have changed, with its value and the event that set it last."""

    settings: dict[KeyPath, tuple[Any, Event]]

    def changes(self) -> dict[str, Any]:
        tree: dict[str, Any] = {}
        for (*sections, key), (value, _) in self.settings.items():
            branch = tree
            for section in sections:
                inner = branch.get(section)
                branch[section] = branch = dict(inner) if isinstance(inner, dict) else {}
            branch[key] = value
        return tree


@cache
def _packaged() -> tuple[tuple[Event, ...], str]:
    paths = sorted((DATA_DIR / "events").glob("*.yaml"))
    events = tuple(validate(Event, entry, f"{path} ({entry['id']})") for path in paths for entry in load_yaml(path))
    return events, hashlib.sha256(b"".join(path.read_bytes() for path in paths)).hexdigest()[:8]


@dataclass(frozen=True)
class EventLog:
    """`own` are an archive's events, in the order in which they were recorded."""

    own: tuple[Event, ...] = ()

    @property
    def version(self) -> str:
        return f"{_packaged()[1]}+{len(self.own)}"

    @cached_property
    def events(self) -> list[Event]:
        """By effective time. Of two at one time the one recorded later comes later, and so wins."""
        return sorted((*_packaged()[0], *self.own), key=lambda event: event.effective)

    @cached_property
    def successors(self) -> dict[str, Event]:
        return {event.supersedes: event for event in self.own if event.supersedes}

    def as_of(self, recorded: datetime) -> "EventLog":
        return EventLog(tuple(event for event in self.own if event.recorded and event.recorded <= recorded))

    def find(self, event_id: str, field: str = "event") -> Event:
        for event in self.events:
            if event.id == event_id:
                return event
        ids = [event.id for event in self.events]
        close = [other for other in ids if other.startswith(event_id)][:4] or difflib.get_close_matches(event_id, ids)
        raise SettingsError(f"{field}: there is no event {event_id}" + (f"; try {', '.join(close)}" if close else ""))

    def standing(self, recipe: str) -> list[Event]:
        """The events that a recipe obeys. NOAA's record is for the historical one alone."""
        return [e for e in self.events if e.id not in self.successors and (e.recorded or recipe == "historical")]

    def fold(self, recipe: str, satellite: str | None, when: datetime) -> Fold:
        settings: dict[KeyPath, tuple[Any, Event]] = {}
        for event in self.standing(recipe):
            if event.holds(satellite, when):
                for path, value in leaves(event.changes):
                    settings.pop(path, None)  # so that the order is that of the changes
                    settings[path] = value, event
        return Fold(settings)

    def withholding(self, recipe: str, satellite: str | None, when: datetime) -> list[Event]:
        return [event for event in self.standing(recipe) if event.withholds and event.holds(satellite, when)]

    def reruns(self, day: date) -> list[Event]:
        standing = (event for event in self.own if event.kind == "rerun" and event.id not in self.successors)
        return [event for event in standing if event.until and event.effective.date() <= day < event.until.date()]

    def excluded(self, day: date) -> dict[str, Event]:
        """The files that reruns leave out of a day, by checksum."""
        return {checksum: event for event in self.reruns(day) for checksum in event.excluded}

    def turning_points(self, recipe: str) -> list[datetime]:
        """Every instant at which something can change."""
        effective = [event for event in self.standing(recipe) if event.changes or event.withholds]
        return sorted({when for event in effective for when in (event.effective, event.until) if when})
