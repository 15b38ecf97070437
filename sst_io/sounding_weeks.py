"""Where an archive keeps each week's collocations and fit. A changed one is a new version."""

import re
from datetime import date

from config.errors import ArchiveError, InputError
from sst_io.soundings import read_collocations, read_fit
from sst_io.store import Store

FOLDER = "soundings"
TABLES, FITS = f"{FOLDER}/collocations", f"{FOLDER}/fits"
KEY = re.compile(r"soundings/(?:collocations|fits)/(\d{4}-\d\d-\d\d)/v(\d{4})\.(?:csv|json)")


def current_keys(store: Store, folder: str) -> dict[date, str]:
    """The last version under each Monday."""
    return {date.fromisoformat(found[1]): found[0] for found in map(KEY.fullmatch, store.list_keys(folder)) if found}


def add_version(store: Store, folder: str, monday: date, data: bytes) -> list[str]:
    """The address of what was written; nothing if the last version is the same."""
    last = KEY.fullmatch(current_keys(store, f"{folder}/{monday}").get(monday, ""))
    if last and store.read(last[0]) == data:
        return []
    key = f"{folder}/{monday}/v{int(last[2]) + 1 if last else 1:04d}.{'json' if folder == FITS else 'csv'}"
    return [store.url(key)] * store.create(key, data)


def check_readable(store: Store, key: str) -> None:
    try:
        if key.startswith(FITS):
            read_fit(store.url(key), store.read(key))
        elif not (data := store.read(key)).endswith(b"\n"):
            raise InputError(store.url(key), "it is cut short")
        else:
            read_collocations(store.url(key), data)
    except InputError as error:
        raise ArchiveError(f"{error}; restore it, or delete it and run weekly-soundings again") from error
