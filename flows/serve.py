"""Offer the deployments to a Prefect server, and run what it schedules."""

import asyncio
import os
from collections.abc import Callable
from typing import Any

import httpx
from prefect.runner import Runner
from prefect.schedules import Cron
from prefect.types.entrypoint import EntrypointType

from config.errors import SettingsError, StoreError
from config.settings import Settings
from flows import deployments
from flows.automations import HEARTBEAT_S, install_automations


def _cron(key: str, settings: Settings, section: str = "service") -> list[Any]:
    try:
        return [Cron(text, timezone="UTC")] if (text := getattr(getattr(settings, section), key)) else []
    except ValueError as error:
        raise SettingsError(f"{section}.{key}: {error}") from None


def offered_deployments(settings: Settings) -> dict[str, tuple[Any, list[Any]]]:
    """Each flow, and its schedules."""
    offered: dict[str, tuple[Any, list[Any]]] = {
        "daily": (deployments.daily, _cron("daily_cron", settings)),
        "weekly-coefficients": (deployments.weekly_coefficients, _cron("weekly_cron", settings) * settings.refits),
        "monthly-validation": (deployments.monthly_validation, _cron("monthly_cron", settings)),
        "reprocess": (deployments.reprocess, []),
        "rerun": (deployments.rerun, []),
    }
    if settings.soundings.radiosondes:
        offered["weekly-soundings"] = deployments.weekly_soundings, _cron("cron", settings, "soundings")
    return offered


def serve(settings: Settings, ready: Callable[[], object]) -> None:
    """Until it is interrupted. Each run is a process of its own, which gets the settings from this one."""
    os.environ[deployments.SETTINGS_VARIABLE] = settings.model_dump_json()
    offered = offered_deployments(settings)
    # One run at a time, as the archive has one writer. Schedules stay on, so that a missed run shows as Late.
    runner = Runner("sstflow", limit=1, prefetch_seconds=0, heartbeat_seconds=HEARTBEAT_S, pause_on_shutdown=False)
    try:
        install_automations(settings)
        for name, (flow, schedules) in offered.items():
            runner.add_deployment(
                flow.to_deployment(name, schedules=schedules, entrypoint_type=EntrypointType.MODULE_PATH)
            )
    except httpx.HTTPError as error:
        cause = f"it answered {error.response.status_code}" if isinstance(error, httpx.HTTPStatusError) else error
        raise StoreError(f"the Prefect server cannot be used: {cause}") from None
    ready()
    asyncio.run(runner.start())
