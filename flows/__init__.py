"""The Prefect flows. Prefect reads its settings when it is imported, so our defaults are set here, ahead of it."""

import os

PREFECT_DEFAULTS = {
    # Nothing is sent out.
    "DO_NOT_TRACK": "1",
    "PREFECT_SERVER_ANALYTICS_ENABLED": "false",
    "PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY": "false",
    "PREFECT_SERVER_UI_SHOW_PROMOTIONAL_CONTENT": "false",
    "PREFECT_SERVER_API_HOST": "127.0.0.1",
    # Without PREFECT_API_URL a temporary server is started, which can be slow on a small machine.
    "PREFECT_SERVER_EPHEMERAL_ENABLED": "true",
    "PREFECT_SERVER_EPHEMERAL_STARTUP_TIMEOUT_SECONDS": "180",
    # Child processes must not find a user's config.py or tasks.py in the working folder.
    "PYTHONSAFEPATH": "1",
}

for name, value in PREFECT_DEFAULTS.items():
    os.environ.setdefault(name, value)
