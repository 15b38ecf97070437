"""Which of a source's files hold which times, so that a file is opened for its dates only once.

The archive keeps this as a cache. A folder that is named for a date, and whose files bear that name out, is not even
listed by runs of other dates.
"""

import gzip
import json
import re
import threading
import zlib
from collections import defaultdict
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import date, timedelta
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from config.errors import InputError, UnreadableError
from sst_algorithms.arrays import MS_PER_DAY
from sst_io.store import PARTIAL_SUFFIX, Entry, Store, absolute, locate_source, open_store, sha256
from sst_io.times import midnight_ms

FOLDER = "catalogue"
Period = tuple[float, float]
ALWAYS: Period = (-np.inf, np.inf)
DATED_FOLDER = re.compile(
    r"(?:^|[/=])(?P<year>(?:19|20)\d\d)"
    r"(?:[/_-]?(?:month=)?(?P<month>\d\d)(?:[/_-]?(?:day=)?(?P<day>\d\d))?|[/_-]?(?:doy=)?(?P<day_of_year>\d{3}))?$"
)
FOLDER_SLACK_MS = MS_PER_DAY
READERS = 8


class Listed(NamedTuple):
    key: str
    stamp: str  # empty if the file must be looked at again next time
    first_ms: float
    last_ms: float
    fault: str | None = None


class Listing(NamedTuple):
    """The files that may hold some time, and how many the source has in all."""

    store_url: str
    files: list[Listed]
    total: int


@cache
def readers_checksum() -> str:
    """What was cached about a file holds only for the readers that saw it."""
    return sha256(b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.rglob("*.py"))))[:16]


def recall(archive: Store, key: str) -> Any:
    """None if it is absent or damaged: it is only a cache."""
    with suppress(InputError, OSError, EOFError, ValueError, zlib.error):
        return json.loads(gzip.decompress(archive.read(key)))
    return None


def remember(archive: Store, key: str, document: Any) -> None:
    """In place of all else in the key's folder."""
    for old in archive.list_keys(key.rpartition("/")[0]):
        archive.delete(old)
    archive.create(key, gzip.compress(json.dumps(document).encode(), 1, mtime=0))


def _named_period(folder: str) -> Period | None:
    """For 1984, 1984/04, 1984/04/15, 1984-04-15, 19840415, 1984/106 and the like."""
    if (found := DATED_FOLDER.search(folder)) is None:
        return None
    year, month, day, day_of_year = (int(text or 0) for text in found.groups())
    try:
        first = date(year, month or 1, day or 1) + timedelta(days=max(day_of_year - 1, 0))
    except ValueError:
        return None
    days = 1 if day or day_of_year else 31 if month else 366
    return midnight_ms(first) - FOLDER_SLACK_MS, midnight_ms(first) + days * MS_PER_DAY + FOLDER_SLACK_MS


def _above(key: str) -> Iterable[str]:
    """A key's folders, the nearest first."""
    while key := key.rpartition("/")[0]:
        yield key


def _dated_folders(files: Iterable[Listed]) -> dict[str, Period]:
    """Those whose name is true of all their readable files. 2004/ may be an order number, or the day of a download."""
    held: dict[str, Period] = defaultdict(lambda: (np.inf, -np.inf))
    for file in files:
        if not file.fault:
            for folder in _above(file.key):
                held[folder] = min(held[folder][0], file.first_ms), max(held[folder][1], file.last_ms)
    named = {folder: period for folder in held if (period := _named_period(folder))}
    return {folder: (a, b) for folder, (a, b) in named.items() if a <= held[folder][0] and held[folder][1] <= b}


class Catalogue:
    """Listed once for `period`, and again only if asked beyond it. `date_file` opens a file to learn its times.

    `reading` names the way in which it does so: each has a cache of its own.
    """

    def __init__(
        self,
        url: str,
        reading: str,
        date_file: Callable[[Store, str], Period],
        period: Period,
        archive: Store | None,
        *,
        keep: bool,
    ) -> None:
        self.url, self.date_file, self.period, self.archive, self.keep = url, date_file, period, archive, keep
        self.folder = f"{FOLDER}/sources/{sha256(ascii((reading, absolute(url))).encode())[:16]}"
        self.store_url = ""
        self.files: list[Listed] = []
        self.periods = np.empty((0, 2))
        self._listing = threading.Lock()

    def recalled(self) -> dict[str, Listed]:
        keys = self.archive.list_keys(self.folder) if self.archive else []
        if not (self.archive and keys and (document := recall(self.archive, keys[-1]))):
            return {}
        files, same_readers = (Listed(*row) for row in document["files"]), document["readers"] == readers_checksum()
        return {file.key: file for file in files if same_readers or not file.fault}

    def _look_into(self, store: Store, entry: Entry) -> Listed:
        try:
            return Listed(entry.key, entry.stamp, *self.date_file(store, entry.key))
        except InputError as error:
            return Listed(entry.key, "" if isinstance(error, UnreadableError) else entry.stamp, *ALWAYS, error.reason)

    def _list(self, store: Store) -> list[Listed]:
        known, (start_ms, end_ms) = self.recalled(), self.period
        far = {name for name, (a, b) in _dated_folders(known.values()).items() if b < start_ms or a > end_ms}
        files = {key: file for key, file in known.items() if not far.isdisjoint(_above(key))}
        new = []
        for entry in store.entries(without=far):
            if (file := known.get(entry.key)) and file.stamp and file.stamp == entry.stamp:
                files[entry.key] = file
            elif not entry.key.endswith(PARTIAL_SUFFIX):
                new.append(entry)
        with ThreadPoolExecutor(READERS) as pool:
            files |= {file.key: file for file in pool.map(lambda entry: self._look_into(store, entry), new)}
        listed = sorted(files.values(), key=lambda file: file.key)
        if self.archive and self.keep and files and files != known:
            document = {"readers": readers_checksum(), "files": listed}
            remember(self.archive, f"{self.folder}/{sha256(json.dumps(document).encode())[:16]}.json.gz", document)
        return listed

    def _refresh(self) -> None:
        store_url, key = locate_source(self.url)
        store = open_store(store_url)
        self.files = [self._look_into(store, Entry(key, 0, 0, ""))] if key else self._list(store)
        dated = _dated_folders(self.files)

        def period_of(file: Listed) -> Period:
            if file.fault:  # it is told of on the days of its folder, or else on every day
                return next((dated[folder] for folder in _above(file.key) if folder in dated), ALWAYS)
            return file.first_ms, file.last_ms

        self.periods = np.array([period_of(file) for file in self.files], float).reshape(-1, 2)
        self.store_url = store_url

    def near(self, start_ms: float, end_ms: float) -> Listing:
        with self._listing:
            if start_ms < self.period[0] or end_ms > self.period[1]:
                self.period, self.store_url = (min(start_ms, self.period[0]), max(end_ms, self.period[1])), ""
            if not self.store_url:
                self._refresh()
            rows = np.flatnonzero((self.periods[:, 1] >= start_ms) & (self.periods[:, 0] <= end_ms))
            return Listing(self.store_url, [self.files[row] for row in rows], len(self.files))
