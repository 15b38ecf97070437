"""Atmospheric profiles (IGRA 2, CSV, ECMWF's diverse sets). docs/regional.md has the formats."""

import logging
import re
from contextlib import suppress

import numpy as np
import pandas as pd

from config.errors import InputError
from config.settings import DateOrder
from config.text import decode
from sst_algorithms.arrays import Array
from sst_algorithms.clear_sky import Profile, mixing_ratio
from sst_io import igra, tables
from sst_io.packing import content_of, other_packing
from sst_io.times import moment

PRESSURE, TEMPERATURE = ("pressure", "pressure_hpa", "pressure_mb", "pres", "p"), ("temperature", "temp", "t")
DEWPOINT, RELATIVE = ("dewpoint", "td"), ("relative_humidity", "relative_humidity_percent", "rh")
MIXING, NAME = ("mixing_ratio", "mixing_ratio_g_kg"), ("profile", "id", "station")
ECMWF_HEADER = re.compile(r"^#\d+ +(\d{10}|-1000)( +\S+E[+-]\d\d){4} *$", re.MULTILINE)
# Ours: beyond these a column is in another unit, or damaged.
MOST_HPA, AIR_K, MOST_KG_PER_KG = 1100, (140, 335), 0.06
log = logging.getLogger("sstflow")


def _profile(
    name: str, month: int | None, place_deg: tuple[float, float], hpa: Array, kelvin: Array, water: Array, land: bool
) -> Profile:
    """Levels in any order. Those without a temperature go, and a repeated one counts once."""
    rows = np.flatnonzero((hpa > 0) & np.isfinite(kelvin))
    rows = rows[np.unique(-hpa[rows], return_index=True)[1]]
    return Profile(name, month, *place_deg, hpa[rows], kelvin[rows], water[rows], land)


def implausible(profile: Profile) -> str | None:
    if (profile.pressure_hpa > MOST_HPA).any():
        return f"a pressure over {MOST_HPA} hPa"
    if ((profile.temperature_k < AIR_K[0]) | (profile.temperature_k > AIR_K[1])).any():
        return f"a temperature outside {AIR_K[0]} to {AIR_K[1]} K"
    water = profile.water_kg_per_kg
    wild = (water < 0) | (water > MOST_KG_PER_KG)
    return f"a mixing ratio outside 0 to {1000 * MOST_KG_PER_KG:g} g/kg" if wild.any() else None


def _from_igra(name: str, data: bytes) -> list[Profile]:
    ascents, notes = igra.read_igra(name, data)
    for note in notes:
        log.warning("%s: %s", name, note)
    profiles = []
    for each in ascents:
        when, water = moment(each.time_ms), mixing_ratio(each.vapour_pressure_hpa, each.pressure_hpa)
        hpa, kelvin, water = (values[each.surface or 0 :] for values in (each.pressure_hpa, each.temperature_k, water))
        label = f"{name}, {each.station} {when:%Y-%m-%d %H}Z"
        profiles.append(_profile(label, when.month, (each.lat_deg, each.lon_deg), hpa, kelvin, water, False))
    return profiles


def _from_ecmwf(name: str, text: str) -> list[Profile]:
    """Its levels go on below the ground, so each profile is cut at its surface pressure."""
    profiles, sizes = [], set()
    for block in re.split(r"(?m)^#", text)[1:]:
        header, *lines = block.strip().split("\n")
        try:
            number, when, *facts = header.split()
            lat_deg, lon_deg, surface_hpa, land = map(float, facts)
            levels: Array = np.array([line.split() for line in lines], float)
            hpa, kelvin, water, _ = levels.T
            month = int(when[4:6]) if land >= 0 else None
        except ValueError as error:
            raise InputError(name, f"the profile that starts '#{header[:14]}' is damaged or cut short") from error
        sizes.add(len(hpa))
        kept = np.r_[hpa[hpa < surface_hpa], surface_hpa]
        kelvin, water = np.array([np.interp(np.log(kept), np.log(hpa), values) for values in (kelvin, water)])
        # Its made-up extremes have -1000 for date, place and land fraction.
        place_deg = (lat_deg, lon_deg) if land >= 0 else (np.nan, np.nan)
        profiles.append(_profile(f"{name}, profile {number}", month, place_deg, kept, kelvin, water, land != 0))
    if len(sizes) > 1:
        raise InputError(name, "its profiles have unequal numbers of levels: it is damaged or cut short")
    return profiles


def _from_table(table: tables.Table, date_order: DateOrder | None) -> list[Profile]:
    if not table.has(*DEWPOINT, *RELATIVE, *MIXING):
        raise InputError(table.name, "it needs a column dewpoint, relative_humidity or mixing_ratio")
    if not (table.has(*NAME) or table.has_times):
        raise InputError(table.name, "it needs a column profile or time, to tell its profiles apart")
    hpa, kelvin = table.numbers(*PRESSURE, marks=(9999, 99999)), table.kelvin(*TEMPERATURE)  # 999 hPa is real
    vapour_hpa = igra.saturation_hpa(table.kelvin(*DEWPOINT))
    vapour_hpa = np.where(
        np.isnan(vapour_hpa), igra.saturation_hpa(kelvin) * table.numbers(*RELATIVE) / 100, vapour_hpa
    )
    water = np.where(np.isnan(vapour_hpa), table.numbers(*MIXING) / 1000, mixing_ratio(vapour_hpa, hpa))
    time_ms = table.times_or_nan_ms(date_order)
    lat_deg, lon_deg = table.numbers(*tables.LATITUDE), table.longitudes(*tables.LONGITUDE)
    # A numbered profile may have a time for each level; a station has many ascents.
    keys = {"name": table.text(*NAME), "time": tables.iso_times(time_ms * (np.nan if table.has("profile") else 1))}
    profiles = []
    for key, rows in pd.DataFrame(keys).groupby(list(keys), sort=False).indices.items():
        when_ms, lat, lon = (next(filter(np.isfinite, each[rows]), np.nan) for each in (time_ms, lat_deg, lon_deg))
        month = moment(int(when_ms)).month if np.isfinite(when_ms) else None
        label, place_deg = f"{table.name}, profile {' '.join(key).strip()}", (lat, lon)
        profiles.append(_profile(label, month, place_deg, hpa[rows], kelvin[rows], water[rows], False))
    return profiles


def read_profiles(name: str, data: bytes, date_order: DateOrder | None = None) -> list[Profile]:
    with suppress(igra.NotIgraError):
        return _from_igra(name, data)
    if packing := other_packing(data):
        raise InputError(name, packing)
    text = decode(content_of(name, data))
    if ECMWF_HEADER.search(text[: tables.HEADER_WITHIN_BYTES]):
        return _from_ecmwf(name, text)
    if table := tables.read_table(name, text, PRESSURE, TEMPERATURE):
        return _from_table(table, date_order)
    raise InputError(name, "not profiles: neither IGRA 2, ECMWF's diverse set, nor a table of pressure and temperature")
