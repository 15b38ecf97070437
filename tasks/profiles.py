"""Choose atmospheric profiles, and simulate what AVHRR sees of the sea through them."""

import logging
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import TypeVar

import numpy as np

from config.bindings import Month, Region, zone_of
from config.documents import Model
from config.errors import InputError, SettingsError
from config.regional import Assumptions
from config.settings import DateOrder
from sst_algorithms.arrays import KM_PER_DEGREE, ZERO_CELSIUS_K, Array
from sst_algorithms.clear_sky import Profile, Response, brightness_k, column_water_kg_per_m2, emissivity
from sst_algorithms.regional import Scenes
from sst_algorithms.surface import LAND
from sst_algorithms.swath import joined
from sst_io import lowtran
from sst_io.land import land_mask
from sst_io.profiles import implausible, read_profiles
from sst_io.responses import read_response
from sst_io.store import locate_source, open_store, read_whole
from tasks.progress import counted

T = TypeVar("T")
log = logging.getLogger("sstflow")


class Choice(Model):
    """Which profiles, and the seas under them: fixed, or at fixed differences from the air, or else by table 2."""

    region: Region | None = None
    months: tuple[Month, ...] = ()
    most: int | None = None
    sst_c: tuple[float, ...] = ()
    air_minus_sea_k: tuple[float, ...] = ()


def _read_all(urls: Sequence[str], read: Callable[[str, bytes], T]) -> Iterator[tuple[str, T]]:
    """A file that is named must be readable. One in a folder is passed over, with a warning."""
    for url in urls:
        store_url, named = locate_source(url)
        store = open_store(store_url)
        for key in [named] if named else store.list_keys():
            name = url if named else store.url(key)
            try:
                yield name, read(name, read_whole(store, key))
            except InputError as error:
                if named:
                    raise
                log.warning("left out %s", error)


def seas_k(profile: Profile, choice: Choice, assumed: Assumptions) -> Array:
    air_c = profile.temperature_k[0] - ZERO_CELSIUS_K
    usual_k = assumed.air_minus_sea_k[np.searchsorted(assumed.air_classes_up_to_c, round(air_c, 3))]
    sea_c = np.array(choice.sst_c) if choice.sst_c else air_c - np.array(choice.air_minus_sea_k or usual_k)
    return sea_c[(sea_c >= assumed.coldest_sea_c) & (air_c >= assumed.coldest_air_c)] + ZERO_CELSIUS_K


def _inside(profile: Profile, region: Region) -> bool:
    return bool(zone_of("", region, 1e-6).weight_at(profile.lat_deg, profile.lon_deg, np.zeros(1))[0] > 0)


def _is_inland(profile: Profile, sea_within_km: float) -> bool:
    if np.isnan(profile.lat_deg + profile.lon_deg):
        return False
    north_deg, east_deg = np.meshgrid(*[np.linspace(-1, 1, 9) * sea_within_km / KM_PER_DEGREE] * 2)
    lon_deg = profile.lon_deg + east_deg / max(np.cos(np.radians(profile.lat_deg)), 0.01)
    return bool((land_mask().at(profile.lat_deg + north_deg, lon_deg) == LAND).all())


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
    profiles = [each for _, own in _read_all(urls, partial(read_profiles, date_order=date_order)) for each in own]
    reasons = [_why_not(profile, choice, assumed) for profile in profiles]
    kept = [profile for profile, reason in zip(profiles, reasons, strict=True) if reason is None]
    account = f"{len(kept):,} of {len(profiles):,} profiles can be used"
    account += "".join(f"; {count:,} {reason}" for reason, count in Counter(filter(None, reasons)).items())
    if len(kept) < assumed.least_profiles:
        raise InputError(", ".join(urls), f"{account}. A fit needs {assumed.least_profiles}")
    log.info("%s", account)
    if choice.most and choice.most < len(kept):
        kept = [kept[n * len(kept) // choice.most] for n in range(choice.most)]
        log.info("%d of them are used, at equal steps through the files", len(kept))
    if len(kept) < assumed.wanted_profiles:
        log.warning(
            "a region and season need about %d profiles; with fewer, errors look too small", assumed.wanted_profiles
        )
    if inland := [each.name for each in kept if _is_inland(each, assumed.sea_within_km)]:
        far = f"over {assumed.sea_within_km:g} km from the sea"
        log.warning("%d of the profiles are from %s, and their air may not be marine: %s", len(inland), far, inland[0])
    return kept


def read_responses(urls: Sequence[str], assumed: Assumptions) -> dict[int, Response]:
    """By channel. Channel 3 is optional."""
    found: dict[int, Response] = {}
    for url, response in _read_all(urls, read_response):
        channel = next((n for n, (low, high) in assumed.channels_um.items() if low <= response.centre_um <= high), None)
        if channel is None:
            raise InputError(url, f"its centre, {response.centre_um:.2f} micrometres, is in no thermal AVHRR channel")
        if channel in found:
            raise InputError(url, f"it is a second response function for channel {channel}; name one satellite's")
        found[channel] = response
    if wanting := [str(channel) for channel in (4, 5) if channel not in found]:
        raise SettingsError(f"--response: name the response function of channel {' and of '.join(wanting)}")
    return found


def _scenes_under(
    model: lowtran.Lowtran, responses: dict[int, Response], choice: Choice, assumed: Assumptions, profile: Profile
) -> Scenes:
    parts, sea_k = [], seas_k(profile, choice, assumed)
    for secant in assumed.secants:
        spectra_in = partial(model.spectra, profile, secant, assumed.visibility_km)
        spectra = dict.fromkeys((4, 5), spectra_in(lowtran.LONG_WINDOW))
        if 3 in responses:
            spectra[3] = spectra_in(lowtran.SHORT_WINDOW)
        t_k = {
            n: brightness_k(spectra[n], response, sea_k, emissivity(secant, *assumed.emissivity[n]))
            for n, response in responses.items()
        }
        parts.append(Scenes(np.full(len(sea_k), secant), sea_k, t_k[4], t_k[5], t_k.get(3, sea_k * np.nan)))
    return joined(parts)


def simulate_scenes(
    profiles: Sequence[Profile], responses: dict[int, Response], choice: Choice, assumed: Assumptions, workers: int = 1
) -> Scenes:
    """Threads are enough, since each run of the model is a process."""
    with lowtran.compiled() as model, ThreadPoolExecutor(workers) as pool:
        parts = pool.map(partial(_scenes_under, model, responses, choice, assumed), profiles)
        return joined(list(counted(parts, "profiles", len(profiles))))


def mean_air(profiles: Sequence[Profile]) -> dict[str, float]:
    """As in Minnett's table 1."""
    return {
        "air_c": float(np.mean([each.temperature_k[0] for each in profiles])) - ZERO_CELSIUS_K,
        "water_kg_per_m2": float(np.mean([column_water_kg_per_m2(each) for each in profiles])),
    }
