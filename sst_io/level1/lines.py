"""What every Level 1 reader gives, and the choice of lines that can be placed in time and space."""

from dataclasses import dataclass

import numpy as np

from config.errors import InputError
from config.satellites import Satellite
from sst_algorithms.arrays import Array
from sst_algorithms.geometry import GAC_LINE_MS

# A file is one playback of a recorder: about two hours at most.
LONGEST_FILE_MS = 3 * 3_600_000
NEIGHBOUR_MS = 10 * GAC_LINE_MS


@dataclass(frozen=True)
class Level1:
    """Lines are in order of time, each once. `notes` tell what was lost."""

    name: str
    satellite: Satellite
    simulated: bool
    time_ms: Array
    line_flags: Array
    notes: tuple[str, ...]

    @property
    def platform(self) -> str:
        return self.satellite.name


def count_note(count: int, what: str) -> list[str]:
    return [f"{count:,} {'line' if count == 1 else 'lines'} {what}"] if count else []


def placeable_lines(name: str, time_ms: Array, timed: Array, located: Array, bad: Array) -> tuple[Array, list[str]]:
    """Indices, by time, of the lines with a believable time and position; and notes on the rest."""
    rows = np.flatnonzero(timed)
    if len(rows):
        middle = np.sort(time_ms[rows])[len(rows) // 2]
        rows = rows[np.abs(time_ms[rows] - middle) < LONGEST_FILE_MS]
        rows = rows[np.argsort(time_ms[rows], kind="stable")]
    if len(rows) > 1:
        close = np.diff(time_ms[rows]) <= NEIGHBOUR_MS
        rows = rows[np.append(close, False) | np.insert(close, 0, False)]
    notes = count_note(len(time_ms) - len(rows), "dropped for a wrong time")
    notes += count_note(int((~located[rows]).sum()), "dropped for a missing or wrong position")
    rows = rows[located[rows]]
    if not len(rows):
        raise InputError(name, f"none of its {len(time_ms)} lines has a believable time and position")
    # Of lines with one time, keep the first that is not marked bad.
    instant = np.cumsum(np.insert(np.diff(time_ms[rows]) >= GAC_LINE_MS // 2, 0, True))
    order = np.lexsort((bad[rows], instant))
    kept = rows[order[np.unique(instant[order], return_index=True)[1]]]
    notes += count_note(len(rows) - len(kept), "dropped as repeats")
    return kept, notes + count_note(int(bad[kept].sum()), "marked bad by the file's quality flags")
