"""Time a whole simulated orbit from Level 1b to L2P, as a user runs it (docs/performance.md).

python benchmarks/orbit_budget.py [--cloud-cover 0]
"""

import argparse
import os
import statistics
import subprocess
import sys
import sysconfig
import tempfile
import time
from pathlib import Path

BUDGET_S, BUDGET_MB = 5.0, 1000
SSTFLOW = str(Path(sysconfig.get_path("scripts"), "sstflow"))


def measure(*arguments: str) -> tuple[float, float]:
    """Wall seconds and peak resident megabytes of a whole process."""
    start = time.perf_counter()
    process = subprocess.Popen([SSTFLOW, *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"sstflow {' '.join(arguments)} failed")
    bytes_per_unit = 1 if sys.platform == "darwin" else 1024
    return time.perf_counter() - start, usage.ru_maxrss * bytes_per_unit / 1e6


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cloud-cover", default="0.55", help="0 is the hardest case: every sea pixel is retrieved")
    parser.add_argument("--runs", type=int, default=5)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        measure("simulate", "-o", folder, "--orbits", "1", "--no-hirs", "--cloud-cover", options.cloud_cover)
        (orbit,) = Path(folder, "level1b").iterdir()
        runs = [measure("retrieve", str(orbit), "-o", f"{folder}/l2p") for _ in range(options.runs)]
        (product,) = Path(folder, "l2p").iterdir()
        print(f"SIMULATED orbit of {orbit.stat().st_size / 1e6:.0f} MB; L2P of {product.stat().st_size / 1e6:.0f} MB")
    seconds, megabytes = zip(*runs, strict=True)
    print(f"time: median {statistics.median(seconds):.2f} s, slowest {max(seconds):.2f} s (budget {BUDGET_S:g} s)")
    print(f"peak memory: {max(megabytes):.0f} MB (budget {BUDGET_MB} MB)")
    met = statistics.median(seconds) < BUDGET_S and max(megabytes) < BUDGET_MB
    print("budget met" if met else "budget MISSED")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
