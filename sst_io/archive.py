"""The archive: files that never change, and days that exist once their manifest does."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, timedelta
from typing import Any, Literal

from pydantic import ValidationError

from config.errors import ArchiveError, DamagedDayError, InputError
from sst_algorithms.field import Field
from sst_io.ghrsst.l4 import read_field
from sst_io.manifest import FORMAT_VERSION, Manifest, Output
from sst_io.store import open_store, sha256

IDENTITY_KEY = "archive.json"
MANIFEST_KEY = re.compile(r"days/(\d{4})/(\d\d)/(\d\d)/v(\d{4})\.json")
LAST_VERSION = 990  # fv99.9


class NewerFormatError(ArchiveError):
    """Not damage: it must never be mended."""


def _day_folder(day: date) -> str:
    return f"days/{day:%Y/%m/%d}"


def manifest_key(day: date, version: int) -> str:
    return f"{_day_folder(day)}/v{version:04d}.json"


class Archive:
    def __init__(self, url: str) -> None:
        self.store = open_store(url)

    def adopt(self, recipe: str, grid: dict[str, Any]) -> None:
        """Start the archive, or check that it has this recipe and grid."""
        if not self.store.exists(IDENTITY_KEY):
            identity = {"format_version": FORMAT_VERSION, "recipe": recipe, "grid": grid}
            self.store.create(IDENTITY_KEY, json.dumps(identity, indent=1).encode())
        self.check(recipe, grid)

    def check(self, recipe: str, grid: dict[str, Any]) -> None:
        if self.store.exists(IDENTITY_KEY):
            found = self.read_json(IDENTITY_KEY)
            for key, wanted in (("recipe", recipe), ("grid", grid)):
                if found.get(key) != wanted:
                    raise ArchiveError(
                        f"{self.store.url()}: its {key} is {found.get(key)}, not {wanted}; use another archive"
                    )

    def recipe(self) -> str | None:
        """None if there is no archive yet."""
        return self.read_json(IDENTITY_KEY).get("recipe") if self.store.exists(IDENTITY_KEY) else None

    def existing_recipe(self) -> str:
        if (recipe := self.recipe()) is None:
            raise ArchiveError(f"{self.store.url()}: there is no archive here")
        return recipe

    def last_day(self) -> date | None:
        for year in reversed(self._years()):
            if days := self._versions(f"days/{year}"):
                return max(days)
        return None

    def read_json(self, key: str) -> dict[str, Any]:
        try:
            document = json.loads(self.store.read(key))
            newer = document["format_version"] > FORMAT_VERSION
        except (ValueError, LookupError, TypeError) as error:
            raise ArchiveError(f"{self.store.url(key)}: damaged ({error})") from error
        except InputError as error:
            raise ArchiveError(str(error)) from error
        if newer:
            raise NewerFormatError(f"{self.store.url(key)}: format {document['format_version']} needs a newer sstflow")
        return document

    def _versions(self, folder: str) -> dict[date, int]:
        """The current version of each committed day in a folder."""
        matches = filter(None, map(MANIFEST_KEY.fullmatch, self.store.list_keys(folder)))
        return {date(int(m[1]), int(m[2]), int(m[3])): int(m[4]) for m in matches}

    def _years(self) -> list[int]:
        return [int(name) for name in self.store.folders("days") if re.fullmatch(r"\d{4}", name)]

    def days(self, first: date = date.min, last: date = date.max) -> Iterator[tuple[date, int]]:
        """Each committed day and its current version, in order. Only the years in question are listed."""
        for year in self._years():
            if first.year <= year <= last.year:
                yield from (entry for entry in self._versions(f"days/{year}").items() if first <= entry[0] <= last)

    def manifest(self, day: date, version: int) -> Manifest:
        key = manifest_key(day, version)
        try:
            return Manifest.model_validate(self.read_json(key))
        except ValidationError as error:
            raise DamagedDayError(f"{self.store.url(key)}: damaged at {error.errors()[0]['loc']}", day) from error
        except NewerFormatError:
            raise
        except ArchiveError as error:
            raise DamagedDayError(str(error), day) from error

    def manifests(self, since: date = date.min, until: date = date.max) -> Iterator[Manifest]:
        """The current one of each day, in order."""
        return (self.manifest(*entry) for entry in self.days(since, until))

    def version(self, day: date) -> int:
        """0 if the day is not there."""
        return self._versions(_day_folder(day)).get(day, 0)

    def current(self, day: date) -> Manifest | None:
        return self.manifest(day, version) if (version := self.version(day)) else None

    def day_before(self, day: date) -> date | None:
        """The latest committed day before this one."""
        if self.version(yesterday := day - timedelta(days=1)):
            return yesterday
        for year in reversed(self._years()):
            if year <= day.year and (days := [other for other in self._versions(f"days/{year}") if other < day]):
                return max(days)
        return None

    def before(self, day: date) -> Manifest | None:
        return self.current(earlier) if (earlier := self.day_before(day)) else None

    def stale_after(self, manifest: Manifest) -> list[date]:
        """The later days, if the first of them does not continue this version of this day."""
        later = self.days(manifest.date + timedelta(days=1))
        if (first := next(later, None)) is None:
            return []
        with suppress(DamagedDayError):
            if (link := self.manifest(*first).previous) and link.fingerprint == manifest.fingerprint:
                return []
        return [first[0], *(day for day, _ in later)]

    def read_output(self, output: Output) -> bytes:
        try:
            data = self.store.read(output.key)
        except InputError as error:
            raise ArchiveError(str(error)) from error
        if sha256(data) != output.sha256:
            raise ArchiveError(f"{self.store.url(output.key)}: its checksum is not the one in its manifest")
        return data

    def read_field(self, manifest: Manifest) -> Field:
        try:
            return read_field(self.store.url(manifest.field.key), self.read_output(manifest.field))
        except ArchiveError as error:
            raise DamagedDayError(str(error), manifest.date) from error

    def is_whole(self, manifest: Manifest, *, thorough: bool = False) -> bool:
        """Whether all of a day's files are there, and its field is undamaged; with `thorough`, all of them."""
        try:
            for output in manifest.outputs if thorough else [manifest.field]:
                self.read_output(output)
        except ArchiveError:
            return False
        return all(self.store.exists(output.key) for output in manifest.outputs)

    def claim(self, day: date, fingerprint: str, after_version: int) -> int:
        """Reserve the next version for a fingerprint.

        So runs that differ never share a file name, and one that died is resumed under its own number.
        """
        for version in range(after_version + 1, LAST_VERSION + 1):
            key = f"{_day_folder(day)}/v{version:04d}.claim"
            if self.store.create(key, fingerprint.encode()) or self.store.read(key) == fingerprint.encode():
                return version
        raise ArchiveError(f"{self.store.url(_day_folder(day))}: all {LAST_VERSION} file versions are used")

    def add(self, level: Literal["L2P", "L3C", "L4"], day: date, name: str, data: bytes) -> Output:
        """Store a product. One already there was made under the same claim, so it has the same values and stays."""
        key = f"l2p/{day:%Y/%m/%d}/{name}" if level == "L2P" else f"{level.lower()}/{day:%Y}/{name}"
        if not self.store.create(key, data):
            data = self.store.read(key)
        return Output(level=level, key=key, sha256=sha256(data), size_bytes=len(data))

    def commit(self, manifest: Manifest) -> Manifest:
        """Make the day exist. If a twin run got there first, its manifest stands."""
        self.store.create(manifest_key(manifest.date, manifest.version), manifest.model_dump_json(indent=1).encode())
        return self.manifest(manifest.date, manifest.version)
