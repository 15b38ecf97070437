"""Where steps are computed: in this process, in local processes, or on a Dask cluster.

A Prefect task stays in the flow's process and hands its step over. So a worker needs only the stores, never Prefect's
server, and the death of one cannot leave a task Running.
"""

import pickle
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import ExitStack, contextmanager
from multiprocessing import get_context
from typing import Any, TypeVar

from config.errors import StoreError, TransientError
from config.settings import Settings
from tasks.worker import code_checksum, end_with_parent, run_on_cluster

R = TypeVar("R")
CLUSTER_WAIT_S = 60


class Workers:
    """This process's own threads."""

    is_remote = False

    def __init__(self, count: int) -> None:
        self.count, self._busy, self._freed = count, 0, threading.Condition()

    def _compute(self, step: Callable[..., R], *arguments: Any) -> R:
        return step(*arguments)

    def call(self, step: Callable[..., R], *arguments: Any, when_idle: bool = False) -> R:
        """Work that runs ahead asks `when_idle`, so that it never holds up the chain of days."""
        with self._freed:
            self._freed.wait_for(lambda: not when_idle or self._busy < self.count)
            self._busy += 1
        try:
            return self._compute(step, *arguments)
        finally:
            with self._freed:
                self._busy -= 1
                self._freed.notify_all()


class _Processes(Workers):
    def __init__(self, count: int) -> None:
        super().__init__(count)
        self.pool = self._new_pool()

    def _new_pool(self) -> ProcessPoolExecutor:
        # Not forked: this process has threads.
        return ProcessPoolExecutor(self.count, get_context("spawn"), end_with_parent)

    def _compute(self, step: Callable[..., R], *arguments: Any) -> R:
        pool = self.pool
        try:
            return pool.submit(step, *arguments).result()
        except BrokenProcessPool:
            with self._freed:
                self.pool = self._new_pool() if pool is self.pool else self.pool
            raise TransientError("a worker process died; if memory ran out, lower the setting workers") from None


class _Cluster(Workers):
    is_remote = True

    def __init__(self, address: str, stack: ExitStack, count: int | None) -> None:
        from prefect_dask.client import PrefectDaskClient

        self.address, self.checksum = address, code_checksum()
        try:
            self.client = stack.enter_context(PrefectDaskClient(address, timeout=15, set_as_default=False))
            self.client.wait_for_workers(1, timeout=CLUSTER_WAIT_S)
        except (OSError, ValueError) as error:
            raise StoreError(f"{address}: no Dask scheduler with a worker is there ({error})") from None
        super().__init__(count or sum(self.client.nthreads().values()))

    def _compute(self, step: Callable[..., R], *arguments: Any) -> R:
        from distributed import KilledWorker

        try:
            future = self.client.submit(run_on_cluster, self.checksum, pickle.dumps((step, arguments)), pure=False)
            while True:
                try:
                    return future.result(CLUSTER_WAIT_S)
                except TimeoutError:
                    if not self.client.nthreads():
                        future.cancel()
                        raise TransientError(f"{self.address}: the cluster has no worker left") from None
        except (KilledWorker, CancelledError, OSError, RuntimeError) as error:
            if isinstance(error, RuntimeError | OSError) and self.client.status == "running":
                raise
            raise TransientError(f"{self.address}: the cluster lost a step ({type(error).__name__})") from None


@contextmanager
def open_workers(settings: Settings, *, processes: bool) -> Iterator[Workers]:
    with ExitStack() as stack:
        if settings.scheduler:
            yield _Cluster(settings.scheduler, stack, settings.workers)
        elif processes and settings.worker_count() > 1:
            workers = _Processes(settings.worker_count())
            stack.callback(lambda: workers.pool.shutdown(cancel_futures=True))
            yield workers
        else:
            yield Workers(settings.worker_count())
