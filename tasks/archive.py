"""Write a day's products into the archive, and commit its manifest last."""

from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from importlib.metadata import version

import numpy as np

from config.settings import Settings
from sst_algorithms.collation import Cells
from sst_algorithms.field import Field
from sst_algorithms.first_guess import ice_on_field, likely_ice
from sst_algorithms.flags import Origin
from sst_algorithms.swath import Screened, take
from sst_io.ghrsst.l2p import l2p_file
from sst_io.ghrsst.l3c import l3c_file
from sst_io.ghrsst.l4 import l4_file
from sst_io.ghrsst.metadata import Provenance
from sst_io.grids import read_climatology
from sst_io.manifest import Counts, Input, Manifest, Output, Record, Rejection, file_version, total_counts
from sst_io.scratch import Scratch
from tasks.analyse import FIELD_KEY
from tasks.describe import counts_of, equation_notes, log_details, orbit_details
from tasks.plan import Plan, open_archive
from tasks.retrieve import load_retrieval
from tasks.screen import Orbit


class ArchivedOrbit(Record):
    input: Input
    output: Output
    counts: Counts


class ArchivedField(Record):
    output: Output
    points: int
    points_updated: int
    notes: list[str]


def _provenance(
    inputs: Sequence[Input], notes: Sequence[str], details: Mapping[str, str], plan: Plan, settings: Settings
) -> Provenance:
    return Provenance(
        producer=settings.producer,
        recipe=settings.recipe,
        platforms=tuple(sorted({entry.satellite for entry in inputs})),
        sources=tuple(entry.key.rpartition("/")[2] for entry in inputs),
        simulated=plan.simulated,
        file_version=file_version(plan.version),
        notes=tuple(notes),
        details={
            "fingerprint": plan.fingerprint,
            "climatology": plan.climatology,
            **log_details(plan.schedule.log_version, plan.schedule.events),
            **details,
        },
    )


def _history(plan: Plan) -> str:
    before = plan.previous
    return f"field of {before.date}, fv{file_version(before.version)}" if before else "climatology"


def _inputs_note(inputs: Sequence[Input]) -> list[str]:
    degraded = sum(bool(entry.notes) for entry in inputs)
    return [f"{degraded} of {len(inputs)} input files are degraded; the manifest says how"] if degraded else []


def archive_orbit(orbit: Orbit, plan: Plan, settings: Settings, scratch_url: str) -> ArchivedOrbit:
    scratch, entry, key, rules = Scratch(scratch_url), orbit.input, orbit.scratch_key, orbit.rules
    screened, retrieval = scratch.load(key, Screened), load_retrieval(scratch, orbit)
    notes = entry.notes + equation_notes(entry.satellite, rules, screened, retrieval)
    details = orbit_details(orbit, _history(plan), plan.climatology, plan.schedule.log_version)
    made = _provenance([entry, *orbit.sounders], notes, details, plan, settings)
    name, data = l2p_file(screened, retrieval, entry.sha256, made)
    return ArchivedOrbit(
        input=entry.model_copy(update={"notes": notes}),
        output=open_archive(settings).add("L2P", plan.date, name, data),
        counts=counts_of(screened, retrieval),
    )


def archive_cells(inputs: list[Input], plan: Plan, settings: Settings, scratch_url: str) -> list[Output]:
    """One satellite's L3C files, by day and by night. A period with no retrieval has none."""
    cells = Scratch(scratch_url).load(inputs[0].satellite, Cells)
    made = _provenance(inputs, _inputs_note(inputs), {"first_guess": _history(plan)}, plan, settings)
    outputs = []
    for period, own in (("day", ~cells.night), ("night", cells.night)):
        if own.any():
            name, data = l3c_file(take(cells, own), plan.date, period, settings.l3_spacing_deg, made)
            outputs.append(open_archive(settings).add("L3C", plan.date, name, data))
    return outputs


def _field_notes(inputs: Sequence[Input], updated: int, plan: Plan) -> list[str]:
    notes = list(plan.notes)
    if plan.previous is None:
        notes.append("no earlier day is in the archive: the field starts from the climatology")
    elif plan.days_since_previous > 1:
        notes.append(f"the previous field is {plan.days_since_previous} days old, from {plan.previous.date}")
    if withheld := sorted({entry.reason for entry in plan.schedule.withheld}):
        notes.append(f"input is withheld: {'; '.join(withheld)}")
    if not updated:
        cause = "no clear observation on the grid" if inputs else "no usable input"
        notes.append(f"{cause} for this day: the field is carried forward unchanged")
    return notes


def archive_field(inputs: list[Input], plan: Plan, settings: Settings, scratch_url: str) -> ArchivedField:
    field = Scratch(scratch_url).load(FIELD_KEY, Field)
    updated = np.count_nonzero(field.origin == Origin.UPDATED)
    notes = _field_notes(inputs, int(updated), plan)
    climatology = read_climatology(settings.climatology).on(plan.date)
    ice = ice_on_field(
        field,
        likely_ice(climatology, ice_climatology_k=plan.schedule.field.screening.ice_climatology_k),
        trusted_age_days=plan.schedule.field.analysis.trusted_age_days,
    )
    made = _provenance(inputs, notes + _inputs_note(inputs), {"previous_field": _history(plan)}, plan, settings)
    name, data = l4_file(field, ice, plan.date, settings.grid, made)
    return ArchivedField(
        output=open_archive(settings).add("L4", plan.date, name, data),
        points=np.count_nonzero(field.origin != Origin.LAND),
        points_updated=updated,
        notes=notes,
    )


def commit_day(
    orbits: list[ArchivedOrbit],
    gridded: list[Output],
    field: ArchivedField,
    rejected: list[Rejection],
    plan: Plan,
    settings: Settings,
) -> Manifest:
    manifest = Manifest(
        date=plan.date,
        version=plan.version,
        fingerprint=plan.fingerprint,
        decided_by=plan.decided_by,
        previous=plan.link,
        created=datetime.now(UTC),
        software_version=version("sstflow"),
        simulated=plan.simulated,
        event_log_version=plan.schedule.log_version,
        events=plan.schedule.events,
        offered=plan.offered,
        inputs=[orbit.input for orbit in orbits],
        sounders=list({entry.sha256: entry for piece in plan.schedule.pieces for entry in piece.sounders}.values()),
        rejected=rejected,
        outputs=[*(orbit.output for orbit in orbits), *gridded, field.output],
        counts=total_counts([orbit.counts for orbit in orbits]),
        field_points=field.points,
        field_points_updated=field.points_updated,
        notes=field.notes,
    )
    return open_archive(settings).commit(manifest)
