"""Progress as log records, so that steps need not know who is watching."""

import logging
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
