"""The weekly refit: from the archive's matchups to an event in its log."""

import json
from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta

import numpy as np

from config.coefficients import CHANNELS, CoefficientSet, Fit
from config.event_log import EventLog
from config.events import Event
from config.rules import rules_at
from config.satellites import satellites
from config.settings import Settings
from sst_algorithms.flags import Algorithm
from sst_algorithms.matchups import Matchups
from sst_algorithms.refit import WEEK_DAYS, RefitLimits, Verdict, refit, truth_of
from sst_algorithms.swath import joined, take
from sst_io import matchups as stored
from sst_io.archive import Archive
from sst_io.events import append_event, read_log
from sst_io.manifest import FORMAT_VERSION, Record, fingerprint_of
from sst_io.times import midnight_ms
from tasks.plan import open_archive

AUTHOR = "sstflow weekly refit"


class Refit(Record):
    satellite: str
    event: str
    adopted: bool
    summary: str


def week_start(day: date) -> date:
    """Weeks turn on Mondays, whichever day a run starts on."""
    return day - timedelta(days=day.weekday())


def _days_before(monday: date, count: int) -> list[date]:
    return [monday - timedelta(days=n) for n in range(count, 0, -1)]


def weeks_events(log: EventLog, monday: date, satellite: str | None = None) -> list[Event]:
    own = [event for event in log.own if event.author == AUTHOR and event.effective.date() == monday]
    return [event for event in own if satellite in (None, event.satellite)]


def refit_is_due(day: date, settings: Settings) -> bool:
    """On a week's first day in the archive. Its later days keep that verdict, unless there is none yet."""
    if not settings.refits:
        return False
    archive, monday = open_archive(settings), week_start(day)
    if not any(archive.version(earlier) for earlier in _days_before(monday, WEEK_DAYS)):
        return False
    first = not any(archive.version(earlier) for earlier in _days_before(day, day.weekday()))
    return first or not weeks_events(read_log(archive), monday)


def late_days(monday: date, settings: Settings) -> list[date]:
    return [day for day in _days_before(monday, settings.matchups.late_days) if open_archive(settings).version(day)]


def matchups_between(archive: Archive, first: date, last: date, satellite: str | None) -> Matchups:
    keys = (stored.current_key(archive, first + timedelta(days=n)) for n in range((last - first).days + 1))
    table = joined([stored.no_matchups(), *(stored.load_matchups(archive, key) for key in keys if key)])
    return take(table, table.satellite == satellite) if satellite else table


def trailing_window(archive: Archive, last: date, satellite: str | None, limits: RefitLimits) -> tuple[Matchups, date]:
    """The matchups up to a day, and the window's first day. It widens until both day and night have enough."""
    first = last - timedelta(days=limits.window_days - 1)
    table = matchups_between(archive, first, last, satellite)
    while (last - first).days + WEEK_DAYS < limits.widest_window_days:
        night = table.night[np.isfinite(truth_of(table, limits.truth))]
        if min((night == 0).sum(), (night == 1).sum()) >= limits.wanted_matchups:
            break
        first -= timedelta(days=WEEK_DAYS)
        table = joined([matchups_between(archive, first, first + timedelta(days=WEEK_DAYS - 1), satellite), table])
    return table, first


def kinds_for(channels: set[int]) -> list[Algorithm]:
    """The equations that an instrument uses. With channel 5 it never needs the single channel."""
    kinds = [kind for kind, needed in CHANNELS.items() if needed <= channels]
    return [kind for kind in kinds if kind != Algorithm.SINGLE_CHANNEL or 5 not in channels]


def explain(verdicts: dict[Algorithm, Verdict]) -> dict[str, str]:
    def one(verdict: Verdict) -> str:
        text = f"{'replaced' if verdict.adopted else 'kept'}: {verdict.reason}"
        if verdict.candidate and (new := verdict.candidate.statistics) and (old := verdict.in_use):
            was, now = (f"{each.bias_k:+.2f} +- {each.sd_k:.2f} K" for each in (old, new))
            text += f" ({new.held_out} held out; old {was}, new {now})"
        return text

    return {kind.name.lower(): one(verdict) for kind, verdict in verdicts.items()}


