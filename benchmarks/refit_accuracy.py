"""Start from wrong equations, run 16 simulated days with buoys, and score the last day's pixels (docs/performance.md).

python benchmarks/refit_accuracy.py [--humidity 1.3] [--seed 2] [--wrong-k -1] [--buoys 300] [--satellite NOAA-14]
"""

import argparse
import sys
import tempfile
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import xarray as xr

from config.coefficients import load_coefficients
from config.satellites import find_satellite
from config.settings import default_settings
from flows.reprocess import run_range
from sst_algorithms.simulation.fleet import Fleet
from sst_algorithms.simulation.orbit import PERIOD_MS
from sst_algorithms.simulation.weather import Climate
from sst_io.events import append_event
from sst_io.grids import read_climatology
from sst_io.times import midnight_ms
from tasks.plan import open_archive
from tasks.simulate import ORBIT_LINES, Simulation, make_world, simulate_days, simulate_orbit

DAYS = 16


def last_day_errors(options: argparse.Namespace, folder: Path) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Errors of level 4 and 5 pixels (NaN elsewhere), where the sea is truly clear and free of ice, and the zenith."""
    satellite, climatology = find_satellite(options.satellite), read_climatology(None)
    first: date = satellite.launch + timedelta(days=options.start)
    last = first + timedelta(days=DAYS - 1)
    climate = Climate(options.cloud_cover, options.humidity)
    simulation = Simulation(satellite, options.seed, climate, hirs=False, fleet=Fleet(options.buoys))
    simulate_days(simulation, climatology, folder, first_day=first, days=DAYS, orbits=options.orbits)
    settings = default_settings(source=folder / "level1b", insitu=folder / "insitu", archive=folder / "archive")
    wrong = load_coefficients(satellite.coefficients).document()
    for equation in (value for value in wrong.values() if isinstance(value, dict)):
        equation["constant"] += options.wrong_k
    event = {"id": "wrong", "effective": first, "kind": "coefficients", "changes": {"coefficients": wrong}}
    told = {"title": "Wrong on purpose", "source": "benchmark", "author": "benchmark"}
    append_event(open_archive(settings), event | told, "benchmark", settings)
    result = run_range(first, last, settings).recent[-1]

    world, parts = make_world(climatology.on(last), last, options.seed), []
    for number, output in enumerate(output for output in result.manifest.outputs if output.level == "L2P"):
        truth = simulate_orbit(simulation, world, midnight_ms(last) + number * PERIOD_MS, ORBIT_LINES)[1]
        swath = xr.load_dataset(folder / "archive" / output.key).isel(time=0)
        error_k = swath.sea_surface_temperature.where(swath.quality_level >= 4).values - truth.sst_k
        parts.append((error_k, truth.clear & np.isfinite(truth.sst_k), swath.satellite_zenith_angle.values))
    error_k, clear, zenith_deg = map(np.concatenate, zip(*parts, strict=True))
    return error_k, clear, zenith_deg


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--satellite", default="NOAA-9")
    parser.add_argument("--start", type=int, default=112, help="days after launch")
    parser.add_argument("--wrong-k", type=float, default=1.0, help="added to the published equations")
    parser.add_argument("--humidity", type=float, default=1.0)
    parser.add_argument("--cloud-cover", type=float, default=0.55)
    parser.add_argument("--buoys", type=int, default=1000)
    parser.add_argument("--orbits", type=int, default=1)
    parser.add_argument("--seed", type=int, default=0)
    with tempfile.TemporaryDirectory() as folder:
        error_k, clear, zenith_deg = last_day_errors(parser.parse_args(), Path(folder))
    good = np.isfinite(error_k)
    for low, high in ((0, 30), (30, 53), (53, 60), (60, 90)):
        band = (zenith_deg >= low) & (zenith_deg < high)
        figures = f"bias {error_k[good & band].mean():+.3f} K, SD {error_k[good & band].std():.3f} K, "
        print(f"zenith {low} to {high}: {figures * bool((good & band).any())}cover {good[clear & band].mean():.1%}")
    bias_k, sd_k, cold, cover = (
        error_k[good].mean(),
        error_k[good].std(),
        (error_k[good] < -1.5).mean(),
        good[clear].mean(),
    )
    met = abs(bias_k) <= 0.1 and sd_k <= 0.3 and cold < 0.003 and cover >= 0.7
    print(f"SIMULATED: bias {bias_k:+.3f} K, SD {sd_k:.3f} K, over 1.5 K cold {cold:.3%}, cover {cover:.1%}")
    print("targets met" if met else "targets MISSED")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
