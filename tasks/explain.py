"""What lies behind one value of the field, worked out again from the archive's own products."""

import datetime
import json
from typing import Any

import numpy as np

from config.bindings import Binding
from config.documents import merged
from config.errors import ArchiveError, SettingsError
from config.event_log import Fold
from config.rules import Dated, dated
from config.settings import Settings, default_settings
from sst_algorithms import analysis
from sst_algorithms.arrays import EARTH_RADIUS_KM, KM_PER_DEGREE, Array, wrap_longitude
from sst_algorithms.collation import MEANS, Cells, cell_keys, merge
from sst_algorithms.field import Field, find_anchors
from sst_algorithms.flags import Algorithm, Origin
from sst_algorithms.geometry import slant_of, unit_vectors
from sst_algorithms.search_circle import sum_circles
from sst_algorithms.swath import take
from sst_io.archive import Archive
from sst_io.events import read_log
from sst_io.ghrsst.swath_pixels import SwathPixels, read_pixels_near
from sst_io.grids import read_climatology
from sst_io.land import land_mask
from sst_io.manifest import Input, Manifest, Record, file_version

Point = tuple[int, int]


class Observation(Record):
    """The mean of one satellite's best pixels in an L3 cell. The weights of a day sum to 1."""

    satellite: str
    lat: float
    lon: float
    distance_km: float
    sst_k: float
    pixels: int
    quality_level: int
    night: bool
    weight: float


class RegionalShare(Record):
    binding: str
    coefficient_set: str
    share: float


class Contribution(Record):
    input: str
    sha256: str
    satellite: str
    l2p: str
    pixels: int
    calibration: str
    algorithms: list[str]
    coefficient_set: str
    coefficients: dict[str, Any]
    regional: list[RegionalShare]


class Update(Record):
    """The day on which the point was last observed. `previous_date` is None where it started from the climatology."""

    date: datetime.date
    file_version: str
    radius_km: float
    previous_date: datetime.date | None
    previous_sst_k: float | None
    observed_sst_k: float | None
    gain: float | None
    observations: list[Observation]
    orbits: list[Contribution]


class Explanation(Record):
    date: datetime.date
    lat: float
    lon: float
    origin: str
    sst_k: float | None
    error_k: float | None
    age_days: int
    simulated: bool
    l4: str
    notes: list[str]
    update: Update | None
    events: dict[str, str]


def _nearest(field: Field, lat_deg: float, lon_deg: float) -> Point:
    off_lat, off_lon = np.abs(field.lat_deg - lat_deg), np.abs(wrap_longitude(field.lon_deg - lon_deg))
    if not np.maximum(off_lat.min(), off_lon.min()) <= (field.lat_deg[1] - field.lat_deg[0]) / 2 + 1e-6:
        raise SettingsError(f"--lat {lat_deg:g} --lon {lon_deg:g}: outside this archive's field")
    return int(off_lat.argmin()), int(off_lon.argmin())


def _continued(archive: Archive, manifest: Manifest) -> Manifest | None:
    """The version that a day was made from; or its rebuilt twin, if that is the current one."""
    if (link := manifest.previous) is None:
        return None
    current = archive.current(link.date)
    return current if current and current.fingerprint == link.fingerprint else archive.manifest(link.date, link.version)


def _limits(manifest: Manifest, settings: Settings) -> Dated:
    base, own = dated(Fold({}), settings), manifest.decided_by["field"]
    return Dated.model_validate(merged(base.model_dump(), own))


def _as_cells(pixels: SwathPixels, settings: Settings) -> Cells:
    """One entry for each pixel, with only what the analysis uses."""
    night = pixels.solar_zenith_deg >= settings.screening.night_solar_zenith_deg
    keys = cell_keys(pixels.lat_deg, pixels.lon_deg, night, settings.l3_spacing_deg)
    means = {name: getattr(pixels, name, np.zeros(len(keys))) for name in MEANS}
    return Cells(
        key=keys, quality=pixels.quality, count=np.ones(len(keys)), flags=np.zeros(len(keys), np.int16), **means
    )


def _observations(
    cells: Cells, satellite: str, here: tuple[float, float], radius_km: float, limits: Dated
) -> dict[int, Observation]:
    """Each is put through the analysis's own sum, so that its weight, and the land in its way, are the analysis's."""
    seen, found = analysis.observations_of([cells], limits.retrieval, limits.analysis), {}
    point = [np.array([value]) for value in (*here, radius_km)]
    cosines = unit_vectors(*point[:2])[:, 0] @ unit_vectors(seen.lat_deg, seen.lon_deg)
    for row in range(len(cells.key)):
        if weight := sum_circles(point[0], point[1], point[2], take(seen, slice(row, row + 1)), land_mask()).wr[0]:
            found[int(cells.key[row])] = Observation(
                satellite=satellite,
                lat=round(cells.lat_deg[row], 3),
                lon=round(cells.lon_deg[row], 3),
                distance_km=round(np.arccos(min(cosines[row], 1)) * EARTH_RADIUS_KM, 1),
                sst_k=round(cells.sst_k[row], 3),
                pixels=int(cells.count[row]),
                quality_level=int(cells.quality[row]),
                night=bool(cells.night[row]),
                weight=weight,
            )
    return found


