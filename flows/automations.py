"""Prefect automations: mark runs that died, and notify of failures and of a stale field."""

from datetime import timedelta
from typing import Any
from uuid import UUID

from prefect.blocks.abstract import NotificationBlock
from prefect.blocks.core import Block
from prefect.client.orchestration import get_client
from prefect.events.schemas.automations import AutomationCore

from config.errors import SettingsError
from config.settings import Settings
from flows.production import FIELD_MADE, FIELD_RESOURCE, FIELD_STALE

HEARTBEAT_S = 60
PREFIX = "sstflow: "
OUR_RUNS = {
    "match": {"prefect.resource.id": "prefect.flow-run.*"},
    "match_related": {"prefect.resource.role": "flow", "prefect.resource.name": "sstflow-*"},
}


def _block_id(slug: str) -> UUID:
    try:
        block = Block.load(slug)
    except (ValueError, KeyError):
        raise SettingsError(f"service.notify: the Prefect server has no block {slug}") from None
    if not isinstance(block, NotificationBlock) or block._block_document_id is None:
        raise SettingsError(f"service.notify: {slug} is not a notification block")
    return block._block_document_id


def _wanted(settings: Settings) -> dict[str, tuple[dict[str, Any], dict[str, Any]]]:
    ends = [f"prefect.flow-run.{state}" for state in ("Completed", "Failed", "Cancelled", "Crashed")]
    silent = {
        **OUR_RUNS,
        "after": ["prefect.flow-run.heartbeat"],
        "expect": ["prefect.flow-run.heartbeat", *ends],
        "for_each": ["prefect.resource.id"],
        "posture": "Proactive",
        "within": 5 * HEARTBEAT_S,
    }
    crash = {"type": "change-flow-run-state", "state": "CRASHED", "message": "Its heartbeats stopped."}
    wanted: dict[str, Any] = {"mark a run that died": (silent, crash)}
    if not settings.service.notify:
        return wanted
    send = {"type": "send-notification", "block_document_id": _block_id(settings.service.notify)}
    # Of a deployment's run only: its subflows fail with it.
    served = [OUR_RUNS["match_related"], {"prefect.resource.role": "deployment"}]
    failed = {**OUR_RUNS, "match_related": served, "expect": ["prefect.flow-run.Failed", "prefect.flow-run.Crashed"]}
    field = {"match": {"prefect.resource.id": FIELD_RESOURCE}}
    overdue = timedelta(days=settings.service.stale_after_days)
    return wanted | {
        "notify of a failed run": (
            failed,
            send | {"subject": "sstflow: a run failed", "body": "{{ flow_run.name }}: {{ flow_run.state.message }}"},
        ),
        "notify of a stale field": (
            field | {"expect": [FIELD_STALE]},
            send | {"subject": "sstflow: the field is stale", "body": "{{ event.payload.message }}"},
        ),
        "notify when no field is made": (
            field | {"after": [FIELD_MADE], "expect": [FIELD_MADE], "posture": "Proactive", "within": overdue},
            send | {"subject": "sstflow: no new field", "body": f"No daily run has ended for {overdue.days} days."},
        ),
    }


def install_automations(settings: Settings) -> None:
    """Ours are known by their names' prefix, and are brought in line with the settings. Others are left alone."""
    wanted = {
        PREFIX + name: AutomationCore(name=PREFIX + name, trigger={"type": "event", **trigger}, actions=[action])
        for name, (trigger, action) in _wanted(settings).items()
    }
    with get_client(sync_client=True) as client:
        for old in client.read_automations():
            if old.name in wanted:
                client.update_automation(old.id, wanted.pop(old.name))
            elif old.name.startswith(PREFIX):
                client.delete_automation(old.id)
        for new in wanted.values():
            client.create_automation(new)
