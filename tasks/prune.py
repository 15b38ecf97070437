"""What an archive can do without: superseded versions, and what killed runs left."""

import re
import time
from collections.abc import Iterator
from datetime import date
from typing import Literal, NamedTuple

from config.errors import ArchiveError
from sst_io import matchups, sounding_weeks
from sst_io.archive import MANIFEST_KEY, Archive
from sst_io.lock import Lock
from sst_io.owners import is_running
from sst_io.store import PARTIAL_SUFFIX, Entry
from tasks.progress import counted

SCRATCH_FOLDER = "scratch"
UNLOCKED_FOLDERS = {"events", "reports", sounding_weeks.FOLDER}
ABANDONED_AFTER_S = 86_400  # ours: for a writer on another machine
PRODUCT_KEY = re.compile(r"(?:l2p/\d{4}/\d\d/\d\d|l3c/\d{4}|l4/\d{4})/(\d{4})(\d\d)(\d\d)\d{6}-.*-fv(\d\d)\.(\d)\.nc")


class Spare(NamedTuple):
    key: str
    size_bytes: int
    why: Literal["superseded", "leftover"]


def _is_abandoned(entry: Entry) -> bool:
    """For the holder of the lock. Some folders are written without it, so there the file's writer must have gone."""
    if entry.key.partition("/")[0] not in UNLOCKED_FOLDERS:
        return True
    running = is_running(entry.key.rpartition("/")[2].removeprefix("."))
    return time.time() - entry.modified_s > ABANDONED_AFTER_S if running is None else not running


def unfinished_files(archive: Archive) -> Iterator[Entry]:
    """S3 never has any."""
    if not archive.store.url().startswith("s3://"):
        yield from (e for e in archive.store.entries() if e.key.endswith(PARTIAL_SUFFIX) and _is_abandoned(e))


def _day_of(key: str) -> date | None:
    return date(*map(int, found.groups()[:3])) if (found := PRODUCT_KEY.fullmatch(key)) else None


def _products(archive: Archive, year: int, needed: set[str]) -> Iterator[Spare]:
    committed = {
        (date(*map(int, found.groups()[:3])), int(found[4]))
        for found in map(MANIFEST_KEY.fullmatch, archive.store.list_keys(f"days/{year}"))
        if found
    }
    for level in ("l2p", "l3c", "l4"):
        for entry in archive.store.entries(f"{level}/{year}"):
            # A file under any other name is not ours to judge.
            if entry.key not in needed and (found := PRODUCT_KEY.fullmatch(entry.key)):
                made = _day_of(entry.key), int(found[4] + found[5]) - 9
                yield Spare(entry.key, entry.size_bytes, "superseded" if made in committed else "leftover")


def _earlier_tables(archive: Archive, folder: str, key: re.Pattern[str]) -> Iterator[Spare]:
    """All but the last version in each folder."""
    entries = [entry for entry in archive.store.entries(folder) if key.fullmatch(entry.key)]
    latest = {entry.key.rpartition("/")[0]: entry for entry in entries}.values()
    yield from (Spare(entry.key, entry.size_bytes, "superseded") for entry in entries if entry not in latest)


def spare_files(archive: Archive) -> list[Spare]:
    """Manifests and claims stay: they are the record, and keep version numbers from being used twice."""
    needed: set[str] = set()
    fingerprints: dict[date, str] = {}
    for manifest in archive.manifests():
        needed |= {output.key for output in manifest.outputs}
        fingerprints[manifest.date] = manifest.fingerprint
        # A stale day is explained by the superseded field that it continues.
        if (link := manifest.previous) and fingerprints.get(link.date) != link.fingerprint:
            needed.add(archive.manifest(link.date, link.version).field.key)
    folders = {name for level in ("l2p", "l3c", "l4", "matchups") for name in archive.store.folders(level)}
    # Earlier sounding fits stay, as fitted sets do: each is the only record of how some values were made.
    spare = list(_earlier_tables(archive, sounding_weeks.TABLES, sounding_weeks.KEY))
    for year in sorted(int(name) for name in folders if name.isdigit()):
        spare += [*_products(archive, year, needed), *_earlier_tables(archive, f"matchups/{year}", matchups.KEY)]
    leftovers = {*unfinished_files(archive), *archive.store.entries(SCRATCH_FOLDER)}
    return spare + [Spare(entry.key, entry.size_bytes, "leftover") for entry in sorted(leftovers)]


def delete_spare(archive: Archive, agreed: list[Spare]) -> int:
    """Only those that are still spare under the lock: what a live run has not yet committed looks like a leftover."""
    lock = Lock(archive.store, "prune")
    try:
        lock.acquire(wait_s=0)
        spare = spare_files(archive)
        keys = sorted({file.key for file in agreed} & {file.key for file in spare})
        for day in {day for file in spare if file.why == "superseded" and (day := _day_of(file.key))}:
            if (current := archive.current(day)) and not archive.is_whole(current, thorough=True):
                raise ArchiveError(f"{archive.store.url()}: {day} is damaged, so its older versions stay; run verify")
        for key in counted(keys, "deleting", len(keys)):
            archive.store.delete(key)
        return len(keys)
    finally:
        lock.release()
