"""Reprocess simulated days on one core and on all, and see where the time goes (docs/performance.md).

python benchmarks/reprocess.py [--days 3] [--folder DIR]      whole days of 14 orbits
python benchmarks/reprocess.py --long                         3 and 30 short days

Set PREFECT_API_URL to a server on this machine; its own work counts, its start does not.
"""

import argparse
import os
import resource
import sys
import tempfile
import time
from collections import Counter
from datetime import date, timedelta
from pathlib import Path

import psutil
from measure import SSTFLOW, measure

FIRST_DAY = date(1985, 3, 26)
# Each of these needs the day before, and runs for the day as a whole.
IN_ORDER = ("analyse_day", "archive_field")


def last_of(days: int) -> date:
    return FIRST_DAY + timedelta(days=days - 1)


def reprocess(folder: Path, days: int, cores: int) -> tuple[float, float]:
    """Wall seconds less those of a start, and the peak memory."""
    with tempfile.TemporaryDirectory() as archive:
        command = SSTFLOW, "reprocess", "--source", folder / "level1b", "--archive", archive, "--from", FIRST_DAY
        whole = measure(*command, "--to", last_of(days), cores=cores)
        start = measure(*command, "--to", FIRST_DAY, cores=cores)  # unchanged, so it only starts and stops
    return whole.wall_s - start.wall_s, whole.peak_mb


def by_step(folder: Path, days: int) -> None:
    """In one thread, so that each step's processor time is its own."""
    from config.settings import default_settings
    from flows.reprocess import run_range
    from flows.workers import Workers

    seconds: Counter[str] = Counter()
    analyses_s = []

    def timed(_workers, step, *arguments):
        start = time.thread_time()
        result = step(*arguments)
        seconds[step.__name__] += (taken := time.thread_time() - start)
        analyses_s.extend([taken] * (step.__name__ == "analyse_day"))
        return result

    port = int(os.environ["PREFECT_API_URL"].split(":")[2].partition("/")[0])
    server = psutil.Process(
        next(c.pid for c in psutil.net_connections() if c.laddr.port == port and c.status == "LISTEN")
    )
    Workers._compute = timed
    with tempfile.TemporaryDirectory() as archive:
        settings = default_settings(source=folder / "level1b", archive=archive, workers=1)
        run_range(FIRST_DAY - timedelta(days=1), FIRST_DAY - timedelta(days=1), settings)  # an empty day, to warm up
        seconds.clear()
        start_s = time.process_time() + sum(server.cpu_times()[:2])
        run_range(FIRST_DAY, last_of(days), settings)
        total_s = time.process_time() + sum(server.cpu_times()[:2]) - start_s
        sizes = {
            level: sum(p.stat().st_size for p in Path(archive, level).rglob("*.nc")) for level in ("l2p", "l3c", "l4")
        }
    rest_s = total_s - seconds.total()
    for name, taken in (*seconds.most_common(), ("Prefect, its server, planning and the summary", rest_s)):
        print(f"  {name}: {taken / days:.2f} s a day, {taken / total_s:.1%}")
    print(f"processor time {total_s / days:.1f} s a day; the last analysis {analyses_s[-1]:.2f} s (target 1)")
    print(f"in order: {sum(seconds[name] for name in IN_ORDER) / total_s:.1%} (target 5%)")
    print("MB a day:", ", ".join(f"{level} {size / days / 1e6:.1f}" for level, size in sizes.items()))
    print(f"peak memory {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3:.0f} MB")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--days", type=int, default=3)
    parser.add_argument("--long", action="store_true")
    parser.add_argument("--steps-only", action="store_true")
    parser.add_argument("--folder", type=Path, help="keep the simulated input here, to use it again")
    options, cores = parser.parse_args(), len(os.sched_getaffinity(0))
    with tempfile.TemporaryDirectory() as temporary:
        folder = options.folder or Path(temporary)
        size = ("--days", 30, "--orbits", 2, "--lines", 1500) if options.long else ("--days", options.days)
        if not (folder / "level1b").exists():
            measure(SSTFLOW, "simulate", "-o", folder, "--date", FIRST_DAY, "--no-hirs", "--buoys", 0, *size)
        if options.long:
            (short_s, short_mb), (long_s, long_mb) = (reprocess(folder, days, cores) for days in (3, 30))
            print(f"SIMULATED: 3 days {short_s:.1f} s, {short_mb:.0f} MB; 30 days {long_s:.1f} s, {long_mb:.0f} MB")
            print(f"{long_s / short_s:.1f} times the time (target 11)")
            return 0
        by_step(folder, options.days)
        if not options.steps_only:
            one_s, all_s = (reprocess(folder, options.days, count)[0] / options.days for count in (1, cores))
            print(
                f"SIMULATED: a day takes {one_s:.1f} s on one core, {all_s:.1f} s on {cores}: {one_s / all_s:.2f} times"
            )
    return 0


if __name__ == "__main__":
    sys.exit(main())
