"""Check an archive against its own record: checksums, fingerprints and the chain of fields."""

import datetime
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor

from config.errors import ArchiveError, SettingsError
from sst_io import matchups, sounding_weeks
from sst_io.archive import Archive, manifest_key
from sst_io.events import read_log
from sst_io.manifest import Manifest, Record, fingerprint_of
from tasks.coefficients import fitted_sets
from tasks.progress import counted

READERS = 4


class Damage(Record):
    date: datetime.date | None
    problem: str


class Verification(Record):
    """A stale day is whole, but continues a field that has been superseded. That is no damage."""

    days: int
    files: int
    damage: list[Damage]
    stale: list[datetime.date]


def _problem(check: Callable[..., object], *arguments: object) -> str | None:
    try:
        check(*arguments)
    except (ArchiveError, SettingsError) as error:
        return str(error)
    return None


def _check_record(archive: Archive, manifest: Manifest, day: datetime.date, version: int) -> None:
    name, link = archive.store.url(manifest_key(day, version)), manifest.previous
    if (manifest.date, manifest.version) != (day, version):
        raise ArchiveError(f"{name}: it is the manifest of another day or version")
    if fingerprint_of(manifest.decided_by) != manifest.fingerprint:
        raise ArchiveError(f"{name}: its fingerprint is not that of what it says decided it")
    if manifest.decided_by.get("previous") != (link and link.fingerprint):
        raise ArchiveError(f"{name}: it names another previous field than the one that decided it")
    if not link:
        return
    try:
        found = archive.manifest(link.date, link.version).fingerprint
    except ArchiveError:
        found = None
    # A day that was rebuilt has the same values under a later version.
    if found != link.fingerprint and not (
        (rebuilt := archive.current(link.date)) and rebuilt.fingerprint == link.fingerprint
    ):
        raise ArchiveError(f"{name}: the chain is broken: the manifest of {link.date} that it continues is lost")


def _check_events(archive: Archive, manifest: Manifest, own_events: int) -> None:
    if int(manifest.event_log_version.rpartition("+")[2]) > own_events:
        raise ArchiveError(f"{archive.store.url('events')}: events that were there when the day was made are lost")


def _day_problems(archive: Archive, manifest: Manifest, version: int, day: datetime.date) -> Iterator[str | None]:
    yield _problem(_check_record, archive, manifest, day, version)
    with ThreadPoolExecutor(READERS) as pool:
        yield from pool.map(lambda output: _problem(archive.read_output, output), manifest.outputs)
    if key := matchups.current_key(archive, day):
        yield _problem(matchups.load_matchups, archive, key)


def verify(archive: Archive, first: datetime.date, last: datetime.date) -> Verification:
    """The current version of each day."""
    archive.existing_recipe()
    problems = [_problem(read_log, archive), _problem(fitted_sets, archive)]
    for folder in (sounding_weeks.TABLES, sounding_weeks.FITS):
        weeks = sounding_weeks.current_keys(archive.store, folder)
        keys = [key for monday, key in weeks.items() if monday <= last and (first - monday).days < 7]
        problems += [_problem(sounding_weeks.check_readable, archive.store, key) for key in keys]
    damage = [Damage(date=None, problem=problem) for problem in problems if problem]
    own_events = None if problems[0] else len(read_log(archive).own)
    days, files = list(archive.days(first, last)), 0
    stale: list[datetime.date] = []
    before: Manifest | None = None
    for day, version in counted(days, "verifying days", len(days)):
        try:
            manifest = archive.manifest(day, version)
        except ArchiveError as error:
            damage.append(Damage(date=day, problem=str(error)))
            before = None
            continue
        problems = list(_day_problems(archive, manifest, version, day))
        if own_events is not None:
            problems.append(_problem(_check_events, archive, manifest, own_events))
        damage += [Damage(date=day, problem=problem) for problem in problems if problem]
        if before and (stale or not manifest.previous or manifest.previous.fingerprint != before.fingerprint):
            stale.append(day)
        files, before = files + len(manifest.outputs), manifest
    return Verification(days=len(days), files=files, damage=damage, stale=stale)
