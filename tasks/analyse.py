"""Update the field from a day's cells."""

from config.settings import Settings
from sst_algorithms import analysis
from sst_algorithms.collation import Cells, merge
from sst_algorithms.field import find_anchors
from sst_io.grids import read_climatology
from sst_io.land import land_mask
from sst_io.scratch import Scratch
from tasks.plan import Plan, open_archive
from tasks.screen import Orbit

FIELD_KEY = "field"


def analyse_day(orbits: list[Orbit], plan: Plan, settings: Settings, scratch_url: str) -> None:
    """Leaves in scratch the field, and each satellite's merged cells under its name."""
    scratch, tables, in_force = Scratch(scratch_url), [], plan.schedule.field
    for satellite in sorted({orbit.input.satellite for orbit in orbits}):
        own = [scratch.load(orbit.scratch_key, Cells) for orbit in orbits if orbit.input.satellite == satellite]
        tables.append(merge(own))
        scratch.save(satellite, tables[-1])
    anchors = find_anchors(settings.grid, land_mask())
    if plan.previous:
        previous = open_archive(settings).read_field(plan.previous)
    else:
        climatology = read_climatology(settings.climatology).on(plan.date)
        previous = analysis.initial_field(settings.grid, anchors, climatology, in_force.analysis)
    seen = analysis.observations_of(tables, in_force.retrieval, in_force.analysis)
    field = analysis.analyse(previous, plan.days_since_previous, seen, anchors, land_mask(), in_force.analysis)
    scratch.save(FIELD_KEY, field)
