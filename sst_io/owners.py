"""Name what a process leaves behind after the process, so that another can tell when it is safe to clear away."""

import hashlib
import os
import shutil
import socket
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

import psutil

from config.errors import StoreError

FOLDER_PREFIX = "sstflow-scratch-"
CLOCK_SLACK_S = 2


@cache
def _machine() -> str:
    """Processes with the same value see the same process ids. Containers on one host do not."""
    parts = [socket.gethostname()]
    with suppress(OSError):
        parts.append(str(Path("/proc/self/ns/pid").readlink()))
        parts.append(Path("/etc/machine-id").read_text())
    return hashlib.sha256(" ".join(parts).encode()).hexdigest()[:12]


def _started_s(pid: int) -> int:
    """Since boot, so that setting the clock changes nothing. It tells a process from a later one with its id."""
    return round(psutil.Process(pid).create_time() - psutil.boot_time())


def this_process() -> str:
    return f"{_machine()}-{os.getpid()}-{_started_s(os.getpid())}"


def is_running(name: str) -> bool | None:
    """Of the process whose `this_process()` starts a name. None if that cannot be seen from here."""
    try:
        machine, pid, started_s = name.split("-")[:3]
        if machine != _machine():
            return None
        same = abs(_started_s(int(pid)) - int(started_s)) <= CLOCK_SLACK_S
        return same and psutil.Process(int(pid)).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
    except (ValueError, psutil.AccessDenied):
        return None


@contextmanager
def temporary_folder() -> Iterator[str]:
    try:
        folder = tempfile.mkdtemp(prefix=f"{FOLDER_PREFIX}{this_process()}-")
    except OSError as error:
        raise StoreError(f"no scratch folder can be made: {error.strerror}; set TMPDIR") from error
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def clear_abandoned_folders() -> None:
    """Those of processes that were killed."""
    # Not gettempdir(): it passes over a folder that is full, which is the one that most needs clearing.
    for folder in Path(os.environ.get("TMPDIR") or "/tmp").glob(f"{FOLDER_PREFIX}*"):
        if is_running(folder.name.removeprefix(FOLDER_PREFIX)) is False:
            shutil.rmtree(folder, ignore_errors=True)
