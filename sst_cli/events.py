"""`events`: read the system event log."""

import json
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option, Typer

from config.errors import SettingsError
from sst_cli import options, summaries
from sst_cli.add_event import add
from sst_cli.console import printable, reporting

if TYPE_CHECKING:
    from config.event_log import EventLog
    from config.events import Event
    from config.settings import Settings
    from tasks.events import State

app = Typer(no_args_is_help=True, rich_markup_mode=None, help="Read the system event log, and add to an archive's.")
Archive = Annotated[str | None, Option("--archive", metavar="URL", help="Include this archive's own events.")]
AsOf = Annotated[str | None, Option("--as-of", metavar="TIME", help="The log as it had been recorded by then.")]
Satellite = Annotated[str | None, Option("--satellite", metavar="NAME", help="For this satellite.")]
When = Annotated[str, Argument(metavar="DATE", help="A UTC day (its start), or a time as in 1981-09-17T12:00.")]


def _instant(text: str, flag: str) -> datetime:
    from pydantic import TypeAdapter, ValidationError

    from config.events import Instant

    try:
        return TypeAdapter(Instant).validate_python(text)
    except ValidationError as error:
        raise SettingsError(f"{flag}: {error.errors()[0]['msg'].removeprefix('Value error, ')}") from None


def _platform(name: str | None) -> str | None:
    from config.satellites import platform_name

    try:
        return name and platform_name(name)
    except ValueError as error:
        raise SettingsError(f"--satellite: {error}") from None


def _open(config: Path | None, url: str | None, recipe: str | None, as_of: str | None) -> "tuple[EventLog, Settings]":
    """The recipe is the archive's; with no archive, the one whose log is packaged."""
    from config.event_log import EventLog
    from config.settings import load_settings
    from sst_io.archive import Archive as Stored
    from sst_io.events import read_log

    log, url = EventLog(), load_settings(config, archive=url).archive
    if url:
        log = read_log(Stored(url))
        own = Stored(url).existing_recipe()
        recipe = recipe or own
    settings = load_settings(config, archive=url, recipe=recipe or "historical")
    return log.as_of(_instant(as_of, "--as-of")) if as_of else log, settings


def _stamp(when: datetime) -> str:
    return f"{when:%Y-%m-%d %H:%M}".removesuffix(" 00:00")


def _brief(value: Any) -> str:
    return value if isinstance(value, str) else json.dumps(value).replace('"', "")


def _line(event: "Event", log: "EventLog") -> str:
    successor = log.successors.get(event.id)
    remark = f" [superseded by {successor.id}]" if successor else ""
    return printable(f"{_stamp(event.effective):<17}{event.kind:<17}{event.id}: {event.title}{remark}")


def _document(event: "Event", log: "EventLog") -> dict[str, Any]:
    successor = log.successors.get(event.id)
    return event.document() | ({"superseded_by": successor.id} if successor else {})


@app.command("list")
def list_events(
    kind: Annotated[str | None, Option(help="Only this kind.")] = None,
    start: Annotated[str | None, Option("--from", metavar="DATE", help="Effective from this day.")] = None,
    end: Annotated[str | None, Option("--to", metavar="DATE", help="Effective up to this day, included.")] = None,
    satellite: Satellite = None,
    archive: Archive = None,
    as_of: AsOf = None,
    config: options.Config = None,
    as_json: options.Json = False,
) -> None:
    """One line for each event."""
    with reporting():
        from typing import get_args

        from config.events import Kind

        if kind and kind not in get_args(Kind):
            raise SettingsError(f"--kind: must be one of {', '.join(get_args(Kind))}")
        log, _ = _open(config, archive, None, as_of)
        first, last = _instant(start or "1900-01-01", "--from"), _instant(end or "9000-01-01", "--to")
        platform = _platform(satellite)
        events = [
            event
            for event in log.events
            if first.date() <= event.effective.date() <= last.date()
            and kind in (None, event.kind)
            and (platform is None or event.satellite in (None, platform))
        ]
        if as_json:
            summaries.show_json({"log_version": log.version, "events": [_document(event, log) for event in events]})
        else:
            print(*(_line(event, log) for event in events), f"log version {log.version}", sep="\n")


