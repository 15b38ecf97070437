"""The worker's side of a run."""

import multiprocessing
import os
import pickle
import signal
import threading
from functools import cache
from pathlib import Path
from typing import Any

from config.errors import SstflowError, StoreError
from config.settings import Settings, required
from sst_io.grids import read_climatology
from sst_io.memory import reuse_memory
from sst_io.store import locate_source, open_store, sha256

PACKAGES = ("sst_algorithms", "config", "sst_io", "tasks")


def end_with_parent() -> None:
    """A pool's process would outlive a parent that is killed, and go on writing without the lock."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    reuse_memory()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C
    threading.Thread(target=watch, daemon=True).start()


@cache
def code_checksum() -> str:
    root = Path(__file__).parents[1]
    paths = sorted(path for name in PACKAGES for end in ("py", "yaml") for path in (root / name).rglob(f"*.{end}"))
    return sha256(b"".join(path.read_bytes() for path in paths))


def run_on_cluster(checksum: str, call: bytes) -> Any:
    """The call comes pickled, because Dask would take apart the tuples and lists among its arguments."""
    if checksum != code_checksum():
        raise StoreError("a Dask worker has another version of sstflow; install the same one on all of them")
    step, arguments = pickle.loads(call)
    return step(*arguments)


def check_view(settings: Settings, scratch_url: str) -> None:
    """A worker that looked at another disk or another server would take the day for an empty one."""
    try:
        open_store(scratch_url).read("probe")
        locate_source(required(settings, "source"))
        read_climatology(settings.climatology)
    except SstflowError as error:
        raise StoreError(f"the Dask workers must see the same source, archive and climatology: {error}") from None
