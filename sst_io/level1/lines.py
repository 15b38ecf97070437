"""What every Level 1 reader gives, and the choice of lines that can be placed in time and space."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from config.errors import InputError
from config.satellites import Satellite
from sst_algorithms.arrays import Array
from sst_algorithms.geometry import Scan, distance_km

# A file is one playback of a recorder: about two hours at most.
LONGEST_FILE_MS = 3 * 3_600_000
NEIGHBOUR_MS = 5000
# Nadir moves at 6.4 to 6.8 km a second. The slack, which is ours, covers rounding and a jittery clock.
GROUND_KM_PER_MS, SLACK_KM, SLACK_SHARE = 0.0066, 10, 0.2


@dataclass(frozen=True)
class Level1:
    """Lines are in order of time, each once. `notes` tell what was lost."""

    name: str
    satellite: Satellite
    simulated: bool
    scan: Scan
    time_ms: Array
    line_flags: Array
    notes: tuple[str, ...]

    @property
    def platform(self) -> str:
        return self.satellite.name


def fields_at(**fields: tuple[int, object]) -> Any:
    """For a NumPy record type, from each field's offset and type."""
    offsets, formats = zip(*fields.values(), strict=True)
    return {"names": list(fields), "offsets": list(offsets), "formats": list(formats)}


def count_note(count: int, what: str) -> list[str]:
    return [f"{count:,} {'line' if count == 1 else 'lines'} {what}"] if count else []


def _beside(pairs: Array) -> Array:
    """From whether each pair of neighbours agrees, whether each line agrees with one of its two."""
    return np.append(pairs, False) | np.insert(pairs, 0, False)


def _on_track(time_ms: Array, nadir_deg: Array) -> Array:
    """Whether a line is as far from one of its next few neighbours as their times say."""
    agrees = np.zeros(len(time_ms), bool)
    for step in (1, 2, 3):
        apart_ms = time_ms[step:] - time_ms[:-step]
        expected_km, km = apart_ms * GROUND_KM_PER_MS, distance_km(*nadir_deg[step:].T, *nadir_deg[:-step].T)
        pairs = (np.abs(km - expected_km) <= SLACK_KM + SLACK_SHARE * expected_km) & (apart_ms <= NEIGHBOUR_MS)
        agrees[step:] |= pairs
        agrees[:-step] |= pairs
    return agrees if agrees.any() else ~agrees


def placeable_lines(
    name: str, time_ms: Array, timed: Array, located: Array, bad: Array, nadir_deg: Array, scan: Scan
) -> tuple[Array, list[str]]:
    """Indices, by time, of the lines with a believable time and position; and notes on the rest."""
    rows = np.flatnonzero(timed)
    if len(rows):
        middle = np.sort(time_ms[rows])[len(rows) // 2]
        rows = rows[np.abs(time_ms[rows] - middle) < LONGEST_FILE_MS]
        rows = rows[np.argsort(time_ms[rows], kind="stable")]
    if len(rows) > 1:
        rows = rows[_beside(np.diff(time_ms[rows]) <= NEIGHBOUR_MS)]
    notes, count = count_note(len(time_ms) - len(rows), "dropped for a wrong time"), len(rows)
    rows = rows[located[rows]]
    rows = rows[_on_track(time_ms[rows], nadir_deg[rows])]
    notes += count_note(count - len(rows), "dropped for a position that is missing, or wrong for its time")
    if not len(rows):
        raise InputError(name, f"none of its {len(time_ms)} lines has a believable time and position")
    # Of lines with one time, keep one that is not marked bad; and then one that is in step with its neighbours.
    in_step = _beside(np.abs(np.diff(time_ms) - scan.line_ms) < scan.line_ms / 2)
    instant = np.cumsum(np.insert(np.diff(time_ms[rows]) >= scan.line_ms / 2, 0, True))
    order = np.lexsort((~in_step[rows], bad[rows], instant))
    kept = rows[order[np.unique(instant[order], return_index=True)[1]]]
    notes += count_note(len(rows) - len(kept), "dropped as repeats")
    notes += count_note(int((np.diff(kept) < 0).sum()), "put back in order of time")
    absent = round((time_ms[kept[-1]] - time_ms[kept[0]]) / scan.line_ms) + 1 - len(kept) - (len(time_ms) - len(rows))
    notes += count_note(max(absent, 0), "missing between its first and last")
    return kept, notes + count_note(int(bad[kept].sum()), "marked bad by the file's quality flags")
