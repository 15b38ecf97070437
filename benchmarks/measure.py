"""Run a whole process, and say what it took. Linux only."""

import os
import subprocess
import sys
import sysconfig
import time
from pathlib import Path
from typing import NamedTuple

SSTFLOW = str(Path(sysconfig.get_path("scripts"), "sstflow"))


class Cost(NamedTuple):
    wall_s: float
    cpu_s: float
    peak_mb: float  # of its largest process


def measure(*command: object, cores: int | None = None) -> Cost:
    """With `cores`, it is held to that many."""
    chosen, start = sorted(os.sched_getaffinity(0))[:cores], time.perf_counter()
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = subprocess.Popen(list(map(str, command)), preexec_fn=lambda: os.sched_setaffinity(0, chosen), **quiet)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {' '.join(map(str, command))}")
    return Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6)
