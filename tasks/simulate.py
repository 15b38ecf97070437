"""Write simulated Level 1b, and the truth behind it."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import date, timedelta
from functools import partial
from itertools import chain
from pathlib import Path

import numpy as np

from config.errors import SettingsError
from config.satellites import Satellite, instrument
from config.sounders import sounders
from sst_algorithms.arrays import MS_PER_DAY, Array
from sst_algorithms.geometry import GAC_LINE_MS
from sst_algorithms.gridded import Gridded, Layers
from sst_algorithms.reports import in_order
from sst_algorithms.simulation.fleet import Fleet, report_day
from sst_algorithms.simulation.instrument import NOISE_COUNTS, Radiometer
from sst_algorithms.simulation.ocean import true_sst
from sst_algorithms.simulation.orbit import PERIOD_MS
from sst_algorithms.simulation.scene import Truth, observe
from sst_algorithms.simulation.weather import Climate
from sst_algorithms.surface import cell_centres
from sst_io.grids import Climatology
from sst_io.insitu.common import common_columns
from sst_io.land import land_mask
from sst_io.level1.hirs_writer import hirs_bytes
from sst_io.level1.pod_writer import data_set_name, pod_bytes
from sst_io.store import replace_file
from sst_io.tables import csv_text
from sst_io.times import midnight_ms
from sst_io.truth import truth_file, truth_name
from tasks.progress import counted

ORBIT_LINES = PERIOD_MS // GAC_LINE_MS
ORBITS_A_DAY = MS_PER_DAY // PERIOD_MS
LEVEL1B_FOLDER, TRUTH_FOLDER, INSITU_FOLDER = "level1b", "truth", "insitu"
# Fine enough that the air's temperature has no visible steps.
NORMAL_RASTER_DEG = 0.125


@dataclass(frozen=True)
class Simulation:
    satellite: Satellite
    seed: int = 0
    climate: Climate = Climate()  # noqa: RUF009 (it is frozen)
    channel_3_noise_counts: float = NOISE_COUNTS[3]
    hirs: bool = True
    fleet: Fleet = Fleet()  # noqa: RUF009


@dataclass(frozen=True)
class World:
    """One day's true ocean, and the climatology that the air follows."""

    day: date
    ocean: Gridded
    normal_sst_k: Array


def make_world(climatology: Layers, day: date, seed: int) -> World:
    lat_deg, lon_deg = (axis.astype(np.float32) for axis in cell_centres(NORMAL_RASTER_DEG))
    return World(day, true_sst(climatology, day.toordinal(), seed), climatology.sample(lat_deg[:, None], lon_deg))


def _radiometer(simulation: Simulation, day: date) -> Radiometer:
    satellite = simulation.satellite
    if satellite.pygac_name is None:
        raise SettingsError(f"{satellite.name} cannot be simulated: its calibration constants are not known")
    if day < satellite.launch:
        raise SettingsError(f"{satellite.name} was launched on {satellite.launch}, after {day}")
    avhrr = instrument(satellite.pygac_name)
    solar_lines = {n: channel.lines(satellite.years_in_orbit(day))[0] for n, channel in avhrr.solar.items()}
    if not all(0 < slope < 1 for slope, _ in solar_lines.values()):
        raise SettingsError(f"{satellite.name} cannot be simulated on {day}: its calibration does not reach so far")
    return Radiometer(
        thermal={n: avhrr.thermal[n] for n in satellite.thermal_channels},
        file_channels={n: satellite.file_channel(n) for n in satellite.thermal_channels},
        solar_lines=solar_lines,
        thermometers=avhrr.thermometers,
        channel_3_noise_counts=simulation.channel_3_noise_counts,
    )


def simulate_orbit(simulation: Simulation, world: World, start_ms: int, lines: int) -> tuple[dict[str, bytes], Truth]:
    """The AVHRR file and then the HIRS file, by name; and the truth at the AVHRR's pixels."""
    satellite = simulation.satellite
    track, recording, spots, truth = observe(
        start_ms + GAC_LINE_MS * np.arange(lines),
        satellite.ascending_node_hours,
        world.ocean,
        world.normal_sst_k,
        land_mask(),
        simulation.climate,
        _radiometer(simulation, world.day),
        simulation.seed,
        sounders()[satellite.name].thermal_bands if simulation.hirs else (),
    )
    name = data_set_name(satellite, track, (start_ms - midnight_ms(satellite.launch)) // PERIOD_MS)
    files = {name: pod_bytes(satellite, name, track, recording)}
    if spots:
        sounder_name = name.replace("GHRR", "HIRX")
        files[sounder_name] = hirs_bytes(satellite, sounder_name, spots)
    return files, truth


def _write_orbit(simulation: Simulation, world: World, lines: int, folder: Path, start_ms: int) -> list[Path]:
    files, _ = simulate_orbit(simulation, world, start_ms, lines)
    for name, data in files.items():
        replace_file(folder / name, data)
    return [folder / name for name in files]


def simulate_days(
    simulation: Simulation,
    climatology: Climatology,
    folder: Path,
    *,
    first_day: date,
    days: int,
    orbits: int = ORBITS_A_DAY,
    lines: int = ORBIT_LINES,
    workers: int = 1,
) -> list[Path]:
    """Each day's files follow one another from midnight, an orbit apart."""
    written: list[Path] = []
    with ThreadPoolExecutor(workers) as pool:
        for day in (first_day + timedelta(days=n) for n in range(days)):
            _radiometer(simulation, day)  # refuse before anything is written
            world = make_world(climatology.on(day), day, simulation.seed)
            replace_file(folder / TRUTH_FOLDER / truth_name(day), truth_file(world.ocean, day))
            reports = report_day(simulation.fleet, midnight_ms(day), world.ocean, land_mask(), simulation.seed)
            table = csv_text(common_columns(in_order(reports)))
            replace_file(folder / INSITU_FOLDER / f"{day:%Y%m%d}-reports-SIMULATED.csv", table.encode())
            starts = [midnight_ms(day) + n * PERIOD_MS for n in range(orbits)]
            paths = pool.map(partial(_write_orbit, simulation, world, lines, folder / LEVEL1B_FOLDER), starts)
            written += chain.from_iterable(counted(paths, f"{day} simulating orbits", orbits))
    return written
