"""The settings of a run. A flag beats an SSTFLOW_* variable, which beats the YAML file, which beats the recipe."""

import difflib
import logging
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal

import psutil
from pydantic import Field, ValidationInfo, field_validator

from config.documents import DATA_DIR, Model, merged, read_yaml, validate, without_empty_sections
from config.errors import SettingsError
from config.satellites import Calibration, find_satellite
from sst_algorithms.field import AnalysisLimits, GridSpec
from sst_algorithms.matchups import MatchupLimits
from sst_algorithms.refit import RefitLimits
from sst_algorithms.reports import QualityLimits
from sst_algorithms.retrieval import RetrievalLimits
from sst_algorithms.screening import ScreeningLimits
from sst_algorithms.soundings.boxes import BoxLimits
from sst_algorithms.soundings.collocation import CollocationLimits
from sst_algorithms.soundings.fitting import FitLimits
from sst_algorithms.soundings.layers import LayerLimits
from sst_algorithms.validation.cells import ValidationLimits

DateOrder = Literal["dmy", "mdy"]
ENV_PREFIX = "SSTFLOW_"
WORKER_BYTES = 1 << 30
log = logging.getLogger("sstflow")


class Producer(Model):
    """Who the products say made them."""

    rdac: str = Field("SSTFLOW", pattern=r"^[A-Za-z0-9_]+$")
    institution: str = "unspecified"
    name: str = "unspecified"
    email: str = "unspecified@example.org"
    url: str = "https://example.org"
    license: str = "GHRSST protocol describes data use as free and open."


class Service(Model):
    """How runs behave. None of it moves a value. docs/operations.md explains each key; the defaults are ours."""

    retries: int = Field(4, ge=0, le=10)
    retry_delay_s: float = Field(3, gt=0)
    lock_wait_s: float = Field(600, ge=0)
    daily_cron: str = "0 3 * * *"
    weekly_cron: str = "0 5 * * 1"
    monthly_cron: str = "0 7 5 * *"
    lag_days: int = Field(1, ge=0)
    late_days: int = Field(3, ge=0)
    catch_up_days: int = Field(60, ge=1)
    stale_after_days: int = Field(2, ge=1)
    notify: str | None = Field(None, pattern=r"^[a-z0-9-]+/[a-z0-9-]+$")

    @property
    def retry_delays_s(self) -> list[float]:
        return [self.retry_delay_s * 3**attempt for attempt in range(self.retries)]


def _checked_location(location: object) -> object:
    if isinstance(location, Path):
        return str(location)
    if location == "":
        raise ValueError("must not be empty")
    if isinstance(location, str) and "://" in location:
        scheme, rest = location.split("://", 1)
        if scheme != "s3":
            raise ValueError("must be a file, a folder or an s3:// prefix")
        if "@" in rest.split("/")[0] or ":" in rest.split("/")[0]:
            raise ValueError("must not hold credentials or a port; use the AWS_* variables")
    return location


class Soundings(Model):
    """config/data/soundings.yaml has the defaults, and explains each key. None of it moves an SST."""

    radiosondes: str | None
    source: str | None
    sst: str | None
    cron: str
    history_weeks: int = Field(ge=2, le=520)
    field_age_days: int = Field(ge=0, le=366)
    ship_prefixes: tuple[str, ...]
    boxes: BoxLimits
    layers: LayerLimits
    collocation: CollocationLimits
    fit: FitLimits

    @field_validator("radiosondes", "source", "sst", mode="before")
    @classmethod
    def _location(cls, location: object, info: ValidationInfo) -> object:
        """Made absolute, since served runs start in another folder."""
        location = _checked_location(location)
        if not isinstance(location, str) or "://" in location or (info.field_name, location) == ("sst", "climatology"):
            return location
        return str(Path(location).expanduser().absolute())


