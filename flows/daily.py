"""One day, from Python or the command line."""

from datetime import date

from config.settings import Settings
from flows.artifacts import publish_summary
from flows.reprocess import run_days
from flows.run import open_run
from tasks.outcome import DayResult


def run_day(day: date, settings: Settings) -> DayResult:
    """In threads, not processes, so that a script needs no guard for its main module."""
    title = f"daily {day}"
    with open_run(title, day, day, settings, processes=False) as run:

        def body() -> DayResult:
            return publish_summary(run, title, run_days(run, [day], in_subflows=False, thorough=True)).recent[-1]

        return run.as_flow("daily", title, body)
