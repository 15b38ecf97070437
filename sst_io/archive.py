"""The archive: files that never change, and days that exist once their manifest does."""

import json
import re
from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any, Literal

from pydantic import ValidationError

from config.errors import ArchiveError, InputError
from sst_algorithms.field import Field
from sst_io.ghrsst.l4 import read_field
from sst_io.manifest import FORMAT_VERSION, Manifest, Output
from sst_io.store import open_store, sha256

IDENTITY_KEY = "archive.json"
MANIFEST_KEY = re.compile(r"days/(\d{4})/(\d\d)/(\d\d)/v(\d{4})\.json")
LAST_VERSION = 990  # fv99.9


def _day_folder(day: date) -> str:
    return f"days/{day:%Y/%m/%d}"


def manifest_key(day: date, version: int) -> str:
    return f"{_day_folder(day)}/v{version:04d}.json"


class Archive:
    def __init__(self, url: str) -> None:
        self.store = open_store(url)

    def adopt(self, recipe: str, grid: dict[str, Any]) -> None:
        """Start the archive, or check that it has this recipe and grid."""
        wanted = {"format_version": FORMAT_VERSION, "recipe": recipe, "grid": grid}
        if not self.store.exists(IDENTITY_KEY):
            self.store.create(IDENTITY_KEY, json.dumps(wanted, indent=1).encode())
        found = self.read_json(IDENTITY_KEY)
        for key in ("recipe", "grid"):
            if found.get(key) != wanted[key]:
                raise ArchiveError(
                    f"{self.store.url()}: its {key} is {found.get(key)}, not {wanted[key]}; use another archive"
                )

    def recipe(self) -> str | None:
        """None if there is no archive yet."""
        return self.read_json(IDENTITY_KEY).get("recipe") if self.store.exists(IDENTITY_KEY) else None

    def existing_recipe(self) -> str:
        if (recipe := self.recipe()) is None:
            raise ArchiveError(f"{self.store.url()}: there is no archive here")
        return recipe

    def last_day(self) -> date | None:
        return max(self._versions("days"), default=None)

    def read_json(self, key: str) -> dict[str, Any]:
        try:
            document = json.loads(self.store.read(key))
            newer = document["format_version"] > FORMAT_VERSION
        except (ValueError, LookupError, TypeError) as error:
            raise ArchiveError(f"{self.store.url(key)}: damaged ({error})") from error
        except InputError as error:
            raise ArchiveError(str(error)) from error
        if newer:
            raise ArchiveError(f"{self.store.url(key)}: format {document['format_version']} needs a newer sstflow")
        return document

    def _versions(self, folder: str) -> dict[date, int]:
        """The current version of each committed day in a folder."""
        matches = filter(None, map(MANIFEST_KEY.fullmatch, self.store.list_keys(folder)))
        return {date(int(m[1]), int(m[2]), int(m[3])): int(m[4]) for m in matches}

    def _manifest(self, day: date, version: int) -> Manifest:
        key = manifest_key(day, version)
        try:
            return Manifest.model_validate(self.read_json(key))
        except ValidationError as error:
            raise ArchiveError(f"{self.store.url(key)}: damaged at {error.errors()[0]['loc']}") from error

    def manifests(self, since: date = date.min) -> Iterator[Manifest]:
        """The current one of each day, in order."""
        return (self._manifest(*entry) for entry in sorted(self._versions("days").items()) if entry[0] >= since)

    def current(self, day: date) -> Manifest | None:
        version = self._versions(_day_folder(day)).get(day)
        return self._manifest(day, version) if version else None

    def before(self, day: date) -> Manifest | None:
        """The latest committed day before this one."""
        if manifest := self.current(day - timedelta(days=1)):
            return manifest
        earlier = [entry for entry in self._versions("days").items() if entry[0] < day]
        return self._manifest(*max(earlier)) if earlier else None

    def stale_after(self, manifest: Manifest) -> list[date]:
        """The later days, if the first of them does not continue this version of this day."""
        later = sorted(entry for entry in self._versions("days").items() if entry[0] > manifest.date)
        link = self._manifest(*later[0]).previous if later else None
        return [] if link and link.fingerprint == manifest.fingerprint else [day for day, _ in later]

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
            raise ArchiveError(f"{error}. Run {manifest.date} again to rebuild this field") from error

    def is_whole(self, manifest: Manifest) -> bool:
        """Whether all of a day's files are there, and its field is undamaged."""
        try:
            self.read_output(manifest.field)
        except ArchiveError:
            return False
        return all(self.store.exists(output.key) for output in manifest.outputs)

    def claim(self, day: date, fingerprint: str, after_version: int) -> int:
        """Reserve the next version for a fingerprint.

        So runs that differ never share a file name, and one that died is resumed under its own number. No lock is
        held, so none can be left behind.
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
        return self._manifest(manifest.date, manifest.version)
