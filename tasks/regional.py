"""Derive a set of coefficients from simulated temperatures, and find what it costs to use the wrong one."""

import logging
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from config.bindings import Month, Region, zone_of
from config.coefficients import CoefficientSet
from config.documents import Model
from config.errors import InputError, SettingsError
from config.regional import Assumptions
from config.settings import DateOrder
from sst_algorithms import regional
from sst_algorithms.arrays import ZERO_CELSIUS_K, Array
from sst_algorithms.clear_sky import Profile, Response, brightness_k, emissivity
from sst_algorithms.equations import Equation, Predictors
from sst_algorithms.geometry import slant_of, zenith_of
from sst_algorithms.regional import Scenes, Spread
from sst_algorithms.swath import joined, take
from sst_io import lowtran
from sst_io.matchups import read_matchups
from sst_io.profiles import implausible, read_profiles, read_response
from sst_io.store import read_file
from sst_io.tables import csv_text
from tasks.progress import counted

log = logging.getLogger("sstflow")
Errors = dict[float, Spread | None]


class Choice(Model):
    """Which profiles, and the seas under them: fixed, or at fixed differences from the air, or else by table 2."""

    region: Region | None = None
    months: tuple[Month, ...] = ()
    sst_c: tuple[float, ...] = ()
    air_minus_sea_k: tuple[float, ...] = ()


@dataclass(frozen=True)
class Derived:
    """Each table is by secant."""

    coefficients: CoefficientSet
    scenes: dict[float, int]
    deficits: dict[float, dict[str, Spread]]
    errors: dict[str, Errors]  # of this set, then of the others
    wrong_zenith: dict[float, Errors]


def seas_k(profile: Profile, choice: Choice, assumed: Assumptions) -> Array:
    air_c = profile.temperature_k[0] - ZERO_CELSIUS_K
    usual_k = assumed.air_minus_sea_k[np.searchsorted(assumed.air_classes_up_to_c, round(air_c, 3))]
    sea_c = np.array(choice.sst_c) if choice.sst_c else air_c - np.array(choice.air_minus_sea_k or usual_k)
    return sea_c[(sea_c >= assumed.coldest_sea_c) & (air_c >= assumed.coldest_air_c)] + ZERO_CELSIUS_K


def _inside(profile: Profile, region: Region) -> bool:
    lat_deg, lon_deg, none = np.array([[profile.lat_deg], [profile.lon_deg], [0]])
    return bool(zone_of("", region, 1e-6).weight(Predictors(none, none, none, none, none, lat_deg, lon_deg))[0] > 0)


def _why_not(profile: Profile, choice: Choice, assumed: Assumptions) -> str | None:
    hpa = profile.pressure_hpa
    if profile.over_land:
        return "not wholly over sea"
    if choice.months and profile.month not in choice.months:
        return "not of the months"
    if choice.region and not _inside(profile, choice.region):
        return "not in the region"
    if problem := implausible(profile):
        return f"with {problem}"
    if not len(hpa) or hpa[0] < assumed.least_surface_hpa:
        return f"starting above {assumed.least_surface_hpa:g} hPa"
    if hpa[-1] > assumed.temperature_up_to_hpa:
        return f"not reaching {assumed.temperature_up_to_hpa:g} hPa"
    moist_hpa = hpa[profile.water_kg_per_kg > 0]
    if not len(moist_hpa) or moist_hpa[0] < assumed.least_surface_hpa or moist_hpa[-1] > assumed.humidity_up_to_hpa:
        return f"without humidity from the surface to {assumed.humidity_up_to_hpa:g} hPa"
    return None if len(seas_k(profile, choice, assumed)) else "too cold for open water"


def choose_profiles(
    urls: Sequence[str], choice: Choice, assumed: Assumptions, date_order: DateOrder | None = None
) -> list[Profile]:
    if choice.sst_c and choice.air_minus_sea_k:
        raise SettingsError("give --sst or --air-sea, not both")
    if not all(assumed.coldest_sea_c <= sea_c <= 40 for sea_c in choice.sst_c):
        raise SettingsError(f"--sst: must be from {assumed.coldest_sea_c:g} to 40 degrees Celsius")
    if any(abs(difference_k) > 25 for difference_k in choice.air_minus_sea_k):
        raise SettingsError("--air-sea: must be within 25 K")
    profiles = [profile for url in urls for profile in read_profiles(url, read_file(url), date_order)]
    reasons = [_why_not(profile, choice, assumed) for profile in profiles]
    kept = [profile for profile, reason in zip(profiles, reasons, strict=True) if reason is None]
    account = f"{len(kept):,} of {len(profiles):,} profiles can be used"
    account += "".join(f"; {count:,} {reason}" for reason, count in Counter(filter(None, reasons)).items())
    if len(kept) < assumed.least_profiles:
        raise InputError(", ".join(urls), f"{account}. A fit needs {assumed.least_profiles}")
    log.info("%s", account)
    if len(kept) < assumed.wanted_profiles:
        log.warning(
            "a region and season need about %d profiles; with fewer, errors look too small", assumed.wanted_profiles
        )
    return kept


