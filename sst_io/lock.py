"""One writing run at a time, on a folder or on S3.

A run puts its name in locks/, then lists that folder. It holds the lock if no other live run is there; otherwise it
withdraws and tries again. A run on this machine is live while its process is; one elsewhere, while it renews its file.
"""

import logging
import os
import random
import socket
import threading
import time
import uuid
from contextlib import suppress

from config.errors import BusyError, InputError, StoreError
from sst_io.owners import is_running, this_process
from sst_io.store import PARTIAL_SUFFIX, Entry, Store

FOLDER = "locks"
RENEW_S, EXPIRY_S = 20, 300
log = logging.getLogger("sstflow")
# This process can outlive a lock that it could not delete, as when the server was away.
_in_use: set[str] = set()


def _is_live(entry: Entry, now_s: float) -> bool:
    name = entry.key.rpartition("/")[2]
    if name.split("-")[:2] == this_process().split("-")[:2]:
        return entry.key in _in_use
    running = is_running(name)
    return now_s - entry.modified_s < EXPIRY_S if running is None else running


def _entries(store: Store) -> list[Entry]:
    return [entry for entry in store.entries(FOLDER) if entry.stamp and not entry.key.endswith(PARTIAL_SUFFIX)]


def _described(store: Store, entry: Entry) -> str:
    with suppress(InputError):
        return store.read(entry.key, 500).decode(errors="replace")
    return "a run that has just ended"


def holders(store: Store) -> list[str]:
    """Who is writing now."""
    return [_described(store, entry) for entry in _entries(store) if _is_live(entry, time.time())]


class Lock:
    def __init__(self, store: Store, purpose: str) -> None:
        self.store, self.key = store, f"{FOLDER}/{this_process()}-{uuid.uuid4().hex[:8]}"
        self.text = f"{purpose}, process {os.getpid()} on {socket.gethostname()}".encode()
        self.follows_a_crash = False
        self._released, self._renewing = threading.Event(), threading.Lock()

    def _rival(self) -> Entry | None:
        self.store.replace(self.key, self.text)
        entries = {entry.key: entry for entry in _entries(self.store)}
        if (own := entries.pop(self.key, None)) is None:
            raise StoreError(f"{self.store.url(self.key)}: was written but is not listed, so no lock can be held here")
        for entry in entries.values():
            # Ages are by the store's clock alone, so machines need not agree on the time.
            if _is_live(entry, own.modified_s):
                self.store.delete(self.key)
                return entry
            self.store.delete(entry.key)
            self.follows_a_crash = True
        return None

    def acquire(self, wait_s: float) -> None:
        _in_use.add(self.key)
        start, attempts = time.monotonic(), 0
        while rival := self._rival():
            attempts += 1
            # Two that came at once both withdraw, so the first attempts prove nothing.
            if attempts >= 3:
                busy = f"{self.store.url()}: another run is writing to it ({_described(self.store, rival)})"
                if time.monotonic() - start >= wait_s:
                    raise BusyError(f"{busy}; try again when it has ended")
                if attempts == 3:
                    log.warning("%s; waiting up to %.0f s", busy, wait_s)
            time.sleep(random.uniform(0, min(0.2 * attempts, 3)))
        threading.Thread(target=self._renew, daemon=True).start()

    def _renew(self) -> None:
        while not self._released.wait(RENEW_S):
            with self._renewing, suppress(StoreError):
                if not self._released.is_set() and self.store.exists(self.key):
                    self.store.replace(self.key, self.text)

    def check(self) -> None:
        """Before a commit. A run that was cut off for longer than the expiry may have lost its lock to another."""
        if not self.store.exists(self.key):
            raise BusyError(f"{self.store.url()}: this run lost its lock, so it stops; start it again")

    def release(self) -> None:
        self._released.set()
        with self._renewing, suppress(StoreError):
            self.store.delete(self.key)
        _in_use.discard(self.key)
