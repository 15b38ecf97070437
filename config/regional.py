"""The assumptions of a regional simulation."""

from typing import Any

from pydantic import Field

from config.documents import DATA_DIR, Model, read_yaml, validate


class PublishedMonth(Model):
    air_c: float
    humidity_g_per_kg: float
    water_kg_per_m2: float
    sst_c: float
    deficits_k: dict[str, tuple[float, ...]]


class Assumptions(Model):
    """Explained, with their sources, in data/regional.yaml."""

    secants: tuple[float, ...]
    noise_k: float = Field(ge=0, le=2)
    visibility_km: float = Field(ge=1, le=300)
    air_classes_up_to_c: tuple[float, ...]
    air_minus_sea_k: tuple[tuple[float, ...], ...]
    emissivity: dict[int, tuple[float, float]]
    channels_um: dict[int, tuple[float, float]]
    humidity_up_to_hpa: float
    wanted_profiles: int
    temperature_up_to_hpa: float
    least_surface_hpa: float
    coldest_sea_c: float
    coldest_air_c: float
    least_profiles: int
    least_rows_a_secant: int
    sea_within_km: float
    table_4: dict[str, PublishedMonth]


def assumptions(**flags: Any) -> Assumptions:
    given = {key: value for key, value in flags.items() if value is not None}
    return validate(Assumptions, read_yaml(DATA_DIR / "regional.yaml") | given, "the flags")