def read_responses(urls: Sequence[str], assumed: Assumptions) -> dict[int, Response]:
    """Those of channels 4 and 5. Channel 3's may be among them, so that a satellite's files can be named together."""
    found: dict[int, Response] = {}
    for url in urls:
        response = read_response(url, read_file(url))
        channel = next((n for n, (low, high) in assumed.channels_um.items() if low <= response.centre_um <= high), None)
        if channel is None:
            raise InputError(url, f"its centre, {response.centre_um:.2f} micrometres, is in no thermal AVHRR channel")
        if channel in found:
            raise InputError(url, f"it is a second response function for channel {channel}")
        found[channel] = response
    if wanting := [str(channel) for channel in (4, 5) if channel not in found]:
        raise SettingsError(f"--response: name the response function of channel {' and of '.join(wanting)}")
    return {channel: found[channel] for channel in (4, 5)}


def simulate_scenes(
    profiles: Sequence[Profile], responses: dict[int, Response], choice: Choice, assumed: Assumptions
) -> Scenes:
    parts = []
    with lowtran.compiled() as model:
        for profile in counted(profiles, "profiles", len(profiles)):
            sea_k = seas_k(profile, choice, assumed)
            for secant in assumed.secants:
                spectra = model.spectra(profile, secant, assumed.visibility_km)
                t4_k, t5_k = (
                    brightness_k(spectra, responses[n], sea_k, emissivity(secant, *assumed.emissivity[n]))
                    for n in (4, 5)
                )
                parts.append(Scenes(np.full(len(sea_k), secant), sea_k, t4_k, t5_k))
    return joined(parts)


def scenes_csv(scenes: Scenes) -> bytes:
    columns = {"sst_k": scenes.sst_k, "t4_k": scenes.t4_k, "t5_k": scenes.t5_k}
    return csv_text({"satellite_zenith": zenith_of(scenes.secant - 1), **columns}).encode()


def read_scenes(url: str) -> Scenes:
    table = read_matchups(url, read_file(url))
    scenes = Scenes((1 + slant_of(table.satellite_zenith_deg)).round(2), table.insitu_sst_k, table.t4_k, table.t5_k)
    whole = np.isfinite(scenes.secant + scenes.sst_k + scenes.t5_k)
    if not whole.any():
        raise InputError(url, "no row has all of satellite_zenith, sst, t4 and t5")
    if not whole.all():
        log.warning("%s: %d of its rows lack satellite_zenith, sst or t5 and are left out", url, (~whole).sum())
    return take(scenes, whole)


def fit_scenes(origin: str, scenes: Scenes, assumed: Assumptions) -> Equation:
    groups = scenes.by_secant()
    if 1 not in groups:
        raise InputError(origin, "no row is at nadir, where a set starts")
    for secant, own in groups.items():
        if len(own.sst_k) < assumed.least_rows_a_secant:
            wanted = f"simulate {assumed.least_rows_a_secant} or more at each of a few zenith angles"
            raise InputError(origin, f"only {len(own.sst_k)} rows are at secant {secant:.2f}; {wanted}")
        if min(np.ptp(own.sst_k), np.ptp(own.t4_k - own.t5_k)) < 1e-3:
            raise InputError(
                origin, f"at secant {secant:.2f} the SST or t4 - t5 never varies, so nothing can be fitted"
            )
    return regional.fit_nodes(scenes, assumed.noise_k)


def errors_of(sets: Sequence[CoefficientSet], scenes: Scenes, noise_k: float) -> dict[str, Errors]:
    errors = {}
    for each in sets:
        if (equation := each.split_window_day or each.split_window_night) is None:
            raise SettingsError(f"--against: {each.name} has no split window")
        if each.name in errors:
            raise SettingsError(f"two sets are named {each.name}; rename a file")
        errors[each.name] = regional.errors_by_secant(equation, scenes, noise_k)
    return errors


def derive(
    name: str,
    origin: str,
    scenes: Scenes,
    satellite: str | None,
    others: Sequence[CoefficientSet],
    assumed: Assumptions,
) -> Derived:
    source = f"simulated: {origin}; noise {assumed.noise_k:g} K"
    equation = replace(fit_scenes(origin, scenes, assumed), source=source, fitted_for=satellite)
    made, groups = CoefficientSet(name=name, split_window_day=equation), scenes.by_secant()
    return Derived(
        made,
        {secant: len(own.sst_k) for secant, own in groups.items()},
        {
            secant: {"t4": regional.spread_of(own.t4_k - own.sst_k), "t5": regional.spread_of(own.t5_k - own.sst_k)}
            for secant, own in groups.items()
        },
        errors_of([made, *others], scenes, assumed.noise_k),
        regional.zenith_errors(equation, scenes, assumed.noise_k),
    )


def cross_apply(
    urls: Sequence[str], others: Sequence[CoefficientSet], assumed: Assumptions
) -> dict[str, dict[str, Errors]]:
    """For each table, the errors of the set that each table gives, and of the others."""
    tables = {url: read_scenes(url) for url in urls}
    sets = [CoefficientSet(name=url, split_window_day=fit_scenes(url, own, assumed)) for url, own in tables.items()]
    return {url: errors_of([*sets, *others], own, assumed.noise_k) for url, own in tables.items()}
