"""Apply the event log to Level 1 files: which of their lines are used, and under which rules."""

from collections.abc import Sequence
from datetime import UTC, date, datetime, time
from typing import Any

import numpy as np

from config.coefficients import CoefficientSet
from config.event_log import EventLog
from config.rules import Dated, Rules, dated, rules_at, shaping
from config.settings import Settings
from sst_algorithms.sounder import SPOT_REACH_MS
from sst_algorithms.spans import line_times, spans_of
from sst_io.level1.lines import count_note
from sst_io.manifest import Input, Record, Rejection, fingerprint_of
from sst_io.times import moment


class Piece(Record):
    """The lines of one file that share their rules. A file is one piece unless the log changes while it runs."""

    input: Input
    rules: Rules
    sounders: list[Input]

    @property
    def scratch_key(self) -> str:
        return f"{self.input.sha256}-{self.input.spans_ms[0][0]}"

    @property
    def screening_key(self) -> str:
        """All that screening depends on. The coefficients are not among it, so it can run ahead of a refit."""
        return self.model_dump_json(
            exclude={"rules": {"coefficients", "pinned", "regional", "season_weights", "events"}}
        )


class Schedule(Record):
    pieces: list[Piece]
    withheld: list[Rejection]
    field: Dated  # the settings at the day's end, for its analysis
    events: tuple[str, ...]
    log_version: str

    def deciding(self) -> dict[str, Any]:
        """By value, not by the events' ids: an event that changes nothing here leaves the fingerprint alone."""
        rules = [piece.rules.deciding() for piece in self.pieces]
        pieces = [
            {
                **piece.input.model_dump(mode="json", include={"sha256", "spans_ms"}),
                "rules": fingerprint_of(own),
                "sounders": [sounder.sha256 for sounder in piece.sounders],
            }
            for piece, own in zip(self.pieces, rules, strict=True)
        ]
        return {
            "inputs": pieces,
            "rules": {fingerprint_of(own): own for own in rules},
            "field": self.field.deciding_field(),
        }


def _sounders_of(entry: Input, offered: Sequence[Input]) -> list[Input]:
    first_ms, last_ms = entry.spans_ms[0][0] - SPOT_REACH_MS, entry.spans_ms[-1][1] + SPOT_REACH_MS
    own = {other.sha256: other for other in offered if other.is_sounder and other.satellite == entry.satellite}
    return [o for _, o in sorted(own.items()) if o.spans_ms[0][0] <= last_ms and o.spans_ms[-1][1] >= first_ms]


def split_file(
    entry: Input, offered: Sequence[Input], log: EventLog, settings: Settings, chosen: CoefficientSet | None
) -> tuple[list[Piece], list[Rules]]:
    """A file's pieces, and the rules that withheld any of its lines."""
    time_ms = line_times(entry.spans_ms, entry.line_ms)
    turns_ms = [turn.timestamp() * 1000 for turn in log.turning_points(settings.recipe)]
    groups: dict[str, tuple[Rules, list[int]]] = {}
    for times in np.split(time_ms, np.flatnonzero(np.diff(np.searchsorted(turns_ms, time_ms, "right"))) + 1):
        rules = rules_at(log, entry.satellite, moment(times[0]), settings, chosen)
        groups.setdefault(rules.withheld or fingerprint_of(rules.deciding()), (rules, []))[1].extend(times.tolist())
    withheld = [(rules, lines) for rules, lines in groups.values() if rules.withheld]
    notes = [note for rules, lines in withheld for note in count_note(len(lines), f"withheld: {rules.withheld}")]
    stoppages = tuple(event for rules, _ in withheld for event in rules.events)
    pieces = []
    for rules, lines in groups.values():
        if not rules.withheld:
            own = entry.model_copy(
                update={"lines": len(lines), "spans_ms": spans_of(np.array(lines), entry.line_ms), "notes": notes}
            )
            named = rules.model_copy(update={"events": tuple(dict.fromkeys(rules.events + stoppages))})
            pieces.append(
                Piece(input=own, rules=named, sounders=_sounders_of(own, offered) if rules.uses_sounder else [])
            )
    return pieces, [rules for rules, _ in withheld]


def schedule_day(
    day: date, offered: Sequence[Input], log: EventLog, settings: Settings, chosen: CoefficientSet | None
) -> Schedule:
    pieces, withheld, events, excluded = [], [], [event.id for event in log.reruns(day)], log.excluded(day)
    allowed = [entry for entry in offered if entry.sha256 not in excluded]
    for entry in offered:
        if rerun := excluded.get(entry.sha256):
            withheld.append(Rejection(key=entry.key, reason=f"excluded in the event log ({rerun.id})"))
        elif not entry.is_sounder:
            own, refusals = split_file(entry, allowed, log, settings, chosen)
            pieces += own
            events += [event for rules in (*(piece.rules for piece in own), *refusals) for event in rules.events]
            if not own:
                withheld.append(Rejection(key=entry.key, reason="; ".join(str(rules.withheld) for rules in refusals)))
    fold = log.fold(settings.recipe, None, datetime.combine(day, time.max, UTC))
    field = dated(fold, settings)
    events += shaping(fold, field.deciding_field())
    in_order = tuple(event.id for event in log.events if event.id in events)
    return Schedule(pieces=pieces, withheld=withheld, field=field, events=in_order, log_version=log.version)
