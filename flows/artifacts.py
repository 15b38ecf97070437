"""What a run shows in the Prefect UI. The archive is the record, so a failure here fails no run."""

import logging
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from uuid import UUID

import httpx
from prefect.artifacts import create_markdown_artifact, create_progress_artifact, update_progress_artifact

from config.errors import SstflowError
from flows.run import Run
from tasks.outcome import RangeResult
from tasks.preview import Preview
from tasks.summary import preview_markdown, summary_markdown

log = logging.getLogger("sstflow")
PROGRESS_EVERY_S = 10


@contextmanager
def _optional(what: str) -> Iterator[None]:
    try:
        yield
    except (httpx.HTTPError, SstflowError) as error:
        log.warning("the run's %s cannot be shown in Prefect: %s", what, error)


def publish_summary(run: Run, title: str, outcome: RangeResult) -> RangeResult:
    with _optional("summary"):
        create_markdown_artifact(summary_markdown(title, outcome, run.archive), "sstflow-summary", title)
    return outcome


def publish_preview(title: str, days: Iterable[Preview]) -> None:
    create_markdown_artifact(preview_markdown(title, days), "sstflow-dry-run", title)


class ProgressArtifact:
    def __init__(self, total: int) -> None:
        self.total, self.shown_at = total, -float("inf")
        self.id: UUID | None = None

    def show(self, done: int, text: str) -> None:
        if done == self.total or time.monotonic() - self.shown_at > PROGRESS_EVERY_S:
            self.shown_at, percent = time.monotonic(), 100 * done / self.total
            with _optional("progress"):
                if self.id:
                    update_progress_artifact(self.id, percent, text)
                else:
                    self.id = create_progress_artifact(percent, description=text)  # type: ignore[assignment]
