"""Days in order. Every way of running sstflow comes through here, so all give the same values."""

import logging
from collections.abc import Callable, Sequence
from contextlib import closing
from datetime import date

from config.settings import Settings
from flows.ahead import Lookahead
from flows.artifacts import ProgressArtifact, publish_summary
from flows.day import advance
from flows.run import Run, open_run
from sst_io.times import days_from
from tasks.outcome import DayResult, RangeResult
from tasks.progress import Pace

log = logging.getLogger("sstflow")
Watcher = Callable[[DayResult], object]


def run_days(
    run: Run, days: Sequence[date], watcher: Watcher | None = None, *, in_subflows: bool = True, thorough: bool = False
) -> RangeResult:
    """Inside a flow. Each day that needs work is a subflow, so that Prefect lets go of its tasks when it ends."""
    outcome, ahead, pace = RangeResult(), Lookahead(run, days), Pace(len(days))
    bar = ProgressArtifact(len(days))
    with closing(ahead.prepared()) as coming:
        for prepared in coming:
            result = advance(run, prepared, in_subflow=in_subflows, thorough=thorough)
            ahead.chain_has_changed = not result.unchanged
            if prepared.day == days[-1]:
                stale = run.patiently(run.archive.stale_after, result.manifest)
                result = result.model_copy(update={"stale_days": stale})
            outcome.made += not result.unchanged
            outcome.unchanged += result.unchanged
            outcome.recent.append(result)
            if watcher:
                watcher(result)
            if len(days) > 1:
                log.info("%s", progress := pace.after_day(made=not result.unchanged))
                bar.show(pace.done, progress)
    return outcome


def run_range(
    first: date, last: date, settings: Settings, watcher: Watcher | None = None, *, thorough: bool = False
) -> RangeResult:
    """Both ends included. The watcher is told of each day as it ends."""
    title = f"reprocess {first} to {last}"
    with open_run(title, first, last, settings) as run:

        def body() -> RangeResult:
            return publish_summary(run, title, run_days(run, days_from(first, last), watcher, thorough=thorough))

        return run.as_flow("reprocess", title, body)
