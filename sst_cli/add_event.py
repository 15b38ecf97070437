"""`events add`."""

import getpass
import uuid
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from config.errors import SettingsError
from sst_cli import options, summaries
from sst_cli.console import reporting

if TYPE_CHECKING:
    from config.event_log import EventLog
    from sst_io.archive import Archive


def _assignment(text: str) -> dict[str, Any]:
    """Nested sections from a.b=value."""
    from config.documents import parse_yaml

    path, equals, value = text.partition("=")
    if not equals:
        raise SettingsError(f"--set {text}: expected KEY=VALUE, with the value in YAML")
    nested = parse_yaml(value, f"--set {path}")
    for key in reversed(path.strip().split(".")):
        nested = {key: nested}
    return {"changes": nested}


def user_name() -> str | None:
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        return None


def show_added(stored: "Archive", log: "EventLog", recipe: str, as_json: bool) -> None:
    from tasks.events import stale_days

    event = log.own[-1]
    changed, following = stale_days(stored, log)
    stale = [str(day) for day in sorted(changed + following)]
    if as_json:
        result = {"log_version": log.version, "stale_days": stale, "changed_days": [str(day) for day in changed]}
        summaries.show_json({"event": event.document(), **result})
        return
    rows = [("stale", "no day")]
    if changed:
        rows = [("stale", f"{summaries.plural(len(changed), 'day')} under other rules, {changed[0]} to {changed[-1]}")]
        rows += [("stale", f"{summaries.plural(len(following), 'later day')} through the field")] * bool(following)
        rows += [("next", f"run {stale[0]} to {stale[-1]} again, in order")]
    summaries.show(f"added {event.id} (log version {log.version}, {recipe} recipe)", rows)


def add(
    file: Annotated[Path | None, Argument(metavar="[FILE]", help="The event in YAML. Flags beat its fields.")] = None,
    kind: Annotated[str | None, Option(help="Such as note, purge, threshold or coefficients.")] = None,
    effective: Annotated[str | None, Option(metavar="TIME", help="When it starts to apply, in UTC.")] = None,
    until: Annotated[str | None, Option(metavar="TIME", help="When it ends; that instant is not included.")] = None,
    title: Annotated[str | None, Option(help="What happened, in a line.")] = None,
    source: Annotated[str | None, Option(help="Where this is known from; by default its author.")] = None,
    satellite: Annotated[str | None, Option(metavar="NAME", help="The one satellite that it is for.")] = None,
    assignments: Annotated[
        list[str] | None, Option("--set", metavar="KEY=VALUE", help="A setting that it changes.")
    ] = None,
    supersedes: Annotated[str | None, Option(metavar="ID", help="The event that it corrects or withdraws.")] = None,
    event_id: Annotated[str | None, Option("--id", help="By default one is made up.")] = None,
    archive: Annotated[str | None, Option("--archive", metavar="URL", help="The archive to add it to.")] = None,
    author: Annotated[str | None, Option(help="In place of the file's author, or your user name.")] = None,
    recipe: options.Recipe = None,
    config: options.Config = None,
    as_json: options.Json = False,
) -> None:
    """Append an event to an archive's log, and say which days are stale."""
    with reporting():
        from config.documents import merged, read_yaml
        from config.settings import load_settings
        from sst_io.events import append_event
        from tasks.plan import check_archive, open_archive

        stored = open_archive(load_settings(config, archive=archive))
        settings = load_settings(config, archive=archive, recipe=stored.recipe() or recipe)
        flags = {"kind": kind, "effective": effective, "until": until, "title": title, "source": source}
        flags |= {"satellite": satellite, "supersedes": supersedes, "id": event_id, "author": author}
        document = (read_yaml(file) if file else {}) | {key: value for key, value in flags.items() if value is not None}
        for text in assignments or ():
            document = merged(document, _assignment(text))
        document.setdefault("author", user_name())
        document.setdefault("source", document["author"])
        document.setdefault("id", f"event-{uuid.uuid4().hex[:8]}")
        log = append_event(stored, document, str(file or "event"), settings)[1]
        if stored.recipe() is None:
            check_archive(settings)
        show_added(stored, log, settings.recipe, as_json)
