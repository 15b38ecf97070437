"""The stretches of a day that the daily and the weekly flow share."""

from flows.ahead import Prepared
from flows.run import Run
from sst_io.manifest import Manifest, Rejection
from tasks.match import DayReports, archive_matchups, match_orbit
from tasks.plan import Plan
from tasks.retrieve import retrieve_orbit
from tasks.screen import Orbit, screen_orbit


def screen_and_retrieve(run: Run, prepared: Prepared, plan: Plan) -> tuple[list[Orbit], list[Rejection]]:
    day, shared = plan.date, (run.settings, run.scratch.url(prepared.folder))
    pieces = [piece for piece in plan.schedule.pieces if piece.screening_key not in prepared.screened]
    futures = [
        run.submit(
            f"calibrate and screen {piece.input.key}", screen_orbit, prepared.found.store_url, piece, day, *shared
        )
        for piece in pieces
    ]
    outcomes = run.results(futures, f"{day} calibrating and screening")
    prepared.screened |= {piece.screening_key: outcome for piece, outcome in zip(pieces, outcomes, strict=True)}
    orbits, rejected = [], []
    for piece in plan.schedule.pieces:
        if isinstance(outcome := prepared.screened[piece.screening_key], Rejection):
            rejected.append(outcome)
        else:  # it may have been screened before this week's refit
            orbits.append(outcome.model_copy(update={"rules": piece.rules}))
    # The chain starts here: this and the analysis need yesterday's field.
    retrievals = [run.submit(f"retrieve {orbit.input.key}", retrieve_orbit, orbit, plan, *shared) for orbit in orbits]
    run.results(retrievals, f"{day} retrieving")
    return orbits, rejected


def match(run: Run, orbits: list[Orbit], manifest: Manifest, reports: DayReports, plan: Plan, folder: str) -> None:
    shared = run.settings, run.scratch.url(folder)
    futures = [run.submit(f"match {orbit.input.key}", match_orbit, orbit, reports, plan, *shared) for orbit in orbits]
    run.results(futures, f"{plan.date} matching")
    run.do(f"write the matchups of {plan.date}", archive_matchups, orbits, manifest, reports, *shared, here=True)