@app.command()
def show(
    event_id: Annotated[str, Argument(metavar="ID")],
    archive: Archive = None,
    as_of: AsOf = None,
    config: options.Config = None,
    as_json: options.Json = False,
) -> None:
    """One event in full."""
    with reporting():
        import yaml

        log, _ = _open(config, archive, None, as_of)
        document = _document(log.find(event_id), log)
        if as_json:
            summaries.show_json(document)
        else:
            print(yaml.safe_dump(document, sort_keys=False, default_flow_style=None, width=110), end="")


def _heading(state: "State") -> str:
    return f"{_stamp(state.time)}, {state.satellite or 'all satellites'}"


@app.command()
def at(
    when: When,
    satellite: Satellite = None,
    archive: Archive = None,
    as_of: AsOf = None,
    recipe: options.Recipe = None,
    config: options.Config = None,
    as_json: options.Json = False,
) -> None:
    """The settings in force, the event behind each, and what is not replayed."""
    with reporting():
        from tasks.events import state_at

        log, settings = _open(config, archive, recipe, as_of)
        state = state_at(log, _instant(when, "DATE"), _platform(satellite), settings)
        if as_json:
            summaries.show_json(state.model_dump(mode="json"))
            return
        lines = [f"{_heading(state)} ({state.recipe} recipe, log version {state.log_version})"]
        lines += [f"No SST: {state.withheld}"] if state.withheld else []
        by_event: dict[str, list[str]] = {}
        for key, setting in state.settings.items():
            by_event.setdefault(setting.event, []).append(f"    {key} = {_brief(setting.value)}")
        for event in log.events:
            lines += [f"  {event.id}", *by_event[event.id]] if event.id in by_event else []
        lines += [] if by_event else ["  no event changes the recipe's settings"]
        lines += ["Not replayed:"] * bool(state.not_replayed)
        lines += [f"  {key}: {log.find(key).title}. {text}" for key, text in state.not_replayed.items()]
        print(*map(printable, lines), sep="\n")


@app.command()
def diff(
    first: When,
    second: When,
    satellite: Satellite = None,
    archive: Archive = None,
    as_of: AsOf = None,
    recipe: options.Recipe = None,
    config: options.Config = None,
    as_json: options.Json = False,
) -> None:
    """The settings that differ between two times, and the events between them."""
    with reporting():
        from tasks.events import differences, state_at

        log, settings = _open(config, archive, recipe, as_of)
        before, after = (
            state_at(log, _instant(text, "DATE"), _platform(satellite), settings) for text in (first, second)
        )
        earlier, later = sorted((before.time, after.time))
        between = [event for event in log.standing(settings.recipe) if earlier < event.effective <= later]
        changed = differences(before, after)
        if as_json:
            sides = {key: {"from": a and a.model_dump(), "to": b and b.model_dump()} for key, (a, b) in changed.items()}
            summaries.show_json({"log_version": log.version, "settings": sides, "events": [e.id for e in between]})
            return
        lines = [f"From {_heading(before)} to {_heading(after)}"]
        for key, (old, new) in changed.items():
            sides_shown = [
                f"    {sign} {_brief(side.value)}  ({side.event})"
                for sign, side in zip("-+", (old, new), strict=True)
                if side
            ]
            lines += [f"  {key}", *sides_shown]
        lines += [] if changed else ["  no setting differs"]
        lines += [f"No SST at {_stamp(state.time)}: {state.withheld}" for state in (before, after) if state.withheld]
        print(*map(printable, lines), f"{summaries.plural(len(between), 'event')} between", sep="\n")
        for event in between:
            print(f"  {_line(event, log)}")


app.command()(add)
