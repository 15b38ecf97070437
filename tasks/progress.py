"""Progress as log records, so that steps need not know who is watching."""

import logging
import time
from collections import deque
from collections.abc import Iterable, Iterator
from typing import TypeVar

log = logging.getLogger("sstflow.progress")
Item = TypeVar("Item")


def counted(items: Iterable[Item], stage: str, total: int) -> Iterator[Item]:
    """Pass finished items through, reporting each."""
    log.info("%s: 0 of %d", stage, total, extra={"progress": (stage, 0, total)})
    for done, item in enumerate(items, start=1):
        log.info("%s: %d of %d", stage, done, total, extra={"progress": (stage, done, total)})
        yield item


def _roughly(seconds: float) -> str:
    for unit, length_s in (("days", 86400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * length_s:
            return f"{seconds / length_s:.0f} {unit}"
    return f"{seconds:.0f} s"


class Pace:
    """Time left, from the latest days of the same kind as the last one: made, or found unchanged."""

    def __init__(self, total: int) -> None:
        self.total, self.done, self.mark_s = total, 0, time.monotonic()
        self.times_s: dict[bool, deque[float]] = {made: deque(maxlen=14) for made in (False, True)}

    def after_day(self, *, made: bool) -> str:
        times_s, now_s = self.times_s[made], time.monotonic()
        times_s.append(now_s - self.mark_s)
        self.done, self.mark_s = self.done + 1, now_s
        left = f"; about {_roughly(sum(times_s) / len(times_s) * (self.total - self.done))} left"
        return f"{self.done:,} of {self.total:,} days" + left * (self.done < self.total)
