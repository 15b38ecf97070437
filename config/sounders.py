"""Facts about each satellite's HIRS and MSU."""

from functools import cache

from pydantic import Field

from config.documents import DATA_DIR, Model, read_yaml, validate
from sst_algorithms.calibration import POD_PLANCK, Band


class Hirs(Model):
    bands: tuple[tuple[float, float, float], ...] = ()
    overflows: dict[int, tuple[float, float]] = Field(default_factory=dict)
    klm_id: int | None = None

    @property
    def thermal_bands(self) -> list[Band]:
        return [Band(*numbers, planck=POD_PLANCK) for numbers in self.bands]


@cache
def sounders() -> dict[str, Hirs]:
    path = DATA_DIR / "hirs.yaml"
    return {name: validate(Hirs, facts, str(path)) for name, facts in read_yaml(path).items()}


@cache
def msu_bands(satellite: str) -> list[Band]:
    return [Band(wavenumber, planck=POD_PLANCK) for wavenumber in read_yaml(DATA_DIR / "msu.yaml")[satellite]]
