"""What a run did."""

import datetime
from collections import deque
from dataclasses import dataclass, field

from pydantic import Field

from sst_io.manifest import Manifest, Record, Rejection
from tasks.match import BuoySummary
from tasks.refit import Refit

RECENT_DAYS = 31


class DayResult(Record):
    """`rejected` is of this run: the manifest of an unchanged day has that of the run that made it."""

    manifest: Manifest
    unchanged: bool
    rejected: list[Rejection]
    files_passed_over: int
    buoys: BuoySummary | None
    refits: list[Refit] = Field(default_factory=list)
    rebuilt_days: list[datetime.date] = Field(default_factory=list)  # earlier days that were found damaged
    stale_days: list[datetime.date] = Field(default_factory=list)  # given for a run's last day only


@dataclass
class RangeResult:
    """Only the latest days are kept, so that a range of any length takes the same memory."""

    made: int = 0
    unchanged: int = 0
    recent: deque[DayResult] = field(default_factory=lambda: deque(maxlen=RECENT_DAYS))
    notes: list[str] = field(default_factory=list)
