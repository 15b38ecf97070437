"""An archive over a period: its mean field, its errors against buoys, its coefficients and its rejections."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from config.coefficients import CoefficientSet
from config.events import Event
from config.settings import Settings
from sst_algorithms.field import Field
from sst_algorithms.flags import Origin
from sst_algorithms.matchups import Matchups
from sst_algorithms.swath import take
from sst_io.archive import Archive
from sst_io.events import read_log
from sst_io.grids import read_climatology
from sst_io.manifest import Counts, fingerprint_of, total_counts
from sst_io.validation import MeanField
from tasks.independence import sets_in_force
from tasks.match import comparable
from tasks.refit import matchups_between
from tasks.status import shortcomings


@dataclass(frozen=True)
class History:
    recipe: str
    satellites: set[str]
    first_day: date
    last_day: date
    last_field: Field
    mean: MeanField
    matchups: Matchups  # retrievals of level 3 and up with sound buoys
    sets: list[tuple[date, str, CoefficientSet]]  # each day's, by satellite
    events: list[Event]  # all that stand and had begun by the end
    counts: Counts
    degraded: dict[date, list[str]]


def history_of(archive: Archive, first: date, last: date, settings: Settings) -> History | None:
    """None if the archive has no day in the period."""
    climatology, counts = read_climatology(settings.climatology), total_counts([])
    totals, fingerprints, sets, degraded = np.zeros(()), [], [], dict[date, list[str]]()
    manifest, simulated, flown = None, False, set[str]()
    for manifest in archive.manifests(first, last):
        field = archive.read_field(manifest)
        normal_k = climatology.on(manifest.date).sample(field.lat_deg[:, None], field.lon_deg)
        observed = np.where(field.origin == Origin.LAND, np.nan, field.origin == Origin.UPDATED)
        totals = totals + np.array([field.sst_k, field.sst_k - normal_k, observed])
        flown |= {entry.satellite for entry in manifest.inputs}
        fingerprints.append(manifest.fingerprint)
        sets += [(manifest.date, satellite, chosen) for satellite, chosen in sets_in_force(manifest).items()]
        counts, simulated = total_counts([counts, manifest.counts]), simulated or manifest.simulated
        degraded |= {manifest.date: reasons} if (reasons := shortcomings(manifest)) else {}
    if manifest is None:
        return None
    days, recipe = len(fingerprints), archive.existing_recipe()
    fingerprint = fingerprint_of({"days": fingerprints, "climatology": climatology.checksum})
    mean = MeanField(
        field.lat_deg, field.lon_deg, totals[0] / days, totals[1] / days, totals[2], days, simulated, fingerprint
    )
    matchups = matchups_between(archive, first, manifest.date, None)
    events = [event for event in read_log(archive).standing(recipe) if event.effective.date() <= last]
    return History(
        recipe,
        flown,
        next(archive.days(first, last))[0],
        manifest.date,
        field,
        mean,
        take(matchups, comparable(matchups)),
        sets,
        events,
        counts,
        degraded,
    )
