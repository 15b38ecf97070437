"""Standard output: results, for people or as JSON."""

from __future__ import annotations

import json
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import chain, repeat
from typing import TYPE_CHECKING, Any

from sst_cli.console import printable

if TYPE_CHECKING:
    from sst_io.manifest import Counts
    from sst_io.store import Store
    from tasks.outcome import DayResult
    from tasks.single_file import FileResult

MOST_LISTED = 20


def show_json(document: Any) -> None:
    print(json.dumps(document, indent=1))


@contextmanager
def json_days() -> Iterator[Callable[[Any], None]]:
    """{"days": [...]}, written as the days come. It is closed after a failure too, with those that were done."""
    separators = chain([""], repeat(","))
    print('{"days": [')
    try:
        yield lambda document: print(next(separators) + json.dumps(document), flush=True)
    finally:
        print("]}")


def show(heading: str, rows: list[tuple[str, str]]) -> None:
    print(printable(heading))
    previous = None
    for label, text in rows:
        print(f"  {label if label != previous else '':<12}{printable(text)}")
        previous = label
    sys.stdout.flush()


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def shortened(rows: list[tuple[str, str]]) -> list[tuple[str, str]]:
    if len(rows) <= MOST_LISTED:
        return rows
    return [*rows[:MOST_LISTED], (rows[0][0], f"and {len(rows) - MOST_LISTED:,} more; --json lists them all")]


def _count_rows(counts: Counts) -> list[tuple[str, str]]:
    pixels = counts.pixels_by_quality
    levels = ", ".join(f"{pixels[level]:,} at level {level}" for level in (5, 4, 3, 2) if pixels.get(level))
    tests = sorted(counts.rejected_by_test.items(), key=lambda item: -item[1])
    failures = ", ".join(f"{name.replace('_', ' ')} {count:,}" for name, count in tests if count)
    return [
        ("retrievals", f"{counts.retrievals:,} of {sum(pixels.values()):,} pixels" + (f": {levels}" if levels else "")),
        ("rejections", failures or "none"),
    ]


def _counts_document(counts: Counts) -> dict[str, Any]:
    return {"retrievals": counts.retrievals, "rejected_by_test": counts.rejected_by_test, **counts.model_dump()}


def file_document(result: FileResult) -> dict[str, Any]:
    counts = _counts_document(result.counts) if result.counts else {}
    return {**result.model_dump(exclude={"counts"}), **counts}


def show_file(result: FileResult) -> None:
    simulated = "SIMULATED " if result.simulated else ""
    rows = [
        ("read", f"{simulated}{result.satellite}, {plural(result.lines, 'line')}; calibration: {result.calibration}")
    ]
    rows += _count_rows(result.counts) if result.counts else []
    show(result.input, [*rows, *(("note", note) for note in result.notes), ("wrote", result.output)])


def day_document(result: DayResult, archive: Store) -> dict[str, Any]:
    from sst_io.archive import manifest_key
    from sst_io.manifest import file_version

    manifest = result.manifest
    shared = {"date", "fingerprint", "simulated", "inputs", "field_points", "field_points_updated", "notes"}
    shared |= {"sounders", "event_log_version", "events"}
    return {
        **manifest.model_dump(mode="json", include=shared),
        **result.model_dump(mode="json", exclude={"manifest"}),
        "file_version": file_version(manifest.version),
        **_counts_document(manifest.counts),
        "products": [archive.url(output.key) for output in manifest.outputs],
        "manifest": archive.url(manifest_key(manifest.date, manifest.version)),
    }


def _history_rows(result: DayResult) -> list[tuple[str, str]]:
    rows = [("rebuilt", f"{day}, which was found damaged") for day in result.rebuilt_days]
    rows += [("refit", line) for refit in result.refits for line in f"{refit.satellite}: {refit.summary}".split(" | ")]
    if buoys := result.buoys:
        counts = f"{plural(buoys.reports, 'report')} ({buoys.flagged:,} flagged), {plural(buoys.buoys, 'buoy')}"
        rows.append(("in situ", f"{counts}, {plural(buoys.matchups, 'matchup')}"))
        if buoys.bias_k is not None:
            figures = f"bias {buoys.bias_k:+.2f} K, scatter {buoys.scatter_k:.2f} K"
            rows.append(("in situ", f"against {plural(buoys.compared, 'buoy matchup')}: {figures}"))
        rows += [("warning", warning) for warning in buoys.warnings]
    return rows


def stale_rows(result: DayResult) -> list[tuple[str, str]]:
    stale = result.stale_days
    return [("stale", f"{plural(len(stale), 'later day')} from {stale[0]}: run again, in order")] if stale else []


def show_day_briefly(result: DayResult) -> None:
    manifest = result.manifest
    work = f"{plural(len(manifest.inputs), 'file')}, {plural(manifest.counts.retrievals, 'retrieval')}"
    rows = shortened([("left out", f"{entry.key}: {entry.reason}") for entry in result.rejected])
    rows += [("note", note) for note in manifest.notes] + _history_rows(result)
    show(
        f"{manifest.date}: {'unchanged' if result.unchanged else 'done'}; {work}{', SIMULATED' * manifest.simulated}",
        rows,
    )


def show_day(result: DayResult, archive: Store) -> None:
    manifest, document = result.manifest, day_document(result, archive)
    sounders = f" with {len(manifest.sounders)} of HIRS" if manifest.sounders else ""
    files = f"{len({entry.key for entry in manifest.inputs})} used{sounders}, {len(result.rejected)} left out"
    rows = [("files", f"{files}, {result.files_passed_over:,} of other days or satellites")]
    if unneeded := len({e.sha256 for e in manifest.offered if e.is_sounder}) - len(manifest.sounders):
        rows.append(("files", f"{unneeded} of HIRS not needed"))
    rows += shortened([("left out", f"{entry.key}: {entry.reason}") for entry in result.rejected])
    rows += _count_rows(manifest.counts)
    rows.append(("field", f"{manifest.field_points_updated:,} of {manifest.field_points:,} sea points updated"))
    rows.append(("event log", f"version {manifest.event_log_version}; {plural(len(manifest.events), 'event')} applied"))
    files_by_note: dict[str, list[str]] = {}
    for entry in manifest.inputs:
        for note in entry.notes:
            files_by_note.setdefault(note, []).append(entry.key)
    rows += [("note", note) for note in manifest.notes]
    rows += shortened(
        [
            ("note", f"{keys[0] if len(keys) == 1 else plural(len(keys), 'file')}: {note}")
            for note, keys in files_by_note.items()
        ]
    )
    rows += _history_rows(result) + stale_rows(result)
    for level in ("L2P", "L3C"):
        if keys := [output.key for output in manifest.outputs if output.level == level]:
            rows.append((level, f"{plural(len(keys), 'file')} in {archive.url(keys[0].rpartition('/')[0])}"))
    rows += [("L4", archive.url(manifest.field.key)), ("manifest", document["manifest"])]
    state = "unchanged, nothing to do" if result.unchanged else "done"
    simulated = ", from SIMULATED input" if manifest.simulated else ""
    show(f"{manifest.date}: {state} (file version {document['file_version']}{simulated})", rows)
