"""A run in Markdown: its days, and for the last of them the map, counts, rejections, buoys and events."""

import base64
import math
import re
from collections.abc import Iterable, Sequence

from sst_io.archive import Archive
from sst_io.events import read_log
from sst_io.figures import field_png
from sst_io.manifest import file_version
from sst_io.validation import Validation
from tasks.outcome import DayResult, RangeResult
from tasks.preview import Preview

MOST_ROWS = 60
# All that could start markup, a link or HTML.
MARKUP = re.compile(r"[\\`*_{}\[\]<>()#!|~&@$\"']|:(?=//)|(?<=www)\.", re.IGNORECASE)


def _text(value: object) -> str:
    """Names and reasons are users' text, and stay text."""
    return MARKUP.sub(lambda found: f"&#{ord(found[0])};", " ".join(str(value).split()))


def markdown_table(heading: str, columns: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [f"| {' | '.join(map(_text, row))} |" for row in rows]
    if not lines:
        return f"### {heading}\n\nNone."
    more = [f"\nAnd {len(lines) - MOST_ROWS:,} more."] * (len(lines) > MOST_ROWS)
    top = [f"### {heading}\n", f"| {' | '.join(columns)} |", "|---" * len(columns) + "|"]
    return "\n".join(top + lines[:MOST_ROWS] + more)


def _day_row(result: DayResult) -> list[object]:
    manifest, buoys = result.manifest, result.buoys
    return [
        manifest.date,
        "unchanged" if result.unchanged else "made",
        file_version(manifest.version),
        len(manifest.inputs),
        len(result.rejected),
        f"{manifest.counts.retrievals:,}",
        f"{manifest.field_points_updated:,} of {manifest.field_points:,}",
        f"{buoys.bias_k:+.2f} ± {buoys.scatter_k:.2f}" if buoys and buoys.bias_k is not None else "none",
    ]


def _notes(outcome: RangeResult) -> Iterable[tuple[object, str]]:
    for result in reversed(outcome.recent):
        manifest = result.manifest
        notes = manifest.notes + (result.buoys.warnings if result.buoys else [])
        notes += [f"{day} was damaged, and was rebuilt first" for day in result.rebuilt_days]
        notes += [f"{len(stale)} later days from {stale[0]} are stale" for stale in [result.stale_days] if stale]
        notes += [f"refit for {refit.satellite}: {refit.summary}" for refit in result.refits]
        notes += [f"left out {entry.key}: {entry.reason}" for entry in result.rejected]
        notes += [f"{entry.key}: {note}" for entry in manifest.inputs for note in entry.notes]
        yield from ((manifest.date, note) for note in notes)


def _buoys(result: DayResult) -> str:
    if (buoys := result.buoys) is None:
        return "### Buoys\n\nThe run has no in situ source."
    figures = ("none", "none") if buoys.bias_k is None else (f"{buoys.bias_k:+.2f}", f"{buoys.scatter_k:.2f}")
    columns = ("reports", "flagged", "buoys", "matchups compared", "bias (K)", "scatter (K)")
    return markdown_table("Buoys", columns, [(buoys.reports, buoys.flagged, buoys.buoys, buoys.compared, *figures)])


def summary_markdown(title: str, outcome: RangeResult, archive: Archive) -> str:
    parts = [f"## {_text(title)}", *map(_text, outcome.notes)]
    if not outcome.recent:
        return "\n\n".join(parts)
    last, log = outcome.recent[-1], read_log(archive)
    manifest, counts = last.manifest, last.manifest.counts
    label = f"{'SIMULATED input: the' if manifest.simulated else 'The'} field of {manifest.date}"
    picture = base64.b64encode(field_png(archive.read_field(manifest), label)).decode()
    columns = ("day", "state", "version", "files", "left out", "retrievals", "points updated", "against buoys (K)")
    tests = sorted(((name, count) for name, count in counts.rejected_by_test.items() if count), key=lambda row: -row[1])
    events = [event for event in reversed(log.events) if event.id in manifest.events]
    parts += [
        f"Days made: {outcome.made:,}. Days unchanged: {outcome.unchanged:,}.",
        f"![{label}](data:image/png;base64,{picture})",
        markdown_table(
            "Latest days" if outcome.made + outcome.unchanged > len(outcome.recent) else "Days",
            columns,
            map(_day_row, outcome.recent),
        ),
        markdown_table("Notes and files left out", ("day", "note"), _notes(outcome)),
        f"## {manifest.date}",
        markdown_table(
            "Pixels",
            ("quality level", "count"),
            ((q, f"{n:,}") for q, n in sorted(counts.pixels_by_quality.items(), reverse=True)),
        ),
        markdown_table(
            "Rejections", ("test", "count"), ((name.replace("_", " "), f"{count:,}") for name, count in tests)
        ),
        _buoys(last),
        markdown_table("Events in force", ("event", "kind", "title"), ((e.id, e.kind, e.title) for e in events)),
        f"Event log version {_text(manifest.event_log_version)}.",
    ]
    return "\n\n".join(parts)


def preview_markdown(title: str, days: Iterable[Preview]) -> str:
    rows = ((day.date, "; ".join(day.reasons)) for day in days if day.would_run)
    return f"## {_text(title)}: a dry run\n\n{markdown_table('Days that would run', ('day', 'why'), rows)}"


def validation_markdown(validation: Validation, page: str) -> str:
    def figure(value: float) -> str:
        return "not known" if math.isnan(value) else f"{value:.2f}"

    errors_k, pairs = validation.error_partition, [pair for pair in validation.pairs if pair.region == "global"]
    sets = (
        (name, f"{each.observations:,}", figure(errors_k.get(name, math.nan)), "; ".join(each.notes))
        for name, each in validation.datasets.items()
    )
    rows = (
        (p.first, p.second, *map(figure, (p.figures.correlation, p.figures.bias_k, p.figures.sd_k)), p.figures.count)
        for p in pairs
    )
    parts = [
        f"## Validation of {validation.first:%Y-%m}{', with SIMULATED data' * validation.simulated}",
        f"The whole report is {_text(page)}",
        markdown_table("Data sets", ("name", "observations", "rms error (K)", "notes"), sets),
        markdown_table(
            "Pairs: the second minus the first", ("first", "second", "correlation", "bias (K)", "SD (K)", "cells"), rows
        ),
    ]
    return "\n\n".join(parts)
