"""What products say about how they were made."""

import json
from collections.abc import Iterator, Sequence

import numpy as np

from config.rules import Rules
from sst_algorithms.flags import Algorithm, Quality
from sst_algorithms.swath import Retrieval, Screened
from sst_algorithms.tally import tally
from sst_io.manifest import Counts
from tasks.screen import Orbit


def equation_notes(satellite: str, rules: Rules, screened: Screened, retrieval: Retrieval) -> list[str]:
    """Name each equation that gave values though it was fitted for another satellite, and pixels that had none."""
    if (chosen := rules.coefficients) is None:
        return []
    if rules.operation and rules.operation.method == "sounder":
        return [f"set {chosen.name} is not used: the event log has the AVHRR/HIRS method at this time"]
    used = np.bincount(retrieval.algorithm[retrieval.quality >= Quality.WORST_QUALITY], minlength=len(Algorithm))
    fitted_for = {kind: equation.fitted_for for kind, equation in chosen.equations.items()}
    notes = [
        f"{satellite} borrows the {kind.name.lower().replace('_', ' ')} equation of {owner}"
        for kind, owner in (fitted_for | {Algorithm.SOUNDER_CORRECTED: rules.sounder_fitted_for}).items()
        if used[kind] and owner not in (None, satellite)
    ]
    if rules.operation:
        notes.append(f"set {chosen.name} replaces the equations that NOAA used")
    elif unserved := np.count_nonzero(retrieval.algorithm == Algorithm.NONE):
        lack = "channels or zenith angle" if any(each.nodes for each in chosen.equations.values()) else "channels"
        notes.append(f"set {chosen.name} has no equation for the {lack} of {unserved:,} clear pixels")
    return notes + list(_regional_notes(satellite, rules, screened, retrieval))


def _regional_notes(satellite: str, rules: Rules, screened: Screened, retrieval: Retrieval) -> Iterator[str]:
    """Only of the bindings that the swath reaches."""
    if not any(rules.regional.values()):
        return
    index = retrieval.index[retrieval.quality >= Quality.WORST_QUALITY]
    places = [each.ravel()[index] for each in (screened.lat_deg, screened.lon_deg, screened.satellite_zenith_deg)]
    for name, binding in rules.regional.items():
        if binding and binding.zone(name).weight_at(*places).any():
            owners = {each.fitted_for for each in binding.coefficients.equations.values()} - {None, satellite}
            borrowed = f", made for {' and '.join(sorted(map(str, owners)))}" if owners else ""
            yield f"region {name} has set {binding.coefficients.name}{borrowed}"


def log_details(log_version: str, events: Sequence[str]) -> dict[str, str]:
    return {"event_log_version": log_version, "events": " ".join(events) or "none"}


def orbit_details(orbit: Orbit, first_guess: str, climatology: str, log_version: str) -> dict[str, str]:
    rules = orbit.rules
    if rules.operation:
        equations = rules.deciding()["operation"]
    else:
        equations = rules.model_dump(mode="json", include={"coefficients"}, exclude_none=True)["coefficients"]
        equations |= rules.model_dump(mode="json", include={"sounder"}, exclude_none=True) if orbit.sounders else {}
        if rules.regional:
            equations |= rules.model_dump(mode="json", include={"regional", "season_weights"}, exclude_none=True)
    return {
        "calibration": orbit.calibration,
        "coefficient_set": rules.coefficients.name if rules.coefficients else "event log",
        "coefficients": json.dumps(equations, separators=(",", ":")),
        "first_guess": first_guess,
        "climatology": climatology,
        **log_details(log_version, rules.events),
    }


def counts_of(screened: Screened, retrieval: Retrieval) -> Counts:
    by_quality, by_region = tally(screened, retrieval)
    return Counts(pixels_by_quality=by_quality, by_region=by_region)
