"""The satellites, and the calibration constants of their AVHRRs."""

import hashlib
import json
import re
from dataclasses import dataclass
from datetime import date
from functools import cache
from importlib.metadata import distribution
from typing import Literal

import numpy as np
from pydantic import Field

from config.documents import DATA_DIR, Model, read_yaml, validate
from config.sounders import sounders
from sst_algorithms.arrays import Array
from sst_algorithms.calibration import POD_PLANCK, Band, Quadratic, SolarChannel, ThermalChannel

Calibration = Literal["onboard", "file"]
# Half the counts of an AVHRR/3 cover the lowest quarter of the albedos; in 3a, the lowest eighth.
DUAL_GAINS = {1: (0.5, 1.5), 2: (0.5, 1.5), 3: (0.25, 1.75)}


class Satellite(Model):
    name: str
    family: Literal["POD", "KLM"] = "POD"
    spacecraft_id: int
    name_code: str
    launch: date
    ascending_node_hours: float = 0  # for the simulator, so not given for KLM
    wavenumbers_per_cm: dict[int, float]
    file_nonlinearity: dict[int, Quadratic] = Field(default_factory=dict)
    pygac_name: str | None
    calibration: Calibration
    coefficients: str
    sounder_event: str | None = None

    @property
    def thermal_channels(self) -> tuple[int, ...]:
        return tuple(self.wavenumbers_per_cm)

    def file_channel(self, number: int) -> ThermalChannel:
        """The channel as the coefficients in Level 1b assume it."""
        band = Band(self.wavenumbers_per_cm[number], planck=POD_PLANCK)
        return ThermalChannel(band, nonlinearity=self.file_nonlinearity.get(number, (0.0, 0.0, 0.0)))

    def years_in_orbit(self, day: date) -> float:
        return (day - self.launch).days / 365.25


@cache
def satellites() -> dict[str, Satellite]:
    path = DATA_DIR / "satellites.yaml"
    return {name: validate(Satellite, {"name": name, **facts}, str(path)) for name, facts in read_yaml(path).items()}


def platform_names() -> list[str]:
    return list(satellites())


def platform_name(name: str) -> str:
    """The proper form of a name in any case, with or without punctuation or leading zeros."""

    def plain(text: str) -> str:
        return re.sub(r"(?<=[a-z])0+", "", re.sub(r"[^a-z0-9]", "", text.lower()))

    for known in satellites():
        if plain(known) == plain(name):
            return known
    raise ValueError(f"unknown satellite {name!r}; known are {', '.join(satellites())}")


def find_satellite(name: str) -> Satellite:
    return satellites()[platform_name(name)]


def identify_spacecraft(spacecraft_id: int, day: date, family: str) -> Satellite | None:
    """Ids were used again, so the answer is the last one launched by that day."""
    holders = [
        satellite
        for satellite in satellites().values()
        if (satellite.family, satellite.spacecraft_id) == (family, spacecraft_id)
    ]
    flown = [satellite for satellite in holders if satellite.launch <= day] or holders[:1]
    return max(flown, key=lambda satellite: satellite.launch, default=None)


@dataclass(frozen=True)
class Instrument:
    thermal: dict[int, ThermalChannel]
    solar: dict[int, SolarChannel]
    thermometers: Array


@cache
def _pygac_constants() -> bytes:
    # Read as data: importing pygac takes over a second.
    return distribution("pygac").locate_file("pygac/data/calibration.json").read_bytes()  # type: ignore[attr-defined]


def constants_checksum() -> str:
    """Changes when any fact about a satellite does."""
    facts = json.dumps(
        [satellite.model_dump(mode="json") for satellite in (*satellites().values(), *sounders().values())]
    )
    return hashlib.sha256(_pygac_constants() + facts.encode()).hexdigest()


@cache
def instrument(pygac_name: str) -> Instrument:
    constants = json.loads(_pygac_constants())[pygac_name]
    thermal = {}
    for number, key in ((3, "channel_3b"), (4, "channel_4"), (5, "channel_5")):
        c = constants[key]
        band = Band(c["centroid_wavenumber"], c["to_eff_blackbody_intercept"], c["to_eff_blackbody_slope"])
        thermal[number] = ThermalChannel(band, c["space_radiance"], (c["b0"], c["b1"], c["b2"]))
    solar = {}
    for number, key in ((1, "channel_1"), (2, "channel_2"), (3, "channel_3a")):
        c, switch = constants[key], constants[key].get("gain_switch")
        if switch or number < 3:
            gains = DUAL_GAINS[number] if switch else (1.0, 1.0)
            solar[number] = SolarChannel(c["dark_count"], (c["s0"], c["s1"], c["s2"]), switch, gains)
    thermometers = [[constants[f"thermometer_{n}"][f"d{power}"] for power in range(5)] for n in (1, 2, 3, 4)]
    return Instrument(thermal, solar, np.array(thermometers))
