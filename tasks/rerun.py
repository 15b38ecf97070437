"""An operator's rerun as an event. What they type names things; it is never taken as a path."""

from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from typing import Any

from config.coefficients import CoefficientSet, published_sets
from config.errors import SettingsError
from config.settings import Settings
from sst_io.manifest import Input
from tasks.coefficients import fitted_sets
from tasks.plan import open_archive


def named_set(name: str, first: date, settings: Settings) -> CoefficientSet:
    if settings.coefficients:
        raise SettingsError("coefficients: the service is started with a set of its own, which beats the log's")
    sets = published_sets() | fitted_sets(open_archive(settings))
    if (chosen := sets.get(name.strip().lower())) is None:
        raise SettingsError(f"coefficients: {name} is no packaged or fitted set; see sstflow coefficients list")
    if chosen.fit and chosen.fit.last_day and first <= chosen.fit.last_day:
        raise SettingsError(
            f"coefficients: {name} was made from data up to {chosen.fit.last_day}; a day uses only earlier data"
        )
    return chosen


def named_files(names: Sequence[str], offered: Iterable[Input]) -> dict[str, str]:
    """Checksum to key. A name is a file's key, or a part that only one file's key has."""
    files, excluded = {entry.key: entry.sha256 for entry in offered}, {}
    for name in filter(None, map(str.strip, names)):
        exact = [key for key in files if name in (key, key.rpartition("/")[2])]
        if not (keys := exact or [key for key in files if name in key]):
            raise SettingsError(f"exclude_orbits: no file of these days is named {name}")
        if len({files[key] for key in keys}) > 1:
            raise SettingsError(f"exclude_orbits: {name} fits {len(keys)} files, such as {keys[0]} and {keys[1]}")
        excluded[files[keys[0]]] = keys[0]
    return excluded


def rerun_event(
    first: date, last: date, excluded: dict[str, str], chosen: CoefficientSet | None, satellite: str | None
) -> dict[str, Any]:
    """A fitted set is for its own satellite, unless another is named."""
    return {
        "kind": "rerun",
        "effective": first,
        "until": last + timedelta(days=1),
        "satellite": satellite or (chosen.fit.satellite if chosen and chosen.fit else None),
        "changes": {"pinned": chosen.document()} if chosen else {},
        "excluded": excluded,
    }
