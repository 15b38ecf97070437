"""A month's validation. It only adds to reports/, so it takes no lock."""

from datetime import UTC, date, datetime

from prefect.artifacts import create_markdown_artifact

from config.settings import Settings
from flows.run import patiently
from tasks.report import validate_month
from tasks.summary import validation_markdown


def monthly(month: date, settings: Settings) -> None:
    """Inside a flow."""
    stamp = f"{datetime.now(UTC):%Y%m%dT%H%M%SZ}"
    validation, page = patiently(settings, lambda: validate_month(month, stamp, settings))
    create_markdown_artifact(validation_markdown(validation, page), "sstflow-validation", f"validation {month:%Y-%m}")
