"""What the steps of one run share: the archive's lock, the workers, scratch space and the rule for retries."""

import logging
import threading
import uuid
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from datetime import date
from typing import Any, TypeVar

from prefect import Flow, Task
from prefect.cache_policies import NO_CACHE
from prefect.futures import PrefectFuture, wait
from prefect.task_runners import ThreadPoolTaskRunner

from config.errors import StoreError, TransientError
from config.settings import Settings
from flows.workers import Workers, open_workers
from sst_io.archive import Archive
from sst_io.lock import Lock
from sst_io.owners import clear_abandoned_folders, temporary_folder
from sst_io.store import Store, open_store
from tasks.plan import check_archive, open_archive
from tasks.progress import counted
from tasks.prune import SCRATCH_FOLDER, unfinished_files
from tasks.sources import Sources
from tasks.worker import check_view

R = TypeVar("R")
log = logging.getLogger("sstflow")


def patiently(settings: Settings, work: Callable[[], R], stop: threading.Event | None = None) -> R:
    """Retry transient faults with back-off, for work that is not a task."""
    for delay_s in settings.service.retry_delays_s:
        try:
            return work()
        except TransientError as error:
            log.warning("%s; trying again in %g s", error, delay_s)
            if (stop or threading.Event()).wait(delay_s):
                raise
    return work()


@dataclass
class Run:
    settings: Settings
    archive: Archive
    sources: Sources
    lock: Lock
    workers: Workers
    scratch: Store
    # Once a step has failed for good, those behind it neither start nor retry.
    stopping: threading.Event = field(default_factory=threading.Event)

    def patiently(self, work: Callable[..., R], *arguments: Any, **named: Any) -> R:
        return patiently(self.settings, lambda: work(*arguments, **named), self.stopping)

    def compute(self, step: Callable[..., R], *arguments: Any, when_idle: bool = False) -> R:
        if self.stopping.is_set():
            raise StoreError("not started, since another step has failed")
        return self.workers.call(step, *arguments, when_idle=when_idle)

    def submit(self, title: str, step: Callable[..., R], *arguments: Any, here: bool = False) -> PrefectFuture[R]:
        """A step as a Prefect task. It goes to a worker, unless it must be done `here`."""
        delays_s = self.settings.service.retry_delays_s

        def is_transient(_task: Any, task_run: Any, state: Any) -> bool:
            if again := isinstance(state.data, TransientError) and not self.stopping.is_set():
                log.warning("%s; attempt %d of %d failed", state.data, task_run.run_count, len(delays_s) + 1)
            return again

        def perform() -> R:
            return step(*arguments) if here else self.compute(step, *arguments)

        task: Task[[], R] = Task(
            perform,
            name=step.__name__,
            task_run_name=lambda: title,
            retries=len(delays_s),
            retry_delay_seconds=delays_s,
            retry_condition_fn=is_transient,
            # The archive's fingerprints decide what is redone. Prefect's cache could only return something stale.
            cache_policy=NO_CACHE,
            persist_result=False,
        )
        return task.submit()

    def results(self, futures: Sequence[PrefectFuture[R]], stage: str | None = None) -> list[R]:
        """Every result is asked for, since Prefect lets a flow succeed over a failed task that nobody awaited."""
        try:
            done = (future.result() for future in futures)
            return list(counted(done, stage, len(futures)) if stage else done)
        except BaseException:
            self.stopping.set()
            wait(list(futures))  # no task may outlive its scratch folder
            raise

    def do(self, title: str, step: Callable[..., R], *arguments: Any, here: bool = False) -> R:
        return self.results([self.submit(title, step, *arguments, here=here)])[0]

    def as_flow(self, name: str, title: str, body: Callable[[], R]) -> R:
        """Prefect sees neither arguments nor result: it would store the one, and keep the other in memory."""
        outcome: list[R] = []

        def perform() -> None:
            outcome.append(body())

        threads: Any = ThreadPoolTaskRunner(max_workers=self.workers.count)
        Flow(perform, name=f"sstflow-{name}", flow_run_name=lambda: title, task_runner=threads, persist_result=False)()
        return outcome.pop()

    def clear_scratch(self, folder: str) -> None:
        with suppress(StoreError, OSError):  # the next run clears what is left
            self.scratch.clear(folder)


@contextmanager
def open_run(purpose: str, first: date, last: date, settings: Settings, *, processes: bool = True) -> Iterator[Run]:
    """Take the archive, and clear away what a killed run left."""
    archive = open_archive(settings)
    lock = Lock(archive.store, purpose)

    def take() -> None:
        check_archive(settings)
        lock.acquire(settings.service.lock_wait_s)
        archive.store.clear(SCRATCH_FOLDER)
        for entry in unfinished_files(archive) if lock.follows_a_crash else ():
            archive.store.delete(entry.key)

    with ExitStack() as stack:
        clear_abandoned_folders()
        stack.callback(lock.release)
        patiently(settings, take)
        if settings.scheduler:
            scratch = open_store(archive.store.url(f"{SCRATCH_FOLDER}/{uuid.uuid4().hex[:8]}"))
            stack.enter_context(_cleared_after(archive.store))
        else:
            scratch = open_store(stack.enter_context(temporary_folder()))
        workers = stack.enter_context(open_workers(settings, processes=processes))
        if workers.is_remote:
            scratch.create("probe", b"")
            workers.call(check_view, settings, scratch.url())
        yield Run(settings, archive, Sources(first, last, settings, keep=True), lock, workers, scratch)


@contextmanager
def _cleared_after(archive: Store) -> Iterator[None]:
    try:
        yield
    finally:
        with suppress(StoreError, OSError):
            archive.clear(SCRATCH_FOLDER)