def _update(archive: Archive, manifest: Manifest, point: Point) -> Update:
    settings = default_settings(**manifest.decided_by["settings"])
    limits, anchors = _limits(manifest, settings), find_anchors(settings.grid, land_mask())
    here, before = (float(anchors.lat_deg[point]), float(anchors.lon_deg[point])), _continued(archive, manifest)
    if before:
        previous = archive.read_field(before)
    else:  # only the radius is taken from it, so the packaged climatology serves for a user's too
        previous = analysis.initial_field(
            settings.grid, anchors, read_climatology(None).on(manifest.date), limits.analysis
        )
    radius_km = float(analysis.search_radius_km(previous, limits.analysis)[point])
    reach_km, swaths = radius_km + 2 * settings.l3_spacing_deg * KM_PER_DEGREE, []
    for entry, output in zip(manifest.inputs, manifest.outputs, strict=False):  # the L2P files come first, in order
        pixels = read_pixels_near(archive.store.url(output.key), archive.read_output(output), *here, reach_km)
        if len(pixels.sst_k):
            swaths.append((entry, output.key, pixels, _as_cells(pixels, settings)))
    observations: list[Observation] = []
    orbits = []
    for satellite in sorted({entry.satellite for entry, *_ in swaths}):
        own = [swath for swath in swaths if swath[0].satellite == satellite]
        cells = merge([table for *_, table in own])
        used = _observations(cells, satellite, here, radius_km, limits)
        observations += used.values()
        for entry, key, pixels, table in own:
            counted = np.array(
                [k in used and used[k].quality_level == q for k, q in zip(table.key, table.quality, strict=True)]
            )
            if counted.any():
                orbits.append(_contribution(entry, archive.store.url(key), pixels, counted))
    total = sum(each.weight for each in observations)
    observed_k = sum(each.weight * each.sst_k for each in observations) / total if total else None
    packaged = manifest.decided_by["climatology"] == read_climatology(None).checksum
    previous_k = float(previous.sst_k[point]) if before or packaged else None
    step_k = None if observed_k is None or previous_k is None else observed_k - previous_k
    moved_k = float(archive.read_field(manifest).sst_k[point]) - (previous_k or 0)
    return Update(
        date=manifest.date,
        file_version=file_version(manifest.version),
        radius_km=round(radius_km, 1),
        previous_sst_k=previous_k and round(previous_k, 3),
        previous_date=before.date if before else None,
        observed_sst_k=observed_k and round(observed_k, 3),
        # Over a small step, the products' rounding would swamp it.
        gain=round(moved_k / step_k, 2) if step_k and abs(step_k) > 0.05 else None,
        observations=[
            each.model_copy(update={"weight": round(each.weight / total, 5)})
            for each in sorted(observations, key=lambda each: -each.weight)
        ],
        orbits=orbits,
    )


def _regional_shares(made_with: dict[str, Any], pixels: SwathPixels, counted: Array) -> list[RegionalShare]:
    """The mean share of each bound set in these pixels' SSTs. A later binding lies over an earlier one."""
    zenith_deg, shares, left = pixels.satellite_zenith_deg[counted], [], np.ones(counted.sum())
    for name, document in sorted(made_with.get("regional", {}).items(), reverse=True):
        # A product that names no fade in zenith was made with none.
        binding = Binding.model_validate({"edge_zenith_deg": 0, **document})
        weight = binding.zone(name).weight_at(pixels.lat_deg[counted], pixels.lon_deg[counted], zenith_deg)
        weight *= np.any([each.reaches(slant_of(zenith_deg)) for each in binding.coefficients.equations.values()], 0)
        weight *= made_with["season_weights"][name] * left
        if share := round(weight.mean(), 3):
            shares.append(RegionalShare(binding=name, coefficient_set=binding.coefficients.name, share=share))
        left -= weight
    return shares


def _contribution(entry: Input, l2p: str, pixels: SwathPixels, counted: Array) -> Contribution:
    made_with = json.loads(pixels.made["coefficients"])
    return Contribution(
        input=entry.key,
        sha256=entry.sha256,
        satellite=entry.satellite,
        l2p=l2p,
        pixels=int(counted.sum()),
        calibration=pixels.made["calibration"],
        algorithms=[Algorithm(code).name.lower() for code in np.unique(pixels.algorithm[counted])],
        coefficient_set=pixels.made["coefficient_set"],
        coefficients=made_with,
        regional=_regional_shares(made_with, pixels, counted),
    )


def explain(archive: Archive, day: datetime.date, lat_deg: float, lon_deg: float) -> Explanation:
    archive.existing_recipe()
    if (manifest := archive.current(day)) is None:
        raise ArchiveError(f"{archive.store.url()}: it has no day {day}")
    field = archive.read_field(manifest)
    point = _nearest(field, lat_deg, lon_deg)
    origin, age_days = Origin(field.origin[point]), int(field.age_days[point])
    observed: Manifest | None = manifest if origin >= Origin.CARRIED_FORWARD else None
    while observed and (day - observed.date).days < age_days:
        observed = _continued(archive, observed)
    shaping = {*manifest.events, *(observed.events if observed else ())}
    return Explanation(
        date=day,
        lat=field.lat_deg[point[0]],
        lon=wrap_longitude(field.lon_deg)[point[1]],
        origin=origin.name.lower(),
        sst_k=None if origin == Origin.LAND else round(field.sst_k[point], 3),
        error_k=None if origin == Origin.LAND else round(field.error_k[point], 3),
        age_days=age_days,
        simulated=manifest.simulated,
        l4=archive.store.url(manifest.field.key),
        notes=manifest.notes,
        update=_update(archive, observed, point) if observed else None,
        events={event.id: event.title for event in read_log(archive).events if event.id in shaping},
    )
