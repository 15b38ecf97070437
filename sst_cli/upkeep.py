"""`status`, `verify` and `prune`."""

import sys
from collections.abc import Iterator, Mapping
from datetime import date
from itertools import groupby
from typing import TYPE_CHECKING, Annotated

import typer

from config.errors import SettingsError
from sst_cli import options, summaries
from sst_cli.console import EXIT_FAILED, reporting, tell
from sst_cli.summaries import plural, shortened

if TYPE_CHECKING:
    from pathlib import Path

    from sst_io.archive import Archive


def existing_archive(url: str | None, config: "Path | None") -> "Archive":
    from config.settings import load_settings
    from tasks.plan import open_archive

    archive = open_archive(load_settings(config, archive=url))
    archive.existing_recipe()
    return archive


def _runs(label: str, reasons: Mapping[date, str]) -> list[tuple[str, str]]:
    """Days in a row that have one reason share a line."""

    def runs() -> Iterator[list[date]]:
        for _, group in groupby(enumerate(reasons), lambda item: (item[1].toordinal() - item[0], reasons[item[1]])):
            yield [day for _, day in group]

    rows = [(label, plural(len(reasons), "day") if reasons else "none")]
    for days in runs():
        span = f"{days[0]} to {days[-1]}" if days[1:] else str(days[0])
        rows.append((label, ": ".join(filter(None, (span, reasons[days[0]])))))
    return shortened(rows)


def status(
    archive: options.Archive = None,
    first: options.MaybeFirst = None,
    last: options.MaybeLast = None,
    config: options.Config = None,
    as_json: options.Json = False,
) -> None:
    """Say which days are done, missing, stale or degraded."""
    with reporting():
        from tasks.status import status_of

        stored = existing_archive(archive, config)
        found = status_of(stored, *options.days_between(first, last))
        if as_json:
            summaries.show_json(found.model_dump(mode="json"))
            return
        rows = [("done", plural(found.done, "day") + f" of {found.first} to {found.last}" * bool(found.done))]
        rows += _runs("missing", dict.fromkeys(found.missing, "")) + _runs("stale", found.stale)
        rows += _runs("degraded", {day: "; ".join(reasons) for day, reasons in found.degraded.items()})
        rows += _runs("damaged", found.damaged) if found.damaged else []
        rows += [("observed", f"last on {found.last_observed}" if found.last_observed else "never")]
        rows += [("writing", holder) for holder in found.writing]
        if todo := [*found.missing, *found.stale, *found.damaged]:
            rows.append(("next", f"sstflow reprocess --from {min(todo)} --to {found.last}"))
        simulated = ", SIMULATED input" * found.simulated
        summaries.show(
            f"{stored.store.url()} ({found.recipe} recipe, log version {found.log_version}{simulated})", rows
        )


def verify(
    archive: options.Archive = None,
    first: options.MaybeFirst = None,
    last: options.MaybeLast = None,
    config: options.Config = None,
    as_json: options.Json = False,
) -> None:
    """Check every current file's checksum, and the chain of fields. Exits 1 on damage."""
    with reporting():
        from tasks.verify import verify as verify_archive

        stored, (start, end) = existing_archive(archive, config), options.days_between(first, last)
        found = verify_archive(stored, start or date.min, end or date.max)
        if as_json:
            summaries.show_json({"clean": not found.damage, **found.model_dump(mode="json")})
        else:
            rows = shortened([("damage", f"{each.date or 'archive'}: {each.problem}") for each in found.damage])
            if days := [each.date for each in found.damage if each.date]:
                rows.append(
                    ("next", f"restore the files, or: sstflow reprocess --repair --from {days[0]} --to {days[-1]}")
                )
            rows += _runs("stale", dict.fromkeys(found.stale, "")) if found.stale else []
            checked = f"{plural(found.days, 'day')} and {plural(found.files, 'file')} checked"
            summaries.show(f"{stored.store.url()}: {'DAMAGED' if found.damage else 'clean'}; {checked}", rows)
        if found.damage:
            raise typer.Exit(EXIT_FAILED)


def prune(
    archive: options.Archive = None,
    yes: Annotated[bool, typer.Option("--yes", "-y", help="Do not ask.")] = False,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="List the files, and delete none.")] = False,
    config: options.Config = None,
    as_json: options.Json = False,
) -> None:
    """Delete superseded versions and the leftovers of killed runs. It asks first."""
    with reporting():
        from tasks.prune import delete_spare, spare_files

        stored = existing_archive(archive, config)
        spare = spare_files(stored)
        size = f"{plural(len(spare), 'file')}, {sum(file.size_bytes for file in spare) / 1e6:,.1f} MB"
        if not as_json:
            summaries.show(f"{stored.store.url()}: {size} can go", shortened([(file.why, file.key) for file in spare]))
        deleting = bool(spare) and not dry_run
        if deleting and not yes:
            tell(f"Delete {size} for good? [y/N]")
            if not (answer := sys.stdin.readline()):
                raise SettingsError("no answer came, so nothing is deleted; give --yes")
            deleting = answer.strip().lower() in ("y", "yes")
        deleted = delete_spare(stored, spare) if deleting else 0
        if as_json:
            summaries.show_json({"files": [file._asdict() for file in spare], "deleted": deleted})
        elif spare:
            summaries.show(f"deleted {plural(deleted, 'file')}", [])
