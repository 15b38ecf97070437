"""The record of one version of one day. These models are the archive's format: see docs/archive.md."""

import datetime
import json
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
    simulated: bool
    lines: int
    spans_ms: list[Span]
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


class Counts(Record):
    pixels_by_quality: dict[int, int]
    rejected_by_test: dict[str, int]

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
    inputs: list[Input]
    rejected: list[Rejection]
    outputs: list[Output]
    counts: Counts
    field_points: int
    field_points_updated: int
    notes: list[str]

    @property
    def field(self) -> Output:
        return next(output for output in self.outputs if output.level == "L4")


def fingerprint_of(decided_by: dict[str, Any]) -> str:
    return sha256(json.dumps(decided_by, sort_keys=True, separators=(",", ":")).encode())


def file_version(version: int) -> str:
    """GDS's NN.N for a day's first, second, ... version: 01.0, 01.1, ..."""
    return f"{(version + 9) / 10:04.1f}"


def total_counts(parts: list[Counts]) -> Counts:
    def added(tables: list[dict[Any, int]]) -> dict[Any, int]:
        return {key: sum(table[key] for table in tables) for key in (tables[0] if tables else ())}

    return Counts(
        pixels_by_quality=added([part.pixels_by_quality for part in parts]),
        rejected_by_test=added([part.rejected_by_test for part in parts]),
    )
