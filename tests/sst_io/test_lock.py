import os
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from config.errors import BusyError
from sst_io.lock import EXPIRY_S, Lock
from sst_io.store import open_store


@pytest.mark.parametrize("kind", ["folder", "s3"])
def test_racing_runs_hold_it_one_at_a_time(request, tmp_path, kind):
    store, inside, most = open_store(request.getfixturevalue("s3") if kind == "s3" else str(tmp_path)), [], []

    def hold(_):
        lock = Lock(store, "test")
        lock.acquire(60)
        inside.append(1)
        time.sleep(0.05)
        most.append(len(inside))
        inside.pop()
        lock.release()

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(hold, range(4)))
    assert (most, store.list_keys()) == ([1] * 4, [])


def test_another_machines_lock_stands_until_it_is_no_longer_renewed(tmp_path):
    store = open_store(str(tmp_path))
    store.create("locks/elsewhere-12-34-abcd", b"reprocess on another machine")
    with pytest.raises(BusyError, match="reprocess on another machine"):
        Lock(store, "test").acquire(0)
    os.utime(tmp_path / "locks/elsewhere-12-34-abcd", (0, time.time() - EXPIRY_S - 5))
    lock = Lock(store, "test")
    lock.acquire(0)
    store.delete(lock.key)  # as one would that took it for dead
    with pytest.raises(BusyError, match="lost its lock"):
        lock.check()
    lock.release()
