"""What is in force for one satellite at one instant: the settings of the run, changed by the log."""

from dataclasses import replace
from datetime import datetime
from functools import cache
from typing import Any

from pydantic import Field, field_validator

from config.bindings import Binding
from config.coefficients import CoefficientSet, load_coefficients, packaged_or_given
from config.documents import Model, merged, validate
from config.errors import SettingsError
from config.event_log import EventLog, Fold
from config.events import Event, KeyPath, leaves
from config.satellites import Calibration, platform_name, platform_names, satellites
from config.settings import Settings, default_settings
from sst_algorithms.field import AnalysisLimits
from sst_algorithms.flags import Algorithm
from sst_algorithms.operation import Operation, Period, SounderMethod
from sst_algorithms.retrieval import PREFERENCE, RetrievalLimits
from sst_algorithms.screening import ScreeningLimits


class Dated(Model):
    """The settings that events can change."""

    satellites: tuple[str, ...] = ()
    calibration: Calibration | None
    coefficients: CoefficientSet | None = None
    pinned: CoefficientSet | None = None  # beats `coefficients`, which refits set
    regional: dict[str, Binding | None] = Field(default_factory=dict)  # None ends a binding
    screening: ScreeningLimits
    retrieval: RetrievalLimits
    analysis: AnalysisLimits
    operation: Operation | None = None

    @field_validator("satellites")
    @classmethod
    def _known(cls, names: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(map(platform_name, names))

    @field_validator("coefficients", "pinned", mode="before")
    @classmethod
    def _by_name(cls, chosen: object) -> object:
        return packaged_or_given(chosen)

    def deciding_field(self) -> dict[str, Any]:
        parts = {"analysis": True, "retrieval": {"uncertainty_k"}, "screening": {"ice_climatology_k"}}
        return self.model_dump(mode="json", include=parts)  # type: ignore[arg-type]


class Rules(Dated):
    """With `operation`, NOAA's operation is replayed. Without it every pixel is retrieved with `coefficients`."""

    sounder: SounderMethod | None = None
    sounder_fitted_for: str | None = None
    season_weights: dict[str, float] = Field(default_factory=dict)  # of each of `regional`, on this day
    withheld: str | None = None  # why there is to be no SST
    events: tuple[str, ...] = ()

    @property
    def uses_sounder(self) -> bool:
        return self.operation.uses_sounder if self.operation else self.sounder is not None

    def deciding(self) -> dict[str, Any]:
        """All that can move a value of the swath, and nothing else: so an event makes no day stale needlessly."""
        document = self.model_dump(mode="json", exclude={"satellites", "pinned", "analysis", "withheld", "events"})
        if not self.regional:
            del document["regional"], document["season_weights"]
        if self.operation is None:
            return document
        operation, method = document["operation"], self.operation.multichannel
        if self.operation.method == "sounder":
            operation |= {"equations": {}, "multichannel": {"night_solar_zenith_deg": method.night_solar_zenith_deg}}
            screening = {}
        else:
            used = (*method.day.equation_names, *method.night.equation_names)
            operation |= {"equations": {name: operation["equations"][name] for name in used}, "sounder": {}}
            screening = {"channel_3_noise_counts": self.screening.channel_3_noise_counts}
        retrieval = {"uncertainty_k": document["retrieval"]["uncertainty_k"]}
        return {"calibration": self.calibration, "operation": operation, "screening": screening, "retrieval": retrieval}


def dated(fold: Fold, settings: Settings) -> Dated:
    changes = fold.changes()
    if settings.recipe == "modern":
        changes.pop("operation", None)
    base = settings.model_dump(mode="json", include={"calibration", "screening", "retrieval", "analysis"})
    return validate(Dated, merged(base, changes), "event log")


def shaping(fold: Fold, deciding: dict[str, Any], *more: KeyPath) -> tuple[str, ...]:
    """The events that set any of these values, in order of time."""
    paths = {*more, *(path for path, _ in leaves(deciding))}
    events = {event.id: event.effective for path, (_, event) in fold.settings.items() if path in paths}
    return tuple(sorted(events, key=lambda event_id: (events[event_id], event_id)))


@cache
def _sounder_as_of(event_id: str) -> tuple[str, SounderMethod]:
    """The satellite that was operational then, and its method."""
    event = EventLog().find(event_id)
    settings = default_settings(recipe="historical")
    (satellite,) = dated(EventLog().fold("historical", None, event.effective), settings).satellites
    operation = dated(EventLog().fold("historical", satellite, event.effective), settings).operation
    assert operation is not None
    return satellite, replace(operation.sounder, avhrr_only=None)


def _with_set(operation: Operation, chosen: CoefficientSet) -> Operation:
    """The set's equations in place of the log's. The night's best is checked against its others."""
    kinds = [kind for kind in PREFERENCE if kind in chosen.equations]
    by_day: list[Algorithm] = [kind for kind in kinds if kind in (Algorithm.SPLIT_WINDOW_DAY, Algorithm.SINGLE_CHANNEL)]
    spare = {Algorithm.SINGLE_CHANNEL, Algorithm.SPLIT_WINDOW_NIGHT in kinds and Algorithm.SPLIT_WINDOW_DAY}
    at_night = [kind for kind in kinds if kind not in spare] or by_day

    def using(period: Period, order: list[Algorithm]) -> Period:
        names = tuple(kind.name.lower() for kind in order) if period.equation else ()
        return replace(period, equation=names[0] if names else None, compared_with=names[1:])

    method = operation.multichannel
    return replace(
        operation,
        multichannel=replace(method, day=using(method.day, by_day[:1]), night=using(method.night, at_night)),
        equations={kind.name.lower(): equation for kind, equation in chosen.equations.items()},
    )


def _why_withheld(satellite: str, now: Dated, recipe: str, stoppages: list[Event]) -> str | None:
    if stoppages:
        return f"{stoppages[0].kind} in the event log ({stoppages[0].id})"
    if now.satellites and satellite not in now.satellites:
        return f"{satellite} is not operational in the event log; {' and '.join(now.satellites)} is"
    if recipe == "historical" and not (now.operation and now.operation.has_equations):
        return f"the event log has no equations for {satellite} at this time"
    return None


def rules_at(log: EventLog, satellite: str, when: datetime, settings: Settings, chosen: CoefficientSet | None) -> Rules:
    """`chosen` is the set that the user named for the run, which beats the log's."""
    fold = log.fold(settings.recipe, satellite, when)
    now, stoppages = dated(fold, settings), log.withholding(settings.recipe, satellite, when)
    values = dict(now) | {"coefficients": chosen or now.pinned or now.coefficients}
    bound = {name: each for name, each in now.regional.items() if each and each.season_weight(when.date())}
    values["regional"] = bound = {} if chosen else bound
    values["season_weights"] = {name: each.season_weight(when.date()) for name, each in bound.items()}
    if settings.recipe == "modern" and (facts := satellites().get(satellite)):
        values["coefficients"] = values["coefficients"] or load_coefficients(facts.coefficients)
        if facts.sounder_event:
            values["sounder_fitted_for"], values["sounder"] = _sounder_as_of(facts.sounder_event)
    elif now.operation and values["coefficients"]:
        values["operation"] = _with_set(now.operation, values["coefficients"])
    rules = Rules(**values, withheld=_why_withheld(satellite, now, settings.recipe, stoppages))
    deciding = {} if rules.withheld else rules.deciding()
    also = [("satellites",)] + [("pinned",) if now.pinned else ("coefficients",)] * (
        chosen is None and not rules.withheld
    )
    if chosen or now.pinned:
        deciding.pop("coefficients", None)
    return rules.model_copy(update={"events": (*(event.id for event in stoppages), *shaping(fold, deciding, *also))})


def check_addition(log: EventLog, event: Event, settings: Settings) -> None:
    """Refuse an event that does not fit the log, or that would leave any instant with invalid settings."""
    if any(other.id == event.id for other in log.events):
        raise SettingsError(f"id: {event.id} is taken; events are never edited, so supersede it under a new id")
    replaced = log.find(event.supersedes, "supersedes") if event.supersedes else None
    if replaced and (successor := log.successors.get(replaced.id)):
        raise SettingsError(f"supersedes: {replaced.id} is superseded already, by {successor.id}")
    if replaced and event.kind == "note" and replaced.has_effect:
        raise SettingsError(f"kind: a note changes nothing; withdraw {replaced.id} by an event of kind {replaced.kind}")
    if settings.recipe == "modern" and "operation" in event.changes:
        raise SettingsError("changes.operation: it is for the historical recipe, and this archive's is modern")
    if settings.recipe != "modern" and "regional" in event.changes:
        raise SettingsError("changes.regional: it is for the modern recipe, and this archive's is historical")
    if not (touched := [each for each in (event, replaced) if each and each.changes]):
        return
    longer, start = EventLog((*log.own, event)), min(each.effective for each in touched)
    scopes = [each.satellite for each in touched]
    for satellite in platform_names() if None in scopes else scopes:
        seen: list[Any] = []
        for when in (start, *(point for point in longer.turning_points(settings.recipe) if point > start)):
            fold = longer.fold(settings.recipe, satellite, when)
            if (setters := [setter.id for _, setter in fold.settings.values()]) != seen:
                seen = setters
                try:
                    dated(fold, settings)
                except SettingsError as error:
                    problem = str(error).removeprefix("event log: ")
                    raise SettingsError(f"changes.{problem} (for {satellite} on {when:%Y-%m-%d})") from None
