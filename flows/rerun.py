"""An operator's rerun: an event in the log, and then the days that it touches."""

from dataclasses import dataclass
from datetime import date

from config.errors import SettingsError
from config.settings import Settings
from flows.ahead import find_files, lost_inputs
from flows.artifacts import publish_summary
from flows.reprocess import run_days
from flows.run import Run, open_run
from sst_io.events import append_event, read_log
from sst_io.manifest import Input
from sst_io.times import days_from
from tasks.outcome import RangeResult
from tasks.rerun import named_files, named_set, rerun_event
from tasks.sources import Sources


@dataclass(frozen=True)
class Request:
    first: date
    last: date
    reason: str
    author: str
    origin: str  # the flow run; a retry of it adds no second event
    exclude_orbits: tuple[str, ...] = ()
    coefficients: str | None = None
    satellite: str | None = None
    carry_forward: bool = True
    undo: str | None = None

    @property
    def title(self) -> str:
        return f"rerun {self.first}" + f" to {self.last}" * (self.last != self.first)


def _offered(run: Run, day: date) -> list[Input]:
    """A rerun must not blank a day whose orbits have rolled off the source."""
    found = find_files(run, day)
    if gone := lost_inputs(run, found, day):
        raise SettingsError(f"{day}: {gone[0]} has left the source, so the day cannot be made again as it was")
    return found.inputs


def rerun(request: Request, settings: Settings) -> RangeResult:
    """Inside a flow. Nothing is recorded until the whole request is known to be sound."""
    first, last = request.first, request.last
    if not request.reason.strip():
        raise SettingsError("reason: say why the days are run again")
    with open_run(request.title, first, last, settings) as run:
        days = days_from(first, last)
        chosen = run.patiently(named_set, request.coefficients, first, settings) if request.coefficients else None
        excluded = named_files(request.exclude_orbits, (entry for day in days for entry in _offered(run, day)))
        if request.undo and run.patiently(read_log, run.archive).find(request.undo, "undo").kind != "rerun":
            raise SettingsError(f"undo: {request.undo} is not a rerun")
        if request.carry_forward:
            days += run.patiently(lambda: [day for day, _ in run.archive.days(last) if day > last])
            run.sources = Sources(first, days[-1], settings, keep=True)
            for day in days[(last - first).days + 1 :]:
                _offered(run, day)
        document = rerun_event(first, last, excluded, chosen, request.satellite) | {
            "id": f"rerun-{first}-{request.origin[-8:]}",
            "title": request.reason.strip(),
            "source": f"Prefect flow run {request.origin}",
            "author": request.author,
            "supersedes": request.undo,
        }
        event, _ = run.patiently(append_event, run.archive, document, "rerun", settings, unless_there=True)
        outcome = run_days(run, days, thorough=True)
        outcome.notes.append(f"Recorded as {event.id}: {event.title}")
        if not outcome.made:
            outcome.notes.append("Nothing that decides the values has changed, so there is no new version.")
        return publish_summary(run, request.title, outcome)
