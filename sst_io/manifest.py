"""The record of one version of one day. These models are the archive's format: see docs/archive.md."""

import datetime
import json
from collections import Counter
from collections.abc import Iterable
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict

from sst_algorithms.spans import Span
from sst_io.store import sha256

FORMAT_VERSION = 1


class Record(BaseModel):
    model_config = ConfigDict(frozen=True)


class Input(Record):
    """A Level 1 file and the lines of it that belong to the day."""

    key: str
    sha256: str
    satellite: str
    is_sounder: bool = False
    simulated: bool
    lines: int
    spans_ms: list[Span]
    line_ms: float = 500
    notes: list[str] = []


class Rejection(Record):
    key: str
    reason: str


class Output(Record):
    level: Literal["L2P", "L3C", "L4"]
    key: str
    sha256: str
    size_bytes: int


class Previous(Record):
    """The day whose field this one continues."""

    date: datetime.date
    version: int
    fingerprint: str


def _added(tables: Iterable[dict[Any, int]]) -> dict[Any, int]:
    total: Counter[Any] = Counter()
    for table in tables:
        total.update(table)
    return dict(total)


class Counts(Record):
    pixels_by_quality: dict[int, int]
    by_region: dict[str, dict[str, int]]  # tested, accepted, and the failures of each test

    @property
    def rejected_by_test(self) -> dict[str, int]:
        total = _added(self.by_region.values())
        return {name: count for name, count in total.items() if name not in ("tested", "accepted")}

    @property
    def retrievals(self) -> int:
        return sum(count for level, count in self.pixels_by_quality.items() if level >= 2)


class Manifest(Record):
    format_version: int = FORMAT_VERSION
    date: datetime.date
    version: int
    fingerprint: str
    decided_by: dict[str, Any]
    previous: Previous | None
    created: datetime.datetime
    software_version: str
    simulated: bool
    event_log_version: str
    events: tuple[str, ...]
    offered: list[Input]  # before the event log had its say
    inputs: list[Input]
    sounders: list[Input]
    rejected: list[Rejection]
    outputs: list[Output]
    counts: Counts
    field_points: int
    field_points_updated: int
    notes: list[str]

    @property
    def field(self) -> Output:
        return next(output for output in self.outputs if output.level == "L4")

    def differences(self, decided_by: dict[str, Any]) -> list[str]:
        """The keys in which the day as it would be made now differs from this version."""
        own = self.decided_by
        return [
            key for key, new in decided_by.items() if fingerprint_of({key: new}) != fingerprint_of({key: own.get(key)})
        ]


def fingerprint_of(decided_by: dict[str, Any]) -> str:
    return sha256(json.dumps(decided_by, sort_keys=True, separators=(",", ":")).encode())


def file_version(version: int) -> str:
    """GDS's NN.N for a day's first, second, ... version: 01.0, 01.1, ..."""
    return f"{(version + 9) / 10:04.1f}"


def total_counts(parts: list[Counts]) -> Counts:
    regions = dict.fromkeys(name for part in parts for name in part.by_region)
    return Counts(
        pixels_by_quality=_added(part.pixels_by_quality for part in parts),
        by_region={name: _added(part.by_region.get(name, {}) for part in parts) for name in regions},
    )