class Settings(Model):
    recipe: Literal["modern", "historical"] = "modern"
    source: str | None = None
    archive: str | None = None
    insitu: str | None = None
    stations: str | None = None
    date_order: DateOrder | None = None
    workers: int | None = Field(None, ge=1)
    scheduler: str | None = Field(None, pattern=r"^[^@\s]+$")
    service: Service = Service()
    satellites: tuple[str, ...] = ()
    calibration: Calibration | None = None
    coefficients: str | None = None
    climatology: str | None = None
    producer: Producer = Producer()
    screening: ScreeningLimits
    retrieval: RetrievalLimits
    l3_spacing_deg: float = Field(ge=0.05, le=1)
    grid: GridSpec
    analysis: AnalysisLimits
    quality_control: QualityLimits
    matchups: MatchupLimits
    refit: RefitLimits
    validation: ValidationLimits
    soundings: Soundings

    @field_validator("source", "archive", "insitu", "stations", "climatology", mode="before")
    @classmethod
    def _location(cls, location: object) -> object:
        return _checked_location(location)

    @field_validator("satellites", mode="before")
    @classmethod
    def _satellite_names(cls, names: Any) -> tuple[str, ...]:
        listed = names if isinstance(names, list | tuple) else [names]
        return tuple(sorted({find_satellite(name).name for entry in listed for name in str(entry).split(",")}))

    @field_validator("l3_spacing_deg")
    @classmethod
    def _divides_the_globe(cls, spacing: float) -> float:
        if abs(180 / spacing - round(180 / spacing)) > 1e-6:
            raise ValueError("must divide 180 evenly")
        return spacing

    def worker_count(self) -> int:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        return self.workers or max(min(cores, psutil.virtual_memory().total // WORKER_BYTES - 1), 1)

    def deciding(self) -> dict[str, Any]:
        """What shapes the products. Files count by their content, and refits by the sets that they put in the log."""
        places = {"source", "archive", "insitu", "stations", "climatology", "coefficients"}
        running = {"date_order", "workers", "scheduler", "service", "validation", "soundings"}
        return self.model_dump(mode="json", exclude={*places, *running, "quality_control", "matchups", "refit"})

    @property
    def makes_matchups(self) -> bool:
        return self.insitu is not None or self.refit.truth != "insitu"

    @property
    def refits(self) -> bool:
        return self.makes_matchups and self.recipe == "modern" and self.coefficients is None


def _over_recipe(changes: Mapping[str, Any], origin: str) -> Settings:
    document = read_yaml(DATA_DIR / "modern.yaml") | {"soundings": read_yaml(DATA_DIR / "soundings.yaml")}
    keywords = {
        key: changes[key].lower()
        for key in ("recipe", "calibration", "date_order")
        if isinstance(changes.get(key), str)
    }
    if (changes := {**changes, **keywords}).get("recipe") == "historical":
        document = merged(document, read_yaml(DATA_DIR / "historical.yaml"))
    return validate(Settings, merged(document, changes), origin)


def _from_environment() -> dict[str, Any]:
    """SSTFLOW_GRID__SPACING_DEG sets grid.spacing_deg."""
    found: dict[str, Any] = {}
    for variable, text in sorted(os.environ.items()):
        if not variable.startswith(ENV_PREFIX) or variable == "SSTFLOW_CONFIG" or not text:
            continue
        keys = variable.removeprefix(ENV_PREFIX).lower().split("__")
        if keys == ["satellite"]:  # as the flag is spelt
            keys = ["satellites"]
        if keys[0] not in Settings.model_fields:
            # One that is nothing like a setting may be some other program's.
            if close := difflib.get_close_matches(keys[0], Settings.model_fields, n=1, cutoff=0.8):
                raise SettingsError(f"{variable}: unknown setting; did you mean {ENV_PREFIX}{close[0].upper()}?")
            log.warning("%s is not a setting and is ignored", variable)
            continue
        value: Any = text
        for key in reversed(keys):
            value = {key: value}
        found = merged(found, value)
    return found


def default_settings(**changes: Any) -> Settings:
    """The recipe with some changes, whatever the environment says."""
    return _over_recipe(changes, "settings")


def load_settings(config_file: str | Path | None = None, **flags: Any) -> Settings:
    """Resolve the settings. `flags` are top-level keys or whole sections; those that are None are not given."""
    document, origins = {}, []
    if config_file := config_file or os.environ.get("SSTFLOW_CONFIG"):
        document = without_empty_sections(read_yaml(Path(config_file)), Settings)
        origins.append(str(config_file))
    if variables := _from_environment():
        origins.append(f"{ENV_PREFIX}* variables")
    given = {key: value for key, value in flags.items() if value is not None}
    origin = f"settings ({', '.join(origins)})" if origins else "settings"
    return _over_recipe(merged(merged(document, variables), given), origin)


def required(settings: Settings, key: Literal["source", "archive"]) -> str:
    value: str | None = getattr(settings, key)
    if value is None:
        raise SettingsError(f"no {key}: give --{key}, set {ENV_PREFIX}{key.upper()} or put it in the settings file")
    return value
