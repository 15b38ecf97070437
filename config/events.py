"""One entry of the system event log. docs/events.md gives the format."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import UTC, date, datetime, time
from itertools import product
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, JsonValue, field_validator, model_validator

from config.documents import Model
from config.satellites import platform_name

Kind = Literal[
    "launch", "satellite_switch", "coefficients", "threshold", "algorithm", "outage", "purge", "rerun", "note"
]
KeyPath = tuple[str, ...]
WITHHOLDING_KINDS = ("outage", "purge")
SECTIONS = (
    "satellites",
    "calibration",
    "coefficients",
    "pinned",
    "regional",
    "screening",
    "retrieval",
    "analysis",
    "operation",
)
# A formula is replaced whole: half of a new one on half of an old one would mean nothing.
FORMULAS = ("coefficients", "pinned", "discriminant", "attenuation", "avhrr_only", "outlier_test", "nonlinearity")


def _from_text(text: str) -> datetime:
    """Forms that can be read only one way. 03/04/1982 is not among them."""
    plain = re.sub(r" ?(UTC|GMT|z)$", "Z", re.sub(r"^(\d{4})[/.](\d\d)[/.]", r"\1-\2-", text.strip()))
    with suppress(ValueError):
        return datetime.fromisoformat(plain)
    for day, clock in product(("%d.%m.%Y", "%d %b %Y", "%d %B %Y", "%B %d, %Y"), ("", " %H:%M", " %H:%M:%S")):
        with suppress(ValueError):
            return datetime.strptime(plain.removesuffix("Z"), day + clock)
    raise ValueError(f"{text!r} is not a time; write 1981-11-17 or 1981-11-17T06:00:00Z")


def _iso_time(value: object) -> object:
    if isinstance(value, str):
        return _from_text(value)
    if isinstance(value, date):
        return value if isinstance(value, datetime) else datetime.combine(value, time())
    raise ValueError("must be a time, as in 1981-11-17 or 1981-11-17T06:00:00Z")


def _in_utc(when: datetime) -> datetime:
    if not 1900 <= when.year <= 9000:
        raise ValueError("the year is out of range")
    return when.astimezone(UTC) if when.tzinfo else when.replace(tzinfo=UTC)


Instant = Annotated[datetime, BeforeValidator(_iso_time), AfterValidator(_in_utc)]
Checksum = Annotated[str, Field(pattern=r"^[0-9a-f]{64}$")]
Text = Annotated[str, Field(min_length=1, max_length=2000)]


def _text_keys(value: Any, depth: int = 0) -> Any:
    if depth > 20:
        raise ValueError("is nested too deeply")
    return {str(key): _text_keys(item, depth + 1) for key, item in value.items()} if isinstance(value, dict) else value


def leaves(section: Mapping[str, Any], above: KeyPath = ()) -> Iterator[tuple[KeyPath, Any]]:
    """Each setting in nested sections, by its path."""
    for key, value in section.items():
        if isinstance(value, Mapping) and key not in FORMULAS and above[-1:] not in (("equations",), ("regional",)):
            yield from leaves(value, (*above, key))
        else:
            yield (*above, key), value


class Correction(Model):
    """Where the log departs from its source, or doubts it."""

    printed: Text
    used: Text
    why: Text


class Event(Model):
    id: str = Field(pattern=r"^[A-Za-z0-9][A-Za-z0-9._-]*$", max_length=100)
    effective: Instant
    until: Instant | None = None
    kind: Kind
    title: Text
    source: Text
    satellite: str | None = None
    changes: Annotated[dict[str, JsonValue], BeforeValidator(_text_keys)] = Field(default_factory=dict)
    excluded: dict[Checksum, Text] = Field(default_factory=dict)  # files that a rerun leaves out, and their names
    not_replayed: Text | None = None
    corrections: tuple[Correction, ...] = ()
    supersedes: str | None = None
    # Only an archive's own events have these.
    recorded: Instant | None = None
    author: Text | None = None

    @field_validator("kind", mode="before")
    @classmethod
    def _kind_spelling(cls, kind: object) -> object:
        return kind.lower().replace(" ", "_").replace("-", "_") if isinstance(kind, str) else kind

    @field_validator("satellite")
    @classmethod
    def _known_satellite(cls, name: str | None) -> str | None:
        return None if name is None else platform_name(name)

    @model_validator(mode="after")
    def _fits_its_kind(self) -> Self:
        if unknown := sorted(set(self.changes) - set(SECTIONS)):
            raise ValueError(f"changes.{unknown[0]}: an event can change only {', '.join(SECTIONS)}")
        if self.until is not None and self.until <= self.effective:
            raise ValueError("until: must be after effective")
        if self.changes and self.kind in ("note", "launch", *WITHHOLDING_KINDS):
            raise ValueError(f"changes: an event of kind {self.kind} changes no setting")
        if self.excluded and self.kind != "rerun":
            raise ValueError("excluded: only a rerun excludes files")
        if self.kind in (*WITHHOLDING_KINDS, "rerun") and self.until is None and not self.supersedes:
            raise ValueError(f"until: an event of kind {self.kind} needs its end")
        if self.kind in ("coefficients", "threshold", "algorithm") and not (
            dict(leaves(self.changes)) or self.supersedes
        ):
            raise ValueError(f"changes: an event of kind {self.kind} must change a setting; otherwise make it a note")
        if self.satellite and "analysis" in self.changes:
            raise ValueError("satellite: the analysis is one for all satellites")
        return self

    @property
    def withholds(self) -> bool:
        return self.kind in WITHHOLDING_KINDS and self.until is not None

    @property
    def has_effect(self) -> bool:
        return bool(self.changes or self.withholds or self.excluded)

    def holds(self, satellite: str | None, when: datetime) -> bool:
        return (
            self.satellite in (None, satellite) and self.effective <= when and not (self.until and self.until <= when)
        )

    def document(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude_defaults=True)