def _new_set(old: CoefficientSet, verdicts: dict[Algorithm, Verdict], fit: Fit, monday: date) -> CoefficientSet:
    adopted = {
        kind.name.lower(): replace(verdict.candidate, fitted_for=fit.satellite, source=f"refit of {monday}")
        for kind, verdict in verdicts.items()
        if verdict.adopted and verdict.candidate
    }
    new = old.model_copy(update={**adopted, "fit": fit})
    checksum = fingerprint_of(new.model_dump(mode="json", exclude={"name"}))[:6]
    return new.model_copy(update={"name": f"{fit.satellite}-{monday}-{checksum}".lower()})


def _verdict(
    satellite: str, monday: date, log: EventLog, archive: Archive, settings: Settings
) -> tuple[str, CoefficientSet | None]:
    """`log` is without this week's own verdicts."""
    rules = rules_at(log, satellite, datetime.combine(monday, time(), UTC), settings, None)
    old, limits, last = rules.coefficients, settings.refit, monday - timedelta(days=1)
    assert old is not None
    if rules.pinned:
        return f"{old.name} stays: it is pinned", None
    table, first = trailing_window(archive, last, satellite, limits)
    new_since_ms = midnight_ms(monday - timedelta(days=WEEK_DAYS))
    kinds = kinds_for(set(satellites()[satellite].thermal_channels))
    verdicts = {kind: refit(kind, table, old.equations.get(kind), limits, new_since_ms) for kind in kinds}
    reasons = explain(verdicts)
    account = " | ".join(f"{name} {reason}" for name, reason in reasons.items())
    if not any(verdict.adopted for verdict in verdicts.values()):
        return f"{old.name} stays | {account}", None
    fit = Fit(
        satellite=satellite,
        first_day=first,
        last_day=last,
        form=limits.form,
        truth=limits.truth,
        matchups=len(table.t4_k),
        replaces=old.name,
        verdicts=reasons,
    )
    new = _new_set(old, verdicts, fit, monday)
    return f"{new.name} replaces {old.name} | {account}", new


def refit_week(monday: date, settings: Settings) -> list[Refit]:
    """A verdict for each satellite of the week before. The same verdict again adds nothing; another supersedes it."""
    archive, results = open_archive(settings), []
    manifests = filter(None, (archive.current(day) for day in _days_before(monday, WEEK_DAYS)))
    for satellite in sorted({entry.satellite for manifest in manifests for entry in manifest.inputs}):
        log = read_log(archive)
        earlier = weeks_events(log, monday, satellite)
        if earlier and (word := log.successors.get(earlier[-1].id)):
            results.append(Refit(satellite=satellite, event=word.id, adopted=False, summary=f"overruled: {word.title}"))
            continue
        # A rerun's set is for its own days: it neither pins the week nor is the set to beat.
        standing = EventLog(tuple(e for e in log.own if e not in earlier and e.kind != "rerun"))
        title, new = _verdict(satellite, monday, standing, archive, settings)
        if new:
            document = {"format_version": FORMAT_VERSION, "set": new.document()}
            archive.store.create(f"coefficients/{new.name}.json", json.dumps(document, indent=1).encode())
        event = earlier[-1] if earlier else None
        if event is None or event.title != title:
            fields = {
                "id": f"refit-{monday}-{satellite.lower()}" + f"-{len(earlier) + 1}" * bool(earlier),
                "effective": monday,
                "kind": "coefficients" if new or (event and event.changes) else "note",
                "satellite": satellite,
                "title": title,
                "source": "the archive's matchups",
                "author": AUTHOR,
                "supersedes": event.id if event else None,
                "changes": {"coefficients": new.document()} if new else {},
            }
            event = append_event(archive, fields, "refit", settings, unless_there=True)[0]
        results.append(Refit(satellite=satellite, event=event.id, adopted=new is not None, summary=title))
    return results
