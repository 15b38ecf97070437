"""`explain`."""

from typing import TYPE_CHECKING, Annotated

from typer import Option

from sst_cli import options, summaries
from sst_cli.console import reporting
from sst_cli.summaries import plural
from sst_cli.upkeep import existing_archive

if TYPE_CHECKING:
    from tasks.explain import Update

MOST_SHOWN = 8
ORIGINS = {
    "land": "land: the field has no value here",
    "climatology": "the climatology of the archive's first day: the point has never been observed",
    "carried_forward": "carried forward unchanged since it was last observed",
    "updated": "observed on this day",
}


def _update_rows(update: "Update") -> list[tuple[str, str]]:
    before = f"the field of {update.previous_date}" if update.previous_date else "the climatology"
    rows = [("before", f"{update.previous_sst_k:.2f} K, {before}" if update.previous_sst_k else before)]
    if update.observed_sst_k:
        seen = f"{plural(len(update.observations), 'cell')} within {update.radius_km:.0f} km"
        gain = f"; the field moved {update.gain:.0%} of the way to it" if update.gain is not None else ""
        rows.append(("observed", f"{update.observed_sst_k:.2f} K on {update.date}, the weighted mean of {seen}{gain}"))
    rows.append(("cells", f"{'lat':>7}{'lon':>9}{'km':>5}{'SST (K)':>9}{'pixels':>7}{'level':>6}{'weight':>7}"))
    for cell in update.observations[:MOST_SHOWN]:
        place = f"{cell.lat:7.2f}{cell.lon:9.2f}{cell.distance_km:5.0f}"
        figures = f"{cell.sst_k:9.2f}{cell.pixels:7d}{cell.quality_level:6d}{cell.weight:7.1%}"
        rows.append(("cells", f"{place}{figures}  {cell.satellite}, {'night' if cell.night else 'day'}"))
    if more := len(update.observations[MOST_SHOWN:]):
        rows.append(("cells", f"and {more:,} of less weight; --json lists them, and the equations"))
    for orbit in update.orbits:
        sets = [f"{each.share:.0%} {each.coefficient_set} (region {each.binding})" for each in orbit.regional]
        rest = f"{abs(1 - sum(each.share for each in orbit.regional)):.0%} " * bool(sets) + orbit.coefficient_set
        equations = f"{', '.join(orbit.algorithms).replace('_', ' ')} of coefficient set {', '.join([*sets, rest])}"
        rows += [("orbits", f"{orbit.input}: {plural(orbit.pixels, 'pixel')}"), ("orbits", f"  {equations}")]
        rows.append(("orbits", f"  calibration: {orbit.calibration}"))
    return rows


def explain(
    day: options.Day,
    lat: Annotated[float, Option(min=-90, max=90, help="Degrees north.")],
    lon: Annotated[float, Option(min=-180, max=360, help="Degrees east.")],
    archive: options.Archive = None,
    config: options.Config = None,
    as_json: options.Json = False,
) -> None:
    """Show the observations, orbits, coefficients and events behind the nearest value of a day's field."""
    with reporting():
        from sst_algorithms.arrays import ZERO_CELSIUS_K
        from tasks.explain import explain as explain_value

        found = explain_value(existing_archive(archive, config), day.date(), lat, lon)
        if as_json:
            summaries.show_json(found.model_dump(mode="json"))
            return
        rows = [("origin", ORIGINS[found.origin])]
        if found.sst_k:
            value = f"{found.sst_k:.2f} K ({found.sst_k - ZERO_CELSIUS_K:.2f} C), error {found.error_k:.2f} K"
            rows.insert(0, ("value", f"{value}, {plural(found.age_days, 'day')} old"))
        rows += _update_rows(found.update) if found.update else []
        rows += summaries.shortened(
            [("events", f"{key}: {title.partition(' | ')[0]}") for key, title in reversed(found.events.items())]
        )
        rows += [("events", "none")] * (not found.events) + [("note", note) for note in found.notes]
        heading = f"{found.date} at latitude {found.lat:g}, longitude {found.lon:g}{', SIMULATED' * found.simulated}"
        summaries.show(heading, [*rows, ("L4", found.l4)])
