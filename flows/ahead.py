"""The part of a day that needs no history: find its files, check its reports, calibrate and screen its orbits."""

from collections import deque
from collections.abc import Generator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from datetime import date

from config.errors import ArchiveError, DamagedDayError
from flows.run import Run
from sst_io.events import read_log
from sst_io.manifest import Rejection
from tasks.fetch import Survey, survey
from tasks.match import DayReports, gather_reports
from tasks.plan import needs_work, schedule_of
from tasks.screen import Orbit, screen_orbit

ORBITS_A_DAY, MOST_DAYS_AHEAD = 14, 8


@dataclass
class Prepared:
    day: date
    folder: str  # in scratch
    found: Survey
    reports: DayReports | None
    unread: list[Rejection]  # of the in situ files
    screened: dict[str, Orbit | Rejection] = field(default_factory=dict)  # by screening key


def find_files(run: Run, day: date, *, when_idle: bool = False) -> Survey:
    def find() -> Survey:
        excluded = set(read_log(run.archive).excluded(day))
        return run.compute(survey, day, run.sources.orbits(day), run.settings, excluded, when_idle=when_idle)

    return run.patiently(find)


def lost_inputs(run: Run, found: Survey, day: date) -> list[str]:
    """The files of an archived day that have left the source. Making it again would lose their data."""
    try:
        manifest = run.patiently(run.archive.current, day)
    except DamagedDayError:  # what it was made from is not known
        return [] if found.inputs else ["its input"]
    return found.lacks(manifest) if manifest else []


def check_reports(run: Run, days: list[date], folder: str) -> tuple[list[DayReports], list[Rejection]]:
    return run.patiently(lambda: gather_reports(days, run.sources.reports(days), run.settings, run.scratch.url(folder)))


def prepare(run: Run, day: date, *, when_idle: bool = False) -> Prepared:
    found, folder = find_files(run, day, when_idle=when_idle), str(day)
    reports, unread = check_reports(run, [day], folder) if run.settings.makes_matchups else ([], [])
    return Prepared(day, folder, found, reports[0] if reports else None, unread)


class Lookahead:
    """Prepares days a bounded distance ahead of the chain, so that memory and scratch space stay flat."""

    def __init__(self, run: Run, days: Sequence[date]) -> None:
        self.run, self.days = run, days
        self.chain_has_changed = False  # then the days that follow are sure to be made again
        self.distance = min(-(-2 * run.workers.count // ORBITS_A_DAY), MOST_DAYS_AHEAD)

    def _screen(self, day: date, threads: ThreadPoolExecutor) -> Prepared:
        run = self.run
        prepared = prepare(run, day, when_idle=True)
        try:
            pieces = run.patiently(schedule_of, day, prepared.found, run.settings).pieces
            if not (self.chain_has_changed or run.patiently(needs_work, day, prepared.found, run.settings)):
                return prepared
        except ArchiveError:  # the chain will meet it, and mend it or stop
            return prepared
        shared = day, run.settings, run.scratch.url(prepared.folder)
        outcomes = threads.map(
            lambda piece: run.patiently(
                run.compute, screen_orbit, prepared.found.store_url, piece, *shared, when_idle=True
            ),
            pieces,
        )
        prepared.screened = {piece.screening_key: outcome for piece, outcome in zip(pieces, outcomes, strict=True)}
        return prepared

    def prepared(self) -> Generator[Prepared]:
        coming: deque[Future[Prepared]] = deque()
        with ThreadPoolExecutor(self.run.workers.count) as orbit_threads, ThreadPoolExecutor(self.distance) as threads:
            try:
                for number, day in enumerate(self.days):
                    prepared = coming.popleft().result() if coming else prepare(self.run, day)
                    for later in self.days[number + 1 + len(coming) : number + 1 + self.distance]:
                        coming.append(threads.submit(self._screen, later, orbit_threads))
                    yield prepared
            except BaseException:
                self.run.stopping.set()
                raise
