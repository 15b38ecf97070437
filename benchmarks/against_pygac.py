"""Six simulated orbits, on one core each: `sstflow retrieve` to L2P, beside pygac to angles (docs/performance.md).

python benchmarks/against_pygac.py [--runs 3] [--cloud-cover 0]
"""

import argparse
import statistics
import sys
import tempfile
from pathlib import Path

from measure import SSTFLOW, measure

ORBITS = 6
# Made up: an orbit like NOAA-9's, at the simulated date. pygac needs one for its angles.
ELEMENTS = (
    "1 15427U 84123A   85081.00000000  .00000100  00000-0  60000-4 0  999",
    "2 15427  98.9300  35.0000 0015000 100.0000 260.0000 14.11400000  140",
)
PYGAC = """
import sys
from pygac.gac_pod import GACPODReader

def work(path):
    reader = GACPODReader(tle_dir=sys.argv[1], tle_name="elements", adjust_clock_drift=False)
    reader.read(path)
    return reader.get_calibrated_channels(), reader.get_lonlat(), reader.get_angles()

for path in sys.argv[2:]:
    work(path)
"""


def with_checksum(line: str) -> str:
    return line + str(sum(int(letter) if letter.isdigit() else letter == "-" for letter in line) % 10) + "\n"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cloud-cover", default="0.55", help="0 is the hardest case: every sea pixel is retrieved")
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        measure(
            SSTFLOW, "simulate", "-o", folder, "--orbits", ORBITS, "--no-hirs", "--cloud-cover", options.cloud_cover
        )
        Path(folder, "elements").write_text("".join(map(with_checksum, ELEMENTS)))
        orbits = sorted(Path(folder, "level1b").iterdir())
        commands = {
            "sstflow": (SSTFLOW, "retrieve", *orbits, "-o", f"{folder}/l2p"),
            "pygac": (sys.executable, "-c", PYGAC, folder, *orbits),
        }
        runs = [{name: measure(*command, cores=1) for name, command in commands.items()} for _ in range(options.runs)]
        l2p_mb = statistics.mean(path.stat().st_size for path in Path(folder, "l2p").iterdir()) / 1e6
    seconds = {name: statistics.median(run[name].wall_s for run in runs) for name in commands}
    peak_mb = {name: max(run[name].peak_mb for run in runs) for name in commands}
    for name in commands:
        each = ", ".join(f"{run[name].wall_s:.1f}" for run in runs)
        print(
            f"{name}: {seconds[name]:.1f} s ({each}), {seconds[name] / ORBITS:.2f} s an orbit, {peak_mb[name]:.0f} MB"
        )
    speed, memory = seconds["pygac"] / seconds["sstflow"], peak_mb["sstflow"] / peak_mb["pygac"]
    print(f"SIMULATED: {speed:.1f} times as fast (target 4), in {memory:.0%} of the memory (target 50%)")
    print(f"an L2P file has {l2p_mb:.1f} MB")
    print(f"--help: {statistics.median(measure(SSTFLOW, '--help').wall_s for _ in range(9)):.2f} s (target 0.3)")
    return 0 if speed >= 4 and memory <= 0.5 else 1


if __name__ == "__main__":
    sys.exit(main())
