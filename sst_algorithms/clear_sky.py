"""From a profile and a model's spectra to the temperatures that a radiometer sees (Minnett 1990, sections 3 and 4)."""

from dataclasses import dataclass

import numpy as np

from sst_algorithms.arrays import GRAVITY_M_PER_S2, SCALE_HEIGHT_M_PER_K, WATER_TO_AIR, Array
from sst_algorithms.calibration import planck_radiance

DRY_AIR_KM_PER_K = SCALE_HEIGHT_M_PER_K / 1000
STRATOSPHERE_KG_PER_KG = 3e-6
INVERTED_K = np.arange(150.0, 350.0, 0.1)


@dataclass(frozen=True)
class Profile:
    """From the surface up. The mixing ratio is NaN where it was not measured."""

    name: str
    month: int | None
    lat_deg: float
    lon_deg: float
    pressure_hpa: Array
    temperature_k: Array
    water_kg_per_kg: Array
    over_land: bool = False


@dataclass(frozen=True)
class Spectra:
    """Of one slant path. Radiances are the air's own, in mW / (m2 sr cm-1): up at the top, and down at the sea."""

    wavenumber_per_cm: Array
    transmittance: Array
    upward: Array
    downward: Array


@dataclass(frozen=True)
class Response:
    wavenumber_per_cm: Array  # increasing
    value: Array

    @property
    def centre_um(self) -> float:
        nu = self.wavenumber_per_cm
        return float(1e4 * np.trapezoid(self.value, nu) / np.trapezoid(self.value * nu, nu))


def mixing_ratio(vapour_hpa: Array, pressure_hpa: Array) -> Array:
    return WATER_TO_AIR * vapour_hpa / (pressure_hpa - vapour_hpa)


def on_heights(profile: Profile, height_km: Array) -> tuple[Array, Array, Array]:
    """Pressure, temperature and mixing ratio. Above the last readings the air is isothermal, and dries as p cubed."""
    log_p, measured = np.log(profile.pressure_hpa), profile.water_kg_per_kg > 0
    fine = np.linspace(log_p[0], log_p[0] - 20, 4001)
    kelvin = np.interp(-fine, -log_p, profile.temperature_k)
    water = np.exp(np.interp(-fine, -log_p[measured], np.log(profile.water_kg_per_kg[measured])))
    above = np.minimum(fine - log_p[measured][-1], 0)
    water = np.maximum(water * np.exp(3 * above), np.minimum(water, STRATOSPHERE_KG_PER_KG))
    virtual_k = kelvin * (1 + water / WATER_TO_AIR) / (1 + water)
    fine_km = np.r_[0, np.cumsum(-np.diff(fine) * DRY_AIR_KM_PER_K * (virtual_k[1:] + virtual_k[:-1]) / 2)]
    at_log_p, at_kelvin, at_water = (np.interp(height_km, fine_km, values) for values in (fine, kelvin, water))
    return np.exp(at_log_p), at_kelvin, at_water


def column_water_kg_per_m2(profile: Profile) -> float:
    hpa, _, water = on_heights(profile, np.linspace(0, 15, 151))
    return float(-np.trapezoid(water / (1 + water), hpa) * 100 / GRAVITY_M_PER_S2)


def _fresnel(index: float, secant: float) -> float:
    outside = 1 / secant
    inside = np.sqrt(1 - (1 - outside**2) / index**2)
    across = (outside - index * inside) / (outside + index * inside)
    along = (index * outside - inside) / (index * outside + inside)
    return float(across**2 + along**2) / 2


def emissivity(secant: float, at_nadir: float, at_60_deg: float) -> float:
    """Between the two it follows Fresnel's curve, for the refractive index that gives the value at nadir."""
    root = np.sqrt(1 - at_nadir)
    nadir, here, edge = (_fresnel((1 + root) / (1 - root), each) for each in (1, secant, 2))
    return at_nadir + (at_60_deg - at_nadir) * (here - nadir) / (edge - nadir)


def brightness_k(spectra: Spectra, response: Response, sea_k: Array, sea_emissivity: float) -> Array:
    """His equations 2, 4 and 6, and Planck's function inverted over the same response."""
    nu = spectra.wavenumber_per_cm
    weights = np.interp(nu, response.wavenumber_per_cm, response.value, left=0, right=0)
    leaving = sea_emissivity * planck_radiance(nu, sea_k[:, None]) + (1 - sea_emissivity) * spectra.downward
    seen = (leaving * spectra.transmittance + spectra.upward) @ weights
    return np.interp(seen, planck_radiance(nu, INVERTED_K[:, None]) @ weights, INVERTED_K, left=np.nan, right=np.nan)
